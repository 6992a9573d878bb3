import { LEVEL, LOWERED, RAISED, runsOf, widthOf } from "../../src/plot/text/runs";
import { contourLayer, imageLayer, smallSpectra } from "../../src/plot/map-layers";
import { rasterOf } from "../../src/plot/raster";
import { ticksOf, typeset } from "../../src/plot/ticks";
import { traceLine } from "../../src/plot/trace";
import { viewportOf } from "../../src/plot/viewport";
import { assertClose } from "../support/assertions";

const tickCases = [
  { name: "small steps", axis: { range: [1.42001, 1.42049] }, labels: ["1.4201", "1.4202", "1.4203", "1.4204"] },
  { name: "across zero, reversed", axis: { range: [0.25, -0.15] }, labels: ["-0.1", "0.0", "0.1", "0.2"] },
  { name: "raw counts", axis: { range: [0, 4.2e7] }, labels: ["0", "1e7", "2e7", "3e7", "4e7"] },
  { name: "whole channels", axis: { range: [4.2, 6.1], format: "integer" }, labels: ["5", "6"] },
  { name: "decades", axis: { range: [0.5, 2e3], log: true }, labels: ["1", "10", "100", "1000"] },
  {
    name: "hours across 0h",
    axis: { range: [360.6, 359.6], format: "hours" },
    labels: ["23:59", "00:00", "00:01", "00:02"],
  },
  {
    name: "degrees south",
    axis: { range: [-0.01, 0.01], format: "degrees" },
    labels: ["-00:00:30", "-00:00:15", "+00:00:00", "+00:00:15", "+00:00:30"],
  },
];

for (const { name, axis, labels } of tickCases) {
  test(`ticks: ${name}`, () => expect(ticksOf(axis, 4).major.map(({ label }) => label)).toEqual(labels));
}

test("print has true minus signs and powers of ten", () => {
  expect(["-2.5e-7", "1e5", "-3"].map(typeset)).toEqual(["−2.5×10⁻⁷", "10⁵", "−3"]);
});

const square = (size) =>
  viewportOf({ x: { range: [0, 10] }, y: { range: [0, 10] } }, { left: 0, top: 0, width: size, height: size });

const traceCases = [
  { name: "a line is clipped to the frame", x: [-10, 20], y: [-10, 20], lines: [[0, 100, 100, 0]] },
  { name: "a peak above the frame parts the line", x: [0, 5, 10], y: [0, 20, 0], lines: [[0, 100, 25, 0], [75, 0, 100, 100]] },
  { name: "a blank parts the line", x: [1, 2, 3, 4, 5], y: [1, 1, NaN, 2, 2], lines: [[10, 90, 20, 90], [40, 80, 50, 80]] },
  { name: "steps are centred on their channels", style: "histogram", x: [2, 4], y: [1, 2], lines: [[10, 90, 30, 90, 30, 80, 50, 80]] },
]; // prettier-ignore

for (const { name, x, y, style, lines } of traceCases) {
  test(`tracing: ${name}`, () => {
    const traced = traceLine({ x: Float64Array.from(x), y: Float64Array.from(y), style, sorted: true }, square(100), 1);
    expect(traced).toHaveLength(lines.length);
    assertClose(traced.flat(), lines.flat(), 1e-4);
  });
}

test("a pixel of an image is the mean of its cells, unless one is off the colour bar", () => {
  const values = Float32Array.of(0.2, 0.4, NaN, 0.3, 0, 0, 9, 0);
  const image = imageLayer({ values, columns: 8, rows: 1, x: [0, 10], y: [0, 10] }, "", [0, 1]);
  assertClose(rasterOf(image, square(2), 1, 2).levels, [0.3, 1], 1e-7);
});

test("a contour of a cone is a circle, and stops at blanks", () => {
  const size = 41;
  const values = new Float64Array(size * size).map((_, i) =>
    i % size > 27 ? NaN : -Math.hypot((i % size) - 20, Math.floor(i / size) - 20),
  );
  const { x, y } = contourLayer({ values, columns: size, rows: size, x: [20.5, -20.5], y: [79.5, 120.5] }, [-10]);
  const points = [...x.keys()].filter((i) => !Number.isNaN(x[i]));
  expect(points.length).toBeGreaterThan(50);
  // Linear interpolation between cells one unit apart bends a circle of radius 10 by at most 1/80.
  assertClose(
    points.map((i) => Math.hypot(x[i], y[i] - 100)),
    points.map(() => 10),
    0.0125,
  );
  expect(Math.min(...points.map((i) => x[i]))).toBeGreaterThanOrEqual(-7);
});

test("a small spectrum fills nine tenths of its cell, and reads left to right on a reversed axis", () => {
  const curve = smallSpectra([{ x: 10, y: 20, values: [0, 4] }], { width: -2, height: 1, range: [0, 4] });
  assertClose([...curve.x, ...curve.y], [10.45, 9.55, NaN, 19.55, 20.45, NaN], 1e-12);
});

test("a raised text stands over the lowered one before it, and what follows clears both", () => {
  const runs = runsOf(`T${LOWERED}00${LEVEL}${RAISED}0${LEVEL} K`);
  const digit = widthOf(runs[2]);
  assertClose(
    runs.map(({ shift }) => shift),
    [0, 0, -2 * digit, digit],
    1e-12,
  );
});
