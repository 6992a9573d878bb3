import { spawnSync } from "node:child_process";
import path from "node:path";
import { CYGRID_PYTHON } from "../../../scripts/peer-python.cjs";
import { GBT_SITE } from "../../../src/sky/beam";
import { separationDeg } from "../../../src/sky/vectors";
import { fileOf, grid, mapRow, strewnRows } from "../../imaging/maps";
import { assertClose } from "../../support/assertions";
import { SHARED_DATA, describeWithData } from "../../support/files";
import { runPython } from "../../support/processes";

const askPeers = (...tasks) => runPython(path.join(__dirname, "imaging.py"), tasks, CYGRID_PYTHON);
const direction = (longitudeDeg, latitudeDeg) => ({ longitudeDeg, latitudeDeg });

describe("astropy's WCS puts a simulated source where it was put", () => {
  const source = direction(0.3, 61.2);
  const SETTINGS = [
    { projection: "SIN" },
    { projection: "TAN", mode: "velocity", phasecenter: "J2000 358deg 60deg" },
    { projection: "CAR", mode: "velocity", veltype: "optical", phasecenter: "GALACTIC 118deg 0deg" },
    { projection: "SFL", mode: "velocity", veltype: "true", phasecenter: "B1950 2deg 62deg" },
    { projection: "CAR", mode: "frequency", phasecenter: "J2000 1deg 59deg" },
  ];
  let cubes, peaks;
  beforeAll(() => {
    const rows = Array.from({ length: 61 * 61 }, (_, i) => {
      const at = direction((360 + 0.04 * ((i % 61) - 30)) % 360, 61.1 + 0.02 * (Math.floor(i / 61) - 30));
      return mapRow(at.longitudeDeg, at.latitudeDeg, [0, Math.exp(-((separationDeg(at, source) / 0.1) ** 2)), 0, 0]);
    });
    const file = fileOf(rows);
    cubes = SETTINGS.map((settings) => grid([file], { gridfunction: "SF", cell: 2, ...settings }));
    peaks = askPeers(...cubes.map(({ outfile }) => ["locate_peak", outfile]));
  });

  test.each(SETTINGS.map((settings, index) => [settings, index]))("%j", (_settings, index) => {
    const { raDeg, decDeg, hz } = peaks[index];
    expect(3600 * separationDeg(direction(raDeg, decDeg), source)).toBeLessThan(1);
    assertClose(hz, 1420.001e6, 1);
  });

  test("the cubes, their weights and a moment map pass fitsverify without a warning", () => {
    const [{ procs, outfile: first }] = cubes;
    procs.momentmap(first, 0, { outfile: `${first}.moment` });
    const files = [`${first}.moment`, ...cubes.flatMap(({ outfile }) => [outfile, `${outfile}.weight`])];
    expect(
      spawnSync("fitsverify", ["-q", ...files], { encoding: "utf8" }).stdout.match(/verification OK/g),
    ).toHaveLength(files.length);
  });
});

test("ephemsrcname holds the Moon still while it moves by three beams", () => {
  const mjds = Array.from({ length: 60 }, (_, minute) => 60360.1 + minute / 1440);
  const [track] = askPeers(["track", "moon", GBT_SITE, mjds]);
  const file = fileOf(track.map(([ra, dec], i) => mapRow(ra, dec, [1], { mjd: mjds[i] })));
  const [moving, fixed] = [{}, { ephemsrcname: "MOON" }].map(
    (options) => grid([file], { cell: "5arcsec", ...options }).header,
  );
  expect(moving.NAXIS1).toBeGreaterThan(200);
  expect(Math.max(fixed.NAXIS1, fixed.NAXIS2)).toBeLessThanOrEqual(3);
  expect(3600 * separationDeg(direction(fixed.CRVAL1, fixed.CRVAL2), direction(...track[0]))).toBeLessThan(2);
});

function compareWithCygrid(files, cellDeg) {
  const [hwhmDeg, radiusDeg] = [cellDeg, 5 * cellDeg];
  const options = {
    gridfunction: "GAUSS",
    cell: `${cellDeg}deg`,
    gwidth: `${hwhmDeg}deg`,
    truncate: `${radiusDeg}deg`,
  };
  return askPeers(
    ...files.map((file) => ["compare_with_cygrid", grid([file], options).outfile, file, hwhmDeg, radiusDeg]),
  );
}

test("a small map with unequal weights and blanks equals cygrid's", () => {
  const rows = strewnRows(2000, 9, { latitudeDeg: 40 });
  rows.forEach((row, i) => (row.data[i % 9] = NaN));
  const [{ usedFraction, valueError, weightError }] = compareWithCygrid([fileOf(rows)], 0.01);
  expect(usedFraction).toBeGreaterThan(0.8);
  expect(Math.max(valueError, weightError)).toBeLessThan(1e-5);
});

describeWithData("the gridder's test maps", () => {
  test("equal cygrid's, but for the 0.3% by which SIN shortens distances 4 degrees out", () => {
    const files = ["normal", "cross_360_sdfits", "cygx_sdfits"].map((name) =>
      path.join(SHARED_DATA, `maps/${name}.fits`),
    );
    for (const { usedFraction, valueError, weightError } of compareWithCygrid(files, 0.1)) {
      expect(usedFraction).toBeGreaterThan(0.8);
      expect(Math.max(valueError, weightError)).toBeLessThan(3e-3);
    }
  });
});
