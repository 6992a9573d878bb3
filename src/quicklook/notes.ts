// What a reader must know about the records that went into an average.
import { FluxScale } from "../calibration/scale/flux-scale";
import type { RecordSource } from "../sdfits/record-source";
import type { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import type { Conditions } from "./conditions";
import { SILENT } from "./data-sets";
import { mainFeed, positionsOf, spansBeams, type ScanWindow } from "./windows";

export const MAP_NOTE = "This is the mean over all positions. For a map, use sdimaging or makecubes.";
const VERSIONS_NOTE =
  "Some of these records share their time, feed and polarization. If they are versions of one spectrum, its time counts more than once.";

export function feedNotes(window: ScanWindow): string[] {
  const { length } = window.feeds;
  return length > 1 ? [`Only fdnum=${mainFeed(window).fdnum} of the ${length} feeds is used.`] : [];
}

/** For calibrated records, which are averaged as they are stored. */
export function storedNotes(source: RecordSource, { records, header, isMap }: ScanWindow): string[] {
  return [
    ...(isMap || spansBeams(positionsOf(source, records), header) ? [MAP_NOTE] : []),
    ...(repeatsASample(source, records) ? [VERSIONS_NOTE] : []),
  ];
}

/** As in a keep file that holds a spectrum both before and after its baseline was removed. */
function repeatsASample(source: RecordSource, records: readonly number[]): boolean {
  const columns = (["dateobs", "fdnum", "plnum", "longitude", "latitude"] as const).map((name) => source.column(name));
  return new Set(records.map((record) => columns.map((column) => column[record]).join())).size < records.length;
}

/** One name may have been given to several places. */
export function positionNotes(windows: readonly ScanWindow[]): string[] {
  const headers = windows.map(({ header }) => header);
  const targets = headers.map((each) => ({ longitudeDeg: each.target_longitude, latitudeDeg: each.target_latitude }));
  const note = "These scans share a source name, but their targets are over half a beam apart.";
  return spansBeams(targets, headers[0]) ? [note] : [];
}

/** What a kelvin of the GBT's data is in janskys, by the observatory's model at the average's first integration. */
export function fluxScaleNote(spectrum: Spectrum, { tau, weather, forecast }: Conditions): string | undefined {
  const { units, telescope } = spectrum;
  if ((units !== "Ta" && units !== "Ta*") || !/GBT/i.test(telescope)) return undefined;
  const scale = new FluxScale({ ap_eff: "gbt", tau, weather, forecast }, SILENT);
  try {
    const terms = scale.terms(units, "Jy", spectrum);
    const isRough = tau === undefined && !scale.hasForecast;
    const opacity = terms.tau === undefined ? "" : ` and ${isRough ? "a rough " : ""}tau=${terms.tau.toPrecision(2)}`;
    const janskys = scale.factor(units, "Jy", spectrum).toPrecision(3);
    return `For a point source 1 K is ${janskys} Jy, with ap_eff='gbt' (${terms.ap_eff?.toFixed(2)})${opacity}.`;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
