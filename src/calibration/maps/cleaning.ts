// What is done to each spectrum of a map once it is calibrated: its gain, spikes and baseline, and the verdict on it.
import type { RowFault } from "../../sdfits/row-quality";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { evaluate, viewOf } from "../arithmetic/rows";
import type { Calibration } from "../calibration";
import { rejected, scaled, type Measurement } from "../measurement";
import type { MapCalibrationOptions } from "../options";
import { BaselineRemover } from "./baseline-remover";
import { lineFreeChannels, type LineFreeChannels } from "./line-free";
import { blankSpikes, channelNoise, finiteChannels, meanLevel, scattersBeyond } from "./spectrum-quality";

/** The measured noise scatters by this over the root of the number of channels. */
export const NOISE_SCATTER = 1.3;
const LEAST_JUDGED_CHANNELS = 250;

/** What the spectra of one scan, feed and polarization share. */
interface Workbench {
  readonly calibration: Calibration;
  readonly lineFree: LineFreeChannels;
  readonly baseline: BaselineRemover | undefined;
}

/** Line-free channels ask for a baseline, of order 1 unless `nfit` says otherwise. −1 is none. */
const orderOf = ({ nfit, regions, exclude, mask }: MapCalibrationOptions) =>
  nfit ?? (regions || exclude || mask ? 1 : -1);

/** The noise by the radiometer equation, in the spectrum's units. A continuum of that `level` adds to Tsys. */
function expectedNoise(measurement: Measurement, { scale }: Calibration, level: number): number {
  const { samples, tsys, frequency_resolution, exposure } = measurement;
  const system = { ...measurement, samples: { ...samples, scale: tsys } };
  return (
    ((scale?.convert(system) ?? system).samples.scale + Math.max(0, level)) / Math.sqrt(frequency_resolution * exposure)
  );
}

/** Subtracts the baseline in place, and gives the reason to reject them if there is one. */
function cleanSamples(
  measurement: Measurement,
  bench: Workbench,
  options: MapCalibrationOptions,
): RowFault | undefined {
  const { maxnoise, maxripple } = options;
  const samples = viewOf(measurement.samples.row);
  const isJudged = (maxnoise ?? maxripple) !== undefined;
  if (!isJudged && !bench.baseline) return undefined;
  const channels = finiteChannels(samples, bench.lineFree.of(measurement.record));
  const level = isJudged ? meanLevel(samples, channels) : 0;
  if (bench.baseline && !bench.baseline.subtract(samples, channels)) return "window";
  if (!isJudged) return undefined;
  const noise = channelNoise(samples, channels);
  if (Number.isNaN(noise)) return "window";
  if (maxnoise && noise > maxnoise * expectedNoise(measurement, bench.calibration, level)) return "noisy";
  if (maxripple && scattersBeyond(maxripple * noise, bench.baseline ? 0 : level, samples, channels)) return "ripple";
  return undefined;
}

/** Wraps the calibrations of one call, so that each of their spectra comes out clean or rejected. */
export class MapCleaner {
  /** Only the latest is held, since a map has thousands and goes through them in turn. */
  private bench: Workbench | undefined;
  private hasWarnedOfCutLine = false;

  constructor(
    private readonly options: MapCalibrationOptions,
    private readonly reporter: Reporter,
  ) {
    if ((options.mintsys ?? 0) > (options.maxtsys ?? Infinity))
      throw new UserError("mintsys is above maxtsys, which leaves nothing.", "Exchange the two.");
  }

  /** `gain` multiplies the spectra and their Tsys. */
  cleaned(calibration: Calibration, gain: number): Calibration {
    const { despike, maxnoise, maxripple, mintsys = 0, maxtsys = Infinity } = this.options;
    const touchesSamples = despike || (maxnoise ?? maxripple) !== undefined || orderOf(this.options) >= 0;
    if (!touchesSamples && gain === 1 && mintsys === 0 && maxtsys === Infinity) return calibration;
    const measure = (index: number): Measurement => {
      const calibrated = calibration.measure(index);
      if (calibrated.isUnusable) return calibrated;
      const measurement = { ...scaled(calibrated, gain), tsys: gain * calibrated.tsys };
      if (measurement.tsys < mintsys || measurement.tsys > maxtsys)
        return rejected(measurement, "tsysLimit", calibration.rows);
      const row = touchesSamples && evaluate(measurement.samples);
      if (!row) return measurement;
      if (despike && blankSpikes(viewOf(row))) this.warnOfCutLine();
      const clean = { ...measurement, samples: { row, scale: 1 } };
      const fault = cleanSamples(clean, this.benchFor(calibration, clean), this.options);
      return fault ? rejected(clean, fault, calibration.rows) : clean;
    };
    return { ...calibration, measure, addAllTo: undefined };
  }

  private warnOfCutLine(): void {
    if (this.hasWarnedOfCutLine) return;
    this.hasWarnedOfCutLine = true;
    this.reporter.warn("despike has blanked features that are several channels wide. If they are lines, leave it out.");
  }

  private benchFor(calibration: Calibration, { record, header }: Measurement): Workbench {
    if (this.bench?.calibration === calibration) return this.bench;
    const { options, reporter } = this;
    const { rows, folded = false } = calibration;
    const axis = { ...rows.source.header(record), freq_switch_offset: header?.freq_switch_offset ?? 0 };
    const lineFree = lineFreeChannels(rows, axis, folded, options, reporter);
    const count = lineFree.usual.length;
    if (count === 0) throw new UserError("No line-free channel is left.", "Widen regions, or exclude less.");
    const scatter = NOISE_SCATTER / Math.sqrt(count);
    if (count < LEAST_JUDGED_CHANNELS && (options.maxnoise ?? Infinity) < 1 + 4 * scatter) {
      reporter.warn(
        "With so few line-free channels the measured noise scatters widely, so maxnoise will reject good spectra too. " +
          `Raise it to ${(1 + 4 * scatter).toFixed(1)}, or widen the regions.`,
      );
    }
    const order = orderOf(options);
    const baseline = order < 0 ? undefined : new BaselineRemover(order, rows.channelCount, lineFree.usual);
    return (this.bench = { calibration, lineFree, baseline });
  }
}
