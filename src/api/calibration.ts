export {
  calibrateAgainst,
  calibratePhase,
  combineDiodeStates,
  convertUnits,
  withZenithTsys,
} from "../calibration/container-steps";
export { average, mean_tsys, sq_weighted_avg, tsys_weight } from "../calibration/arithmetic/core-functions";
export { DataSet } from "../calibration/data-set";
export type { DiodeTemperature } from "../calibration/diode-temperature";
export { foldSpectra } from "../calibration/fold";
export { CALIBRATION_KEYWORDS } from "../calibration/keywords";
export type { KeywordRule } from "../calibration/keywords";
export type { CalseqResult, VaneResult } from "../calibration/loads";
export type { Scan } from "../calibration/results/scan";
export type { Reduction, ScanBlock } from "../calibration/results/scan-block";
export { accumulateRecords } from "../calibration/stored-average";
export type { RecordAverageOptions } from "../calibration/stored-average";
export type { ScanAverageOptions } from "../calibration/results/time-average";
export { INTENSITY_UNITS, modelApertureEfficiency, modelOpacity } from "../calibration/arithmetic/units";
export { ALIGNMENTS } from "../spectrum/averaging/alignment";
export type { Alignment } from "../spectrum/averaging/alignment";
export { averageSpectra } from "../spectrum/averaging/average";
export { WEIGHTINGS } from "../spectrum/averaging/weights";
export type { Weighting } from "../spectrum/averaging/weights";
