import { median, summarize } from "../../numeric/statistics";
import { requireFrame, requireVelocityDefinition } from "../../sky/frame-names";
import { frameVelocityMps } from "../../sky/frames";
import { asText, checkedOptions, requireNoSurplus, requireNumber, requireWord } from "../../support/arguments";
import type { VelocityAxisOptions } from "../axis";
import { growthOfSpectrum, type CogOptions } from "./curve-of-growth";
import type { CurveOfGrowth } from "../measures/curve-of-growth";
import { normalness, rollRatios, signalRatio, signalToNoise, type SignalToNoiseOptions } from "../measures/quality";
import { spectrumStatistics, type SpectrumStatistics, type StatisticsOptions } from "../measures/statistics";
import { SpectrumProperties } from "./spectrum-properties";

/** The methods of a spectrum that give numbers, and leave it as it is. */
export class SpectrumMeasures extends SpectrumProperties {
  /**
   * The statistics of the finite channels. As in dysh, and unlike the `stats` command, the rms divides by n. With
   * `roll` they are those of the differences between channels that far apart, whose rms over √2 is the noise whatever
   * the baseline.
   */
  stats(options: StatisticsOptions = {}): SpectrumStatistics {
    return spectrumStatistics(this, checkedOptions("stats", options, { roll: requireNumber }).roll);
  }

  /** The mean of the finite channels. */
  mean(): number {
    return summarize(this.data).mean;
  }

  /** The median of the finite channels. */
  median(): number {
    return median(this.data);
  }

  /** The lowest finite sample. */
  min(): number {
    return summarize(this.data).min;
  }

  /** The highest finite sample. */
  max(): number {
    return summarize(this.data).max;
  }

  /** The sum of the finite channels. */
  sum(): number {
    return summarize(this.data).sum;
  }

  /** The signal-to-noise ratio of the peak or, as the options say, of the deepest absorption or the flux. */
  snr(options: SignalToNoiseOptions = {}): number {
    requireNoSurplus("snr", arguments.length, ["options"]);
    return signalToNoise(this.data, options);
  }

  /** Σy/Σ|y|, which is 1 for pure emission, −1 for pure absorption, and near 0 for noise. */
  sratio(): number {
    requireNoSurplus("sratio", arguments.length, []);
    return signalRatio(this.data);
  }

  /** The p-value of the Anderson–Darling test. Above 0.05 the samples pass for Gaussian noise. */
  normalness(): number {
    requireNoSurplus("normalness", arguments.length, []);
    return normalness(this.data);
  }

  /** For each lag from 1 to `rollmax`, the scatter of the samples over that of their differences. White noise gives 1. */
  roll(rollmax = 1): Float64Array {
    requireNoSurplus("roll", arguments.length, ["rollmax"]);
    return rollRatios(this.data, rollmax);
  }

  /** The line's area, centre and widths with their errors, by its curve of growth. Take the baseline out first. */
  cog(options: CogOptions = {}): CurveOfGrowth {
    requireNoSurplus("cog", arguments.length, ["options"]);
    return growthOfSpectrum(this, options);
  }

  /** The velocity of each channel. */
  axis_velocity(unit: "km/s" | "m/s" = "km/s"): Float64Array {
    requireNoSurplus("axis_velocity", arguments.length, ["unit"]);
    return this.velocity_axis_to(unit);
  }

  /** The velocity of each channel in any frame and convention, leaving the spectrum as it is. */
  velocity_axis_to(unit: "km/s" | "m/s" = "km/s", options: VelocityAxisOptions = {}): Float64Array {
    requireNoSurplus("velocity_axis_to", arguments.length, ["unit", "options"]);
    const { toframe = this.velocity_frame, doppler_convention = this.doppler_convention } = checkedOptions(
      "velocity_axis_to",
      options,
      { toframe: asText, doppler_convention: asText },
    );
    return this.checkedAxis({
      unit: requireWord("unit", unit, ["km/s", "m/s"]),
      frame: requireFrame(toframe),
      veldef: requireVelocityDefinition(doppler_convention),
    }).values(this.nchan);
  }

  /** What a change from `velocity_frame` to another frame adds to the source's velocity, in km/s. */
  get_velocity_shift_to(toframe: string): number {
    requireNoSurplus("get_velocity_shift_to", arguments.length, ["toframe"]);
    const { frame } = this.checkedAxis({ unit: "Hz", frame: requireFrame(toframe) });
    return frameVelocityMps(this, this.velocity_frame, frame) / 1e3;
  }
}
