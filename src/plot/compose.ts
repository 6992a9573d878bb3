// From what the plotter remembers to the figure that it shows.
import { axisKind, type SpectralAxis } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import type { Colour } from "./colours";
import {
  mainPanel,
  type PanelAxis,
  type CurveLayer,
  type Figure,
  type Layer,
  type Panel,
  type PlotRange,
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
  type PlotOverlay,
  type PlotPicture,
  type PlotState,
} from "./plot-state";
import { extentOf, fittingYRange, paddedRange } from "./ranges";
import { headerBlock, legendLabels, xLabel, yLabel } from "./spectrum-labels";
import { ascending } from "./viewport";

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
  return (
    state.shown && {
      ...headerBlock(state.shown, state.header),
      panels: [spectrumPanel(state, state.shown, context)],
    }
  );
}

export function spectrumPanel(state: PlotState, shown: Spectrum, context: PlotContext): Panel {
  const { kind, settings } = drawableAxis(context.kind, state);
  const axisFor = (spectrum: Spectrum) => sharedAxis(kind, settings, shown, spectrum);
  const axis = axisFor(shown);
  const overlays = visibleOverlays(state.overlays, state);
  const spectra = [
    { spectrum: shown, colour: state.colour, name: undefined },
    ...overlays.flatMap(({ layer }) => (layer.kind === "spectrum" ? [layer] : [])),
  ];
  const others = drawnLayers(overlays).map((layer) => fromChannels(layer, axis));
  const hasLegend = spectra.length > 1 || others.some((layer) => layer.kind === "curve" && layer.label);
  const labels = hasLegend ? legendLabels(spectra.map(({ spectrum }) => spectrum)) : [];
  const curves = spectra.map(({ spectrum, colour, name }, i): CurveLayer => {
    const isTwin = name && labels.indexOf(labels[i]) < i;
    const curve = spectrumCurve(spectrum, axisFor(spectrum), state);
    return { ...curve, colour, style: state.style, label: isTwin ? `${labels[i]}, ${name}` : labels[i] };
  });

  const limits = limitsOn(state.zooms.at(-1) ?? {}, settings, shown, axis);
  const xRange = limits.x ?? paddedRange(extentOf(curves.map(({ x }) => [x[0], x[x.length - 1]])));
  const bands = context.regions.map(([first, last]) =>
    fromChannels({ kind: "box", x: [first - 0.5, last + 0.5], colour: "cyan" }, axis),
  );
  return {
    x: { ...spectralAxisLabelling(axis, state), range: xRange },
    y: { label: yLabel(shown.units), range: limits.y ?? fittingYRange(curves, xRange) },
    layers: [...bands, ...curves, ...zeroLine(state, context), ...others],
  };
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

function pictureFigure({ figure, zooms, overlays }: PlotPicture, state: PlotState, context: PlotContext): Figure {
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
    y: zoomed(panel.y, limits.y),
    layers: [
      ...panel.layers,
      ...(panel.layers[0]?.kind === "curve" && !panel.aspect ? zeroLine(state, context) : []),
      ...added,
    ],
  });
  return { ...figure, panels: figure.panels.map((panel) => (isChosen(panel) ? changed(panel) : panel)) };
}
