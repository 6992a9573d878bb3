// The channels of a map's spectra in which the baseline is fitted and the noise is judged.
import { frameFactor } from "../../sky/frames";
import { storedFrame } from "../../spectrum/axis";
import type { SpectrumHeader } from "../../spectrum/header";
import { clipRegions, regionMask, regionsAt, regionsOnBand, tidyRegions, type Region } from "../../spectrum/regions";
import { Spectrum } from "../../spectrum/spectrum";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { MapCalibrationOptions } from "../options";
import type { ScanRows } from "../scan-rows";
import { emissionFinder } from "../line-mask";

/** The part of the band, at each end, in which the filters roll off. */
const EDGE_SHARE = 0.05;

export interface LineFreeChannels {
  /** In rising order, before a mask takes its part. */
  readonly usual: Int32Array;
  /** Those of one record, which are `usual` itself wherever the mask has no emission. */
  of(record: number): Int32Array;
}

/**
 * The band less its edges. After a fold by `throwChannels` it also leaves out the end that only one phase reaches,
 * which has another baseline and more noise.
 */
export function innerBand(channelCount: number, throwChannels = 0): Region {
  const edge = Math.floor(EDGE_SHARE * channelCount);
  const unfolded = Math.abs(throwChannels) < channelCount / 2 ? Math.ceil(Math.abs(throwChannels)) : 0;
  return [edge + (throwChannels > 0 ? unfolded : 0), channelCount - 1 - edge - (throwChannels < 0 ? unfolded : 0)];
}

/** Frequency switching gives a line a negative image one throw away, and folding gives it one on each side. */
export function withImages(lines: readonly Region[], throwChannels: number, isFolded: boolean): Region[] {
  const shifts = throwChannels === 0 ? [0] : [0, -throwChannels, ...(isFolded ? [throwChannels] : [])];
  return shifts.flatMap((shift) =>
    lines.map(([first, last]): Region => [Math.floor(first + shift), Math.ceil(last + shift)]),
  );
}

function without(channels: Int32Array, lines: readonly Region[], channelCount: number): Int32Array {
  const isLine = regionMask(lines, channelCount);
  return channels.filter((channel) => !isLine[channel]);
}

/** `header` is that of one calibrated spectrum of the scan. The Doppler correction hardly changes within a scan. */
export function lineFreeChannels(
  { source, channelCount }: ScanRows,
  header: SpectrumHeader,
  isFolded: boolean,
  { regions, exclude = [], mask }: MapCalibrationOptions,
  reporter: Reporter,
): LineFreeChannels {
  const axis = new Spectrum(new Float32Array(0), header);
  const throwChannels = header.freq_switch_offset / header.frequency_interval || 0;
  const band = regions
    ? regionsOnBand(regionsAt(axis, regions, "regions"), channelCount, reporter)
    : [innerBand(channelCount, isFolded ? throwChannels : 0)];
  const lessLines = (channels: Int32Array, lines: readonly Region[]) =>
    without(channels, withImages(lines, throwChannels, isFolded), channelCount);
  const isInBand = regionMask(band, channelCount);
  const usual = lessLines(
    Int32Array.from(isInBand.keys()).filter((channel) => isInBand[channel]),
    clipRegions(regionsAt(axis, exclude, "exclude"), channelCount, reporter),
  );
  if (!mask) return { usual, of: () => usual };

  const emissionAt = emissionFinder(mask.cells);
  const factor = frameFactor(header, mask.cells.frame, storedFrame(header));
  const channelAt = (hz: number) =>
    Math.round(header.reference_channel + (hz / factor - header.reference_frequency) / header.frequency_interval);
  const [[first, last]] = tidyRegions(mask.cells.bandHz.map(channelAt));
  if (last < 0 || first >= channelCount)
    throw new UserError(
      `The mask ${mask.file} covers no channel of IF ${header.if_number}.`,
      "Give a mask of this line.",
    );
  const of = (record: number) => {
    const edges = emissionAt(source.header(record))?.map(channelAt);
    if (!edges) reporter.warn(`Some spectra lie beyond the edges of ${mask.file}, and are taken to have no line.`);
    return edges?.length ? lessLines(usual, tidyRegions(edges)) : usual;
  };
  return { usual, of };
}
