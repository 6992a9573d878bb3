import { inspect } from "node:util";
import { requireFrame, requireVelocityDefinition } from "../sky/frame-names";
import { checkedOptions, requireInteger, requireNoSurplus } from "../support/arguments";
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";
import { combine, type SpectrumOperand, type Operator } from "./arithmetic";
import type { SpectrumAverageOptions } from "./methods/averaging";
import { channelOf } from "./axis";
import {
  BASELINE_CHECKS,
  fitBaselineSeries,
  regionsOutside,
  type BaselineModel,
  type BaselineOptions,
} from "./fitting/baseline";
import { regriddedBand } from "./channel-grid";
import { Container } from "./container";
import { describeSpectrum } from "./describe";
import type { ReadOptions, WriteOptions } from "./methods/files";
import { inFluxUnit } from "./methods/flux-unit";
import type { SpectrumPlot, SpectrumPlotOptions, SpectrumSaveOptions } from "./methods/plots";
import { shiftedFields, sourceVelocityAt, type RedshiftOptions } from "./methods/redshift";
import { channelRange, type Region, type SpectralPlace, type SpectralPlaceRanges } from "./regions";
import { inDefinition, inFrame } from "./rest-frame";
import { requireServices } from "./methods/services";
import { asThinning, binned, smoothSpectrum, type SmoothOptions, type SmoothingMethod } from "./smooth";
import { SpectrumMeasures } from "./methods/spectrum-measures";

interface FittedBaseline {
  readonly model: BaselineModel;
  /** The samples from before the last removal. */
  readonly before?: Float32Array;
}

// Kept by samples, and not in a field, so that a fit lapses with the data it belongs to and is never copied or saved.
const baselines = new WeakMap<Float32Array, FittedBaseline>();

/**
 * One spectrum with its header: what `g.s[0]` holds and what the library returns. Methods return a new spectrum,
 * except `baseline`, `undo_baseline`, `shift_spectrum_to` and those named `set_`, which change this one as in dysh.
 */
export class Spectrum extends SpectrumMeasures {
  /** Reads SDFITS, a FITS image or table, CSV, ECSV, plain text or the output of `write_ascii`. */
  static read(file: string, options?: ReadOptions): Spectrum {
    return requireServices<Spectrum>().read(file, options);
  }

  /** A spectrum from samples and the keywords of an SDFITS row, of which CTYPE1, CRVAL1, CDELT1 and CRPIX1 are needed. */
  static make_spectrum(data: ArrayLike<number>, meta: Readonly<Record<string, unknown>>): Spectrum {
    return requireServices<Spectrum>().make(data, meta);
  }

  /** Writes SDFITS, a FITS image, CSV, ECSV, IPAC, VOTable or plain text: `spectrum.write("galaxy.ecsv")`. */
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

  /** The weighted mean of this spectrum and one or more others. Of a list of weights, the first is this one's. */
  average(spectra: Spectrum | Iterable<Spectrum>, options: SpectrumAverageOptions = {}): Spectrum {
    requireNoSurplus("average", arguments.length, ["spectra", "options"]);
    return noted(requireServices<Spectrum>().average(this, spectra, options), "average", spectra, options);
  }

  /** A copy in another multiple of its unit, such as `'mK'` or `'mJy'`. */
  with_flux_unit(unit: string): this {
    requireNoSurplus("with_flux_unit", arguments.length, ["unit"]);
    return noted(inFluxUnit(this, unit), "with_flux_unit", unit);
  }

  /** dysh's older name for `with_flux_unit`. */
  new_flux_unit(unit: string): this {
    requireNoSurplus("new_flux_unit", arguments.length, ["unit"]);
    return this.with_flux_unit(unit);
  }

  /** The same as `with_flux_unit`. */
  to(unit: string): this {
    requireNoSurplus("to", arguments.length, ["unit"]);
    return this.with_flux_unit(unit);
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

  /** dysh's name for `slice`. */
  crop(from: SpectralPlace, to: SpectralPlace): this {
    requireNoSurplus("crop", arguments.length, ["from", "to"]);
    return this.slice(from, to);
  }

  /** A copy with each run of `width` channels averaged into one. Blanks are skipped, and a last partial run is left out. */
  rebin(width: number): this {
    requireNoSurplus("rebin", arguments.length, ["width"]);
    return noted(binned(this, width), "rebin", width);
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

  /** The ranges of channels that the last fit of `baseline` left out, if there is a fit. */
  get exclude_regions(): readonly Region[] | undefined {
    const model = this.baseline_model;
    return model && regionsOutside(model);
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

  /** Sets the source's redshift, in `velocity_frame`. The axis stays as it is. */
  set_redshift_to(redshift: number): this {
    requireNoSurplus("set_redshift_to", arguments.length, ["redshift"]);
    this.source_velocity = sourceVelocityAt(this, { redshift });
    return noted(this, "set_redshift_to", redshift);
  }

  /** Sets the source's relativistic velocity in `velocity_frame`, in km/s or with its unit. The axis stays as it is. */
  set_radial_velocity_to(radial_velocity: number | string): this {
    requireNoSurplus("set_radial_velocity_to", arguments.length, ["radial_velocity"]);
    this.source_velocity = sourceVelocityAt(this, { radial_velocity: radial_velocity ?? NaN });
    return noted(this, "set_radial_velocity_to", radial_velocity);
  }

  /** Rescales the axis as if the source had another redshift or velocity. `{ redshift: 0 }` gives its rest frame. */
  shift_spectrum_to(options: RedshiftOptions): this {
    requireNoSurplus("shift_spectrum_to", arguments.length, ["options"]);
    return noted(Object.assign(this, shiftedFields(this, options)), "shift_spectrum_to", options);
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
  if (Array.isArray(value) && value[0] instanceof Container) return `<${value.length} spectra>`;
  if (value === undefined) return undefined;
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 16 });
}
