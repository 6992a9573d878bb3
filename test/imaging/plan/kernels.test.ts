import { assertClose, assertUserError } from "../../support/assertions";
import { ONE_PIXEL, SMALL_MAP, grid, mapRow, strewnRows } from "../maps";

const RADIAN = Math.PI / 180;
const BEAM_ARCMIN = 4;
const gauss = (r, hwhm) => Math.exp(-Math.LN2 * (r / hwhm) ** 2);

/** 2·J₁(x)/x by its power series. */
function jinc(x) {
  let [term, sum] = [1, 1];
  for (let k = 1; k < 40; k++) sum += term *= -(x * x) / (4 * k * (k + 1));
  return sum;
}

/** The prolate spheroidal function of order 1 and c = 3π, by power series from its eigenvalue (scipy's pro_cv). */
function spheroidal(nu) {
  const [c2, eigenvalue] = [(3 * Math.PI) ** 2, SPHEROIDAL_EIGENVALUE];
  const a = [0, 1];
  for (let n = 0; n < 60; n += 2)
    a.push((((n + 1) * (n + 2) - eigenvalue) * a.at(-1) + c2 * a.at(-2)) / ((n + 1) * (n + 2)));
  return a.slice(1).reduce((sum, coefficient, k) => sum + coefficient * nu ** (2 * k), 0);
}
const SPHEROIDAL_EIGENVALUE = 9.715404822719185;

const within = (limit, weight) => (dx, dy) => (Math.hypot(dx, dy) <= limit ? weight(Math.hypot(dx, dy)) : 0);
const SQRT_LN2 = Math.sqrt(Math.LN2);
const ROUNDING = 2e-6;
const SCHWAB_APPROXIMATION = 2e-5;

const KERNELS = [
  ["BOX", {}, (dx, dy) => Number(Math.abs(dx) < 0.5 && Math.abs(dy) < 0.5), ROUNDING],
  ["GAUSS", {}, within(3 * SQRT_LN2, (r) => gauss(r, SQRT_LN2)), ROUNDING],
  ["GAUSS", { gwidth: "90arcsec", truncate: "2.2pixel" }, within(2.2, (r) => gauss(r, 1.5)), ROUNDING],
  ["GJINC", {}, within(1.21967 * 1.55, (r) => jinc((Math.PI * r) / 1.55) * gauss(r, 2.52 * SQRT_LN2)), ROUNDING],
  [
    "GJINC",
    { gwidth: 2, jwidth: "2arcmin", truncate: 3 },
    within(3, (r) => jinc((Math.PI * r) / 2) * gauss(r, 2)),
    ROUNDING,
  ],
  ["PB", {}, within((BEAM_ARCMIN * 3.831706) / 3.23268, (r) => jinc((3.23268 * r) / BEAM_ARCMIN) ** 2), ROUNDING],
  ["SF", {}, within(3, (r) => (1 - (r / 3) ** 2) * spheroidal(r / 3)), SCHWAB_APPROXIMATION],
  ["SF", { convsupport: 5 }, within(5, (r) => (1 - (r / 5) ** 2) * spheroidal(r / 5)), SCHWAB_APPROXIMATION],
];

/** The plain twin of the SIMD gridder, on SMALL_MAP: every row against every pixel, in float64. */
function directSum(rows, kernel, { clip = false } = {}) {
  const [sums, weights] = [[], []];
  const pixels = rows.map((row) => [
    7 - (60 * Math.cos(row.latitude_axis * RADIAN) * Math.sin((row.longitude_axis - 10) * RADIAN)) / RADIAN,
    5 + (60 * Math.sin(row.latitude_axis * RADIAN)) / RADIAN,
  ]);
  for (let voxel = 0; voxel < 150 * rows[0].nchan; voxel++) {
    const [x, y, channel] = [voxel % 15, Math.floor(voxel / 15) % 10, Math.floor(voxel / 150)];
    let terms = rows.map((row, i) => [
      row.data[channel],
      10 * row.exposure * kernel(pixels[i][0] - x, pixels[i][1] - y),
    ]);
    terms = terms.filter(([value, weight]) => weight !== 0 && !Number.isNaN(value)).sort((a, b) => a[0] - b[0]);
    if (clip && terms.length > 2) terms = terms.slice(1, -1);
    sums.push(terms.reduce((sum, [value, weight]) => sum + value * weight, 0));
    weights.push(terms.reduce((sum, [, weight]) => sum + weight, 0));
  }
  return { sums, weights };
}

function assertEqualsDirectSum(cube, expected, tolerance) {
  const scale = Math.max(...expected.weights);
  assertClose(cube.weights, expected.weights, tolerance * scale);
  const positive = (values) => values.map((value, i) => (expected.weights[i] > 0 ? value : 0));
  assertClose(positive(cube.data.map((mean, i) => mean * cube.weights[i])), positive(expected.sums), tolerance * scale);
  expect(Array.from(cube.data, Number.isNaN)).toEqual(expected.weights.map((weight) => weight <= 0));
}

function rowsWithBlanks() {
  const rows = strewnRows(300, 7);
  rows.forEach((row, i) => i % 3 === 0 && (row.data[i % 7] = NaN));
  return rows;
}

test.each(KERNELS)("%s %j equals a direct sum, with blanks (trap 20)", (gridfunction, options, kernel, tolerance) => {
  const rows = rowsWithBlanks();
  assertEqualsDirectSum(
    grid(rows, { ...SMALL_MAP, gridfunction, beam: BEAM_ARCMIN, ...options }),
    directSum(rows, kernel),
    tolerance,
  );
});

test.each([KERNELS[0], KERNELS[1]])(
  "clipminmax with %s equals a direct sum, even beside a huge spike",
  (gridfunction, _options, kernel) => {
    const rows = [...rowsWithBlanks(), ...[1, 1e12, 0.5].map((value) => mapRow(10, 0, new Array(7).fill(value)))];
    assertEqualsDirectSum(
      grid(rows, { ...SMALL_MAP, gridfunction, clipminmax: true }),
      directSum(rows, kernel, { clip: true }),
      ROUNDING,
    );
  },
);

test("threads and slabs change no value", () => {
  const rows = strewnRows(200, 1030);
  const options = { ...SMALL_MAP, gridfunction: "SF", minweight: 0.5 };
  const [whole, divided] = [
    grid(rows, { ...options, threads: 1 }),
    grid(rows, { ...options, threads: 3, memorymb: 1 }),
  ];
  assertClose(divided.data, whole.data, 0);
  assertClose(divided.weights, whole.weights, 0);
});

test("the memory budget counts what each row needs beside its channels", () => {
  // 6000 rows in reach of one pixel: 32 bytes each for four channels, and 193 whatever the channels, is 1.3 MB.
  const rows = Array.from({ length: 6000 }, () => mapRow(10, 0, [2]));
  assertUserError(() => grid(rows, { ...ONE_PIXEL, memorymb: 1 }), /Set memorymb to at least 2\./);
  assertClose(grid(rows, { ...ONE_PIXEL, memorymb: 2 }).data, [2], 1e-6);
});

test("minweight blanks the pixels below that part of the median weight", () => {
  const rows = [0.1, 1, 2, 4].map((exposure, i) => mapRow(10 - (i - 2) / 60, 0, [i + 1], { exposure }));
  const cube = (minweight) => grid(rows, { ...ONE_PIXEL, imsize: [5, 1], minweight });
  assertClose(cube(0.1).weights, [1, 10, 20, 40, 0], 1e-5);
  assertClose(cube(0.06).data, [1, 2, 3, 4, NaN], 1e-6);
  assertClose(cube(0.07).data, [NaN, 2, 3, 4, NaN], 1e-6);
});

test("a Gaussian kernel adds its width to the beam in quadrature", () => {
  const { header } = grid(strewnRows(5, 1), {
    ...SMALL_MAP,
    gridfunction: "GAUSS",
    gwidth: "1.5arcmin",
    truncate: 8,
    beam: "4arcmin",
  });
  assertClose([header.BMAJ * 60, header.BMIN * 60], [5, 5], 1e-4);
});

test("a parameter that the kernel does not use, or that has no meaning here, says so", () => {
  const { warnings } = grid(strewnRows(5, 1), { gwidth: 2, enablecache: true, convertfirst: "auto" });
  expect(warnings).toEqual([
    expect.stringMatching(/enablecache has no meaning/),
    expect.stringMatching(/convertfirst has no meaning/),
    "gridfunction BOX has no use for gwidth.",
  ]);
});
