import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { eachText } from "../../builtins/strings.routines";
import { routineNamed } from "../../numerics/callbacks";
import { textsOf, toText } from "../../values/convert";
import { structureOf } from "../../values/structures";
import { BYTE, DOUBLE, INT, LONG, STRING } from "../../values/types";
import { asArray, dimsOf, fromNumbers, generate, scalar, type Value } from "../../values/values";

const REAL_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

const numberFrom = (text: string) => Number(text.replace(/d/i, "e"));

function validNumber(call: Call): Value {
  const isInteger = call.flag("integer");
  const texts = textsOf(call.value(0)).map((text) => text.trim());
  const valid = texts.map((text) => Number((isInteger ? /^[-+]?\d+$/ : REAL_NUMBER).test(text)));
  const dims = dimsOf(call.value(0));
  if (valid.includes(1))
    call.give(1, () =>
      fromNumbers(
        isInteger ? LONG : DOUBLE,
        texts.map((text, i) => (valid[i] ? numberFrom(text) : NaN)),
        dims,
      ),
    );
  return fromNumbers(BYTE, valid, dims);
}

/** Like `double`, it reads as much of the text as makes a number. */
function stringIsNumber(call: Call): Value {
  const text = call.text(0).trim();
  const leading = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?/i.exec(text)?.[0];
  const special = /^([-+]?)(nan|inf)/i.exec(text);
  if (leading) call.give(1, () => scalar(DOUBLE, numberFrom(leading)));
  else if (special) call.give(1, () => scalar(DOUBLE, /nan/i.test(special[2]) ? NaN : Number(`${special[1]}Infinity`)));
  else if (text === "") call.give(1, () => scalar(DOUBLE, call.flag("nan") ? NaN : 0));
  return scalar(LONG, Number(Boolean(leading || special || text === "")));
}

/** Pad types: 0 pads after the number, 1 before it, and 2 on both sides. */
function numberText(call: Call): Value {
  const format = call.text("format", "");
  const { run } = routineNamed(
    call,
    "string",
    "function",
    format ? structureOf([["format", format]]) : structureOf([["print", scalar(INT, 1)]]),
  );
  const numbers = asArray(call.value(0));
  return generate(STRING, numbers.dims, (i) => {
    const text = toText(run(numbers.at(i))).trim();
    const length = call.integer("length", text.length);
    const pad = call.text("padchar", " ").slice(0, 1);
    const before = [0, length - text.length, (length - text.length) >> 1][call.integer("padtype", 1)];
    return text
      .padStart(text.length + before, pad)
      .padEnd(length, pad)
      .slice(0, length);
  });
}

/** Returns the text before the first separator, and leaves the rest in the variable. */
function takeToken(call: Call): Value {
  const separator = call.text(1);
  const split = (given: string) => {
    const trimmed = call.flag("exact") ? given : given.trimStart();
    const text = separator === " " && !call.flag("exact") ? trimmed.replaceAll("\t", " ") : trimmed;
    const end = text.indexOf(separator);
    return end < 0 ? [text, ""] : [text.slice(0, end), text.slice(end + 1)];
  };
  const tokens = eachText(call, STRING, (text) => split(text)[0]);
  if (!call.flag("notrim")) call.give(0, () => eachText(call, STRING, (text) => split(text)[1]));
  return tokens;
}

function partsOfPath(path: string): string[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const file = path.slice(folder.length);
  const dot = file.includes(".") ? file.lastIndexOf(".") : file.length;
  return ["", folder, file.slice(0, dot), file.slice(dot + 1), ""];
}

function replaceAll(call: Call, length?: number): Value {
  const old = call.text(1).slice(0, length);
  if (old === "") throw call.error("the text to replace is empty.");
  const replacement = call.text(2, length ? " " : "").slice(0, length);
  return eachText(call, STRING, (text) => text.split(old).join(replacement));
}

export const routines = (): Declaration[] => [
  func("valid_num(text, [value], /integer)", validNumber),
  func("strnumber(text, [value], /nan)", stringIsNumber),
  func("strn(number, format=, length=, padchar=, padtype=)", numberText),
  func("gettok(text, separator, /exact, /notrim)", takeToken),
  func("repstr(text, old, [new])", (call) => replaceAll(call)),
  func("repchr(text, old, [new])", (call) => replaceAll(call, 1)),
  procedure("remchar, text, character", (call) =>
    call.give(0, () => eachText(call, STRING, (text) => text.replaceAll(call.text(1).slice(0, 1), ""))),
  ),
  procedure("fdecomp, path, disk, [folder], [name], [extension], [version]", (call) => {
    const parts = [0, 1, 2, 3, 4].map((k) => eachText(call, STRING, (path) => partsOfPath(path)[k]));
    parts.forEach((part, k) => call.give(k + 1, () => part));
  }),
];
