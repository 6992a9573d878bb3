// From what the plotter remembers to the figure that it shows.
import { axisKind, type SpectralAxis } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import { captioned, captionText } from "./captions";
import type { Colour } from "./colours";
import {
  mainPanel,
  type PanelAxis,
  type CurveLayer,
  type Figure,
  type Layer,
  type Panel,
  type PlotRange,
  type SideAxis,
} from "./figure";
import {
  drawableAxis,
  sharedAxis,
  type PlotAxisSettings,
  frontPicture,
  isToggled,
  type PlotAxisKind,
  type ZoomLimits,
  type PlotLook,
  type OverlaidSpectrum,
  type PlotOverlay,
  type PlotPicture,
  type PlotState,
} from "./plot-state";
import { extentOf, fittingYRange, paddedRange } from "./ranges";
import { headerBlock, legendLabels, xLabel, yLabel } from "./spectrum-labels";
import { ascending, isUsableRange, partOfSideAxis, scaleOf } from "./viewport";

/** What the figure takes from `!g`. */
export interface PlotContext {
  readonly kind: PlotAxisKind;
  /** Baseline regions to shade, in channels. */
  readonly regions: readonly PlotRange[];
  readonly zeroLineColour: Colour;
}

export function composeFigure(state: PlotState, context: PlotContext): Figure | undefined {
  const picture = frontPicture(state);
  if (picture) return pictureFigure(picture, state, context);
  if (!state.shown) return undefined;
  const panels = spectrumPanels(state, state.shown, context);
  return { ...headerBlock(state.shown, state.header), panels, ...(panels.length > 1 && { stacked: true }) };
}

/** The shown spectrum's panel, and any that were added below it. */
export function spectrumPanels(state: PlotState, shown: Spectrum, context: PlotContext): Panel[] {
  const { kind, settings } = drawableAxis(context.kind, state);
  const axisFor = (spectrum: Spectrum) => sharedAxis(kind, settings, shown, spectrum);
  const axis = axisFor(shown);
  const overlays = visibleOverlays(state.overlays, state);
  const spectra: Omit<OverlaidSpectrum, "kind">[] = [
    { ...state.look, spectrum: shown, colour: state.colour ?? "foreground" },
    ...overlays.flatMap(({ layer }) => (layer.kind === "spectrum" ? [layer] : [])),
  ];
  const others = drawnLayers(overlays).map((layer) => fromChannels(layer, axis));
  const hasLegend = spectra.length > 1 || others.some((layer) => layer.kind === "curve" && layer.label);
  const labels = hasLegend ? legendLabels(spectra.map(({ spectrum }) => spectrum)) : [];
  const curves = spectra.map(({ spectrum, colour, name, label, dash, thickness }, i): CurveLayer => {
    const isTwin = name && labels.indexOf(labels[i]) < i;
    const chosen = captionText(state.captions?.labels?.[i] ?? label);
    const look = { colour, style: state.style, ...(dash && { dash }), ...(thickness && { thickness }) };
    return {
      ...spectrumCurve(spectrum, axisFor(spectrum), state),
      ...look,
      label: chosen ?? (isTwin ? `${labels[i]}, ${name}` : labels[i]),
    };
  });

  const limits = limitsOn(state.zooms.at(-1) ?? {}, settings, shown, axis);
  const xRange = limits.x ?? paddedRange(extentOf(curves.map(({ x }) => [x[0], x[x.length - 1]])));
  const bands = context.regions.map(([first, last]) =>
    fromChannels({ kind: "box", x: [first - 0.5, last + 0.5], colour: "cyan" }, axis),
  );
  // Vertical lines run on through the lower panels.
  const rules = others.flatMap((layer) =>
    layer.kind === "rule" && layer.axis === "x" ? { ...layer, label: undefined } : [],
  );
  const numbers = spectra.map(({ panel = 0 }) => panel);
  return [...new Set(numbers)].map((number) => {
    const { spectrum, ylabel, yRange = number === 0 ? limits.y : undefined, height } = spectra[numbers.indexOf(number)];
    const own = curves.filter((_, i) => numbers[i] === number);
    const panel: Panel = {
      x: { ...spectralAxisLabelling(axis, state), range: xRange },
      y: { label: yLabel(spectrum.units), range: yRange ?? fittingYRange(own, xRange) },
      layers: [...bands, ...own, ...zeroLine(state, context), ...(number === 0 ? others : rules)],
    };
    if (number > 0) return captioned({ ...panel, height }, { ...state.captions, title: undefined, ylabel });
    const top = topAxis(state, settings, shown, axis, xRange);
    return captioned(top ? { ...panel, sideAxes: [top] } : panel, state.captions);
  });
}

export function noTopAxis(unit: string): UserError {
  return new UserError(
    `This spectrum cannot have an axis in ${unit}.`,
    "Velocities need a rest frequency, and continuum data have one axis only.",
  );
}

/** Enough for a curved scale to be right to a ten-thousandth of its length over a factor of two in frequency. */
const TOP_AXIS_STEPS = 64;

/** The same channels in another unit. It is left out if the spectrum cannot have that unit. */
function topAxis(
  { captions }: PlotState,
  settings: PlotAxisSettings,
  shown: Spectrum,
  lower: SpectralAxis,
  [left, right]: PlotRange,
): SideAxis | undefined {
  const unit = captions?.topUnit;
  if (!unit || shown.isContinuum || (axisKind(unit) === "velocity" && !(shown.line_rest_frequency > 0)))
    return undefined;
  const upper = sharedAxis(
    axisKind(unit),
    { ...settings, frequencyUnit: unit, velocityUnit: unit, relative: false },
    shown,
  );
  const samples = new Float64Array(TOP_AXIS_STEPS + 1).map((_, i) =>
    upper.toX(lower.toChannel(left + ((right - left) * i) / TOP_AXIS_STEPS)),
  );
  const range = [samples[0], samples[TOP_AXIS_STEPS]] as const;
  if (!isUsableRange(range)) return undefined;
  const label = captionText(captions.topLabel) ?? xLabel(upper, settings.voffsetMps);
  return { side: "top", label, range, samples, format: unit === "Channels" ? "integer" : undefined };
}

function spectralAxisLabelling(axis: SpectralAxis, state: PlotState): Omit<PanelAxis, "range"> {
  const label = state.shown?.isContinuum ? "Sample" : xLabel(axis, state.axis.voffsetMps);
  return axis.unit === "Channels" ? { label, format: "integer" } : { label };
}

/** The present limits in the unit of `axis`, which differs from theirs if a script assigned `!g.plotter_axis_type`. */
function limitsOn(limits: ZoomLimits, settings: PlotAxisSettings, shown: Spectrum, axis: SpectralAxis): ZoomLimits {
  const { unit = axis.unit } = limits;
  if (unit === axis.unit) return limits;
  if (axisKind(unit) === "velocity" && !(shown.line_rest_frequency > 0)) return { y: limits.y };
  return convertLimits(
    limits,
    sharedAxis(axisKind(unit), { ...settings, frequencyUnit: unit, velocityUnit: unit }, shown),
    axis,
  );
}

/** The same channels on another axis. */
export function convertLimits(limits: ZoomLimits, from: SpectralAxis, to: SpectralAxis): ZoomLimits {
  if (!limits.x) return limits;
  const [first, last] = limits.x.map((x) => to.toX(from.toChannel(x)));
  return { y: limits.y, x: Number.isFinite(first + last) ? ascending([first, last]) : undefined, unit: to.unit };
}

/** The last curve made from each source: zooming needs it again, and the page knows an array by its identity. */
const lastCurves = new WeakMap<object, { key: string; curve: CurveLayer }>();

function remembered(source: object, axis: SpectralAxis, detail: string, make: () => CurveLayer): CurveLayer {
  const key = [axis.unit, axis.veldef, axis.toX(0), axis.toX(1000), detail].join();
  const last = lastCurves.get(source);
  const curve = last?.key === key ? last.curve : make();
  lastCurves.set(source, { key, curve });
  return curve;
}

function spectrumCurve({ data }: Spectrum, axis: SpectralAxis, drops: PlotLook): CurveLayer {
  const [start, end] = [drops.dropFirst, Math.max(0, data.length - drops.dropLast)];
  return remembered(data, axis, `${start}:${end}`, () => {
    return {
      kind: "curve",
      x: axis.values(data.length).subarray(start, end),
      y: data.subarray(start, end),
      sorted: true,
    };
  });
}

function fromChannels(layer: Layer, axis: SpectralAxis): Layer {
  switch (layer.kind) {
    case "legend":
      return layer;
    case "area":
      return { ...layer, x: new Float64Array(layer.x).map(axis.toX) };
    case "curve":
      return remembered(layer, axis, "", () => ({ ...layer, x: new Float64Array(layer.x).map(axis.toX) }));
    case "rule":
      return layer.axis === "x" ? { ...layer, at: axis.toX(layer.at) } : layer;
    case "text":
      return layer.normal ? layer : { ...layer, x: axis.toX(layer.x) };
    default:
      return { ...layer, x: [axis.toX(layer.x[0]), axis.toX(layer.x[1])] };
  }
}

function visibleOverlays(overlays: readonly PlotOverlay[], { overlaysVisible }: PlotState): readonly PlotOverlay[] {
  return overlays.filter((overlay) => overlaysVisible || !isToggled(overlay));
}

function drawnLayers(overlays: readonly PlotOverlay[]): Layer[] {
  return overlays.flatMap(({ layer }) => (layer.kind === "spectrum" ? [] : [layer]));
}

function zeroLine(state: PlotState, { zeroLineColour }: PlotContext): Layer[] {
  return state.zeroLine ? [{ kind: "rule", axis: "y", at: 0, colour: zeroLineColour }] : [];
}

function pictureFigure(
  { figure, zooms, overlays, captions }: PlotPicture,
  state: PlotState,
  context: PlotContext,
): Figure {
  const limits = zooms.at(-1) ?? {};
  const zoomed = (axis: PanelAxis, range: PlotRange | undefined): PanelAxis => {
    if (!range || (axis.log && range[0] <= 0)) return axis;
    return { ...axis, range: axis.range[0] > axis.range[1] ? [range[1], range[0]] : range };
  };
  const added = drawnLayers(visibleOverlays(overlays, state));
  const isChosen = (panel: Panel) => !figure.page || panel === mainPanel(figure);
  const changed = (panel: Panel): Panel => ({
    ...panel,
    x: zoomed(panel.x, limits.x),
    y: figure.stacked && panel !== figure.panels[0] ? panel.y : zoomed(panel.y, limits.y),
    ...(panel.sideAxes && { sideAxes: panel.sideAxes.map((axis) => zoomedSideAxis(axis, panel, limits)) }),
    layers: [
      ...panel.layers,
      ...(panel.layers[0]?.kind === "curve" && !panel.aspect ? zeroLine(state, context) : []),
      ...added,
    ],
  });
  return {
    ...figure,
    panels: figure.panels.map((panel) => (isChosen(panel) ? captioned(changed(panel), captions) : panel)),
  };
}

/** A second axis follows the zoom of the one that it runs along. */
function zoomedSideAxis(axis: SideAxis, panel: Panel, limits: ZoomLimits): SideAxis {
  const name = axis.side === "top" || axis.side === "bottom" ? "x" : "y";
  const main = panel[name];
  const wanted = limits[name];
  if (!wanted || (main.log && wanted[0] <= 0)) return axis;
  const { place } = scaleOf(main, 0, 1);
  return partOfSideAxis(axis, ascending([place(wanted[0]), place(wanted[1])]));
}
