// The range and the ticks of an axis, by IDL's rules.
import { DASHES, type AxisTick, type PanelAxis, type PlotRange } from "../../../plot/figure";
import { extentOf } from "../../../plot/ranges";
import { decimalLabel } from "../../../plot/ticks";
import { ascending, isUsableRange, spanOf } from "../../../plot/viewport";
import { Suspension } from "../../runtime/frames/signals";
import { formattedLines } from "../../text/format-writer";
import { textsOf } from "../../values/convert";
import { DOUBLE } from "../../values/types";
import { fromNumbers, long, scalar, Variable } from "../../values/values";
import type { AxisName } from "../state/graphics";
import type { Drawing } from "./keywords";

/** The bits of xstyle and ystyle. */
export const STYLE = { exact: 1, extended: 2, hidden: 4, oneEdge: 8, noZero: 16 };
const EXTENSION = 0.02;
const USUAL_TICK_LENGTH = Math.fround(0.02);
const MOST_TICKS = 60;
/** How many decades a logarithmic axis covers if it is told to reach zero. */
const DECADES_TO_ZERO = 12;

/** The step between IDL's ticks, of which an axis has three to seven. */
function tickInterval(span: number): number {
  const decade = 10 ** Math.floor(Math.log10(span / 2.82));
  const steps = span / (2.82 * decade);
  return decade * (steps >= 4.47 ? 5 : steps >= 2 ? 2 : 1);
}

export function isLogarithmic({ call }: Drawing, name: AxisName): boolean {
  return call.flag(`${name}log`) || call.flag(`${name}type`);
}

/** The range that the keyword or the system variable asks for; undefined if it is left to the data. */
export function givenRange(drawing: Drawing, name: AxisName): PlotRange | undefined {
  const [from, to] = drawing.numbers("range", name);
  if (Number.isFinite(from + to)) return from === to ? undefined : [from, to];
  throw drawing.call.error(`${name}range must hold two numbers.`, `Write ${name}range=[from, to].`);
}

/** The extent of some data, from zero if they are positive and `fromZero` is set. */
export function dataRange(values: Float64Array, log: boolean, fromZero: boolean): PlotRange {
  const [low, high] = extentOf([log ? values.filter((value) => value > 0) : values]) ?? (log ? [1, 10] : [0, 1]);
  const range: PlotRange = [fromZero && !log ? Math.min(0, low) : low, high];
  if (isUsableRange(range)) return range;
  return log ? [low / 10, low * 10] : low === 0 ? [0, 1] : [low - Math.abs(low) * 0.1, low + Math.abs(low) * 0.1];
}

/** Widens a range to round numbers, unless the style asks for it exactly. */
export function styledRange(drawing: Drawing, name: AxisName, wanted: PlotRange, log: boolean): PlotRange {
  const style = drawing.number("style", name);
  let [low, high] = ascending(wanted);
  if (log && high <= 0)
    throw drawing.call.error(
      `a logarithmic ${name} axis cannot reach ${high}.`,
      `Give ${name}range two positive numbers.`,
    );
  if (log && low <= 0) {
    drawing.call.runtime.warnOnce(
      `A logarithmic ${name} axis cannot reach ${low}, so it covers ${DECADES_TO_ZERO} decades`,
    );
    low = high / 10 ** DECADES_TO_ZERO;
  }
  if (!isUsableRange([low, high]))
    throw drawing.call.error(
      `no ${name} axis can run from ${low} to ${high}.`,
      "Scale the values, or take an offset from them.",
    );
  if (style === STYLE.exact) return wanted[0] < wanted[1] ? [low, high] : [high, low];
  if (log) [low, high] = [low, high].map(Math.log10);
  if (!(style & STYLE.exact)) {
    const step = log ? 1 : tickInterval(high - low);
    // Single precision leaves 0.1 a little above 0.1, which must not cost a whole step.
    const tidy = (steps: number) => Number((steps * step).toPrecision(15));
    [low, high] = [tidy(Math.floor(low / step + 1e-5)), tidy(Math.ceil(high / step - 1e-5))];
    if (low === high) high += step;
  }
  const margin = style & STYLE.extended ? EXTENSION * (high - low) : 0;
  const [from, to] = [low - margin, high + margin].map((end) => (log ? 10 ** end : end + 0));
  return wanted[0] < wanted[1] ? [from, to] : [to, from];
}

/** `textSize` is that of the whole plot. */
export function axisOf(drawing: Drawing, name: AxisName, range: PlotRange, log: boolean, textSize: number): PanelAxis {
  const style = drawing.number("style", name);
  const tickLength = drawing.number("ticklen", name) || drawing.number("ticklen");
  const minor = drawing.number("minor", name);
  const colour = drawing.graphics.ink(drawing.colours("axiscolor")[0]);
  const ticks = ticksOf(drawing, name, range, log);
  return {
    label: drawing.texts(drawing.setting("title", name))[0],
    range,
    log,
    ticks,
    minorSteps: minor === 0 ? (ticks && !log ? 4 : undefined) : Math.max(1, Math.min(50, Math.trunc(minor))),
    edges: style & STYLE.hidden ? "none" : style & STYLE.oneEdge ? "one" : undefined,
    tickLength: Math.fround(tickLength) === USUAL_TICK_LENGTH ? undefined : tickLength,
    tickDash: DASHES[drawing.number("gridstyle", name)],
    thickness: drawing.factor("thick", name),
    textSize: textSize * drawing.factor("charsize", name),
    colour: colour === "foreground" ? undefined : colour,
  };
}

/** Undefined unless the script has a say in the ticks; the renderer then fits as many as it has room for. */
function ticksOf(drawing: Drawing, name: AxisName, range: PlotRange, log: boolean): AxisTick[] | undefined {
  const { call } = drawing;
  const names = textsOf(drawing.setting("tickname", name)).some(Boolean)
    ? drawing.texts(drawing.setting("tickname", name))
    : [];
  const [format] = textsOf(drawing.setting("tickformat", name));
  const chosen = chosenTickValues(drawing, name, range, log);
  if (!chosen && !format && names.length === 0 && !call.variable(`${name}tick_get`)) return undefined;
  const values = chosen ?? multiplesWithin(range, log, log ? 1 : tickInterval(spanOf(range)));
  call.give(`${name}tick_get`, () => fromNumbers(DOUBLE, values));
  const usual = usualLabels(values, range, log);
  return values.map((value, i) => ({
    value,
    label: names[i] || (format ? formatted(drawing, format, name, i, value) : usual[i]),
  }));
}

function chosenTickValues(drawing: Drawing, name: AxisName, range: PlotRange, log: boolean): number[] | undefined {
  const count = Math.min(MOST_TICKS, drawing.number("ticks", name));
  const given = drawing.numbers("tickv", name);
  if (count > 0 && given.some(Boolean)) return given.slice(0, count + 1);
  const interval = drawing.number("tickinterval", name);
  if (interval > 0) return multiplesWithin(range, log, interval);
  if (!(count > 0)) return undefined;
  const [from, to] = log ? range.map(Math.log10) : range;
  return Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count).map((at) =>
    log ? 10 ** at : at,
  );
}

/** From the first end of the range to the second. On a logarithmic axis the step is in decades. */
function multiplesWithin(range: PlotRange, log: boolean, step: number): number[] {
  const [low, high] = log ? ascending(range).map(Math.log10) : ascending(range);
  const first = Math.ceil(low / step - 1e-5);
  const count = Math.min(MOST_TICKS, Math.floor(high / step + 1e-5) - first + 1);
  if (count < 1) return log ? multiplesWithin(range, false, tickInterval(spanOf(range))) : [range[0]];
  const values = Array.from({ length: count }, (_, i) => (log ? 10 ** ((first + i) * step) : (first + i) * step + 0));
  return range[0] < range[1] ? values : values.reverse();
}

/** With as many decimals as the values need, up to a thousandth of the axis. */
function usualLabels(values: readonly number[], range: PlotRange, log: boolean): string[] {
  const short = (value: number) => Number(value.toPrecision(4));
  if (log)
    return values
      .map(short)
      .map((value) => (value >= 1e-3 && value < 1e5 ? String(value) : value.toExponential().replace("+", "")));
  const span = spanOf(range);
  let step = 10 ** Math.floor(Math.log10(span));
  const isMultiple = (value: number) => Math.abs(value - Math.round(value / step) * step) < 1e-5 * span;
  while (step > span / 1000 && !values.every(isMultiple)) step /= 10;
  return values.map((value) => decimalLabel(Math.abs(value) < step / 2 ? 0 : value, step, range));
}

/** By a format in brackets, or by the user's function of the axis, the index and the value. */
function formatted(drawing: Drawing, format: string, name: AxisName, index: number, value: number): string {
  const { runtime, frame } = drawing.call;
  // The usual way to leave out the numbers: the first character of a number is a blank.
  if (/^\(a1\)$/i.test(format.trim())) return "";
  if (format.trim().startsWith("(")) return formattedLines(format, [scalar(DOUBLE, value)]).lines[0].trim();
  const args = [long(name === "x" ? 0 : 1), long(index), scalar(DOUBLE, value)].map((each) => new Variable("", each));
  const label = runtime.routines.require(format.trim().toLowerCase(), "function").call(frame, args, new Map());
  if (label !== undefined && !(label instanceof Suspension)) return drawing.texts(label)[0].trim();
  throw drawing.call.error(`${format} gave no label.`, "A function for ticks must return a string.");
}
