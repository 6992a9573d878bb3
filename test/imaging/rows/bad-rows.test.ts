import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { assertClose, assertUserError } from "../../support/assertions";
import { createSession } from "../../support/session";
import { ONE_PIXEL, fileOf, grid, mapRow, raster } from "../maps";

const SF = { gridfunction: "SF" };
const ORION = { longitudeDeg: 83.8, latitudeDeg: -5.4 };
const CENTRE_ROW = 24;
const layoutOf = ({ header }) => [header.NAXIS1, header.NAXIS2, header.CRVAL1, header.CRVAL2];

/** A raster whose middle row is spoilt by some header values, or by one value in all its channels. */
function spoilt({ fill, ...changes }) {
  const rows = raster({ ...ORION, change: (i) => (i === CENTRE_ROW ? changes : {}) });
  if (fill !== undefined) rows[CENTRE_ROW].data.fill(fill);
  return rows;
}

const withoutCentre = () => raster(ORION).toSpliced(CENTRE_ROW, 1);

const FAULTS = [
  [{ fill: 0 }, /1 constant/],
  [{ fill: 7.5 }, /1 constant/],
  [{ fill: NaN }, /1 blank/],
  [{ tsys: -10 }, /1 with no positive Tsys/],
  [{ tsys: 0 }, /1 with no positive Tsys/],
  [{ exposure: -1 }, /1 with no positive exposure/],
  [{ frequency_interval: 0 }, /1 with no frequency axis/],
  [{ longitude_axis: 0, latitude_axis: 0 }, /1 with no pointing \(exactly 0, 0\)/],
  [{ longitude_axis: 263.8 }, /1 of 49 rows .* far off, up to 170 degrees/],
  [{ latitude_axis: -4.7 }, /1 of 49 rows .* far off/],
];

describe("one bad row", () => {
  let expected;
  beforeAll(() => (expected = grid(withoutCentre(), SF)));

  test.each(FAULTS)("with %j is counted, and the cube is that of the other rows", (changes, message) => {
    const cube = grid(spoilt(changes), SF);
    assertClose(layoutOf(cube), layoutOf(expected), 1e-9);
    assertClose(cube.data, expected.data, 1e-6);
    expect(cube.result.spectra).toBe(48);
    expect(cube.warnings).toEqual([expect.stringMatching(message)]);
    expect(cube.warnings[0]).toContain("(scan 4)");
  });

  function panelOf(command, rows) {
    const { procs, workspace, warnings } = createSession();
    procs[command]({ infiles: fileOf(rows) });
    return { ...workspace.plotter.state.picture.figure.panels[0], warnings };
  }

  test.each(FAULTS)("with %j is left out of contourmap", (changes, message) => {
    const [got, wanted] = [spoilt(changes), withoutCentre()].map((rows) => panelOf("contourmap", rows));
    assertClose(got.layers[0].values, wanted.layers[0].values, 1e-9);
    expect(got.warnings).toEqual([expect.stringMatching(message)]);
  });

  test.each(FAULTS.slice(-3))("with %j does not stretch lookmap", (changes) => {
    const [got, wanted] = [spoilt(changes), withoutCentre()].map((rows) => panelOf("lookmap", rows));
    assertClose([...got.x.range, ...got.y.range], [...wanted.x.range, ...wanted.y.range], 1e-6);
  });

  test("is found in a gzipped file, and when a flag covers it", () => {
    const file = fileOf(spoilt({ fill: 0 }));
    fs.writeFileSync(`${file}.gz`, gzipSync(fs.readFileSync(file)));
    assertClose(grid([`${file}.gz`], SF).data, expected.data, 1e-6);
    fs.writeFileSync(file.replace(".fits", ".flag"), "[header]\nversion = 1.0\n[flags]\n*|2|*|*|*|*|*|*|rfi\n");
    expect(grid([file], SF).warnings).toEqual([expect.stringMatching(/8 of 49 rows: 7 blank or flagged \(scan 2\)/)]);
  });

  test("with a negative Tsys is left out under eqweight too", () => {
    expect(grid(spoilt({ tsys: -10 }), { eqweight: true }).result.spectra).toBe(48);
  });

  test("with a placeholder Tsys draws a warning of its weight", () => {
    expect(grid(spoilt({ tsys: 1 })).warnings).toEqual([expect.stringMatching(/scan 4.*100 times the median weight/)]);
  });
});

test("a row that is blank only in the middle of its band is kept", () => {
  const rows = raster();
  rows[3].data.fill(NaN, 2, 14);
  expect(grid(rows)).toMatchObject({ warnings: [], result: { spectra: 49 } });
});

test("mostly constant rows are kept as a model, with a warning", () => {
  const rows = raster();
  rows.forEach((row, i) => i !== CENTRE_ROW && row.data.fill(0));
  expect(grid(rows)).toMatchObject({ warnings: [expect.stringMatching(/48 of 49.*kept/)], result: { spectra: 49 } });
});

describe("the position (0, 0)", () => {
  const withOrigin = (rows) => [...rows, mapRow(0, 0, rows[0].data, { scan_number: 99 })];

  test.each([
    ["surrounds it", { longitudeDeg: 0 }, 50],
    ["has it in a corner", { longitudeDeg: 0.15, latitudeDeg: 0.15 }, 50],
    ["lies just beside it", { longitudeDeg: 0.3 }, 49],
    ["lies opposite", { longitudeDeg: 180 }, 49],
  ])("when the map %s", (_name, place, used) => expect(grid(withOrigin(raster(place))).result.spectra).toBe(used));

  test("is no pointing even if most rows have it, and an error if all do", () => {
    const lost = (count) =>
      raster({ ...ORION, change: (i) => (i < count ? { longitude_axis: 0, latitude_axis: 0 } : {}) });
    expect(grid(lost(35)).result.spectra).toBe(14);
    assertUserError(() => grid(lost(49)), /None of the selected rows is usable: 49 with no pointing/);
  });
});

describe("far-off scans", () => {
  const moved = (scans) => raster({ change: (i) => (i < 7 * scans ? { latitude_axis: 2 } : {}) });

  test("one scan does not stretch the map, unless the map is asked to hold it", () => {
    expect(grid(moved(1)).result).toMatchObject({ spectra: 42, spectraOffMap: 7 });
    const asked = grid(moved(1), { phasecenter: "J2000 10deg 1deg", imsize: [9, 61] });
    expect(asked).toMatchObject({ warnings: [], result: { spectra: 49 } });
  });

  test("a second field is named and kept", () => {
    const rows = [...raster(), ...raster({ size: 3, latitudeDeg: 2, change: (i) => ({ scan_number: 20 + (i % 3) }) })];
    expect(grid(rows)).toMatchObject({ warnings: [expect.stringMatching(/scan 20:22/)], result: { spectra: 58 } });
  });

  test.each([
    ["a sparse grid", [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [x, y]))],
    [
      "a sparse cross",
      [
        [0, 0],
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ],
    ],
    [
      "two pointings",
      [
        [0, 0],
        [1, 0],
      ],
    ],
  ])("%s has none", (_name, offsets) => {
    const cube = grid(offsets.map(([x, y]) => mapRow(10 + x, y, [1])));
    expect(cube).toMatchObject({ warnings: [], result: { spectra: offsets.length } });
  });
});

describe("the counts", () => {
  test("IFs outside the cube's channels are named, and their rows not counted", () => {
    const rows = [0, 1, 2].map((ifnum) =>
      mapRow(10, 0, [1, 2, 3, 4], { if_number: ifnum, reference_frequency: 1420e6 + 4000 * ifnum }),
    );
    expect(grid(rows, ONE_PIXEL)).toMatchObject({ warnings: [], result: { spectra: 3 } });
    expect(grid(rows, { ...ONE_PIXEL, nchan: 5 }).warnings).toEqual([expect.stringMatching(/1 of 3 .*all of IF 2\)/)]);
    expect(grid(rows, { ...ONE_PIXEL, nchan: 4 })).toMatchObject({
      warnings: [expect.stringMatching(/2 of 3 .*all of IFs 1, 2/)],
      result: { spectra: 1 },
    });
  });

  test("pixels that minweight blanks are counted, and those that no row reaches are not", () => {
    const at = (x, samples, exposure) => mapRow(10 - (x - 3) / 60, 0, samples, { exposure });
    const rows = [
      at(0, [1, 2], 0.01),
      at(1, [1, 2], 0.01),
      at(1, [1, NaN], 1),
      ...[2, 3, 4].map((x) => at(x, [1, 2], 1)),
    ];
    const { result, data, takeOutput } = grid(rows, { ...ONE_PIXEL, imsize: [7, 1] });
    assertClose(data, [NaN, 1, 1, 1, 1, NaN, NaN, NaN, NaN, 2, 2, 2, NaN, NaN], 1e-6);
    expect(result).toMatchObject({ blankedPixels: 1, partlyBlankedPixels: 1 });
    expect(takeOutput()).toContain("minweight blanked 1 of the 7 pixels, and 1 more in some channels");
  });
});
