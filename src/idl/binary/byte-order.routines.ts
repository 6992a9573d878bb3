// Changing byte order, and reading a whole binary file. Node runs gbt on little-endian machines only.
import fs from "node:fs";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { asInputOutput } from "../system/open-file";
import { expandFileName } from "../system/search-path";
import { BYTE, isReal, isComplex, STRING } from "../values/types";
import { dimsOf, productOf, typeOf, type Value } from "../values/values";
import {
  decodeNumbers,
  ELEMENT_BYTES,
  encodeNumbers,
  hasLostBits,
  leavesOf,
  mapLeaves,
  swapWords,
} from "../values/raw-values";

const leavesOrder = (call: Call) => call.flag("swap_if_big_endian") && !call.flag("swap_if_little_endian");

/** Passes the bytes of each array of numbers through `change`. */
function withBytes(call: Call, value: Value, bigEndian: boolean, change = (bytes: Buffer) => bytes): Value {
  if (leavesOf(value).some(hasLostBits))
    call.runtime.warnOnce(
      `${call.builtin.name}: a NaN taken out of an array may have lost bits; open the file with /swap_endian`,
    );
  return mapLeaves(value, (leaf) =>
    typeOf(leaf) === STRING
      ? leaf
      : decodeNumbers(typeOf(leaf), dimsOf(leaf), change(encodeNumbers(leaf, bigEndian)), false),
  );
}

const swapped = (call: Call) => (leavesOrder(call) ? call.value(0) : withBytes(call, call.value(0), true));

/** The size of the words that each keyword of `byteorder` reverses. */
const WORD_BYTES = {
  sswap: 2,
  htons: 2,
  ntohs: 2,
  lswap: 4,
  htonl: 4,
  ntohl: 4,
  ftoxdr: 4,
  xdrtof: 4,
  l64swap: 8,
  dtoxdr: 8,
  xdrtod: 8,
};

function byteOrder(call: Call): void {
  const wordBytes = Object.entries(WORD_BYTES).find(([keyword]) => call.flag(keyword))?.[1] ?? 2;
  const swap = (bytes: Buffer) => {
    if (bytes.length % wordBytes === 0) return swapWords(bytes, wordBytes);
    throw call.error(`${bytes.length} bytes are not a whole number of ${wordBytes}-byte words.`);
  };
  if (!leavesOrder(call)) call.values().forEach((value, i) => call.give(i, () => withBytes(call, value, false, swap)));
}

function readBinary(call: Call): Value {
  const source = call.value(0);
  const path = typeof source === "string" ? expandFileName(source) : undefined;
  const unit = path === undefined ? call.runtime.units.get(call.integer(0)) : undefined;
  const whole = unit
    ? unit.read(unit.size - unit.position)
    : asInputOutput("read", path ?? "", () => fs.readFileSync(path ?? ""));
  const bytes = whole.subarray(call.integer("data_start", 0));
  const type = call.integer("data_type", BYTE);
  if (!isReal(type) && !isComplex(type)) throw call.error(`data_type=${type} is not a type of number.`);
  const endian = call.text("endian", "native").toLowerCase();
  if (!["native", "little", "big"].includes(endian)) throw call.error("endian must be 'native', 'little' or 'big'.");
  const given = call.has("data_dims") ? [...call.numbers("data_dims")] : [-1];
  const dims = given[0] === -1 ? [Math.floor(bytes.length / ELEMENT_BYTES[type])] : given.filter((size) => size !== 0);
  const unused = bytes.length - productOf(dims) * ELEMENT_BYTES[type];
  if (unused < 0 || bytes.length === 0)
    throw call.error(`the file has only ${bytes.length} bytes from there on.`, "Check data_dims and data_start.");
  unit?.seek(unit.position - unused);
  return decodeNumbers(type, dims, bytes, endian === "big");
}

const CONDITIONS = "/swap_if_big_endian, /swap_if_little_endian";

export const routines = (): Declaration[] => [
  func(`swap_endian(value, ${CONDITIONS})`, swapped),
  procedure(`swap_endian_inplace, variable, ${CONDITIONS}`, (call) => call.give(0, () => swapped(call))),
  procedure(`byteorder, variable, ..., /${Object.keys(WORD_BYTES).join(", /")}, ${CONDITIONS}`, byteOrder),
  func("read_binary(file, data_type=, data_dims=, data_start=, endian=)", readBinary),
];
