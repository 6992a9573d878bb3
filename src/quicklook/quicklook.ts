import fs from "node:fs";
import path from "node:path";
import type { Command } from "../commands/command";
import { writeAtomically, writeFileAtomically } from "../support/disk/atomic-file";
import { groupsOf } from "../support/groups";
import { describeIntegers } from "../support/number-lists";
import { UserError } from "../support/user-error";
import type { Workspace } from "../workspace/workspace";
import { findDataSets, omissionOf } from "./data-sets";
import type { Html } from "./html";
import { mapSections } from "./map-sections";
import { checkedQuickLookOptions, type QuickLookOptions } from "./options";
import { Reduction, type ReductionOptions, type ScanUse } from "./reduce";
import { averageSection, overviewOf, reportPage } from "./report";
import { ScriptedSession, comment } from "./scripted-session";
import { requireReplaceable, sealed } from "./sealed-file";

/** What `quickLook` wrote. */
export interface QuickLookResult {
  /** The name of the HTML file. */
  readonly report: string;
  /** The name of the file of commands. */
  readonly script: string;
  /** A row for each average, by column heading. */
  readonly overview: readonly Record<string, string>[];
  /** The files of the cubes that were made of its maps. */
  readonly cubes: readonly string[];
}

/** A caller that does not give these commands gets no cubes. */
const MAP_COMMANDS = ["fileout", "getmap", "sdimaging"];
const UNSAVED_FLAGS_NOTE =
  "Flags that could not be saved beside the data apply here, but not when the script is rerun.";

function outputsOf({ outfile, overwrite }: QuickLookOptions): [report: string, script: string] {
  const stem = outfile.replace(/\.html?$/i, "");
  if (stem === outfile)
    throw new UserError(`The report is a web page, so it cannot be ${outfile}.`, "End its name in .html.");
  if (!overwrite) for (const file of [outfile, `${stem}.gbt`]) requireReplaceable(file);
  return [outfile, `${stem}.gbt`];
}

/** One unreadable data set among several is left out, with a warning. */
function planReduction(session: ScriptedSession, dataSets: readonly string[], options: ReductionOptions): Reduction {
  const reduction = new Reduction(session, options);
  const failures = dataSets.flatMap((dataSet) => {
    try {
      reduction.addDataSet(dataSet);
      return [];
    } catch (error) {
      if (error instanceof UserError) return [{ dataSet, error }];
      throw error;
    }
  });
  if (failures.length === dataSets.length) throw failures[0].error;
  for (const { dataSet, error } of failures) reduction.warnings.push(omissionOf(dataSet, error));
  return reduction;
}

/** The report's table of scans gives the reasons. Loads are in no average unless a scan needs them. */
function unusedScanWarnings(uses: readonly ScanUse[]): string[] {
  const unused = uses.filter(({ isWanted, isLoad, averages }) => isWanted && !isLoad && averages.size === 0);
  return groupsOf(unused, ({ dataSet }) => dataSet).map((group) => {
    const scans = describeIntegers(group.map(({ summary }) => summary.scan));
    return `Left out: scan(s) ${scans} of ${group[0].dataSet}. The report's table of scans says why.`;
  });
}

function compose(workspace: Workspace, commands: readonly Command[], options: QuickLookOptions, scriptName: string) {
  const session = new ScriptedSession(commands, workspace);
  const { unsavedFlags } = workspace.input;
  const cubeFolder = options.outfile.replace(/\.html?$/i, "-cubes");
  const { dataSets, omissions } = findDataSets(options.data, cubeFolder);
  const reduction = planReduction(session, dataSets, options);
  reduction.warnings.push(...omissions);
  if (Object.keys(unsavedFlags.state).length > 0) reduction.warnings.push(UNSAVED_FLAGS_NOTE);

  const title = options.data.map((name) => path.basename(path.resolve(name))).join(", ");
  for (const command of ["freeze", "velo"]) session.run({ command });
  const lines = [comment(`The reduction behind the quick look at ${title}.`), ...session.takeScript()];
  const overview: Record<string, string>[] = [];
  const sections: Html[] = [];
  for (const average of reduction.averages(workspace.console)) {
    const row = overviewOf(average, dataSets.length > 1);
    overview.push(row);
    sections.push(averageSection(average, dataSets.length > 1));
    lines.push("", comment(`${average.number}. ${row.Source}, IF ${row.IF}, ${average.method}.`), ...average.script);
  }
  const withMaps = MAP_COMMANDS.every((name) => session.knows(name)) ? reduction.dataSetsWithMaps : [];
  const maps = mapSections(session, withMaps, cubeFolder, options, workspace.console);
  const cubes = maps.flatMap(({ cube }) => cube ?? []);
  lines.push(...maps.flatMap(({ script }) => script));
  session.close();
  const uses = [...reduction.uses.values()];
  if (overview.length === 0) {
    const [reason] = uses.flatMap(({ problems }) => [...problems]);
    throw new UserError(`No scan of ${title} gives a spectrum.`, reason);
  }
  const warnings = [...new Set([...reduction.warnings, ...unusedScanWarnings(uses)])];
  for (const warning of warnings) workspace.console.warn(warning);
  const script = lines.join("\n");
  const page = reportPage({
    title,
    overview,
    sections,
    maps: maps.map(({ section }) => section),
    uses,
    warnings,
    script,
    scriptName,
  });
  return { script, overview, cubes, page };
}

/** Reduces a project with `commands`, in a workspace of its own, and writes the report and the script. */
export function quickLook(
  workspace: Workspace,
  commands: readonly Command[],
  given: QuickLookOptions,
): QuickLookResult {
  const options = checkedQuickLookOptions(given);
  const [report, scriptFile] = outputsOf(options);
  // Opened first, so that a folder that cannot be written to is found before the work is done.
  return writeAtomically(report, (descriptor) => {
    const { script, page, overview, cubes } = compose(workspace, commands, options, path.basename(scriptFile));
    fs.writeFileSync(
      descriptor,
      sealed(page, (seal) => `<!-- ${seal} -->`),
    );
    writeFileAtomically(scriptFile, sealed(script, comment));
    return { report, script: scriptFile, overview, cubes };
  });
}
