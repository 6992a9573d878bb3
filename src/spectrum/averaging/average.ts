import { asGiven, checkedOptions } from "../../support/arguments";
import { defaultReporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { AVERAGE_CHECKS, Accumulator, type AccumulatorOptions } from "./accumulator";
import type { SpectrumAverageOptions, WeightList } from "../methods/averaging";
import { Container } from "../container";
import type { Spectrum } from "../spectrum";
import type { Weighting } from "./weights";

/** How spectra are weighted and lined up in an average. */
export type AverageOptions = Omit<AccumulatorOptions, "weight">;

/** The options of `averageSpectra`. */
export interface ListAverageOptions extends Omit<AverageOptions, "weights"> {
  /** One of `WEIGHTINGS`, by default 'tsys', or a list of weights. */
  readonly weights?: Weighting | WeightList;
}

export const isWeightList = (weights: unknown): weights is WeightList =>
  Array.isArray(weights) || ArrayBuffer.isView(weights);

function* checked(spectra: Iterable<Spectrum>): Generator<Spectrum> {
  const refusal = () =>
    new UserError(
      "Only a list of spectra can be averaged.",
      "Write averageSpectra([a, b]), or use a block's timeaverage().",
    );
  if (typeof spectra?.[Symbol.iterator] !== "function") throw refusal();
  for (const spectrum of spectra) {
    if (!(spectrum instanceof Container)) throw refusal();
    yield spectrum;
  }
}

/** The weighted average, with the header of the first spectrum. Only one spectrum is held at a time. */
export function averageSpectra(spectra: Iterable<Spectrum>, options: ListAverageOptions = {}): Spectrum {
  const { weights, ...others } = checkedOptions("averageSpectra", options, {
    ...AVERAGE_CHECKS,
    // As in dysh, null stands for equal weights.
    weights: (name, given) => (isWeightList(given) ? given : AVERAGE_CHECKS.weights(name, given ?? "none")),
  });
  const accumulator = new Accumulator();
  if (isWeightList(weights)) addWeighted(accumulator, checked(spectra), weights, others);
  else accumulator.addAll(checked(spectra), { ...others, weights });
  return accumulator.average();
}

/** The mean of a spectrum and one or more others. */
export function averageWith(first: Spectrum, others: Spectrum | Iterable<Spectrum>, given: SpectrumAverageOptions) {
  const options = checkedOptions("average", given, { weights: asGiven, align: asGiven, reporter: asGiven });
  const align = typeof options.align === "boolean" ? (options.align ? "frequency" : "none") : options.align;
  function* all() {
    yield first;
    yield* checked(others instanceof Container ? [others] : others);
  }
  return averageSpectra(all(), { ...options, align });
}

function addWeighted(
  accumulator: Accumulator,
  spectra: Iterable<Spectrum>,
  weights: WeightList,
  options: AverageOptions,
) {
  let count = 0;
  let skipped = 0;
  for (const spectrum of spectra) {
    const weight = weights[count++];
    if (count > weights.length) continue;
    if (!accumulator.add(spectrum, { ...options, weight: weight ?? NaN }) && weight !== 0) skipped++;
  }
  if (count !== weights.length)
    throw new UserError(`There are ${weights.length} weights for ${count} spectra.`, "Give one for each, in order.");
  if (skipped > 0)
    (options.reporter ?? defaultReporter).warn(`Skipped ${skipped} spectra that are blank or have no usable weight.`);
}
