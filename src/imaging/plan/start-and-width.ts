// Turns the parameters start and width into the first edge and the step of a cube's channels.
import { parseQuantity } from "../../sky/quantity";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { SpectralOptions } from "../options";
import type { MapRow } from "../rows/map-rows";
import { axisValue, type AxisScale, type CubeChannels } from "./cube-channels";
import { positionInRow, type RowAxis } from "./regrid";

function wholeNumber(name: string, text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new UserError(
    `In mode 'channel', ${name} cannot be '${text}'.`,
    "Give a whole number, or choose mode 'frequency' or 'velocity'.",
  );
}

interface Request {
  /** Empty if left to the data. */
  readonly start: string;
  readonly width: string;
  readonly inChannels: boolean;
  readonly scale: AxisScale;
  readonly lead: MapRow;
  readonly axis: RowAxis;
}

/** CASA's defaults, start 0 and width 1, mean "automatic" in the modes that need a unit. */
export function withoutBareDefaults({ mode = "channel", ...options }: SpectralOptions, reporter: Reporter) {
  const given = { start: options.start?.trim() ?? "", width: options.width?.trim() ?? "" };
  if (mode === "channel") return given;
  const example = mode === "velocity" ? "km/s" : "MHz";
  const unlessDefault = (name: "start" | "width", casaDefault: string) => {
    if (given[name] !== casaDefault) return given[name];
    reporter.warn(
      `${name}=${casaDefault} has no unit, so the data's own ${name} is taken, as in CASA. ` +
        `Write '${casaDefault}${example}' if that is meant.`,
    );
    return "";
  };
  return { start: unlessDefault("start", "0"), width: unlessDefault("width", "1") };
}

/** The width of one of the leading row's channels on the cube's scale. In mode channel it has their direction. */
function ownStep({ inChannels, scale, lead, axis }: Request): number {
  if (inChannels) return axis.intervalHz;
  const middleHz = axis.firstHz + (axis.intervalHz * (lead.channelCount - 1)) / 2;
  return Math.abs(axisValue(scale, middleHz + axis.intervalHz / 2) - axisValue(scale, middleHz - axis.intervalHz / 2));
}

/** The width of the cube's channels; undefined for width 'all'. */
export function requestedStep(request: Request): number | undefined {
  const { width, inChannels, scale, lead } = request;
  if (width === "all") return undefined;
  if (width === "") return ownStep(request) * lead.channels.step;
  return inChannels ? ownStep(request) * wholeNumber("width", width) : parseQuantity(width, [scale.quantity]).value;
}

/**
 * How far the cube reaches beyond the centre of the first selected channel, in the row's channels. Where `spw` takes
 * every nth channel, each of them stands for the n around it, so that it lies in the middle of the cube's channel.
 */
export function marginChannels(request: Request, step: number | undefined): number {
  const widthChannels = step === undefined ? Infinity : Math.abs(step / ownStep(request));
  return Math.max(1, Math.min(request.lead.channels.step, widthChannels)) / 2;
}

/** The outer edge of the first channel and the step, in mode channel, where edges follow the leading row's channels. */
export function edgeInChannels(
  request: Request,
  step: number | undefined,
  covered: readonly number[],
): [number, number] {
  const { start, axis } = request;
  const margin = marginChannels(request, step);
  const [low, high] = covered.map((hz) => positionInRow(axis, hz)).sort((a, b) => a - b);
  const isReversed = step !== undefined && step / axis.intervalHz < 0;
  const lastEdge = Math.round(high - margin) + margin;
  const first = start ? wholeNumber("start", start) : Math.round(isReversed ? high - margin : low + margin);
  const edge = isReversed ? first + margin : first - margin;
  return [axis.firstHz + edge * axis.intervalHz, step ?? (lastEdge - edge) * axis.intervalHz];
}

/** The same in mode frequency or velocity. */
export function edgeInUnits(
  { start, scale }: Request,
  given: number | undefined,
  covered: readonly number[],
): [number, number] {
  const step = given ?? covered[1] - covered[0];
  return [start ? parseQuantity(start, [scale.quantity]).value - step / 2 : covered[step < 0 ? 1 : 0], step];
}

/** A start or width that does not fit the step of `spw` leaves the selected channels off centre in the cube's. */
export function warnOfOffCentreChannels(request: Request, channels: CubeChannels, reporter: Reporter): void {
  const { lead, axis, scale } = request;
  const { first, step } = lead.channels;
  const widthChannels = Math.abs(channels.step / ownStep(request));
  if (step === 1 || widthChannels < 1.5 || request.width === "all") return;
  const perChannel = Math.max(1, Math.round(widthChannels / step));
  const offsetAt = (channel: number) => {
    const place = (axisValue(scale, axis.firstHz + channel * axis.intervalHz) - channels.first) / channels.step;
    const inSteps = (place + 0.5) * perChannel - 0.5;
    return (Math.abs(inSteps - Math.round(inSteps)) * widthChannels) / perChannel;
  };
  if (Math.max(offsetAt(first), offsetAt(first + step)) < 0.25) return;
  reporter.warn(
    `spw takes one channel in ${step}, and with this start and width they lie off centre in the cube's channels. ` +
      `A line can move by up to ${Math.min(step, widthChannels) / 2} of the rows' channels. ` +
      "Leave out the step in spw, and width averages them all.",
  );
}
