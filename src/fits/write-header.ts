export const BLOCK_BYTES = 2880;
export const CARD_BYTES = 80;
/** What follows the keyword on a HISTORY or COMMENT card. */
export const COMMENTARY_WIDTH = 72;
export const MAX_STRING_LENGTH = 68;

/** A whole number that must still be written as a real, such as `EQUINOX = 2000.0`. */
export interface RealValue {
  readonly real: number;
}

/** A card whose value is undefined or not finite is left out, since FITS cannot spell it. */
export type Card = readonly [
  keyword: string,
  value: string | number | boolean | RealValue | undefined,
  comment?: string,
];

export function paddedLength(bytes: number): number {
  return Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;
}

/** FITS allows only printable ASCII: accents are dropped, white space becomes a space and all else `?`. */
export function fitsText(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/\s/g, " ")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[^ -~]/gu, "?");
}

/** Whole blocks, ending in END. `spareCards` blank cards before it leave room for later ones. */
export function encodeHeader(cards: readonly Card[], spareCards = 0): Buffer {
  return closeHeader(cards.map(formatCard).join(""), spareCards);
}

/** The same for cards that are already formatted. */
export function closeHeader(cardImages: string, spareCards: number): Buffer {
  const length = paddedLength(cardImages.length + (spareCards + 1) * CARD_BYTES);
  const header = Buffer.alloc(length, " ");
  header.write(cardImages, "latin1");
  header.write("END", spareCards > 0 ? length - CARD_BYTES : cardImages.length, "latin1");
  return header;
}

/** 80 characters for each card: none for a missing value, several for long HISTORY or COMMENT text. */
export function formatCard([keyword, value, comment]: Card): string {
  if (!/^[A-Z0-9_-]{1,8}$/.test(keyword)) throw new Error(`${keyword} is not a FITS keyword.`);
  if (value === undefined) return "";
  if (keyword === "HISTORY" || keyword === "COMMENT") {
    const pieces = fitsText(String(value)).match(new RegExp(`.{1,${COMMENTARY_WIDTH}}`, "g")) ?? [""];
    return pieces.map((piece) => `${keyword} ${piece}`.padEnd(CARD_BYTES)).join("");
  }
  const field = formatValue(value);
  if (field === undefined) return "";
  const card = `${keyword.padEnd(8)}= ${field}${comment ? ` / ${fitsText(comment)}` : ""}`;
  return card.slice(0, CARD_BYTES).padEnd(CARD_BYTES);
}

function formatValue(value: string | number | boolean | RealValue): string | undefined {
  if (typeof value === "string") return quote(value).padEnd(20);
  if (typeof value === "boolean") return (value ? "T" : "F").padStart(20);
  if (Number.isSafeInteger(value)) return String(value).padStart(20);
  const real = typeof value === "number" ? value : value.real;
  if (!Number.isFinite(real)) return undefined;
  const [mantissa, exponent] = String(real).split("e");
  return `${mantissa.includes(".") ? mantissa : `${mantissa}.0`}${exponent ? `E${exponent}` : ""}`.padStart(20);
}

/** Text too long for a card is cut, but never between the two halves of a doubled quote. */
function quote(text: string): string {
  const cut = fitsText(text).replaceAll("'", "''").slice(0, MAX_STRING_LENGTH);
  const quotes = cut.split("'").length - 1;
  return `'${(quotes % 2 === 0 ? cut : cut.slice(0, -1)).padEnd(8)}'`;
}
