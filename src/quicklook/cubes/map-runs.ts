// What the raw scans of a map are calibrated against, and so which of them can go into one call of getmap.
import { beamFwhmDeg } from "../../sky/beam";
import { separationDeg } from "../../sky/vectors";
import { groupsOf } from "../../support/groups";
import { describeIntegers } from "../../support/number-lists";
import { givesTsys, isLoad, isSameSetup, nearestInTime, positionsOf, type ScanWindow } from "../windows";
import { isMarkedOff, type MapPart } from "./find-maps";

export type Keywords = Readonly<Record<string, unknown>>;

/** One call of getmap. */
export interface MapRun {
  readonly part: MapPart;
  readonly windows: readonly ScanWindow[];
  /** The references and loads that were chosen for it. */
  readonly helpers: readonly ScanWindow[];
  /** The keywords that were guessed. */
  readonly keywords: Keywords;
  /** The guesses, in words. */
  readonly guesses: readonly string[];
}

type Choice = Pick<MapRun, "helpers" | "keywords" | "guesses">;

const NO_CHOICE: Choice = { helpers: [], keywords: {}, guesses: [] };
/** The part of a row, at each end, that is taken as its reference if there is no other. */
const END_SHARE = 1 / 6;
/** The ends of a shorter row cannot both be off a source in its middle. */
const LEAST_ROW_BEAMS = 3;

export const scanNumbers = (windows: readonly ScanWindow[]) => windows.map(({ scan }) => scan.scan);
const beamDeg = ({ header }: ScanWindow) => beamFwhmDeg(header.reference_frequency);

/** A scan marked Off is a reference. So is a plain one that points beside the map and is named after it, or as an Off. */
function isReference(window: ScanWindow, { source, windows }: MapPart): boolean {
  if (window.switches || window.mode === "calibrated" || isLoad(window)) return false;
  const isOfMap = window.header.source === windows[0].header.source;
  const isNamedAsOff = /off|ref/i.test(window.header.source);
  if (isMarkedOff(window)) return isOfMap || isNamedAsOff || window.mode !== "position switching";
  if (window.mode !== "total power" || window.isMap || !(isOfMap || isNamedAsOff)) return false;
  const [place] = positionsOf(source, window.records);
  const isClear = (row: ScanWindow) =>
    positionsOf(source, row.records).every((position) => separationDeg(position, place) > beamDeg(window));
  return place !== undefined && windows.every(isClear);
}

/** Cuts the map where something else was observed, since the references of one stretch do not serve another. */
function stretchesOf(part: MapPart): { windows: ScanWindow[]; references: ScanWindow[] }[] {
  const own = new Set(part.windows);
  const { source: name } = part.windows[0].header;
  const stretches = [{ windows: [] as ScanWindow[], references: [] as ScanWindow[] }];
  for (const window of part.timeline.filter((each) => isSameSetup(each, part.windows[0]))) {
    const current = stretches[stretches.length - 1];
    if (own.has(window)) current.windows.push(window);
    else if (isReference(window, part)) current.references.push(window);
    else if (!isLoad(window) && window.header.source !== name) stretches.push({ windows: [], references: [] });
  }
  return stretches.filter(({ windows }) => windows.length > 0);
}

/** Those that are next in time to some scan of the map. getmap interpolates between no others. */
function neighbouring(references: readonly ScanWindow[], windows: readonly ScanWindow[]): ScanWindow[] {
  const used = new Set(
    windows.flatMap(({ header: { mjd } }) => [
      references.findLast(({ header }) => header.mjd <= mjd),
      references.find(({ header }) => header.mjd > mjd),
    ]),
  );
  return references.filter((reference) => used.has(reference));
}

function rowEnds({ source }: MapPart, windows: readonly ScanWindow[]): Choice {
  const typical = windows.toSorted((a, b) => a.records.length - b.records.length)[windows.length >> 1];
  const feeds = source.numbers("fdnum");
  const ofOneFeed = typical.records.filter((record) => feeds[record] === typical.feeds[0].fdnum);
  const positions = positionsOf(source, ofOneFeed);
  const lengthDeg = positions.length > 0 ? separationDeg(positions[0], positions[positions.length - 1]) : 0;
  const integrationCount = new Set(ofOneFeed.map((record) => source.numbers("int")[record])).size;
  if (lengthDeg < LEAST_ROW_BEAMS * beamDeg(typical) || integrationCount < 3)
    return { ...NO_CHOICE, guesses: ["no reference scan was found, and the rows are too short to be their own"] };
  const rowends = Math.max(1, Math.round(END_SHARE * integrationCount));
  const guess = `no reference scan was found, so ${rowends} of ${integrationCount} integrations at each end of a row are taken to be off the source`;
  return { helpers: [], keywords: { rowends, fitoff: true }, guesses: [guess] };
}

function chooseReference(part: MapPart, windows: ScanWindow[], references: ScanWindow[], given: Keywords): Choice {
  if ((given.refscan ?? given.rowends) !== undefined) return NO_CHOICE;
  if (windows[0].mode === "frequency switching") return { ...NO_CHOICE, guesses: ["switched in frequency"] };
  if (references.length === 0) return rowEnds(part, windows);
  const helpers = neighbouring(references, windows);
  const refscan = scanNumbers(helpers);
  const guess = `against reference scan${refscan.length > 1 ? "s" : ""} ${describeIntegers(refscan)}`;
  return { helpers, keywords: { refscan }, guesses: [guess] };
}

function chooseLoad({ timeline }: MapPart, window: ScanWindow, given: Keywords): Choice {
  if (window.hasDiode || (given.tsys ?? given.vane ?? given.calseq) !== undefined) return NO_CHOICE;
  const load = nearestInTime(window, timeline.filter(givesTsys));
  if (!load) return NO_CHOICE;
  const keyword = load.mode === "vane" ? "vane" : "calseq";
  return {
    helpers: [load],
    keywords: { [keyword]: load.scan.scan },
    guesses: [`Tsys from ${keyword} scan ${load.scan.scan}`],
  };
}

/** Which occurrence of its number a scan is, if the number is repeated. */
function instanceOf({ source }: MapPart, { scan }: ScanWindow): number | undefined {
  const occurrences = source.scans.filter((each) => each.scan === scan.scan);
  return occurrences.length > 1 ? occurrences.indexOf(scan) : undefined;
}

/** `given` are the user's own keywords, which are never guessed. */
export function runsOf(part: MapPart, given: Keywords): MapRun[] {
  return stretchesOf(part).flatMap(({ windows: stretch, references }) => {
    const scans = stretch.map((window) => ({
      window,
      load: chooseLoad(part, window, given),
      instance: instanceOf(part, window),
    }));
    return groupsOf(scans, ({ load, instance }) => `${load.helpers[0]?.scan.records[0]} ${instance}`).map((group) => {
      const [{ load, instance }] = group;
      const windows = group.map(({ window }) => window);
      const reference = chooseReference(part, windows, references, given);
      return {
        part,
        windows,
        helpers: [...reference.helpers, ...load.helpers],
        keywords: { ...reference.keywords, ...load.keywords, instance },
        guesses: [...reference.guesses, ...load.guesses],
      };
    });
  });
}
