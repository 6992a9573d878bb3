import { wildcardTest } from "../../support/wildcards";
import { clamp } from "../../numeric/rounding";
import { asStrings, textsOf } from "../values/convert";
import { elementReader, mapElements, resultDims } from "../values/operators";
import { BYTE, LONG, STRING, type TypeCode } from "../values/types";
import { dimsOf, generate, IdlArray, long, longs, truth, type Element, type Value } from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";
import { posixExpression } from "./patterns";

export function eachText(call: Call, type: TypeCode, operation: (text: string) => Element): Value {
  const value = call.value(0);
  return typeof value === "string" ? operation(value) : mapElements(asStrings(value), type, operation);
}

const isBlank = (character: string) => character === " " || character === "\t";

function trim(call: Call): Value {
  const mode = call.integer(1, 0);
  if (![0, 1, 2].includes(mode)) throw call.error("the mode must be 0 (trailing), 1 (leading) or 2 (both).");
  return eachText(call, STRING, (text) => {
    let [start, end] = [0, text.length];
    while (mode !== 0 && isBlank(text[start])) start++;
    while (mode !== 1 && end > start && isBlank(text[end - 1])) end--;
    return text.slice(start, end);
  });
}

function position(call: Call): Value {
  const sought = call.text(1);
  return eachText(call, LONG, (text) => {
    const given = call.has(2) ? Math.max(call.integer(2), 0) : undefined;
    const from = given !== undefined && call.flag("reverse_offset") ? text.length - 1 - given : given;
    return long(
      text === "" ? -1 : call.flag("reverse_search") ? text.lastIndexOf(sought, from) : text.indexOf(sought, from),
    );
  });
}

/** The first dimension of an array of starts or lengths is the number of pieces to cut from each string. */
function middle(call: Call): Value {
  const strings = asStrings(call.value(0));
  const [texts, starts, lengths] = [textsOf(strings), call.numbers(1), call.has(2) ? call.numbers(2) : [Infinity]];
  const pieces = dimsOf(call.value(1))[0] ?? dimsOf(call.optional(2))[0] ?? 1;
  const dims = dimsOf(strings);
  return generate(STRING, pieces > 1 ? [pieces, ...dims] : dims, (i) => {
    const [text, offset] = [texts[Math.floor(i / pieces)], Math.trunc(starts[i % starts.length])];
    const start = Math.max(call.flag("reverse_offset") ? text.length - 1 - offset : offset, 0);
    return text.slice(start, start + Math.max(lengths[i % lengths.length], 0));
  });
}

function split(call: Call): Value {
  const [text, pattern] = [call.text(0), call.text(1, " \t")];
  const separator = call.flag("regex")
    ? posixExpression(pattern, call.flag("fold_case") ? "gi" : "g")
    : new RegExp(`[${pattern.replace(/\W/g, "\\$&")}]`, "g");
  const escapes = call.text("escape", "").replace(/\W/g, "\\$&");
  const escaped = new RegExp(`[${escapes}](.)`, "gs");
  const plain = new Set([...text.matchAll(escaped)].flatMap(({ index }) => [index, index + 1]));
  const cuts = [...text.matchAll(separator)].filter((cut) => cut[0] !== "" && !plain.has(cut.index));
  const starts = [0, ...cuts.map((cut) => cut.index + cut[0].length)];
  const all = starts.map((start, i) => ({ start, piece: text.slice(start, cuts[i]?.index) }));
  const kept = call.flag("preserve_null") ? all : all.filter(({ piece }) => piece !== "");
  call.give("count", () => long(text === "" ? 0 : kept.length));
  call.give("length", () => (kept.length > 0 ? longs(kept.map(({ piece }) => piece.length)) : long(0)));
  if (kept.length === 0) return call.flag("extract") ? "" : long(0);
  return call.flag("extract")
    ? new IdlArray(
        STRING,
        kept.map(({ piece }) => piece.replace(escaped, "$1")),
      )
    : longs(kept.map(({ start }) => start));
}

function compare(call: Call): Value {
  const [a, b] = [0, 1].map((i) => elementReader(call.value(i), STRING));
  const key = (element: Element) => {
    const start = (element as string).slice(0, Math.max(call.number(2, Infinity), 0));
    return call.flag("fold_case") ? start.toLowerCase() : start;
  };
  return generate(BYTE, resultDims(call.value(0), call.value(1)), (i) => truth(key(a(i)) === key(b(i))));
}

function search(call: Call): Value {
  const expression = posixExpression(call.text(1), call.flag("fold_case") ? "di" : "d");
  if (call.flag("boolean")) return eachText(call, BYTE, (text) => truth(expression.test(text)));
  const matches = textsOf(call.value(0)).map((text) => expression.exec(text));
  // With an empty alternative the expression always matches, and so tells how many groups it has.
  const groups = call.flag("subexpr") ? (new RegExp(`${expression.source}|`).exec("")?.length ?? 1) : 1;
  const dims = call.flag("subexpr") ? [groups, ...dimsOf(call.value(0))] : dimsOf(call.value(0));
  const each = (type: TypeCode, pick: (match: RegExpExecArray | null, group: number) => Element) =>
    generate(type, dims, (i) => pick(matches[Math.floor(i / groups)], i % groups));
  call.give("length", () => each(LONG, (match, group) => long(match?.[group]?.length ?? -1)));
  if (call.flag("extract")) return each(STRING, (match, group) => match?.[group] ?? "");
  return each(LONG, (match, group) => long(match?.indices?.[group]?.[0] ?? -1));
}

export const routines = (): Declaration[] => [
  func("strtrim(text, [mode])", trim),
  func("strcompress(text, /remove_all)", (call) =>
    eachText(call, STRING, (text) => text.replace(/[ \t]+/g, call.flag("remove_all") ? "" : " ")),
  ),
  func("strlowcase(text)", (call) => eachText(call, STRING, (text) => text.toLowerCase())),
  func("strupcase(text)", (call) =>
    eachText(call, STRING, (text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
  ),
  func("strlen(text)", (call) => eachText(call, LONG, (text) => long(text.length))),
  func("strpos(text, sought, [start], /reverse_search, /reverse_offset)", position),
  func("strmid(text, start, [length], /reverse_offset)", middle),
  func("strsplit(text, [separators], /extract, /regex, /preserve_null, /fold_case, escape=, count=, length=)", split),
  func("strjoin(texts, [separator], /single)", (call) => {
    const [texts, dims] = [textsOf(call.value(0)), dimsOf(call.value(0))];
    const [length = 1, ...others] = call.flag("single") ? [texts.length] : dims;
    return generate(STRING, others, (i) => texts.slice(i * length, (i + 1) * length).join(call.text(1, "")));
  }),
  func("strcmp(a, b, [length], /fold_case)", compare),
  func("strmatch(text, pattern, /fold_case)", (call) => {
    const matches = wildcardTest(call.text(1), { foldCase: call.flag("fold_case") });
    return eachText(call, BYTE, (text) => truth(matches(text)));
  }),
  func("stregex(text, expression, /boolean, /extract, /subexpr, /fold_case, length=)", search),
  procedure("strput, text, inserted, [start]", (call) => {
    const inserted = call.text(1);
    const overwrite = (text: string) => {
      const start = clamp(call.integer(2, 0), 0, text.length);
      return (text.slice(0, start) + inserted + text.slice(start + inserted.length)).slice(0, text.length);
    };
    call.give(0, () => eachText(call, STRING, overwrite));
  }),
];
