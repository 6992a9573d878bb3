// Checked rules from what users ask for.
import type { Region } from "../../spectrum/regions";
import { asList, asStrictNumber, asText, badValue, type Check, type Checks } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { mergeRanges, rangesOf } from "./ranges";
import { ALL_CHANNELS, DEFAULT_ID, type FlagRule } from "./rule";

/** What to blank in the chosen records: all channels unless some are named. */
export interface ChannelFlag {
  /** The ranges of channels to blank. An infinite bound stands for the end of the band. */
  readonly channels?: readonly Region[];
  /** The name under which `unflag` and `useflag` know the rule. */
  readonly id?: string;
}

/** A flag rule for some scans. A list that is left out allows any value. */
export interface ScanFlag extends ChannelFlag {
  /** The scan numbers. */
  readonly scans: readonly number[];
  /** Only these integrations, counted from 0. */
  readonly intnum?: readonly number[];
  /** Only these polarizations. */
  readonly plnum?: readonly number[];
  /** Only these IFs. */
  readonly ifnum?: readonly number[];
  /** Only these feeds. */
  readonly fdnum?: readonly number[];
}

export const asIntegers = asList(asStrictNumber({ whole: true }));

const asChannelRanges: Check<readonly Region[]> = (name, given) => {
  if (Array.isArray(given) && given.every((range) => typeof range === "object" && range?.length === 2)) return given;
  throw badValue(name, given, "a list of ranges, such as [[100, 120], [400, 400]]");
};

export const CHANNEL_FLAG_CHECKS: Checks<ChannelFlag> = { channels: asChannelRanges, id: asText };

export const SCAN_FLAG_CHECKS: Checks<ScanFlag> = {
  scans: asIntegers,
  intnum: asIntegers,
  plnum: asIntegers,
  ifnum: asIntegers,
  fdnum: asIntegers,
  ...CHANNEL_FLAG_CHECKS,
};

export function scanRule(flag: ScanFlag): FlagRule {
  const [scans, intnum, plnum, ifnum, fdnum] = [flag.scans, flag.intnum, flag.plnum, flag.ifnum, flag.fdnum].map(
    (values) => values && rangesOf(storable(values)),
  );
  return { scans, intnum, plnum, ifnum, fdnum, ...channelsAndId(flag) };
}

export function channelsAndId({
  channels = ALL_CHANNELS,
  id = DEFAULT_ID,
}: ChannelFlag): Pick<FlagRule, "channels" | "id"> {
  if (/[|\p{Cc}]/u.test(id)) {
    throw new UserError("A flag's idstring cannot hold | or a line break.", "Choose another idstring.");
  }
  storable(channels.flat().map((channel) => (Math.abs(channel) === Infinity ? 0 : channel)));
  return { channels: mergeRanges(channels), id: id.trim() || DEFAULT_ID };
}

/** Anything else would make a line that cannot be read back. */
function storable(values: readonly number[]): readonly number[] {
  if (values.length > 0 && values.every((value) => value === (value | 0))) return values;
  throw new UserError(`Cannot flag [${values.slice(0, 8).join(", ")}].`, "Give one or more 32-bit integers.");
}
