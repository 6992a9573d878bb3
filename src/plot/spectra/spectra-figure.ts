// Figures of spectra for callers that have no plotter, such as reports.
import { axisKind, type AxisChoice } from "../../spectrum/axis";
import type { Spectrum } from "../../spectrum/spectrum";
import { asList, asNumber, asOptions, asToggle, asWord, checkedOptions, type Checks } from "../../support/arguments";
import { defaultReporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { CAPTION_CHECKS, SPECTRUM_LOOK_CHECKS, type PlotCaptions, type SpectrumLook } from "../captions";
import { seriesColour } from "../colours";
import { composeFigure, noTopAxis } from "../compose";
import { renderSvg } from "../export/svg";
import { CURVE_STYLES, type CurveStyle, type Figure, type PlotRange } from "../figure";
import { asRange } from "../figure-checks";
import { AXIS_CHOICE_CHECKS, drawableAxis, initialPlotState, sharedAxis, type PlotOverlay } from "../plot-state";
import { HEADER_SIZES, frequencyUnitFor, type PlotHeaderSize } from "../spectrum-labels";

/** How `spectraFigure` and `spectraSvg` draw. The x axis is frequency unless `unit` says otherwise. */
export interface SpectraFigureOptions extends Partial<AxisChoice>, PlotCaptions {
  /** How much of the first spectrum's header is written: by default all of it in a figure, and none in an SVG. */
  readonly header?: PlotHeaderSize;
  /** The ends of the x axis, in its unit. By default it covers the first spectrum. */
  readonly xRange?: PlotRange;
  /** The ends of the y axis, in the unit of the data. By default it fits the data. */
  readonly yRange?: PlotRange;
  /** The first and last channel of each range to shade. */
  readonly regions?: readonly PlotRange[];
  /** The colour and line of each spectrum, in their order. */
  readonly looks?: readonly SpectrumLook[];
  /** How the channels are drawn; as a line by default. */
  readonly style?: CurveStyle;
  /** Gives each spectrum a panel of its own, one below the other, with one x axis. */
  readonly stacked?: boolean;
}

const SPECTRA_CHECKS: Checks<SpectraFigureOptions> = {
  ...AXIS_CHOICE_CHECKS,
  header: asWord(HEADER_SIZES),
  xRange: asRange,
  yRange: asRange,
  regions: asList(asRange),
  ...CAPTION_CHECKS,
  looks: asList(asOptions(SPECTRUM_LOOK_CHECKS)),
  style: asWord(CURVE_STYLES),
  stacked: asToggle,
};

/** Makes a figure of the first spectrum with the others over it, against frequency unless a unit is given. */
export function spectraFigure(spectra: readonly Spectrum[], given: SpectraFigureOptions = {}): Figure {
  const options = checkedOptions("spectraFigure", given, SPECTRA_CHECKS);
  if (!Array.isArray(spectra)) throw new UserError("The spectra must be a list.", "For one, write [spectrum].");
  const [shown, ...others] = spectra;
  const { unit = frequencyUnitFor(shown?.reference_frequency), header = "full", regions = [] } = options;
  const { frame, veldef, voffsetMps, relative, xRange, yRange } = options;
  const { looks = [], stacked, style = "line", title, xlabel, ylabel, labels, legend, topUnit, topLabel } = options;
  const captions = { title, xlabel, ylabel, labels, legend, topUnit, topLabel };
  const firstColour = looks[0]?.colour ?? "red";
  const axis = { frame, veldef, voffsetMps, relative };
  const overlays = others.map((spectrum, i): PlotOverlay => ({
    group: "oshows",
    layer: {
      kind: "spectrum",
      spectrum,
      ...(stacked ? { colour: firstColour, panel: i + 1, ylabel, yRange } : { colour: seriesColour(i) }),
      ...looks[i + 1],
    },
  }));
  const choices = { axis: { ...axis, frequencyUnit: unit, velocityUnit: unit }, zooms: [{ x: xRange, y: yRange }] };
  const state = {
    ...initialPlotState(),
    ...choices,
    shown,
    colour: firstColour,
    look: looks[0],
    header,
    overlays,
    style,
    captions,
  };
  const figure = composeFigure(state, { kind: axisKind(unit), regions, zeroLineColour: "gray" });
  if (!figure) throw new UserError("There is no spectrum to plot.", "Give at least one.");
  if (topUnit && !figure.panels[0].sideAxes) throw noTopAxis(topUnit);
  // The labels describe the first spectrum, so a doubt about where another lies has to be said.
  const drawn = drawableAxis(axisKind(unit), state);
  for (const other of others) {
    const { warning } = sharedAxis(drawn.kind, drawn.settings, shown, other);
    if (warning) defaultReporter.warn(warning);
  }
  return figure;
}

/**
 * Draws spectra as an `<svg>` element, of some tens of kilobytes however many channels there are. Its `width` and
 * `height` are in points, 480 by 220 by default.
 */
export function spectraSvg(
  spectra: readonly Spectrum[],
  options: SpectraFigureOptions & { width?: number; height?: number } = {},
): string {
  const asSize = asNumber({ positive: true });
  const checks = { ...SPECTRA_CHECKS, width: asSize, height: asSize };
  const { width = 480, height = 220, ...rest } = checkedOptions("spectraSvg", options, checks);
  return renderSvg(spectraFigure(spectra, { header: "none", ...rest }), { width, height, theme: "light", grain: 1 });
}
