// table.dat, which says what columns a table has and which storage manager holds each.
import { shown, unsupported } from "./faults";
import { readKeywords, readScalar, type Keywords } from "./keywords";
import { ObjectReader } from "./object-reader";
import type { TableFile } from "./table-files";
import { RECORD } from "./value-types";

export interface ColumnDescription {
  readonly name: string;
  /** The type code of its elements. */
  readonly type: number;
  readonly isArray: boolean;
  /** Whether its arrays lie among the scalars, instead of in a file of their own. */
  readonly isDirect: boolean;
  /** The shape of every cell. It is empty for a scalar, and for arrays that may differ. */
  readonly shape: readonly number[];
  /** The room for each string in bytes, or 0 if a string may have any length. */
  readonly stringBytes: number;
  readonly keywords: Keywords;
  /** The sequence number of its storage manager. */
  readonly manager: number;
}

export interface ManagerDescription {
  readonly type: string;
  /** The n of its file table.fn. */
  readonly number: number;
  /** What it stored for itself in table.dat. */
  readonly info: Buffer;
}

export interface TableDescription {
  readonly littleEndian: boolean;
  readonly keywords: Keywords;
  readonly columns: readonly ColumnDescription[];
  readonly managers: readonly ManagerDescription[];
}

type UnboundColumn = Omit<ColumnDescription, "manager">;

const COLUMN_SET_VERSION = 2;
const OTHER_KINDS = new Map([
  ["RefTable", "a selection from another table (RefTable)"],
  ["ConcatTable", "several tables joined as one (ConcatTable, or a multi-MS)"],
]);

function readColumn(reader: ObjectReader): UnboundColumn {
  reader.int32();
  const isArray = reader.string().startsWith("Array");
  reader.int32();
  const name = reader.string();
  // A comment, and the type and group of the manager that it would get by default.
  for (let i = 0; i < 3; i++) reader.string();
  const type = reader.int32();
  const isDirect = (reader.int32() & 1) !== 0;
  reader.int32();
  const shape = isArray ? reader.shape() : [];
  const stringBytes = reader.uint32();
  const keywords = readKeywords(reader);
  reader.int32();
  if (isArray) reader.bool();
  else if (type !== RECORD) readScalar(reader, type);
  return { name, type, isArray, isDirect, shape, stringBytes, keywords };
}

function bindColumn(reader: ObjectReader, column: UnboundColumn): ColumnDescription {
  reader.int32();
  reader.string();
  reader.int32();
  const manager = reader.uint32();
  const shape = column.isArray && reader.bool() ? reader.shape() : column.shape;
  if (shape.some((length) => length < 0)) throw reader.damaged(`${shown(column.name)} has a negative size`);
  return { ...column, shape, manager };
}

function readStorage(reader: ObjectReader, unbound: readonly UnboundColumn[]) {
  const version = -reader.int32();
  // Version 3 was made for the options that gather a table's files into one.
  if (version === 3) throw unsupported(reader.file, "MultiFile storage or 64-bit row numbers (version 3 of ColumnSet)");
  if (version !== COLUMN_SET_VERSION) throw unsupported(reader.file, `version ${version} of ColumnSet`);
  reader.skip(8);
  const named = reader.list(() => ({ type: reader.string(), number: reader.uint32() }));
  const columns = unbound.map((column) => bindColumn(reader, column));
  const managers = named.map((manager) => ({ ...manager, info: reader.take(reader.uint32()) }));
  return { columns, managers };
}

export function readDescription(file: TableFile): TableDescription {
  const reader = new ObjectReader(file.path, file.bytes(0, file.size));
  return reader.topLevelObject("Table", [2], () => {
    // The row count here is often stale.
    reader.uint32();
    const littleEndian = reader.uint32() === 1;
    const kind = reader.string();
    if (kind !== "PlainTable") throw unsupported(file.path, OTHER_KINDS.get(kind) ?? `the kind '${shown(kind)}'`);
    const { keywords, unbound } = reader.object("TableDesc", [2], () => {
      for (let i = 0; i < 3; i++) reader.string();
      const keywords = readKeywords(reader);
      reader.skipObject();
      return { keywords, unbound: reader.list(() => readColumn(reader)) };
    });
    return { littleEndian, keywords, ...readStorage(reader, unbound) };
  });
}
