export { writeSdfits } from "../sdfits/write/writer";
export { formatFlags } from "../sdfits/flags/flag-list";
export type { ListedFlag } from "../sdfits/flags/flag-list";
export type { ChannelFlag, ScanFlag } from "../sdfits/flags/new-rule";
export { flagPointing } from "../sdfits/autoflag/pointing-flags";
export { flagSpurs } from "../sdfits/autoflag/spur-flags";
export { flagRfi } from "../sdfits/rfi/flag-rfi";
export { WRITE_FORMATS } from "../spectrum/file-methods";
export type { ReadOptions, WriteOptions } from "../spectrum/file-methods";
