import { existsSync, rmSync } from "node:fs";
import path from "node:path";
import peer from "../../../scripts/peer-python.cjs";
import { DATA, gbt, jobFile, measure, race, resultOf, simulated, speedUp } from "../../harness.mjs";

const PARAMETERS = {
  imsize: [110, 110],
  cell: "9arcsec",
  phasecenter: "J2000 83.8deg -5.4deg",
  gridfunction: "SF",
  stokes: "I",
  outframe: "topo",
  interpolation: "nearest",
};

const casa = (step, ...args) => [peer.CASA_PYTHON, jobFile("measurement-set/casa.py"), step, ...args];

export default function* measurementSet() {
  if (!existsSync(peer.CASA_PYTHON)) return console.error("CASA is not installed, so measurement-set is skipped.");
  const set = simulated("raster.ms", (name) => measure(casa("write", name)));
  const cube = (name) => path.join(DATA, `raster-cube-${name}`);
  const before = (name) =>
    ["", ".weight"].forEach((ending) => rmSync(cube(name) + ending, { force: true, recursive: true }));
  const parametersOf = (name) => JSON.stringify({ infiles: [set], outfile: cube(name), ...PARAMETERS });
  const { ours } = race({ ours: gbt("-e", `sdimaging(${parametersOf("ours")})`) }, { before, rounds: 3 });
  // CASA takes most of a minute, so it runs once. Our runs have brought the set into the cache.
  before("theirs");
  const theirs = measure(casa("grid", parametersOf("theirs")));
  const error = resultOf(measure(casa("compare", cube("ours"), cube("theirs"))));
  if (!(error < 2.6e-3)) throw new Error(`The cubes differ by ${error} of their peak.`);
  const title = "`sdimaging`, MeasurementSet of 40,000 x 2 x 256 onto 110 x 110: times faster than CASA";
  yield speedUp(title, ours, theirs, 3);
}
