import { asToggle, checkedOptions, requireNumber } from "../support/arguments";
import type { SpectrumHeader } from "./header";

/** The header fields that say where VEGAS's spurs lie. `vsprpix` counts from 0, as in a spectrum. */
export type SpurFields = Pick<SpectrumHeader, "vsprval" | "vsprpix" | "vspdelt">;

/** The options of `spurChannels`. */
export interface SpurChannelOptions {
  /** Also give the centre spur, which the observatory has normally interpolated over. */
  readonly centre?: boolean;
}

const SPUR_COUNT = 33;
const CENTRE_SPUR = 16;
/** Far beyond the widest VEGAS mode, even after the finest resampling. */
const MAX_CHANNELS = 2 ** 26;

/** False for other backends, which leave the fields blank, and for values that no VEGAS mode gives. */
export function hasSpurFields({ vsprval, vsprpix, vspdelt }: SpurFields): boolean {
  const isSpacing = Math.abs(vspdelt) >= 1 && Math.abs(vspdelt) <= MAX_CHANNELS;
  return isSpacing && Math.abs(vsprpix) <= MAX_CHANNELS && vsprval >= 0 && vsprval < SPUR_COUNT;
}

/**
 * The channels of VEGAS's sampler spurs that lie in the band, ascending:
 *
 *   channel = round((j − vsprval) · vspdelt + vsprpix),  j = 0 … 32
 *
 * The centre one (j = 16), which the observatory has already interpolated over, is left out unless asked for.
 */
export function spurChannels(fields: SpurFields, nchan: number, options: SpurChannelOptions = {}): number[] {
  const { centre } = checkedOptions("spurChannels", options, { centre: asToggle });
  requireNumber("nchan", nchan);
  if (!hasSpurFields(fields)) return [];
  return Array.from({ length: SPUR_COUNT }, (_, j) => j)
    .filter((j) => centre || j !== CENTRE_SPUR)
    .map((j) => Math.floor((j - fields.vsprval) * fields.vspdelt + fields.vsprpix + 0.5))
    .filter((channel) => channel >= 0 && channel < nchan)
    .sort((a, b) => a - b);
}
