// What the raw scans of a map are calibrated against, and so which of them can go into one call of getmap.
import { rowLengths, type RowLength } from "../../calibration/maps/row-lengths";
import { findScanFor } from "../../calibration/scan-search";
import { beamFwhmDeg } from "../../sky/beam";
import { separationDeg } from "../../sky/vectors";
import { groupsOf } from "../../support/groups";
import { describeIntegers } from "../../support/number-lists";
import { SILENT } from "../data-sets";
import { givesTsys, isLoad, isSameSetup, nearestInTime, positionsOf, type ScanWindow } from "../windows";
import { isMarkedOff, type MapPart } from "./find-maps";

export type Keywords = Readonly<Record<string, unknown>>;

/** One call of getmap. */
export interface MapRun {
  readonly part: MapPart;
  readonly windows: readonly ScanWindow[];
  /** The keywords that were guessed. */
  readonly keywords: Keywords;
  /** The guesses, in words. */
  readonly guesses: readonly string[];
}

export interface MapRuns {
  readonly runs: readonly MapRun[];
  /** The rows that were cut short, and so have no reference. */
  readonly aborted: readonly ScanWindow[];
}

type Choice = Pick<MapRun, "keywords" | "guesses">;

const NO_CHOICE: Choice = { keywords: {}, guesses: [] };
/** The part of a row, at each end, that is taken as its reference if there is no other. */
const END_SHARE = 1 / 6;
/** The noise of fewer integrations shows as stripes, so the ends of a short row take this many, up to a quarter each. */
const LEAST_END_COUNT = 3;
/** A sweep is followed in this many steps, which are long enough for the jitter of the pointing not to count. */
const PATH_STEPS = 16;
/** The path of a straight sweep is at most this times the distance between its ends. */
const LONGEST_PATH = 1.2;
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

/** Whether the scan runs straight across several beams, as a daisy or a single pointing does not. */
function isLongSweep({ source }: MapPart, window: ScanWindow): boolean {
  const feeds = source.numbers("fdnum");
  const ofOneFeed = window.records.filter((record) => feeds[record] === window.feeds[0].fdnum);
  const integrations = source.numbers("int");
  const positions = positionsOf(
    source,
    ofOneFeed.sort((a, b) => integrations[a] - integrations[b]),
  );
  if (positions.length === 0) return false;
  const positionAt = (step: number) => positions[Math.round((step / PATH_STEPS) * (positions.length - 1))];
  let pathDeg = 0;
  for (let step = 0; step < PATH_STEPS; step++) pathDeg += separationDeg(positionAt(step), positionAt(step + 1));
  const lengthDeg = separationDeg(positionAt(0), positionAt(PATH_STEPS));
  return lengthDeg >= LEAST_ROW_BEAMS * beamDeg(window) && pathDeg <= LONGEST_PATH * lengthDeg;
}

function rowEnds(part: MapPart, windows: readonly ScanWindow[], integrationCount: number): Choice {
  const sweepCount = windows.filter((window) => isLongSweep(part, window)).length;
  if (2 * sweepCount <= windows.length || integrationCount < 3) {
    const guess = "no reference scan was found, and the scans are not straight rows long enough to be their own";
    return { keywords: {}, guesses: [guess] };
  }
  const rowends = Math.max(
    Math.round(END_SHARE * integrationCount),
    Math.min(LEAST_END_COUNT, Math.floor(integrationCount / 4)),
  );
  const guess = `no reference scan was found, so ${rowends} of ${integrationCount} integrations at each end of a row are taken to be off the source`;
  return { keywords: { rowends, fitoff: true }, guesses: [guess] };
}

function referenceScans(references: readonly ScanWindow[], windows: readonly ScanWindow[]): Choice {
  const refscan = scanNumbers(neighbouring(references, windows));
  const guess = `against reference scan${refscan.length > 1 ? "s" : ""} ${describeIntegers(refscan)}`;
  return { keywords: { refscan }, guesses: [guess] };
}

/** Whether getmap, given only the number of `helper`, finds that scan for `served`, and not another of that number. */
function isFoundByNumber({ source }: MapPart, helper: ScanWindow, served: ScanWindow): boolean {
  return findScanFor({ source, reporter: SILENT }, helper.scan.scan, served.scan).timestamp === helper.scan.timestamp;
}

function chooseLoad(part: MapPart, window: ScanWindow, given: Keywords): Choice {
  if (window.hasDiode || (given.tsys ?? given.vane ?? given.calseq) !== undefined) return NO_CHOICE;
  const loads = part.timeline.filter((each) => givesTsys(each) && isFoundByNumber(part, each, window));
  const load = nearestInTime(window, loads);
  if (!load) return NO_CHOICE;
  const keyword = load.mode === "vane" ? "vane" : "calseq";
  return { keywords: { [keyword]: load.scan.scan }, guesses: [`Tsys from ${keyword} scan ${load.scan.scan}`] };
}

/** Which occurrence of its number a scan is, if the number is repeated. */
function instanceOf({ source }: MapPart, { scan }: ScanWindow): number | undefined {
  const occurrences = source.scans.filter((each) => each.scan === scan.scan);
  return occurrences.length > 1 ? occurrences.indexOf(scan) : undefined;
}

/** The runs of scans that share their load and their `instance`, which are in `common`. */
function runsAgainst(
  references: readonly ScanWindow[],
  common: MapRun,
  lengthOf: (window: ScanWindow) => RowLength,
  given: Keywords,
): MapRuns {
  const { part, windows } = common;
  const run = (rows: readonly ScanWindow[], { keywords, guesses }: Choice): MapRun => ({
    part,
    windows: rows,
    keywords: { ...keywords, ...common.keywords },
    guesses: [...guesses, ...common.guesses],
  });
  const oneRun = (choice: Choice) => ({ runs: [run(windows, choice)], aborted: [] });
  if (given.refscan !== undefined) return oneRun(NO_CHOICE);
  if (given.rowends === undefined) {
    if (windows[0].mode === "frequency switching") return oneRun({ keywords: {}, guesses: ["switched in frequency"] });
    const firstAndLast = [windows[0], windows[windows.length - 1]];
    const usable = references.filter((each) => firstAndLast.every((row) => isFoundByNumber(part, each, row)));
    if (usable.length > 0) return oneRun(referenceScans(usable, windows));
  }
  const whole = windows.filter((window) => !lengthOf(window).isCutShort);
  const runs = groupsOf(whole, (window) => lengthOf(window).usualCount).map((rows) =>
    run(rows, given.rowends === undefined ? rowEnds(part, rows, lengthOf(rows[0]).usualCount) : NO_CHOICE),
  );
  return { runs, aborted: windows.filter((window) => lengthOf(window).isCutShort) };
}

/** `given` are the user's own keywords, which are never guessed. */
export function runsOf(parts: readonly MapPart[], given: Keywords): MapRuns {
  const found = parts.flatMap((part) => {
    const lengths = rowLengths(
      part.source,
      part.windows.map(({ scan }) => scan),
    );
    const lengthOf = ({ scan }: ScanWindow) => lengths.get(scan) as RowLength;
    return stretchesOf(part).flatMap(({ windows, references }) => {
      const scans = windows.map((window) => {
        const { keywords, guesses } = chooseLoad(part, window, given);
        return { window, guesses, keywords: { ...keywords, instance: instanceOf(part, window) } };
      });
      return groupsOf(scans, ({ keywords }) => JSON.stringify(keywords)).map((group) => {
        const [{ keywords, guesses }] = group;
        const common = { part, windows: group.map(({ window }) => window), keywords, guesses };
        return runsAgainst(references, common, lengthOf, given);
      });
    });
  });
  return { runs: found.flatMap(({ runs }) => runs), aborted: found.flatMap(({ aborted }) => aborted) };
}
