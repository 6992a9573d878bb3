// Figures of spectra for callers that have no plotter, such as reports.
import { requireFrame, requireVelocityDefinition } from "../sky/frame-names";
import { X_UNITS, axisKind, type AxisChoice } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import { requireWord } from "../support/arguments";
import { quoted, requireOptions } from "../support/option-kinds";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { seriesColour } from "./colours";
import { composeFigure } from "./compose";
import { renderSvg } from "./export/svg";
import type { Figure, PlotRange } from "./figure";
import { drawableAxis, initialPlotState, sharedAxis, type PlotOverlay } from "./plot-state";
import { HEADER_SIZES, frequencyUnitFor, type PlotHeaderSize } from "./spectrum-labels";

/** How `spectraFigure` and `spectraSvg` draw. The x axis is frequency unless `unit` says otherwise. */
export interface SpectraFigureOptions extends Partial<AxisChoice> {
  /** How much of the first spectrum's header is written: by default all of it in a figure, and none in an SVG. */
  readonly header?: PlotHeaderSize;
  /** The ends of the x axis, in its unit. By default it covers the first spectrum. */
  readonly xRange?: PlotRange;
  /** The ends of the y axis, in the unit of the data. By default it fits the data. */
  readonly yRange?: PlotRange;
  /** The first and last channel of each range to shade. */
  readonly regions?: readonly PlotRange[];
}

const OPTION_KINDS = {
  unit: "other",
  frame: "other",
  veldef: "other",
  voffsetMps: "number",
  relative: "flag",
  header: "other",
  xRange: "other",
  yRange: "other",
  regions: "other",
} as const;

function requireEnds(name: string, ends: PlotRange): PlotRange {
  if (ends?.length === 2 && ends.every(Number.isFinite)) return ends;
  throw new UserError(`${name} cannot be ${quoted(ends)}.`, "It must be two numbers.");
}

/** Makes a figure of the first spectrum with the others over it, against frequency unless a unit is given. */
export function spectraFigure(spectra: readonly Spectrum[], options: SpectraFigureOptions = {}): Figure {
  requireOptions("spectraFigure", options, OPTION_KINDS);
  if (!Array.isArray(spectra)) throw new UserError("The spectra must be a list.", "For one, write [spectrum].");
  const [shown, ...others] = spectra;
  const { frame, veldef, voffsetMps, relative } = options;
  const unit = requireWord("unit", options.unit ?? frequencyUnitFor(shown?.reference_frequency), X_UNITS);
  const header = requireWord("header", options.header ?? "full", HEADER_SIZES);
  const axis = {
    frame: frame && requireFrame(frame),
    veldef: veldef && requireVelocityDefinition(veldef),
    voffsetMps,
    relative,
  };
  const xRange = options.xRange && requireEnds("xRange", options.xRange);
  const yRange = options.yRange && requireEnds("yRange", options.yRange);
  const regions = (options.regions ?? []).map((region) => requireEnds("A region", region));
  const overlays = others.map((spectrum, i): PlotOverlay => ({
    group: "oshows",
    layer: { kind: "spectrum", spectrum, colour: seriesColour(i) },
  }));
  const choices = { axis: { ...axis, frequencyUnit: unit, velocityUnit: unit }, zooms: [{ x: xRange, y: yRange }] };
  const state = { ...initialPlotState(), ...choices, shown, colour: "red" as const, header, overlays };
  const figure = composeFigure(state, { kind: axisKind(unit), regions, zeroLineColour: "gray" });
  if (!figure) throw new UserError("There is no spectrum to plot.", "Give at least one.");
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
  requireOptions("spectraSvg", options, { ...OPTION_KINDS, width: "number", height: "number" });
  const { width = 480, height = 220, ...rest } = options;
  return renderSvg(spectraFigure(spectra, { header: "none", ...rest }), { width, height, theme: "light", grain: 1 });
}
