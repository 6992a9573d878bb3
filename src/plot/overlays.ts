// What users add to a plot, as the layers that the plotter keeps.
import { asOptions, asText, asToggle, badValue, checkedOptions, requireNumber } from "../support/arguments";
import type { Check, Checks } from "../support/arguments";
import { captionText } from "./captions";
import type { Colour } from "./colours";
import type { CurveLayer, RuleLayer, PlotSamples, TextLayer } from "./figure";
import { CURVE_CHECKS, RULE_LOOK_CHECKS, TEXT_CHECKS } from "./figure-checks";
import { isSorted } from "./ranges";

/** Turns x in plot units into what is kept: channels over a spectrum, and x itself over a picture. */
export type Keep = (x: number) => number;

/** So that a model shows against the noise. */
const OVERLAY_THICKNESS = 1.5;

/** A curve to draw over the plot. */
export interface CurveOverlay extends Omit<CurveLayer, "kind" | "x" | "y" | "sorted"> {
  /** The y of each point, in the unit of the plot. */
  readonly y: ArrayLike<number>;
  /**
   * The x of each point, in the unit of the plot unless `inChannels` is set. By default it is channels 0, 1, 2 and so
   * on.
   */
  readonly x?: ArrayLike<number>;
  /** Whether `x` counts channels of the shown spectrum. */
  readonly inChannels?: boolean;
  /** A name under which it can be removed. */
  readonly id?: string;
}

/** Text to write on the plot. */
export interface TextOverlay extends Omit<TextLayer, "kind"> {
  /** A name under which it can be removed. */
  readonly id?: string;
}

/** A vertical line to draw on the plot, either at `x` in the unit of the plot or at a `channel`. */
export type VerticalLine = Pick<RuleLayer, "label" | "labelY" | "normal" | "dash"> &
  ({ x: number } | { channel: number });

export const asCurveOverlay = asOptions<CurveOverlay>({ ...CURVE_CHECKS, inChannels: asToggle, id: asText }, ["y"]);

export const asTextOverlay = asOptions<TextOverlay>({ ...TEXT_CHECKS, id: asText }, ["x", "y", "text"]);

export const asVerticalLine: Check<VerticalLine> = (name, given) => {
  const checks = { x: requireNumber, channel: requireNumber, ...RULE_LOOK_CHECKS };
  const line = checkedOptions(name, given as VerticalLine, checks as Checks<VerticalLine>);
  if ("x" in line || "channel" in line) return line;
  throw badValue(name, given, "an object with x or channel");
};

export function curveLayer({ x, y, inChannels, id: _id, ...look }: CurveOverlay, keep: Keep): CurveLayer {
  const count = Math.min(y.length, x?.length ?? Infinity);
  const places = new Float64Array(count).map((_, i) => (!x ? i : inChannels ? x[i] : keep(x[i])));
  const values: PlotSamples = y instanceof Float32Array ? y.slice(0, count) : Float64Array.from(y).subarray(0, count);
  return {
    thickness: OVERLAY_THICKNESS,
    ...look,
    label: captionText(look.label),
    kind: "curve",
    x: places,
    y: values,
    sorted: isSorted(places),
  };
}

export function textLayer({ id: _id, ...text }: TextOverlay, keep: Keep): TextLayer {
  return { ...text, kind: "text", text: captionText(text.text), x: text.normal ? text.x : keep(text.x) };
}

export function ruleLayer(line: VerticalLine, colour: Colour, keep: Keep): RuleLayer {
  const { label, labelY, normal, dash } = line;
  return {
    kind: "rule",
    axis: "x",
    at: "x" in line ? keep(line.x) : line.channel,
    label,
    labelY,
    normal,
    dash,
    colour,
  };
}

export function markerLayers(x: number, y: number, text: string, colour: Colour): [CurveLayer, TextLayer] {
  return [
    {
      kind: "curve",
      x: Float64Array.of(x),
      y: Float64Array.of(y),
      style: "points",
      symbol: "plus",
      symbolSize: 1.5,
      colour,
    },
    { kind: "text", x, y, text: `  ${text}`, colour },
  ];
}
