// The astronomy library's fits_open and its kin, which take a file's name or its control block.
import path from "node:path";
import { procedure, type Call, type Declaration } from "../../builtins/builtin";
import { toNumber } from "../../values/convert";
import { structureOf } from "../../values/structures";
import { LONG, LONG64, STRING } from "../../values/types";
import { fromNumbers, IdlArray, long, Structure, type Value } from "../../values/values";
import { Cards, keywordOf } from "./cards";
import { FitsFile, reporting, requireOld, writeFits, fileNameIn } from "./fits-file";
import { axesOf, emptyPrimary, imageHdu, readImage, scalingIn } from "./images";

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

export const routines = (): Declaration[] => [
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
