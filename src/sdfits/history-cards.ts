// Each spectrum's history is kept in HISTORY cards of its table's header, so the columns stay exactly GBTIDL's:
//
//   HISTORY gbt history 2, rows 3-4
//   HISTORY # 0a1b2c3d 4e5f6a7b
//   HISTORY > getps, 152
//   HISTORY > a command too long for one card ...
//   HISTORY + ... goes on here
//
// The 2 is the version of this layout. Rows count from 1, and a later entry overrides an earlier one. The # cards hold
// the digest of each row, which shows whether another program has since moved or changed it. Version 1 had none.
import type { TableColumn } from "../fits/table-columns";
import type { TableReader } from "../fits/table-reader";
import { CARD_BYTES, COMMENTARY_WIDTH, formatCard } from "../fits/write-header";
import { rowDigest } from "./row-digest";

const HEADING = /^gbt history ([12]), rows (\d+)-(\d+)$/;
const DIGESTS_PER_CARD = 7;
const PIECE_WIDTH = COMMENTARY_WIDTH - 2;
/** Of a table's header, well within what the reader accepts. */
export const MAX_HEADER_CARDS = 36_000;
const MAX_COMMANDS = 200;
const MAX_COMMAND_LENGTH = 1000;

/** The history of a row that is being written. A row without commands needs no digest. */
export interface RowHistory {
  readonly commands: readonly string[];
  readonly digest: string;
}

/** Card images for consecutive rows from `firstRow` (from 0). Neighbours with one history share an entry. */
export function historyCards(histories: readonly RowHistory[], firstRow: number): string {
  let cards = "";
  for (let start = 0, end = 1; start < histories.length; start = end++) {
    const { commands } = histories[start];
    while (end < histories.length && isSame(commands, histories[end].commands)) end++;
    const digests = histories.slice(start, end).map(({ digest }) => digest);
    if (commands.length > 0) cards += historyEntry(commands, firstRow + start, digests);
  }
  return cards;
}

/** A header's card images with one row's history replaced, or emptied if the header has no room for it. */
export function withRowHistory(cardImages: string, { commands, digest }: RowHistory, row: number): string {
  const heading = new RegExp(`^HISTORY gbt history \\d, rows ${row + 1}-${row + 1} `);
  let isReplaced = false;
  const kept = (cardImages.match(new RegExp(`.{${CARD_BYTES}}`, "gs")) ?? []).filter((card) => {
    isReplaced = heading.test(card) || (isReplaced && /^HISTORY [#>+]/.test(card));
    return !isReplaced;
  });
  const entry = historyEntry(commands, row, [digest]);
  const hasRoom = kept.length + entry.length / CARD_BYTES <= MAX_HEADER_CARDS;
  return kept.join("") + (hasRoom ? entry : historyEntry([], row, [digest]));
}

/** About how many cards a row adds to a table, after a row with the `previous` history. */
export function historyCardCount(commands: readonly string[], previous: readonly string[] = []): number {
  if (commands.length === 0) return 0;
  return isSame(commands, previous) ? 1 / DIGESTS_PER_CARD : historyEntry(commands, 0, [""]).length / CARD_BYTES;
}

function historyEntry(commands: readonly string[], firstRow: number, digests: readonly string[]): string {
  const lines = [`gbt history 2, rows ${firstRow + 1}-${firstRow + digests.length}`];
  for (let i = 0; i < digests.length; i += DIGESTS_PER_CARD) {
    lines.push(`# ${digests.slice(i, i + DIGESTS_PER_CARD).join(" ")}`);
  }
  for (const command of shortened(commands)) {
    const pieces = escaped(command.slice(0, MAX_COMMAND_LENGTH)).match(new RegExp(`.{1,${PIECE_WIDTH}}`, "g")) ?? [""];
    lines.push(...pieces.map((piece, i) => `${i === 0 ? ">" : "+"} ${piece}`));
  }
  return lines.map((line) => formatCard(["HISTORY", line])).join("");
}

interface StoredEntry {
  readonly version: number;
  /** From 0. */
  readonly firstRow: number;
  readonly lastRow: number;
  readonly digests: string[];
  /** Still escaped. */
  readonly commands: string[];
}

function parseEntries(cardTexts: readonly string[]): StoredEntry[] {
  const entries: StoredEntry[] = [];
  let entry: StoredEntry | undefined;
  for (const card of cardTexts) {
    const text = card.trim();
    const heading = HEADING.exec(text);
    const piece = text.slice(2).padEnd(PIECE_WIDTH);
    if (heading) {
      const [version, first, last] = heading.slice(1).map(Number);
      entry = { version, firstRow: first - 1, lastRow: last - 1, digests: [], commands: [] };
      entries.push(entry);
    } else if (text.startsWith("#")) entry?.digests.push(...piece.trim().split(" "));
    else if (text.startsWith(">")) entry?.commands.push(piece);
    else if (text.startsWith("+")) entry?.commands.push(`${entry.commands.pop() ?? ""}${piece}`);
    // The cards that follow are another program's, or those of a later version.
    else entry = undefined;
  }
  return entries;
}

/** The history of each row (from 0) of a table: its own, or none. */
export function rowHistories(table: TableReader, data: TableColumn): (row: number) => readonly string[] {
  const entries = parseEntries(table.hdu.header.history);
  if (entries.length === 0) return () => [];
  const byDigest = new Map<string, StoredEntry[]>();
  for (const entry of entries) {
    for (const digest of new Set(entry.digests)) {
      const others = byDigest.get(digest);
      if (others) others.push(entry);
      else byDigest.set(digest, [entry]);
    }
  }
  const hasVersion1 = entries.some(({ version }) => version === 1);
  const hasLostRows = entries.some(({ lastRow }) => lastRow >= table.rowCount);
  const [{ type, offset, bytes }] = table.columns;

  return (row) => {
    const stored = table.readRow(row);
    const covers = ({ firstRow, lastRow }: StoredEntry) => firstRow <= row && row <= lastRow;
    const matching = byDigest.get(rowDigest(stored, data)) ?? [];
    const isUnambiguous = () => matching.every(({ commands }) => isSame(commands, matching[0].commands));
    const own = matching.findLast(covers) ?? (isUnambiguous() ? matching.at(0) : undefined);
    if (own || !hasVersion1) return own?.commands.map(unescaped) ?? [];
    // Version 1 knows rows only by number. We pad text with spaces, so NULs show that another program rewrote the row.
    const isRewritten = type !== "A" || stored.subarray(offset, offset + bytes).includes(0);
    const numbered = hasLostRows || isRewritten ? undefined : entries.findLast(covers);
    return numbered?.version === 1 ? numbered.commands.map(unescaped) : [];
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
