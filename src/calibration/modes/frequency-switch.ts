import type { RecordSource } from "../../sdfits/record-source";
import { tsysWeightOf } from "../../spectrum/averaging/weights";
import { requireWord } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import { foldSamples, type FoldInput } from "../fold";
import { combinedHeader, scaled, smoothed, usableRow, type Measurement } from "../measurement";
import type { MeasurementSum } from "../measurement-sum";
import { isFrequencySwitched } from "../observing-mode";
import type { FoldOptions, FrequencySwitchOptions } from "../options";
import { RowSum, evaluate, haveSameBlanks, newRow, rowOf, viewOf, withRows, type Row } from "../arithmetic/rows";
import { ScanRows, matchIntegrations } from "../scan-rows";
import type { Observation } from "../scan-search";
import { TemperatureScale } from "../temperature-scale";

/** Throws that differ by less than this are shifted as one, which errs by that part of a channel-to-channel step. */
const SAME_THROW_CHANNELS = 1e-4;

/** The two results of one integration, ready to be folded. */
interface Halves {
  readonly rows: readonly [sig: Row, ref: Row];
  readonly offsetChannels: number;
  readonly refShare: number;
}

/**
 * Folding is linear, so integrations with the same throw and the same blanks are summed first and shifted once.
 * That gives the mean of their folded spectra with one Fourier transform instead of one each.
 */
class FoldBatch {
  private readonly sums: { alone: RowSum; paired: RowSum }[];
  private readonly blanks: Row[];
  private offsetChannels = NaN;

  constructor(
    channelCount: number,
    private readonly options: FoldOptions,
    private readonly target: RowSum,
  ) {
    this.sums = [0, 1].map(() => ({ alone: new RowSum(channelCount), paired: new RowSum(channelCount) }));
    this.blanks = [0, 1].map(() => newRow(channelCount));
  }

  add({ rows, offsetChannels, refShare }: Halves, weight: number): void {
    const belongs =
      Math.abs(offsetChannels - this.offsetChannels) < SAME_THROW_CHANNELS &&
      rows.every((row, i) => haveSameBlanks(row, this.blanks[i]));
    if (!belongs) {
      this.flush();
      this.offsetChannels = offsetChannels;
      rows.forEach((row, i) => evaluate({ row, scale: 1 }, this.blanks[i]));
    }
    rows.forEach((row, i) => {
      this.sums[i].paired.add({ row, scale: 1 }, weight * (i === 0 ? 1 - refShare : refShare));
      if (i === 0 || this.options.nomask) this.sums[i].alone.add({ row, scale: 1 }, weight);
    });
  }

  flush(): void {
    const weight = this.sums[0].alone.totalWeight;
    if (weight === 0) return;
    const fold = { offsetChannels: this.offsetChannels, refShare: this.sums[1].paired.totalWeight / weight };
    const [sig, ref] = this.sums.map(({ alone, paired }) => ({
      alone: viewOf(alone.finish().means),
      paired: viewOf(paired.finish().means),
    }));
    const folded = foldSamples(sig, ref, fold, this.options);
    withRows(() => this.target.add({ row: rowOf(folded), scale: 1 }, weight));
    for (const sum of this.sums.flatMap(({ alone, paired }) => [alone, paired])) sum.clear();
  }
}

/** From the first channel of one record to that of another, in Hz and in channels. */
function throwBetween(source: RecordSource, from: number, to: number) {
  const intervalsHz = source.field("frequency_interval");
  const startHz = (record: number) =>
    source.field("reference_frequency")[record] - source.field("reference_channel")[record] * intervalsHz[record];
  const hz = startHz(to) - startHz(from);
  return { hz, channels: hz / intervalsHz[from] };
}

function frequencySwitch(observation: Observation, rows: ScanRows, options: FrequencySwitchOptions): Calibration {
  const { source, reporter } = observation;
  if (rows.sigStates.length < 2 || !isFrequencySwitched(source, rows.records[0])) {
    throw new UserError(`${rows.name} does not hold two frequency-switched phases.`, "Use getps, getnod or getsigref.");
  }
  const states = requireWord("phase", options.phase ?? "sig", ["sig", "ref"]) === "sig" ? [1, 0] : [0, 1];
  const pairs = matchIntegrations(
    [
      [rows, states[0]],
      [rows, states[1]],
    ],
    options.intnum,
    reporter,
  );
  const scale = new TemperatureScale(observation, rows, options);
  const reader = scale.readerOf(rows);
  const throwOf = (index: number) => throwBetween(source, pairs[index][0].off, pairs[index][1].off);
  const powersOf = (index: number) => pairs[index].map((phase) => scale.reference(reader, phase));
  const against = (sig: Measurement, ref: Measurement, index: number): Measurement => ({
    ...scale.convert(scale.difference(sig, smoothed(ref, options.smthoff))),
    header: { tsysref: sig.tsys, freq_switch_offset: throwOf(index).hz },
  });
  const common = { rows, scale, count: pairs.length, phases: pairs.flat() };

  const overlaps = pairs.every((_, index) => Math.abs(throwOf(index).channels) < rows.channelCount);
  if (options.nofold || !overlaps) {
    if (!options.nofold)
      reporter.warn(`${rows.name}: the throw is wider than the band, so the phases were not folded.`);
    const measure = (index: number) => {
      const [sig, ref] = powersOf(index);
      return against(sig, ref, index);
    };
    return { ...common, folded: false, measure };
  }

  const halvesOf = (index: number): { measurement: Measurement; halves?: Halves } => {
    const [sig, ref] = powersOf(index);
    // Both halves take the signal phase's record, so that one factor brings the folded spectrum to its units.
    const [a, b] = [against(sig, ref, index), against({ ...ref, record: sig.record }, sig, index)];
    const [rowA, rowB] = [usableRow(a, tsysWeightOf), usableRow(b, tsysWeightOf)];
    if (!rowA || !rowB) return { measurement: scaled(a, NaN) };
    const { fields, share } = combinedHeader(a, b, tsysWeightOf);
    return {
      measurement: { ...a, ...fields },
      halves: { rows: [rowA, rowB], offsetChannels: throwOf(index).channels, refShare: share },
    };
  };
  const measure = (index: number): Measurement => {
    const { measurement, halves } = halvesOf(index);
    if (!halves) return measurement;
    const [sig, ref] = halves.rows.map(viewOf).map((view): FoldInput => ({ alone: view, paired: view }));
    return { ...measurement, samples: { row: rowOf(foldSamples(sig, ref, halves, options)), scale: 1 } };
  };
  const addAllTo = (sum: MeasurementSum) => {
    const batch = new FoldBatch(rows.channelCount, options, sum.rows);
    for (const index of pairs.keys()) {
      withRows(() => {
        const { measurement, halves } = halvesOf(index);
        if (halves) batch.add(halves, sum.weigh(measurement));
        sum.note(measurement, halves !== undefined);
      });
    }
    batch.flush();
  };
  return { ...common, folded: true, measure, addAllTo };
}

export const frequencySwitchMode: ModeMaker<FrequencySwitchOptions> = (observation, options) => ({
  suits: ({ records }) => isFrequencySwitched(observation.source, records[0]),
  calibrate: ([scan], selection) =>
    frequencySwitch(observation, new ScanRows(observation.source, scan, selection), options),
});
