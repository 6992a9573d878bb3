import { cubicConvolution } from "../../numeric/interpolation";
import { parseVeldef } from "../../sky/frame-names";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { spectralAxis, storedFrame, type SpectralAxis } from "../axis";
import { shiftSamples } from "../shift";
import type { Spectrum } from "../spectrum";

/**
 * What is matched between spectra before they are averaged: nothing; velocity or frequency, in the first one's frame;
 * the frequency axis as stored; or the distance from the rest frequency.
 */
export const ALIGNMENTS = ["none", "velocity", "frequency", "xaxis", "restfreq"] as const;
/** One of `ALIGNMENTS`. */
export type Alignment = (typeof ALIGNMENTS)[number];

/** Doppler tracking leaves far less than this between scans. */
const DISAGREEMENT_CHANNELS = 0.5;
/** Axes that drift apart by less than this from centre to edge differ by a plain shift. */
const STRETCH_CHANNELS = 0.05;

export interface WeightedSpectrum {
  readonly spectrum: Spectrum;
  readonly weight: number | Float64Array;
}

/** Maps a channel of the template to the fractional channel of `spectrum` that belongs there. */
function channelMap(template: Spectrum, spectrum: Spectrum, align: Alignment) {
  const { frame, definition: veldef } = parseVeldef(template.velocity_definition);
  const axisOf = (header: Spectrum): SpectralAxis =>
    spectralAxis(header, {
      unit: align === "velocity" ? "m/s" : "Hz",
      frame: align === "xaxis" ? storedFrame(header) : frame,
      veldef,
    });
  const [to, from] = [axisOf(template), axisOf(spectrum)];
  const offsetHz = align === "restfreq" ? spectrum.line_rest_frequency - template.line_rest_frequency : 0;
  return { channelAt: (c: number) => from.toChannel(to.toX(c) + offsetHz), warning: from.warning ?? to.warning };
}

/** The samples and weights on the channels of `template`, blank where they do not reach. The header is left as it is. */
export function alignedTo(
  template: Spectrum,
  { spectrum, weight }: WeightedSpectrum,
  align: Alignment,
  reporter: Pick<Reporter, "warn">,
): WeightedSpectrum {
  if (align === "none") return { spectrum, weight };
  const { channelAt, warning } = channelMap(template, spectrum, align);
  if (warning) reporter.warn(warning);
  const positions = new Float64Array(template.nchan).map((_, channel) => channelAt(channel));
  const isInside = (position: number) => position > -0.5 && position < spectrum.nchan - 0.5;
  if (!positions.some(isInside)) {
    throw new UserError(
      `Aligned by ${align}, scan ${spectrum.scan_number} does not overlap the average; it was not added.`,
      "Average it separately, or choose another alignment.",
    );
  }
  const data = samplesAt(spectrum.data, positions).map((sample, i) => (isInside(positions[i]) ? sample : NaN));
  return {
    spectrum: spectrum.with({ data }),
    weight: typeof weight === "number" ? weight : positions.map((position) => weight[Math.round(position)] ?? 0),
  };
}

/** A Fourier shift keeps the noise and the resolution, so interpolation is left for axes of different scale. */
function samplesAt(samples: Float32Array, positions: Float64Array): Float32Array {
  const centre = positions.length >> 1;
  const offset = centre - positions[centre];
  const isShift =
    positions.length === samples.length &&
    positions.every((position, channel) => Math.abs(channel - position - offset) < STRETCH_CHANNELS);
  if (isShift) return shiftSamples(samples, offset, { nowelsh: true }).data;
  return Float32Array.from(cubicConvolution(samples, positions));
}

/** A warning if the same channel means different frequencies, in the template's frame, in the two spectra. */
export function axisDisagreement(template: Spectrum, spectrum: Spectrum): string | undefined {
  const centre = (template.nchan - 1) / 2;
  const offsetBy = (align: Alignment) => Math.abs(channelMap(template, spectrum, align).channelAt(centre) - centre);
  const offset = offsetBy("frequency");
  if (!(offset > DISAGREEMENT_CHANNELS)) return undefined;
  const scan = `Scan ${spectrum.scan_number}`;
  const haveVelocities = template.line_rest_frequency > 0 && spectrum.line_rest_frequency > 0;
  if (haveVelocities && offsetBy("velocity") <= DISAGREEMENT_CHANNELS) {
    return `${scan} has another rest frequency than the average. Their velocities agree, so the lines were stacked.`;
  }
  return (
    `${scan} lies ${offset.toFixed(1)} channels from the average in ${parseVeldef(template.velocity_definition).frame} ` +
    "frequency, and was added channel by channel. Give align='velocity' or 'frequency' to line them up."
  );
}
