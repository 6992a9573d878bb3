import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import {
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

/** The index gets a folder of its own, so that the other jobs run without one. */
function linkWithIndex(file) {
  const folder = simulated("indexed", (partial) => {
    mkdirSync(partial);
    symlinkSync("../onoff.fits", path.join(partial, path.basename(file)));
    measure(python(jobFile("cold/write_index.py"), path.join(partial, path.basename(file))));
  });
  return path.join(folder, path.basename(file));
}

export default function* cold() {
  const file = linkWithIndex(wideObservation("onoff.fits", { mode: "OnOff" }));
  const before = () => measure(python("-S", jobFile("cold/drop.py"), file, file.replace(/fits$/, "index")));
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
