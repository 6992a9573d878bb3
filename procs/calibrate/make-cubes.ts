import { GRID_FUNCTIONS, choice, defineCommand, filePath, integers, makeCubes, texts, toggle } from "../../src/index";
import { getmap } from "./calibrate-map";
import { filein } from "../data/files";
import { fileout } from "../data/save";
import { sdimaging } from "../imaging/imaging";

type Declared = Readonly<Record<string, { readonly settings: object }>>;

/** A command's keywords without those that makecubes sets itself, so that any which it gains are passed on too. */
function allBut<Options extends object, Name extends keyof Options>(options: Options | undefined, ...names: Name[]) {
  const kept = Object.entries(options ?? {}).filter(([name]) => !names.includes(name as Name));
  return Object.fromEntries(kept) as Omit<Options, Name>;
}

/** The values that differ from their defaults, which are all that the script needs. */
function chosen(declared: Declared, values: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const isChosen = (name: string) =>
    values[name] !== undefined && values[name] !== (declared[name].settings as { default?: unknown }).default;
  return Object.fromEntries(
    Object.keys(declared)
      .filter(isChosen)
      .map((name) => [name, values[name]]),
  );
}

const calibration = allBut(
  getmap.options,
  "fdnum",
  "ifnum",
  "intnum",
  "sampler",
  "instance",
  "file",
  "timestamp",
  "quiet",
  "status",
  "count",
);
const imaging = allBut(
  sdimaging.options,
  ...(["infiles", "outfile", "overwrite", "field", "spw", "antenna", "scan", "intent", "timerange"] as const),
  ...(["mintsys", "maxtsys", "eqweight", "enablecache", "convertfirst", "gridfunction"] as const),
);
const kernel = { gridfunction: choice(GRID_FUNCTIONS, { help: "The gridding kernel; GJINC by default." }) };

export const makecubes = defineCommand({
  name: "makecubes",
  summary: "Take the maps of a project from raw scans to clean cubes, over all feeds and IFs.",
  details:
    "It finds the map scans, their references and vanes, and the lines. Each spectrum is calibrated, loses a " +
    "baseline, and is rejected if it is bad. A map that was scanned in two directions is destriped. Every guess is " +
    "printed, and the keywords of getmap and sdimaging overrule it. The folder gets a cube for each source and IF, " +
    "the calibrated spectra, and makecubes.gbt, a script that makes the same cubes. The workspace is left as it is.",
  args: {
    data: {
      ...texts({ optional: true, help: "A file, folder or project, or several. By default the open input." }),
      completes: "path" as const,
    },
  },
  options: {
    outdir: filePath({ default: "cubes", help: "The folder to write to." }),
    overwrite: toggle({ help: "Replace the files of an earlier run." }),
    scan: integers({ help: "The scans of the map. By default those of a mapping procedure." }),
    ifnum: integers({ min: 0, help: "Only these IFs." }),
    fdnum: integers({ min: 0, help: "Only these feeds." }),
    noclean: toggle({ help: "Choose no baseline and no limits, which keeps the continuum." }),
    nodestripe: toggle({ help: "Do not destripe a map that was scanned in two directions." }),
    ...calibration,
    ...kernel,
    ...imaging,
  },
  examples: [
    "makecubes",
    "makecubes, 'AGBT22A_325_15', tau=0.1, tatm=260, mode='velocity', start='-20km/s', width='0.5km/s', nchan=120",
    "makecubes, scan=seq(14, 26), refscan=[13, 27], exclude=['-30km/s', '40km/s'], nfit=3, outdir='w51'",
  ],
  run(workspace, values) {
    workspace.requireLineMode("makecubes");
    const { data, outdir, overwrite, scan, ifnum, fdnum, noclean, nodestripe } = values;
    const result = makeCubes(workspace, [filein, fileout, getmap, sdimaging], {
      ...{ outdir, overwrite, scan, ifnum, fdnum, noclean, nodestripe },
      data: data?.length ? data : [workspace.input.source.path],
      calibration: chosen(calibration, values),
      imaging: chosen({ ...kernel, ...imaging }, values),
    });
    const first = result.cubes[0].outfile.replaceAll("'", "''");
    workspace.console.print(`The commands are in ${result.script}. To see a map: momentmap, '${first}', 'peak'`);
    return result;
  },
});
