// The astronomy library's routines for whole HDUs and images.
import type { Hdu } from "../../../fits/hdu-list";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { single } from "../../values/convert";
import { BYTE, STRUCT, type Numbers } from "../../values/types";
import { IdlArray, long, typeOf, type Value } from "../../values/values";
import { packValue } from "../../values/raw-values";
import { Cards, isCommentary, keywordOf } from "./cards";
import { extensionIn, FitsFile, reporting, requireOld, writeFits, type NewHdu, fileNameIn } from "./fits-file";
import { axesOf, emptyPrimary, imageHdu, readImage, type ImageChoice, scalingIn } from "./images";
import { rewrittenTable } from "./structure-tables";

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
];
