// A scan, taken apart into what one get command can calibrate.
import {
  isMap,
  isOffPosition,
  observingMode,
  takesBothStates,
  type ObservingMode,
} from "../calibration/observing-mode";
import type { RecordSource, ScanInstance } from "../sdfits/record-source";
import { headerFault } from "../sdfits/row-quality";
import { beamFwhmDeg } from "../sky/beam";
import { separationDeg, type Direction } from "../sky/vectors";
import type { SpectrumHeader } from "../spectrum/header";
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { groupsOf } from "../support/groups";

export interface Feed {
  readonly fdnum: number;
  readonly plnums: readonly number[];
  /** Feed offsets count from the beam that follows the source. */
  readonly isTracking: boolean;
}

/** The total-intensity records of a scan that share an IF and a source. */
export interface ScanWindow {
  readonly scan: ScanInstance;
  readonly records: readonly number[];
  /** Of the first record that has a frequency axis. */
  readonly header: SpectrumHeader;
  readonly channelCount: number;
  /** In order of FDNUM. */
  readonly feeds: readonly Feed[];
  readonly mode: ObservingMode;
  readonly isMap: boolean;
  readonly isOffPosition: boolean;
  readonly hasDiode: boolean;
  /** Whether it holds both a signal and a reference phase. */
  readonly switches: boolean;
}

/** The feed that looks at the source. */
export const mainFeed = ({ feeds }: ScanWindow): Feed => feeds.find((feed) => feed.isTracking) ?? feeds[0];

export const givesTsys = ({ mode }: ScanWindow) => mode === "vane" || mode === "calibration sequence";

/** Scans that serve others, and have no spectrum of their own. */
export const isLoad = (window: ScanWindow) => givesTsys(window) || window.mode === "sky";

export const isSameSetup = (a: ScanWindow, b: ScanWindow) =>
  a.header.if_number === b.header.if_number &&
  a.channelCount === b.channelCount &&
  a.header.frontend === b.header.frontend &&
  a.header.line_rest_frequency === b.header.line_rest_frequency;

/** The candidate with the same set-up that was observed nearest in time. */
export function nearestInTime(window: ScanWindow, candidates: readonly ScanWindow[]): ScanWindow | undefined {
  const daysApart = ({ header }: ScanWindow) => Math.abs(header.mjd - window.header.mjd);
  return candidates.filter((other) => isSameSetup(other, window)).sort((a, b) => daysApart(a) - daysApart(b))[0];
}

const ascending = (a: number, b: number) => a - b;

function feedsOf(source: RecordSource, records: readonly number[]): Feed[] {
  const [fdnums, plnums] = [source.numbers("fdnum"), source.numbers("plnum")];
  const [across, up] = [source.field("feedxoff"), source.field("feedeoff")];
  const feeds = groupsOf(records, (record) => fdnums[record]).map((own) => ({
    fdnum: fdnums[own[0]],
    plnums: [...new Set(own.map((record) => plnums[record]))].sort(ascending),
    isTracking: across[own[0]] === 0 && up[own[0]] === 0,
  }));
  return feeds.sort((a, b) => a.fdnum - b.fdnum);
}

export function windowsOf(source: RecordSource, scan: ScanInstance): ScanWindow[] {
  const [ifnums, lengths] = [source.numbers("ifnum"), source.numbers("numchn")];
  const [polarizations, names, units] = [
    source.texts("polarization"),
    source.texts("source"),
    source.textField("units"),
  ];
  const intensities = scan.records.filter((record) => !isCrossPolarization(polarizations[record]));
  const groups = groupsOf(intensities, (r) => `${ifnums[r]} ${lengths[r]} ${units[r]} ${names[r]}`);
  return groups.map((records) => {
    const first = records.find((record) => !headerFault(source.header(record), { axis: true })) ?? records[0];
    return {
      scan,
      records,
      header: source.header(first),
      channelCount: lengths[records[0]],
      feeds: feedsOf(source, records),
      mode: observingMode(source, records),
      isMap: isMap(source, first),
      isOffPosition: isOffPosition(source, first),
      hasDiode: takesBothStates(source, records, "cal"),
      switches: takesBothStates(source, records, "sig"),
    };
  });
}

/** Where the records point. A lost pointing is no position. */
export function positionsOf(source: RecordSource, records: readonly number[]): Direction[] {
  const longitudes = source.field("longitude_axis");
  const latitudes = source.field("latitude_axis");
  return records
    .map((record) => ({ longitudeDeg: longitudes[record], latitudeDeg: latitudes[record] }))
    .filter(isKnown);
}

function isKnown({ longitudeDeg, latitudeDeg }: Direction): boolean {
  return !headerFault({ longitude_axis: longitudeDeg, latitude_axis: latitudeDeg }, { pointing: true, origin: true });
}

/** Whether some of the known positions lie over half a beam from the first. */
export function spansBeams(positions: readonly Direction[], header: SpectrumHeader): boolean {
  const [first, ...others] = positions.filter(isKnown);
  const limitDeg = beamFwhmDeg(header.reference_frequency) / 2;
  return others.some((other) => separationDeg(first, other) > limitDeg);
}
