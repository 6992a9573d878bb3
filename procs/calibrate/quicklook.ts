import {
  INTENSITY_UNITS,
  choice,
  defineCommand,
  filePath,
  integer,
  integers,
  quickLook,
  real,
  texts,
  toggle,
} from "../../src/index";
import { autobaseline, radiometer } from "../analysis/automatic";
import { accum, ave, avgstack } from "./average";
import { getbs, getfs, getnod, getps, getsigref, gettp, subbeamnod } from "./calibrate";
import { getmap } from "./calibrate-map";
import { opacityKeywords } from "../parts/calibration-keywords";
import { replace } from "../analysis/edit";
import { filein } from "../data/files";
import { fileout } from "../data/save";
import { sdimaging } from "../imaging/imaging";
import { velo } from "../plot/plot-axis";
import { freeze, show } from "../plot/plot-display";
import { boxcar } from "../analysis/smooth";
import { emptystack, select } from "../data/stack";

const PRINTED_COLUMNS = ["#", "Source", "IF", "Method", "Scans", "RMS", "Warnings", "Data"];

function tableText(rows: readonly Record<string, string>[]): string {
  const columns = PRINTED_COLUMNS.filter((column) => column in rows[0]);
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  const widths = lines[0].map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export const quicklook = defineCommand({
  name: "quicklook",
  summary: "Reduce a whole project by itself, into one HTML report and the script that reproduces it.",
  details:
    "Each scan is paired and calibrated by its own mode, with the nearest vane or calibration sequence where there " +
    "is no noise diode. Scans are averaged by source and IF, smoothed, and given an automatic baseline. What cannot " +
    "be calibrated is shown as total power, with the reason. Maps are also made into cubes, as by makecubes. The workspace is left as it is.",
  args: {
    data: {
      ...texts({ optional: true, help: "A file, folder or project, or several. By default the open input." }),
      completes: "path" as const,
    },
  },
  options: {
    outfile: filePath({ default: "quicklook.html", help: "The report. The script has the same name, ending in .gbt." }),
    scan: integers({ help: "Only these scans, with their partners." }),
    ifnum: integers({ min: 0, help: "Only these IFs." }),
    nchan: integer({ min: 64, default: 1024, help: "Smooth to about this many channels." }),
    units: choice(INTENSITY_UNITS, {
      help: "The units of calibrated raw data, with ap_eff='gbt'. By default Ta or Ta*.",
    }),
    ...opacityKeywords,
    tau: real({ min: 0, max: 1, help: "The zenith opacity, for a vane or for units other than Ta." }),
    tatm: real({ min: 0, help: "The atmosphere's temperature in K, for a vane." }),
    tsys: real({ min: 1, help: "The system temperature in K of scans with neither a noise diode nor a load." }),
    overwrite: toggle({ help: "Replace files that were edited, or that quicklook did not write." }),
  },
  examples: ["quicklook", "quicklook, 'AGBT22A_325_15', outfile='night15.html', tau=0.1, tatm=260"],
  run(workspace, { data, ...options }) {
    workspace.requireLineMode("quicklook");
    const commands = [
      ...[filein, emptystack, select, avgstack, accum, ave, freeze, velo, show],
      ...[replace, boxcar, autobaseline, radiometer],
      ...[getps, getfs, getnod, getbs, subbeamnod, getsigref, gettp],
      ...[fileout, getmap, sdimaging],
    ];
    const names = data?.length ? data : [workspace.input.source.path];
    const { report, script, overview, cubes } = quickLook(workspace, commands, { ...options, data: names });
    const cubeLines = cubes.map((cube) => `Wrote the cube ${cube}.\n`).join("");
    workspace.console.print(`${tableText(overview)}\n${cubeLines}Wrote ${report} and ${script}.`);
  },
});
