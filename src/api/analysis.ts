// Baselines, fits and measurements
export type { DataPoints } from "../numeric/interpolation";
export { seriesCoefficients } from "../numeric/fitting/orthogonal-polynomials";
export type { PolynomialFit, PolynomialTerms } from "../numeric/fitting/orthogonal-polynomials";
export { findBaseline } from "../spectrum/fitting/auto-baseline";
export type { AutoBaseline, AutoBaselineOptions } from "../spectrum/fitting/auto-baseline";
export { findGaussians } from "../spectrum/fitting/auto-gaussians";
export type { AutoGaussianOptions } from "../spectrum/fitting/auto-gaussians";
export { evaluateBaseline, fitBaseline, fitOrthogonal } from "../spectrum/fitting/baseline";
export type { BaselineModel, BaselineOptions } from "../spectrum/fitting/baseline";
export { evaluateGaussians, fitGaussians } from "../spectrum/fitting/gaussian-fit";
export type { GaussianComponent, GaussianFit, GaussianOptions } from "../spectrum/fitting/gaussian-fit";
export { fitSinusoids } from "../spectrum/fitting/sinusoid";
export type { SineWave, SinusoidBaseline, SinusoidOptions } from "../spectrum/fitting/sinusoid";
export { curveOfGrowth } from "../spectrum/measures/curve-of-growth";
export type { CurveOfGrowth, CurveOfGrowthOptions } from "../spectrum/measures/curve-of-growth";
export { normalness, rollRatios, signalRatio, signalToNoise } from "../spectrum/measures/quality";
export type { SignalToNoiseOptions } from "../spectrum/measures/quality";
export { appendIntervalStatistics } from "../spectrum/measures/interval-table";
export { measureProfile } from "../spectrum/measures/profile";
export type { ProfileMeasurement, ProfileOptions } from "../spectrum/measures/profile";
export { checkRadiometer } from "../spectrum/measures/radiometer";
export type { RadiometerCheck, RadiometerOptions } from "../spectrum/measures/radiometer";
export { intervalStatistics, rangeMoments, rangeStatistics } from "../spectrum/measures/statistics";
export type {
  IntervalStatistics,
  RangeMoments,
  RangeStatistics,
  SpectrumStatistics,
  StatisticsAxis,
  StatisticsOptions,
} from "../spectrum/measures/statistics";
export { channelRange, tidyRegions } from "../spectrum/regions";
export type { Region, SpectralPlace, SpectralPlaceRanges } from "../spectrum/regions";
