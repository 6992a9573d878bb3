// Figures and the plotter
export type { CurveKeywords, PlotFrameKeywords } from "../plot/array-plot";
export type { PlotTableRange } from "../plot/ascii-table";
export type { PlotCaptions, SpectrumLook } from "../plot/captions";
export { colourFromIdl } from "../plot/colours";
export type { Colour, ColourName } from "../plot/colours";
export type { CursorRequest, PlotClick } from "../plot/cursor";
export { saveFigure } from "../plot/export/figure-files";
export type { SaveFigureOptions } from "../plot/export/figure-files";
export type {
  AreaLayer,
  AxisTick,
  BoxLayer,
  CurveLayer,
  CurveStyle,
  DashStyle,
  Figure,
  FigureCube,
  FigureFact,
  FigurePage,
  ImageLayer,
  Layer,
  LegendEntry,
  LegendLayer,
  LegendPlace,
  Panel,
  PanelAxis,
  PanelSky,
  PixelLayer,
  PlotRange,
  PlotSamples,
  PointSymbol,
  RuleLayer,
  SideAxis,
  SymbolShape,
  TextLayer,
} from "../plot/figure";
export type { CurveOverlay, TextOverlay, VerticalLine } from "../plot/overlays";
export type {
  LowerPanel,
  OverlaidSpectrum,
  OverlayGroup,
  PlotAxisSettings,
  PlotLook,
  PlotOverlay,
  PlotPicture,
  PlotState,
  WaterfallOrigin,
  WaterfallRequest,
  ZoomLimits,
} from "../plot/plot-state";
export { spectraFigure, spectraSvg } from "../plot/spectra/spectra-figure";
export type { SpectraFigureOptions } from "../plot/spectra/spectra-figure";
export type { PlotHeaderSize } from "../plot/spectrum-labels";
export type { WaterfallCells } from "../plot/waterfall";
export { servePlotterPage } from "../plotter-page/serve";
export type { PlotterPageOptions } from "../plotter-page/serve";
export type {
  SpectrumCurveOptions,
  SpectrumPlot,
  SpectrumPlotOptions,
  SpectrumSaveOptions,
} from "../spectrum/methods/plots";
export type { PlotFiles } from "../workspace/plotter/plot-files";
export type { PlotOverlays } from "../workspace/plotter/plot-overlays";
export type { Plotter } from "../workspace/plotter/plotter";
export type { PlotAxisChange } from "../workspace/plotter/plotter-state";
export { showWaterfall } from "../workspace/plotter/waterfall";
export type { WaterfallHost } from "../workspace/plotter/waterfall";
