import { openBytes, type ByteSource } from "../../fits/byte-source";
import { listHdus, type Hdu } from "../../fits/hdu-list";
import { isBinaryTable, type TableColumn } from "../../fits/table-columns";
import { TableReader } from "../../fits/table-reader";
import { formatCard, type Card } from "../../fits/write-header";
import { isOutOfMemory } from "../../support/address-space";
import { UserError } from "../../support/user-error";
import { spectraTable, type SpectraTable } from "./spectra-table";
import { UnreadableTable, type Warn } from "./virtual-columns";

const DATA_COLUMN_NAMES = ["DATA", "SPECTRUM"];
const X_COLUMN_NAMES = ["FREQ", "FREQUENCY", "VEL", "VELO", "VELOCITY", "VLSR", "VHELIO"];

/** The file is of another kind, and may yet hold a spectrum. */
export class NotSdfits extends UserError {}

export interface SdfitsFile {
  readonly source: ByteSource;
  /** Those that have records. */
  readonly tables: readonly SpectraTable[];
  /** What was left out, each in a sentence. A file that is still being written is expected to end early. */
  readonly problems: readonly { readonly text: string; readonly remedy?: string; readonly endsEarly: boolean }[];
}

/** Other binary tables with a DATA column, such as a pulsar's or an interferometer's, hold no single-dish spectra. */
function holdsSpectra(hdu: Hdu): boolean {
  if (!isBinaryTable(hdu) || /^(SUBINT|UV_DATA|.*-MBFITS)$/.test(hdu.header.text("EXTNAME") ?? "")) return false;
  return hasColumn(hdu, DATA_COLUMN_NAMES) && !isTableOfXAndY(hdu);
}

/** Its DATA column stands beside a column of x values, and no keyword describes an axis. */
function isTableOfXAndY(hdu: Hdu): boolean {
  const { header } = hdu;
  if (header.text("EXTNAME") === "SINGLE DISH" || header.has("CTYPE1") || header.has("CRVAL1")) return false;
  return !hasColumn(hdu, ["CTYPE1", "CRVAL1", "CHAN_BW"]) && hasColumn(hdu, X_COLUMN_NAMES);
}

function hasColumn({ header }: Hdu, names: readonly string[]): boolean {
  const count = Math.min(999, header.number("TFIELDS") ?? 0);
  for (let number = 1; number <= count; number++) {
    if (names.includes(header.text(`TTYPE${number}`)?.trim().toUpperCase() ?? "")) return true;
  }
  return false;
}

/** A GBT backend's own file has a DATA column too, but keeps the meaning of its axes in other tables and files. */
function refuseBackendFile(path: string, hdus: readonly Hdu[]): void {
  const named = (name: string) => hdus.find(({ header }) => header.text("EXTNAME") === name);
  const data = named("DATA");
  if (!data || !(named("ACT_STATE") || hasColumn(data, ["DMJD", "TIMETAG", "UTCSTART"]))) return;
  throw new UserError(
    `${path} is a raw ${hdus[0].header.text("INSTRUME") ?? "backend"} file, not SDFITS.`,
    "Fill the project with the observatory's sdfits program, and open what that writes.",
  );
}

function refuseCompressedTable({ header }: Hdu): void {
  if (header.value("ZTABLE") !== true) return;
  throw new UnreadableTable("it is tile-compressed", "Unpack the file with funpack, which comes with CFITSIO.");
}

function dataColumn(reader: TableReader): TableColumn {
  const data = DATA_COLUMN_NAMES.map((name) => reader.column(name)).find(Boolean);
  if (data && "BIJKED".includes(data.type)) return data;
  throw new UserError(
    `The DATA column of extension ${reader.hdu.index} of ${reader.source.path} holds no real numbers.`,
    "Name an SDFITS file.",
  );
}

function noSpectraTable(path: string, hdus: readonly Hdu[]): UserError {
  const contents = hdus.slice(0, 8).map(({ header, index, dataBytes }) => {
    if (index === 0) return dataBytes > 0 ? "an image" : "a primary header";
    return `extension ${index} (${header.text("EXTNAME") ?? header.text("XTENSION")})`;
  });
  return new NotSdfits(
    `${path} is not SDFITS: it has no binary table of spectra, only ${contents.join(", ")}.`,
    "Name a file with a SINGLE DISH table.",
  );
}

function readTables(
  source: ByteSource,
  warn: Warn,
  earlier: SdfitsFile | undefined,
  fallbackCards: readonly Card[],
): SdfitsFile {
  const { path } = source;
  const { hdus, problem } = listHdus(source);
  const problems: SdfitsFile["problems"][number][] = [];
  refuseBackendFile(path, hdus);
  const candidates = hdus.filter(holdsSpectra);
  if (candidates.length === 0 && (!problem || hdus[0].dataBytes > 0)) throw noSpectraTable(path, hdus);
  for (const card of fallbackCards) hdus[0].header.addCard(formatCard(card));

  const tables: SpectraTable[] = [];
  for (const hdu of candidates) {
    try {
      refuseCompressedTable(hdu);
      const before = earlier?.tables.find(({ reader }) => reader.hdu.dataOffset === hdu.dataOffset);
      const reader = new TableReader(source, hdu, before?.reader);
      if (reader.rowCount < reader.declaredRowCount) {
        const rows = `${reader.rowCount} of the ${reader.declaredRowCount} rows`;
        const text = `${path} is cut short: only ${rows} of extension ${hdu.index} are complete.`;
        problems.push({ text, endsEarly: true });
      }
      if (reader.rowCount > 0) tables.push(spectraTable(reader, dataColumn(reader), hdus[0].header, warn));
    } catch (error) {
      if (!(error instanceof UserError) || isOutOfMemory(error)) throw error;
      const place = `Extension ${hdu.index} of ${path}`;
      const text = error instanceof UnreadableTable ? `${place} cannot be read: ${error.message}.` : error.message;
      problems.push({ text, remedy: error.remedy, endsEarly: false });
    }
  }
  if (problem) problems.push({ text: `${path} ${problem}.`, endsEarly: true });
  return { source, tables: tables.filter(({ recordCount }) => recordCount > 0), problems };
}

/** `earlier` is the file before it grew: the rows read then are not read again. */
export function openSdfitsFile(
  path: string,
  warn: Warn,
  earlier?: SdfitsFile,
  fallbackCards: readonly Card[] = [],
): SdfitsFile {
  const source = openBytes(path);
  const hasGrown = earlier?.source.stats.ino === source.stats.ino && earlier.source.size <= source.size;
  try {
    return readTables(source, warn, hasGrown ? earlier : undefined, fallbackCards);
  } finally {
    source.close();
  }
}
