// From the options of one call to its scans, going on with whatever part of a list can be used.
import type { ScanInstance } from "../../sdfits/record-source";
import { isCrossPolarization } from "../../spectrum/averaging/polarizations";
import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import type { Mode } from "../calibration";
import { listOf, type ModeName, type OneOrMore, type ScanOptions, type Selection } from "../options";
import { Scan } from "./scan";
import { ScanBlock } from "./scan-block";
import { distinctValues, matchingRecords, type ScanRows } from "../scan-rows";
import { allScans, findScan, type Observation } from "../scan-search";
import { isTcalCurve } from "../tcal/tcal-curves";
import type { ScanRequest } from "./scan-request";

/** A nod has two feeds, which its mode sees to. */
export type ListOptions = Omit<ScanOptions, "fdnum"> & { readonly fdnum?: OneOrMore };

const MAX_REASONS_SHOWN = 3;

/** Runs each attempt. What fails with a UserError is left out with one warning; if all fail, that is the error. */
export function usableOf<T>({ reporter }: Observation, attempts: readonly (() => T)[]): T[] {
  const results: T[] = [];
  const errors: UserError[] = [];
  for (const attempt of attempts) {
    try {
      results.push(attempt());
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.push(error);
    }
  }
  if (errors.length === 0) return results;
  if (results.length === 0) throw errors[0];
  const reasons = [...new Set(errors.map(({ message }) => message))];
  const more = reasons.length > MAX_REASONS_SHOWN ? ` (And ${reasons.length - MAX_REASONS_SHOWN} more.)` : "";
  reporter.warn(
    `Skipped ${errors.length} of ${attempts.length}. ${reasons.slice(0, MAX_REASONS_SHOWN).join(" ")}${more}`,
  );
  return results;
}

function scanFinders(
  observation: Observation,
  name: ModeName,
  mode: Mode,
  options: ListOptions,
): (() => ScanInstance)[] {
  const { scan, timestamp, file } = options;
  if (timestamp !== undefined) return [() => findScan(observation, undefined, options)];
  if (scan !== undefined) return listOf(scan).map((number) => () => findScan(observation, number, options));
  const scans = allScans(observation, file);
  const suitable = scans.filter((each) => mode.suits?.(each) ?? true);
  if (suitable.length > 0) return suitable.map((each) => () => each);
  const known = describeIntegers(scans.map((each) => each.scan));
  throw new UserError(`None of the scans ${known} suits ${name}.`, "See their procedures in the summary.");
}

function polarizationsBeside({ source, scan, selection: { ifnum, fdnum, plnum } }: ScanRows): number[] {
  const names = source.texts("polarization");
  const records = matchingRecords(source, scan, { ifnum, fdnum }).filter((r) => !isCrossPolarization(names[r]));
  const found = distinctValues(source.numbers("plnum"), records).sort((a, b) => a - b);
  return found.includes(plnum) ? found : [plnum];
}

export function callText(name: string, options: object): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== false);
  const shortened = (_key: string, value: unknown) => (isTcalCurve(value) ? value.origin : value);
  const text = (value: unknown) =>
    JSON.stringify(ArrayBuffer.isView(value) ? Array.from(value as Int32Array) : value, shortened);
  return `${name}({ ${given.map(([option, value]) => `${option}: ${text(value)}`).join(", ")} })`;
}

export function scanBlock(observation: Observation, name: ModeName, mode: Mode, options: ListOptions): ScanBlock {
  const { ifnum, fdnum, sampler, eqweight = false } = options;
  const call = callText(name, options);
  const request: ScanRequest = { mode: name, options, call, eqweight, reporter: observation.reporter };
  const named = options.plnum === undefined ? undefined : [...new Set(listOf(options.plnum))];
  // Defaults are settled by the first scan, so that a list never mixes IFs, feeds or polarizations.
  let selection: Selection = { ifnum, fdnum: typeof fdnum === "number" ? fdnum : undefined, sampler };
  const seen = new Set<number>();

  const scanOf = (found: ScanInstance): Scan[] => {
    const group = mode.group?.(found) ?? [found];
    if (seen.has(group[0].records[0])) return [];
    seen.add(group[0].records[0]);
    const calibrate = (plnum: number | undefined) => mode.calibrate(group, { ...selection, plnum });
    const chosen = usableOf(
      observation,
      (named ?? [selection.plnum]).map((plnum) => () => calibrate(plnum)),
    );
    const { rows } = chosen[0];
    if (sampler === undefined) selection = rows.selection;
    const isFixed = named !== undefined || sampler !== undefined;
    const pols = isFixed ? chosen.map((each) => each.rows.selection.plnum) : polarizationsBeside(rows);
    if (mode.allPolarizations && !isFixed)
      chosen.push(...pols.filter((p) => p !== rows.selection.plnum).map(calibrate));
    return [new Scan(request, chosen, pols, calibrate)];
  };
  const attempts = scanFinders(observation, name, mode, options).map((find) => () => scanOf(find()));
  return new ScanBlock(request, usableOf(observation, attempts).flat());
}
