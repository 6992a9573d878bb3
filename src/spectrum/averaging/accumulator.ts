import { asReporter, asWord, badValue, checkedOptions, type Check, type Checks } from "../../support/arguments";
import { NUMBER_TYPES, Pointer } from "../../support/guide-types";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { ALIGNMENTS, alignedTo, axisDisagreement, type Alignment } from "./alignment";
import { HeaderTotals } from "./header-totals";
import { isCrossPolarization } from "./polarizations";
import type { Spectrum } from "../spectrum";
import { WEIGHTINGS, weightOf, type Weighting } from "./weights";

/** How an accumulator weights and lines up a spectrum. */
export interface AccumulatorOptions {
  /** One weight, or one per channel. It overrides `weights`. */
  readonly weight?: number | ArrayLike<number>;
  /** How the spectra are weighted: one of `WEIGHTINGS`. By default it is 'tsys', the radiometer weight. */
  readonly weights?: Weighting;
  /** What is matched before averaging: one of `ALIGNMENTS`. By default it is 'none', which adds channel by channel. */
  readonly align?: Alignment;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/** The kinds of mismatch that each average has warned of, by its template, so that a long loop says each once. */
const warningsGiven = new WeakMap<Pointer<Float32Array>, Set<string>>();

function warningsOf(template: Spectrum): Set<string> {
  const given = warningsGiven.get(template.data_ptr) ?? new Set<string>();
  warningsGiven.set(template.data_ptr, given);
  return given;
}

/** Warnings that differ only in their numbers, as those of a frame do from row to row, count as one kind. */
function onceForEachAverage(template: Spectrum, reporter: Reporter): Pick<Reporter, "warn"> {
  const given = warningsOf(template);
  return {
    warn(message) {
      const kind = message.replace(/-?[\d.]+/g, "");
      if (!given.has(kind)) reporter.warn(message);
      given.add(kind);
    },
  };
}

export const AVERAGE_CHECKS: Checks<Omit<AccumulatorOptions, "weight">> = {
  weights: asWord(WEIGHTINGS),
  align: asWord(ALIGNMENTS),
  reporter: asReporter,
};

const asWeight: Check<number | ArrayLike<number>> = (name, given) => {
  if (typeof given === "number" || typeof (given as ArrayLike<number> | null)?.[0] === "number") return given as number;
  throw badValue(name, given, "one number, or one for each channel");
};

const ADD_CHECKS: Checks<AccumulatorOptions> = { weight: asWeight, ...AVERAGE_CHECKS };

/** A running weighted sum of spectra. */
export class Accumulator extends HeaderTotals {
  /** The sum of weight times sample, in each channel. */
  data_ptr = new Pointer<Float64Array>(new Float64Array(0));
  /** The sum of the weights, in each channel. */
  wt_ptr = new Pointer<Float64Array>(new Float64Array(0));
  /** The channel spacing of the first spectrum, in Hz. */
  f_delt = 0;
  /** The first spectrum added, whose header the average takes, with the history of them all. */
  template: Spectrum | undefined = undefined;

  /**
   * Adds a spectrum to the sum. It returns false, and adds nothing, if the spectrum is wholly blank or has no usable
   * weight.
   */
  add(given: Spectrum, options: AccumulatorOptions = {}): boolean {
    const checked = checkedOptions("Accumulator.add", options, ADD_CHECKS);
    const { align = "none", reporter = defaultReporter } = checked;
    const givenWeight = checkedWeight(checked.weight ?? weightOf(given, checked.weights), given.nchan);
    const template = this.n > 0 ? this.template : undefined;
    const { spectrum, weight } = template
      ? alignedTo(template, { spectrum: given, weight: givenWeight }, align, onceForEachAverage(template, reporter))
      : { spectrum: given, weight: givenWeight };
    if (template && spectrum.nchan !== template.nchan) {
      throw new UserError(
        `A spectrum of ${spectrum.nchan} channels cannot be averaged with those of ${template.nchan}; it was not added.`,
        "Start a new average (sclear), or regrid it with align='frequency'.",
      );
    }
    const isGood = (sample: number, i: number) =>
      Number.isFinite(sample) && isUsable(typeof weight === "number" ? weight : weight[i]);
    if (!spectrum.data.some(isGood)) return false;

    if (template) this.compare(template, given, align, reporter);
    else this.start(spectrum);
    if (!(spectrum.exposure > 0)) reporter.warn("A spectrum has no exposure; 1 s is assumed.");
    if (spectrum.units === "Counts" && spectrum.data.every((sample) => sample === 0 || Number.isNaN(sample))) {
      reporter.warn(
        `A spectrum of scan ${spectrum.scan_number} has zero counts throughout. It was added all the same.`,
      );
    }
    const [sums, totals] = [this.data_ptr.value, this.wt_ptr.value];
    if (typeof weight === "number") addEvenly(spectrum.data, weight, sums, totals);
    this.addHeader(spectrum, typeof weight === "number" ? weight : addWeighted(spectrum.data, weight, sums, totals));
    return true;
  }

  /** Adds each of the spectra, and says how many could not be used. */
  addAll(spectra: Iterable<Spectrum>, options: AccumulatorOptions = {}): void {
    const { reporter = defaultReporter } = checkedOptions("Accumulator.addAll", options, ADD_CHECKS);
    let skipped = 0;
    for (const spectrum of spectra) if (!this.add(spectrum, options)) skipped++;
    if (skipped === 0) return;
    reporter.warn(`Skipped ${skipped} spectra that are blank or have no usable weight.`);
  }

  /** The weighted mean so far, with the header of the first spectrum. The sum is kept. */
  average(): Spectrum {
    if (this.n === 0 || !this.template) {
      throw new UserError("There is nothing to average.", "Add spectra with accum first; blank ones do not count.");
    }
    const [sums, weights] = [this.data_ptr.value, this.wt_ptr.value];
    const data = new Float32Array(sums.length);
    for (let i = 0; i < data.length; i++) data[i] = sums[i] / weights[i];
    return this.template.with({ ...this.averagedFields(), data });
  }

  /** The summed weight of each channel. Give it as the weight of the average to carry on averaging later. */
  channelWeights(): Float64Array {
    return this.wt_ptr.value.slice();
  }

  /** An accumulator with the same sum, to which spectra can be added without changing this one. */
  copy(): Accumulator {
    const [data_ptr, wt_ptr] = [this.data_ptr, this.wt_ptr].map(({ value }) => new Pointer(value.slice()));
    return Object.assign(new Accumulator(), this, { data_ptr, wt_ptr });
  }

  /** Forgets every spectrum that was added. */
  clear(): void {
    Object.assign(this, new Accumulator());
  }

  /** @internal */
  get [NUMBER_TYPES](): object {
    return { n: "int32" };
  }

  private start(first: Spectrum): void {
    this.clear();
    this.template = first.with();
    this.data_ptr.value = new Float64Array(first.nchan);
    this.wt_ptr.value = new Float64Array(first.nchan);
    this.f_delt = first.frequency_interval;
  }

  private compare(template: Spectrum, spectrum: Spectrum, align: Alignment, reporter: Reporter): void {
    const given = warningsOf(template);
    for (const [kind, message] of Object.entries(mismatches(template, spectrum, align))) {
      if (!message || given.has(kind)) continue;
      given.add(kind);
      reporter.warn(message);
    }
    const mixed = template.polarization !== spectrum.polarization && template.polarization !== "I";
    const linkedHistory = template.linkedHistory.joinedWith(spectrum.linkedHistory);
    if (!mixed && linkedHistory === template.linkedHistory) return;
    // Copies of this accumulator hold the same template, so it is replaced and not changed.
    this.template = Object.assign(template.sharingSamples(), { linkedHistory }, mixed && { polarization: "I" });
  }
}

const isUsable = (weight: number) => weight > 0 && weight < Infinity;

function checkedWeight(weight: number | ArrayLike<number>, channelCount: number): number | Float64Array {
  const weights = typeof weight === "number" ? Float64Array.of(weight) : Float64Array.from(weight);
  if (weights.length !== 1 && weights.length !== channelCount) {
    throw new UserError(
      `There are ${weights.length} weights for ${channelCount} channels.`,
      "Give one weight, or one for each channel.",
    );
  }
  if (weights.some((value) => value < 0)) throw new UserError("A weight is negative.", "Give weights of 0 or more.");
  return weights.length === 1 ? weights[0] : weights;
}

function addEvenly(samples: Float32Array, weight: number, sums: Float64Array, totals: Float64Array): void {
  for (let i = 0; i < samples.length; i++) {
    if (!Number.isFinite(samples[i])) continue;
    sums[i] += weight * samples[i];
    totals[i] += weight;
  }
}

/** Returns the largest weight, which is what a spectrum with several counts for in the mean Tsys. */
function addWeighted(samples: Float32Array, weights: Float64Array, sums: Float64Array, totals: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < samples.length; i++) {
    const weight = weights[i];
    if (!isUsable(weight)) continue;
    if (weight > largest) largest = weight;
    if (!Number.isFinite(samples[i])) continue;
    sums[i] += weight * samples[i];
    totals[i] += weight;
  }
  return largest;
}

function mismatches(template: Spectrum, spectrum: Spectrum, align: Alignment): Record<string, string | false> {
  const toleranceHz = Math.abs(template.frequency_interval) / template.nchan;
  const differs = (field: "frequency_interval" | "frequency_resolution", remedy: string) =>
    Math.abs(spectrum[field] - template[field]) > toleranceHz &&
    `Scan ${spectrum.scan_number} has a ${field} of ${spectrum[field]} Hz, but the average has ${template[field]} Hz. ` +
      `It was added all the same; ${remedy} can make them agree.`;
  return {
    spacing: align === "none" && differs("frequency_interval", "resample"),
    resolution: differs("frequency_resolution", "gsmooth"),
    axis: align === "none" && (axisDisagreement(template, spectrum) ?? false),
    polarization:
      spectrum.polarization !== template.polarization &&
      [spectrum, template].some(({ polarization }) => isCrossPolarization(polarization)) &&
      `Scan ${spectrum.scan_number} is ${spectrum.polarization} and the average is ${template.polarization}, ` +
        "whose mean is not Stokes I. It was added all the same.",
    units:
      spectrum.units !== template.units &&
      `Scan ${spectrum.scan_number} is in '${spectrum.units}', but the average is in '${template.units}'. ` +
        "It was added all the same.",
  };
}
