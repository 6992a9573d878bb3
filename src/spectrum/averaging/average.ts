import { requireKnownOptions } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { Accumulator, type AddOptions } from "./accumulator";
import { Container } from "../container";
import type { Spectrum } from "../spectrum";

export type AverageOptions = Omit<AddOptions, "weight">;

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
  requireKnownOptions("averageSpectra", options, ["weights", "align", "reporter"]);
  const accumulator = new Accumulator();
  accumulator.addAll(checked(spectra), options);
  return accumulator.average();
}
