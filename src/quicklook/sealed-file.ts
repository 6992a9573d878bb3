// Files that end in a checksum of their own text, so that a rerun replaces them only if nobody has edited them.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { explainingFileErrors } from "../support/file-errors";
import { UserError } from "../support/user-error";

const SEAL = "Written by gbt quicklook, checksum";
const MAX_BYTES = 500e6;

const sealOf = (text: string) => `${SEAL} ${createHash("sha256").update(text).digest("hex").slice(0, 12)}`;

export function sealed(text: string, asComment: (seal: string) => string): string {
  const lines = `${text.trimEnd()}\n\n`;
  return `${lines}${asComment(sealOf(lines))}\n`;
}

function isReplaceable(file: string): boolean {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (!existing || existing.size === 0) return true;
  if (!existing.isFile() || existing.size > MAX_BYTES) return false;
  const text = fs.readFileSync(file, "utf8");
  const lastLine = text.lastIndexOf("\n", text.length - 2) + 1;
  return text.includes(sealOf(text.slice(0, lastLine)), lastLine);
}

export function requireReplaceable(file: string): void {
  if (explainingFileErrors("write", file, () => isReplaceable(file))) return;
  throw new UserError(
    `${file} exists, and was edited or not written by quicklook.`,
    "Choose another name with outfile=, or add /overwrite.",
  );
}
