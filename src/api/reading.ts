export { flagOptions, selectionOptions } from "../commands/selection-options";
export { formatHeader } from "../sdfits/listings/header-text";
export { formatListing } from "../sdfits/listings/listing";
export { saveListing } from "../sdfits/listings/listing-file";
export type {
  FlagChoice,
  IndexColumn,
  RecordIndex,
  RecordSource,
  ScanInstance,
  StoredMasks,
} from "../sdfits/record-source";
export { chooseScan, samplerTable, scanInfo, scanNumbers } from "../sdfits/listings/scan-info";
export type { ScanInfo } from "../sdfits/listings/scan-info";
export { requireRecords, selectRecords } from "../sdfits/select/selection";
export type { Selection } from "../sdfits/select/selection";
export { formatSummary, summaryRows } from "../sdfits/listings/summary";
export type { SummaryRow } from "../sdfits/listings/summary";
export { Continuum } from "../spectrum/continuum";
