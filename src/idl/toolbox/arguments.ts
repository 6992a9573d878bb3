// What the routines of GBTIDL's toolbox share in reading their arguments and giving their results.
import { Continuum } from "../../spectrum/continuum";
import type { SpectrumHeader } from "../../spectrum/header";
import { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import type { Workspace } from "../../workspace/workspace";
import type { Call, Key } from "../builtins/builtin";
import { toHost } from "../values/host";
import { INT } from "../values/types";
import { countOf, describe, scalar, type Value } from "../values/values";

export const int = (value: number | boolean): Value => scalar(INT, Number(value));

export const workspaceOf = (call: Call): Workspace => call.runtime.context.workspace;

/** A message after which the program goes on. */
export function note(call: Call, message: string): void {
  call.runtime.warnOnce(`${call.builtin.name}: ${message.replace(/\.$/, "")}`);
}

/** GBTIDL's callers test for a marked value, so a refusal becomes a note and that value. */
export function orNoted<T>(call: Call, marked: T, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    note(call, `${error.message.replace(`${call.builtin.name}: `, "")} ${error.remedy}`);
    return marked;
  }
}

/** GBTIDL takes an empty string for one that was not given. */
export function optionalText(call: Call, key: Key): string | undefined {
  return call.text(key, "") || undefined;
}

/** The container itself, even if it is an element or a field; undefined for any other value. */
export function optionalContainer(call: Call, key: Key): Spectrum | undefined {
  const given = countOf(call.optional(key)) === 1 ? toHost(call.value(key)) : undefined;
  const element: unknown = Array.isArray(given) ? given[0] : given;
  return element instanceof Spectrum ? element : undefined;
}

export function container(call: Call, key: Key): Spectrum {
  const dc = optionalContainer(call, key);
  if (dc) return dc;
  throw call.error(`it needs a data container, not ${describe(call.value(key))}.`, "Give one such as !g.s[0].");
}

export function filledContainer(call: Call, key: Key): Spectrum {
  return workspaceOf(call).buffer(container(call, key));
}

/** A spectrum has one time and position, and continuum data have one for each sample. */
export function sampleHeaders(dc: Spectrum): SpectrumHeader[] {
  return dc instanceof Continuum ? dc.sampleHeaders() : [dc];
}

/** Changes a container in place as a command would, so that its history tells of it and `undo` takes it back. */
export function replaceContents(call: Call, dc: Spectrum, changed: Spectrum, settings: readonly string[] = []): void {
  const step = [call.builtin.name, ...settings].join(", ");
  const replace = () => {
    dc.assign(changed);
    dc.addToHistory(step);
  };
  workspaceOf(call).transaction(() => step, replace, [dc]);
}
