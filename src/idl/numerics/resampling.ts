import { sampleGrid, subscriptsOf, tapsAt } from "../../numeric/filters/grids";
import type { Call } from "../builtins/builtin";
import { allocate, dimsOf, fromNumbers, productOf, typeOf, type Value } from "../values/values";
import { DOUBLE } from "../values/types";

export interface Places {
  /** Fractional subscripts for each of the array's last dimensions. */
  readonly axes: readonly ArrayLike<number>[];
  /** The shape of the result. */
  readonly dims: readonly number[];
  /** Whether every combination is wanted, and not one point for each element. */
  readonly isGrid: boolean;
}

/** The first argument at fractional subscripts, with the keywords cubic= and missing=. Leading dimensions are kept. */
export function resample(call: Call, { axes, dims, isGrid }: Places): Value {
  const values = call.numbers(0);
  const given = dimsOf(call.value(0));
  const sizes = Array.from({ length: Math.max(given.length, axes.length) }, (_, axis) => given[axis] ?? 1);
  const leading = sizes.slice(0, sizes.length - axes.length);
  const trailing = sizes.slice(leading.length);
  const keptCount = productOf(leading);
  const grid = { values, dims: [keptCount, ...trailing] };
  const parameter = call.number("cubic", 0);
  const cubic = parameter === 0 ? undefined : parameter > 0 ? -1 : Math.max(parameter, -1);
  const missing = call.optionalNumber("missing");
  const result = allocate(DOUBLE, [...leading, ...dims]).data as Float64Array;
  for (let point = 0; point < result.length / keptCount; point++) {
    const subscripts = isGrid ? subscriptsOf(point, dims) : undefined;
    const place = axes.map((axis, k) => axis[subscripts?.[k] ?? point]);
    const isOutside = place.some((position, k) => position < 0 || position > trailing[k] - 1);
    const taps = place.map((position, k) => tapsAt(position, trailing[k], cubic));
    for (let kept = 0; kept < keptCount; kept++)
      result[point * keptCount + kept] =
        isOutside && missing !== undefined ? missing : sampleGrid(grid, [[[kept, 1]], ...taps]);
  }
  return fromNumbers(typeOf(call.value(0)), result, [...leading, ...dims]);
}
