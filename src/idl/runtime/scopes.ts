// Reaching the variables of the routines that called this one.
import path from "node:path";
import { UserError } from "../../support/user-error";
import { isSet, toNumber, toText } from "../values/convert";
import type { Variable } from "../values/values";
import type { Frame, Keywords } from "./frames/frame";
import type { Runtime } from "./runtime";

/** The main level, then each running routine. A file or `execute` is part of the level that runs it. */
export function levelsOf(innermost: Frame): Frame[] {
  const levels: Frame[] = [];
  for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) {
    if (levels[0]?.variables !== frame.variables) levels.unshift(frame);
  }
  return levels;
}

/** Level 0 is this routine and -1 its caller; level 1 is the main level. As in IDL, the ends are not passed. */
export function frameAtLevel(innermost: Frame, level: number): Frame {
  const levels = levelsOf(innermost);
  return levels[level > 0 ? Math.min(level, levels.length) - 1 : Math.max(levels.length - 1 + level, 0)];
}

export const routineNameOf = (frame: Frame): string => frame.scope.routine?.name.toUpperCase() ?? "$MAIN$";

/** A line of a traceback, as IDL writes it. */
export function levelText(frame: Frame): string {
  const { file } = frame.source;
  return routineNameOf(frame) + (file === undefined ? "" : ` <${path.resolve(file)}(${frame.line})>`);
}

/** The variable that a call of `scope_varfetch` stands for. */
export function fetchVariable(
  runtime: Runtime,
  frame: Frame,
  [which]: readonly Variable[],
  keywords: Keywords,
): Variable {
  const spelling = which?.value === undefined ? "" : toText(which.value).trim();
  const name = spelling.toLowerCase();
  if (!/^[a-z_][\w$]*$/.test(name))
    throw new UserError(`scope_varfetch: '${spelling}' is not the name of a variable.`, "Give the name as a string.");
  const missing = (place: string, remedy: string) =>
    new UserError(`scope_varfetch: ${place} has no variable ${name}.`, remedy);

  const common = keywords.get("common")?.value;
  if (common !== undefined) {
    const found = runtime.commons.get(toText(common).toLowerCase())?.find((variable) => variable.name === name);
    if (!found) throw missing(`the common block ${toText(common)}`, "Check both names.");
    return found;
  }
  if (isSet(keywords.get("ref_extra")?.value)) {
    const found = frame.extra?.get(name);
    if (!found) throw missing("_ref_extra", "Its strings name the keywords that were passed.");
    return found;
  }
  const level = keywords.get("level")?.value;
  const owner = frameAtLevel(frame, level === undefined ? 0 : Math.trunc(toNumber(level)));
  const { scope, variables } = owner;
  if (scope === runtime.variables.scope) runtime.variables.lend(spelling);
  if (scope.find(name) === undefined && !isSet(keywords.get("enter")?.value))
    throw missing(routineNameOf(owner), "Add /enter to create it.");
  const slot = scope.slotOf(name);
  return scope.fill(variables)[slot];
}
