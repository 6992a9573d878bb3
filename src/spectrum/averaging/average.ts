import { checkedOptions } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { AVERAGE_CHECKS, Accumulator, type AccumulatorOptions } from "./accumulator";
import { Container } from "../container";
import type { Spectrum } from "../spectrum";

/** The options of `averageSpectra`. */
export type AverageOptions = Omit<AccumulatorOptions, "weight">;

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
export function averageSpectra(spectra: Iterable<Spectrum>, options: AverageOptions = {}): Spectrum {
  const accumulator = new Accumulator();
  accumulator.addAll(checked(spectra), checkedOptions("averageSpectra", options, AVERAGE_CHECKS));
  return accumulator.average();
}
