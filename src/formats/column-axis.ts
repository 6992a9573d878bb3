// From a column of x values to the axis of a container.
import { convertVelocityMps, frequencyHz, type VelocityDefinition } from "../sky/doppler";
import { formatVeldef, parseVeldef, type Frame } from "../sky/frame-names";
import type { Unit } from "../sky/quantity";
import { channelFrequencyHz, storedFrame } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import { UserError } from "../support/user-error";
import type { Table } from "./table";

/** Rounding in the file may move an x value this far; a missing row moves some by half a channel or more. */
const TOLERANCE_CHANNELS = 0.25;

export interface EvenSteps {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export interface XColumn extends Pick<Table, "file" | "lineNumbers"> {
  readonly unit: Unit;
  readonly values: Float64Array;
}

/** The column in Hz. Velocities need their definition and the rest frequency. */
export function frequencySteps(column: XColumn, veldef: VelocityDefinition, restHz: number): EvenSteps {
  const { unit, values } = column;
  const isVelocity = unit.dimension === "velocity";
  const toHz = (x: number) => (isVelocity ? frequencyHz(x * unit.size, restHz, veldef) : x * unit.size);
  const hint = isVelocity ? ` The velocities were read as ${veldef}; give veldef= if they are not.` : "";
  return fitEvenSteps({ ...column, values: values.map(toHz) }, hint);
}

/** The header for a column of channel numbers, which may be a part of the channels that it describes. */
export function withChannels(header: SpectrumHeader, column: XColumn): SpectrumHeader {
  const { first, step } = fitEvenSteps(column);
  const reference_channel = (header.reference_channel - first) / step;
  return { ...header, reference_channel, frequency_interval: header.frequency_interval * step };
}

/** The header with this stored axis. One that has it already is returned as it is, free of the column's rounding. */
export function withFrequencies(header: SpectrumHeader, steps: EvenSteps, frame: Frame): SpectrumHeader {
  const { first, step, count } = steps;
  const isClose = (channel: number) =>
    Math.abs(channelFrequencyHz(header, channel) - first - channel * step) < 1e-3 * Math.abs(step);
  if (frame === storedFrame(header) && isClose(0) && isClose(count - 1)) return header;
  return {
    ...header,
    frequency_type: frame,
    reference_frequency: first,
    reference_channel: 0,
    frequency_interval: step,
    center_frequency: first + (step * (count - 1)) / 2,
    bandwidth: Math.abs(step) * count,
    frequency_resolution: header.bandwidth > 0 ? header.frequency_resolution : Math.abs(step),
  };
}

/** The header with another VELDEF. VFRAME belongs to the old frame, so in a new one it is left to be computed. */
export function withVeldef(header: SpectrumHeader, definition: VelocityDefinition, frame: Frame): SpectrumHeader {
  const old = parseVeldef(header.velocity_definition);
  return {
    ...header,
    velocity_definition: formatVeldef(definition, frame),
    frame_velocity: frame === "TOPO" ? 0 : frame === old.frame ? header.frame_velocity : NaN,
    source_velocity: convertVelocityMps(header.source_velocity, old.definition, definition),
  };
}

/** The least-squares line through the values, which averages their rounding away. */
function fitEvenSteps({ values, file, lineNumbers }: XColumn, hint = ""): EvenSteps {
  const uneven = (row: number, what: string) =>
    new UserError(
      `${file}: ${what} at line ${lineNumbers[row]}.`,
      `Channels must be evenly spaced in frequency, with no row missing.${hint}`,
    );
  const blank = values.findIndex((value) => !Number.isFinite(value));
  if (blank >= 0) throw uneven(blank, "there is no usable x value");
  const count = values.length;
  if (count === 1) return { first: values[0], step: 1, count };
  const middle = (count - 1) / 2;
  const mean = values.reduce((sum, value) => sum + (value - values[0]), 0) / count;
  const moment = values.reduce((sum, value, i) => sum + (i - middle) * (value - values[0] - mean), 0);
  const step = moment / ((count * (count ** 2 - 1)) / 12);
  const first = values[0] + mean - middle * step;
  if (values.every((value, i) => Math.abs(value - first - i * step) < TOLERANCE_CHANNELS * Math.abs(step)))
    return { first, step, count };
  const oddness = values.map((value, i) => (i === 0 ? 0 : Math.abs(value - values[i - 1] - step)));
  throw uneven(
    oddness.reduce((worst, value, i) => (value > oddness[worst] ? i : worst), 1),
    "the x values are uneven",
  );
}
