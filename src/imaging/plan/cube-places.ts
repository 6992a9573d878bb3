import { frequencyHz, velocityMps } from "../../sky/doppler";
import { parseQuantity } from "../../sky/quantity";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { axisValue, cubeFrequencyHz, type CubeChannels } from "./cube-channels";

/** A channel number, or a frequency or velocity with its unit. */
export type CubeSpectralPlace = number | string;

export function velocityKmps(channels: CubeChannels, channel: number): number {
  return velocityMps(cubeFrequencyHz(channels, channel), channels.restHz, channels.veldef) / 1000;
}

function describeChannel(channels: CubeChannels, channel: number): string {
  return channels.restHz > 0
    ? `${velocityKmps(channels, channel).toFixed(2)} km/s`
    : `${(cubeFrequencyHz(channels, channel) / 1e6).toFixed(4)} MHz`;
}

export function requireRestFrequency({ restHz }: CubeChannels): void {
  if (!(restHz > 0))
    throw new UserError(
      "There is no usable rest frequency, so there are no velocities.",
      "Grid the rows with restfreq.",
    );
}

function nearestChannel(channels: CubeChannels, place: CubeSpectralPlace): number {
  const { value, dimension } = parseQuantity(place, ["channel", "frequency", "velocity"], "channel");
  if (dimension === "channel") return Math.round(value);
  if (dimension === "velocity") requireRestFrequency(channels);
  const hz = dimension === "frequency" ? value : frequencyHz(value, channels.restHz, channels.veldef);
  return Math.round((axisValue(channels, hz) - channels.first) / channels.step);
}

/** A number without a unit that is no channel of the cube was probably meant as a velocity or a frequency. */
function warnOfBareNumbers(
  places: readonly CubeSpectralPlace[],
  count: number,
  span: string,
  reporter: Reporter,
): void {
  const isDoubtful = (value: number) =>
    Number.isFinite(value) && !(Number.isInteger(value) && value >= 0 && value <= count);
  const doubtful = places.map(Number).find(isDoubtful);
  if (doubtful === undefined) return;
  reporter.warn(
    `${doubtful} has no unit, so it counts channels, and ${span} is used. For a velocity write '${doubtful}km/s'.`,
  );
}

/** In either order, and clipped to the cube. */
export function channelSpan(
  channels: CubeChannels,
  places: readonly CubeSpectralPlace[] = [0, channels.count - 1],
  reporter: Reporter,
): [first: number, last: number] {
  if (places.length !== 2)
    throw new UserError(`range has ${places.length} values.`, "Give two, such as ['-20km/s', '20km/s'].");
  const ends = places.map((place) => nearestChannel(channels, place));
  const [first, last] = [Math.max(0, Math.min(...ends)), Math.min(channels.count - 1, Math.max(...ends))];
  if (first <= last) {
    warnOfBareNumbers(places, channels.count, first < last ? `${first} to ${last}` : `channel ${first}`, reporter);
    return [first, last];
  }
  const span = describeSpan(channels, 0, channels.count - 1);
  throw new UserError(
    `${[...new Set(places)].join(" to ")} is outside the cube.`,
    `It has channels 0 to ${channels.count - 1}, from ${span}. A number without a unit is a channel.`,
  );
}

export function widthKmps(channels: CubeChannels, channel: number): number {
  return Math.abs(velocityKmps(channels, channel + 0.5) - velocityKmps(channels, channel - 0.5));
}

/** Such as "-20.00 km/s to 20.00 km/s (LSR, radio)"; one value if the two channels are the same. */
export function describeSpan(channels: CubeChannels, first: number, last: number): string {
  const ends = [...new Set([first, last])].map((channel) => describeChannel(channels, channel));
  const definition = channels.veldef === "TRUE" ? "relativistic" : channels.veldef.toLowerCase();
  return `${ends.join(" to ")} (${channels.frame}${channels.restHz > 0 ? `, ${definition}` : ""})`;
}
