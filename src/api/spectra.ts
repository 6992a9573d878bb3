// Spectra, their headers and their files
export type { SdfitsStyle } from "../sdfits/write/output-columns";
export { writeSdfits } from "../sdfits/write/writer";
export type { WriteSdfitsOptions } from "../sdfits/write/writer";
export type { Container, ContainerChanges } from "../spectrum/container";
export { Continuum } from "../spectrum/continuum";
export type { SampleSeries } from "../spectrum/continuum";
export { WRITE_FORMATS } from "../spectrum/methods/files";
export type { ReadOptions, WriteOptions } from "../spectrum/methods/files";
export type { SpectrumHeader } from "../spectrum/header";
export { Spectrum } from "../spectrum/spectrum";
export type { SmoothOptions, SmoothingMethod } from "../spectrum/smooth";
export type { VelocityAxisOptions } from "../spectrum/axis";
export type { ChoiceReporter, ColumnChoice } from "../support/text/column-titles";
export {
  exclude_to_mask,
  exclude_to_region,
  find_non_blanks,
  region_to_axis_indices,
} from "../spectrum/methods/exclusions";
export type { RedshiftOptions } from "../spectrum/methods/redshift";
export type { CogOptions } from "../spectrum/methods/curve-of-growth";
export type { SpectrumMeasures } from "../spectrum/methods/spectrum-measures";
export type { SpectrumProperties } from "../spectrum/methods/spectrum-properties";
