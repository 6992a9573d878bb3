// Values as they cross to and from Python. Whatever JSON lacks is an object with a "$" tag, and arrays of numbers go as
// bytes beside it. python/src/gbt/_values.py is the other side.
import { inspect } from "node:util";
import { Container } from "../spectrum/container";
import { Continuum } from "../spectrum/continuum";
import { HEADER_FIELDS } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import { NUMBER_TYPES, Pointer, type NumberType } from "../support/guide-types";
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";

/** By numpy's names. */
const ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
};
type Dtype = keyof typeof ARRAYS;
type NumberArray = InstanceType<(typeof ARRAYS)[Dtype]>;

type Tagged =
  | { $: "float"; text: string }
  | { $: "array"; dtype: Dtype; shape: number[]; offset: number }
  | { $: "record" | "spectrum" | "continuum"; fields: Record<string, unknown> };

function dtypeOf(value: unknown): Dtype | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  return (Object.keys(ARRAYS) as Dtype[]).find((dtype) => value instanceof ARRAYS[dtype]);
}

/** The type and shape of an array, or of a list of equal ones to any depth. */
function layoutOf(value: unknown, depth = 0): { dtype: Dtype; shape: number[] } | undefined {
  const dtype = dtypeOf(value);
  if (dtype) return { dtype, shape: [(value as NumberArray).length] };
  const first = Array.isArray(value) && depth < 8 ? layoutOf(value[0], depth + 1) : undefined;
  if (!first) return undefined;
  const rows = value as unknown[];
  const isLikeFirst = (row: unknown) => JSON.stringify(layoutOf(row, depth + 1)) === JSON.stringify(first);
  return rows.every(isLikeFirst) ? { dtype: first.dtype, shape: [rows.length, ...first.shape] } : undefined;
}

/** Encodes values for one message, and collects the bytes of their arrays. */
export class Encoder {
  readonly arrays: Uint8Array[] = [];
  private byteCount = 0;
  /** The objects that hold the value at hand. */
  private readonly holders = new Set<object>();

  encode(value: unknown, type?: NumberType): unknown {
    if (typeof value === "number") {
      const looksWhole = Number.isInteger(value) && type?.startsWith("float");
      return looksWhole || !Number.isFinite(value) ? { $: "float", text: String(value) } : value;
    }
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "bigint") return Number(value);
    if (value === undefined || value === null) return null;
    if (typeof value !== "object" || this.holders.has(value)) return inspect(value, { depth: 0 });
    this.holders.add(value);
    const encoded = this.encodeObject(value, type);
    this.holders.delete(value);
    return encoded;
  }

  private encodeObject(value: object, type?: NumberType): unknown {
    const layout = layoutOf(value);
    if (layout) return { $: "array", ...layout, offset: this.addBytes(value) };
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, (element) => this.encode(element, type));
    if (value instanceof Pointer) return this.encode(value.value);
    if (value instanceof Map) return { $: "record", fields: this.encodeFields(Object.fromEntries(value)) };
    const types = Reflect.get(value, NUMBER_TYPES) as Record<string, NumberType> | undefined;
    if (value instanceof Container) {
      const { data_ptr: _pointer, ...fields } = value;
      const $ = value instanceof Continuum ? "continuum" : "spectrum";
      return { $, fields: this.encodeFields({ ...fields, data: value.data }, types) };
    }
    if (isPlainObject(value) || types) return { $: "record", fields: this.encodeFields(value, types) };
    // A file, a board or a working set lives here, and Python can only be told of it.
    return inspect(value, { depth: 0 });
  }

  /** In a record that declares its types, every other number is a double. */
  private encodeFields(record: object, types?: Record<string, NumberType>): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(record).map(([name, field]) => [name, this.encode(field, types && (types[name] ?? "float64"))]),
    );
  }

  private addBytes(value: object): number {
    const offset = this.byteCount;
    for (const row of [value].flat(Infinity) as NumberArray[]) {
      this.arrays.push(new Uint8Array(row.buffer, row.byteOffset, row.byteLength));
      this.byteCount += row.byteLength;
    }
    return offset;
  }
}

const isInt32 = (value: unknown) => typeof value === "number" && (value | 0) === value;

/** With `forIdl`, Python's ints stay integers, since `scan/2` and `strtrim(scan, 2)` depend on it. */
export function decode(json: unknown, bytes: Buffer, { forIdl = false } = {}): unknown {
  if (json === null) return undefined;
  if (typeof json === "number" && forIdl && Number.isInteger(json)) return BigInt(json);
  if (typeof json !== "object") return json;
  if (Array.isArray(json)) {
    if (forIdl && json.length > 0 && json.every(isInt32)) return Int32Array.from(json);
    return json.map((element) => decode(element, bytes, { forIdl }));
  }
  const tagged = json as Tagged;
  if (tagged.$ === "float") return Number(tagged.text);
  if (tagged.$ === "array") return decodeArray(tagged, bytes);
  const options = { forIdl: forIdl && tagged.$ === "record" };
  const fields = Object.fromEntries(
    Object.entries(tagged.fields).map(([name, field]) => [name, decode(field, bytes, options)]),
  );
  return tagged.$ === "record" ? fields : containerFrom(tagged.$ === "spectrum" ? Spectrum : Continuum, fields);
}

function decodeArray({ dtype, shape, offset }: Tagged & { $: "array" }, bytes: Buffer): unknown {
  const count = shape.reduce((product, length) => product * length, 1);
  const end = offset + count * ARRAYS[dtype].BYTES_PER_ELEMENT;
  const all = new ARRAYS[dtype](new Uint8Array(bytes.subarray(offset, end)).buffer);
  const rowsOf = (part: NumberArray, [rowCount, ...inner]: number[]): unknown => {
    if (inner.length === 0) return part;
    const size = part.length / rowCount;
    return Array.from({ length: rowCount }, (_, i) => rowsOf(part.subarray(i * size, (i + 1) * size), inner));
  };
  return rowsOf(all, shape);
}

function containerFrom(Kind: new () => Spectrum, fields: Record<string, unknown>): Spectrum {
  const empty = new Kind();
  for (const name of HEADER_FIELDS) {
    if (!(name in fields) || typeof fields[name] === typeof empty[name]) continue;
    throw new UserError(`The header's ${name} cannot be ${inspect(fields[name])}.`, `Give it a ${typeof empty[name]}.`);
  }
  return empty.with(fields);
}
