import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { buildSync } from "esbuild";
import { ROOT } from "../../../scripts/files.mjs";
import {
  DATA,
  library,
  bareRead,
  gbt,
  jobFile,
  measure,
  python,
  race,
  requireEqualResults,
  simulated,
  slowDown,
  speedUp,
} from "../../harness.mjs";
import { wideObservation } from "../observations.mjs";

const indexOf = (file) => file.replace(/fits$/, "index");

/** gbt writes an index only for its keep files, so that part of it is built here for use on raw data. */
function writeObservatoryIndex(file) {
  const outfile = path.join(DATA, "index-file.cjs");
  buildSync({
    entryPoints: [path.join(ROOT, "src/sdfits/write/index-file.ts")],
    outfile,
    bundle: true,
    platform: "node",
  });
  const { indexEntry, writeIndex } = createRequire(import.meta.url)(outfile);
  const records = new library.DataSet(file).recordSource;
  const entryOf = (date, record) => [
    indexEntry({ ...records.header(record), date }, records.numbers("numchn")[record]),
    { record, extension: 1, row: record },
  ];
  writeIndex(file, records.texts("dateobs").map(entryOf));
  // Its first line tells dysh to pass it over.
  writeFileSync(indexOf(file), readFileSync(indexOf(file), "latin1").replace(/^#.*\n/, ""), "latin1");
}

/** The index gets a folder of its own, so that the other jobs run without one. */
function linkWithIndex(file) {
  const name = path.basename(file);
  const folder = simulated("indexed", (partial) => {
    mkdirSync(partial);
    symlinkSync(path.join("..", name), path.join(partial, name));
    writeObservatoryIndex(path.join(partial, name));
  });
  return path.join(folder, name);
}

export default function* cold() {
  const file = linkWithIndex(wideObservation("onoff.fits", { mode: "OnOff" }));
  const before = () => measure(python("-S", jobFile("cold/drop.py"), file, indexOf(file)));
  const { ours, bare, dysh } = race(
    {
      ours: gbt(jobFile("all-bands.ts"), file, "getps"),
      bare: bareRead(file),
      dysh: python(jobFile("all_bands.py"), file, "getps"),
    },
    { before },
  );
  requireEqualResults(ours, dysh, 1e-5);
  yield slowDown("`getps`, 800 MB from a cold disk: time over a bare read", ours, bare, 1.3);
  yield speedUp("`getps`, 800 MB from a cold disk: times faster than dysh with its index", ours, dysh, 10);
}
