import { openBytes, type ByteSource } from "../../fits/byte-source";
import { listHdus, type Hdu } from "../../fits/hdu-list";
import { isBinaryTable, type TableColumn } from "../../fits/table-columns";
import { TableReader } from "../../fits/table-reader";
import { UserError } from "../../support/user-error";
import { spectraTable, type SpectraTable } from "./spectra-table";
import type { Warn } from "./virtual-columns";

const DATA_COLUMN_NAMES = ["DATA", "SPECTRUM"];

export interface SdfitsFile {
  readonly source: ByteSource;
  /** Those that have records. */
  readonly tables: readonly SpectraTable[];
  /** What was left out, each in a sentence. A file that is still being written is expected to end early. */
  readonly problems: readonly { readonly text: string; readonly endsEarly: boolean }[];
}

/** Other binary tables with a DATA column, such as a pulsar's or an interferometer's, hold no single-dish spectra. */
function holdsSpectra(hdu: Hdu): boolean {
  if (!isBinaryTable(hdu) || ["SUBINT", "UV_DATA"].includes(hdu.header.text("EXTNAME") ?? "")) return false;
  const count = Math.min(999, hdu.header.number("TFIELDS") ?? 0);
  for (let number = 1; number <= count; number++) {
    if (DATA_COLUMN_NAMES.includes(hdu.header.text(`TTYPE${number}`)?.trim().toUpperCase() ?? "")) return true;
  }
  return false;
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
  return new UserError(
    `${path} is not SDFITS: it has no binary table of spectra, only ${contents.join(", ")}.`,
    "Name a file with a SINGLE DISH table.",
  );
}

function readTables(source: ByteSource, warn: Warn, earlier: SdfitsFile | undefined): SdfitsFile {
  const { path } = source;
  const { hdus, problem } = listHdus(source);
  const problems: SdfitsFile["problems"][number][] = [];
  const candidates = hdus.filter(holdsSpectra);
  if (candidates.length === 0 && !problem) throw noSpectraTable(path, hdus);

  const tables: SpectraTable[] = [];
  for (const hdu of candidates) {
    try {
      const before = earlier?.tables.find(({ reader }) => reader.hdu.dataOffset === hdu.dataOffset);
      const reader = new TableReader(source, hdu, before?.reader);
      if (reader.rowCount < reader.declaredRowCount) {
        const rows = `${reader.rowCount} of the ${reader.declaredRowCount} rows`;
        const text = `${path} is cut short: only ${rows} of extension ${hdu.index} are complete.`;
        problems.push({ text, endsEarly: true });
      }
      if (reader.rowCount > 0) tables.push(spectraTable(reader, dataColumn(reader), hdus[0].header, warn));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push({ text: error.message, endsEarly: false });
    }
  }
  if (problem) problems.push({ text: `${path} ${problem}.`, endsEarly: true });
  return { source, tables: tables.filter(({ recordCount }) => recordCount > 0), problems };
}

/** `earlier` is the file before it grew: the rows read then are not read again. */
export function openSdfitsFile(path: string, warn: Warn, earlier?: SdfitsFile): SdfitsFile {
  const source = openBytes(path);
  const hasGrown = earlier?.source.stats.ino === source.stats.ino && earlier.source.size <= source.size;
  try {
    return readTables(source, warn, hasGrown ? earlier : undefined);
  } finally {
    source.close();
  }
}
