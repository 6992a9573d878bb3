// The keywords of a table or a column, which casacore calls a TableRecord.
import { unsupported } from "./faults";
import type { ObjectReader } from "./object-reader";
import { INT32, NUMBER_TYPES, RECORD, STRING, TABLE, UINT32, elementTypeOf } from "./value-types";

/** Only strings, 32-bit integers, lists of these and records are decoded. Any other value is null. */
export type Keyword = string | number | null | readonly Keyword[] | Keywords;
export type Keywords = ReadonlyMap<string, Keyword>;

const MAX_NESTING = 16;

interface Field {
  readonly name: string;
  readonly type: number;
  /** Those of a nested record. If there are none, the value brings its own description. */
  readonly fields: readonly Field[];
}

function readFields(reader: ObjectReader, depth: number): Field[] {
  if (depth > MAX_NESTING) throw reader.damaged(`its keywords are nested more than ${MAX_NESTING} deep`);
  const readField = () => {
    const name = reader.string();
    const type = reader.int32();
    const fields = type === RECORD ? readFields(reader, depth + 1) : [];
    if (type === TABLE) reader.string();
    if (elementTypeOf(type) !== undefined) reader.shape();
    reader.string();
    return { name, type, fields };
  };
  return reader.object("RecordDesc", [2], () => reader.list(readField));
}

export function readScalar(reader: ObjectReader, type: number): Keyword {
  if (type === STRING || type === TABLE) return reader.string();
  if (type === INT32 || type === UINT32) return reader.int32();
  const number = NUMBER_TYPES.get(type);
  if (!number) throw unsupported(reader.file, `values of type ${type}`);
  reader.skip(number.bytes || 1);
  return null;
}

function readArray(reader: ObjectReader, type: number): Keyword {
  return reader.object("Array", [3], () => {
    reader.list(() => reader.int32());
    return [STRING, INT32, UINT32].includes(type) ? reader.list(() => readScalar(reader, type)) : null;
  });
}

function readValues(reader: ObjectReader, described: readonly Field[], depth: number): Keywords {
  const readValue = ({ type, fields }: Field): Keyword => {
    if (type === RECORD)
      return fields.length > 0 ? readValues(reader, fields, depth + 1) : readKeywords(reader, depth + 1);
    const elementType = elementTypeOf(type);
    return elementType === undefined ? readScalar(reader, type) : readArray(reader, elementType);
  };
  return new Map(described.map((field) => [field.name, readValue(field)]));
}

export function readKeywords(reader: ObjectReader, depth = 0): Keywords {
  return reader.object("TableRecord", [1], () => {
    const fields = readFields(reader, depth);
    reader.int32();
    return readValues(reader, fields, depth);
  });
}

/** A keyword's values, whether it has one or a list. `path` leads through nested records. */
export function keywordValues(keywords: Keywords, ...path: string[]): readonly Keyword[] {
  let value: Keyword | undefined = keywords;
  for (const name of path) value = value instanceof Map ? value.get(name) : undefined;
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

export function keywordText(keywords: Keywords, ...path: string[]): string | undefined {
  const [first] = keywordValues(keywords, ...path);
  return typeof first === "string" ? first : undefined;
}
