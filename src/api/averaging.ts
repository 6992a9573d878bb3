// Averaging spectra
export { average, sq_weighted_avg, tsys_weight } from "../calibration/arithmetic/core-functions";
export type { ArrayAverageOptions, NumberArray } from "../calibration/arithmetic/core-functions";
export { accumulateRecords } from "../calibration/stored-average";
export type { ChosenRecords, RecordAverageOptions } from "../calibration/stored-average";
export { Accumulator } from "../spectrum/averaging/accumulator";
export type { AccumulatorOptions } from "../spectrum/averaging/accumulator";
export { ALIGNMENTS } from "../spectrum/averaging/alignment";
export type { Alignment } from "../spectrum/averaging/alignment";
export { alignmentOffset } from "../spectrum/averaging/alignment-offset";
export type { SpectrumAverageOptions, WeightList } from "../spectrum/methods/averaging";
export type { ListAverageOptions } from "../spectrum/averaging/average";
export { averageSpectra } from "../spectrum/averaging/average";
export type { AverageOptions } from "../spectrum/averaging/average";
export { WEIGHTINGS } from "../spectrum/averaging/weights";
export type { Weighting } from "../spectrum/averaging/weights";
