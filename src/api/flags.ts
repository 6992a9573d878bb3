// Flagging
export { flagPointing } from "../sdfits/autoflag/pointing-flags";
export type { PointingFlagOptions, PointingSummary } from "../sdfits/autoflag/pointing-flags";
export { flagSpurs } from "../sdfits/autoflag/spur-flags";
export type { SpurFlagOptions } from "../sdfits/autoflag/spur-flags";
export type { DataSetFlags } from "../sdfits/flags/data-set-flags";
export { formatFlags } from "../sdfits/flags/flag-list";
export type { FlagListStyle, ListedFlag } from "../sdfits/flags/flag-list";
export type { ChannelFlag, ScanFlag } from "../sdfits/flags/new-rule";
export type { FlagChoice, StoredMasks } from "../sdfits/record-source";
export { flagRfi } from "../sdfits/rfi/flag-rfi";
export type { RfiOptions, RfiSummary } from "../sdfits/rfi/flag-rfi";
