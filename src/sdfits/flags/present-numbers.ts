import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";

/** Those of the wanted numbers that exist. The others are reported, and it is an error if none does. */
export function presentNumbers(
  noun: string,
  wanted: readonly number[],
  existing: { has(value: number): boolean; keys(): Iterable<number> },
  reporter: Reporter,
): number[] {
  const found = wanted.filter((value) => existing.has(value));
  const absent = wanted.filter((value) => !existing.has(value));
  const problem = `There is no ${noun} ${describeIntegers(absent)}`;
  if (found.length === 0) throw new UserError(`${problem}.`, `The ${noun}s are ${describeIntegers(existing.keys())}.`);
  if (absent.length > 0) reporter.warn(`${problem}; the others are used.`);
  return found;
}

/** The scan instances with these numbers, or all of them. */
export function chosenScans<S extends { readonly scan: number }>(
  instances: readonly S[],
  scans: readonly number[] | undefined,
  reporter: Reporter,
): readonly S[] {
  if (!scans) return instances;
  const present = new Set(presentNumbers("scan", scans, new Set(instances.map(({ scan }) => scan)), reporter));
  return instances.filter(({ scan }) => present.has(scan));
}
