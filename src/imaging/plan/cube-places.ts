import { frequencyHz, velocityMps } from "../../sky/doppler";
import { parseQuantity } from "../../sky/quantity";
import { UserError } from "../../support/user-error";
import { axisValue, cubeFrequencyHz, type CubeChannels } from "./cube-channels";

/** A channel number, or a frequency or velocity with its unit. */
export type Place = number | string;

export function velocityKmps(channels: CubeChannels, channel: number): number {
  return velocityMps(cubeFrequencyHz(channels, channel), channels.restHz, channels.veldef) / 1000;
}

export function describeChannel(channels: CubeChannels, channel: number): string {
  return channels.restHz > 0
    ? `${velocityKmps(channels, channel).toFixed(2)} km/s`
    : `${(cubeFrequencyHz(channels, channel) / 1e6).toFixed(4)} MHz`;
}

export function requireRestFrequency({ restHz }: CubeChannels): void {
  if (!(restHz > 0))
    throw new UserError("The cube has no rest frequency, so it has no velocities.", "Grid it again with restfreq.");
}

function nearestChannel(channels: CubeChannels, place: Place): number {
  const { value, dimension } = parseQuantity(place, ["channel", "frequency", "velocity"], "channel");
  if (dimension === "channel") return Math.round(value);
  if (dimension === "velocity") requireRestFrequency(channels);
  const hz = dimension === "frequency" ? value : frequencyHz(value, channels.restHz, channels.veldef);
  return Math.round((axisValue(channels, hz) - channels.first) / channels.step);
}

/** In either order, and clipped to the cube. */
export function channelSpan(
  channels: CubeChannels,
  places: readonly Place[] = [0, channels.count - 1],
): [first: number, last: number] {
  if (places.length !== 2)
    throw new UserError(`range has ${places.length} values.`, "Give two, such as ['-20km/s', '20km/s'].");
  const ends = places.map((place) => nearestChannel(channels, place));
  const [first, last] = [Math.max(0, Math.min(...ends)), Math.min(channels.count - 1, Math.max(...ends))];
  if (first <= last) return [first, last];
  const span = describeSpan(channels, 0, channels.count - 1);
  throw new UserError(
    `${[...new Set(places)].join(" to ")} is outside the cube.`,
    `It has channels 0 to ${channels.count - 1}, from ${span}. A number without a unit is a channel.`,
  );
}

export function widthKmps(channels: CubeChannels, channel: number): number {
  return Math.abs(velocityKmps(channels, channel + 0.5) - velocityKmps(channels, channel - 0.5));
}

export function describeSpan(channels: CubeChannels, first: number, last: number): string {
  return `${describeChannel(channels, first)} to ${describeChannel(channels, last)} (${channels.frame})`;
}
