export { colour } from "../commands/colour-parameter";
export { servePlotterPage } from "../plotter-page/serve";
export { colourFromIdl } from "../plot/colours";
export type { Colour } from "../plot/colours";
export { saveFigure } from "../plot/export/figure-files";
export type { Figure, Layer, Panel } from "../plot/figure";
export { spectraFigure, spectraSvg } from "../plot/spectra-figure";
export type { Plotter } from "../workspace/plotter/plotter";
export { showWaterfall } from "../workspace/plotter/waterfall";
