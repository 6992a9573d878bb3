import fs from "node:fs";
import path from "node:path";
import type { Command } from "../../commands/command";
import { requireFreeNames, weightFileOf } from "../../imaging/cube/write-cube";
import type { ImagingResult } from "../../imaging/sdimaging";
import type { RecordSource } from "../../sdfits/record-source";
import { asFileName, asList, asNumber, asToggle, badValue, checkedOptions } from "../../support/arguments";
import type { Check, Checks } from "../../support/arguments";
import { writeFileAtomically } from "../../support/disk/atomic-file";
import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../../workspace/console";
import type { Workspace } from "../../workspace/workspace";
import { findDataSets, withOpenDataSets } from "../data-sets";
import { ScriptedSession, comment } from "../scripted-session";
import type { ScanWindow } from "../windows";
import { CubeMaker, counted, cubeFileOf, describeMap, spectraFileOf, type CubeChoices } from "./cube-maker";
import { canBeMapped, findMaps, isPartOfMap, type FoundMap } from "./find-maps";
import type { Keywords } from "./map-runs";

/** What `makeCubes` reduces, how, and where it writes. */
export interface MakeCubesOptions extends CubeChoices {
  /** Files, folders or projects. */
  readonly data: readonly string[];
  /** The folder for the cubes, their calibrated spectra and the script. */
  readonly outdir: string;
  /** Only these scans, which then count as a map whatever their procedure. */
  readonly scan?: readonly number[];
  /** Only these IFs. */
  readonly ifnum?: readonly number[];
  /** Replace the files of an earlier run. */
  readonly overwrite?: boolean;
}

/** What `makeCubes` wrote. */
export interface MakeCubesResult {
  /** A cube for each source and spectral window. */
  readonly cubes: readonly ImagingResult[];
  /** The name of the file of commands. */
  readonly script: string;
}

const SCRIPT_NAME = "makecubes.gbt";

/** The commands check the keywords themselves. */
const asKeywords: Check<Keywords> = (name, given) => {
  if (Object.prototype.toString.call(given) === "[object Object]") return given as Keywords;
  throw badValue(name, given, "an object of keywords");
};

const MAKE_CUBES_CHECKS: Checks<MakeCubesOptions> = {
  data: asList(asFileName),
  outdir: asFileName,
  scan: asList(asNumber({ whole: true })),
  ifnum: asList(asNumber({ min: 0, whole: true })),
  fdnum: asList(asNumber({ min: 0, whole: true })),
  calibration: asKeywords,
  imaging: asKeywords,
  noclean: asToggle,
  nodestripe: asToggle,
  overwrite: asToggle,
};

function isWanted(source: RecordSource, window: ScanWindow, options: MakeCubesOptions): boolean {
  const { scan, ifnum, fdnum, calibration } = options;
  const number = window.scan.scan;
  return (
    (scan ? scan.includes(number) && canBeMapped(window) : isPartOfMap(source, window)) &&
    (ifnum?.includes(window.header.if_number) ?? true) &&
    window.feeds.some((feed) => fdnum?.includes(feed.fdnum) ?? true) &&
    ![calibration?.refscan].flat().includes(number)
  );
}

function noMap(sources: readonly RecordSource[], { scan, ifnum, fdnum }: MakeCubesOptions): UserError {
  const scans = describeIntegers(sources.flatMap((source) => source.scans.map((each) => each.scan)));
  if (scan ?? ifnum ?? fdnum)
    return new UserError(
      "No scan that can be mapped matches scan=, ifnum= and fdnum=.",
      `The scans are ${scans}; see summary.`,
    );
  const procedures = [...new Set(sources.flatMap((source) => [...new Set(source.texts("procedure"))]))].filter(Boolean);
  return new UserError(
    `None of the scans ${scans} is a part of a map${procedures.length > 0 ? `: their procedures are ${procedures.join(", ")}` : ""}.`,
    "Use quicklook for single positions, or name the map's scans with scan=.",
  );
}

/** Refuses, before any work is done, to replace what an earlier run wrote. */
function requireFreeFolder(
  maps: readonly FoundMap[],
  inputs: readonly string[],
  { outdir, overwrite }: MakeCubesOptions,
) {
  const cubes = maps.flatMap((map) => [cubeFileOf(outdir, map), weightFileOf(cubeFileOf(outdir, map))]);
  const others = [path.join(outdir, SCRIPT_NAME), ...maps.map((map) => spectraFileOf(outdir, map))];
  const taken = [...cubes, ...others].find((file) => fs.existsSync(file));
  if (taken && !overwrite)
    throw new UserError(`${taken} exists.`, "Choose another folder with outdir=, or add /overwrite.");
  if (fs.existsSync(outdir)) requireFreeNames(cubes, true, inputs);
}

function describeCube({ outfile, shape: [nx, ny, channels], spectra, beamDeg, scale }: ImagingResult): string {
  const beam = beamDeg === undefined ? "" : `beam ${(3600 * beamDeg).toFixed(1)}", `;
  return `Wrote ${outfile}: ${nx} x ${ny} pixels x ${counted(channels, "channel")}, from ${spectra} spectra (${beam}${scale})`;
}

function reduceMaps(
  session: ScriptedSession,
  maps: readonly FoundMap[],
  options: MakeCubesOptions,
  console: WorkspaceConsole,
) {
  const lines = session.takeScript();
  const cubes: ImagingResult[] = [];
  let guesses: string[] = [];
  const maker = new CubeMaker(session, options.outdir, options, {
    announce(guess) {
      guesses.push(`${guess}.`);
      console.print(`  ${guess}.`);
    },
    warn: (message) => console.warn(message),
    progress: (label, done, total) => console.progress(label, done, total),
  });
  for (const [i, map] of maps.entries()) {
    const title = describeMap(map, options);
    console.print(maps.length > 1 ? `Map ${i + 1} of ${maps.length}. ${title}` : title);
    guesses = [];
    try {
      cubes.push(maker.make(map));
    } catch (error) {
      if (!(error instanceof UserError) || (cubes.length === 0 && i === maps.length - 1)) throw error;
      console.warn(`There is no cube of ${map.name}. ${error.message} ${error.remedy}`);
      continue;
    }
    console.print(`  ${describeCube(cubes[cubes.length - 1])}`);
    lines.push("", ...[title, ...guesses].map(comment), ...session.takeScript());
  }
  return { cubes, lines };
}

/**
 * Takes the maps of a project from raw scans to cubes with `commands`, in a workspace of its own. It prints each guess,
 * and writes the script that it ran.
 */
export function makeCubes(
  workspace: Workspace,
  commands: readonly Command[],
  given: MakeCubesOptions,
): MakeCubesResult {
  const options = checkedOptions("makeCubes", given, MAKE_CUBES_CHECKS, ["data", "outdir"]);
  const { data, outdir } = options;
  const { console } = workspace;
  if (data.length === 0) throw badValue("data", data, "one or more files, folders or projects");
  if ([options.calibration?.tcal].flat().some((tcal) => typeof tcal === "object"))
    throw new UserError("The script of makecubes cannot hold spectra of Tcal.", "Keep them, and give tcal= that file.");
  if (data.some((name) => path.resolve(name) === path.resolve(outdir)))
    throw new UserError(
      `${outdir} holds the data, and cubes among them would be taken for spectra.`,
      "Choose another outdir.",
    );
  const project = findDataSets(data, outdir);
  for (const omission of project.omissions) console.warn(omission);
  return withOpenDataSets(project.dataSets, console, (sources) => {
    const { maps, omissions } = findMaps(sources, (source, window) => isWanted(source, window, options));
    if (maps.length === 0) throw noMap(sources, options);
    for (const omission of omissions) console.warn(omission);
    requireFreeFolder(
      maps,
      sources.flatMap(({ files }) => files),
      options,
    );
    const session = new ScriptedSession(commands, workspace);
    return session.inFolder(outdir, () => {
      const { cubes, lines } = reduceMaps(session, maps, options, console);
      session.close();
      const script = path.join(outdir, SCRIPT_NAME);
      const heading = comment("What makecubes ran. Run it with gbt, from the same folder, to make the cubes again.");
      writeFileAtomically(script, [heading, ...lines, ""].join("\n"));
      return { cubes, script };
    });
  });
}
