// Telling what a file is from its first bytes.
import fs from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { withCleanup } from "../cleanup";

const FITS_START = "SIMPLE  =";
const GZIP_START = "\x1f\x8b";

/** The first bytes of a plain file, as Latin-1 text. Empty if there is no such file. */
export function fileStart(file: string, byteCount: number): string {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return "";
  const bytes = Buffer.alloc(byteCount);
  const descriptor = fs.openSync(file, "r");
  const length = withCleanup(
    () => fs.closeSync(descriptor),
    () => fs.readSync(descriptor, bytes),
  );
  return bytes.toString("latin1", 0, length);
}

/** Whether there is such a file, and it is FITS, gzipped or not. */
export function isFitsFile(file: string): boolean {
  const start = fileStart(file, 1024);
  return (start.startsWith(GZIP_START) ? unpacked(start) : start).startsWith(FITS_START);
}

function unpacked(gzipStart: string): string {
  try {
    return gunzipSync(Buffer.from(gzipStart, "latin1"), { finishFlush: constants.Z_SYNC_FLUSH }).toString("latin1");
  } catch {
    return "";
  }
}
