import { rmSync } from "node:fs";
import path from "node:path";
import {
  DATA,
  cygridPython,
  gbt,
  jobFile,
  library,
  measure,
  python,
  race,
  resultOf,
  simulated,
  speedUp,
} from "../../harness.mjs";
import { SOURCE } from "../observations.mjs";

export default function* gridding() {
  // Without a diode or a second polarization, each of the 200 x 200 pointings is one row.
  const procedures = [
    { mode: "Map", source: { ...SOURCE, sizeDeg: 1 }, rows: 200, integrations: 200, spacingDeg: 0.03 },
  ];
  const file = simulated("map.fits", (name) =>
    library.writeSimulation(name, { procedures, tcalK: 0, polarizations: ["XX"], integrationSeconds: 0.2 }),
  );
  const cube = (name) => path.join(DATA, `cube-${name}.fits`);
  const before = (name) => ["", ".weight"].forEach((ending) => rmSync(cube(name) + ending, { force: true }));
  const parameters =
    "cell='3arcmin', imsize=120, phasecenter='J2000 114.2deg 35.2deg', gridfunction='GAUSS', gwidth='4.5arcmin', truncate='13.5arcmin'";
  const { ours, cygrid } = race(
    {
      ours: gbt("-e", `sdimaging, infiles='${file}', outfile='${cube("ours")}', ${parameters}, minweight=0`),
      cygrid: cygridPython(jobFile("gridding/grid.py"), file, cube("cygrid")),
    },
    { before },
  );
  const error = resultOf(measure(python(jobFile("gridding/compare.py"), cube("ours"), cube("cygrid"))));
  if (!(error < 1e-4)) throw new Error(`The cubes differ by ${error} of their peak.`);
  yield speedUp("`sdimaging`, 40,000 x 1024 onto 120 x 120: times faster than cygrid", ours, cygrid, 5);
}
