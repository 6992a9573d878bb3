import fs from "node:fs";
import path from "node:path";
import { plainText } from "../../../src/plot/text/runs";
import { assertClose, assertUserError } from "../../support/assertions";
import { drawingSession } from "../../support/drawn";
import { scratchFolder } from "../../support/files";

const PLOT = "plot, [0, 10], [0, 10], /nodata";

test.each([
  ["'km s!U-1!N'", "km s⁻¹"],
  ["'T!Dmb!N !4Dm!X = 3!9%!X'", "T_mb Δν = 3°"],
  ["'!6100!!'", "100!"],
  ["'one!Ctwo'", "one\ntwo"],
  ["'!9m!Xm', font=0", "μm"],
  ["textoidl('\\Delta v_{50} \\leq 10^{-3} M_\\odot')", "Δ v_50 ≤ 10⁻³ M_⊙"],
  ["'$\\alpha^2$ costs $5'", "α² costs $5"],
])("xyouts writes %s", (text, expected) => {
  const { run, layers } = drawingSession();
  run(`xyouts, 0.5, 0.5, /normal, ${text}`);
  expect(plainText(layers("text")[0].text)).toBe(expected);
});

test("text that looks like markup stays text in an SVG", () => {
  const { run, plotter } = drawingSession();
  run(`${PLOT}, xticks=1, xtickname=['<a>', '&'] & xyouts, 1, 1, '<script>!U<b>' & al_legend, '</text>'`);
  const tags = plotter
    .snapshot("svg")
    .match(/<\/?\w+/g)
    .map((tag) => tag.replace("/", ""));
  expect(new Set(tags)).toEqual(new Set(["<svg", "<desc", "<rect", "<path", "<text", "<tspan"]));
  expect(plotter.snapshot("svg")).toContain("&#60;/text&#62;");
});

test("xyouts takes each system of coordinates, and lists", () => {
  const { run, layers } = drawingSession();
  run(`${PLOT} & xyouts, [1, 2], 3, ['a', 'b'], alignment=[0, 1], orientation=90 & xyouts, 160, 384, 'c', /device`);
  expect(layers("text")).toMatchObject([
    { text: "a", x: 1, y: 3, align: "start", angleDeg: 90 },
    { text: "b", x: 2, y: 3, align: "end" },
    { text: "c", x: 0.25, y: 0.75 },
  ]);
});

test("plots goes on from its last point, and is cut off at the frame only if it asks", () => {
  const { run, layers } = drawingSession();
  run(`${PLOT} & plots, 1, 2 & plots, 12, 4, /continue & plots, [1, 12], [2, 4], noclip=0`);
  const [free, clipped] = layers("curve");
  assertClose([...free.x, ...free.y], [1, 12, 2, 4], 1e-9);
  expect([free.overflows, clipped.overflows]).toEqual([true, undefined]);
});

test("the settings of !p are the defaults of the keywords", () => {
  const { run, layers } = drawingSession();
  run(
    "usersym, [-1, 0, 1], [0, 1, 0], /fill & !p.psym = -8 & !p.thick = 3 & !p.linestyle = 2 & plot, [1, 2] & oplot, [1, 2], psym=10",
  );
  const shape = { corners: [-1, 0, 0, 1, 1, 0], filled: true };
  expect(layers("curve")).toMatchObject([
    { style: "connected", shape, thickness: 3, dash: "dashed" },
    { style: "histogram" },
  ]);
});

test.each([
  ["", "!red", "red"],
  ["", "cgcolor('Dodger Blue')", "#1e90ff"],
  ["", "'black'", "foreground"],
  ["device, decomposed=0 & tvlct, 10, 20, 30, 7", "7", "#0a141e"],
  ["device, decomposed=0 & loadct, 1", "cgcolor('red')", "red"],
  ["device, decomposed=0", "fsc_color('navy', 9)", "#000080"],
])("after '%s', color=%s is %s", (setting, colour, expected) => {
  const { run, layers } = drawingSession();
  run(`${setting || "a = 1"} & ${PLOT} & oplot, [1, 2], color=${colour}`);
  expect(layers("curve")[0].colour).toBe(expected);
});

test("a colour table that is not built in is announced", () => {
  const { run, warnings } = drawingSession();
  run("loadct, 3 & loadct, 31");
  expect(warnings).toEqual([expect.stringMatching(/table 31 is not built in/)]);
});

test("error bars reach from y − dy to y + dy, and the axes hold them", () => {
  const { run, layers, numbers } = drawingSession();
  run("ploterror, [1, 2], [10, 20], [1, 15], psym=4, /nohat, /ystyle");
  assertClose(layers("curve")[1].y, [9, 11, NaN, 5, 35, NaN], 1e-9);
  assertClose(numbers("!y.crange"), [5, 35], 1e-9);
});

test("plothist counts into bins that start at multiples of their width", () => {
  const { run, numbers } = drawingSession();
  run("plothist, [0.1, 0.4, 0.6, 1.7, !values.f_nan], x, y, bin=0.5");
  expect(numbers("x, y")).toEqual([0.25, 0.75, 1.25, 1.75, 2, 1, 0, 1]);
});

test("a contour of a slope lies where the slope has its level", () => {
  const { run, layers } = drawingSession();
  run("contour, [0, 1, 2] # [1, 1], [10, 20, 40], [5, 6], levels=[1.5]");
  const { x, y } = layers("curve")[0];
  expect([x, y].map((values) => [...new Set(values.filter(Number.isFinite))].sort())).toEqual([[30], [5, 6]]);
});

test("tvrd reads what was drawn on the device Z, which leaves the plotter alone", () => {
  const { run, numbers, figure } = drawingSession();
  run("set_plot, 'z' & device, set_resolution=[40, 20] & tvlct, 200, 100, 50, 9");
  run("polyfill, [0, 0.5, 0.5, 0], [0, 0, 0.5, 0.5], /normal, color=9 & tv, [[1, 2], [3, 4]] * 50, 30, 10");
  run("rgb = tvrd(/true) & indices = tvrd()");
  expect(numbers("rgb[*, 5, 5], rgb[*, 5, 15], indices[5, 5]")).toEqual([200, 100, 50, 0, 0, 0, 9]);
  expect(numbers("(indices[30:31, 10:11])[*]")).toEqual([50, 100, 150, 200]);
  expect(figure()).toBeUndefined();
});

describe("PostScript", () => {
  test("each new plot is a page, and the file appears when the device is closed", () => {
    const { run } = drawingSession();
    const file = path.join(scratchFolder(), "a.ps");
    run(`set_plot, 'ps' & device, file='${file}', /color & for i = 1, 3 do plot, [0, i] & oplot, [0, 1], color=!red`);
    expect(fs.existsSync(file)).toBe(false);
    run("device, /close");
    expect(fs.readFileSync(file, "latin1")).toMatch(/%%Pages: 3\n[^]*%%Page: 3 3\n[^]*\n1 0 0 setrgbcolor/);
  });

  test("an encapsulated file has the size that was asked for", () => {
    const { run, numbers } = drawingSession();
    const file = path.join(scratchFolder(), "a.eps");
    run(
      `set_plot, 'ps' & device, file='${file}', /encapsulated, /inches, xsize=4, ysize=3 & plot, [0, 1] & device, /close`,
    );
    expect(fs.readFileSync(file, "latin1")).toMatch(/^%!PS-Adobe-3.0 EPSF[^]*%%BoundingBox: 0 0 288 216\n/);
    expect(numbers("!d.x_size, !d.y_size")).toEqual([10160, 7620]);
  });

  test("cgps_open writes the format that the name ends in, and goes back to the screen", () => {
    const { run } = drawingSession();
    const file = path.join(scratchFolder(), "a.svg");
    expect(run(`cgps_open, '${file}' & cgplot, [1, 2], color='navy' & cgps_close & print, !d.name`)).toBe("X\n");
    expect(fs.readFileSync(file, "utf8")).toContain('stroke="#000080"');
  });

  test.each([
    ["device, file='a.ps'", /filename is for PostScript/],
    ["set_plot, 'ps' & device, file='/no/such/folder/a.ps'", /no\/such\/folder/],
    ["set_plot, 'ps' & device, xsize=-1", /xsize cannot be -1/],
    ["set_plot, 'ps' & window", /has no windows/],
    ["set_plot, 'cgm'", /no device 'cgm'/],
  ])("%s is refused", (line, pattern) => assertUserError(() => drawingSession().run(line), pattern));
});
