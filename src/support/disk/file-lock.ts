// A lock is a folder beside the file. Each contender puts an entry in it, named after its process, and holds the lock
// if it then finds no other living entry. A dead holder's entry is removed by name, so two processes that both find
// it cannot remove each other's.
import fs from "node:fs";
import { hostname } from "node:os";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { temporaryFile } from "./atomic-file";
import { withCleanup } from "../cleanup";
import { errorCode } from "../file-errors";
import { processExists } from "../processes";
import { UserError } from "../user-error";

const MAX_WAIT_MS = 150_000;
/** A process on another machine cannot be asked whether it lives, so its entry expires. */
const FOREIGN_EXPIRY_MS = 120_000;
const MAX_PAUSE_MS = 50;

const held = new Set<string>();
let ownEntry: string | undefined;

/** Runs `work` while no other process holds the lock on `file`, which need not exist. Calls may nest. */
export function withFileLock<T>(file: string, work: () => T): T {
  const target = fs.existsSync(file) ? fs.realpathSync(file) : path.resolve(file);
  const folder = path.join(path.dirname(target), `.${path.basename(target)}.lock`);
  if (held.has(folder)) return work();
  ownEntry ??= [machine(), process.pid, startTime(process.pid) ?? "", threadId].join("+");
  const entry = path.join(folder, ownEntry);
  return withCleanup(
    () => release(entry),
    () => {
      acquire(file, entry);
      held.add(folder);
      return work();
    },
  );
}

function acquire(file: string, entry: string): void {
  const deadline = Date.now() + MAX_WAIT_MS;
  for (let attempt = 1; !tryToAcquire(entry); attempt++) {
    if (Date.now() > deadline) {
      const remedy = `Let it finish. If none is running, remove ${path.dirname(entry)}.`;
      throw new UserError(`Another process is writing ${file}.`, remedy);
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * Math.min(attempt, MAX_PAUSE_MS));
  }
}

function tryToAcquire(entry: string): boolean {
  const folder = path.dirname(entry);
  succeedsUnless("EEXIST", () => fs.mkdirSync(folder));
  // The last holder may have removed the folder in between.
  if (!succeedsUnless("ENOENT", () => fs.writeFileSync(entry, ""))) return false;
  const others = fs.readdirSync(folder).filter((name) => name !== path.basename(entry));
  const isFree = !others.some((name) => isLiving(path.join(folder, name)));
  if (isFree) others.forEach((name) => clearAfter(path.join(folder, name)));
  else fs.unlinkSync(entry);
  return isFree;
}

/** Removes a dead holder's entry, and the copy of the file that it may have been writing. */
function clearAfter(entry: string): void {
  const [, pid] = path.basename(entry).split("+");
  const folder = path.dirname(entry);
  const target = path.join(path.dirname(folder), path.basename(folder, ".lock").slice(1));
  fs.rmSync(temporaryFile(target, Number(pid)), { force: true });
  fs.rmSync(entry, { force: true });
}

function release(entry: string): void {
  held.delete(path.dirname(entry));
  try {
    succeedsUnless("ENOENT", () => fs.unlinkSync(entry));
    fs.rmdirSync(path.dirname(entry));
  } catch {
    // The folder was never made, or holds the next contender's entry.
  }
}

function isLiving(entry: string): boolean {
  const [host, pid, started] = path.basename(entry).split("+");
  if (host !== machine()) {
    const madeMs = fs.statSync(entry, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return Date.now() - madeMs < FOREIGN_EXPIRY_MS;
  }
  const startedNow = startTime(Number(pid));
  if (started && startedNow !== undefined) return startedNow === started;
  return processExists(Number(pid));
}

/** Tells a process from a later one with its number. Empty for one that has ended; undefined if /proc cannot say. */
function startTime(pid: number): string | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? "" : fields[19];
  } catch {
    return undefined;
  }
}

/** Containers can share a host name without sharing process numbers. */
function machine(): string {
  const numbering = "/proc/self/ns/pid";
  return (
    encodeURIComponent(hostname()).slice(0, 100) + (fs.existsSync(numbering) ? `@${fs.statSync(numbering).ino}` : "")
  );
}

function succeedsUnless(code: string, work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (errorCode(error) === code) return false;
    throw error;
  }
}
