// The astronomy library's routines for headers held as arrays of strings.
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { formattedLines } from "../../text/format-writer";
import { convert, single, textsOf, toText } from "../../values/convert";
import { BYTE, DOUBLE, FLOAT, STRING, widerType } from "../../values/types";
import { dimsOf, generate, IdlArray, long, longs, NULL, scalar, Scalar, typeOf, zeroOf } from "../../values/values";
import type { Element, Value } from "../../values/values";
import { Cards, fieldFor, isCommentary, keywordOf, type Placement } from "./cards";
import { reportingFailure } from "./fits-file";
import { axesFor, axesOf, bitpixOf, setLayout, TYPE_OF_BITPIX } from "./images";

const keywordIn = (call: Call, position: number) =>
  call
    .text(position)
    .trim()
    .toUpperCase()
    .replace(/^HIERARCH +/, "");
const today = () => new Date().toISOString().slice(0, 10);

function missingValue(call: Call): Value {
  if (call.has("missing")) return call.value("missing");
  return call.flag("nan") ? scalar(FLOAT, NaN) : call.flag("null") ? NULL : long(0);
}

/** `NAXIS*`: the values of NAXIS1, NAXIS2 and so on, each at its number. */
function numberedValues(call: Call, cards: Cards, stem: string): { count: number; value: Value } {
  const found = cards.lines.flatMap((line, position) => {
    const keyword = keywordOf(line);
    const number =
      keyword.startsWith(stem) && /^\d{1,7}$/.test(keyword.slice(stem.length)) ? Number(keyword.slice(stem.length)) : 0;
    return number > 0 ? { number, ...cards.valueAt(position, !call.flag("nocontinue")) } : [];
  });
  if (found.length === 0) return { count: 0, value: missingValue(call) };
  const byNumber = new Map(found.map((card) => [card.number, card]));
  const dims = [Math.max(...byNumber.keys())];
  const types = found.map(({ value }) => typeOf(value ?? long(0)));
  const type = types.includes(STRING) ? STRING : types.reduce(widerType);
  call.give("comment", () => generate(STRING, dims, (i) => byNumber.get(i + 1)?.comment ?? ""));
  return {
    count: found.length,
    value: generate(type, dims, (i) => convert(byNumber.get(i + 1)?.value ?? zeroOf(type), type) as Element),
  };
}

function namedValue(call: Call, cards: Cards, keyword: string): { count: number; value: Value } {
  const positions = cards.positionsOf(keyword);
  const count = positions.length;
  call.give("ifound", () => longs(count > 0 ? positions : [-1]));
  call.give("comment", () => "");
  if (count === 0) return { count, value: missingValue(call) };
  if (isCommentary(keyword))
    return {
      count,
      value: new IdlArray(
        STRING,
        positions.map((at) => cards.lines[at].slice(8).trim()),
      ),
    };
  const chosen = positions[call.integer("dup", count) - 1] ?? positions[count - 1];
  if (count > 1 && !call.has("dup") && !call.flag("silent"))
    call.runtime.warnOnce(`${call.builtin.name}: the header has ${keyword} ${count} times, and the last is taken`);
  const { value, comment } = cards.valueAt(chosen, !call.flag("nocontinue"));
  call.give("comment", () => comment);
  return { count, value: value ?? missingValue(call) };
}

function readKeyword(call: Call): Value {
  const cards = Cards.from(call.value(0));
  const keyword = keywordIn(call, 1);
  const { count, value } = keyword.endsWith("*")
    ? numberedValues(call, cards, keyword.slice(0, -1))
    : namedValue(call, cards, keyword);
  if (count === 0 && call.has(2))
    throw call.error(`the keyword ${keyword} is not in ${call.text(2) || "the header"}.`, "hprint shows the header.");
  call.give("count", () => long(count));
  const { system } = call.runtime;
  if (system.has("err")) system.write("err", long(count === 0 ? -1 : keyword.endsWith("*") ? count : 0));
  if (!call.has("datatype") || count === 0) return value;
  const type = typeOf(call.value("datatype"));
  // A short real is parsed as a float, whose binary error must not show in a double.
  const exact =
    value instanceof Scalar && value.type === FLOAT ? scalar(DOUBLE, Number(value.value.toPrecision(7))) : value;
  return convert(type === STRING ? value : exact, type);
}

/** Runs a change on the header in the first argument, which need not exist yet. */
function editing(call: Call, change: (cards: Cards) => void, position = 0): void {
  reportingFailure(call, () => {
    const cards = Cards.from(call.optional(position));
    change(cards);
    call.give(position, () => cards.toValue());
  });
}

/** As in IDL a name is cut to 8 characters, unless it is that of a HIERARCH card. */
function keywordToWrite(call: Call, cards: Cards): string {
  const keyword = keywordIn(call, 1);
  if (keyword.length <= 8 || /^\s*HIERARCH /i.test(call.text(1)) || cards.positionsOf(keyword).length > 0)
    return keyword;
  const cut = keyword.slice(0, 8).trim();
  call.runtime.warnOnce(`${call.builtin.name}: ${keyword} is stored as ${cut}, since a keyword has 8 characters`);
  return cut;
}

function writeKeyword(call: Call, cards: Cards): void {
  const keyword = keywordToWrite(call, cards);
  const named = (key: string | number) => (call.has(key) ? call.text(key) : undefined);
  // fxaddpar keeps keywords ahead of the commentary.
  const usual = call.builtin.name === "fxaddpar" && !isCommentary(keyword) ? firstCommentary(cards) : undefined;
  const placement: Placement = {
    before: named(4) ?? named("before") ?? (call.has("after") ? undefined : usual),
    after: named("after"),
  };
  if (isCommentary(keyword)) return cards.addCommentary(keyword, call.text(2), placement);
  const allowsNull = call.flag("null") || call.has("missing");
  const value = allowsNull && !call.has(2) ? undefined : single(call.value(2));
  const isBlank =
    value instanceof Scalar && (!Number.isFinite(value.value) || value.value === call.number("missing", NaN));
  const keepsComment = call.flag("savecomment") && cards.positionsOf(keyword).length > 0;
  const comment = keepsComment ? undefined : named(3);
  if (value === undefined || (allowsNull && isBlank))
    return cards.setField(keyword, " ".repeat(20), comment, placement);
  if (isBlank) call.runtime.warnOnce(`${call.builtin.name}: ${keyword} is not finite, and is stored as a string`);
  const format = `(${call.text("format", "").replace(/^\((.*)\)$/, "$1")})`;
  let field = fieldFor(value, call.flag("nological"));
  if (format !== "()" && value instanceof Scalar && !isBlank)
    field = formattedLines(format, [value]).lines[0].trim().toUpperCase().padStart(20);
  if (value instanceof Scalar && field.includes("*"))
    throw call.error(`${toText(value)} does not fit the format ${format}.`, "Widen it.");
  // sxpar gives a logical as a byte, which must go back as one.
  if (value instanceof Scalar && value.type === BYTE && value.value <= 1 && typeOf(cards.get(keyword)) === BYTE)
    field = fieldFor(value.value ? "T" : "F");
  cards.setField(keyword, field, comment, placement);
}

function firstCommentary(cards: Cards): string | undefined {
  return cards.lines.map(keywordOf).find((keyword) => keyword === "COMMENT" || keyword === "HISTORY");
}

function addHistory(call: Call, cards: Cards): void {
  const keyword = call.flag("comment") ? "COMMENT" : call.flag("blank") ? "" : "HISTORY";
  const placement = { before: call.has("location") ? call.text("location") : undefined };
  for (const text of textsOf(call.value(0))) cards.addCommentary(keyword, text, placement);
}

function makeHeader(call: Call): void {
  const dims = call.has(2) ? [...call.numbers(2)] : dimsOf(call.optional(1));
  const type = call.has(2) ? call.integer(1) : typeOf(call.optional(1));
  const cards = new Cards();
  const bitpix = bitpixOf(type === STRING || type === 0 ? BYTE : type);
  setLayout(cards, {
    extension: call.flag("image") ? "IMAGE" : undefined,
    bitpix,
    dims,
    extend: call.flag("extend") || dims.length === 0,
  });
  if (!call.flag("image")) cards.set("DATE", today(), " When the header was made (UTC)");
  call.give(0, () => cards.toValue());
}

function describeData(call: Call, cards: Cards): void {
  const data = call.optional(1);
  if (call.flag("initialize")) cards.lines = [];
  cards.remove((keyword) => /^T(TYPE|FORM|BCOL|UNIT|DIM|SCAL|ZERO|NULL|DISP)\d+$/.test(keyword));
  const bitpix = bitpixOf(data instanceof IdlArray ? data.type : BYTE);
  setLayout(cards, {
    extension: call.flag("xtension") ? "IMAGE" : undefined,
    bitpix,
    dims: dimsOf(data),
    extend: call.flag("extend"),
  });
  if (call.flag("date")) cards.set("DATE", today());
}

function startTableHeader(call: Call, cards: Cards): void {
  if (call.flag("initialize")) cards.lines = [];
  cards.remove((keyword) => /^T[A-Z]{3,4}\d+$|^THEAP$/.test(keyword));
  setLayout(cards, { extension: "BINTABLE", bitpix: 8, dims: [0, call.integer(1)], fieldCount: 0 });
  if (call.has(2)) cards.set("EXTNAME", call.text(2), call.text(3, ""));
  for (const key of ["extver", "extlevel"]) if (call.has(key)) cards.set(key.toUpperCase(), call.integer(key));
  if (call.flag("date")) cards.set("DATE", today());
}

function checkFits(call: Call): void {
  const cards = Cards.from(call.value(1));
  const data = call.value(0);
  const dims = axesFor(data, cards);
  const bitpix = data instanceof IdlArray && !call.flag("notype") ? bitpixOf(data.type) : (cards.number("BITPIX") ?? 8);
  if (call.flag("update")) {
    const extension = cards.text("XTENSION");
    setLayout(cards, {
      extension,
      bitpix,
      dims,
      heapBytes: cards.number("PCOUNT"),
      fieldCount: cards.number("TFIELDS"),
    });
    call.give(1, () => cards.toValue());
  } else if (String(dims) !== String(axesOf(cards)) || bitpix !== cards.number("BITPIX"))
    throw call.error("the header's NAXIS or BITPIX does not describe the array.", "Add /update to correct it.");
  call.give(2, () => longs(dims.length > 0 ? dims : [0]));
  call.give(3, () => long(data instanceof IdlArray ? data.type : TYPE_OF_BITPIX[bitpix]));
}

function printHeader(call: Call): void {
  const lines = Cards.from(call.value(0))
    .images()
    .slice(Math.max(call.integer(1, 1) - 1, 0));
  call.runtime.console.write(lines.map((line) => `${line.trimEnd()}\n`).join(""));
}

const READING = "count=, comment=, missing=, /nan, /null, /nocontinue";
const WRITING = "before=, after=, format=, missing=, /null";

export const routines = (): Declaration[] => [
  func(`sxpar(header, name, [abort], ${READING}, dup=, ifound=, /silent)`, readKeyword),
  // start=, precheck= and postcheck= only speed up the search.
  func(`fxpar(header, name, [abort], ${READING}, datatype=, start=, precheck=, postcheck=)`, readKeyword),
  procedure(`sxaddpar, header, name, [value], [comment], [location], ${WRITING}, /savecomment`, (call) =>
    editing(call, (cards) => writeKeyword(call, cards)),
  ),
  procedure(`fxaddpar, header, name, [value], [comment], ${WRITING}, /nological, errmsg=`, (call) =>
    editing(call, (cards) => writeKeyword(call, cards)),
  ),
  procedure("sxdelpar, header, names", (call) => {
    const names = textsOf(call.value(1)).map((name) => name.trim().toUpperCase());
    editing(call, (cards) => cards.remove((keyword) => names.includes(keyword)));
  }),
  procedure("sxaddhist, text, header, /comment, /blank, location=", (call) =>
    editing(call, (cards) => addHistory(call, cards), 1),
  ),
  procedure("mkhdr, header, data, [dimensions], /image, /extend", makeHeader),
  procedure("fxhmake, header, [data], /extend, /date, /initialize, /xtension, errmsg=", (call) =>
    editing(call, (cards) => describeData(call, cards)),
  ),
  procedure("fxbhmake, header, rows, [extname], [comment], /date, /initialize, extver=, extlevel=, errmsg=", (call) =>
    editing(call, (cards) => startTableHeader(call, cards)),
  ),
  procedure(
    "check_fits, data, header, [dimensions], [type], /update, /notype, /fits, /silent, /allow_degen, errmsg=",
    (call) => reportingFailure(call, () => checkFits(call)),
  ),
  procedure("hprint, header, [firstline]", printHeader),
];
