// The astronomy library's routines for whole HDUs and images.
import path from "node:path";
import type { Hdu } from "../../../fits/hdu-list";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { single, toNumber, toText } from "../../values/convert";
import { structureOf } from "../../values/structures";
import { BYTE, DOUBLE, FLOAT, LONG, LONG64, STRING, STRUCT, type Numbers } from "../../values/types";
import { fromNumbers, IdlArray, long, Structure, typeOf, type Value } from "../../values/values";
import { packValue } from "../../values/raw-values";
import { Cards, isCommentary, keywordOf } from "./cards";
import { extensionIn, FitsFile, reporting, requireOld, writeFits, type NewHdu } from "./fits-file";
import { axesOf, emptyPrimary, imageHdu, readImage, type ImageChoice } from "./images";
import { rewrittenTable } from "./structure-tables";

const scalingIn = (call: Call, cards: Cards): ImageChoice => ({
  unsigned: !call.flag("noscale") && !call.flag("no_unsigned"),
  // As in the astronomy library, scale factors of many digits make doubles.
  scaleTo: call.flag("noscale")
    ? undefined
    : ["BSCALE", "BZERO"].some((key) => typeOf(cards.get(key)) === DOUBLE)
      ? DOUBLE
      : FLOAT,
});

function replaceBlanks(call: Call, data: Value | undefined): void {
  if (!call.has("nanvalue") || !(data instanceof IdlArray)) return;
  const replacement = call.number("nanvalue");
  (data.data as Numbers).forEach((value, i) => Number.isNaN(value) && (data.data[i] = replacement));
}

function chosenPlanes(call: Call, cards: Cards): Pick<ImageChoice, "planes" | "axis"> {
  if (call.has("nslice")) return { planes: [call.integer("nslice")] };
  if (!call.has("startrow") && !call.has("numrow")) return {};
  const dims = axesOf(cards);
  if (dims.length !== 2) throw call.error("startrow and numrow need two axes.", "Use nslice for a plane of a cube.");
  const first = call.integer("startrow", 0);
  const length = Math.max(Math.min(call.integer("numrow", Infinity), dims[1] - first), 1);
  return { axis: 1, planes: Array.from({ length }, (_, i) => first + i) };
}

function readFits(call: Call): Value {
  const file = FitsFile.named(call.text(0));
  const hdu = file.hdu(extensionIn(call, "exten_no"));
  const cards = file.cards(hdu);
  const data = readImage(file, hdu, cards, { ...scalingIn(call, cards), ...chosenPlanes(call, cards) });
  replaceBlanks(call, data);
  const heapBytes = hdu.header.number("PCOUNT") ?? 0;
  if (heapBytes > 0) call.give(2, () => new IdlArray(BYTE, new Uint8Array(file.data(hdu, hdu.dataBytes - heapBytes))));
  call.give(1, () => cards.toValue());
  if (data === undefined && !call.flag("silent"))
    call.runtime.console.note(
      `readfits: extension ${hdu.index} of ${file.path} has no data; exten_no= chooses another.`,
    );
  return data ?? long(-1);
}

function warnOfScaling(call: Call, { cards }: NewHdu): void {
  const isScaled = (cards.number("BSCALE") ?? 1) !== 1 || (cards.number("BZERO") ?? 0) !== 0;
  if (isScaled && (cards.number("BITPIX") ?? 0) < 0)
    call.runtime.warnOnce(
      `${call.builtin.name}: the header has BSCALE or BZERO, which readers will apply to these reals`,
    );
}

function writeImage(call: Call, name: string, data: Value | undefined, cards: Cards, append: boolean): void {
  if (call.flag("checksum")) for (const keyword of ["CHECKSUM", "DATASUM"]) cards.set(keyword, "0");
  const heap = call.builtin.name === "writefits" && call.has(3) ? packValue(call.value(3), false) : undefined;
  if (typeOf(data) === STRUCT) throw call.error("it writes arrays, not structures.", "Use mwrfits for a table.");
  writeFits(call, call.flag("compress") && !name.endsWith(".gz") ? `${name}.gz` : name, (openOld) => {
    const earlier = (append && openOld()?.hdus) || [];
    const hdu = imageHdu(data, cards, earlier.length === 0, heap);
    warnOfScaling(call, hdu);
    return earlier.length === 0 && cards.text("XTENSION") ? [emptyPrimary(), hdu] : [...earlier, hdu];
  });
}

/** Without data, the new header must describe the old bytes. */
function modifiedHdu(call: Call, file: FitsFile, hdu: Hdu, data: Value | undefined, cards: Cards): NewHdu {
  if (typeOf(data) === STRUCT) return rewrittenTable(cards, data as Value);
  if (data instanceof IdlArray) {
    const modified = imageHdu(data, cards, hdu.index === 0);
    warnOfScaling(call, modified);
    return modified;
  }
  const old = file.cards(hdu);
  const layoutOf = (header: Cards) =>
    [keywordOf(header.lines[0] ?? ""), header.number("BITPIX"), header.number("PCOUNT") ?? 0, axesOf(header)].join();
  if (layoutOf(cards) !== layoutOf(old))
    throw call.error(
      `the header does not describe the data of extension ${hdu.index}.`,
      "Start from headfits, or give the data too.",
    );
  // readfits resets these once it has scaled the data, but the stored data still need them.
  for (const keyword of ["BSCALE", "BZERO", "BLANK"]) {
    const stored = old.number(keyword);
    if (stored === undefined || cards.number(`O_${keyword}`) !== stored || old.number(`O_${keyword}`) === stored)
      continue;
    cards.set(keyword, stored);
    cards.remove((other) => other === `O_${keyword}`);
  }
  return { cards, data: file.data(hdu) };
}

function modify(
  call: Call,
  extension: number | string,
  data: Value | undefined,
  headerFor: (old: Cards) => Cards,
): void {
  const name = fileNameIn(call);
  writeFits(call, name, (openOld) => {
    const file = requireOld(call, openOld(), name);
    const target = file.hdu(extension);
    return file.hdus.map((hdu) =>
      hdu === target ? modifiedHdu(call, file, hdu, data, headerFor(file.cards(hdu))) : hdu,
    );
  });
}

function modifyFits(call: Call): void {
  const extension = call.has("extname") ? call.text("extname") : extensionIn(call, "exten_no");
  modify(call, extension, call.optional(1), (old) => (call.has(2) ? Cards.from(call.value(2)) : old));
}

/** A file's name, or the control block that `fits_open` made for it. */
function fileNameIn(call: Call): string {
  const given = call.value(0);
  return toText(given instanceof Structure ? (given.get("filename") ?? given) : given);
}

function controlBlock(call: Call): Value {
  if (call.flag("write")) writeFits(call, call.text(0), () => [emptyPrimary()]);
  const file = FitsFile.named(call.text(0));
  const headers = file.hdus.map(({ header }) => header);
  const texts = (keyword: string) =>
    new IdlArray(
      STRING,
      headers.map((header) => header.text(keyword) ?? ""),
    );
  const numbers = (keyword: string) =>
    fromNumbers(
      LONG,
      headers.map((header) => header.number(keyword) ?? 0),
    );
  const axes = headers.flatMap((header) => Array.from({ length: 20 }, (_, i) => header.number(`NAXIS${i + 1}`) ?? 0));
  return structureOf([
    ["filename", path.resolve(file.path)],
    ["nextend", long(call.flag("write") ? -1 : headers.length - 1)],
    ...["xtension", "extname"].map((tag) => [tag, texts(tag.toUpperCase())] as const),
    ...["extver", "extlevel", "gcount", "pcount", "bitpix", "naxis"].map(
      (tag) => [tag, numbers(tag.toUpperCase())] as const,
    ),
    ["axis", fromNumbers(LONG64, axes, [20, headers.length])],
    [
      "start_header",
      fromNumbers(
        LONG64,
        file.hdus.map((hdu) => hdu.headerOffset),
      ),
    ],
    [
      "start_data",
      fromNumbers(
        LONG64,
        file.hdus.map((hdu) => hdu.dataOffset),
      ),
    ],
    ["hmain", file.cards(file.hdus[0]).toValue()],
    ["open_for_write", long(+(call.flag("write") || call.flag("append") || call.flag("update")))],
    ["last_extension", long(-1)],
  ]);
}

/** Unless an extension is named it takes the next one, passing over an empty primary. */
function fitsRead(call: Call): void {
  const block = call.value(0) instanceof Structure ? (call.value(0) as Structure) : undefined;
  const file = FitsFile.named(fileNameIn(call));
  const next = block ? toNumber(block.get("last_extension") ?? long(-1)) + 1 : 0;
  const usual = next === 0 && file.hdus[0].dataBytes === 0 && file.hdus.length > 1 ? 1 : next;
  const version = call.has("extver") ? call.integer("extver") : undefined;
  const hdu = call.has("extname") ? file.hdu(call.text("extname"), version) : file.hdu(call.integer("exten_no", usual));
  const cards = file.cards(hdu);
  if (!call.flag("header_only")) {
    const data = readImage(file, hdu, cards, scalingIn(call, cards));
    call.give(1, () => data ?? long(0));
  }
  if (call.flag("pdu") && hdu.index > 0) {
    const own = new Set([...cards.lines.map(keywordOf), "SIMPLE", "EXTEND", "BSCALE", "BZERO", "BLANK"]);
    const primary = file.cards(file.hdus[0]);
    primary.remove((keyword) => own.has(keyword) || keyword.startsWith("NAXIS"));
    cards.lines.push(...primary.lines);
  }
  call.give(2, () => cards.toValue());
  call.give("enum", () => long(hdu.index));
  block?.set("last_extension", long(hdu.index));
}

/** Named data go into an extension, as does everything after the first HDU of a control block. */
function fitsWrite(call: Call): void {
  const block = call.value(0) instanceof Structure ? (call.value(0) as Structure) : undefined;
  if (block && !toNumber(block.get("open_for_write") ?? long(0)))
    throw call.error("the file is open for reading.", "Add /write or /append to fits_open.");
  const written = toNumber(block?.get("nextend") ?? long(-1)) + 1;
  const cards = Cards.from(call.optional(2));
  if (call.has("extname")) cards.set("EXTNAME", call.text("extname"));
  if (call.has("extver")) cards.set("EXTVER", call.integer("extver"));
  const needsPrimary = written === 0 && (call.has("extname") || call.has("extver"));
  writeFits(call, fileNameIn(call), (openOld) => {
    const earlier =
      written > 0 ? requireOld(call, openOld(), fileNameIn(call)).hdus : needsPrimary ? [emptyPrimary()] : [];
    const hdu = imageHdu(call.optional(1), cards, earlier.length === 0);
    const all = earlier.length === 0 && cards.text("XTENSION") ? [emptyPrimary(), hdu] : [...earlier, hdu];
    block?.set("nextend", long(all.length - 1));
    return all;
  });
}

function fitsInfo(call: Call): void {
  const file = FitsFile.named(call.text(0));
  const names = file.hdus.map(({ header }) => header.text("EXTNAME") ?? "");
  call.give("n_ext", () => long(file.hdus.length - 1));
  call.give("extname", () => new IdlArray(STRING, names));
  if (file.problem) call.runtime.console.warn(`${file.path} ${file.problem}.`);
  if (call.flag("silent")) return;
  const lines = file.hdus.map((hdu) => {
    const { header, index } = hdu;
    const size = header.has("TFIELDS")
      ? `${header.number("NAXIS2")} rows, ${header.number("TFIELDS")} columns`
      : hdu.dataBytes > 0
        ? `${axesOf(file.cards(hdu)).join(" x ")}, BITPIX ${header.number("BITPIX")}`
        : "no data";
    return `${String(index).padStart(3)}  ${(header.text("XTENSION") ?? "PRIMARY").padEnd(9)} ${names[index].padEnd(12)} ${size}\n`;
  });
  call.runtime.console.write(`${file.path}\n${lines.join("")}`);
}

function headerIn(call: Call): Value {
  const file = FitsFile.named(call.text(0));
  return file.cards(file.hdu(extensionIn(call, "exten"))).toValue();
}

function readPrimary(call: Call): void {
  const file = FitsFile.named(call.text(0));
  const hdu = file.hdu(extensionIn(call, "extension"));
  const cards = file.cards(hdu);
  const data = readImage(file, hdu, cards, scalingIn(call, cards));
  replaceBlanks(call, data);
  call.give(1, () => data ?? long(0));
  call.give(2, () => cards.toValue());
}

// Compressed files are recognised whether or not /compress says so.
export const routines = (): Declaration[] => [
  func(
    "readfits(file, [header], [heap], exten_no=, nslice=, startrow=, numrow=, nanvalue=, /noscale, /no_unsigned, /compress, /silent)",
    readFits,
  ),
  func("headfits(file, exten=, errmsg=, /compress, /silent)", reporting(headerIn)),
  procedure("writefits, file, data, [header], [heap], /append, /compress, /checksum, /silent", (call) => {
    const cards = Cards.from(call.optional(2));
    writeImage(call, call.text(0), call.optional(1), cards, call.flag("append"));
  }),
  procedure("modfits, file, data, [header], exten_no=, extname=, errmsg=", reporting(modifyFits)),
  procedure("fxread, file, data, [header], extension=, nanvalue=, /noscale, errmsg=", reporting(readPrimary)),
  procedure(
    "fxwrite, file, header, [data], /append, errmsg=",
    reporting((call) =>
      writeImage(call, call.text(0), call.optional(2), Cards.from(call.value(1)), call.flag("append")),
    ),
  ),
  procedure(
    "fxhmodify, file, name, value, [comment], extension=, errmsg=",
    reporting((call) =>
      modify(call, extensionIn(call, "extension"), undefined, (cards) => {
        const keyword = call.text(1).trim().toUpperCase();
        if (isCommentary(keyword)) cards.addCommentary(keyword, call.text(2));
        else cards.set(keyword, single(call.value(2)), call.text(3, ""));
        return cards;
      }),
    ),
  ),
  procedure(
    "fits_open, file, block, /write, /append, /update, /no_abort, message=",
    reporting((call) => call.give(1, () => controlBlock(call))),
  ),
  // Every write is complete when it returns, so there is nothing to close.
  procedure(
    "fits_close, block, /no_abort, message=",
    reporting((call) => call.give(0, () => long(0))),
  ),
  procedure(
    "fits_read, file, data, [header], exten_no=, extname=, extver=, enum=, /noscale, /no_unsigned, /header_only, /data_only, /pdu, /no_pdu, /no_abort, message=",
    reporting(fitsRead),
  ),
  procedure("fits_write, file, data, [header], extname=, extver=, /no_abort, message=", reporting(fitsWrite)),
  procedure("fits_info, file, n_ext=, extname=, /silent", fitsInfo),
];
