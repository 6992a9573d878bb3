import { execFileSync } from "node:child_process";
import path from "node:path";
import { grid } from "../imaging/maps";
import { SHARED_DATA, describeWithData, scratchFolder } from "../support/files";
import { differences } from "./cubes";

const SAMPLES = path.join(SHARED_DATA, "measurement-sets");
const RASTER = { imsize: [15, 15], cell: "9arcsec", phasecenter: "J2000 83.8deg -5.4deg", restfreq: "230.538GHz" };
const AS_STORED = { ...RASTER, outframe: "topo", interpolation: "nearest" };
const NOBEYAMA = {
  imsize: [5, 5],
  cell: "20arcsec",
  phasecenter: "J2000 1.0187530477122202rad 0.19907612911341288rad",
  restfreq: "43.122GHz",
  start: "1800",
  nchan: 512,
  interpolation: "nearest",
};

// The limits are the accuracies to which the samples' README says that the cubes were reproduced independently.
describeWithData("the cubes that CASA 6.7 made of the sample sets", () => {
  let folder;
  beforeAll(() => {
    folder = scratchFolder();
    for (const name of ["sim-tp", "nro45-z45", "nro45-h40"])
      execFileSync("tar", ["xzf", path.join(SAMPLES, `${name}.ms.tar.gz`), "-C", folder]);
  });

  function compare(cube, parameters, isCompared = undefined) {
    const ours = grid([path.join(folder, `${cube.split(".")[0]}.ms`)], parameters);
    const found = differences(ours, path.join(SAMPLES, `${cube}.fits`), isCompared);
    expect(found.compared).toBeGreaterThanOrEqual(512);
    for (const keyword of ["SPECSYS", "CRVAL4", "CRPIX1", "CRPIX2", "CRPIX3", "RESTFRQ", "OBJECT", "TELESCOP"])
      expect([keyword, ours.header[keyword]]).toEqual([keyword, found.header[keyword]]);
    expect(Math.abs((ours.header.CRVAL3 - found.header.CRVAL3) / found.header.CDELT3)).toBeLessThan(0.005);
    expect(ours.header.CDELT3 / found.header.CDELT3).toBeCloseTo(1, 7);
    return found;
  }

  test.each([
    ["sim-tp.box-xxyy", { ...AS_STORED, stokes: "XXYY", minweight: 0 }, 3e-7],
    ["sim-tp.box-i", { ...AS_STORED, stokes: "I", minweight: 0 }, 3e-7],
    ["nro45-z45.box", { ...NOBEYAMA, spw: "1", stokes: "XXYY" }, 8e-6],
    ["nro45-h40.box", { ...NOBEYAMA, spw: "0", stokes: "LL" }, 8e-6],
  ])("%s", (cube, parameters, limitK) => {
    const { value, unmatched, relativeWeight } = compare(cube, parameters);
    expect(unmatched).toBe(0);
    expect(value).toBeLessThanOrEqual(limitK);
    expect(relativeWeight).toBeLessThan(1e-6);
  });

  test("sim-tp.sf-topo", () => {
    const { value, peak, unmatched } = compare("sim-tp.sf-topo", { ...AS_STORED, stokes: "I", gridfunction: "SF" });
    expect(unmatched).toBe(0);
    expect(value / peak).toBeLessThanOrEqual(2.6e-3);
  });

  test("sim-tp.sf-lsrk, but for the end channels and the two beside a flag", () => {
    const parameters = { ...RASTER, stokes: "I", gridfunction: "SF", outframe: "lsrk" };
    const isCompared = (index) => ![0, 5, 6, 15].includes(Math.floor(index / 225));
    const { value, peak, unmatched } = compare("sim-tp.sf-lsrk", parameters, isCompared);
    expect(unmatched).toBe(0);
    expect(value / peak).toBeLessThanOrEqual(6e-3);
  });
});
