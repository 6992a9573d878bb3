// Reducing a whole project automatically
export type { QuickLookOptions } from "../quicklook/options";
export { quickLook } from "../quicklook/quicklook";
export type { QuickLookResult } from "../quicklook/quicklook";
export type { CubeChoices } from "../quicklook/cubes/cube-maker";
export { makeCubes } from "../quicklook/cubes/make-cubes";
export type { MakeCubesOptions, MakeCubesResult } from "../quicklook/cubes/make-cubes";
