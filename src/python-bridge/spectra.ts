// Spectra for specutils, and back. All that concerns frames and channels is worked out here, so that Python holds none.
import { DataSet } from "../calibration/data-set";
import { MODE_COMMANDS, observingMode } from "../calibration/observing-mode";
import { j2000Position } from "../sky/coordinates";
import { dopplerFactor, subtractVelocitiesMps } from "../sky/doppler";
import { formatVeldef, type Frame } from "../sky/frame-names";
import { canComputeFrames, frameVelocityMps } from "../sky/frames";
import { checkedSpectralAxis, spectralAxis, type AxisChoice, type SpectralAxis } from "../spectrum/axis";
import { regriddedBand } from "../spectrum/channel-grid";
import { Spectrum } from "../spectrum/spectrum";
import { requireInteger, requireWord } from "../support/arguments";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { BUFFER_COUNT } from "../workspace/guide-state";
import type { Workspace } from "../workspace/workspace";

/** An axis that strays less than this from even steps, or from another axis, counts as the same. */
const TOLERANCE_CHANNELS = 1e-3;

const CALIBRATIONS = ["getps", "getfs", "getnod", "getbs", "getsigref", "gettp", "getcal", "subbeamnod"] as const;

/** The speed at which a frame leaves the source behind, as seen from the Sun. Undefined if it cannot be known. */
function recessionFromSunMps(spectrum: Spectrum, frame: Frame): number | undefined {
  return frame !== "UNKNOWN" && canComputeFrames(spectrum) ? frameVelocityMps(spectrum, "HEL", frame) : undefined;
}

function bufferOf(workspace: Workspace, buffer: number): Spectrum {
  workspace.requireLineMode("spectrum()");
  return workspace.buffer(requireInteger("The buffer", buffer, 0, BUFFER_COUNT - 1));
}

/** A buffer with its frequencies, and the motion of their frame, from which astropy can go on to other frames. */
export function spectrumWithAxis(workspace: Workspace, buffer: number, choice: Pick<AxisChoice, "frame" | "veldef">) {
  const container = bufferOf(workspace, buffer);
  const axis = checkedSpectralAxis(container, { ...choice, unit: "Hz" });
  if (axis.warning) workspace.console.warn(axis.warning);
  const recessionMps = recessionFromSunMps(container, axis.frame);
  const source = recessionMps === undefined ? undefined : j2000Position(container);
  return {
    container,
    frequenciesHz: axis.values(container.nchan),
    frame: axis.frame,
    veldef: axis.veldef,
    observer: source && [source.longitudeDeg, source.latitudeDeg, recessionMps],
  };
}

/** What Python knows of a spectrum that it sends. Only the samples are sure to be there. */
export interface GivenSpectrum {
  readonly samples: Float32Array;
  /** The header that the spectrum was fetched with. */
  readonly header?: Spectrum;
  readonly frequenciesHz?: Float64Array;
  /** The frame that it was fetched in. */
  readonly frame?: Frame;
  /** As `recessionFromSunMps`, for the observer that its axis has now. */
  readonly recessionMps?: number;
  readonly restHz?: number;
  /** The unit of the samples. K leaves a temperature's scale as the header has it. */
  readonly unit?: string;
}

/** Puts a spectrum from Python into a buffer. Without a header of its own, it takes that of the buffer `like`. */
export function setSpectrum(workspace: Workspace, given: GivenSpectrum, buffer: number, like: number): void {
  workspace.requireLineMode("set_spectrum()");
  const { samples, header, frequenciesHz } = given;
  const lender = workspace.buffers[requireInteger("like", like, 0, BUFFER_COUNT - 1)];
  const placed = frequenciesHz
    ? onFrequencies(header ?? lender, { ...given, frequenciesHz }, like, workspace.console)
    : onSameChannels(workspace.buffer(like), samples, like);
  const keepsScale = given.unit === undefined || (given.unit === "K" && /^T/.test(placed.units));
  const spectrum = placed.with({
    data: samples,
    units: keepsScale ? placed.units : given.unit,
    line_rest_frequency: given.restHz ?? placed.line_rest_frequency,
  });
  workspace.transaction(
    () => "set_spectrum, from Python",
    () => workspace.setBuffer(buffer, spectrum),
  );
}

function onSameChannels(template: Spectrum, samples: Float32Array, like: number): Spectrum {
  if (samples.length === template.nchan) return template;
  throw new UserError(
    `The array has ${samples.length} samples, but buffer ${like} has ${template.nchan} channels.`,
    "Name a buffer of that length with like=, or give a specutils Spectrum, which has its own axis.",
  );
}

type WithFrequencies = GivenSpectrum & { readonly frequenciesHz: Float64Array };

/** The template's header, with its axis changed if the spectrum was cut, thinned or shifted. */
function onFrequencies(template: Spectrum, given: WithFrequencies, like: number, reporter: Reporter): Spectrum {
  const { frequenciesHz, header } = given;
  const count = frequenciesHz.length;
  requireEvenSteps(frequenciesHz);
  if (!header && template.nchan === 0) return bareSpectrum(frequenciesHz, reporter);
  const axis = spectralAxis(template, { unit: "Hz", frame: given.frame });
  const [first, last] = channelsOfEnds(template, axis, given);
  const isSame = Math.abs(first) < TOLERANCE_CHANNELS && Math.abs(last - (count - 1)) < TOLERANCE_CHANNELS;
  if (isSame && count === template.nchan) return template;
  if (!header) {
    const isInBand = Math.min(first, last) >= -0.5 && Math.max(first, last) <= template.nchan - 0.5;
    if (!isInBand) return bareSpectrum(frequenciesHz, reporter);
    reporter.warn(
      `The spectrum has no header, so it takes that of buffer ${like}, and its axis is taken as ${axis.frame}.`,
    );
  }
  const step = count > 1 ? (last - first) / (count - 1) : 1;
  const band = regriddedBand(template, first, step, count);
  const frequency_resolution = Math.max(template.frequency_resolution, Math.abs(band.frequency_interval));
  return template.with({ ...band, frequency_resolution });
}

/** Python may have moved the axis to another frame, which shows in the motion of its observer. */
function channelsOfEnds(template: Spectrum, axis: SpectralAxis, given: WithFrequencies): [number, number] {
  const { frequenciesHz, recessionMps } = given;
  const ownMps = recessionFromSunMps(template, axis.frame);
  const isKnown = recessionMps !== undefined && ownMps !== undefined;
  const factor = isKnown ? dopplerFactor(subtractVelocitiesMps(recessionMps, ownMps)) : 1;
  return [axis.toChannel(frequenciesHz[0] * factor), axis.toChannel(frequenciesHz[frequenciesHz.length - 1] * factor)];
}

function stepHzOf(frequenciesHz: Float64Array): number {
  const last = frequenciesHz.length - 1;
  return last > 0 ? (frequenciesHz[last] - frequenciesHz[0]) / last : 1;
}

function requireEvenSteps(frequenciesHz: Float64Array): void {
  const stepHz = stepHzOf(frequenciesHz);
  if (frequenciesHz.every((hz, i) => Math.abs((hz - frequenciesHz[0]) / stepHz - i) < TOLERANCE_CHANNELS)) return;
  throw new UserError(
    "The spectrum's channels are not evenly spaced in frequency, as a buffer's must be.",
    "Resample it onto even frequencies first, for example with specutils' FluxConservingResampler.",
  );
}

function bareSpectrum(frequenciesHz: Float64Array, reporter: Reporter): Spectrum {
  reporter.warn("The spectrum has no header from gbt, so its frame, source and Tsys are unknown.");
  const stepHz = stepHzOf(frequenciesHz);
  return new Spectrum(undefined, {
    frequency_type: "UNKNOWN",
    velocity_definition: formatVeldef("RADIO", "UNKNOWN"),
    reference_frequency: frequenciesHz[0],
    frequency_interval: stepHz,
    frequency_resolution: Math.abs(stepHz),
    center_frequency: frequenciesHz[0] + (stepHz * (frequenciesHz.length - 1)) / 2,
    bandwidth: Math.abs(stepHz) * frequenciesHz.length,
  });
}

function usualCalibration({ input: { source } }: Workspace, scan: unknown): string {
  const instance = source.scans.find((candidate) => candidate.scan === [scan].flat()[0]);
  // Any calibration explains a missing scan.
  return instance ? MODE_COMMANDS[observingMode(source, instance.records)] : "gettp";
}

/** The calibrated integrations of some scans, by the method of `DataSet` that is named or that suits the first. */
export function integrationsOf(workspace: Workspace, method: string | undefined, options: { scan?: unknown }) {
  const name = requireWord("calibration", method ?? usualCalibration(workspace, options.scan), CALIBRATIONS);
  const dataSet = new DataSet(workspace.input.source, { reporter: workspace.console });
  const spectra = [...dataSet[name](options as never).integrations()];
  if (spectra.every(({ nchan }) => nchan === spectra[0].nchan)) return spectra;
  throw new UserError("The scans differ in their number of channels.", "Ask for them one at a time.");
}
