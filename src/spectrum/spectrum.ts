import { inspect } from "node:util";
import type { VelocityDefinition } from "../sky/doppler";
import { parseVeldef, requireFrame, requireVelocityDefinition, type Frame } from "../sky/frame-names";
import {
  asText,
  checkedOptions,
  requireInteger,
  requireNoSurplus,
  requireNumber,
  requireWord,
} from "../support/arguments";
import { isPlainObject } from "../support/plain-object";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { combine, type SpectrumOperand, type Operator } from "./arithmetic";
import { channelOf, spectralAxis, type AxisChoice, type VelocityAxisOptions } from "./axis";
import { BASELINE_CHECKS, fitBaselineSeries, type BaselineModel, type BaselineOptions } from "./fitting/baseline";
import { regriddedBand } from "./channel-grid";
import { Container } from "./container";
import { describeSpectrum } from "./describe";
import type { ReadOptions, WriteOptions } from "./file-methods";
import { spectrumStatistics, type SpectrumStatistics, type StatisticsOptions } from "./measures/statistics";
import type { SpectrumPlot, SpectrumPlotOptions, SpectrumSaveOptions } from "./plot-methods";
import { channelRange, type SpectralPlace, type SpectralPlaceRanges } from "./regions";
import { inDefinition, inFrame } from "./rest-frame";
import { requireServices } from "./services";
import { asThinning, smoothSpectrum, type SmoothOptions, type SmoothingMethod } from "./smooth";

interface FittedBaseline {
  readonly model: BaselineModel;
  /** The samples from before the last removal. */
  readonly before?: Float32Array;
}

// Kept by samples, and not in a field, so that a fit lapses with the data it belongs to and is never copied or saved.
const baselines = new WeakMap<Float32Array, FittedBaseline>();

/**
 * One spectrum with its header: what `g.s[0]` holds and what the library returns. Methods return a new spectrum,
 * except `baseline`, `undo_baseline`, `set_frame` and `set_convention`, which change this one as they do in dysh.
 */
export class Spectrum extends Container {
  /** Reads SDFITS, CSV, ECSV, plain text or the output of `write_ascii`. */
  static read(file: string, options?: ReadOptions): Spectrum {
    return requireServices<Spectrum>().read(file, options);
  }

  /** Writes SDFITS, CSV, ECSV, IPAC, VOTable or plain text: `spectrum.write("galaxy.ecsv")`. */
  write(file: string, options?: WriteOptions): void {
    requireServices<Spectrum>().write(this, file, options);
  }

  /**
   * Plots the spectrum, as dysh does: `spectrum.plot({ xaxis_unit: "km/s" }).savefig("line.pdf")`. At the prompt the
   * plotter draws it; measurements keep their own axis.
   */
  plot(options?: SpectrumPlotOptions): SpectrumPlot<Spectrum> {
    return requireServices<Spectrum>().plot(this, options);
  }

  /** Writes the spectrum's last plot, or a plain one if it has none, as PNG, SVG, PDF, EPS or PostScript. */
  savefig(file: string, options?: SpectrumSaveOptions): void {
    requireServices<Spectrum>().savefig(this, file, options);
  }

  /** A copy with a spectrum, a number or an array added, channel by channel. */
  add(operand: SpectrumOperand): this {
    return this.calculate("add", operand, arguments.length);
  }

  /** A copy with a spectrum, a number or an array subtracted, channel by channel. */
  subtract(operand: SpectrumOperand): this {
    return this.calculate("subtract", operand, arguments.length);
  }

  /** A copy multiplied by a spectrum, a number or an array, channel by channel. */
  multiply(operand: SpectrumOperand): this {
    return this.calculate("multiply", operand, arguments.length);
  }

  /** A copy divided by a spectrum, a number or an array, channel by channel. */
  divide(operand: SpectrumOperand): this {
    return this.calculate("divide", operand, arguments.length);
  }

  private calculate(operator: Operator, operand: SpectrumOperand, argumentCount: number): this {
    requireNoSurplus(operator, argumentCount, ["operand"]);
    return noted(combine(this, operator, operand), operator, operand);
  }

  /** The channels between two places, in either order and both included: `slice('1420MHz', '1421MHz')`. */
  slice(from: SpectralPlace = 0, to: SpectralPlace = this.nchan - 1): this {
    requireNoSurplus("slice", arguments.length, ["from", "to"]);
    const [first, last] = channelRange(channelOf(this, from), channelOf(this, to), this.nchan);
    return noted(this.selectChannels(first, last - first + 1, 1), "slice", from, to);
  }

  /** `count` channels from `first` on, `step` apart, with the axis to match. A negative step reverses them. */
  selectChannels(first: number, count: number, step: number): this {
    const last = this.nchan - 1;
    requireInteger("first", first, 0, last);
    requireInteger("The step's size", Math.abs(step), 1, Number.MAX_SAFE_INTEGER);
    requireInteger("count", count, 1, Math.floor((step > 0 ? last - first : first) / Math.abs(step)) + 1);
    const samples = this.data;
    const data = new Float32Array(count);
    for (let i = 0; i < count; i++) data[i] = samples[first + i * step];
    return this.with({ data, ...regriddedBand(this, first, step, count) });
  }

  /** A container of the same kind, spectrum or continuum, with no data and a blank header. */
  emptied(): this {
    return new (this.constructor as new () => this)();
  }

  /** Whether the samples run through time, as in continuum mode, and not through frequency. */
  get isContinuum(): boolean {
    return false;
  }

  /** A smoothed copy. The width, in channels or as a quantity, is the boxcar's, or the final FWHM for a Gaussian. */
  smooth(
    method: SmoothingMethod = "hanning",
    width?: number | string | SmoothOptions,
    options: SmoothOptions = {},
  ): this {
    const isWidthLeftOut = typeof width === "object";
    requireNoSurplus(
      "smooth",
      arguments.length,
      isWidthLeftOut ? ["method", "options"] : ["method", "width", "options"],
    );
    if (isWidthLeftOut) return this.smooth(method, undefined, width);
    const checked = checkedOptions("smooth", options, { decimate: asThinning });
    return noted(smoothSpectrum(this, method, width, checked.decimate), "smooth", method, width, checked);
  }

  /**
   * The statistics of the finite channels. As in dysh, and unlike the `stats` command, the rms divides by n. With
   * `roll` they are those of the differences between channels that far apart, whose rms over √2 is the noise whatever
   * the baseline.
   */
  stats(options: StatisticsOptions = {}): SpectrumStatistics {
    return spectrumStatistics(this, checkedOptions("stats", options, { roll: requireNumber }).roll);
  }

  /** Fits a baseline, keeps it as `baseline_model`, and with `remove` subtracts it. Bare ranges are those to exclude. */
  baseline(degree: number, optionsOrExclude: BaselineOptions | SpectralPlaceRanges = {}): this {
    const given = (
      isPlainObject(optionsOrExclude) ? optionsOrExclude : { exclude: optionsOrExclude }
    ) as BaselineOptions;
    requireNoSurplus("baseline", arguments.length, ["degree", "options"]);
    const options = checkedOptions("baseline", given, BASELINE_CHECKS);
    const model = fitBaselineSeries(this, degree, options);
    const before = options.remove ? this.data : baselines.get(this.data)?.before;
    if (options.remove) this.data = combine(this, "subtract", model.values).data;
    baselines.set(this.data, { model, before });
    return noted(this, "baseline", degree, options);
  }

  /** The last fit of `baseline`, if there is one. */
  get baseline_model(): BaselineModel | undefined {
    return baselines.get(this.data)?.model;
  }

  /** Puts back the data from before the last baseline that was removed, and forgets that fit. */
  undo_baseline(): this {
    const fitted = baselines.get(this.data);
    if (!fitted)
      throw new UserError("This spectrum has no baseline to undo.", "Fit one with its baseline method first.");
    baselines.delete(this.data);
    if (fitted.before) this.data = fitted.before;
    return noted(this, "undo_baseline");
  }

  /** The frame that VELDEF names, in which axes are given unless another is asked for. */
  get velocity_frame(): Frame {
    return parseVeldef(this.velocity_definition).frame;
  }

  /** The velocity definition that VELDEF names, in which velocities are given unless another is asked for. */
  get doppler_convention(): VelocityDefinition {
    return parseVeldef(this.velocity_definition).definition;
  }

  /** The frequency of each channel in Hz, in `velocity_frame`. */
  get spectral_axis(): Float64Array {
    return this.axisValues({ unit: "Hz" });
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
    return this.axisValues({
      unit: requireWord("unit", unit, ["km/s", "m/s"]),
      frame: requireFrame(toframe),
      veldef: requireVelocityDefinition(doppler_convention),
    });
  }

  private axisValues(choice: AxisChoice): Float64Array {
    const axis = spectralAxis(this, choice);
    if (axis.warning) defaultReporter.warn(axis.warning);
    return axis.values(this.nchan);
  }

  /** A copy in another frame, named as in GBTIDL, FITS or astropy: `'LSR'`, `'BARYCENT'`, `'icrs'`. */
  with_frame(toframe: string): this {
    requireNoSurplus("with_frame", arguments.length, ["toframe"]);
    return noted(inFrame(this, requireFrame(toframe)), "with_frame", toframe);
  }

  /** A copy whose velocities are `'radio'`, `'optical'` or `'relativistic'`. */
  with_velocity_convention(convention: string): this {
    requireNoSurplus("with_velocity_convention", arguments.length, ["convention"]);
    return noted(inDefinition(this, requireVelocityDefinition(convention)), "with_velocity_convention", convention);
  }

  /** Changes this spectrum to another frame, as `with_frame` does to a copy. */
  set_frame(toframe: string): this {
    requireNoSurplus("set_frame", arguments.length, ["toframe"]);
    this.assign(inFrame(this, requireFrame(toframe)).with({ data: this.data }));
    return noted(this, "set_frame", toframe);
  }

  /** Changes this spectrum's velocity definition, as `with_velocity_convention` does to a copy. */
  set_convention(convention: string): this {
    requireNoSurplus("set_convention", arguments.length, ["convention"]);
    this.assign(inDefinition(this, requireVelocityDefinition(convention)).with({ data: this.data }));
    return noted(this, "set_convention", convention);
  }

  /** A short description of the spectrum, as the prompt shows it. */
  override toString(): string {
    return describeSpectrum(this, this.isContinuum ? "Continuum" : "Spectrum");
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** Adds a method's call to the history of its result. */
function noted<S extends Container>(result: S, method: string, ...args: unknown[]): S {
  const given = args.map(argumentText).filter((text) => text !== undefined && text !== "{}");
  result.addToHistory(`${method}(${given.join(", ")})`);
  return result;
}

function argumentText(value: unknown): string | undefined {
  if (value instanceof Container) return `<scan ${value.scan_number}>`;
  if (value === undefined) return undefined;
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 16 });
}
