import fs from "node:fs";
import { writeAt } from "../../fits/growing-table";
import { isOutOfMemory } from "../../support/address-space";
import { withDescriptor, writeFileAtomically } from "../../support/disk/atomic-file";
import { errorCode, explainingFileErrors } from "../../support/file-errors";
import { withFileLock } from "../../support/disk/file-lock";
import type { Reporter } from "../../support/reporter";
import { readTextLines } from "../../support/disk/text-file";
import { localTimeText } from "../../support/time-text";
import { UserError } from "../../support/user-error";
import { headerLine } from "../gbtidl-header";
import { RULE_TITLE, parseRule, ruleFields, type FlagRule } from "./rule";
import type { FlagEdit, UnsavedFlags } from "./unsaved-flags";

export const SPUR_ID = "VEGAS_SPUR";
/** A comment, to other programs. */
export const COMPUTED_SPURS_MARK = `# The ${SPUR_ID} rules below were computed by flagspurs.`;

const MAX_REPORTED_LINES = 5;
/** A write of this size is not cut by a kill, so it can be made in place. */
const MAX_APPENDED_BYTES = 4096;
const READ_ONLY_CODES = ["EACCES", "EPERM", "EROFS"];

export interface StoredRule {
  readonly rule: FlagRule;
  /** The line, trimmed. */
  readonly text: string;
  readonly computed: boolean;
  readonly saved: boolean;
}

/** The rules of one .flag file, with the changes that could not be written to it. */
export class FlagFile {
  private lines: string[] = [];
  /** Of the file when `lines` were read from it. */
  private stamp: string | undefined;
  /** Of the file after our last write. While it holds, the file is known to be fit for appending. */
  private writtenStamp: string | undefined;
  private readonly parsed = new Map<string, FlagRule | string>();
  private readonly reported = new Set<string>();

  constructor(
    readonly path: string,
    private readonly unsaved: UnsavedFlags,
    private readonly reporter: Reporter,
  ) {}

  /** Reads the file if it has changed, and says whether it had. */
  refresh(): boolean {
    const stamp = stampOf(this.path);
    if (stamp === this.stamp) return false;
    try {
      this.lines = readLines(this.path);
      this.reportUnreadableLines();
    } catch (error) {
      if (!(error instanceof UserError) || isOutOfMemory(error)) throw error;
      this.lines = [];
      this.warnOnce(`${error.message} Its flags are not applied.`);
    }
    this.stamp = stamp;
    return true;
  }

  get rules(): StoredRule[] {
    const { added = [], removed = [] } = this.unsaved.state[this.path] ?? {};
    const saved = struckOut(this.lines.slice(firstRuleLine(this.lines)), removed).lines;
    let afterMark = false;
    return [...saved, ...added].flatMap((line, i) => {
      const text = line.trim();
      afterMark ||= text === COMPUTED_SPURS_MARK;
      const rule = this.parse(text);
      return typeof rule === "object"
        ? { rule, text, computed: afterMark && rule.id === SPUR_ID, saved: i < saved.length }
        : [];
    });
  }

  /** All of the edit is made or none of it. Returns the new rules if they are all that changed since `refresh`. */
  edit({ added, removed }: FlagEdit): FlagRule[] | undefined {
    if (added.length + removed.length === 0) return [];
    const pending = this.unsaved.state[this.path] ?? { added: [], removed: [] };
    const { lines: stillPending, missing: removedFromFile } = struckOut(pending.added, removed);
    const isSaved = this.save({ added, removed: removedFromFile });
    const next = isSaved
      ? { ...pending, added: stillPending }
      : { added: [...stillPending, ...added], removed: [...pending.removed, ...removedFromFile] };
    if (next.added.length + next.removed.length + pending.added.length > 0) {
      this.unsaved.state = { ...this.unsaved.state, [this.path]: next };
    }
    if (!isSaved)
      this.warnOnce(`${this.path} cannot be written (read-only), so changes to its flags hold for this run only.`);
    if (!isSaved || removed.length > 0 || this.stamp === undefined) return undefined;
    return added.map((text) => this.parse(text)).filter((rule) => typeof rule === "object");
  }

  /** False if the place is read-only. */
  private save(edit: FlagEdit): boolean {
    if (edit.added.length + edit.removed.length === 0) return true;
    try {
      explainingFileErrors("write", this.path, () => withFileLock(this.path, () => this.write(edit)));
      return true;
    } catch (error) {
      if (error instanceof UserError && READ_ONLY_CODES.includes(errorCode(error.cause) ?? "")) return false;
      throw error;
    }
  }

  /** A few new rules are appended, so that a long run of flag commands does not rewrite the file each time. */
  private write(edit: FlagEdit): void {
    const before = stampOf(this.path);
    const lines = edit.added.map(indented);
    const bytes = Buffer.from(lines.map((line) => `${line}\n`).join(""));
    const isAppended = before === this.writtenStamp && edit.removed.length === 0 && bytes.length <= MAX_APPENDED_BYTES;
    const wasRead = before === this.stamp;
    this.stamp = undefined;
    if (isAppended) append(this.path, bytes);
    else rewrite(this.path, edit);
    this.writtenStamp = stampOf(this.path);
    if (!isAppended || !wasRead) return;
    this.lines.push(...lines);
    this.stamp = this.writtenStamp;
  }

  /** Undefined for a blank line or a comment. */
  private parse(text: string): FlagRule | string | undefined {
    if (text === "" || text.startsWith("#")) return undefined;
    if (!this.parsed.has(text)) this.parsed.set(text, parseRule(text));
    return this.parsed.get(text);
  }

  private reportUnreadableLines(): void {
    const start = firstRuleLine(this.lines);
    const problems = this.lines.slice(start).flatMap((line, i) => {
      const rule = this.parse(line.trim());
      return typeof rule === "string" ? `${this.path}: line ${start + i + 1} is left out: ${rule}.` : [];
    });
    problems.slice(0, MAX_REPORTED_LINES).forEach((problem) => this.warnOnce(problem));
    const more = problems.length - MAX_REPORTED_LINES;
    if (more > 0) this.warnOnce(`${this.path}: ${more} more unreadable line(s) are left out.`);
  }

  private warnOnce(message: string): void {
    if (!this.reported.has(message)) this.reporter.warn(message);
    this.reported.add(message);
  }
}

/** Whether the file is absent, empty or a flag file, and so ours to change. */
export function isFlagFile(file: string): boolean {
  const lines = readLines(file);
  return lines.length === 0 || firstRuleLine(lines) > 0 || lines.some((line) => typeof parseRule(line) === "object");
}

function stampOf(file: string): string {
  const stat = fs.existsSync(file) ? fs.statSync(file) : undefined;
  return stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs}` : "";
}

function indented(text: string): string {
  return text.startsWith("#") ? text : ` ${text}`;
}

function append(file: string, bytes: Uint8Array): void {
  withDescriptor(fs.openSync(file, "r+"), (descriptor) => {
    const { size } = fs.fstatSync(descriptor);
    try {
      writeAt(descriptor, bytes, size);
    } catch (error) {
      // Half a line could be read as another rule.
      fs.ftruncateSync(descriptor, size);
      throw error;
    }
  });
}

function readLines(file: string): string[] {
  const lines = fs.existsSync(file) ? readTextLines(file) : [];
  return lines.slice(0, lines.findLastIndex((line) => line.trim() !== "") + 1);
}

function firstRuleLine(lines: readonly string[]): number {
  return lines.findIndex((line) => line.trim().toLowerCase() === "[flags]") + 1;
}

/** Comments out one line for each text, as GBTIDL's unflag does. `missing` are the texts that no line had. */
function struckOut(lines: readonly string[], texts: readonly string[]): { lines: string[]; missing: string[] } {
  const wanted = new Map<string, number>();
  for (const text of texts) wanted.set(text, (wanted.get(text) ?? 0) + 1);
  const edited = lines.map((line) => {
    const count = wanted.get(line.trim());
    if (!count) return line;
    wanted.set(line.trim(), count - 1);
    return `#${line.trim()}`;
  });
  return { lines: edited, missing: [...wanted].flatMap(([text, count]) => Array<string>(count).fill(text)) };
}

function rewrite(file: string, { added, removed }: FlagEdit): void {
  const before = readLines(file);
  if (firstRuleLine(before) === 0 && !isFlagFile(file)) {
    throw new UserError(`${file} exists and is not a flag file.`, "Move it away, so that flags can be stored there.");
  }
  const { lines } = struckOut(before, removed);
  const isOld = lines.some((line) => /^\s*version\s*=\s*0\.0\s*$/.test(line));
  if (isOld && !fs.existsSync(`${file}.v0.0`)) writeFileAtomically(`${file}.v0.0`, fs.readFileSync(file));
  const kept = isOld || firstRuleLine(lines) === 0 ? upgraded(lines.slice(firstRuleLine(lines))) : lines;
  writeFileAtomically(file, [...kept, ...added.map(indented), ""].join("\n"), { durable: true });
}

/** A version 1.0 file with these rules. */
function upgraded(ruleLines: readonly string[]): string[] {
  const header = [
    headerLine("created", localTimeText()),
    headerLine("version", "1.0"),
    headerLine("created_by", "gbtidl"),
  ];
  const rules = ruleLines
    .filter((line) => !line.trim().startsWith("#RECNUM"))
    .map((line) => {
      const rule = parseRule(line);
      return typeof rule === "object" ? ` ${ruleFields(rule).join("|")}` : line;
    });
  return ["[header]", ...header, "[flags]", `#${RULE_TITLE}`, ...rules];
}
