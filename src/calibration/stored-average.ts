// The average of records as they are stored, for avgstack and aveset.
import type { FlagChoice, RecordSource } from "../sdfits/record-source";
import { DropTally, headerFault } from "../sdfits/row-quality";
import { Accumulator } from "../spectrum/averaging/accumulator";
import type { AverageOptions } from "../spectrum/averaging/average";
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { requireKnownOptions } from "../support/arguments";
import { defaultReporter } from "../support/reporter";
import { confirmedFault } from "./screening";

/** How stored records are weighted and lined up, and which flag rules apply to them. */
export interface RecordAverageOptions extends AverageOptions, FlagChoice {
  /** A running average to add to. It is not changed: the result is a copy. */
  readonly onto?: Accumulator;
}

/** Sums stored records without calibrating them. Bad rows are left out, and one warning counts them by reason. */
export function accumulateRecords(
  { source, records }: { readonly source: RecordSource; readonly records: ArrayLike<number> },
  options: RecordAverageOptions = {},
): Accumulator {
  requireKnownOptions("accumulateRecords", options, ["weights", "align", "reporter", "useflag", "skipflag", "onto"]);
  const { weights = "tsys", align, reporter = defaultReporter, onto, ...flags } = options;
  const tally = new DropTally("records");
  function* usable() {
    for (let i = 0; i < records.length; i++) {
      reporter.progress("Averaging", i + 1, records.length);
      const spectrum = source.readSpectrum(records[i], flags);
      const needsTsys = weights === "tsys" && !isCrossPolarization(spectrum.polarization);
      const fault =
        confirmedFault(source, records[i], spectrum.data, false) ?? headerFault(spectrum, { tsys: needsTsys });
      if (fault) tally.add(fault, spectrum.scan_number);
      else yield spectrum;
    }
  }
  const accumulator = onto?.copy() ?? new Accumulator();
  accumulator.addAll(usable(), { weights, align, reporter });
  const warning = tally.warning(records.length);
  if (warning) reporter.warn(warning);
  return accumulator;
}
