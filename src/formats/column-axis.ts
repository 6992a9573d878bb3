// From a column of x values to the axis of a container.
import { frequencyHz, type VelocityDefinition } from "../sky/doppler";
import { findFrame, findVelocityDefinition, formatVeldef, parseVeldef, type Frame } from "../sky/frame-names";
import { findUnit, type Unit } from "../sky/quantity";
import { storedFrame } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";

/** Rounding in the file may move an x value this far; a missing row moves some by half a channel or more. */
const TOLERANCE_CHANNELS = 0.25;

export interface AxisLabel {
  readonly unit?: Unit;
  readonly frame?: Frame;
  readonly veldef?: VelocityDefinition;
}

/** Reads a title such as `frequency_LSR_Hz`, `Velocity (km / s)`, `km/s-HEL` or `Channels`. */
export function parseAxisLabel(title: string): AxisLabel {
  const words = title
    .slice(0, 200)
    .replace(/\b(k?m)[ .]?(?:\/ ?s|s\^?-1)/i, "$1/s")
    .split(/[\s_()[\],-]+/)
    .filter(Boolean);
  const units = words.flatMap((word) => findUnit(word.replace(/^chan(nel)?s?$/i, "channel")) ?? []);
  return {
    unit: units.find(({ dimension }) => ["frequency", "velocity", "channel"].includes(dimension)),
    frame: words.map((word) => findFrame(word)).find(Boolean),
    veldef: words.map((word) => (/^velo$/i.test(word) ? undefined : findVelocityDefinition(word))).find(Boolean),
  };
}

export interface XColumn extends AxisLabel {
  readonly unit: Unit;
  readonly values: Float64Array;
  /** For errors: the file, and the line of each value. */
  readonly file: string;
  readonly lineNumbers: readonly number[];
}

/** The header with the axis that the column describes. */
export function withAxis(header: SpectrumHeader, column: XColumn, reporter: Reporter): SpectrumHeader {
  const { unit, values, file } = column;
  if (unit.dimension === "channel") {
    const { first, step } = fitEvenSteps(values, column);
    const reference_channel = (header.reference_channel - first) / step;
    return { ...header, reference_channel, frequency_interval: header.frequency_interval * step };
  }
  const own = parseVeldef(header.velocity_definition);
  const isVelocity = unit.dimension === "velocity";
  const { frame = isVelocity ? own.frame : storedFrame(header), veldef = own.definition } = column;
  const lacksRest = isVelocity && !(header.line_rest_frequency > 0);
  if (lacksRest) {
    reporter.warn(
      `${file} gives no rest frequency. Its velocities are right, but its frequencies are fractions of the rest frequency; give restfreq for Hz.`,
    );
  }
  const restHz = lacksRest ? 1 : header.line_rest_frequency;
  const toHz = (x: number) => (isVelocity ? frequencyHz(x * unit.size, restHz, veldef) : x * unit.size);
  const { first, step } = fitEvenSteps(values.map(toHz), column);
  const knowsItsFrames = header.mjd > 0 && header.frame_velocity !== 0;
  const axis = {
    frequency_type: frame,
    reference_frequency: first,
    reference_channel: 0,
    frequency_interval: step,
    center_frequency: first + (step * (values.length - 1)) / 2,
  };
  const isUnchanged =
    frame === storedFrame(header) &&
    [0, values.length - 1].every((channel) => {
      const storedHz = header.reference_frequency + (channel - header.reference_channel) * header.frequency_interval;
      return Math.abs(storedHz - first - channel * step) < 1e-3 * Math.abs(step);
    });
  if (isUnchanged) return header;
  return {
    ...header,
    ...axis,
    line_rest_frequency: restHz,
    velocity_definition: knowsItsFrames ? header.velocity_definition : formatVeldef(veldef, frame),
    bandwidth: Math.abs(step) * values.length,
    frequency_resolution: header.bandwidth > 0 ? header.frequency_resolution : Math.abs(step),
  };
}

/** The least-squares line through the values, which averages their rounding away. */
function fitEvenSteps(values: Float64Array, { file, lineNumbers }: XColumn): { first: number; step: number } {
  const uneven = (row: number, what: string) =>
    new UserError(
      `${file}: ${what} at line ${lineNumbers[row]}.`,
      "Channels must be evenly spaced in frequency, with no row missing.",
    );
  const blank = values.findIndex((value) => !Number.isFinite(value));
  if (blank >= 0) throw uneven(blank, "there is no usable x value");
  if (values.length === 1) return { first: values[0], step: 1 };
  const middle = (values.length - 1) / 2;
  const mean = values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
  const moment = values.reduce((sum, value, i) => sum + (i - middle) * (value - values[0] - mean), 0);
  const step = moment / ((values.length * (values.length ** 2 - 1)) / 12);
  const first = values[0] + mean - middle * step;
  if (values.every((value, i) => Math.abs(value - first - i * step) < TOLERANCE_CHANNELS * Math.abs(step)))
    return { first, step };
  const oddness = values.map((value, i) => (i === 0 ? 0 : Math.abs(value - values[i - 1] - step)));
  throw uneven(
    oddness.reduce((worst, value, i) => (value > oddness[worst] ? i : worst), 1),
    "the x values are uneven",
  );
}
