import fs from "node:fs";
import path from "node:path";
import { spectraFigure } from "../../../src/index";
import { renderTerminal } from "../../../src/plot/terminal/render";
import { plainText } from "../../../src/plot/text/runs";
import { placeOnSideAxis } from "../../../src/plot/viewport";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { LIGHT_KMPS, plotted, ramp } from "../../support/plotted";

/** Where a text stands in an SVG, as fractions of its size from the upper left corner. */
function placeIn(svg, text) {
  const [, width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg).map(Number);
  const [, x, y] = new RegExp(`<text x="(\\S+)" y="(\\S+)"[^>]*>${text}`).exec(svg).map(Number);
  return [x / width, y / height];
}

test("labels and line styles are drawn, and only what stands between dollar signs is markup", () => {
  const { procs, panel, layers } = plotted();
  procs.show({ title: "Wow!Nice_a^b", ytitle: "$T_{mb}$ (K)", label: "first", thick: 2 });
  procs.oshow(0, { linestyle: 2, label: "second" });
  expect([panel().title, plainText(panel().y.label)]).toEqual(["Wow!Nice_a^b", "T_mb (K)"]);
  expect(layers("curve")).toMatchObject([
    { label: "first", thickness: 2 },
    { label: "second", dash: "dashed" },
  ]);
  procs.setlegend(["a", ""]);
  expect(layers("curve").map(({ label }) => label)).toEqual(["a", ""]);
  assertUserError(() => procs.setlegend(["a", "b", "c"]), /3 labels, but 2 spectra/);
});

test("a label is dropped when it would no longer be true", () => {
  const { procs, panel } = plotted();
  procs.setlabels({ title: "Mine", xtitle: "GHz" });
  procs.velo();
  expect([panel().title, panel().x.label]).toEqual(["Mine", expect.stringMatching(/km\/s/)]);
  procs.show();
  expect(panel().title).toBeUndefined();
});

test("a second axis in frequency is curved above optical velocities", () => {
  const { procs, panel } = plotted();
  procs.velo();
  procs.setveldef("OPTICAL");
  procs.topaxis("MHz");
  procs.show();
  const [left, right] = panel().x.range;
  const place = placeOnSideAxis(panel().sideAxes[0], left, right - left);
  assertClose(
    [980, 1000, 1030].map(place),
    [980, 1000, 1030].map((mhz) => LIGHT_KMPS * (1000 / mhz - 1)),
    1,
  );
  procs.topaxis({ off: true });
  expect(panel().sideAxes).toBeUndefined();
  assertUserError(
    () => plotted(ramp({ line_rest_frequency: 0 })).procs.topaxis("km/s"),
    /cannot have an axis in km\/s/,
  );
});

test("lower panels share the zoom of x, and have their own y", () => {
  const { procs, plotter } = plotted();
  procs.chan();
  procs.addpanel(ramp({ units: "mJy" }).multiply(10), { height: 0.5 });
  procs.oshow(0, { panel: 1 });
  procs.setxy(10, 20, 0, 5);
  const { stacked, panels } = plotter.figure();
  expect(stacked).toBe(true);
  expect(panels).toMatchObject([
    { x: { range: [10, 20] }, y: { range: [0, 5] } },
    { x: { range: [10, 20] }, y: { label: "Flux density (mJy)" }, height: 0.5, layers: [{}, {}] },
  ]);
  assertClose(panels[1].y.range, [10 - 11.4, 200 + 11.4], 1e-4);
  assertUserError(() => procs.oshow(0, { panel: 2 }), /panel/);
});

test("the library stacks spectra, and a terminal shows the second axis", () => {
  const figure = spectraFigure([ramp(), ramp()], {
    stacked: true,
    unit: "Channels",
    topUnit: "MHz",
    labels: ["one", "two"],
  });
  const text = renderTerminal(figure, { columns: 80, rows: 30, colour: false, glyphs: "lines" });
  expect(text).toMatch(/one\n.*TOPO frequency \(MHz\)\n +950 +960 +970[^]*two/);
});

test.each([
  { name: "a rising spectrum", factor: 1, isLeft: true },
  { name: "a falling one", factor: -1, isLeft: false },
])("the legend of $name takes the free upper corner", ({ factor, isLeft }) => {
  const { procs, plotter } = plotted(ramp().multiply(factor));
  procs.show({ label: "NAME", noheader: true });
  const [x, y] = placeIn(plotter.snapshot("svg"), "NAME");
  expect([x < 0.5, y < 0.2]).toEqual([isLeft, true]);
});

describe("the labels of a fit", () => {
  function fitted(data) {
    const session = plotted(ramp().with({ data }));
    Object.assign(session.g.gauss, { ngauss: 1 });
    session.g.gauss.fit[0].set([3.14159, 50.12345, 1234.5]);
    session.g.gauss.fitrms[0].set([0.0996, 0.01234, 156]);
    session.procs.chan();
    session.procs.show({ noheader: true });
    session.procs.gshow();
    return session;
  }

  test("end where their errors do", () => {
    expect(fitted(ramp().data).layers("text")[0].text).toBe(
      "1: 3.14 ± 0.10 K at 50.123 ± 0.012 chan, FWHM 1230 ± 160 chan",
    );
  });

  test("stand above the frame when the data fill it", () => {
    const svg = fitted(ramp().data.map((i) => i % 2)).plotter.snapshot("svg");
    const frameTop = Math.min(...[...svg.matchAll(/d="M[\d.]+ ([\d.]+) /g)].map(([, y]) => Number(y)));
    expect(placeIn(svg, "1: ")[1] * 360).toBeLessThan(frameTop);
  });
});

test("spectrum.plot takes dysh's keywords, and leaves the axis of measurements alone", () => {
  const { plotter, panel, procs } = plotted();
  const spectrum = ramp();
  const before = plotter.drawingCount;
  spectrum
    .plot({ xaxis_unit: "MHz", xmin: 1000, yaxis_unit: "mK", ymin: 0, color: "b", linestyle: ":", title: "Mine" })
    .oshow(spectrum);
  expect(plotter.drawingCount).toBeGreaterThan(before);
  expect(panel()).toMatchObject({
    y: { label: "Antenna temperature Ta (mK)" },
    layers: [{ colour: "blue", dash: "dotted" }, {}],
  });
  assertClose([...panel().x.range, ...panel().y.range], [1000, 1050, 0, 103_000], 1e-6);
  expect(procs.chantox(50)).toBe(1);
  const file = path.join(scratchFolder(), "a.svg");
  spectrum.savefig(file);
  expect(fs.readFileSync(file, "utf8")).toContain(">Mine<");
  assertUserError(() => spectrum.plot({ yaxis_unit: "Jy" }), /in Ta cannot be plotted in Jy/);
});

test("clearoplots takes several numbers, as they were before the call", () => {
  const { procs, layers } = plotted();
  for (const label of "abcd") procs.gbtoplot([1, 2], { label });
  procs.clearoplots({ index: [0, 2] });
  expect(
    layers("curve")
      .slice(1)
      .map(({ label }) => label),
  ).toEqual(["b", "d"]);
});
