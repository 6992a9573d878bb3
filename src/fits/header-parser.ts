import type { ByteSource } from "./byte-source";

export const BLOCK_BYTES = 2880;
const CARD_BYTES = 80;
const MAX_HEADER_BLOCKS = 3000;

export type HeaderValue = string | number | boolean;

/** The keywords of one header. Of a repeated keyword the first counts. */
export class FitsHeader {
  /** The texts of the HISTORY cards. */
  readonly history: string[] = [];
  private readonly cards = new Map<string, { value: HeaderValue; card: string }>();
  private unfinished: { value: HeaderValue } | undefined;

  has(keyword: string): boolean {
    return this.cards.has(keyword);
  }

  value(keyword: string): HeaderValue | undefined {
    return this.cards.get(keyword)?.value;
  }

  number(keyword: string): number | undefined {
    const value = this.value(keyword);
    return typeof value === "number" ? value : undefined;
  }

  text(keyword: string): string | undefined {
    return this.value(keyword)?.toString();
  }

  /** Every keyword with its value. */
  values(): Record<string, HeaderValue> {
    return Object.fromEntries(Array.from(this.cards, ([keyword, { value }]) => [keyword, value]));
  }

  /** What stands in square brackets at the start of a number's comment, which by convention is its unit. */
  commentUnit(keyword: string): string | undefined {
    return /^[^/]*\/ *\[([^\]]*)\]/.exec(this.cards.get(keyword)?.card ?? "")?.[1];
  }

  /** @internal */
  addCard(card: string): void {
    const continued = this.unfinished;
    this.unfinished = undefined;
    if (continued && card.startsWith("CONTINUE")) {
      continued.value = String(continued.value).slice(0, -1) + (parseValue(card.slice(8)) ?? "");
      return this.expectMore(continued);
    }
    if (card.startsWith("HISTORY ")) return void this.history.push(card.slice(8).trimEnd());
    const isLong = card.startsWith("HIERARCH");
    const equals = isLong ? card.indexOf("=") : 8;
    const keyword = card
      .slice(isLong ? 8 : 0, equals)
      .trim()
      .toUpperCase();
    if (card[equals] !== "=" || ["", "COMMENT"].includes(keyword) || this.cards.has(keyword)) return;
    const value = parseValue(card.slice(equals + 1));
    if (value === undefined) return;
    const entry = { value, card };
    this.cards.set(keyword, entry);
    this.expectMore(entry);
  }

  private expectMore(entry: { value: HeaderValue }): void {
    if (typeof entry.value === "string" && entry.value.endsWith("&")) this.unfinished = entry;
  }
}

function parseValue(field: string): HeaderValue | undefined {
  const quoted = /^\s*'((?:[^']|'')*)/.exec(field);
  if (quoted) return quoted[1].replaceAll("''", "'").split("\0")[0].trimEnd();
  const word = field.split("/")[0].trim();
  if (word === "") return undefined;
  if (word === "T" || word === "F") return word === "T";
  return parseFitsNumber(word) ?? word;
}

/** FITS allows D for the exponent. */
export function parseFitsNumber(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)([ED][+-]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, "e")) : undefined;
}

/** Undefined if there is no END card before the file ends, or before the limit on a header's size. */
export function readHeader(source: ByteSource, start: number): { header: FitsHeader; end: number } | undefined {
  const header = new FitsHeader();
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  const limit = Math.min(source.size, start + MAX_HEADER_BLOCKS * BLOCK_BYTES);
  for (let position = start; position + BLOCK_BYTES <= limit; position += BLOCK_BYTES) {
    source.read(block, position);
    for (let at = 0; at < BLOCK_BYTES; at += CARD_BYTES) {
      const card = block.toString("latin1", at, at + CARD_BYTES);
      if (card.startsWith("END     ")) return { header, end: position + BLOCK_BYTES };
      header.addCard(card);
    }
  }
  return undefined;
}
