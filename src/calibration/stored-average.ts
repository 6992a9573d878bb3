// The average of records as they are stored, for avgstack and aveset.
import { FLAG_CHOICE_CHECKS } from "../sdfits/flags/rule";
import { recordsIn, type FlagChoice, type RecordHolder, type RecordSource } from "../sdfits/record-source";
import { recordsAhead } from "../sdfits/records-ahead";
import { DropTally, headerFault } from "../sdfits/row-quality";
import { AVERAGE_CHECKS, Accumulator } from "../spectrum/averaging/accumulator";
import type { AverageOptions } from "../spectrum/averaging/average";
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { badValue, checkedOptions, type Check } from "../support/arguments";
import { defaultReporter } from "../support/reporter";
import { confirmedFault } from "./screening";

/** How stored records are weighted and lined up, and which flag rules apply to them. */
export interface RecordAverageOptions extends AverageOptions, FlagChoice {
  /** A running average to add to. It is not changed: the result is a copy. */
  readonly onto?: Accumulator;
}

/** Some records of a data set. A working set will do. */
export interface ChosenRecords {
  /** The data set. */
  readonly source: RecordHolder | RecordSource;
  /** The numbers of the records, as `selectRecords` gives them. */
  readonly records: ArrayLike<number>;
}

const asAccumulator: Check<Accumulator> = (name, given) => {
  if (given instanceof Accumulator) return given;
  throw badValue(name, given, "an Accumulator");
};

/** Sums stored records without calibrating them. Bad rows are left out, and one warning counts them by reason. */
export function accumulateRecords(
  { source: data, records }: ChosenRecords,
  options: RecordAverageOptions = {},
): Accumulator {
  const source = recordsIn("accumulateRecords", data);
  const checked = checkedOptions("accumulateRecords", options, {
    ...AVERAGE_CHECKS,
    ...FLAG_CHOICE_CHECKS,
    onto: asAccumulator,
  });
  const { weights = "tsys", align, reporter = defaultReporter, onto, ...flags } = checked;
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
  recordsAhead(source, records).during(() => accumulator.addAll(usable(), { weights, align, reporter }));
  const warning = tally.warning(records.length);
  if (warning) reporter.warn(warning);
  return accumulator;
}
