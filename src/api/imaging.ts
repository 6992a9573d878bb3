// Cubes and maps
export { combineCubes } from "../imaging/cube/combine-cubes";
export type { CubeReadingOptions } from "../imaging/cube/cube-file";
export { channelMap, momentMap } from "../imaging/cube/cube-maps";
export type { MomentOptions } from "../imaging/cube/cube-maps";
export { cubeSpectrum } from "../imaging/cube/cube-spectrum";
export type { CubePosition } from "../imaging/cube/cube-spectrum";
export { MOMENTS } from "../imaging/cube/moments";
export type { Moment } from "../imaging/cube/moments";
export { readLineMask } from "../imaging/cube/read-line-mask";
export type { SkyMap } from "../imaging/cube/sky-map";
export type { WrittenCube } from "../imaging/cube/write-cube";
export { GRID_FUNCTIONS, INTERPOLATIONS } from "../imaging/options";
export type {
  CubeOutputOptions,
  ImagingInput,
  ImagingOptions,
  RecordSubset,
  SelectionPerInput,
} from "../imaging/options";
export type { CubeSpectralPlace } from "../imaging/plan/cube-places";
export { gridToCube } from "../imaging/sdimaging";
export type { ImagingResult } from "../imaging/sdimaging";
export { mapFigure } from "../plot/maps/map-figure";
export type { ContourOptions } from "../plot/maps/map-figure";
export { contourFigure, pointingFigure, spectraMapFigure } from "../plot/maps/quick-looks";
export type { PointingMapOptions, SpectralRangeOptions } from "../plot/maps/quick-looks";
export { PROJECTIONS } from "../sky/projection";
