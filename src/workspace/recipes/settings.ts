// The fields of `!g` that a result can depend on, each as a flat list of numbers.
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";
import type { GuideState } from "../guide-fields";
import { createGuideState } from "../guide-state";
import type { Files } from "../record-io";

/** These shape only the plot or the output file, or are recorded in another way. */
const NO_SETTING =
  /color|ground$|^(s|c|accumbuf|gauss|line|frozen|plotter_axis_type|regionboxes|acount|sprotect|nsave|nmol|has_display|interactive)$/;

/** A command that stores a new fit reads the old one only for its size. */
export const FIT_RESULTS = ["polyfit", "polyfitrms", "gauss.fit", "gauss.fitrms"];

function leavesOf(value: unknown, leaves: unknown[] = []): unknown[] {
  if (ArrayBuffer.isView(value)) for (const element of value as Float64Array) leaves.push(element);
  else if (Array.isArray(value)) for (const element of value) leavesOf(element, leaves);
  else if (isPlainObject(value)) leavesOf(Object.values(value), leaves);
  else leaves.push(value);
  return leaves;
}

let initialFields: Map<string, unknown> | undefined;
const initialSettings = new Map<string, { value: unknown; numbers: number[] } | undefined>();

/** Every field as gbt starts. A field of `gauss` is named like `gauss.ngauss`. */
function fields(): Map<string, unknown> {
  if (initialFields) return initialFields;
  const g = createGuideState({ console: {} } as Files);
  return (initialFields = new Map<string, unknown>([
    ...Object.entries(g),
    ...Object.entries(g.gauss).map(([name, value]) => [`gauss.${name}`, value] as const),
  ]));
}

/** Undefined if the name is not that of a setting. */
function initialSetting(name: string) {
  if (NO_SETTING.test(name) || initialSettings.has(name)) return initialSettings.get(name);
  const value = fields().get(name);
  const numbers = leavesOf(value) as number[];
  const isNumeric = numbers.length > 0 && numbers.every((leaf) => typeof leaf === "number");
  return initialSettings.set(name, isNumeric ? { value, numbers } : undefined).get(name);
}

export const isSetting = (name: string): boolean => initialSetting(name) !== undefined;

/** The numbers of a setting, without those at the end that are as gbt starts. One number always stays. */
export function settingNumbers(name: string, value: unknown): number[] {
  const numbers = leavesOf(value).map(Number);
  const initial = initialSetting(name)?.numbers ?? [];
  if (initial.length === 1) return numbers;
  return numbers.slice(0, numbers.findLastIndex((number, i) => !Object.is(number, initial[i])) + 1);
}

/** Undoes `settingNumbers`. */
export function applySetting(g: GuideState, name: string, numbers: ArrayLike<number>): void {
  const initial = initialSetting(name);
  if (!initial)
    throw new UserError(
      `${name} is not a setting.`,
      `Choose from ${[...fields().keys()].filter(isSetting).join(", ")}.`,
    );
  if (numbers.length > initial.numbers.length)
    throw new UserError(`${name} holds ${initial.numbers.length} number(s), not ${numbers.length}.`, "Give fewer.");
  let next = 0;
  const filled = (model: unknown): unknown => {
    if (typeof model === "number") return numbers[next++] ?? model;
    if (isPlainObject(model)) return Object.fromEntries(Object.entries(model).map(([key, one]) => [key, filled(one)]));
    return (model as unknown[]).map(filled);
  };
  Reflect.set(name.startsWith("gauss.") ? g.gauss : g, name.replace("gauss.", ""), filled(initial.value));
}
