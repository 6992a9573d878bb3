import fs from "node:fs";
import path from "node:path";
import { assertClose, assertUserError } from "../../support/assertions";
import { SHARED_DATA, describeWithData } from "../../support/files";
import { ONE_PIXEL, fileOf, grid, mapRow, readImage, strewnRows } from "../maps";

test.each(["SIN", "TAN", "CAR", "SFL"])(
  "trap 19: a %s map is the same across longitude 0 and 180 as elsewhere",
  (projection) => {
    const [usual, ...others] = [77, 0, 180].map((longitudeDeg) =>
      grid(strewnRows(100, 2, { longitudeDeg, latitudeDeg: 50 }), { projection, cell: 1, gridfunction: "GAUSS" }),
    );
    for (const cube of others) {
      expect([cube.header.NAXIS1, cube.header.NAXIS2]).toEqual([9, 13]);
      assertClose(cube.data, usual.data, 1e-6);
    }
  },
);

test("by default the cell is a third of the beam and the map just covers the rows", () => {
  const { header, weights } = grid([mapRow(10, -0.1, [1]), mapRow(10, 0.3, [1])]);
  const beamDeg = (1.2 * 299792458 * 180) / (1420e6 * 100 * Math.PI);
  assertClose([header.CRVAL1, header.CRVAL2, header.CDELT1, header.CDELT2], [10, 0.1, -beamDeg / 3, beamDeg / 3], 1e-9);
  expect([header.NAXIS1, header.NAXIS2, header.CRPIX2, header.BUNIT]).toEqual([1, 11, 6, "K"]);
  assertClose(weights, [0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0], 1e-6);
});

test.each([
  ["J2000 17:30:15.0 -25.30.00.0", "RA---SIN", 262.5625, -25.5],
  ["J2000 13h44m00 -17d02m00", "RA---SIN", 206, -17 - 2 / 60],
  ["ICRS 01:00:00 -00:30:00", "RA---SIN", 15, -0.5],
  ["GALACTIC -1deg 0.5rad", "GLON-SIN", 359, 28.64788976],
])("phasecenter %s", (phasecenter, type, longitudeDeg, latitudeDeg) => {
  const row = mapRow(longitudeDeg, latitudeDeg, [3], { coordinate_mode: type === "GLON-SIN" ? "GALACTIC" : "RADEC" });
  const { header, data } = grid([row], { ...ONE_PIXEL, phasecenter });
  expect(header.CTYPE1).toBe(type);
  assertClose([header.CRVAL1, header.CRVAL2, data[0]], [longitudeDeg, latitudeDeg, 3], 1e-7);
});

test("a field number centres the map on that source's target, and pointingcolumn can use it", () => {
  const rows = [mapRow(50, 5, [1]), mapRow(10, 0, [2], { source: "B", target_longitude: 20, target_latitude: 3 })];
  const { header, data } = grid(rows, { ...ONE_PIXEL, phasecenter: 1, pointingcolumn: "target" });
  assertClose([header.CRVAL1, header.CRVAL2, data[0]], [20, 3, 2], 1e-9);
});

test("trap 20: rows without a weight or a position are left out, saying so", () => {
  const rows = [
    mapRow(10, 0, [1]),
    mapRow(10, 0, [9], { tsys: NaN, scan_number: 2 }),
    mapRow(NaN, 0, [9], { scan_number: 3 }),
  ];
  const { data, warnings } = grid(rows, ONE_PIXEL);
  assertClose(data, [1], 0);
  expect(warnings).toEqual(["Left out 2 of 3 rows: 1 with no pointing (scan 3); 1 with no positive Tsys (scan 2)."]);
  assertClose(grid(rows, { ...ONE_PIXEL, eqweight: true }).data, [5], 0);
});

test("flags apply", () => {
  const file = fileOf([mapRow(10, 0, [1, 1]), mapRow(10, 0, [3, 3], { scan_number: 2 })]);
  fs.writeFileSync(file.replace(".fits", ".flag"), "[header]\nversion = 1.0\n[flags]\n*|2|*|*|*|*|1|1|rfi\n");
  assertClose(grid([file], ONE_PIXEL).data, [2, 1], 1e-6);
});

test.each([
  [
    "a stray pointing",
    [mapRow(10, 0, [1]), mapRow(40, 30, [1])],
    { cell: "10arcsec" },
    /\d+ x \d+ pixels.*GB|MB.*far-off scans/,
  ],
  ["a huge imsize", [mapRow(10, 0, [1])], { imsize: 1e6 }, /1000000 x 1000000 pixels.*8 TB.*imsize/],
  ["mixed units", [mapRow(10, 0, [1]), mapRow(10, 0, [1], { units: "Jy" })], {}, /different scales/],
  ["a map beside the data", [mapRow(20, 0, [1])], ONE_PIXEL, /None of the 1 selected rows falls on the map/],
  ["an unknown planet", [mapRow(10, 0, [1])], { ephemsrcname: "Vulcan" }, /no ephemeris.*Mars/],
])("%s is refused", (_name, rows, options, message) => assertUserError(() => grid(rows, options), message));

test("an existing file is replaced only with overwrite, and an input never", () => {
  const file = fileOf([mapRow(10, 0, [1])]);
  const { procs, outfile } = grid([file], ONE_PIXEL);
  assertUserError(() => procs.sdimaging(file, { outfile }), /exists.*overwrite/);
  assertUserError(() => procs.sdimaging(file, { outfile: file, overwrite: true }), /one of the inputs/);
  procs.sdimaging(file, { outfile, overwrite: true, imsize: 3, brightnessunit: "Jy/beam" });
  expect(readImage(outfile).header).toMatchObject({ NAXIS1: 3, BUNIT: "Jy/beam" });
  expect(fs.readdirSync(path.dirname(outfile))).toEqual(["cube.fits", "cube.fits.weight"]);
});

describeWithData("the gridder's test maps", () => {
  test.each([
    ["normal", 3600],
    ["cross_360_sdfits", 3600],
    ["cygx_sdfits", 2500],
  ])("%s is covered whole, in Galactic coordinates", (name, rowCount) => {
    const { header, weights } = grid([path.join(SHARED_DATA, `maps/${name}.fits`)], {
      eqweight: true,
      cell: "6arcmin",
    });
    expect([header.CTYPE1, header.NAXIS3]).toEqual(["GLON-SIN", 2]);
    expect(Math.max(header.NAXIS1, header.NAXIS2)).toBeLessThan(70);
    expect(weights.reduce((sum, weight) => sum + weight)).toBe(2 * rowCount);
  });
});
