import type { RecordSource } from "../../sdfits/record-source";
import { runsOf, type Region } from "../../spectrum/regions";
import type { SelectionTerm, SpectralWindow, WindowTerm } from "./selection-syntax";

/** Which channels of a row `spw` selects. */
export interface ChannelChoice {
  /** The channels that it leaves out, in order. */
  readonly deselected: readonly Region[];
  /** The first and last that it takes. If it takes none, `first` is the greater. */
  readonly first: number;
  readonly last: number;
  /** 4 for `0~31^4`. Every selected channel lies a multiple of this from the first. */
  readonly step: number;
}

function allChannels(channelCount: number): ChannelChoice {
  return { deselected: [], first: 0, last: channelCount - 1, step: 1 };
}

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

function chooseChannels(
  terms: readonly SelectionTerm[],
  channelCount: number,
  channelAt: (hz: number) => number,
): ChannelChoice {
  const chosen = new Uint8Array(channelCount);
  for (const { low, high, inHz, step } of terms) {
    const ends = inHz ? [channelAt(low), channelAt(high)] : [low, high];
    const last = Math.min(channelCount - 1, Math.round(Math.max(...ends)));
    for (let channel = Math.max(0, Math.round(Math.min(...ends))); channel <= last; channel += step)
      chosen[channel] = 1;
  }
  const first = Math.max(0, chosen.indexOf(1));
  let step = terms.map((term) => term.step).reduce(greatestCommonDivisor);
  chosen.forEach((isChosen, channel) => isChosen && (step = greatestCommonDivisor(step, channel - first)));
  return { deselected: runsOf(chosen, 0), first, last: chosen.lastIndexOf(1), step };
}

export function windowReader(source: RecordSource): (record: number) => SpectralWindow {
  const ifnums = source.numbers("ifnum");
  const centresHz = source.field("center_frequency");
  return (record) => ({ id: ifnums[record], centreHz: centresHz[record] });
}

/** Records that are tuned alike get the same object. */
export function channelChooser(
  source: RecordSource,
  windows: readonly WindowTerm[],
): (record: number) => ChannelChoice {
  const counts = source.numbers("numchn");
  const known = new Map<number | string, ChannelChoice>();
  const remembered = (key: number | string, make: () => ChannelChoice) => {
    const choice = known.get(key) ?? make();
    known.set(key, choice);
    return choice;
  };
  const allOf = (record: number) => remembered(counts[record], () => allChannels(counts[record]));
  if (windows.every(({ channels }) => !channels)) return allOf;

  const windowOf = windowReader(source);
  const intervalsHz = source.field("frequency_interval");
  return (record) => {
    const window = windowOf(record);
    const terms = windows.filter((term) => term.matches(window));
    if (terms.some(({ channels }) => !channels)) return allOf(record);
    const channelAt = (hz: number) => (hz - window.centreHz) / intervalsHz[record] + (counts[record] - 1) / 2;
    return remembered(`${window.id} ${window.centreHz} ${intervalsHz[record]} ${counts[record]}`, () =>
      chooseChannels(
        terms.flatMap(({ channels }) => channels ?? []),
        counts[record],
        channelAt,
      ),
    );
  };
}
