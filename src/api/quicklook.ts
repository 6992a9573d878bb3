// Reducing a whole project automatically
export type { QuickLookOptions } from "../quicklook/options";
export { quickLook } from "../quicklook/quicklook";
export type { QuickLookResult } from "../quicklook/quicklook";
