import { convertVelocityMps, dopplerFactor } from "../sky/doppler";
import { parseVeldef } from "../sky/frame-names";
import { spectralAxis, type AxisChoice } from "../spectrum/axis";
import type { Container } from "../spectrum/container";

/**
 * The lines that fall within a spectrum, each with its fractional channel, in order of frequency.
 *
 * The source's velocity belongs to the frame of velocity_definition, so a line's channel does not depend on the frame
 * in which it is shown. With `atRestIn` the source is taken to be at rest in that frame instead.
 */
export function linesInBand<Line extends { readonly restHz: number }>(
  spectrum: Container,
  lines: readonly Line[],
  { atRestIn }: { readonly atRestIn?: Pick<AxisChoice, "frame" | "voffsetMps"> } = {},
): (Line & { channel: number })[] {
  const { definition } = parseVeldef(spectrum.velocity_definition);
  const factor = atRestIn ? 1 : dopplerFactor(-convertVelocityMps(spectrum.source_velocity, definition, "TRUE"));
  const axis = spectralAxis(spectrum, { ...atRestIn, unit: "Hz" });
  const channelOf = ({ restHz }: Line) => axis.toChannel(restHz * factor);
  return lines
    .filter((line) => channelOf(line) >= 0 && channelOf(line) <= spectrum.nchan - 1)
    .map((line) => ({ ...line, channel: channelOf(line) }))
    .sort((a, b) => a.restHz - b.restHz);
}
