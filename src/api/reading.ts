// Selecting and listing records
export { formatHeader } from "../sdfits/listings/header-text";
export { formatListing } from "../sdfits/listings/listing";
export type { ListingStyle } from "../sdfits/listings/listing";
export { saveListing } from "../sdfits/listings/listing-file";
export type { SaveListingOptions } from "../sdfits/listings/listing-file";
export { chooseScan, samplerTable, scanInfo, scanNumbers } from "../sdfits/listings/scan-info";
export type { ChosenScan, SamplerRow, ScanChoice } from "../sdfits/listings/scan-info";
export type { ScanInfo } from "../sdfits/listings/scan-info-type";
export { formatSummary, summaryRows } from "../sdfits/listings/summary";
export type { SummaryRow } from "../sdfits/listings/summary";
export type {
  ContinuumColumn,
  IndexColumn,
  NumberColumn,
  NumberField,
  RecordHolder,
  RecordIndex,
  RecordSource,
  SampleLocation,
  ScanInstance,
  TextColumn,
  TextField,
} from "../sdfits/record-source";
export type { Criterion } from "../sdfits/select/criteria";
export { requireRecords, selectRecords } from "../sdfits/select/selection";
export type { SelectOptions, Selection } from "../sdfits/select/selection";
export type { Backend } from "../sdfits/read/projects";
export type { SetSelection } from "../sdfits/select/set-selection";
