// Making arrays, and converting between types.
import { reinterpreted } from "../values/raw-values";
import { freeFormatLines } from "../values/default-format";
import { parseFormat } from "../text/format-parser";
import { formattedLines } from "../text/format-writer";
import { asStrings, convert, numbersOf, single, textsOf, toNumber } from "../values/convert";
import { elementReader, resultDims } from "../values/operators";
import {
  BYTE,
  COMPLEX,
  DCOMPLEX,
  DOUBLE,
  FLOAT,
  INT,
  isReal,
  LONG,
  LONG64,
  POINTER,
  STRING,
  STRUCT,
  TYPE_NAMES,
  UINT,
  UNDEFINED,
  ULONG,
  ULONG64,
  type Numbers,
  type TypeCode,
} from "../values/types";
import {
  allocate,
  complex,
  copyOf,
  dimsOf,
  generate,
  IdlArray,
  Reference,
  scalar,
  Scalar,
  typeOf,
  Variable,
  zeroOf,
  type Element,
  type Value,
} from "../values/values";
import { func, type Call, type Declaration } from "./builtin";

/** Each type with its keyword, and the names of the routines that convert to it, and make zeros and ramps of it. */
const FAMILIES: readonly (readonly [TypeCode, keyword: string, cast: string, zeros: string, ramp: string])[] = [
  [BYTE, "byte", "", "bytarr", "bindgen"],
  [INT, "integer", "", "intarr", ""],
  [UINT, "uint", "uint", "uintarr", "uindgen"],
  [LONG, "long", "long", "lonarr", "lindgen"],
  [ULONG, "ulong", "ulong", "ulonarr", "ulindgen"],
  [LONG64, "l64", "long64", "lon64arr", "l64indgen"],
  [ULONG64, "ul64", "ulong64", "ulon64arr", "ul64indgen"],
  [FLOAT, "float", "float", "fltarr", "findgen"],
  [DOUBLE, "double", "double", "dblarr", "dindgen"],
  [COMPLEX, "complex", "", "complexarr", "cindgen"],
  [DCOMPLEX, "dcomplex", "", "dcomplexarr", "dcindgen"],
  [STRING, "string", "", "strarr", "sindgen"],
];

/** Given one by one or as an array. */
export function dimensionsFrom(values: readonly Value[]): number[] {
  return values.flatMap((value) => Array.from(numbersOf(value), Math.trunc));
}

function chosenType(call: Call): TypeCode | undefined {
  const type = call.integer("type", UNDEFINED) || FAMILIES.find(([, keyword]) => call.flag(keyword))?.[0];
  if (type !== undefined && !TYPE_NAMES[type])
    throw call.error(`there is no type ${type}.`, "Use a code as size(x, /type) gives it.");
  return type;
}

function filledWith(element: Element, dims: readonly number[]): Value {
  if (!(element instanceof Scalar)) return generate(typeOf(element), dims, () => copyOf(element) as Element);
  const array = allocate(element.type, dims);
  if (!Object.is(element.value, 0)) (array.data as Numbers).fill(element.value);
  return array;
}

function ramp(call: Call, type: TypeCode, dims: readonly number[]): Value {
  const [start, step] = [call.number("start", 0), call.number("increment", 1)];
  const array = allocate(isReal(type) ? type : LONG, dims);
  const { data } = array;
  for (let i = 0; i < data.length; i++) data[i] = start + i * step;
  return convert(array, type);
}

function makeArray(call: Call): Value {
  const size = call.has("size") ? [...call.numbers("size")] : undefined;
  const dims =
    call.args.length > 0
      ? dimensionsFrom(call.values())
      : (size?.slice(1, -2) ?? dimensionsFrom([call.value("dimension")]));
  const given = call.has("value") ? single(call.value("value")) : undefined;
  const type =
    chosenType(call) ??
    (call.flag("ptr") ? POINTER : undefined) ??
    size?.at(-2) ??
    (given === undefined ? FLOAT : typeOf(given));
  if (call.flag("index")) return ramp(call, type, dims);
  return filledWith(given === undefined ? zeroOf(type) : (convert(given, type) as Element), dims);
}

/** Text becomes its character codes, one row for each string. */
function toBytes(value: Value): Value {
  if (typeOf(value) !== STRING) return convert(value, BYTE);
  const rows = textsOf(value).map((text) => Buffer.from(text));
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  if (value === "") return scalar(BYTE, 0);
  const bytes = allocate(BYTE, [width, ...dimsOf(value)]);
  rows.forEach((row, i) => (bytes.data as Uint8Array).set(row, i * width));
  return bytes;
}

function toStrings(call: Call): Value {
  const values = call.values();
  const last = values.at(-1);
  // Old code gives the format as a last argument, and IDL still takes it so.
  const trailing =
    !call.has("format") && values.length > 1 && typeof last === "string" && isFormat(last)
      ? (values.pop() as string)
      : "";
  const format = call.text("format", trailing);
  if (format === "" && values.length === 1 && !call.flag("print") && typeOf(values[0]) !== STRUCT) {
    return asStrings(values[0]);
  }
  if (format === "" && !call.flag("print")) {
    return values
      .map((value) =>
        (typeOf(value) === BYTE ? textsOf(asStrings(value)) : freeFormatLines([value], Infinity)).join(""),
      )
      .join("");
  }
  const lines = format === "" ? freeFormatLines(values) : formattedLines(format, values).lines;
  return lines.length === 1 ? lines[0] : new IdlArray(STRING, lines);
}

function isFormat(text: string): boolean {
  try {
    return parseFormat(text).length > 0;
  } catch {
    return false;
  }
}

/** With an offset, a conversion takes the value's bytes as they are. */
function takenAtOffset(call: Call, type: TypeCode): Value | undefined {
  if (call.args.length < 2) return undefined;
  return reinterpreted(call.value(0), type, call.integer(1), dimensionsFrom(call.values(2)));
}

function toComplex(call: Call, type: TypeCode): Value {
  if (call.args.length > 2) return takenAtOffset(call, type) as Value;
  if (call.args.length === 1) return convert(call.value(0), type);
  const [real, imaginary] = call.values().map((part) => elementReader(part, DOUBLE));
  return generate(type, resultDims(call.value(0), call.value(1)), (i) =>
    complex(type, toNumber(real(i)), toNumber(imaginary(i))),
  );
}

function family([type, , cast, zeros, ramps]: (typeof FAMILIES)[number]): Declaration[] {
  return [
    func(`${zeros}(size, ..., /nozero)`, (call) => filledWith(zeroOf(type), dimensionsFrom(call.values()))),
    ...(cast
      ? [func(`${cast}(value, [offset], ...)`, (call) => takenAtOffset(call, type) ?? convert(call.value(0), type))]
      : []),
    ...(ramps
      ? [func(`${ramps}(size, ..., start=, increment=)`, (call) => ramp(call, type, dimensionsFrom(call.values())))]
      : []),
  ];
}

export function routines(): Declaration[] {
  const typeKeywords = `type=, ${FAMILIES.map(([, keyword]) => `/${keyword}`).join(", ")}`;
  return [
    ...FAMILIES.flatMap(family),
    func(`indgen(size, ..., start=, increment=, ${typeKeywords})`, (call) =>
      ramp(call, chosenType(call) ?? INT, dimensionsFrom(call.values())),
    ),
    func(
      `make_array(..., dimension=, size=, value=, /index, start=, increment=, /nozero, /ptr, ${typeKeywords})`,
      makeArray,
    ),
    func("replicate(value, size, ...)", (call) => filledWith(single(call.value(0)), dimensionsFrom(call.values(1)))),
    func("ptrarr(size, ..., /allocate_heap, /nozero)", (call) =>
      generate(POINTER, dimensionsFrom(call.values()), () =>
        call.flag("allocate_heap") ? new Reference(new Variable("*pointer")) : zeroOf(POINTER),
      ),
    ),
    func("byte(value, [offset], ...)", (call) => takenAtOffset(call, BYTE) ?? toBytes(call.value(0))),
    func("fix(value, [offset], ..., type=)", (call) => {
      const [value, type] = [call.value(0), chosenType(call) ?? INT];
      if (call.args.length > 1) return takenAtOffset(call, type) as Value;
      if (type === BYTE) return toBytes(value);
      return type === STRING ? asStrings(value) : convert(value, type);
    }),
    func("complex(real, [imaginary], ..., /double)", (call) =>
      toComplex(call, call.flag("double") ? DCOMPLEX : COMPLEX),
    ),
    func("dcomplex(real, [imaginary], ...)", (call) => toComplex(call, DCOMPLEX)),
    func("string(value, ..., format=, /print)", toStrings),
  ];
}
