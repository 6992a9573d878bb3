import { fillBlanks } from "../numeric/interpolation";
import { channelFrequencyHz } from "../spectrum/axis";
import { shiftSamples } from "../spectrum/shift";
import type { Spectrum } from "../spectrum/spectrum";
import { tsysWeightOf, weightOf } from "../spectrum/averaging/weights";
import { asReporter, asToggle, checkedOptions, requireNumber } from "../support/arguments";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { combinedHeader } from "./measurement";
import type { FoldOptions } from "./options";

/**
 * One phase of a frequency-switched result. For a single spectrum both arrays are the same. For a mean of several,
 * `alone` is weighted as the folded spectra are, and `paired` also by this phase's share in each of them.
 */
export interface FoldInput {
  readonly alone: Float32Array;
  readonly paired: Float32Array;
}

function filled(samples: Float32Array): Float32Array {
  const copy = samples.slice();
  fillBlanks(copy);
  return copy;
}

/** (1 − refShare) · sig + refShare · shifted ref where they overlap, and sig alone elsewhere. */
export function foldSamples(
  sig: FoldInput,
  ref: FoldInput,
  { offsetChannels, refShare }: { offsetChannels: number; refShare: number },
  { ftol = 0.005, blankinterp, nomask }: FoldOptions,
): Float32Array {
  const prepared = (samples: Float32Array) => (blankinterp ? filled(samples) : samples);
  const shifted = (samples: Float32Array) => shiftSamples(prepared(samples), offsetChannels, { ftol });
  const [sigAlone, sigPaired] = [prepared(sig.alone), prepared(sig.paired)];
  const { data: refPaired, blanks } = shifted(ref.paired);
  const refAlone = !nomask ? undefined : ref.alone === ref.paired ? refPaired : shifted(ref.alone).data;
  const folded = new Float32Array(sigAlone.length);
  for (let i = 0; i < folded.length; i++) {
    if (!Number.isFinite(sigAlone[i])) folded[i] = refAlone ? refAlone[i] : NaN;
    else if (!Number.isFinite(refPaired[i])) folded[i] = sigAlone[i];
    else folded[i] = (1 - refShare) * sigPaired[i] + refShare * refPaired[i];
  }
  if (!nomask) for (const channel of blanks) folded[channel] = NaN;
  return folded;
}

/** GBTIDL's dcfold: shifts the reference-phase result onto the axis of the signal-phase result, and averages the two. */
export function foldSpectra(sig: Spectrum, ref: Spectrum, given: FoldOptions = {}): Spectrum {
  const options = checkedOptions("foldSpectra", given, {
    blankinterp: asToggle,
    nomask: asToggle,
    ftol: requireNumber,
    reporter: asReporter,
  });
  const remedy = "Fold the two spectra that getfs, /nofold leaves in buffers 0 and 1.";
  const spacingError = Math.abs(ref.frequency_interval / sig.frequency_interval - 1);
  if (sig.nchan !== ref.nchan || !(spacingError * sig.nchan < 1e-3)) {
    throw new UserError("The two spectra differ in the number or the spacing of their channels.", remedy);
  }
  const offsetChannels = (channelFrequencyHz(ref, 0) - channelFrequencyHz(sig, 0)) / sig.frequency_interval;
  if (!(Math.abs(offsetChannels) < sig.nchan)) {
    throw new UserError(
      `The two spectra lie ${Math.abs(offsetChannels).toFixed(0)} channels apart and do not overlap.`,
      remedy,
    );
  }
  const { reporter = defaultReporter } = options;
  if (offsetChannels === 0) reporter.warn("The two spectra have the same frequencies, so they were only averaged.");
  const { fields, share } = combinedHeader(sig, ref, tsysWeightOf);
  if (!Number.isFinite(share) || ![sig, ref].every((half) => weightOf(half) > 0 && half.data.some(Number.isFinite))) {
    reporter.warn("One of the two spectra is blank or has no usable Tsys, so the folded spectrum is blank.");
    return sig.with({ data: new Float32Array(sig.nchan).fill(NaN) });
  }
  const [sigInput, refInput] = [sig, ref].map(({ data }) => ({ alone: data, paired: data }));
  return sig.with({ ...fields, data: foldSamples(sigInput, refInput, { offsetChannels, refShare: share }, options) });
}
