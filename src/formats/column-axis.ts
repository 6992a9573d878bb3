// From a column of x values to the axis of a container.
import { indices } from "../numeric/interpolation";
import { evaluatePolynomial, fitPolynomial } from "../numeric/fitting/orthogonal-polynomials";
import { convertVelocityMps, frequencyHz, type VelocityDefinition } from "../sky/doppler";
import { formatVeldef, parseVeldef, type Frame } from "../sky/frame-names";
import type { Unit } from "../sky/quantity";
import { channelFrequencyHz, storedFrame } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import { UserError } from "../support/user-error";
import {
  CURVATURE_TOLERANCE_CHANNELS,
  evenChannels,
  fitSteps,
  type EvenChannels,
  type EvenSteps,
} from "./even-channels";
import type { Table } from "./table";

/** Rounding in the file may move an x value this far; a missing row moves some by half a channel or more. */
export const TOLERANCE_CHANNELS = 0.25;
/** Through fewer points a curve may pass by chance. */
export const LEAST_ROWS_OF_A_CURVE = 16;
const CURVE_ORDER = 4;

export interface XColumn extends Pick<Table, "file" | "lineNumbers" | "rowName"> {
  readonly unit: Unit;
  readonly values: Float64Array;
}

/**
 * The samples on even steps of frequency. Velocities need their definition and the rest frequency. A column that is
 * even in optical or relativistic velocity is not so in frequency, and may have to be resampled.
 */
export function evenInFrequency(
  column: XColumn,
  data: Float32Array,
  { veldef, restHz }: { veldef: VelocityDefinition; restHz: number },
  warn: (remark: string) => void,
): EvenChannels {
  const { unit, values } = column;
  const isVelocity = unit.dimension === "velocity";
  const toHz = (x: number) => (isVelocity ? frequencyHz(x * unit.size, restHz, veldef) : x * unit.size);
  const frequenciesHz = values.map(toHz);
  const own = fitSteps(values);
  if (
    isVelocity &&
    veldef !== "RADIO" &&
    own.worstMiss < Math.min(TOLERANCE_CHANNELS, fitSteps(frequenciesHz).worstMiss)
  ) {
    const unroundedHz = values.map((_, row) => toHz(own.first + row * own.step));
    if (unroundedHz.every(Number.isFinite)) return evenChannels(unroundedHz, data, warn);
  }
  const hint = isVelocity ? ` The velocities were read as ${veldef}; give veldef= if they are not.` : "";
  const curveHz = smoothCurve(frequenciesHz);
  if (curveHz) return evenChannels(curveHz, data, (remark) => warn(`${remark}${hint && `.${hint.slice(0, -1)}`}`));
  return { steps: fitEvenSteps({ ...column, values: frequenciesHz }, hint), data };
}

/** The values without their rounding, if they bend smoothly away from a line. A missing row is no smooth bend. */
function smoothCurve(values: Float64Array): Float64Array | undefined {
  const { first, step, count, worstMiss } = fitSteps(values);
  if (count < LEAST_ROWS_OF_A_CURVE || !(worstMiss > CURVATURE_TOLERANCE_CHANNELS && worstMiss < count))
    return undefined;
  const x = indices(count).map((row) => (2 * row) / (count - 1) - 1);
  const y = values.map((value) => (value - first) / step);
  const fit = fitPolynomial({ x, y }, CURVE_ORDER);
  if (!fit) return undefined;
  const curve = evaluatePolynomial(fit.terms, x);
  const tolerance = Math.min(TOLERANCE_CHANNELS, worstMiss / 3);
  const fits = curve.every((place, row) => Math.abs(place - y[row]) < tolerance && !(place <= curve[row - 1]));
  return fits ? curve.map((place) => first + place * step) : undefined;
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
  const centreHz = first + (step * (count - 1)) / 2;
  return {
    ...header,
    frequency_type: frame,
    reference_frequency: first,
    reference_channel: 0,
    frequency_interval: step,
    center_frequency: centreHz,
    observed_frequency: header.observed_frequency || centreHz,
    bandwidth: Math.abs(step) * count,
    frequency_resolution:
      header.bandwidth > 0 || header.frequency_resolution !== 1 ? header.frequency_resolution : Math.abs(step),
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

function fitEvenSteps({ values, file, lineNumbers, rowName = "line" }: XColumn, hint = ""): EvenSteps {
  const uneven = (row: number, what: string) =>
    new UserError(
      `${file}: ${what} at ${rowName} ${lineNumbers[row]}.`,
      `Channels must be evenly spaced in frequency, with no row missing.${hint}`,
    );
  const blank = values.findIndex((value) => !Number.isFinite(value));
  if (blank >= 0) throw uneven(blank, "there is no usable x value");
  const { first, step, count, worstMiss } = fitSteps(values);
  if (worstMiss < TOLERANCE_CHANNELS) return { first, step, count };
  const oddness = values.map((value, i) => (i === 0 ? 0 : Math.abs(value - values[i - 1] - step)));
  throw uneven(
    oddness.reduce((worst, value, i) => (value > oddness[worst] ? i : worst), 1),
    "the x values are uneven",
  );
}
