// One spectrum to and from a file of its own.
import fs from "node:fs";
import path from "node:path";
import type { Card } from "../fits/write-header";
import { DEFINITION_CODES } from "../sky/doppler";
import { fitsSpecsys } from "../sky/frame-names";
import { findUnit, parseQuantity } from "../sky/quantity";
import { X_UNITS, asFrame, asVelocityDefinition, spectralAxis, storedFrame, type SpectralAxis } from "../spectrum/axis";
import {
  NoSpectrumError,
  READ_FORMATS,
  WRITE_FORMATS,
  type ReadOptions,
  type WriteFormat,
  type WriteOptions,
} from "../spectrum/methods/files";
import type { Spectrum } from "../spectrum/spectrum";
import {
  asGiven,
  asReporter,
  asToggle,
  asWord,
  checkedOptions,
  requireNumber,
  requireWord,
  type Check,
  type Checks,
} from "../support/arguments";
import { writeFileAtomically } from "../support/disk/atomic-file";
import { withCleanup } from "../support/cleanup";
import { explainingFileErrors } from "../support/file-errors";
import { isFitsFile } from "../support/disk/file-start";
import { DECIMAL_MARKS } from "../support/text/number-style";
import { expandHome } from "../support/paths";
import { defaultReporter, noteToListeners } from "../support/reporter";
import { readTableText } from "../support/disk/text-file";
import { UserError } from "../support/user-error";
import { AttachedRecords } from "../sdfits/read/open-records";
import { refuseNamedFormats } from "../sdfits/read/other-files";
import { NotSdfits } from "../sdfits/read/sdfits-file";
import { writeSdfits } from "../sdfits/write/writer";
import { axisLabel } from "./column-labels";
import { readFitsSpectrum } from "./fits-spectrum";
import { writeImage } from "./image-writer";
import { requireNearBand, type TableOptions } from "./table-spectrum";
import { readTextSpectrum, type TextOptions } from "./text-readers";
import { TEXT_WRITERS, textTable } from "./text-writers";

const FORMATS_BY_EXTENSION = new Map<string, WriteFormat>([
  ...[".fits", ".fit", ".sdfits"].map((extension) => [extension, "sdfits"] as const),
  ...[".txt", ".dat", ".ascii"].map((extension) => [extension, "text"] as const),
  ...[".tbl", ".ipac"].map((extension) => [extension, "ipac"] as const),
  ...[".xml", ".vot", ".votable"].map((extension) => [extension, "votable"] as const),
  [".csv", "csv"],
  [".ecsv", "ecsv"],
]);

const TABLE_OPTIONS = ["xcolumn", "ycolumn", "unit", "decimal"] as const;

/** astropy's prefix, as in `ascii.ecsv`, is allowed, and so is specutils' name for an image. */
function asFormat<Format extends string>(formats: readonly Format[]): Check<Format> {
  return (name, given) =>
    requireWord(
      name,
      String(given)
        .replace(/^ascii\./i, "")
        .replace(/^wcs1d-fits$/i, "image"),
      formats,
    );
}

/** The choice of columns is a remark for the prompt, and no warning. */
const NOTING_REPORTER = { ...defaultReporter, note: noteToListeners };

const WRITE_CHECKS: Checks<WriteOptions> = {
  format: asFormat(WRITE_FORMATS),
  overwrite: asToggle,
  unit: asWord(X_UNITS),
  frame: asFrame,
  veldef: asVelocityDefinition,
  reporter: asReporter,
};

const READ_CHECKS: Checks<ReadOptions> = {
  format: asFormat(READ_FORMATS),
  record: requireNumber,
  restfreq: asGiven,
  xcolumn: asGiven,
  ycolumn: asGiven,
  // Any unit that a column's title may name will do.
  unit: asGiven,
  frame: asFrame,
  veldef: asVelocityDefinition,
  decimal: asWord(DECIMAL_MARKS),
  reporter: asReporter,
};

/** The file appears whole or not at all. */
export function writeSpectrum(spectrum: Spectrum, name: string, given: WriteOptions = {}): void {
  const options = checkedOptions("write", given, WRITE_CHECKS);
  const file = expandHome(name);
  const { overwrite = false, unit, frame, veldef, reporter = defaultReporter } = options;
  const format = options.format ?? formatOfName(file);
  if (spectrum.nchan === 0)
    throw new UserError("An empty container cannot be written.", "Give one that holds a spectrum.");
  if (format === "sdfits" || format === "fits") {
    if (unit || frame || veldef)
      throw new UserError(
        "SDFITS keeps the spectrum's own axis.",
        "Leave out unit, frame and veldef, or give format='image'.",
      );
    return writeSdfits(file, [spectrum], { overwrite });
  }
  if (!overwrite && fs.existsSync(file) && fs.statSync(file).isFile())
    throw new UserError(`${file} already exists.`, "Choose another name, or ask to overwrite it.");
  const axis = chosenAxis(spectrum, options);
  if (axis.warning) reporter.warn(axis.warning);
  if (format === "image") return writeImage(file, spectrum, axis);
  const lines = TEXT_WRITERS[format === "text" ? "basic" : format](textTable(spectrum, axis));
  writeFileAtomically(file, `${lines.join("\n")}\n`);
}

export function readSpectrum(name: string, given: ReadOptions = {}): Spectrum {
  const options = checkedOptions("read", given, READ_CHECKS);
  const file = expandHome(name);
  const { format, record, restfreq, unit, reporter = NOTING_REPORTER } = options;
  const checked = {
    ...options,
    reporter,
    restHz: restfreq === undefined ? undefined : restFrequencyHz(restfreq),
    unit:
      unit === undefined
        ? undefined
        : (axisLabel({ title: "", unit }).unit ?? findUnit(requireWord("unit", unit, X_UNITS))),
  };
  refuseNamedFormats(file);
  if (["sdfits", "fits", "image"].includes(format ?? "") || explainingFileErrors("read", file, () => isFitsFile(file)))
    return readSdfitsRecord(file, record, checked) ?? readFitsSpectrum(file, record, checked);
  const text = readTableText(file, reporter);
  if (text.trim() === "") throw new NoSpectrumError(`${file} is empty.`, "Fetch or write it again.");
  if (/^\s*(<\?xml|<VOTABLE|\\\w)/.test(text.slice(0, 100))) {
    throw new UserError(
      `${file} is a VOTable or an IPAC table, which gbt writes but does not read.`,
      "Save it as ECSV or CSV.",
    );
  }
  return readTextSpectrum(file, text, checked);
}

function restFrequencyHz(restfreq: string | number): number {
  const { value } = parseQuantity(restfreq, ["frequency"], "Hz");
  if (value > 0) return value;
  throw new UserError(`restfreq cannot be ${restfreq}.`, "Give a frequency above zero, such as '1420.4058MHz'.");
}

/** Undefined if the file is FITS of another kind. */
function readSdfitsRecord(file: string, record: number | undefined, options: TextOptions): Spectrum | undefined {
  const { reporter, frame, veldef, restHz } = options;
  const source = openSdfits(file, options);
  if (!source) return undefined;
  if (record === undefined && source.recordCount > 1)
    reporter.warn(`${file} holds ${source.recordCount} spectra; record 0 is taken.`);
  const spectrum = withCleanup(
    () => source.close(),
    () => source.readSpectrum(record ?? 0),
  );
  const unused = [
    ...TABLE_OPTIONS.filter((option) => options[option] !== undefined),
    ...(frame && frame !== storedFrame(spectrum) ? ["frame"] : []),
    ...(veldef && veldef !== spectrum.doppler_convention ? ["veldef"] : []),
  ];
  if (unused.length > 0)
    reporter.warn(`${file} is SDFITS, which describes itself, so ${unused.join(", ")} is ignored.`);
  if (!restHz) return spectrum;
  requireNearBand(file, restHz, spectrum);
  return spectrum.with({ line_rest_frequency: restHz });
}

function openSdfits(file: string, { reporter, frame, veldef, restHz }: TableOptions) {
  const fallbackCards: Card[] = [
    ["SPECSYS", frame && fitsSpecsys(frame)],
    ["VELDEF", veldef && DEFINITION_CODES[veldef]],
    ["RESTFRQ", restHz],
  ];
  try {
    return new AttachedRecords({ path: path.resolve(file), sdfitsOnly: true, fallbackCards }, { reporter }).records;
  } catch (error) {
    if (error instanceof NotSdfits) return undefined;
    throw error;
  }
}

function chosenAxis(spectrum: Spectrum, { unit, frame, veldef }: WriteOptions): SpectralAxis {
  return spectralAxis(spectrum, {
    unit: unit ?? (veldef ? "km/s" : "Hz"),
    frame: frame ?? (unit || veldef ? undefined : storedFrame(spectrum)),
    veldef,
  });
}

function formatOfName(file: string): WriteFormat {
  const format = FORMATS_BY_EXTENSION.get(path.extname(file).toLowerCase());
  if (format) return format;
  throw new UserError(`The name ${file} does not tell its format.`, `Give format: one of ${WRITE_FORMATS.join(", ")}.`);
}
