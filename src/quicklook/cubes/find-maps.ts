// Which scans of a project make up which maps, judged from their headers alone.
import type { RecordSource } from "../../sdfits/record-source";
import { groupsOf } from "../../support/groups";
import { isLoad, positionsOf, spansBeams, windowsOf, type ScanWindow } from "../windows";

/** The scans of one map that lie in one data set. */
export interface MapPart {
  readonly source: RecordSource;
  /** Every window of the data set, in order of time. */
  readonly timeline: readonly ScanWindow[];
  readonly windows: readonly ScanWindow[];
}

/** One source in one spectral window, which makes one cube. */
export interface FoundMap {
  /** For its files. */
  readonly name: string;
  /** The first of its windows. */
  readonly lead: ScanWindow;
  readonly parts: readonly MapPart[];
}

export interface FoundMaps {
  readonly maps: readonly FoundMap[];
  /** A sentence for each data set that was passed over. */
  readonly omissions: readonly string[];
}

/** Calibrated spectra that name no procedure are a map if a scan has this many, over more than a beam. */
const LEAST_STORED_POSITIONS = 16;

export const isStored = ({ mode }: ScanWindow) => mode === "calibrated";

/** Older data mark the scans of a map and its references in OBSID. */
export const isMarkedOff = (window: ScanWindow) => window.isOffPosition || /^off$/i.test(window.header.obsid.trim());

/** Whether the scan could be a part of a map, if the user says that it is. */
export const canBeMapped = (window: ScanWindow) => !isLoad(window) && !isMarkedOff(window);

export function isPartOfMap(source: RecordSource, window: ScanWindow): boolean {
  if (!["total power", "frequency switching", "calibrated"].includes(window.mode) || isMarkedOff(window)) return false;
  if (window.isMap || /^map$/i.test(window.header.obsid.trim())) return true;
  const { records, header } = window;
  return (
    isStored(window) && records.length >= LEAST_STORED_POSITIONS && spansBeams(positionsOf(source, records), header)
  );
}

function mapKey(source: RecordSource, window: ScanWindow): string {
  const { header, channelCount, mode, hasDiode } = window;
  const { source: name, if_number, line_rest_frequency, frequency_interval, frontend, units } = header;
  const tuning = [if_number, line_rest_frequency, frequency_interval.toPrecision(4), channelCount];
  // Nothing tells whether two files of calibrated spectra are two observations or two versions of one.
  return JSON.stringify([name, tuning, frontend, mode, hasDiode, isStored(window) && [source.path, units]]);
}

function uniqueNames(leads: readonly ScanWindow[]): string[] {
  const taken = new Set<string>();
  return leads.map(({ header }) => {
    const stem = `${header.source.replace(/[^\w+.-]+/g, "_").replace(/^[._+-]+/, "") || "map"}_if${header.if_number}`;
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

const streamsOf = ({ scan, header, feeds }: ScanWindow) =>
  feeds.flatMap(({ fdnum, plnums }) =>
    plnums.map((plnum) => [scan.scan, scan.timestamp, header.if_number, fdnum, plnum].join()),
  );

/** Raw scans that come twice, as in a copy of a file or in a keep file of them, are used once. */
export function findMaps(
  sources: readonly RecordSource[],
  isWanted: (source: RecordSource, window: ScanWindow) => boolean,
): FoundMaps {
  const candidates = sources.flatMap((source) => {
    const timeline = source.scans
      .toSorted((a, b) => a.timestamp.localeCompare(b.timestamp))
      .flatMap((scan) => windowsOf(source, scan));
    return timeline.filter((window) => isWanted(source, window)).map((window) => ({ source, timeline, window }));
  });
  const rawStreams = new Set<string>();
  const repeating = new Set<RecordSource>();
  const rawFirst = candidates.toSorted((a, b) => Number(isStored(a.window)) - Number(isStored(b.window)));
  const distinct = rawFirst.filter(({ source, window }) => {
    const streams = streamsOf(window);
    const isRepeat = streams.some((stream) => rawStreams.has(stream));
    if (isRepeat) repeating.add(source);
    else if (!isStored(window)) for (const stream of streams) rawStreams.add(stream);
    return !isRepeat;
  });
  const groups = groupsOf(distinct, ({ source, window }) => mapKey(source, window));
  const names = uniqueNames(groups.map(([{ window }]) => window));
  const maps = groups.map((group, i) => ({
    name: names[i],
    lead: group[0].window,
    parts: groupsOf(group, ({ source }) => source.path).map((ofSource) => ({
      source: ofSource[0].source,
      timeline: ofSource[0].timeline,
      windows: ofSource.map(({ window }) => window),
    })),
  }));
  const omissions = [...repeating].map(({ path }) => `Left out the scans of ${path} that other raw data hold too.`);
  return { maps, omissions };
}
