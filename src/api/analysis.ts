export { defineEdit } from "../commands/edit-command";
export { seriesCoefficients } from "../numeric/orthogonal-polynomials";
export type { PolynomialFit } from "../numeric/orthogonal-polynomials";
export { Accumulator } from "../spectrum/averaging/accumulator";
export { alignmentOffset } from "../spectrum/averaging/alignment-offset";
export { combine } from "../spectrum/arithmetic";
export type { Operator } from "../spectrum/arithmetic";
export { findBaseline } from "../spectrum/fitting/auto-baseline";
export type { AutoBaseline } from "../spectrum/fitting/auto-baseline";
export { findGaussians } from "../spectrum/fitting/auto-gaussians";
export { evaluateBaseline, fitBaseline, fitOrthogonal } from "../spectrum/fitting/baseline";
export {
  clipSpectrum,
  interpolateBlanks,
  interpolateSpurs,
  replaceChannels,
  subtractRunningMedian,
} from "../spectrum/edit";
export { powerSpectrum, transformSpectrum } from "../spectrum/fourier";
export { evaluateGaussians, fitGaussians } from "../spectrum/fitting/gaussian-fit";
export type { GaussianComponent, GaussianFit } from "../spectrum/fitting/gaussian-fit";
export { appendIntervalStatistics } from "../spectrum/measures/interval-table";
export { measureProfile } from "../spectrum/measures/profile";
export type { ProfileMeasurement } from "../spectrum/measures/profile";
export { checkRadiometer } from "../spectrum/measures/radiometer";
export { channelRange, tidyRegions } from "../spectrum/regions";
export type { Region } from "../spectrum/regions";
export { regridSpectrum, resampleSpectrum } from "../spectrum/resample";
export { shiftSpectrum } from "../spectrum/shift";
export { fitSinusoids } from "../spectrum/fitting/sinusoid";
export { convolveSpectrum, decimateSpectrum, smoothSpectrum } from "../spectrum/smooth";
export { spurChannels } from "../spectrum/spurs";
export { intervalStatistics, rangeMoments, rangeStatistics } from "../spectrum/measures/statistics";
export type { SpectrumStatistics } from "../spectrum/measures/statistics";
