// Completes scan numbers and source names from the open data.
import { UserError } from "../../support/user-error";
import type { OpenCall } from "../call-site";
import type { Shell } from "../shell";

/** Parameters are known by their names, so that a user's own procedures complete too. */
const SCAN_PARAMETER = /^((sig|ref|on|off|b|e)?scans?|scanrange|ref|vane|calseq)$/i;
const SOURCE_PARAMETER = /^(source|field)$/i;
/** `kget`, `kgetscan` and the keyword `keep` turn a command to the output file. */
const READS_OUTPUT = /\bkget[^&]*$|(\/keep\b|\bkeep\s*[=:]\s*(1|true))[^&]*$/i;
/** The digits that start a value, an element of an array, or a part of a range in quotes. */
const OPEN_NUMBER = /(?:^|[=:[,~]|(?:^|[=:[,])\s*['"])\s*(\d*)$/;
/** A string that is not closed yet, or a name with no quotes. */
const OPEN_NAME = /(?:^|[=:[,])\s*('(?:\\'|''|[^'])*|"[^"]*|[\w+.-]*)$/;

/** The candidates for the value of a parameter, and the text that they replace; undefined if the data offer none. */
export function completeFromData(
  shell: Shell,
  call: OpenCall,
  parameterName: string,
  line: string,
): [candidates: string[], typed: string] | undefined {
  if (SCAN_PARAMETER.test(parameterName)) {
    const typed = OPEN_NUMBER.exec(call.argumentText)?.[1];
    if (typed === undefined) return undefined;
    const scans = distinctValues(shell, "scan", line).filter((scan) => scan.startsWith(typed));
    return scans.length > 0 || typed !== "" ? [scans.sort((a, b) => Number(a) - Number(b)), typed] : undefined;
  }
  const typed = SOURCE_PARAMETER.test(parameterName) ? OPEN_NAME.exec(call.argumentText)?.[1] : undefined;
  if (typed === undefined) return undefined;
  const quote = /^['"]/.exec(typed)?.[0];
  const startsAsTyped = (text: string) => text.toLowerCase().startsWith(typed.toLowerCase());
  if (!quote && typed !== "" && shell.guide.variables.names().some(startsAsTyped)) return undefined;
  const names = distinctValues(shell, "source", line)
    .map((name) => ({ name, literal: quoted(name, quote ?? "'", call.inObject) }))
    .filter(({ name, literal }) => startsAsTyped(quote ? literal : name));
  return names.length > 0 || quote ? [names.map(({ literal }) => literal).sort(), typed] : undefined;
}

/** GUIDE doubles a quote inside a string, and TypeScript puts a backslash before it. */
function quoted(text: string, quote: string, isTypeScript: boolean): string {
  const escaped = isTypeScript
    ? text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`)
    : text.replaceAll(quote, quote + quote);
  return quote + escaped + quote;
}

/** A value with control characters is left out, because it would be typed into the terminal. */
function distinctValues({ context: { workspace } }: Shell, column: "scan" | "source", line: string): string[] {
  try {
    const records = READS_OUTPUT.test(line) ? workspace.output.source : workspace.input.records;
    return [...new Set(Array.from(records.column(column)))].map(String).filter((text) => /^\P{Cc}+$/u.test(text));
  } catch (error) {
    // No data are open, or they have gone; the command will say so.
    if (error instanceof UserError) return [];
    throw error;
  }
}
