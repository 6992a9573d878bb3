import fs from "node:fs";
import path from "node:path";
import * as imaging from "../../src/api/imaging";
import { assertClose, assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { fileOf, grid, raster, readImage } from "./maps";

let infiles, cube, outfile;
beforeAll(() => {
  infiles = [fileOf(raster({ size: 3 }))];
  cube = grid(infiles).outfile;
});
beforeEach(() => (outfile = path.join(scratchFolder(), "out.fits")));

const CALLS = {
  gridToCube: (options) => imaging.gridToCube({ infiles, outfile, ...options }),
  combineCubes: (options) => imaging.combineCubes({ infiles: [cube], outfile, ...options }),
  momentMap: (options) => imaging.momentMap(cube, 0, options),
  channelMap: (options) => imaging.channelMap(cube, 0, options),
  cubeSpectrum: (options) => imaging.cubeSpectrum(cube, [1, 1], options),
  mapFigure: (options) => imaging.mapFigure(imaging.momentMap(cube), options),
  pointingFigure: (options) => imaging.pointingFigure({ infiles, ...options }),
  spectraMapFigure: (options) => imaging.spectraMapFigure({ infiles, ...options }),
  contourFigure: (options) => imaging.contourFigure({ infiles, ...options }),
};

const TAKES_NO_OPTIONS = ["readLineMask"];

test.each(
  Object.keys(imaging).filter((name) => typeof imaging[name] === "function" && !TAKES_NO_OPTIONS.includes(name)),
)("%s refuses an option that it does not know", (name) =>
  assertUserError(() => CALLS[name]({ scans: "2~3" }), new RegExp(`${name} has no .* scans`)),
);

test.each([
  ["gridToCube", { gridfunction: "gaussian" }, /gridfunction cannot be 'gaussian'.*GAUSS/],
  ["gridToCube", { mode: "vel" }, /mode cannot be/],
  ["gridToCube", { interpolation: "spline" }, /interpolation cannot be/],
  ["gridToCube", { projection: "GLS" }, /projection cannot be/],
  ["gridToCube", { nchan: 2.5 }, /nchan cannot be 2.5.*integer/],
  ["gridToCube", { imsize: [0, 3] }, /imsize cannot be 0/],
  ["gridToCube", { threads: 0 }, /threads cannot be 0/],
  ["gridToCube", { eqweight: "false" }, /eqweight cannot be 'false'/],
  ["gridToCube", { outfile: undefined }, /needs outfile/],
  ["gridToCube", { infiles: [7] }, /infiles cannot be 7/],
  ["combineCubes", { minweight: NaN }, /minweight cannot be NaN/],
  ["momentMap", { threshold: "3sigma" }, /threshold cannot be '3sigma'/],
  ["mapFigure", { contours: 5 }, /contours cannot be 5/],
  ["spectraMapFigure", { cells: 0 }, /cells cannot be 0/],
  ["pointingFigure", { xmin: "1arcmin" }, /xmin cannot be/],
])("%s refuses %j", (name, options, message) => {
  assertUserError(() => CALLS[name](options), message);
  expect(fs.existsSync(outfile)).toBe(false);
});

test.each([
  [() => imaging.momentMap(cube, 8), /moment cannot be '8'.*0, 1, 2, peak/],
  [() => imaging.momentMap(cube, { range: [1, 2] }), /moment cannot be \{ range/],
  [() => imaging.momentMap(cube, 0, [1, 2]), /momentMap cannot take .* as its options/],
  [() => imaging.channelMap(cube), /channel cannot be undefined/],
  [() => imaging.cubeSpectrum(cube, 1, {}), /pixel as \[x, y\]/],
  [() => imaging.mapFigure(cube), /what channelMap or momentMap returns/],
  [() => imaging.momentMap(cube).write(outfile, { clobber: true }), /has no .* clobber/],
])("%s is refused", (call, message) => assertUserError(call, message));

test("words count in any case, and single values as lists, as in the command", () => {
  const options = { gridfunction: "gauss", mode: "Velocity", projection: "tan", scan: 2, cell: 2, imsize: 5 };
  CALLS.gridToCube(options);
  const { header, data } = readImage(outfile);
  expect(header).toMatchObject({ CTYPE1: "RA---TAN", CTYPE3: "VRAD", GRIDDING: expect.stringMatching(/^GAUSS/) });
  assertClose(data, grid(infiles, options).data, 0);
  expect(imaging.momentMap(cube, "PEAK").unit).toBe("K");
});
