// Remembers the small cells of large tables under $GBT_HOME/cache/rows, so that opening a file again takes a few reads.
//
// An entry is 32-bit words: a checksum of all that follows, the length of the description, the description, and the
// blocks. The description names the format, the table's layout and the state of its file. An entry counts only if that is
// the description of the table in hand, so any other is merely passed over.
import fs from "node:fs";
import path from "node:path";
import { hashLanes } from "../numeric/words";
import { withDescriptor, writeFileAtomically } from "../support/disk/atomic-file";
import { errorCode } from "../support/file-errors";
import { gbtHome } from "../support/paths";
import { UserError } from "../support/user-error";
import type { PacedFile } from "./ahead/read-ahead";
import { blockLengthAt, type RowBlock } from "./packed-rows";

const FORMAT = "gbt row cache 1";
const CHECKSUM_WORDS = 4;
const MAX_CACHE_BYTES = 256 * 2 ** 20;
const MAX_ENTRY_BYTES = MAX_CACHE_BYTES / 4;
const MAX_ENTRIES = 1000;
/** Smaller tables are read as quickly as their entries would be. */
const FEWEST_ROWS = 256;
const FEWEST_SLOW_ROWS = 16;
/**
 * An edit is known by the file's change time, which no program can set back. These file systems keep none, or do not
 * move it for writes through a memory map: FAT, exFAT, FUSE (such as sshfs) and tmpfs.
 */
const UNTRUSTED_FILE_SYSTEMS = [0x4d44, 0x2011bab0, 0x65735546, 0x01021994];
/** A second edit within one tick of the file system's clock gets the same time. Some count in whole seconds, or twos. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 3000;
/** A memory-mapped page can be edited again unnoticed until it is written back, which Linux does within this time. */
const WRITE_BACK_MS = 60_000;

/** The cache only saves time, so whatever the system refuses is done without. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === undefined && !(error instanceof UserError)) throw error;
    return undefined;
  }
}

function wordsOfText(text: string): Int32Array {
  const words = new Int32Array(Math.ceil(Buffer.byteLength(text) / 4));
  Buffer.from(words.buffer).write(text);
  return words;
}

function encode(description: Int32Array, blocks: readonly RowBlock[]): Uint8Array | undefined {
  const parts = [new Int32Array(CHECKSUM_WORDS), Int32Array.of(description.length), description, ...blocks];
  const wordCount = parts.reduce((sum, part) => sum + part.length, 0);
  if (4 * wordCount > MAX_ENTRY_BYTES) return undefined;
  const entry = new Int32Array(wordCount);
  let at = 0;
  for (const part of parts) {
    entry.set(part, at);
    at += part.length;
  }
  entry.set(hashLanes(entry.subarray(CHECKSUM_WORDS)));
  return new Uint8Array(entry.buffer);
}

function decode(description: Int32Array, entry: Int32Array): RowBlock[] | undefined {
  let at = CHECKSUM_WORDS;
  const take = (count: number) => entry.subarray(at, (at += count));
  if (take(1)[0] !== description.length || String(take(description.length)) !== String(description)) return undefined;
  if (hashLanes(entry.subarray(CHECKSUM_WORDS)).some((word, i) => word !== entry[i])) return undefined;
  const blocks: RowBlock[] = [];
  while (at < entry.length) blocks.push(take(blockLengthAt(entry, at)));
  return blocks;
}

function readEntry(name: string): Int32Array | undefined {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > MAX_ENTRY_BYTES) return undefined;
  const entry = new Int32Array(stats.size >> 2);
  withDescriptor(fs.openSync(name, "r"), (descriptor) => fs.readSync(descriptor, entry));
  return entry;
}

/** Removes the entries that were used longest ago, and with them whatever a killed process left. */
function trim(folder: string): void {
  const entries = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
    return stats?.isFile() ? { name, bytes: stats.size, usedMs: Math.max(stats.atimeMs, stats.mtimeMs) } : [];
  });
  let totalBytes = 0;
  for (const [place, { name, bytes }] of entries.sort((a, b) => b.usedMs - a.usedMs).entries()) {
    totalBytes += bytes;
    if (totalBytes > MAX_CACHE_BYTES || place >= MAX_ENTRIES) fs.rmSync(path.join(folder, name), { force: true });
  }
}

/** A file is opened to ask, because a network file system may otherwise answer with what it saw a minute ago. */
function stateOf(file: PacedFile) {
  const stats = withDescriptor(fs.openSync(file.path, "r"), (opened) => fs.fstatSync(opened, { bigint: true }));
  const { dev, ino, size, mtimeNs, ctimeNs } = stats;
  if (Number(ino) !== file.stats.ino) return undefined;
  return { text: [dev, ino, size, mtimeNs, ctimeNs].join(" "), ctimeNs };
}

/** Whether every edit from now on is sure to give the file another change time. */
function willShowEdits(file: PacedFile, ctimeNs: bigint): boolean {
  if (process.platform === "win32" || UNTRUSTED_FILE_SYSTEMS.includes(fs.statfsSync(file.path).type)) return false;
  const ageMs = Date.now() - Number(ctimeNs / 1_000_000n);
  if (ageMs > WRITE_BACK_MS) return true;
  const tickMs = ctimeNs % 1_000_000n === 0n ? COARSE_TICK_MS : FINE_TICK_MS;
  if (ageMs < tickMs || !file.pace.isSlow) return false;
  withDescriptor(fs.openSync(file.path, "r"), fs.fdatasyncSync);
  return true;
}

/** The blocks of a table from the cache, or else from `scan`. `layout` is all that decides them besides the file. */
export function cachedBlocks(
  file: PacedFile,
  layout: { readonly dataOffset: number; readonly rowCount: number },
  scan: () => RowBlock[],
): RowBlock[] {
  if (layout.rowCount < (file.pace.isSlow ? FEWEST_SLOW_ROWS : FEWEST_ROWS)) return scan();
  const state = unlessRefused(() => stateOf(file));
  const realPath = unlessRefused(() => fs.realpathSync.native(file.path));
  const folder = unlessRefused(() => path.join(gbtHome(), "cache/rows"));
  if (!state || !realPath || !folder) return scan();
  const key = hashLanes(wordsOfText(`${FORMAT} ${layout.dataOffset} ${realPath}`));
  const name = path.join(folder, key.map((word) => (word >>> 0).toString(16).padStart(8, "0")).join(""));
  const description = wordsOfText(JSON.stringify([FORMAT, realPath, state.text, layout]));
  const entry = unlessRefused(() => readEntry(name));
  const known = entry && decode(description, entry);
  if (known) return known;

  const canBeKept = unlessRefused(() => willShowEdits(file, state.ctimeNs));
  const blocks = scan();
  unlessRefused(() => {
    const bytes = canBeKept && stateOf(file)?.text === state.text && encode(description, blocks);
    if (!bytes) return;
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileAtomically(name, bytes);
    trim(folder);
  });
  return blocks;
}
