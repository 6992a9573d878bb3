import { parseQuantity } from "../sky/quantity";
import { channelFrequencyHz, spectralAxis } from "./axis";
import type { Container } from "./container";
import type { SpectrumHeader } from "./header";

/** What the operations that thin or reverse a spectrum need of it. `Spectrum` and `Continuum` provide it. */
export interface SelectableContainer extends Container {
  /** `count` channels from `first` on, `step` apart, with the axis to match. */
  selectChannels(first: number, count: number, step: number): this;
}

/**
 * The header fields that keep every feature at its frequency when new channel j lies at old channel first + j·step.
 * The VEGAS spurs' positions move along.
 */
export function regriddedAxis(header: SpectrumHeader, first: number, step: number) {
  return {
    reference_channel: (header.reference_channel - first) / step,
    frequency_interval: header.frequency_interval * step,
    vsprpix: (header.vsprpix - first) / step,
    vspdelt: header.vspdelt / step,
  };
}

/** The axis of `count` such channels, with the centre and the width of the band that they cover. */
export function regriddedBand(spectrum: Container, first: number, step: number, count: number) {
  const axis = regriddedAxis(spectrum, first, step);
  const keepsWidth = count === spectrum.nchan && Math.abs(step) === 1;
  return {
    ...axis,
    center_frequency: channelFrequencyHz(spectrum, first + (step * (count - 1)) / 2),
    bandwidth: keepsWidth ? spectrum.bandwidth : Math.abs(axis.frequency_interval) * count,
  };
}

/** The resolution in channels; one where the header gives none. */
export function resolutionChannels({ frequency_resolution, frequency_interval }: SpectrumHeader): number {
  const ratio = Math.abs(frequency_resolution / frequency_interval);
  return ratio > 0 && Number.isFinite(ratio) ? ratio : 1;
}

/** A width given in channels or as a quantity such as `'5 km/s'`, in channels at the middle of the band. */
export function widthChannels(spectrum: Container, width: number | string): number {
  const { value, dimension } = parseQuantity(width, ["channel", "frequency", "velocity"], "channel");
  if (dimension === "channel") return value;
  const { toX } = spectralAxis(spectrum, { unit: dimension === "frequency" ? "Hz" : "m/s" });
  return value / Math.abs(toX(spectrum.nchan / 2) - toX(spectrum.nchan / 2 - 1));
}
