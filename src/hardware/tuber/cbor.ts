// Reads tuberd's CBOR, in which numpy arrays are the typed and multi-dimensional arrays of RFC 8746.
import type { TagDecoder } from "cborg";
import { MAX_NESTING } from "../python-json";

type Elements = ArrayLike<number | bigint> & { slice(start: number, end?: number): Elements };
type ElementsClass = { new (buffer: ArrayBuffer): Elements; readonly BYTES_PER_ELEMENT: number };

/** By their big-endian tags. The little-endian tag is 4 higher. */
const ELEMENT_CLASSES = new Map<number, ElementsClass>([
  [64, Uint8Array],
  [65, Uint16Array],
  [66, Uint32Array],
  [67, BigUint64Array],
  [72, Int8Array],
  [73, Int16Array],
  [74, Int32Array],
  [75, BigInt64Array],
  [80, Uint16Array],
  [81, Float32Array],
  [82, Float64Array],
]);
const LITTLE_ENDIAN_BIT = 4;
const HALF_FLOATS = 80;
const TAG = { dateText: 0, bigInteger: 2, negativeBigInteger: 3, rowMajor: 40, set: 258, columnMajor: 1040 };
/** An array with no elements could otherwise claim any number of rows. */
const MAX_EMPTY_ROWS = 1e6;

/** Gives what JSON would give, and also bytes and typed arrays. It throws if the bytes are not CBOR. */
export async function parseCbor(bytes: Uint8Array): Promise<unknown> {
  const { decode } = await import("cborg");
  const decoderOf = (tag: number): TagDecoder => {
    return (content) => untagged(tag, content());
  };
  const tags = new Proxy({}, { get: (_, tag) => decoderOf(Number(tag)) });
  return withPlainObjects(decode(bytes, { tags, useMaps: true, coerceUndefinedToNull: true }), 0);
}

/** Python's keys may be numbers, which become text as they do in JSON. */
function withPlainObjects(value: unknown, depth: number): unknown {
  if (depth > MAX_NESTING) throw new SyntaxError(`CBOR is nested more than ${MAX_NESTING} deep`);
  if (Array.isArray(value)) return value.map((item) => withPlainObjects(item, depth + 1));
  if (!(value instanceof Map)) return value;
  return Object.fromEntries(Array.from(value, ([key, item]) => [String(key), withPlainObjects(item, depth + 1)]));
}

function untagged(tag: number, content: unknown): unknown {
  if (tag === TAG.dateText || tag === TAG.set) return content;
  if (ArrayBuffer.isView(content)) {
    const bytes = content as Uint8Array;
    const magnitude = () => BigInt(`0x0${Buffer.from(bytes).toString("hex")}`);
    if (tag === TAG.bigInteger) return magnitude();
    if (tag === TAG.negativeBigInteger) return -1n - magnitude();
    const kind = ELEMENT_CLASSES.get(tag & ~LITTLE_ENDIAN_BIT);
    if (kind) return typedArray(tag, kind, bytes);
  }
  if (tag === TAG.rowMajor || tag === TAG.columnMajor) {
    const [shape, elements] = content as [number[], Elements];
    if (ArrayBuffer.isView(elements)) return shaped(shape, elements, tag === TAG.columnMajor);
  }
  // One value of an unknown kind must not cost the rest of the reply.
  return new Map(Object.entries({ tag, value: content }));
}

/** Node runs little-endian wherever gbt does. */
function typedArray(tag: number, kind: ElementsClass, bytes: Uint8Array): Elements {
  const aligned = new Uint8Array(bytes);
  const size = kind.BYTES_PER_ELEMENT;
  if (size > 1 && !(tag & LITTLE_ENDIAN_BIT)) Buffer.from(aligned.buffer)[`swap${(8 * size) as 16 | 32 | 64}`]();
  const elements = new kind(aligned.buffer);
  return (tag & ~LITTLE_ENDIAN_BIT) === HALF_FLOATS ? Float32Array.from(elements as Uint16Array, halfFloat) : elements;
}

function halfFloat(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

const product = (extents: readonly number[]) => extents.reduce((total, extent) => total * extent, 1);

/** Nested lists whose innermost level is a typed array, so that numpy's `a[i, j]` is `a[i][j]` in either order. */
function shaped(shape: readonly number[], elements: Elements, columnMajor: boolean): unknown {
  const fits = product(shape) === elements.length && shape.every((extent) => Number.isInteger(extent) && extent >= 0);
  if (!fits || product(shape.filter(Boolean)) > Math.max(elements.length, MAX_EMPTY_ROWS)) {
    throw new SyntaxError("The shape of an array does not match its elements");
  }
  const strides = shape.map((_, axis) => product(columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)));
  const part = (axis: number, start: number): unknown => {
    const length = shape[axis];
    const stride = strides[axis];
    if (axis < shape.length - 1) return Array.from({ length }, (_, index) => part(axis + 1, start + index * stride));
    const row = elements.slice(start, start + length) as Float64Array;
    return stride === 1 ? row : row.map((_, index) => elements[start + index * stride] as number);
  };
  return shape.length === 0 ? elements[0] : part(0, 0);
}
