import { fileOf, grid, mapRow, readImage } from "../../imaging/maps";
import { assertClose, assertUserError } from "../../support/assertions";
import { createSession } from "../../support/session";

const KMPS_PER_CHANNEL = 299792.458 / 1420e3;

/** 3 x 3 pointings an arcminute apart, as scans 1 to 9 from the south-west; each holds [0, 1, 3, 0] times its number. */
const rows = () =>
  Array.from({ length: 9 }, (_, i) =>
    mapRow(10 + ((i % 3) - 1) / 60, (Math.floor(i / 3) - 1) / 60, [0, i + 1, 3 * (i + 1), 0], { scan_number: i + 1 }),
  );
const EAST_TO_WEST = [3, 2, 1, 6, 5, 4, 9, 8, 7];
const layersOf = ({ workspace }) => workspace.plotter.state.picture.figure.panels[0].layers;

describe("on a cube", () => {
  let cube;
  beforeAll(() => (cube = grid(rows(), { cell: 1, beam: 2 })));

  test.each([[2], ["1420.0021MHz"], [`${-2 * KMPS_PER_CHANNEL}km/s`]])("channelmap finds channel 2 as %s", (place) => {
    const map = cube.procs.channelmap(cube.outfile, place);
    assertClose(
      layersOf(cube)[0].values,
      EAST_TO_WEST.map((scan) => 3 * scan),
      1e-5,
    );
    assertClose(map.pixels.get(0, 2), 27, 1e-5);
  });

  test.each([
    [0, {}, (scan) => 4 * scan * KMPS_PER_CHANNEL],
    [0, { range: ["0km/s", "-0.2km/s"] }, (scan) => scan * KMPS_PER_CHANNEL],
    [0, { threshold: 5.5 }, (scan) => (scan > 5 ? 4 : scan > 1 ? 3 : 0) * scan * KMPS_PER_CHANNEL],
    [1, {}, () => -1.75 * KMPS_PER_CHANNEL],
    [2, {}, () => Math.sqrt(3 / 16) * KMPS_PER_CHANNEL],
    ["peak", {}, (scan) => 3 * scan],
  ])("momentmap %s %j, as saved", (moment, options, expected) => {
    const outfile = `${cube.outfile}.map`;
    cube.procs.momentmap(cube.outfile, moment, { ...options, outfile, overwrite: true, contours: true });
    assertClose(readImage(outfile).data, EAST_TO_WEST.map(expected), 1e-5);
  });

  test("the flux counts in beams of the telescope", () => {
    assertClose(cube.procs.momentmap(cube.outfile).flux, (180 * KMPS_PER_CHANNEL) / (1.13309 * 2 ** 2), 1e-4);
  });

  test.each([[["J2000 00:40:04 +00.01.00"]], [[0, 2]]])("cubespectrum at %j fills buffer 0", (place) => {
    cube.procs.cubespectrum(cube.outfile, ...place);
    const [spectrum] = cube.g.s;
    assertClose(spectrum.data, [0, 9, 27, 0], 1e-5);
    assertClose([cube.procs.chantofreq(spectrum, 2), spectrum.latitude_axis], [1420.002e6, 1 / 60], 1e-6);
  });

  test("places outside the cube, and files that are none, are refused", () => {
    assertUserError(() => cube.procs.channelmap(cube.outfile, "50km/s"), /outside the cube.*channels 0 to 3/);
    assertUserError(() => cube.procs.cubespectrum(cube.outfile, "J2000 11deg 0deg"), /off the map/);
    assertUserError(() => cube.procs.momentmap(fileOf(rows())), /cannot be read as a cube/);
  });
});

describe("on rows", () => {
  function plotted(command, ...args) {
    const session = createSession();
    session.procs.filein(fileOf(rows()));
    session.procs[command](...args);
    return layersOf(session);
  }

  test("lookmap marks offsets from the reference scan, within limits", () => {
    const [crosses] = plotted("lookmap", 30, 200, -10, 70, { refscan: 1 });
    assertClose([...crosses.x, ...crosses.y], [60, 120, 60, 120, 0, 0, 60, 60], 1e-3);
    const eastmost = plotted("lookmap", { numbers: true }).filter(({ x }) => x > 59);
    expect(eastmost.map(({ text }) => text).sort()).toEqual(["3", "6", "9"]);
  });

  test("spectramap draws each spectrum at its position, with velocity rising to the right", () => {
    const curve = plotted("spectramap").find(({ kind }) => kind === "curve");
    expect(curve.y.filter(Number.isNaN)).toHaveLength(9);
    const [x, y] = [curve.x, curve.y].map((values) => values.filter((_, i) => curve.x[i] > 30 && curve.y[i] > 30));
    assertClose(x, [80.25, 66.75, 53.25, 39.75], 1e-3);
    assertClose([y[1] - y[0], y[3] - y[0]], [3 * (y[2] - y[0]), 0], 1e-6);
  });

  test("contourmap integrates each position and draws the level where it lies", () => {
    const [image, contour] = plotted("contourmap", { range: [1, 1], levels: 5 * KMPS_PER_CHANNEL });
    assertClose(
      image.values,
      EAST_TO_WEST.map((scan) => scan * KMPS_PER_CHANNEL),
      1e-5,
    );
    // The scan numbers form the plane 5 + east/60 + north/20.
    const onLevel = Array.from(contour.x, (east, i) => east / 60 + contour.y[i] / 20).filter(Number.isFinite);
    expect(onLevel.length).toBeGreaterThan(1);
    assertClose(
      onLevel,
      onLevel.map(() => 0),
      1e-4,
    );
  });
});
