// Takes one map to its cube, through the same commands that a user would type.
import fs from "node:fs";
import path from "node:path";
import type { ImagingResult } from "../../imaging/sdimaging";
import { withCleanup } from "../../support/cleanup";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import type { ScriptedSession } from "../scripted-session";
import type { ScanWindow } from "../windows";
import { chooseCleaning } from "./choose-cleaning";
import { isStored, type FoundMap } from "./find-maps";
import { runsOf, scanNumbers, type Keywords, type MapRun } from "./map-runs";

/** What may be chosen of the way in which maps are reduced. */
export interface CubeChoices {
  /** Only these feeds. */
  readonly fdnum?: readonly number[];
  /** Keywords for `getmap`. What they leave open is guessed. */
  readonly calibration?: Readonly<Record<string, unknown>>;
  /** Keywords for `sdimaging`. */
  readonly imaging?: Readonly<Record<string, unknown>>;
  /** Choose no baseline and no limits. */
  readonly noclean?: boolean;
  /** Do not destripe a map that was scanned in two directions. */
  readonly nodestripe?: boolean;
}

/** Hears of a map's reduction as it goes on. */
export interface CubeListener extends Reporter {
  /** Takes a guess, as a sentence. */
  announce(guess: string): void;
}

/** It widens the beam least, by 8% at the default cell. */
const DEFAULT_KERNEL = "GJINC";
const TSYS_LIMITS = ["mintsys", "maxtsys"];

export const cubeFileOf = (folder: string, { name }: FoundMap) => path.join(folder, `${name}.fits`);
export const spectraFileOf = (folder: string, { name }: FoundMap) => path.join(folder, `${name}.spectra.fits`);

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const windowsIn = ({ parts }: FoundMap) => parts.flatMap(({ windows }) => windows);
const feedsIn = (windows: readonly ScanWindow[]) =>
  [...new Set(windows.flatMap(({ feeds }) => feeds.map(({ fdnum }) => fdnum)))].sort((a, b) => a - b);

/** Such as "W3, IF 0 at 1420.4058 MHz: 40 scans of 16 feeds". */
export function describeMap(map: FoundMap, { fdnum }: CubeChoices): string {
  const { source, if_number, line_rest_frequency } = map.lead.header;
  const windows = windowsIn(map);
  const rest = line_rest_frequency > 0 ? ` at ${(line_rest_frequency / 1e6).toFixed(4)} MHz` : "";
  const scanCount = new Set(windows.map(({ scan }) => `${scan.scan} ${scan.timestamp}`)).size;
  const feedCount = feedsIn(windows).filter((feed) => fdnum?.includes(feed) ?? true).length;
  return `${source || "(no name)"}, IF ${if_number}${rest}: ${counted(scanCount, "scan")} of ${counted(feedCount, "feed")}`;
}

export class CubeMaker {
  /** The file of spectra that has been begun, until its cube is written. */
  private unfinishedFile: string | undefined;

  constructor(
    private readonly session: ScriptedSession,
    private readonly folder: string,
    private readonly choices: CubeChoices,
    private readonly listener: CubeListener,
  ) {}

  /** Throws a UserError if the map gives no cube. The script then holds none of it. */
  make(map: FoundMap): ImagingResult {
    const finish = () => {
      this.removeUnfinished();
      this.passOnWarnings();
    };
    return withCleanup(finish, () => {
      const cube = this.session.allOrNothing(() =>
        this.grid(map, isStored(map.lead) ? this.stored(map) : this.calibrated(map)),
      );
      this.unfinishedFile = undefined;
      return cube;
    });
  }

  /** After an error or Ctrl-C it holds only a part of the map, but would pass for the whole. */
  private removeUnfinished(): void {
    const spectra = this.unfinishedFile;
    this.unfinishedFile = undefined;
    if (spectra) for (const file of [spectra, spectra.replace(/fits$/, "index")]) fs.rmSync(file, { force: true });
  }

  private passOnWarnings(): void {
    for (const warning of new Set(this.session.takeWarnings())) this.listener.warn(warning);
  }

  /** The keywords with which sdimaging takes the map from spectra that are already calibrated. */
  private stored({ lead, parts: [{ source, windows }] }: FoundMap): Keywords {
    const { calibration = {}, fdnum } = this.choices;
    this.listener.announce(`${path.basename(source.path)} is already calibrated, and is gridded as it is`);
    const unused = Object.keys(calibration).filter((name) => !TSYS_LIMITS.includes(name));
    if (unused.length > 0) this.listener.warn(`Calibrated spectra have no use for ${unused.join(", ")}.`);
    const fields = [...new Set(source.texts("source"))];
    return {
      infiles: source.path,
      spw: String(lead.header.if_number),
      field: fields.length > 1 ? String(fields.indexOf(lead.header.source)) : undefined,
      scan:
        windows.length < source.scans.length
          ? describeIntegers(scanNumbers(windows), Infinity).replaceAll(":", "~")
          : undefined,
      antenna: fdnum?.join(),
      ...Object.fromEntries(TSYS_LIMITS.map((name) => [name, calibration[name]])),
    };
  }

  /** Writes the calibrated spectra, and gives the keywords with which sdimaging takes them. */
  private calibrated(map: FoundMap): Keywords {
    const { session, listener } = this;
    const { calibration = {}, fdnum, noclean } = this.choices;
    const lacksEfficiency =
      /jy$/i.test(String(calibration.units)) && !(calibration.ap_eff ?? calibration.surface_error);
    if (lacksEfficiency) listener.announce("The aperture efficiency is the observatory's, by date and elevation");
    const given = lacksEfficiency ? { ...calibration, ap_eff: calibration.ap_eff ?? "gbt" } : calibration;
    const { runs, aborted } = runsOf(map.parts, given);
    if (aborted.length > 0) {
      listener.warn(
        `Left out scan ${describeIntegers(scanNumbers(aborted))}: a row that was cut short may end on the source, ` +
          "so its ends are no reference.",
      );
    }
    const nameOf = ({ part, windows }: MapRun) =>
      `Scan${windows.length > 1 ? "s" : ""} ${describeIntegers(scanNumbers(windows))}${map.parts.length > 1 ? ` of ${path.basename(part.source.path)}` : ""}`;
    for (const run of runs) if (run.guesses.length > 0) listener.announce(`${nameOf(run)}: ${run.guesses.join("; ")}`);
    const keywordsOf = ({ windows, keywords }: MapRun): Keywords => ({
      ifnum: map.lead.header.if_number,
      fdnum: fdnum ?? feedsIn(windows),
      ...keywords,
      ...given,
    });
    const cleaning = noclean ? undefined : chooseCleaning(runs, keywordsOf, given, listener);
    for (const guess of cleaning?.guesses ?? []) listener.announce(guess);

    const infiles = spectraFileOf(this.folder, map);
    session.run({ command: "fileout", args: [infiles], options: { new: true } });
    this.unfinishedFile = infiles;
    const failures = runs.flatMap((run) => {
      session.open(run.part.source.path);
      const options = { ...keywordsOf(run), ...cleaning?.keywords };
      const failure = session.failureOf(() =>
        session.run({ command: "getmap", args: [scanNumbers(run.windows)], options }),
      );
      this.passOnWarnings();
      return failure ? { run, failure } : [];
    });
    if (failures.length === runs.length) throw failures[0].failure;
    for (const { run, failure } of failures)
      listener.warn(`${nameOf(run)}: left out. ${failure.message} ${failure.remedy}`);
    return { infiles };
  }

  private grid(map: FoundMap, { infiles, ...selection }: Keywords): ImagingResult {
    const { imaging = {}, calibration, noclean, nodestripe } = this.choices;
    const outfile = cubeFileOf(this.folder, map);
    const options = { outfile, ...selection, gridfunction: DEFAULT_KERNEL, ...imaging, overwrite: true };
    const run = (more: Keywords) =>
      this.session.run({ command: "sdimaging", args: [infiles], options: { ...options, ...more } }) as ImagingResult;
    const procedures = windowsIn(map).map(({ header }) => header.procedure);
    const crosses = [/RALong/i, /DecLat/i].every((direction) => procedures.some((name) => direction.test(name)));
    if (!crosses || nodestripe || imaging.destripe) return run({});
    this.listener.announce("The map was scanned in two directions, so it is destriped");
    // Offsets that all channels share hide in the noise of each. If no baseline took them out, damping would leave them.
    const damping = noclean || calibration?.nfit === -1 ? {} : { autodamp: true };
    let cube: ImagingResult | undefined;
    const failure = this.session.failureOf(() => (cube = run({ destripe: true, ...damping })));
    if (cube) return cube;
    const plain = run({});
    this.listener.warn(`The cube is not destriped. ${failure?.message}`);
    return plain;
  }
}
