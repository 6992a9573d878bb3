// Values between GUIDE and TypeScript, by the conventions of support/guide-types.ts. Arrays of numbers, containers
// and plain objects are shared, not copied, so `!g` is `g`.
import { Accumulator } from "../../spectrum/averaging/accumulator";
import { Container } from "../../spectrum/container";
import { Continuum } from "../../spectrum/continuum";
import { NUMBER_TYPES, Pointer, withNumberTypes, type NumberType } from "../../support/guide-types";
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";
import { MAX_DIMENSIONS } from "../limits";
import { concatenate } from "./concatenate";
import { convert } from "./convert";
import { fieldsOf } from "./structures";
import {
  BYTE,
  COMPLEX,
  DCOMPLEX,
  DOUBLE,
  FLOAT,
  INT,
  isInteger,
  isReal,
  LONG,
  LONG64,
  STRUCT,
  UINT,
  ULONG,
  type Numbers,
  type TypeCode,
} from "./types";
import {
  asArray,
  complex,
  Complex,
  copyOf,
  dimsOf,
  fromNumbers,
  IdlArray,
  NULL,
  ObjectReference,
  productOf,
  Reference,
  scalar,
  Scalar,
  Structure,
  trimmed,
  truth,
  typeOf,
  Variable,
  type Value,
} from "./values";

type Holder = Record<string, unknown> & { [NUMBER_TYPES]?: Record<string, NumberType | undefined> };

const TYPE_CODES: Record<NumberType, TypeCode> = { int16: INT, int32: LONG, float32: FLOAT, float64: DOUBLE };
const NUMBER_TYPE_NAMES: Record<TypeCode, NumberType> = {
  [BYTE]: "int16",
  [INT]: "int16",
  [UINT]: "int32",
  [LONG]: "int32",
  [FLOAT]: "float32",
};

/** The nearest type that TypeScript can name; undefined if the value is no real number. */
export function numberTypeOf(value: Value | undefined): NumberType | undefined {
  const type = typeOf(value);
  return isReal(type) ? (NUMBER_TYPE_NAMES[type] ?? (isInteger(type) ? "int32" : "float64")) : undefined;
}

const ARRAY_TYPES: Record<string, TypeCode> = {
  Uint8Array: BYTE,
  Int16Array: INT,
  Uint16Array: UINT,
  Int32Array: LONG,
  Uint32Array: ULONG,
  Float32Array: FLOAT,
  Float64Array: DOUBLE,
};

/** What early versions of GBTIDL called two fields of a container. */
const FORMER_FIELD_NAMES = new Map([
  ["beamxoff", "feedxoff"],
  ["beameoff", "feedeoff"],
]);

/** Early versions marked an unidentified line of `!g.molecules` with a `type` of U, which scripts still test. */
function formerLineType(line: Holder): string | undefined {
  if (!Object.hasOwn(line, "linefreqref")) return undefined;
  return /^unidentified/i.test(String(line.name)) ? "U" : "";
}

const isRecord = (value: unknown): value is Holder =>
  value instanceof Container || value instanceof Accumulator || isPlainObject(value);

/** A live view of a container, an accumulator or a plain object. */
export class HostStructure extends Structure {
  /** `buffer` is given for an element of `!g.s` or `!g.c`. */
  constructor(
    readonly holder: Holder,
    private readonly buffer?: Pointer<unknown>,
  ) {
    super();
  }

  get name(): string {
    if (this.holder instanceof Container)
      return this.holder instanceof Continuum ? "continuum_struct" : "spectrum_struct";
    return this.holder instanceof Accumulator ? "accum_struct" : "";
  }

  get tags(): string[] {
    const tags = Object.keys(this.holder).map((key) => key.toLowerCase());
    return this.holder instanceof Container
      ? ["data_ptr", ...tags.filter((tag) => !["data_ptr", "history", "series"].includes(tag))]
      : tags;
  }

  /** In a continuum container the times and positions are pointers, to a value for each sample. */
  private seriesWith(tag: string): HostStructure | undefined {
    const { holder } = this;
    return holder instanceof Continuum && Object.hasOwn(holder.series, tag)
      ? new HostStructure(holder.series)
      : undefined;
  }

  private keyFor(tag: string): string | undefined {
    if (Object.hasOwn(this.holder, tag)) return tag;
    if (this.holder instanceof Container && (tag === "data" || tag === "nchan")) return tag;
    if (this.holder instanceof Container && FORMER_FIELD_NAMES.has(tag)) return FORMER_FIELD_NAMES.get(tag);
    return Object.keys(this.holder).find((key) => key.toLowerCase() === tag);
  }

  get(tag: string): Value | undefined {
    if (tag === "data_ptr" && this.buffer) return referenceTo(this.buffer);
    const series = this.seriesWith(tag);
    if (series) return series.get(tag);
    const key = this.keyFor(tag);
    if (key === undefined) return tag === "type" ? formerLineType(this.holder) : undefined;
    const field = this.holder[key];
    if (!Array.isArray(field) || !(field[0] instanceof Container)) {
      return fromHost(field, key === "nchan" ? "int32" : this.holder[NUMBER_TYPES]?.[key]) ?? NULL;
    }
    return new IdlArray(
      STRUCT,
      field.map((_, index) => bufferAt(field, index)),
    );
  }

  override elementAt(tag: string, index: number): Value | undefined {
    const field = this.holder[tag];
    if (!Array.isArray(field) || !isRecord(field[index])) return undefined;
    return field[index] instanceof Container ? bufferAt(field, index) : new HostStructure(field[index]);
  }

  set(tag: string, value: Value): void {
    const series = this.seriesWith(tag);
    if (series) return series.set(tag, value);
    const key = this.keyFor(tag) ?? tag;
    const existing = this.holder[key];
    if (existing instanceof Pointer)
      this.holder[key] = pointerLike(existing, value as Reference, this.buffer !== undefined);
    else if (Array.isArray(existing) && isRecord(existing[0])) replaceRecords(existing, toHost(value) as unknown[]);
    // A field that was empty, such as an accumulator's template, has had no type to fit a copy to.
    else if (
      !Reflect.set(this.holder, key, shapedLike(existing, toHost(existing === undefined ? copyOf(value) : value)))
    ) {
      throw new UserError(`The field ${tag} cannot be changed.`, "Change a copy of its value.");
    }
  }

  copy(): Structure {
    const copy = copyRecord(this.holder);
    if (this.buffer) copy.data_ptr = this.buffer;
    return new HostStructure(copy);
  }
}

function copyRecord(record: Holder): Holder {
  if (record instanceof Container)
    return Object.assign(record.with({ data: record.data }), { data_ptr: record.data_ptr }) as Container & Holder;
  const copy = Object.create(Object.getPrototypeOf(record)) as Holder;
  for (const [key, field] of Object.entries(record)) copy[key] = copyField(field);
  const types = record[NUMBER_TYPES];
  return types && !copy[NUMBER_TYPES] ? withNumberTypes(copy, types) : copy;
}

function copyField(field: unknown): unknown {
  if (Array.isArray(field)) return field.map(copyField);
  if (ArrayBuffer.isView(field)) return (field as Numbers).slice();
  return isRecord(field) ? copyRecord(field) : field;
}

/** A field keeps its kind of array, and a boolean stays one. */
function shapedLike(existing: unknown, field: unknown): unknown {
  if (typeof existing === "boolean") return field !== 0;
  if (!Array.isArray(existing)) return field;
  return Array.from(field as ArrayLike<unknown>, (element, i) => shapedLike(existing[i], element));
}

function pointerWith(get: () => unknown, set: (value: unknown) => void): Pointer<unknown> {
  return Object.create(Pointer.prototype, { value: { get, set, enumerable: true } }) as Pointer<unknown>;
}

// In GBTIDL a buffer keeps its pointer for life, so `d = !g.s[0]` goes on seeing what commands put there. Our commands
// replace the container instead, so GUIDE is given a pointer to whatever the buffer holds at the time.
const bufferPointers = new WeakMap<Container[], Pointer<unknown>[]>();
const buffersOfPointers = new WeakMap<Pointer<unknown>, () => Container>();

function bufferAt(buffers: Container[], index: number): HostStructure {
  const pointers = bufferPointers.get(buffers) ?? [];
  if (!pointers[index]) {
    pointers[index] = pointerWith(
      () => buffers[index].data,
      (samples) => (buffers[index].data = samples as Float32Array),
    );
    bufferPointers.set(buffers, pointers);
    buffersOfPointers.set(pointers[index], () => buffers[index]);
  }
  return new HostStructure(buffers[index] as Container & Holder, pointers[index]);
}

/** What goes into a buffer must point at samples, not at a buffer, which might be itself. */
function replaceRecords(existing: unknown[], records: readonly unknown[]): void {
  if (existing[0] instanceof Container && !records.every((record) => record instanceof Container)) {
    throw new UserError("A buffer can hold only a data container.", "Make one with data_new or data_copy.");
  }
  for (const record of records) {
    if (record instanceof Container)
      record.data_ptr = buffersOfPointers.get(record.data_ptr)?.().data_ptr ?? record.data_ptr;
  }
  Object.assign(existing, records);
}

function pointerLike(existing: Pointer<unknown>, reference: Reference, isInBuffer: boolean): Pointer<unknown> {
  const { target } = reference;
  const given = pointers.get(reference);
  if (given) return (isInBuffer && buffersOfPointers.get(given)?.().data_ptr) || given;
  const pointer = new Pointer(existing.value);
  const variable = variableFor(pointer);
  variable.value = target?.value;
  if (target) link(pointer, Object.assign(reference, { target: variable }));
  return pointer;
}

const references = new WeakMap<Pointer<unknown>, Reference>();
const pointers = new WeakMap<Reference, Pointer<unknown>>();

function link(pointer: Pointer<unknown>, reference: Reference): void {
  references.set(pointer, reference);
  pointers.set(reference, pointer);
}

/** Whether TypeScript holds the pointer too, so that it must not be freed. */
export function isShared(reference: Reference): boolean {
  return pointers.has(reference);
}

/** A typed array behind a pointer keeps its type, so samples stay float32. An empty one is undefined. */
function variableFor(pointer: Pointer<unknown>): Variable {
  const get = () => {
    const value = fromHost(pointer.value);
    return value === NULL ? undefined : value;
  };
  const set = (value: Value | undefined) => {
    const type = ArrayBuffer.isView(pointer.value)
      ? ARRAY_TYPES[(pointer.value as Numbers)[Symbol.toStringTag]]
      : undefined;
    if (type === undefined) pointer.value = toHost(value);
    else
      pointer.value =
        value === undefined || value === NULL
          ? (pointer.value as Numbers).slice(0, 0)
          : asArray(convert(value, type)).data;
  };
  return Object.defineProperty(new Variable("*pointer"), "value", { get, set });
}

function referenceTo(pointer: Pointer<unknown>): Reference {
  const reference = references.get(pointer) ?? new Reference(variableFor(pointer));
  link(pointer, reference);
  return reference;
}

function pointerTo(reference: Reference): Pointer<unknown> | null {
  const { target } = reference;
  if (!target) return null;
  const pointer =
    pointers.get(reference) ??
    pointerWith(
      () => toHost(target.value),
      (value) => (target.value = fromHost(value)),
    );
  references.set(pointer, reference);
  return pointer;
}

export function fromHost(value: unknown, numberType: NumberType = "float64", depth = 0): Value | undefined {
  switch (typeof value) {
    case "number":
      return scalar(Number.isFinite(value) || numberType === "float32" ? TYPE_CODES[numberType] : DOUBLE, value);
    case "string":
    case "undefined":
      return value;
    case "boolean":
      return truth(value);
    case "bigint":
      return scalar(LONG64, Number(value));
  }
  if (value === null) return NULL;
  if (value instanceof Pointer) return referenceTo(value);
  if (isRecord(value)) return complexIn(value, numberType) ?? new HostStructure(value);
  if (Array.isArray(value) && depth < MAX_DIMENSIONS) return fromList(value, numberType, depth);
  if (!ArrayBuffer.isView(value) || !("length" in value)) return new ObjectReference(value);
  const numbers = value as Numbers;
  const type = ARRAY_TYPES[numbers[Symbol.toStringTag]];
  if (numbers.length === 0) return NULL;
  return type ? new IdlArray(type, numbers) : fromNumbers(LONG64, Array.from(numbers, Number));
}

function complexIn(record: Holder, numberType: NumberType): Complex | undefined {
  const { re, im } = record;
  if (typeof re !== "number" || typeof im !== "number" || Object.keys(record).length !== 2) return undefined;
  return complex(numberType === "float32" ? COMPLEX : DCOMPLEX, re, im);
}

/** A list that is ragged or mixed has no IDL form, and stays an object. */
function fromList(list: readonly unknown[], numberType: NumberType, depth: number): Value {
  if (list.length === 0) return NULL;
  if (list.every((element) => typeof element === "number")) return fromNumbers(TYPE_CODES[numberType], list);
  const elements = Array.from(list, (element) => fromHost(element, numberType, depth + 1) ?? NULL);
  const layoutOf = (element: Value) => `${isReal(typeOf(element)) || typeOf(element)} ${dimsOf(element)}`;
  const layout = layoutOf(elements[0]);
  if (elements.some((element) => element === NULL || layoutOf(element) !== layout)) return new ObjectReference(list);
  if (elements[0] instanceof Structure) return new IdlArray(STRUCT, elements as Structure[]);
  const dims = [...dimsOf(elements[0]), elements.length];
  const { type, data } = asArray(concatenate(elements, dims.length - 1));
  return new IdlArray(type, data, depth === 0 ? trimmed(dims) : dims);
}

export function toHost(value: Value | undefined): unknown {
  if (value instanceof Scalar) return value.value;
  if (value instanceof IdlArray) return rowsOf(value, 0, value.dims.length);
  if (value instanceof HostStructure) return value.holder;
  if (value instanceof Structure) {
    const fields = fieldsOf(value);
    const types = Object.fromEntries(fields.map(([tag, field]) => [tag, NUMBER_TYPE_NAMES[typeOf(field)]]));
    return withNumberTypes(Object.fromEntries(fields.map(([tag, field]) => [tag, toHost(field)])), types);
  }
  if (value instanceof Reference) return pointerTo(value);
  if (value instanceof ObjectReference) return value.object;
  if (value instanceof Complex) return { re: value.re, im: value.im };
  return value === NULL ? undefined : value;
}

function rowsOf(array: IdlArray, start: number, rank: number): unknown {
  const { data, dims } = array;
  if (rank > 1) {
    const stride = productOf(dims.slice(0, rank - 1));
    return Array.from({ length: dims[rank - 1] }, (_, i) => rowsOf(array, start + i * stride, rank - 1));
  }
  if (Array.isArray(data)) return data.slice(start, start + dims[0]).map(toHost);
  return dims.length === 1 ? data : data.subarray(start, start + dims[0]);
}
