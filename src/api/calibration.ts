// Data sets and calibration
export { mean_tsys } from "../calibration/arithmetic/core-functions";
export type { MeanTsysOptions } from "../calibration/arithmetic/core-functions";
export { modelApertureEfficiency, modelOpacity } from "../calibration/arithmetic/telescope";
export { INTENSITY_UNITS } from "../spectrum/intensity-units";
export type { TcalInput } from "../calibration/tcal/tcal-curves";
export { saveForecast } from "../calibration/weather/forecast-program";
export {
  apertureEfficiency,
  calibrateAgainst,
  calibratePhase,
  combineDiodeStates,
  convertUnits,
  withZenithTsys,
  zenithOpacity,
} from "../calibration/container-steps";
export type { ZenithTsysOptions } from "../calibration/container-steps";
export { DataSet } from "../calibration/data-set";
export type { DataSetOptions } from "../calibration/data-set";
export type { DiodeTemperature } from "../calibration/diode-temperature";
export { foldSpectra } from "../calibration/fold";
export { CALIBRATION_KEYWORDS } from "../calibration/keywords";
export type { KeywordRule } from "../calibration/keywords";
export type { LineMask } from "../calibration/line-mask";
export type { CalseqResult, VaneResult } from "../calibration/loads";
export type {
  BeamSwitchOptions,
  CalseqOptions,
  DiodeDeflectionOptions,
  DiodeTemperatureOptions,
  FoldOptions,
  FrequencySwitchOptions,
  LineFreeOptions,
  MapCalibrationOptions,
  NodOptions,
  OneOrMore,
  ScanOptions,
  SigRefOptions,
  SnodkaOptions,
  SubBeamNodOptions,
  SwitchedOptions,
  TotalPowerOptions,
  UnitConversionOptions,
  VaneOptions,
} from "../calibration/options";
export type { SpectrumReferenceOptions } from "../calibration/modes/spectrum-reference";
export type { TimeAverageOptions } from "../calibration/results/joined-average";
export type { ScanSequence } from "../calibration/results/scan-sequence";
export type { Scan } from "../calibration/results/scan";
export type { Reduction, ScanBlock } from "../calibration/results/scan-block";
export type { ScanAverageOptions } from "../calibration/results/time-average";
