// The files that commands read, and the flags in force for them.
import fs from "node:fs";
import path from "node:path";
import { fitsFilesIn } from "../../sdfits/file-names";
import type { UnsavedFlags } from "../../sdfits/flags/unsaved-flags";
import { companionFile } from "../../sdfits/gbtidl-header";
import type { RecordIndex, RecordSource } from "../../sdfits/record-source";
import type { RecipeNode } from "../../spectrum/origins/origin";
import type { DataBody, FileIdentity, FlagsBody } from "./nodes";

function filesOf(name: string): string[] {
  if (!fs.statSync(name, { throwIfNoEntry: false })?.isDirectory()) return [name];
  if (!fs.existsSync(path.join(name, "table.dat"))) {
    const fitsFiles = fitsFilesIn(name);
    return fitsFiles.length > 0 ? fitsFiles : fs.readdirSync(name).map((file) => path.join(name, file));
  }
  // CASA rewrites the lock files of a MeasurementSet even when it only reads.
  const parts = fs.readdirSync(name, { recursive: true, encoding: "utf8" });
  return parts.filter((part) => !part.endsWith(".lock")).map((part) => path.join(name, part));
}

/** Of a file, a folder or a MeasurementSet. It reads none of them. */
export function identityOf(name: string): FileIdentity {
  let bytes = 0;
  let modifiedMs = 0;
  for (const file of filesOf(name)) {
    const stat = fs.statSync(file, { throwIfNoEntry: false });
    if (!stat?.isFile()) continue;
    bytes += stat.size;
    modifiedMs = Math.max(modifiedMs, stat.mtimeMs);
  }
  return { path: name, bytes, modified: new Date(modifiedMs).toISOString() };
}

/** How a file differs from what it was, as the rest of a sentence about it; undefined if it does not. */
export function changeIn({ path: name, bytes, modified }: FileIdentity): string | undefined {
  if (!fs.existsSync(name)) return "is missing";
  const now = identityOf(name);
  if (now.bytes !== bytes) return `has changed from ${bytes} to ${now.bytes} bytes`;
  return now.modified === modified ? undefined : `was written again at ${now.modified}`;
}

function flagFileStamp(fitsFile: string): string {
  const stat = fs.statSync(companionFile(fitsFile, "flag"), { throwIfNoEntry: false });
  return stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs}` : "";
}

interface KnownData {
  readonly identity: FileIdentity;
  readonly state: string;
  readonly unsaved: object;
  readonly node: RecipeNode;
}

/** Makes the nodes of data sets. While neither the data nor their flags change, every command gets the same node. */
export class InputNodes {
  /** Data that change on disk are opened as a new object. */
  private readonly known = new WeakMap<RecordIndex, KnownData>();
  private readonly latestFlags = new Map<string, { rules: readonly string[]; node: RecipeNode }>();

  constructor(private readonly unsavedFlags: UnsavedFlags) {}

  of(records: RecordIndex, role: DataBody["role"]): RecipeNode {
    const source = "flags" in records ? (records as RecordSource) : undefined;
    const files = source?.files ?? [];
    const state = [role, ...files.map(flagFileStamp)].join();
    const unsaved = this.unsavedFlags.state;
    const known = this.known.get(records);
    if (known?.state === state && known.unsaved === unsaved) return known.node;
    const identity = known?.identity ?? identityOf(records.path);
    const rules = files.map((): string[] => []);
    for (const { file, text } of source?.flags.rules ?? []) rules[file].push(text.replaceAll("\t", " "));
    const body: DataBody = { kind: "data", role, ...identity };
    const node = { body, needs: files.map((file, position) => this.flagsNode(file, rules[position])) };
    this.known.set(records, { identity, state, unsaved, node });
    return node;
  }

  /** Rules that were only added to are stored as the addition. */
  private flagsNode(file: string, rules: readonly string[]): RecipeNode {
    const latest = this.latestFlags.get(file);
    const earlier = latest?.rules.every((rule, i) => rule === rules[i]) ? latest : undefined;
    if (earlier?.rules.length === rules.length) return earlier.node;
    const body: FlagsBody = { kind: "flags", path: file, rules: rules.slice(earlier?.rules.length) };
    const node = { body, needs: earlier?.rules.length ? [earlier.node] : [] };
    this.latestFlags.set(file, { rules, node });
    return node;
  }
}
