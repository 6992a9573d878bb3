import { Container } from "../spectrum/container";
import type { Command } from "./command";

const MAX_SHOWN_ELEMENTS = 16;

/** A value as it would be typed in GUIDE, with long arrays and containers abridged. */
export function guideText(value: unknown): string {
  if (typeof value === "string") return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "number") return numberText(value);
  if (value instanceof Container) return `<scan ${value.scan_number}>`;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const elements = value as ArrayLike<unknown>;
    return elements.length > MAX_SHOWN_ELEMENTS
      ? `<${elements.length} values>`
      : `[${Array.from(elements, guideText).join(",")}]`;
  }
  return (typeof value === "object" && value !== null) || typeof value === "function"
    ? `<${typeof value}>`
    : String(value);
}

/** GUIDE's 0.1 is a float32, which is written back as 0.1 and not as 0.10000000149011612. */
function numberText(value: number): string {
  const full = String(value);
  if (full.length <= 12) return full;
  const shorter = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return String(shorter.find((candidate) => Math.fround(candidate) === value) ?? value);
}

/** Numbers that rise by 1 are written as `seq` if there are at least this many. */
const SHORTEST_RUN = 4;

/** As `guideText`, but for a script: a list is written out however long it is. */
export function wholeGuideText(value: unknown): string {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return guideText(value);
  const runs: unknown[][] = [];
  for (const element of Array.from(value as ArrayLike<unknown>)) {
    const run = runs.at(-1);
    if (run && Number.isInteger(element) && run.at(-1) === Number(element) - 1) run.push(element);
    else runs.push([element]);
  }
  const parts = runs.flatMap((run) =>
    run.length < SHORTEST_RUN ? run.map(guideText) : `seq(${run[0]},${run.at(-1)})`,
  );
  return parts.length === 1 ? parts[0] : `[${parts.join(",")}]`;
}

/** A call as it would be typed in GUIDE. By default it is abridged, for a spectrum's history. */
export function callText(
  command: Command,
  args: readonly unknown[],
  options: Readonly<Record<string, unknown>>,
  textOf = guideText,
): string {
  const keywords = Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return value === true ? `/${name}` : `${name}=${textOf(value)}`;
  });
  const parts = [...args.filter((value) => value !== undefined).map(textOf), ...keywords];
  return command.kind === "function" ? `${command.name}(${parts.join(", ")})` : [command.name, ...parts].join(", ");
}

/** The form of a call, such as `boxcar, width, buffer=, /decimate`. */
export function signatureText(command: Command, { keywords = true } = {}): string {
  const args = Object.entries(command.args ?? {}).map(([name, parameter]) =>
    parameter.role === "input" && (parameter.settings.optional || "default" in parameter.settings) ? `[${name}]` : name,
  );
  const options = Object.entries(keywords ? (command.options ?? {}) : {}).map(([name, parameter]) =>
    parameter.role === "input" && parameter.isToggle ? `/${name}` : `${name}=`,
  );
  const parts = [...args, ...options];
  return command.kind === "function" ? `${command.name}(${parts.join(", ")})` : [command.name, ...parts].join(", ");
}
