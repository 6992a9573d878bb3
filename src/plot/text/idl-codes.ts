// The codes with which IDL's strings change font and baseline, such as km s!U-1!N and !4a!X.
import { LEVEL, LOWERED, RAISED } from "./runs";

const GREEK = "αβγδεζηθικλμνξοπρστυφχψω";
const LATIN = "abcdefghijklmnopqrstuvwxyz";

const pairs = (from: string, to: string) => [...from].map((character, i) => [character, [...to][i]] as const);
const bothCases = (from: string, to: string) => [...pairs(from, to), ...pairs(from.toUpperCase(), to.toUpperCase())];

/** Hershey's Greek fonts, !4 and !7, have the letters in the order of the Greek alphabet. */
const HERSHEY_GREEK = new Map(bothCases(LATIN.slice(0, GREEK.length), GREEK));
/** Hershey's mathematical font, !9 or !M. */
const HERSHEY_MATHEMATICS = new Map(pairs("+-X/=:lbAcn%'\"$DGiI#5674SRrx.", "±∓×÷≠≡≤≥∼∝⊙°′″∞∂∇∫∫∥↓→↑←√√√⊥·"));
/** PostScript's Symbol, which is !9 when the device's own fonts are in use. */
const POSTSCRIPT_SYMBOL = new Map([
  ...bothCases("abgdezhqiklmnxoprstufcyw", GREEK),
  ...pairs("\xa2\xa3\xa5\xb0\xb1\xb2\xb3\xb4\xb5\xb9\xbb", "′≤∞°±″≥×∝≠≈"),
]);

/** After a font's number come digits of the text, so only the numbers 10 to 20 have two digits. */
const CODE = /!(1\d|20|[3-9]|z\([\da-f, ]*\)|[abcdegilmnrsuvwx!])/i;

/** The text as a figure holds it. `deviceFonts` is for `font=0` and `font=1`, in which !9 is another font. */
export function fromIdlCodes(text: string, { deviceFonts = false } = {}): string {
  const mathematics = deviceFonts ? POSTSCRIPT_SYMBOL : HERSHEY_MATHEMATICS;
  const fonts: Record<string, Map<string, string>> = deviceFonts
    ? { 9: mathematics }
    : { 4: HERSHEY_GREEK, 7: HERSHEY_GREEK, 9: mathematics };
  let font: Map<string, string> | undefined;
  let isNextMathematical = false;
  const parts = text.split(CODE).map((part, i) => {
    if (i % 2 === 0) {
      const fontAt = (index: number) => (isNextMathematical && index === 0 ? mathematics : font);
      return [...part].map((character, index) => fontAt(index)?.get(character) ?? character).join("");
    }
    const code = part.toLowerCase();
    isNextMathematical = code === "m";
    if (/^(\d+|[xgw])$/.test(code)) font = fonts[code];
    if (code.startsWith("z"))
      return (code.match(/[\da-f]{1,4}/g) ?? []).map((hex) => String.fromCharCode(parseInt(hex, 16))).join("");
    if (/^[uea]$/.test(code)) return RAISED;
    if (/^[dilb]$/.test(code)) return LOWERED;
    return { n: LEVEL, c: `${LEVEL}\n`, "!": "!" }[code] ?? "";
  });
  return parts.join("").replace(new RegExp(`^([^${RAISED}${LOWERED}]*)${LEVEL}\n`, "gm"), "$1\n");
}
