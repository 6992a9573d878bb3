// Smoothing, shifting and editing spectra
export { combine } from "../spectrum/arithmetic";
export type { Operator, SpectrumOperand } from "../spectrum/arithmetic";
export type { SelectableContainer } from "../spectrum/channel-grid";
export {
  clipSpectrum,
  interpolateBlanks,
  interpolateSpurs,
  replaceChannels,
  subtractRunningMedian,
} from "../spectrum/edit";
export type { ClipOptions } from "../spectrum/edit";
export { powerSpectrum, transformSpectrum } from "../spectrum/fourier";
export type { FourierOptions } from "../spectrum/fourier";
export { regridSpectrum, resampleSpectrum } from "../spectrum/resample";
export type { ResampleOptions } from "../spectrum/resample";
export { shiftSpectrum } from "../spectrum/shift";
export type { ShiftOptions } from "../spectrum/shift";
export { convolveSpectrum, decimateSpectrum, smoothSpectrum } from "../spectrum/smooth";
export type { ConvolveSpectrumOptions } from "../spectrum/smooth";
export { spurChannels } from "../spectrum/spurs";
export type { SpurChannelOptions, SpurFields } from "../spectrum/spurs";
