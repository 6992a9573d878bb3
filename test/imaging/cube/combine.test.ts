import fs from "node:fs";
import path from "node:path";
import { assertClose, assertUserError } from "../../support/assertions";
import { ROOT, scratchFolder } from "../../support/files";
import { createSession } from "../../support/session";
import { ONE_PIXEL, SMALL_MAP, fileOf, grid, mapRow, readImage, strewnRows } from "../maps";

function combine(infiles, options = {}) {
  const session = createSession();
  const outfile = path.join(scratchFolder(), "joined.fits");
  session.procs.combinecubes(infiles, { outfile, ...options });
  return { ...session, outfile, ...readImage(outfile), weights: readImage(`${outfile}.weight`).data };
}

const cubeOf = (value, changes = {}, options = {}) =>
  grid([mapRow(10, 0, [value], changes)], { ...ONE_PIXEL, ...options }).outfile;

function duplicated(file, duplicate) {
  const other = path.join(scratchFolder(), "other.fits");
  for (const ending of ["", ".weight"]) duplicate(file + ending, other + ending);
  return other;
}

test("parts give the cube of one run, though each was masked on its own", () => {
  const options = { ...SMALL_MAP, gridfunction: "GAUSS", minweight: 0.3 };
  const rows = strewnRows(150, 3).sort((a, b) => a.latitude_axis - b.latitude_axis);
  const whole = grid(rows, options);
  const parts = [rows.slice(0, 40), rows.slice(40, 90), rows.slice(90)].map((part) => grid(part, options).outfile);
  const joined = combine(parts, { minweight: 0.3 });
  assertClose(joined.data, whole.data, 1e-6);
  assertClose(joined.weights, whole.weights, 1e-6 * Math.max(...whole.weights));
  expect([joined.warnings, joined.header.INTSCALE, joined.header.NPARTS]).toEqual([[], "Ta", 3]);
});

test.each([
  [{}, { cell: 1.1 }, /differs.* in cell/],
  [{}, { cell: [1, 1.1] }, /differs.* in cell/],
  [{}, { gridfunction: "SF" }, /in kernel/],
  [{ units: "Ta*" }, {}, /in scale: 'Ta\*' against 'Ta'/],
  [{ units: "Tmb" }, {}, /in scale: 'Tmb' against 'Ta'/],
  [{ units: "Jy" }, { brightnessunit: "K" }, /in scale: 'Jy' against 'Ta'/],
  [{}, { brightnessunit: "Jy/beam" }, /in unit: 'Jy\/beam' against 'K'/],
  [{}, { beam: "9arcmin" }, /beam: 540.0 arcsec against 522.6 arcsec/],
  [{ telescope: "Parkes" }, {}, /beam: 816.5 arcsec/],
])("a cube of rows with %j, gridded with %j, is refused", (changes, options, message) =>
  assertUserError(() => combine([cubeOf(1), cubeOf(2, changes, options)]), message),
);

test("one run refuses rows with unlike beams too, unless it is given one", () => {
  const files = ["NRAO_GBT", "Parkes"].map((telescope, i) => fileOf([mapRow(10, 0, [i + 1], { telescope })]));
  const options = { ...ONE_PIXEL, outframe: "TOPO" };
  assertUserError(() => grid(files, options), /different beams: 'NRAO_GBT', 'Parkes'/);
  assertClose(grid(files, { ...options, beam: "10arcmin" }).data, [1.5], 1e-6);
});

describe("a part may not go in twice", () => {
  let first, second, both;
  beforeAll(() => {
    [first, second] = [1, 3].map((value) => cubeOf(value));
    both = combine([first, second]).outfile;
  });

  test.each([
    ["by its name", () => [first, first], /same cube/],
    ["through a copy", () => [first, duplicated(first, fs.copyFileSync)], /same cube/],
    ["through a link", () => [first, duplicated(first, fs.symlinkSync)], /same cube/],
    ["through a combined cube", () => [both, second], /same rows of rows.fits.*twice/],
    ["through a cube combined twice over", () => [first, combine([both, cubeOf(5)]).outfile], /twice/],
    ["by being gridded again", () => [both, cubeOf(3)], /twice/],
  ])("%s", (_name, infiles, message) => assertUserError(() => combine(infiles()), message));

  test("a combined cube takes a new part, at its own weight", () => {
    assertClose(combine([both, cubeOf(8)]).data, [4], 1e-6);
  });

  test("selections from one file combine unless they overlap", () => {
    const file = fileOf([1, 2, 6].map((value, i) => mapRow(10, 0, [value], { scan_number: i + 1 })));
    const of = (scan) => grid([file], { ...ONE_PIXEL, scan }).outfile;
    assertClose(combine([of("1,3"), of("2")]).data, [3], 1e-6);
    assertUserError(() => combine([of("1~2"), of("2~3")]), /twice/);
  });

  test("one run takes the rows of a copied file once, also from a folder", () => {
    const file = fileOf([mapRow(10, 0, [1])]);
    const folder = path.dirname(fileOf([mapRow(10, 0, [3])]));
    fs.copyFileSync(file, path.join(folder, "copy.fits"));
    const { data, warnings } = grid([file, folder], { ...ONE_PIXEL, outframe: "TOPO" });
    assertClose(data, [2], 1e-6);
    expect(warnings).toEqual([expect.stringMatching(/copy.fits is a copy of rows.fits.*used once/)]);
  });
});

describe("stored cubes", () => {
  const [format1, format2] = [1, 2].map((version) => path.join(ROOT, `test/formats/cube-${version}.fits`));
  // Both samples lie on this grid. Format 1 holds 1, 3, 5 in channel 0, and format 2 holds 7, 9, 11 on the scale Ta*.
  const SAMPLE_GRID = { ...ONE_PIXEL, imsize: [3, 1] };
  const middleRow = (units) => grid([mapRow(10, 0, [30, 40], { units })], SAMPLE_GRID).outfile;

  test("format 2 opens with its scale, its parts and the value that minweight had blanked", () => {
    const { procs, g } = createSession();
    procs.cubespectrum(format2, 1, 0);
    expect([[...g.s[0].data], g.s[0].units]).toEqual([[9, 10], "Ta*"]);
    assertClose(procs.channelmap(format2, 0).values, [NaN, 9, 11], 1e-6);
    const alone = combine([format2], { minweight: 0 });
    assertClose(alone.data, [7, 9, 11, 8, 10, 12], 1e-6);
    assertUserError(() => combine([alone.outfile, format2]), /same rows of simulated.fits/);
  });

  test("format 1 combines with format 2, and is said to take its scale", () => {
    const joined = combine([format1, format2]);
    const [oldWeight, newWeight] = [format1, format2].map((file) => readImage(`${file}.weight`).data[1]);
    assertClose(joined.data[1], (3 * oldWeight + 9 * newWeight) / (oldWeight + newWeight), 1e-6);
    expect(joined.warnings).toEqual([expect.stringMatching(/No intensity scale .*cube-1.fits.*'Ta\*'/)]);
    expect([joined.header.CUBEVER, joined.header.INTSCALE]).toEqual([2, "Ta*"]);
    assertUserError(() => combine([joined.outfile, format1]), /twice/);
    assertUserError(() => combine([format1, format2, middleRow("Ta")]), /in scale/);
  });

  test("two cubes of format 1 combine, and the result claims no scale", () => {
    const asAnotherRun = (from, to) =>
      fs.writeFileSync(to, fs.readFileSync(from, "latin1").replace("mxthxjtd", "another1"), "latin1");
    const joined = combine([format1, duplicated(format1, asAnotherRun)], { minweight: 0 });
    assertClose(joined.data, [1, 3, 5, 2, 4, 6], 1e-6);
    expect(joined.header.INTSCALE).toBeUndefined();
    assertUserError(() => combine([format1, duplicated(format1, fs.copyFileSync)]), /twice/);
  });
});
