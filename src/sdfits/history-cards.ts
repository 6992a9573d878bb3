// Each spectrum's history and recipe are kept in HISTORY cards of its table's header, so the columns stay GBTIDL's:
//
//   HISTORY gbt recipes 3
//   HISTORY * a block of recipe nodes, on as many cards as it takes
//   HISTORY gbt history 3, rows 3-4
//   HISTORY # 0a1b2c3d 4e5f6a7b
//   HISTORY > getps, 152
//   HISTORY > a command too long for one card ...
//   HISTORY + ... goes on here
//   HISTORY @ which node made each row
//
// The 3 is the version of this layout. Rows count from 1, and a later entry overrides an earlier one. The # cards hold
// the digest of each row, which shows whether another program has since moved or changed it. recipe-cards.ts explains
// the * and @ cards. Version 2 had no recipes, and version 1 no digests either.
import type { TableColumn } from "../fits/table-columns";
import type { TableReader } from "../fits/table-reader";
import { CARD_BYTES, COMMENTARY_WIDTH, formatCard } from "../fits/write-header";
import { gap, samplesDigest, storedOrigins, type Product } from "../spectrum/origins/origin";
import { StoredRecipes, TableRecipes } from "./recipe-cards";
import { rowDigest } from "./row-digest";

const HEADING = /^gbt history ([123]), rows (\d+)-(\d+)$/;
const BLOCK_HEADING = "gbt recipes 3";
const DIGESTS_PER_CARD = 7;
const PIECE_WIDTH = COMMENTARY_WIDTH - 2;
/** Of a table's header, well within what the reader accepts. */
export const MAX_HEADER_CARDS = 36_000;
/** The recipes that are added to a table at one time may take half of its header. */
const MAX_BLOCK_LENGTH = (MAX_HEADER_CARDS / 2) * PIECE_WIDTH;
const MAX_COMMANDS = 200;
const MAX_COMMAND_LENGTH = 1000;

/** The history of a row that is being written. A row with neither commands nor an origin needs no digest. */
export interface RowHistory {
  readonly commands: readonly string[];
  readonly origin?: Product;
  readonly digest: string;
}

/**
 * Card images for consecutive rows from `firstRow` (from 0). Neighbours with one history share an entry. Once they
 * are in the table, call `noteStored`, so that later rows share their recipes.
 */
export function historyCards(
  histories: readonly RowHistory[],
  firstRow: number,
  recipes: TableRecipes,
): { cards: string; noteStored(): void } {
  const packed = recipes.pack(histories, MAX_BLOCK_LENGTH);
  let cards = packed.block === "" ? "" : asCards([BLOCK_HEADING, ...marked("*", packed.block)]);
  for (let start = 0, end = 1; start < histories.length; start = end++) {
    const { commands, origin } = histories[start];
    const isAlike = (other: RowHistory) => !other.origin === !origin && isSame(commands, other.commands);
    while (end < histories.length && isAlike(histories[end])) end++;
    const rows = histories.slice(start, end);
    if (origin) cards += historyEntry(rows, firstRow + start, packed.originsOf(rows));
  }
  return { cards, noteStored: packed.noteStored };
}

/** A header's card images with one row's history replaced, or emptied if the header has no room for it. */
export function withRowHistory(cardImages: string, history: RowHistory, row: number): string {
  const heading = new RegExp(`^HISTORY gbt history \\d, rows ${row + 1}-${row + 1} `);
  let isReplaced = false;
  const kept = (cardImages.match(new RegExp(`.{${CARD_BYTES}}`, "gs")) ?? []).filter((card) => {
    isReplaced = heading.test(card) || (isReplaced && /^HISTORY [#>+@]/.test(card));
    return !isReplaced;
  });
  const { blocks } = parseCards(kept.filter((card) => card.startsWith("HISTORY ")).map((card) => card.slice(8)));
  const entry = historyCards([history], row, new TableRecipes(blocks)).cards;
  const hasRoom = entry !== "" && kept.length + entry.length / CARD_BYTES <= MAX_HEADER_CARDS;
  return kept.join("") + (hasRoom ? entry : historyEntry([{ commands: [], digest: history.digest }], row));
}

/** About how many cards a row adds to a table, after a row with the `previous` history. */
export function historyCardCount({ commands, origin }: RowHistory, previous?: RowHistory): number {
  if (!origin) return 0;
  const recipeCards = origin.node === previous?.origin?.node ? 0 : 1;
  if (previous && isSame(commands, previous.commands)) return recipeCards + 1 / DIGESTS_PER_CARD;
  return recipeCards + historyEntry([{ commands, digest: "" }], 0).length / CARD_BYTES;
}

function historyEntry(rows: readonly RowHistory[], firstRow: number, origins = ""): string {
  const lines = [`gbt history 3, rows ${firstRow + 1}-${firstRow + rows.length}`];
  const digests = rows.map(({ digest }) => digest);
  for (let i = 0; i < digests.length; i += DIGESTS_PER_CARD) {
    lines.push(`# ${digests.slice(i, i + DIGESTS_PER_CARD).join(" ")}`);
  }
  for (const command of shortened(rows[0].commands)) {
    const [first = "+ ", ...others] = marked("+", escaped(command.slice(0, MAX_COMMAND_LENGTH)));
    lines.push(`>${first.slice(1)}`, ...others);
  }
  return asCards([...lines, ...marked("@", origins)]);
}

const PIECE = new RegExp(`.{1,${PIECE_WIDTH}}`, "g");
const marked = (mark: string, text: string) => (text.match(PIECE) ?? []).map((piece) => `${mark} ${piece}`);
const asCards = (lines: readonly string[]) => lines.map((line) => formatCard(["HISTORY", line])).join("");

interface StoredEntry {
  readonly version: number;
  /** From 0. */
  readonly firstRow: number;
  readonly lastRow: number;
  readonly digests: string[];
  /** Still escaped. */
  readonly commands: string[];
  /** The text of the @ cards. */
  origins: string;
}

function parseCards(cardTexts: readonly string[]): { entries: StoredEntry[]; blocks: string[] } {
  const entries: StoredEntry[] = [];
  const blocks: string[] = [];
  let isInBlock = false;
  let entry: StoredEntry | undefined;
  for (const card of cardTexts) {
    const text = card.trim();
    if (isInBlock && text.startsWith("*")) {
      blocks[blocks.length - 1] += text.slice(2);
      continue;
    }
    isInBlock = text === BLOCK_HEADING;
    if (isInBlock) blocks.push("");
    const heading = HEADING.exec(text);
    const piece = text.slice(2).padEnd(PIECE_WIDTH);
    if (heading) {
      const [version, first, last] = heading.slice(1).map(Number);
      entry = { version, firstRow: first - 1, lastRow: last - 1, digests: [], commands: [], origins: "" };
      entries.push(entry);
    } else if (text.startsWith("#")) entry?.digests.push(...piece.trim().split(" "));
    else if (text.startsWith(">")) entry?.commands.push(piece);
    else if (text.startsWith("+")) entry?.commands.push(`${entry.commands.pop() ?? ""}${piece}`);
    else if (entry && text.startsWith("@")) entry.origins += text.slice(2);
    // The cards that follow are another program's, or those of a later version.
    else entry = undefined;
  }
  return { entries, blocks };
}

/** The history of each row (from 0) of a table: its own, or none. Its recipe is entered in `storedOrigins`. */
export function rowHistories(table: TableReader, data: TableColumn): (row: number) => readonly string[] {
  const { entries, blocks } = parseCards(table.hdu.header.history);
  if (entries.length === 0) return () => [];
  const recipes = new StoredRecipes(blocks);
  const byDigest = new Map<string, { entry: StoredEntry; place: number }[]>();
  for (const entry of entries) {
    entry.digests.forEach((digest, place) => {
      const others = byDigest.get(digest);
      if (!others) byDigest.set(digest, [{ entry, place }]);
      else if (others.at(-1)?.entry !== entry) others.push({ entry, place });
    });
  }
  const hasVersion1 = entries.some(({ version }) => version === 1);
  const hasLostRows = entries.some(({ lastRow }) => lastRow >= table.rowCount);
  const [{ type, offset, bytes }] = table.columns;

  const historyIn = (entry: StoredEntry, place: number, stored: Uint8Array) => {
    const commands = entry.commands.map(unescaped);
    if (entry.version < 3 && commands.length > 0) {
      const why = `the spectrum of "${commands.at(-1)}" was kept with a version ${entry.version} history, which has no recipe`;
      storedOrigins.set(commands, gap(why));
    } else if (entry.origins !== "" && data.type === "E") {
      const samples = new Uint8Array(stored.subarray(data.offset, data.offset + data.bytes)).buffer;
      Buffer.from(samples).swap32();
      const origin = recipes.originAt(entry.origins, place);
      storedOrigins.set(commands, { ...origin, samplesDigest: samplesDigest(new Float32Array(samples)) });
    }
    return commands;
  };

  return (row) => {
    const stored = table.readRow(row);
    const covers = ({ firstRow, lastRow }: StoredEntry) => firstRow <= row && row <= lastRow;
    const matching = byDigest.get(rowDigest(stored, data)) ?? [];
    const isUnambiguous = () => matching.every(({ entry }) => isSame(entry.commands, matching[0].entry.commands));
    const own = matching.findLast(({ entry }) => covers(entry)) ?? (isUnambiguous() ? matching.at(0) : undefined);
    if (own) return historyIn(own.entry, own.place, stored);
    if (!hasVersion1) return [];
    // Version 1 knows rows only by number. We pad text with spaces, so NULs show that another program rewrote the row.
    const isRewritten = type !== "A" || stored.subarray(offset, offset + bytes).includes(0);
    const numbered = hasLostRows || isRewritten ? undefined : entries.findLast(covers);
    return numbered?.version === 1 ? historyIn(numbered, 0, stored) : [];
  };
}

function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((command, i) => command === b[i]);
}

function shortened(history: readonly string[]): readonly string[] {
  if (history.length <= MAX_COMMANDS) return history;
  const [head, tail] = [history.slice(0, MAX_COMMANDS / 2), history.slice(1 - MAX_COMMANDS / 2)];
  return [...head, `; ${history.length - head.length - tail.length} commands left out`, ...tail];
}

function escaped(text: string): string {
  return text.replace(/[^ -~]|\\/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function unescaped(text: string): string {
  return text.trimEnd().replace(/\\u([0-9a-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
