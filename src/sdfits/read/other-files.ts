// Files that are not SDFITS: those that hold one spectrum in another form, and those that are refused by name.
import { formatDateTime } from "../../sky/time";
import { NoSpectrumError } from "../../spectrum/methods/files";
import { HEADER_FIELDS } from "../../spectrum/header";
import { Spectrum } from "../../spectrum/spectrum";
import { fileStart } from "../../support/disk/file-start";
import { explainingFileErrors } from "../../support/file-errors";
import type { Reporter } from "../../support/reporter";
import type { ChoiceReporter } from "../../support/text/column-titles";
import { UserError } from "../../support/user-error";
import type { FieldReaders } from "./header-fields";
import type { RecordTable } from "./record-table";
import { constant } from "./virtual-columns";

const FROM_GILDAS = "In CLASS, export the spectrum with FITS WRITE name /MODE SPECTRUM, and open that.";

/** A CLASS file begins with its version and its number format, and then binary words. */
const NAMED_FORMATS = [
  { start: /^[129][AB ] {2}.{0,3}\0/s, name: "a GILDAS CLASS binary file", remedy: FROM_GILDAS },
  { start: /^GILDAS[-_.<>](IMAGE|UVFIL)/, name: "a GILDAS image or table", remedy: "Export it as FITS in GILDAS." },
  {
    start: /^SIMPLE {2}= +F.*FORMAT {2}=[ ']*RPFITS/s,
    name: "an RPFITS file of the ATNF",
    remedy: "Convert it to SDFITS with rp2sdfits, livedata or ASAP, and open that.",
  },
];

export function refuseNamedFormats(file: string): void {
  const start = explainingFileErrors("read", file, () => fileStart(file, 400));
  const format = NAMED_FORMATS.find((each) => each.start.test(start));
  if (format) throw new UserError(`${file} is ${format.name}, which gbt does not read.`, format.remedy);
}

/** By its start. Text that is gzipped is known by its name, so that a damaged FITS file is reported as one. */
export function isTextFile(file: string): boolean {
  const start = explainingFileErrors("read", file, () => fileStart(file, 64));
  if (start.startsWith("\x1f\x8b")) return /\.(e?csv|txt|dat|mrt|ascii)\.gz$/i.test(file);
  const isUtf16 = /^(\xff\xfe|\xfe\xff)/.test(start);
  return isUtf16 || (!start.includes("\0") && !"SIMPLE".startsWith(start.slice(0, 6)));
}

/** The file as `read_spectrum` reads it, as one record. `refusal` is thrown if it holds no spectrum at all. */
export function oneSpectrumTable(path: string, reporter: Reporter, refusal: UserError): RecordTable {
  const spectrum = readOrRefuse(path, reporter, refusal);
  const read = () => spectrum.data.slice();
  return {
    path,
    extension: 0,
    recordCount: 1,
    row: constant(0),
    channelCount: constant(spectrum.nchan),
    dateObs: constant(spectrum.mjd > 0 ? formatDateTime(spectrum.mjd) : ""),
    history: () => spectrum.history,
    fields: Object.fromEntries(HEADER_FIELDS.map((name) => [name, constant(spectrum[name])])) as FieldReaders,
    samples: {
      maskName: undefined,
      read,
      readBigEndian: (_, into, at) => into.set(Buffer.from(read().buffer).swap32(), at),
      maskedChannels: () => [],
    },
    close: () => undefined,
  };
}

function readOrRefuse(path: string, reporter: Reporter, refusal: UserError): Spectrum {
  // The reader's advice names keywords that only read_spectrum has.
  const warn = (message: string) => reporter.warn(message.replace(/; give (\w+=)/, "; give read_spectrum $1"));
  const note = (message: string) => (reporter as ChoiceReporter).note?.(message);
  try {
    return Spectrum.read(path, { reporter: { warn, note, progress: () => undefined } });
  } catch (error) {
    if (error instanceof NoSpectrumError) throw refusal;
    if (!(error instanceof UserError) || !/\w=/.test(error.remedy)) throw error;
    throw new UserError(error.message, `Open it with read_spectrum. ${error.remedy}`, { cause: error });
  }
}
