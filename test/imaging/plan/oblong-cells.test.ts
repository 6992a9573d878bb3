// Cells of 1 by 3 arcmin, from the plan to the header and back out through every reader of a cube.
import { channelMap, cubeSpectrum, mapFigure } from "../../../src/api/imaging";
import { assertClose } from "../../support/assertions";
import { grid, mapRow } from "../maps";

const OBLONG = { cell: ["1arcmin", "3arcmin"], phasecenter: "J2000 10deg 0deg", beam: "4arcmin", minweight: 0 };
const rowAt = (eastArcmin, northArcmin, value) => mapRow(10 + eastArcmin / 60, northArcmin / 60, [value]);

describe("three rows", () => {
  let cube;
  beforeAll(() => (cube = grid([rowAt(0, 0, 1), rowAt(3, 3, 2), rowAt(-2, -6, 4)], OBLONG)));

  test("set the size along each axis, and the header has each cell", () => {
    const { NAXIS1, NAXIS2, CRPIX1, CRPIX2, CDELT1, CDELT2 } = cube.header;
    assertClose([NAXIS1, NAXIS2, CRPIX1, CRPIX2, 60 * CDELT1, 60 * CDELT2], [7, 5, 4, 3, -1, 3], 1e-9);
    expect(cube.takeOutput()).toContain(`cell 60.0" x 180.0"`);
  });

  test("land in their pixels", () => {
    const filled = [...cube.data].flatMap((value, i) =>
      Number.isNaN(value) ? [] : [[i % 7, Math.floor(i / 7), value]],
    );
    expect(filled).toEqual([
      [5, 0, 4],
      [3, 2, 1],
      [0, 3, 2],
    ]);
  });

  test("are found again by position, and a pixel knows its position", () => {
    assertClose(cubeSpectrum(cube.outfile, "J2000 10.05deg 0.05deg").data, [2], 0);
    const { longitude_axis, latitude_axis } = cubeSpectrum(cube.outfile, [5, 0]);
    assertClose([longitude_axis, latitude_axis], [10 - 2 / 60, -6 / 60], 1e-6);
  });

  test("give a map with the area and the extent of such cells", () => {
    const map = channelMap(cube.outfile, 0);
    assertClose(map.flux, (7 * 1 * 3) / (1.13309 * 4 ** 2), 1e-5);
    const [{ x, y }] = mapFigure(map).panels;
    assertClose([...x.range, ...y.range], [3.5, -3.5, -7.5, 7.5], 1e-9);
  });
});

test("a kernel stays round on the sky, and widens the beam as it would on square cells", () => {
  const kernel = { gridfunction: "GAUSS", gwidth: "1.5arcmin", truncate: "8arcmin" };
  const { weights, header } = grid([rowAt(0, 0, 1)], { ...OBLONG, ...kernel, imsize: [19, 7] });
  const expected = Array.from(weights, (_, i) => {
    const distanceArcmin = Math.hypot((i % 19) - 9, 3 * (Math.floor(i / 19) - 3));
    return distanceArcmin <= 8 ? 0.5 ** ((distanceArcmin / 1.5) ** 2) : 0;
  });
  assertClose(weights, expected, 1e-5);
  assertClose(60 * header.BMAJ, 5, 1e-4);
});

test("a kernel's size in pixels counts the longer side", () => {
  const { weights } = grid([rowAt(0, 0, 1)], { ...OBLONG, gridfunction: "GAUSS", gwidth: 1, imsize: [7, 3] });
  assertClose([weights[7], weights[3]], [0.5, 0.5], 1e-5);
});
