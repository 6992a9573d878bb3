// A scan, taken apart into what one get command can calibrate.
import { isFrequencySwitched } from "../calibration/modes/frequency-switch";
import type { RecordSource, ScanInstance } from "../sdfits/record-source";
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
  /** Of the first record. */
  readonly header: SpectrumHeader;
  readonly channelCount: number;
  /** In order of FDNUM. */
  readonly feeds: readonly Feed[];
  readonly isCalibrated: boolean;
  readonly hasDiode: boolean;
  readonly switches: "frequency" | "beam" | undefined;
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
  const [diodeStates, signalStates] = [source.texts("cal"), source.texts("sig")];
  const intensities = scan.records.filter((record) => !isCrossPolarization(polarizations[record]));
  const groups = groupsOf(intensities, (r) => `${ifnums[r]} ${lengths[r]} ${units[r]} ${names[r]}`);
  return groups.map((records) => {
    const header = source.header(records[0]);
    const takesTwo = (states: readonly string[]) => records.some((record) => states[record] !== states[records[0]]);
    const switchKind = isFrequencySwitched(source, records[0]) ? "frequency" : "beam";
    const hasDiode = takesTwo(diodeStates);
    return {
      scan,
      records,
      header,
      channelCount: lengths[records[0]],
      feeds: feedsOf(source, records),
      isCalibrated: !hasDiode && !isInCounts(header),
      hasDiode,
      switches: takesTwo(signalStates) ? switchKind : undefined,
    };
  });
}

/** Data with no units are raw only if they name an observing procedure. */
function isInCounts({ units, procedure }: SpectrumHeader): boolean {
  return units.trim() === "" ? procedure !== "" : /^counts?$/i.test(units.trim());
}

/** Whether some of the positions lie over half a beam from the first. */
export function spansBeams([first, ...others]: readonly Direction[], header: SpectrumHeader): boolean {
  const limitDeg = beamFwhmDeg(header.reference_frequency) / 2;
  return others.some((other) => separationDeg(first, other) > limitDeg);
}
