// Integration numbers for a scan whose inputs (each an IF, feed and polarization) do not all have the same times.
import { groupsOf } from "../../support/groups";
import type { Reader } from "./virtual-columns";

/** Times and durations that differ by less than this part of an integration count as the same. */
const TOLERANCE = 0.25;

export interface InputTimes {
  readonly input: Reader<number | string>;
  /** In any unit. */
  readonly start: Reader<number>;
  readonly durationS: Reader<number>;
}

const distinctAscending = (values: readonly number[]) => [...new Set(values)].sort((a, b) => a - b);

function ranksOf(values: readonly number[]): Map<number, number> {
  return new Map(distinctAscending(values).map((value, rank) => [value, rank]));
}

/** For each time, the earliest of those that lie within the tolerance before it. */
function mergeCloseTimes(times: readonly number[], tolerance: number): Map<number, number> {
  let earliest = -Infinity;
  return new Map(
    distinctAscending(times).map((time) => {
      if (time - earliest >= tolerance) earliest = time;
      return [time, earliest];
    }),
  );
}

/**
 * Numbers each input's integrations from 0. Inputs that run in step, to within a small part of an integration, are
 * numbered together, so that an input which lacks an integration skips that number instead of closing up.
 */
export function numberWithinInputs(records: Int32Array, { input, start, durationS }: InputTimes, numbers: Int32Array) {
  const inputs = groupsOf(records, input).map((members) => ({ members, times: members.map(start) }));
  let shortestStep = Infinity;
  for (const { times } of inputs) {
    const ascending = distinctAscending(times);
    for (let i = 1; i < ascending.length; i++) shortestStep = Math.min(shortestStep, ascending[i] - ascending[i - 1]);
  }
  const merged = mergeCloseTimes(
    inputs.flatMap(({ times }) => times),
    TOLERANCE * shortestStep,
  );
  for (const each of inputs) each.times = each.times.map((time) => merged.get(time) ?? time);

  const longest = inputs.reduce((best, each) => (each.members.length > best.members.length ? each : best));
  const ticks = new Set(longest.times);
  const usualS = durationS(longest.members[0]);
  const inStep = inputs.filter(
    ({ members, times }) =>
      times.some((time) => ticks.has(time)) && !(Math.abs(durationS(members[0]) - usualS) > TOLERANCE * usualS),
  );
  const sharedRanks = ranksOf(inStep.flatMap(({ times }) => times));
  for (const each of inputs) {
    const ranks = inStep.includes(each) ? sharedRanks : ranksOf(each.times);
    each.members.forEach((record, i) => (numbers[record] = ranks.get(each.times[i]) ?? 0));
  }
}
