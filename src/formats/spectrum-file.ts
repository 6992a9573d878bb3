// One spectrum to and from a file of its own.
import fs from "node:fs";
import path from "node:path";
import { findUnit, parseQuantity } from "../sky/quantity";
import { X_UNITS, asFrame, asVelocityDefinition, spectralAxis, storedFrame, type SpectralAxis } from "../spectrum/axis";
import {
  READ_FORMATS,
  WRITE_FORMATS,
  type ReadOptions,
  type WriteFormat,
  type WriteOptions,
} from "../spectrum/file-methods";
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
import { defaultReporter, type Reporter } from "../support/reporter";
import { readTableText } from "../support/disk/text-file";
import { UserError } from "../support/user-error";
import { openRecords } from "../sdfits/read/open-records";
import { writeSdfits } from "../sdfits/write/writer";
import { axisLabel } from "./column-labels";
import { requireNearBand } from "./table-spectrum";
import { readTextSpectrum } from "./text-readers";
import { TEXT_WRITERS, textTable } from "./text-writers";

const FORMATS_BY_EXTENSION = new Map<string, WriteFormat>([
  ...[".fits", ".fit", ".sdfits"].map((extension) => [extension, "sdfits"] as const),
  ...[".txt", ".dat", ".ascii"].map((extension) => [extension, "text"] as const),
  ...[".tbl", ".ipac"].map((extension) => [extension, "ipac"] as const),
  ...[".xml", ".vot", ".votable"].map((extension) => [extension, "votable"] as const),
  [".csv", "csv"],
  [".ecsv", "ecsv"],
]);

const TABLE_OPTIONS = ["xcolumn", "ycolumn", "unit", "frame", "veldef", "decimal"] as const;

/** astropy's prefix, as in `ascii.ecsv`, is allowed. */
function asFormat<Format extends string>(formats: readonly Format[]): Check<Format> {
  return (name, given) => requireWord(name, String(given).replace(/^ascii\./i, ""), formats);
}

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
      throw new UserError("SDFITS keeps the spectrum's own axis.", "Leave out unit, frame and veldef.");
    return writeSdfits(file, [spectrum], { overwrite });
  }
  if (!overwrite && fs.existsSync(file) && fs.statSync(file).isFile())
    throw new UserError(`${file} already exists.`, "Choose another name, or ask to overwrite it.");
  const axis = chosenAxis(spectrum, options);
  if (axis.warning) reporter.warn(axis.warning);
  const lines = TEXT_WRITERS[format === "text" ? "basic" : format](textTable(spectrum, axis));
  writeFileAtomically(file, `${lines.join("\n")}\n`);
}

export function readSpectrum(name: string, given: ReadOptions = {}): Spectrum {
  const options = checkedOptions("read", given, READ_CHECKS);
  const file = expandHome(name);
  const { format, record, restfreq, unit, reporter = defaultReporter } = options;
  const checked = {
    ...options,
    reporter,
    restHz: restfreq === undefined ? undefined : restFrequencyHz(restfreq),
    unit:
      unit === undefined
        ? undefined
        : (axisLabel({ title: "", unit }).unit ?? findUnit(requireWord("unit", unit, X_UNITS))),
  };
  if (format === "sdfits" || format === "fits" || explainingFileErrors("read", file, () => isFitsFile(file))) {
    const spectrum = readRecord(file, record, reporter);
    const unused = TABLE_OPTIONS.filter((option) => options[option] !== undefined);
    if (unused.length > 0)
      reporter.warn(`${file} is SDFITS, which describes itself, so ${unused.join(", ")} is ignored.`);
    if (!checked.restHz) return spectrum;
    requireNearBand(file, checked.restHz, spectrum);
    return spectrum.with({ line_rest_frequency: checked.restHz });
  }
  if (record) throw new UserError(`${file} is text, and holds one spectrum.`, "Leave out record.");
  const text = readTableText(file, reporter);
  if (text.trim() === "") throw new UserError(`${file} is empty.`, "Fetch or write it again.");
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

function readRecord(file: string, record: number | undefined, reporter: Reporter): Spectrum {
  const source = openRecords(file, { reporter });
  const { recordCount } = source;
  if (record === undefined && recordCount > 1)
    reporter.warn(`${file} holds ${recordCount} spectra; record 0 is taken.`);
  return withCleanup(
    () => source.close(),
    () => source.readSpectrum(record ?? 0),
  );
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
