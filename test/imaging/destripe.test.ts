import { uniformDeviates } from "../../src/simulate/noise";
import { assertClose, assertUserError } from "../support/assertions";
import { grid, mapRow } from "./maps";

const SIZE = 33;
const GRID = { imsize: SIZE, cell: "1arcmin", phasecenter: "J2000 10deg 0deg", projection: "CAR", minweight: 0 };
const indices = [...Array(SIZE).keys()];
const skyK = (x, y) => Math.exp((-4 * Math.LN2 * ((x - 16) ** 2 + (y - 16) ** 2)) / 9);
const lessMean = (values) => values.map((value) => value - values.reduce((a, b) => a + b) / values.length);
const OFFSETS_K = [(k) => Math.sin(k * k), (k) => Math.cos(2 * k * k)].map((wave) =>
  lessMean(indices.map((k) => 0.3 * Math.SQRT2 * wave(k))),
);
const SLOPES_K = [(k) => 0.2 * Math.sin(3 * k * k), (k) => 0.2 * Math.cos(5 * k * k)];

/** A sample in each pixel. Channel 0 has offsets, channel 1 slopes as well, and channel 2 only the source. */
function scanned(direction, change = () => ({})) {
  return indices.flatMap((k) =>
    indices.map((step) => {
      const [x, y] = direction === 0 ? [step, k] : [k, step];
      const stripedK = skyK(x, y) + OFFSETS_K[direction][k];
      const samples = [stripedK, stripedK + (step / 16 - 1) * SLOPES_K[direction](k), skyK(x, y) + 1];
      const header = { scan_number: 1 + k + SIZE * direction, ...change(k, step) };
      return mapRow(10 - (x - 16) / 60, (y - 16) / 60, samples, header);
    }),
  );
}

function rmsErrorK({ data }, plane) {
  const errors = data
    .slice(plane * SIZE * SIZE, (plane + 1) * SIZE * SIZE)
    .map((value, i) => value - skyK(i % SIZE, Math.floor(i / SIZE)) - Number(plane % 3 === 2));
  return Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
}

const BOTH = [...scanned(0), ...scanned(1)];

// The expected errors come from a separate calculation with dense matrices.
test.each([
  ["no destriping", {}, [0.216616, 0.224319]],
  ["order 0", { destripe: true }, [0.000066, 0.065741]],
  ["automatic damping, with stripes far above the noise,", { destripe: true, autodamp: true }, [0.000066, 0.065741]],
  ["order 1", { destripe: true, stripeorder: 1 }, [0.001022, 0.024005]],
])("%s leaves the known errors, and a map without stripes as it is", (_, options, expectedK) => {
  const cube = grid(BOTH, { ...GRID, ...options });
  assertClose([rmsErrorK(cube, 0), rmsErrorK(cube, 1), rmsErrorK(cube, 2)], [...expectedK, 0], 2e-6);
  expect(cube.warnings).toEqual([]);
  assertClose(cube.weights, new Float32Array(cube.weights.length).fill(2), 1e-5);
});

test("with too little memory for the cube or the matrix, the result is the same", () => {
  const wide = BOTH.map((row) => row.with({ data: Float32Array.from({ length: 60 }, (_, i) => row.data[i % 3]) }));
  const options = { ...GRID, destripe: true, stripeorder: 2, gridfunction: "GAUSS" };
  assertClose(grid(wide, { ...options, memorymb: 1 }).data, grid(wide, options).data, 5e-3);
});

test("where there is only noise, automatic damping adds far less of it than the plain fit", () => {
  const uniform = uniformDeviates(5);
  const rows = BOTH.map((row) => row.with({ data: Float32Array.from({ length: 40 }, () => uniform() - 0.5) }));
  const [none, plain, damped] = [{}, { destripe: true }, { destripe: true, autodamp: true }].map((options) =>
    grid(rows, { ...GRID, ...options }).data.reduce((sum, value) => sum + value * value, 0),
  );
  // Each offset is a mean of 33 differences, which adds 2/33 to the variance of the map.
  assertClose(plain / none - 1, 2 / SIZE, 0.01);
  expect(damped / none - 1).toBeLessThan(0.2 * (2 / SIZE));
});

test("of stripes that hide in the noise of each channel, the plain fit leaves under a fifth, and the damped fit more", () => {
  const uniform = uniformDeviates(7);
  const CHANNELS = 200;
  const noiseOnly = BOTH.map((row) => row.with({ data: new Float32Array(CHANNELS).map(() => 5 * (uniform() - 0.5)) }));
  const striped = noiseOnly.map((row, i) =>
    row.with({ data: row.data.map((noiseK) => noiseK + BOTH[i].data[0] - BOTH[i].data[2] + 1) }),
  );
  const meanOverChannels = (rows, options) => {
    const means = new Float64Array(SIZE * SIZE);
    grid(rows, { ...GRID, ...options }).data.forEach((value, i) => (means[i % means.length] += value / CHANNELS));
    return means;
  };
  const noise = meanOverChannels(noiseOnly, {});
  const shareLeft = (options) =>
    Math.hypot(...meanOverChannels(striped, options).map((mean, i) => mean - noise[i])) / SIZE / 0.216616;
  expect(shareLeft({ destripe: true })).toBeLessThan(0.2);
  expect(shareLeft({ destripe: true, autodamp: true })).toBeGreaterThan(0.2);
});

test("rasters that are each one scan are cut into their sweeps", () => {
  const rows = [0, 1].flatMap((direction) => scanned(direction, () => ({ scan_number: direction + 1 })));
  assertClose(rmsErrorK(grid(rows, { ...GRID, destripe: true }), 0), 0.000066, 2e-6);
});

test("a channel that is blank in a part of one direction is still destriped", () => {
  const rows = BOTH.map((row, i) => (i % 7 === 0 && i < SIZE * SIZE ? row.with({ data: row.data.with(0, NaN) }) : row));
  expect(rmsErrorK(grid(rows, { ...GRID, destripe: true }), 0)).toBeLessThan(1e-3);
});

test("each polarization has offsets of its own", () => {
  const other = BOTH.map((row) =>
    row.with({ polarization: "YY", data: row.data.with(0, 3 * row.data[0] - 2 * (row.data[2] - 1)) }),
  );
  const cube = grid([...BOTH, ...other], { ...GRID, destripe: true, stokes: "XXYY" });
  assertClose([rmsErrorK(cube, 0), rmsErrorK(cube, 3)], [0.000066, 3 * 0.000066], 4e-6);
});

test.each([
  ["one direction", scanned(0), {}, /two scan directions, but this map was scanned in only one/],
  ["no sweeps", BOTH.map((row, i) => row.with({ scan_number: i })), {}, /each stay in one place/],
  ["clipping", BOTH, { clipminmax: true }, /Leave out \/clipminmax/],
])("%s is refused", (_, rows, options, message) => {
  assertUserError(() => grid(rows, { ...GRID, destripe: true, ...options }), message);
});
