import fc from "fast-check";
import { imageLayer } from "../../src/plot/map-layers";
import { spectraFigure } from "../../src/plot/spectra/spectra-figure";
import { renderTerminal } from "../../src/plot/terminal/render";
import { ramp } from "../support/plotted";

const WINDOW = { columns: 80, rows: 24, colour: false, glyphs: "lines" };
const draw = (spectrum, window = {}, options = {}) =>
  renderTerminal(spectraFigure([spectrum], { unit: "Channels", ...options }), { ...WINDOW, ...window });

/** The rows inside the frame. */
function plotArea(text) {
  const lines = text.split("\n");
  const top = lines.findIndex((line) => line.includes("┌"));
  const bottom = lines.findIndex((line) => line.includes("└"));
  return lines.slice(top + 1, bottom).map((line) => line.slice(lines[top].indexOf("┌") + 1, lines[top].indexOf("┐")));
}

for (const glyphs of ["lines", "dots"]) {
  test(`${glyphs}: a one-channel spike shows in its column, up or down, wherever it is`, () => {
    const nchan = 20_000;
    const cases = [
      fc.integer({ min: 0, max: nchan - 1 }),
      fc.boolean(),
      fc.integer({ min: 50, max: 160 }),
      fc.boolean(),
    ];
    const property = fc.property(...cases, (channel, isUp, columns, hasBlankNeighbours) => {
      const data = new Float32Array(nchan).map((_, i) => 0.01 * Math.sin(i));
      if (hasBlankNeighbours) data.fill(NaN, Math.max(0, channel - 900), channel + 900);
      data[channel] = isUp ? 0.99 : -0.99;
      const rows = plotArea(draw(ramp().with({ data }), { glyphs, columns }, { yRange: [-1, 1] }));
      const edge = isUp ? rows[0] : rows.at(-1);
      expect(edge.trim()).not.toBe("");
      expect(Math.abs(edge.search(/\S/) + 0.5 - (channel / (nchan - 1)) * edge.length)).toBeLessThan(1.5);
    });
    fc.assert(property, { seed: 4, numRuns: 40, examples: [[0, true, 80, false], [nchan - 1, false, 80, false]] }); // prettier-ignore
  });
}

for (const [columns, rows] of [
  [40, 12],
  [80, 22],
  [200, 36],
]) {
  // prettier-ignore
  test(`the plot fills a window of ${columns} by ${rows}, and no more`, () => {
    const lines = draw(ramp({ source: "A_VERY_LONG_SOURCE_NAME_THAT_GOES_ON_AND_ON" }), { columns, rows }).split("\n");
    expect(lines).toHaveLength(rows);
    expect(Math.max(...lines.map((line) => line.length))).toBe(columns);
  });
}

test("it has a header, labelled axes and round ticks", () => {
  const text = draw(ramp({ tsys: 20 }), {}, { unit: "MHz" });
  expect(text).toMatch(/^W43 {2}Scan 7 · YY · IF 0 · feed 0 · 2017-09-04 03:39:51 UT\nTsys 20.00 K/);
  expect(text).toMatch(/Antenna temperature Ta \(K\)[^]*100 ┤[^]*\n +950 +960 +970 .* 1050\n +TOPO frequency \(MHz\)$/);
});

test("blanks leave a gap, and a spectrum of nothing else an empty frame", () => {
  const data = new Float32Array(100).fill(1).fill(NaN, 40, 60);
  expect(plotArea(draw(ramp().with({ data }))).join("|")).toMatch(/─{20,} {12,}─{20,}/);
  expect(
    plotArea(draw(ramp().with({ data: data.fill(NaN) })))
      .join("")
      .trim(),
  ).toBe("");
});

test("colour is the only control sequence, whatever the header holds", () => {
  const hostile = "\x1b]0;x\x07\x9b2J\u202e\r";
  const text = draw(ramp({ source: hostile, units: hostile, projid: hostile }), { colour: true, glyphs: "dots" });
  expect(text).toContain("\x1b[31m");
  const uncoloured = text
    .split("\x1b")
    .map((part, i) => (i === 0 ? part : part.replace(/^(\[[\d;]+m)?/, (code) => (code ? "" : "\x1b"))));
  expect(uncoloured.join("").replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test("an image has its first row at the bottom, a colour bar, and the aspect asked for", () => {
  const image = imageLayer({ values: Float32Array.of(0, 1, NaN, 0.5), columns: 2, rows: 2, x: [0, 1], y: [0, 1] }, "K");
  const axis = { label: "", range: [0, 1] };
  const text = renderTerminal({ panels: [{ x: axis, y: axis, aspect: 1, layers: [image] }] }, { ...WINDOW, rows: 15 });
  expect(plotArea(text)).toEqual([
    ...Array(5).fill(" ".repeat(10) + "+".repeat(10)),
    ...Array(5).fill(".".repeat(10) + "@".repeat(10)),
  ]);
  expect(text).toMatch(/│ @ 1\.0/);
});
