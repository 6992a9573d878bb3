// Which files may be written to, and what they hold.
import fs from "node:fs";
import { openBytes } from "../../fits/byte-source";
import type { DataSum } from "../../fits/checksum";
import { dataEnd, discardUnfinishedAppend, readHeaderBytes, writtenChunks } from "../../fits/growing-table";
import { listHdus, type Hdu } from "../../fits/hdu-list";
import { measureHeader, type RoomyTable } from "../../fits/spare-cards";
import { isBinaryTable, tableColumns } from "../../fits/table-columns";
import { fitsText, paddedLength } from "../../fits/write-header";
import { withCleanup } from "../../support/cleanup";
import { UserError } from "../../support/user-error";
import type { SdfitsLayout, SdfitsStyle } from "./output-columns";

export interface StoredTable extends RoomyTable {
  readonly extension: number;
  /** The number of rows in the tables before it. */
  readonly firstRecord: number;
  /** The length of the file's primary HDU. */
  readonly primaryBytes: number;
  /** For its checksums, once they have been computed. */
  readonly dataSum?: DataSum;
  /** Whether rows of this layout can be stored in it. */
  holds(layout: SdfitsLayout): boolean;
}

function styleOf({ header }: Hdu): SdfitsStyle | undefined {
  if (header.has("GUIDEVER") || header.text("SDFITVER")?.startsWith("GBTIDL")) return "keep";
  return header.text("CREATOR") === "gbt" && header.has("SDFITVER") ? "raw" : undefined;
}

/** The HDUs of a file that gbt or GBTIDL wrote, in the given style if one is named. An empty file has none. */
export function requireOwnFile(file: string, style?: SdfitsStyle): readonly Hdu[] {
  const source = openBytes(file);
  return withCleanup(
    () => source.close(),
    () => {
      if (source.size === 0) return [];
      const start = Buffer.alloc(Math.min(source.size, 6));
      source.read(start, 0);
      const hdus = source.isPlain && start.toString() === "SIMPLE" ? listHdus(source).hdus : [];
      const found = hdus.length > 0 ? styleOf(hdus[0]) : undefined;
      if (found && (style ?? found) === found) return hdus;
      const what = found ? `is not a ${style} file` : "was not written by gbt or GBTIDL";
      throw new UserError(`${file} ${what}, so it is left as it is.`, "Choose another name.");
    },
  );
}

/** The tables of a file that is open for writing, under its lock. What a killed append left behind is cleared away. */
export function ownTables(file: string, descriptor: number, style: SdfitsStyle): StoredTable[] {
  const hdus = requireOwnFile(file, style).slice(1);
  const refusal = (what: string) =>
    new UserError(
      `Cannot add to ${file}: it ${what}.`,
      "Write to another file; what this one holds can still be read.",
    );
  const last = hdus.at(-1);
  if (!last || !isBinaryTable(last) || tableColumns(last, file).some((column) => column.descriptor)) {
    throw refusal("does not end with a plain table of spectra");
  }
  let records = 0;
  const tables = hdus.map((hdu) => {
    const table = { ...storedTable(file, descriptor, hdu, records), primaryBytes: hdus[0].headerOffset };
    records += table.rowCount;
    return table;
  });
  const table = tables[tables.length - 1];
  const { size } = fs.fstatSync(descriptor);
  if (size < dataEnd(table)) throw refusal("is cut short");
  if (!writtenChunks(descriptor, last.endOffset).next().done) throw refusal("has stray bytes after its last table");
  if (last.header.number("PCOUNT") || size !== paddedLength(dataEnd(table))) discardUnfinishedAppend(descriptor, table);
  return tables;
}

function storedTable(
  file: string,
  descriptor: number,
  hdu: Hdu,
  firstRecord: number,
): Omit<StoredTable, "primaryBytes"> {
  const { header, headerOffset, dataOffset, index } = hdu;
  const [rowBytes, rowCount] = ["NAXIS1", "NAXIS2"].map(
    (keyword) => (isBinaryTable(hdu) && header.number(keyword)) || 0,
  );
  const place = { headerOffset, dataOffset, rowBytes, rowCount };
  let accepted: SdfitsLayout | undefined;
  return {
    ...place,
    ...measureHeader(readHeaderBytes(descriptor, place)),
    extension: index,
    firstRecord,
    holds(layout) {
      if (layout !== accepted && hasLayout(file, hdu, layout)) accepted = layout;
      return layout === accepted;
    },
  };
}

function hasLayout(file: string, hdu: Hdu, { columns, keywords }: SdfitsLayout): boolean {
  const stored = tableColumns(hdu, file);
  const sameColumns = columns.every(({ name, type, repeat = 1 }, i) => {
    const other = stored.at(i);
    return (
      other?.name === name && other.type === type && other.repeat === repeat && other.scale === 1 && other.zero === 0
    );
  });
  const sameKeywords = keywords.every(([keyword, value]) => {
    const expected = typeof value === "object" ? value.real : fitsText(String(value)).trimEnd();
    return Object.is(hdu.header.value(keyword) ?? NaN, expected);
  });
  return stored.length === columns.length && sameColumns && sameKeywords;
}
