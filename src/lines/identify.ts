import { convertVelocityMps, dopplerFactor } from "../sky/doppler";
import { parseVeldef } from "../sky/frame-names";
import { asAxisChoice, checkedSpectralAxis, type AxisChoice } from "../spectrum/axis";
import type { Container } from "../spectrum/container";
import { checkedOptions } from "../support/arguments";
import { UserError } from "../support/user-error";

/** The options of `linesInBand`. */
export interface LineSearchOptions {
  /** The frame, and the offset in m/s, in which the source is at rest. By default the header's source velocity is used. */
  readonly atRestIn?: Pick<AxisChoice, "frame" | "voffsetMps">;
}

/**
 * The lines that fall within a spectrum, each with its fractional channel, in order of frequency.
 *
 * The source's velocity belongs to the frame of velocity_definition, so a line's channel does not depend on the frame
 * in which it is shown. With `atRestIn` the source is taken to be at rest in that frame instead.
 */
export function linesInBand<Line extends { readonly restHz: number }>(
  spectrum: Container,
  lines: readonly Line[],
  options: LineSearchOptions = {},
): (Line & { channel: number })[] {
  const { atRestIn } = checkedOptions("linesInBand", options, { atRestIn: asAxisChoice });
  if (!Array.isArray(lines) || lines.some((line) => typeof line?.restHz !== "number")) {
    throw new UserError(
      "linesInBand needs a list of lines, each with its restHz.",
      "For a catalogue, write lines.map((line) => ({ ...line, restHz: line.freq * 1e6 })).",
    );
  }
  const axis = checkedSpectralAxis(spectrum, { ...atRestIn, unit: "Hz" });
  const { definition } = parseVeldef(spectrum.velocity_definition);
  const factor = atRestIn ? 1 : dopplerFactor(-convertVelocityMps(spectrum.source_velocity, definition, "TRUE"));
  const channelOf = ({ restHz }: Line) => axis.toChannel(restHz * factor);
  return lines
    .filter((line) => channelOf(line) >= 0 && channelOf(line) <= spectrum.nchan - 1)
    .map((line) => ({ ...line, channel: channelOf(line) }))
    .sort((a, b) => a.restHz - b.restHz);
}
