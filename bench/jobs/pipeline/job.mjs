import { mkdirSync, rmSync } from "node:fs";
import path from "node:path";
import { DATA, gbt, library, race, simulated, slowDown } from "../../harness.mjs";

const REST_HZ = 88.6318e9;
const CLOUD = { name: "CLOUD", raDeg: 150, decDeg: 40, sizeDeg: 0.003, lines: [{ peakK: 40, fwhmKmps: 3 }] };

/** 16 feeds, 15 rows in each direction, 30 integrations and 1024 channels: 14,400 spectra. */
function arrayMap() {
  const fdnums = [...Array(16).keys()];
  const rows = { rows: 15, integrations: 30, spacingDeg: 0.001, feedSpacingDeg: 0.00225 };
  const map = { mode: "Map", source: CLOUD, fdnums, ...rows, stripeK: 0.5, badFraction: 0.02 };
  const procedures = [{ mode: "Vane", source: CLOUD, fdnums }, map, { ...map, direction: "Dec" }];
  const receiver = {
    restFrequenciesHz: [REST_HZ],
    polarizations: ["XX"],
    tsysK: 100,
    tcalK: 0,
    gainDriftPerHour: 0.01,
  };
  return simulated("array-map.fits", (file) => library.writeSimulation(file, { ...receiver, procedures }));
}

function requireTrueFlux(cube) {
  const beamDeg = (((1.2 * 299_792_458) / REST_HZ / 100) * 180) / Math.PI;
  const [{ peakK, fwhmKmps }] = CLOUD.lines;
  const expected = 1.064467 * peakK * fwhmKmps * (1 + (CLOUD.sizeDeg / beamDeg) ** 2);
  const { flux } = library.momentMap(cube, 0, { range: ["-4km/s", "4km/s"] });
  if (!(Math.abs(flux / expected - 1) < 0.02)) throw new Error(`The cube holds ${flux} K km/s, not ${expected}.`);
}

export default function* pipeline() {
  const file = arrayMap();
  const folder = (name) => path.join(DATA, `cubes-${name}`);
  const before = (name) => {
    rmSync(folder(name), { recursive: true, force: true });
    mkdirSync(folder(name));
  };
  const spectra = path.join(folder("plain"), "spectra.fits");
  const plainSteps = [
    `filein, '${file}' & fileout, '${spectra}'`,
    "getmap, seq(3, 32), fdnum=seq(0, 15), vane=1, rowends=5",
    `sdimaging, '${spectra}', outfile='${path.join(folder("plain"), "cube.fits")}', gridfunction='GJINC'`,
  ];
  const { clean, plain } = race(
    { clean: gbt("-e", `makecubes, '${file}', outdir='${folder("clean")}'`), plain: gbt("-e", plainSteps.join(" & ")) },
    { before, rounds: 2 },
  );
  requireTrueFlux(path.join(folder("clean"), "CLOUD_if0.fits"));
  yield slowDown(
    "`makecubes`, 16 feeds, 14,400 x 1024: time over `getmap` and `sdimaging` with no cleaning",
    clean,
    plain,
    3,
  );
}
