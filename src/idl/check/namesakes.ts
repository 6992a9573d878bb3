// Whether a user's file can stand in for the routine of ours whose name it has.
import type { Block, RoutineDefinition } from "../syntax/tree";
import type { Problem } from "./findings";

/** The lines of the statements that every call runs, unless it returns first. */
function unconditionalLines(body: Block): number[] {
  return body.flatMap((statement) =>
    ["assign", "procedure", "method"].includes(statement.kind) ? statement.line : [],
  );
}

/**
 * The problem that rules a namesake out, if any. A library routine does the same whoever wrote it, so any problem is
 * enough. A copy of a command holds the user's changes, and is given up only if it cannot be compiled (`routine` is
 * then undefined) or is sure to fail.
 */
export function decisiveProblem(
  problems: readonly Problem[],
  file: string,
  { isCommand, routine }: { isCommand: boolean; routine: RoutineDefinition | undefined },
): Problem | undefined {
  const real = problems.filter(({ isNote }) => !isNote);
  const own = real.filter((problem) => problem.file === file);
  if (!isCommand || !routine) return own[0] ?? real[0];
  const lines = unconditionalLines(routine.body);
  return own.find(({ line }) => lines.includes(line));
}

export function fallbackText(name: string, { file, line, message }: Problem, namesake: string): string {
  const cause = /^.*?\.(?= |$)/.exec(message)?.[0] ?? message;
  return `Using the built-in ${name}, because ${namesake} cannot run here (${file}:${line}: ${cause})`;
}
