// Matching the keywords of a call to those that a routine declares.
import { matchKeyword, unknownKeyword } from "../../../support/names";
import { UserError } from "../../../support/user-error";
import { textsOf } from "../../values/convert";
import { fieldsOf, structuresIn } from "../../values/structures";
import { STRING } from "../../values/types";
import { copyOf, countOf, typeOf, Variable, type Value } from "../../values/values";
import type { Callee } from "./callee";
import type { Frame } from "./frame";

export const isExtra = (name: string): boolean => name === "_extra" || name === "_strict_extra";

function fullName(callee: Callee, typed: string): string | undefined {
  return matchKeyword(typed, callee.keywords, callee.name) ?? (callee.takesAnyKeyword ? typed : undefined);
}

function unknown(callee: Callee, typed: string): UserError {
  const error = unknownKeyword(typed, callee.keywords, callee.name);
  if (callee.origin === "user" || callee.origin === "command") return error;
  return new UserError(`${callee.name}: the keyword ${typed} is not supported.`, error.remedy);
}

/** Checks the shape of a call, and returns the full name of each keyword. */
export function checkCall(callee: Callee, argumentCount: number, typedKeywords: readonly string[]): string[] {
  if (argumentCount > callee.maxArguments) {
    throw new UserError(
      `${callee.name} takes at most ${callee.maxArguments} argument(s), not ${argumentCount}.`,
      `See usage, '${callee.name}'.`,
    );
  }
  const names: string[] = [];
  for (const typed of typedKeywords) {
    const name = isExtra(typed) ? typed : fullName(callee, typed);
    if (name === undefined) throw unknown(callee, typed);
    if (names.includes(name)) throw new UserError(`${callee.name}: keyword ${name} is given twice.`, "Give it once.");
    names.push(name);
  }
  return names;
}

/** A structure holds keywords by value; strings name those that the caller's `_ref_extra` took. */
function inherited(frame: Frame, extra: Value | undefined): [string, Variable][] {
  if (extra === undefined || countOf(extra) === 0) return [];
  if (typeOf(extra) !== STRING)
    return fieldsOf(structuresIn(extra)[0]).map(([tag, value]) => [tag, new Variable("", copyOf(value))]);
  const names = textsOf(extra).map((name) => name.toLowerCase());
  return [...(frame.extra ?? [])].filter(([name]) => names.includes(name));
}

/** Replaces `_extra` by the keywords in it, which win over those written out. As in IDL, unknown ones are dropped. */
export function spreadExtra(
  callee: Callee,
  frame: Frame,
  keywords: Map<string, Variable>,
  warn: (message: string) => void,
): void {
  for (const [key, { value }] of [...keywords].filter(([name]) => isExtra(name))) {
    keywords.delete(key);
    for (const [typed, variable] of inherited(frame, value)) {
      const name = fullName(callee, typed);
      if (name !== undefined) keywords.set(name, variable);
      else if (key === "_strict_extra") throw unknown(callee, typed);
      // IDL's own routine might have had it.
      else if (callee.origin === "system" || callee.origin === "library")
        warn(`${callee.name} has no keyword ${typed}, which _extra passed`);
    }
  }
}
