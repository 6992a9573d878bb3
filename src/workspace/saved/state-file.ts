// A state file is two lines of JSON: a heading with the version and a checksum, then the workspace.
import crypto from "node:crypto";
import fs from "node:fs";
import { explainingFileErrors } from "../../support/file-errors";
import { UserError } from "../../support/user-error";

const FORMAT = "gbt workspace";
/** Version 1 had no recipes. */
const VERSION = 2;
const MAX_BYTES = 400 * 2 ** 20;

export const STATE_EXTENSION = ".gbtstate";
export const STATE_FILE_START = `{"format":"${FORMAT}"`;

export class DamagedState extends UserError {
  constructor(file: string, cause: string) {
    super(`${file} is not a sound saved workspace: ${cause}.`, "Restore another, or carry on without it.");
  }
}

function checksum(text: string): string {
  return crypto.createHash("sha256").update(text).digest("hex");
}

export function stateFileText(content: unknown): string {
  const body = bodyOf(content);
  return `${JSON.stringify({ format: FORMAT, version: VERSION, sha256: checksum(body) })}\n${body}\n`;
}

function bodyOf(content: unknown): string {
  try {
    const body = JSON.stringify(content);
    if (body.length < MAX_BYTES) return body;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new UserError(
    "The workspace is larger than the 400 MB that can be saved.",
    "Keep large results in a FITS file, and drop them.",
  );
}

export function readStateFile(file: string): { text: string; content: unknown } {
  const text = explainingFileErrors("read", file, () => {
    const stat = fs.statSync(file);
    if (stat.size > MAX_BYTES) throw new DamagedState(file, "it is larger than 400 MB");
    if (!stat.isFile() && !stat.isDirectory()) throw new DamagedState(file, "it is not a file");
    return fs.readFileSync(file, "utf8");
  });
  const [first, body = ""] = text.replace(/^\ufeff/, "").split(/\r?\n/, 2);
  const { format, version, sha256 } = Object(parsed(file, first.slice(0, 1000)));
  if (format !== FORMAT || !Number.isInteger(version)) throw new DamagedState(file, "it lacks the heading");
  if (version > VERSION)
    throw new UserError(`${file} was saved by a later release of gbt.`, "Upgrade gbt to restore it.");
  if (sha256 !== checksum(body)) throw new DamagedState(file, "it is cut short or altered");
  return { text, content: parsed(file, body) };
}

function parsed(file: string, json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new DamagedState(file, "it is cut short, or in another format");
  }
}
