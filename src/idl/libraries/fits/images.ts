// Arrays as FITS images, and the scaling and unsigned conventions that tables share with them.
import type { Hdu } from "../../../fits/hdu-list";
import { UserError } from "../../../support/user-error";
import { decodeNumbers, ELEMENT_BYTES, encodeNumbers } from "../../values/raw-values";
import type { Call } from "../../builtins/builtin";
import { convert } from "../../values/convert";
import { BYTE, DOUBLE, FLOAT, INT, LONG, LONG64, TYPE_NAMES, UINT, ULONG, ULONG64 } from "../../values/types";
import type { Numbers, TypeCode } from "../../values/types";
import { allocate, asArray, dimsOf, IdlArray, productOf, trimmed, typeOf, unwrapped } from "../../values/values";
import type { Value } from "../../values/values";
import { Cards, keywordOf } from "./cards";
import type { FitsFile, NewHdu } from "./fits-file";

export const TYPE_OF_BITPIX: Record<number, TypeCode> = {
  8: BYTE,
  16: INT,
  32: LONG,
  64: LONG64,
  [-32]: FLOAT,
  [-64]: DOUBLE,
};
export const UNSIGNED_OF: Record<TypeCode, TypeCode | undefined> = { [INT]: UINT, [LONG]: ULONG, [LONG64]: ULONG64 };

export const isUnsigned = (type: TypeCode): boolean => Object.values(UNSIGNED_OF).includes(type);
/** FITS stores an unsigned integer as a signed one with this zero point. */
export const unsignedZero = (type: TypeCode): number => 2 ** (8 * ELEMENT_BYTES[type] - 1);

function flipSignBits(bytes: Buffer, type: TypeCode): Buffer {
  if (isUnsigned(type)) for (let at = 0; at < bytes.length; at += ELEMENT_BYTES[type]) bytes[at] ^= 0x80;
  return bytes;
}

/** It may change `bytes`. */
export const fromStored = (type: TypeCode, dims: readonly number[], bytes: Buffer): Value =>
  decodeNumbers(type, dims, flipSignBits(bytes, type), true);
export const toStored = (value: Value): Buffer => flipSignBits(encodeNumbers(value, true), typeOf(value));

export function storedType(type: TypeCode, scale: number, zero: number): TypeCode {
  return (scale === 1 && zero === unsignedZero(type) && UNSIGNED_OF[type]) || type;
}

/** zero + scale × value. With `blank`, that stored value becomes NaN. */
export function scaled(value: Value, type: TypeCode, scale: number, zero: number, blank?: number): Value {
  const stored = asArray(convert(value, DOUBLE)).data as Numbers;
  const result = allocate(type, dimsOf(value));
  for (let i = 0; i < stored.length; i++) result.data[i] = stored[i] === blank ? NaN : zero + scale * stored[i];
  return unwrapped(result);
}

export function axesOf(cards: Cards): number[] {
  return Array.from(
    { length: Math.min(cards.number("NAXIS") ?? 0, 999) },
    (_, i) => cards.number(`NAXIS${i + 1}`) ?? 0,
  );
}

export interface ImageChoice {
  /** Indices along the last axis that is longer than 1, or along `axis`. */
  readonly planes?: readonly number[];
  readonly axis?: number;
  readonly unsigned: boolean;
  /** The type of scaled values, or undefined to leave them as stored. */
  readonly scaleTo?: TypeCode;
}

/** What /noscale and /no_unsigned ask for. */
export const scalingIn = (call: Call, cards: Cards): ImageChoice => ({
  unsigned: !call.flag("noscale") && !call.flag("no_unsigned"),
  // As in the astronomy library, scale factors of many digits make doubles.
  scaleTo: call.flag("noscale")
    ? undefined
    : ["BSCALE", "BZERO"].some((key) => typeOf(cards.get(key)) === DOUBLE)
      ? DOUBLE
      : FLOAT,
});

/** Undefined if there are no data. `cards` is changed to describe what is returned. */
export function readImage(file: FitsFile, hdu: Hdu, cards: Cards, choice: ImageChoice): Value | undefined {
  const refuse = (what: string, remedy: string) =>
    new UserError(`Extension ${hdu.index} of ${file.path} ${what}.`, remedy);
  if (hdu.header.value("GROUPS") === true)
    throw refuse("has random groups, which are not supported", "Convert it to a table.");
  if (hdu.header.value("ZIMAGE") === true)
    throw refuse("is tile-compressed, which is not supported", "Unpack it with funpack.");
  const dims = axesOf(cards);
  if (dims.length === 0 || dims.includes(0)) return undefined;
  const signed = TYPE_OF_BITPIX[hdu.header.number("BITPIX") as number];
  const scale = cards.number("BSCALE") ?? 1;
  const zero = cards.number("BZERO") ?? 0;
  const type = choice.unsigned ? storedType(signed, scale, zero) : signed;
  const axis = choice.axis ?? trimmed(dims).length - 1;
  const planeBytes = productOf(dims.slice(0, axis)) * ELEMENT_BYTES[type];
  const stray = choice.planes?.find((plane) => !(plane >= 0 && plane < dims[axis]));
  if (stray !== undefined) throw refuse(`has no row or plane ${stray}`, `Choose from 0 to ${dims[axis] - 1}.`);
  const bytes = choice.planes
    ? Buffer.concat(choice.planes.map((plane) => file.data(hdu, plane * planeBytes, planeBytes)))
    : file.data(hdu, 0, productOf(dims) * ELEMENT_BYTES[type]);
  if (choice.planes) cards.set(`NAXIS${axis + 1}`, (dims[axis] = choice.planes.length));
  const stored = fromStored(type, trimmed(dims), bytes);
  if (type === signed && (choice.scaleTo === undefined || (scale === 1 && zero === 0))) return stored;

  const blank = signed === FLOAT || signed === DOUBLE ? undefined : cards.number("BLANK");
  if (blank !== undefined) cards.set("O_BLANK", blank, " Original BLANK value");
  if (blank !== undefined && type !== signed) cards.set("BLANK", blank + zero);
  else cards.remove((keyword) => keyword === "BLANK");
  for (const [keyword, value, neutral] of [
    ["BSCALE", scale, 1],
    ["BZERO", zero, 0],
  ] as const) {
    if (value === neutral) continue;
    cards.set(keyword, neutral);
    cards.set(`O_${keyword}`, value, ` Original ${keyword} value`);
  }
  return type === signed
    ? scaled(stored, signed === DOUBLE ? DOUBLE : (choice.scaleTo ?? FLOAT), scale, zero, blank)
    : stored;
}

export function bitpixOf(type: TypeCode): number {
  if (type === FLOAT || type === DOUBLE) return -8 * ELEMENT_BYTES[type];
  if (Object.values(TYPE_OF_BITPIX).includes(type) || isUnsigned(type)) return 8 * ELEMENT_BYTES[type];
  throw new UserError(
    `A FITS image cannot hold ${TYPE_NAMES[type]}.`,
    "Give real numbers; mwrfits writes structures as tables.",
  );
}

const isStructural = (keyword: string) =>
  /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|PCOUNT|GCOUNT|TFIELDS|EXTEND)$/.test(keyword);

export interface Layout {
  /** Undefined for a primary HDU. */
  readonly extension?: string;
  readonly bitpix: number;
  readonly dims: readonly number[];
  readonly heapBytes?: number;
  readonly fieldCount?: number;
  readonly extend?: boolean;
}

/** Puts the cards that the standard requires at the top, in its order. They keep their comments. */
export function setLayout(cards: Cards, { extension, bitpix, dims, heapBytes = 0, fieldCount, extend }: Layout): void {
  const required: [string, string | number | boolean][] = [
    extension ? ["XTENSION", extension] : ["SIMPLE", true],
    ["BITPIX", bitpix],
    ["NAXIS", dims.length],
    ...dims.map((size, axis): [string, number] => [`NAXIS${axis + 1}`, size]),
  ];
  if (extension) required.push(["PCOUNT", heapBytes], ["GCOUNT", 1]);
  else if (extend || cards.number("EXTEND")) required.push(["EXTEND", true]);
  if (fieldCount !== undefined) required.push(["TFIELDS", fieldCount]);
  const top = new Cards();
  for (const [keyword, value] of required) {
    const position = cards.positionsOf(keyword).at(0);
    top.set(keyword, value, position === undefined ? undefined : cards.valueAt(position).comment);
  }
  cards.lines = [...top.lines, ...cards.lines.filter((line) => !isStructural(keywordOf(line)))];
}

/** The axes of an array, or those of its header if they differ only by the trailing ones of length 1 that IDL drops. */
export function axesFor(data: Value | undefined, cards: Cards): readonly number[] {
  const declared = axesOf(cards);
  return String(trimmed(declared)) === String(trimmed(dimsOf(data))) ? declared : dimsOf(data);
}

/** A scalar stands for no data. The bytes of a table, as `readfits` gives them, keep their table's header. */
export function imageHdu(
  data: Value | undefined,
  cards: Cards,
  isPrimary: boolean,
  heap: Buffer = Buffer.alloc(0),
): NewHdu {
  const kind = cards.text("XTENSION") ?? "IMAGE";
  const isTable = kind !== "IMAGE" && typeOf(data) === BYTE && data instanceof IdlArray;
  const type = data instanceof IdlArray ? data.type : BYTE;
  const dims = axesFor(data, cards);
  if (isTable && (dims[0] !== cards.number("NAXIS1") || heap.length !== (cards.number("PCOUNT") ?? 0)))
    throw new UserError(
      "The table's bytes do not have the row length or heap that its header states.",
      "Write it with mwrfits.",
    );
  setLayout(cards, {
    extension: isTable ? kind : isPrimary ? undefined : "IMAGE",
    bitpix: bitpixOf(type),
    dims: isTable ? [dims[0], dims[1] ?? 1] : dims,
    heapBytes: heap.length,
    fieldCount: isTable ? cards.number("TFIELDS") : undefined,
    extend: dims.length === 0,
  });
  if (!isTable) cards.remove((keyword) => /^T(TYPE|FORM|BCOL|UNIT|DIM|SCAL|ZERO|NULL|DISP)\d+$|^THEAP$/.test(keyword));
  if (type === FLOAT || type === DOUBLE) cards.remove((keyword) => keyword === "BLANK");
  if (isUnsigned(type)) {
    const blank = cards.number("BLANK");
    if (blank !== undefined && !cards.number("BZERO")) cards.set("BLANK", blank - unsignedZero(type));
    cards.set("BSCALE", 1);
    cards.set("BZERO", unsignedZero(type), " The data are unsigned");
    cards.remove((keyword) => keyword === "O_BZERO");
  }
  const bytes = data instanceof IdlArray ? toStored(data) : Buffer.alloc(0);
  return { cards, data: heap.length > 0 ? Buffer.concat([bytes, heap]) : bytes };
}

export const emptyPrimary = (): NewHdu => imageHdu(undefined, new Cards(), true);
