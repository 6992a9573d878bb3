import { tickStep } from "d3-array";
import { formatSexagesimal } from "../sky/sexagesimal";
import { printable, type AxisTick, type PanelAxis, type PlotRange } from "./figure";
import { ascending, spanOf } from "./viewport";

export interface Ticks {
  readonly major: readonly AxisTick[];
  readonly minor: readonly number[];
}

const MAX_TICKS = 200;
const SEXAGESIMAL_STEPS_S = [1, 2, 5, 10, 15, 20, 30].flatMap((step) => [step, step * 60]).sort((a, b) => a - b);

/** About `count` round values. */
export function ticksOf(axis: PanelAxis, count: number): Ticks {
  const ticks = axis.ticks ? givenTicks(axis, axis.ticks) : roundTicks(axis, count);
  if (axis.minorSteps === undefined) return ticks;
  return {
    ...ticks,
    minor: axis.log && axis.minorSteps > 1 ? ticks.minor : dividedSteps(axis, ticks, axis.minorSteps),
  };
}

function givenTicks(axis: PanelAxis, ticks: readonly AxisTick[]): Ticks {
  const [low, high] = ascending(axis.range);
  const slack = (axis.log ? low : high - low) * 1e-6;
  const major = ticks.filter(({ value }) => value >= low - slack && value <= high + slack);
  return { major, minor: axis.log ? roundTicks(axis, 8).minor : [] };
}

/** Minor ticks at the spacing of the first two major ones, if all of those are evenly spaced. */
function dividedSteps(axis: PanelAxis, { major }: Ticks, parts: number): number[] {
  if (major.length < 2 || parts < 2) return [];
  const origin = major[0].value;
  const step = major[1].value - origin;
  if (major.some(({ value }, i) => Math.abs(value - origin - i * step) > 1e-4 * Math.abs(step))) return [];
  const [low, high] = ascending(axis.range);
  return multiples([low - origin, high - origin], Math.abs(step) / parts).map((offset) => origin + offset);
}

function roundTicks(axis: PanelAxis, count: number): Ticks {
  const range = ascending(axis.range);
  if (axis.log && range[1] / range[0] >= 10) return logarithmicTicks(range, count);
  if (axis.format === "hours" || axis.format === "degrees") return sexagesimalTicks(range, count, axis.format);
  const step = Math.max(tickStep(...range, count), axis.format === "integer" ? 1 : 0);
  const minorStep = step / (step.toExponential(0).startsWith("2") ? 4 : 5);
  return {
    major: multiples(range, step).map((value) => ({ value, label: decimalLabel(value, step, range) })),
    minor: axis.format === "integer" && !Number.isInteger(minorStep) ? [] : multiples(range, minorStep),
  };
}

/** As many ticks as have room along `length`, where `room` says how much a label needs. */
export function fittingTicks(axis: PanelAxis, length: number, room: (label: string) => number, most = 8): Ticks {
  for (let count = most; ; count--) {
    const ticks = ticksOf(axis, count);
    const { major } = ticks;
    if (axis.ticks || count === 1 || major.length < 2) return ticks;
    const spacing = axis.log
      ? length / major.length
      : (length * (major[1].value - major[0].value)) / spanOf(axis.range);
    if (major.every(({ label }) => room(label) <= spacing)) return ticks;
  }
}

function multiples([low, high]: PlotRange, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return count > 0 && count <= MAX_TICKS ? Array.from({ length: count }, (_, i) => (first + i) * step + 0) : [];
}

const exponentOf = (value: number) => Math.floor(Math.log10(value) + 1e-9);

export function decimalLabel(value: number, step: number, range: PlotRange): string {
  const [largest, finest] = [exponentOf(Math.max(...range.map(Math.abs))), exponentOf(step)];
  const isTiny = largest < -4;
  if (!isTiny && (largest < 6 || finest < 4)) return value.toFixed(Math.min(20, Math.max(0, -finest)));
  if (value === 0) return "0";
  return `${(value / 10 ** largest).toFixed(Math.min(20, Math.max(0, largest - finest)))}e${largest}`;
}

function logarithmicTicks([low, high]: PlotRange, count: number): Ticks {
  const exponents: PlotRange = [Math.log10(low), Math.log10(high)];
  const step = Math.max(1, Math.ceil(spanOf(exponents) / count));
  const decades = multiples([exponents[0] - 1, exponents[1]], step);
  const within = (factors: number[]) =>
    decades
      .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
      .filter((value) => value >= low && value <= high);
  const label = (value: number) =>
    value >= 1e-3 && value < 1e5 ? String(value) : value.toExponential(0).replace("+", "");
  return {
    major: within(spanOf(exponents) * 3 <= count ? [1, 2, 5] : [1]).map((value) => ({ value, label: label(value) })),
    minor: step === 1 ? within([2, 3, 4, 5, 6, 7, 8, 9]) : [],
  };
}

function sexagesimalTicks(rangeDeg: PlotRange, count: number, format: "hours" | "degrees"): Ticks {
  const secondsPerDegree = format === "hours" ? 240 : 3600;
  const wantedS = (spanOf(rangeDeg) * secondsPerDegree) / count;
  const stepS =
    wantedS < 1
      ? tickStep(0, wantedS, 1)
      : (SEXAGESIMAL_STEPS_S.find((step) => step >= wantedS * 0.8) ??
        3600 * Math.max(1, tickStep(0, wantedS / 3600, 1)));
  const decimals = Math.min(6, Math.max(0, -exponentOf(stepS)));
  const label = (value: number) => {
    const text = formatAngle(value, format, decimals);
    return stepS % 60 === 0 ? text.slice(0, -3) : text;
  };
  const stepDeg = stepS / secondsPerDegree;
  return {
    major: multiples(rangeDeg, stepDeg).map((value) => ({ value, label: label(value) })),
    minor: multiples(rangeDeg, stepDeg / (stepS % 900 === 0 || stepS === 15 ? 3 : 2)),
  };
}

/** Right ascension wraps, so that a map across 0h may run from 359° to 361°. */
export function formatAngle(valueDeg: number, format: "hours" | "degrees", decimals: number): string {
  if (format === "degrees") return formatSexagesimal(valueDeg, { decimals, signed: true, separator: ":" });
  return formatSexagesimal((((valueDeg % 360) + 360) % 360) / 15, { decimals, separator: ":" }).replace(/^24/, "00");
}

/** A tick's label as print has it: a true minus sign, and 1.5×10⁷ for 1.5e7. */
export function typeset(label: string): string {
  // A label that the user gave is not a number, and stays as it is.
  if (!/^[-+]?[\d.:]+(e-?\d+)?$/.test(label)) return printable(label);
  const raised = (exponent: string) => [...exponent].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");
  return label
    .replace(/e(-?\d+)$/, (_, exponent: string) => `×10${raised(exponent)}`)
    .replace(/^1×/, "")
    .replace("-", "−");
}
