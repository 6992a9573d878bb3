// Spectra, their headers and their files
export type { SdfitsStyle } from "../sdfits/write/output-columns";
export { writeSdfits } from "../sdfits/write/writer";
export type { WriteSdfitsOptions } from "../sdfits/write/writer";
export type { Container, ContainerChanges } from "../spectrum/container";
export { Continuum } from "../spectrum/continuum";
export type { SampleSeries } from "../spectrum/continuum";
export { WRITE_FORMATS } from "../spectrum/file-methods";
export type { ReadOptions, WriteOptions } from "../spectrum/file-methods";
export type { SpectrumHeader } from "../spectrum/header";
export { Spectrum } from "../spectrum/spectrum";
export type { SmoothOptions } from "../spectrum/smooth";
export type { VelocityAxisOptions } from "../spectrum/axis";
export type { ChoiceReporter, ColumnChoice } from "../support/text/column-titles";
export { exclude_to_mask, exclude_to_region, find_non_blanks, region_to_axis_indices } from "../spectrum/exclusions";
export type { RedshiftOptions } from "../spectrum/redshift";
export type { CogOptions } from "../spectrum/cog-method";
export type { SpectrumMeasures } from "../spectrum/spectrum-measures";
export type { SpectrumProperties } from "../spectrum/spectrum-properties";
