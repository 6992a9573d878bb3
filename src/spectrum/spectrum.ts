import { inspect } from "node:util";
import { median, summarize } from "../numeric/statistics";
import type { VelocityDefinition } from "../sky/doppler";
import { parseVeldef, requireFrame, requireVelocityDefinition, type Frame } from "../sky/frame-names";
import { requireKnownOptions, requireWord } from "../support/arguments";
import { isPlainObject } from "../support/plain-object";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { combine, type Operand, type Operator } from "./arithmetic";
import { channelFrequencyHz, channelOf, spectralAxis, type AxisChoice } from "./axis";
import { fitBaselineSeries, type BaselineModel, type BaselineOptions } from "./fitting/baseline";
import { regriddedAxis } from "./channel-grid";
import { Container } from "./container";
import { describeSpectrum } from "./describe";
import type { ReadOptions, WriteOptions } from "./file-methods";
import { channelRange, type Place, type PlaceRanges } from "./regions";
import { inDefinition, inFrame } from "./rest-frame";
import { requireServices } from "./services";
import { smoothSpectrum, type SmoothingMethod } from "./smooth";

interface Thinning {
  /** The step to thin by after smoothing; true means the width. */
  readonly decimate?: boolean | number;
}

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

  add(operand: Operand): this {
    return this.calculate("add", operand);
  }

  subtract(operand: Operand): this {
    return this.calculate("subtract", operand);
  }

  multiply(operand: Operand): this {
    return this.calculate("multiply", operand);
  }

  divide(operand: Operand): this {
    return this.calculate("divide", operand);
  }

  private calculate(operator: Operator, operand: Operand): this {
    return noted(combine(this, operator, operand), operator, operand);
  }

  /** The channels between two places, in either order and both included: `slice('1420MHz', '1421MHz')`. */
  slice(from: Place = 0, to: Place = this.nchan - 1): this {
    const [first, last] = channelRange(channelOf(this, from), channelOf(this, to), this.nchan);
    const part = this.selectChannels(first, last - first + 1, 1);
    part.center_frequency = channelFrequencyHz(this, (first + last) / 2);
    return noted(part, "slice", from, to);
  }

  /** @internal Channels first, first + step, … with the axis to match. The step may be negative. */
  selectChannels(first: number, count: number, step: number): this {
    const samples = this.data;
    const data = new Float32Array(count);
    for (let i = 0; i < count; i++) data[i] = samples[first + i * step];
    const axis = regriddedAxis(this, first, step);
    const bandwidth = count === this.nchan ? this.bandwidth : Math.abs(axis.frequency_interval) * count;
    return this.with({ data, ...axis, bandwidth });
  }

  /** @internal An empty container of the same kind. */
  emptied(): this {
    return new (this.constructor as new () => this)();
  }

  /** Whether the samples run through time, as in continuum mode, and not through frequency. */
  get isContinuum(): boolean {
    return false;
  }

  /** The width is the boxcar's, or the final FWHM for a Gaussian. */
  smooth(method: SmoothingMethod = "hanning", width?: number | string | Thinning, options: Thinning = {}): this {
    if (typeof width === "object") return this.smooth(method, undefined, width);
    requireKnownOptions("smooth", options, ["decimate"]);
    return noted(smoothSpectrum(this, method, width, options.decimate), "smooth", method, width, options);
  }

  /** Over the finite channels. As in dysh, and unlike the `stats` command, the rms divides by n. */
  stats(): { mean: number; median: number; rms: number; min: number; max: number; npt: number; nan: number } {
    const { count, mean, variance, min, max } = summarize(this.data);
    const rms = count === 1 ? 0 : Math.sqrt((variance * (count - 1)) / count);
    return { mean, median: median(this.data), rms, min, max, npt: this.nchan, nan: this.nchan - count };
  }

  /** Fits a baseline, keeps it as `baseline_model`, and with `remove` subtracts it. Bare ranges are those to exclude. */
  baseline(degree: number, optionsOrExclude: BaselineOptions | PlaceRanges = {}): this {
    const options = (
      isPlainObject(optionsOrExclude) ? optionsOrExclude : { exclude: optionsOrExclude }
    ) as BaselineOptions;
    requireKnownOptions("baseline", options, ["include", "exclude", "model", "remove"]);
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

  get doppler_convention(): VelocityDefinition {
    return parseVeldef(this.velocity_definition).definition;
  }

  /** The frequency of each channel in Hz, in `velocity_frame`. */
  get spectral_axis(): Float64Array {
    return this.axisValues({ unit: "Hz" });
  }

  /** The velocity of each channel. */
  axis_velocity(unit: "km/s" | "m/s" = "km/s"): Float64Array {
    return this.velocity_axis_to(unit);
  }

  /** The velocity of each channel in any frame and convention, leaving the spectrum as it is. */
  velocity_axis_to(
    unit: "km/s" | "m/s" = "km/s",
    options: { toframe?: string; doppler_convention?: string } = {},
  ): Float64Array {
    requireKnownOptions("velocity_axis_to", options, ["toframe", "doppler_convention"]);
    return this.axisValues({
      unit: requireWord("unit", unit, ["km/s", "m/s"]),
      frame: requireFrame(options.toframe ?? this.velocity_frame),
      veldef: requireVelocityDefinition(options.doppler_convention ?? this.doppler_convention),
    });
  }

  private axisValues(choice: AxisChoice): Float64Array {
    const axis = spectralAxis(this, choice);
    if (axis.warning) defaultReporter.warn(axis.warning);
    return axis.values(this.nchan);
  }

  /** A copy in another frame, named as in GBTIDL, FITS or astropy: `'LSR'`, `'BARYCENT'`, `'icrs'`. */
  with_frame(toframe: string): this {
    return noted(inFrame(this, requireFrame(toframe)), "with_frame", toframe);
  }

  /** A copy whose velocities are `'radio'`, `'optical'` or `'relativistic'`. */
  with_velocity_convention(convention: string): this {
    return noted(inDefinition(this, requireVelocityDefinition(convention)), "with_velocity_convention", convention);
  }

  set_frame(toframe: string): this {
    this.assign(inFrame(this, requireFrame(toframe)).with({ data: this.data }));
    return noted(this, "set_frame", toframe);
  }

  set_convention(convention: string): this {
    this.assign(inDefinition(this, requireVelocityDefinition(convention)).with({ data: this.data }));
    return noted(this, "set_convention", convention);
  }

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
  result.history = [...result.history, `${method}(${given.join(", ")})`];
  return result;
}

function argumentText(value: unknown): string | undefined {
  if (value instanceof Container) return `<scan ${value.scan_number}>`;
  if (value === undefined) return undefined;
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 16 });
}
