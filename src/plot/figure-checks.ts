// Checks of the figures, and the parts of figures, that scripts make themselves.
import { PROJECTIONS } from "../sky/projection";
import { asList, asNumber, asOptions, asText, asToggle, asWord, badValue, requireNumber } from "../support/arguments";
import type { Check, Checks } from "../support/arguments";
import { COLOUR_NAMES, parseColour, type Colour } from "./colours";
import { AXIS_EDGES, CURVE_STYLES, DASHES, LEGEND_PLACES, POINT_SYMBOLS, SIDES } from "./figure";
import type { BoxLayer, CurveLayer, Figure, FigureFact, ImageLayer, Layer, Panel, PanelAxis } from "./figure";
import type { AreaLayer, AxisTick, FigurePage, LegendEntry, LegendLayer, PixelLayer, SideAxis } from "./figure";
import type { FigureCube, PanelSky, PlotRange, PlotSamples, RuleLayer, SymbolShape, TextLayer } from "./figure";

export const asColour: Check<Colour> = (name, given) => {
  const colour = parseColour(given);
  if (colour) return colour;
  throw badValue(name, given, `'#rrggbb' or one of ${COLOUR_NAMES.join(", ")}`);
};

export const asRange: Check<PlotRange> = (name, given) => {
  const ends = asList(requireNumber)(name, given);
  if (ends.length === 2 && ends.every(Number.isFinite)) return [ends[0], ends[1]];
  throw badValue(name, given, "two numbers");
};

/** The drawing of a layer leaves out what has no finite place, so its ends need only be numbers. */
const asEdges: Check<PlotRange> = (name, given) => {
  const ends = asList(requireNumber)(name, given);
  if (ends.length === 2) return [ends[0], ends[1]];
  throw badValue(name, given, "two numbers");
};

/** An array of floats is not copied. */
const asSamples: Check<PlotSamples> = (name, given) =>
  given instanceof Float32Array || given instanceof Float64Array
    ? given
    : Float64Array.from(asList(requireNumber)(name, given));

const CURVE_LOOK_CHECKS: Checks<Omit<CurveLayer, "kind" | "sorted" | "x" | "y">> = {
  shape: asOptions<SymbolShape>({ corners: asList(asNumber()), filled: asToggle }, ["corners"]),
  overflows: asToggle,
  style: asWord(CURVE_STYLES),
  symbol: asWord(POINT_SYMBOLS),
  symbolSize: asNumber({ min: 0 }),
  thickness: asNumber({ min: 0 }),
  dash: asWord(DASHES),
  colour: asColour,
  label: asText,
};

export const CURVE_CHECKS: Checks<Omit<CurveLayer, "kind" | "sorted">> = {
  x: asSamples,
  y: asSamples,
  ...CURVE_LOOK_CHECKS,
};

export const TEXT_CHECKS: Checks<Omit<TextLayer, "kind">> = {
  x: requireNumber,
  y: requireNumber,
  text: asText,
  normal: asToggle,
  align: asWord(["start", "middle", "end"] as const),
  size: asNumber({ min: 0 }),
  angleDeg: asNumber(),
  bold: asToggle,
  avoidsData: asToggle,
  overflows: asToggle,
  colour: asColour,
};

export const RULE_LOOK_CHECKS: Checks<Pick<RuleLayer, "label" | "labelY" | "normal" | "dash">> = {
  label: asText,
  labelY: requireNumber,
  normal: asToggle,
  dash: asWord(DASHES),
};

const asCount = asNumber({ min: 0, whole: true });

const AXIS_CHECKS: Checks<PanelAxis> = {
  label: asText,
  range: asEdges,
  log: asToggle,
  format: asWord(["integer", "hours", "degrees"] as const),
  ticks: asList(asOptions<AxisTick>({ value: asNumber(), label: asText }, ["value", "label"])),
  minorSteps: asCount,
  edges: asWord(AXIS_EDGES),
  tickLength: asNumber(),
  tickDash: asWord(DASHES),
  thickness: asNumber({ min: 0 }),
  textSize: asNumber({ min: 0 }),
  colour: asColour,
};

const asAxis = asOptions<PanelAxis>(AXIS_CHECKS, ["label", "range"]);

const asSideAxis = asOptions<SideAxis>({ ...AXIS_CHECKS, side: asWord(SIDES), at: asNumber(), samples: asSamples }, [
  "label",
  "range",
  "side",
]);

const asBytes: Check<Uint8Array> = (name, given) =>
  given instanceof Uint8Array ? given : Uint8Array.from(asList(asNumber({ min: 0, max: 255 }))(name, given));

const asLegendEntry = asOptions<LegendEntry>(
  {
    label: asText,
    colour: asColour,
    sample: asOptions<NonNullable<LegendEntry["sample"]>>({ ...CURVE_LOOK_CHECKS, sorted: asToggle }),
  },
  ["label"],
);

const LAYER_CHECKS = {
  curve: asOptions<CurveLayer>({ kind: () => "curve", ...CURVE_CHECKS, sorted: asToggle }, ["x", "y"]),
  image: asOptions<ImageLayer>(
    { kind: () => "image", values: asSamples, columns: asCount, rows: asCount, x: asEdges, y: asEdges, scale: asAxis },
    ["values", "columns", "rows", "x", "y", "scale"],
  ),
  rule: asOptions<RuleLayer>(
    {
      kind: () => "rule",
      axis: asWord(["x", "y"]),
      at: requireNumber,
      colour: asColour,
      isGuide: asToggle,
      ...RULE_LOOK_CHECKS,
    },
    ["axis", "at"],
  ),
  area: asOptions<AreaLayer>(
    { kind: () => "area", x: asSamples, y: asSamples, colour: asColour, overflows: asToggle },
    ["x", "y"],
  ),
  pixels: asOptions<PixelLayer>(
    { kind: () => "pixels", rgb: asBytes, columns: asCount, rows: asCount, x: asEdges, y: asEdges },
    ["rgb", "columns", "rows", "x", "y"],
  ),
  legend: asOptions<LegendLayer>(
    {
      kind: () => "legend",
      entries: asList(asLegendEntry),
      at: asRange,
      anchor: asRange,
      boxed: asToggle,
      opaque: asToggle,
      horizontal: asToggle,
      size: asNumber({ min: 0 }),
    },
    ["entries", "at"],
  ),
  box: asOptions<BoxLayer>({ kind: () => "box", x: asEdges, y: asEdges, colour: asColour }, ["x"]),
  text: asOptions<TextLayer>({ kind: () => "text", ...TEXT_CHECKS }, ["x", "y", "text"]),
};

const asLayerKind = asWord(Object.keys(LAYER_CHECKS) as Layer["kind"][]);

const asLayer: Check<Layer> = (name, given) => {
  if (typeof given !== "object" || given === null) throw badValue(name, given, "a list of objects, each with a kind");
  const kind = asLayerKind("The kind of a layer", (given as Layer).kind);
  return LAYER_CHECKS[kind](`The ${kind} layer`, given);
};

const asFact: Check<FigureFact> = (name, given) => {
  const parts = asList(asText)(name, given);
  if (parts.length === 2) return [parts[0], parts[1]];
  throw badValue(`An entry of ${name}`, given, "a name and a value, such as ['Tsys', '17.2 K']");
};

const asPlace: Check<Panel["place"]> = (name, given) => {
  const [left, bottom, right, top, surplus] = asList(asNumber())(name, given);
  if (right > left && top > bottom && surplus === undefined) return [left, bottom, right, top];
  throw badValue(name, given, "the left, bottom, right and top, such as [0.1, 0.1, 0.9, 0.9]");
};

const asPage = asOptions<FigurePage>(
  { aspect: asNumber({ positive: true }), letterSize: asNumber({ positive: true }), background: asColour },
  ["aspect", "letterSize"],
);

const asSky = asOptions<PanelSky>(
  {
    system: asText,
    longitudeDeg: asNumber(),
    latitudeDeg: asNumber(),
    projection: asWord(PROJECTIONS),
    unitsPerDeg: asNumber({ positive: true }),
  },
  ["system", "longitudeDeg", "latitudeDeg", "projection", "unitsPerDeg"],
);

const asCube = asOptions<FigureCube>(
  { file: asText, polarization: asText, channelCount: asCount, channel: asCount, levels: asList(asNumber()) },
  ["file", "polarization", "channelCount"],
);

const asPanel = asOptions<Panel>(
  {
    x: asAxis,
    y: asAxis,
    layers: asList(asLayer),
    title: asText,
    aspect: asNumber({ min: 0 }),
    sideAxes: asList(asSideAxis),
    place: asPlace,
    legend: asWord(LEGEND_PLACES),
    sky: asSky,
    height: asNumber({ positive: true }),
  },
  ["x", "y", "layers"],
);

export const asFigure = asOptions<Figure>(
  {
    panels: asList(asPanel),
    title: asText,
    subtitle: asText,
    facts: asList(asFact),
    columns: asCount,
    stacked: asToggle,
    page: asPage,
    cube: asCube,
  },
  ["panels"],
);
