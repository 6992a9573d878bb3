import { assertClose, assertUserError } from "../../support/assertions";
import { drawingSession } from "../../support/drawn";
import { scratchFolder } from "../../support/files";
import { ramp } from "../../support/plotted";

const SINGLE = 1e-6;

test.each([
  { keywords: "", expected: [0, 100, 0, 15] },
  { keywords: ", /ynozero", expected: [0, 100, 11, 15] },
  { keywords: ", /xstyle, /ystyle", expected: [3, 97, 11, 14.5] },
  { keywords: ", xstyle=3, ystyle=16", expected: [1.12, 98.88, 11, 15] },
  { keywords: ", xrange=[93, 2], yrange=[3.3, 17]", expected: [100, 0, 0, 20] },
  { keywords: ", /xlog, /ylog", expected: [0, 2, 1, 2] },
])("the ranges of plot$keywords", ({ keywords, expected }) => {
  const { run, numbers } = drawingSession();
  run(`plot, [3, 97], [11, 14.5]${keywords}`);
  assertClose(numbers("!x.crange, !y.crange"), expected, SINGLE);
});

test("the margins count characters, and convert_coord follows them", () => {
  const { run, numbers } = drawingSession();
  run("plot, [0, 10], [1, 100], /ylog");
  assertClose(numbers("!x.window, !y.window"), [60 / 640, 1 - 18 / 640, 40 / 512, 1 - 20 / 512], SINGLE);
  assertClose(numbers("convert_coord(5, 10, /data, /to_device)"), [341, 266, 0], 1e-3);
  assertClose(numbers("convert_coord([341, 266], /device, /to_data)"), [5, 10, 0], 1e-3);
});

test("!p.multi fills its cells in turn, and then starts a new page", () => {
  const { run, numbers, figure } = drawingSession();
  run("!p.multi = [0, 2, 2, 0, 1] & !x.margin = 0 & !y.margin = 0 & for i = 1, 3 do plot, [0, i]");
  expect(figure().panels.map(({ place }) => place)).toEqual([
    [0, 0.5, 0.5, 1],
    [0, 0, 0.5, 0.5],
    [0.5, 0.5, 1, 1],
  ]);
  expect(numbers("!p.multi[0]")).toEqual([1]);
  run("plot, [0, 4] & plot, [0, 5]");
  expect(figure().panels.map(({ y }) => y.range)).toEqual([[0, 5]]);
});

test("an inset leaves the first plot, and putting !x and !y back draws on that again", () => {
  const { run, figure } = drawingSession();
  run("plot, [0, 10] & x = !x & y = !y & plot, [0, 2], position=[0.2, 0.6, 0.4, 0.8], /noerase");
  run("!x = x & !y = y & oplot, [5, 5]");
  expect(figure().panels.map(({ layers }) => layers.length)).toEqual([2, 1]);
  run("erase");
  expect(figure().panels).toEqual([]);
});

test("axis with /save gives later curves its scale", () => {
  const { run, figure } = drawingSession();
  run("plot, [0, 10], ystyle=8 & axis, /yaxis, yrange=[0, 50], ytitle='right', /save & oplot, [0, 25]");
  const [first, second] = figure().panels;
  expect(first.sideAxes).toMatchObject([{ side: "right", label: "right", range: [0, 50] }]);
  expect(second.place).toEqual(first.place.map(Math.fround));
  assertClose(second.y.range, [0, 50], 1e-9);
});

test.each([
  { keywords: "xticks=2", labels: ["0.0", "0.5", "1.0"] },
  { keywords: "xticks=1, xtickv=[0.25, 0.75], xtickname=['a', '']", labels: ["a", "0.75"] },
  { keywords: "xtickinterval=0.5, xtickformat='(F5.2)'", labels: ["0.00", "0.50", "1.00"] },
  { keywords: "xticks=1, xtickformat='(A1)'", labels: ["", ""] },
  { keywords: "xticks=1, xtickformat='percent'", labels: ["0%", "100%"] },
])("the ticks of $keywords", ({ keywords, labels }) => {
  const { runScript, figure } = drawingSession();
  runScript(
    `function percent, axis, index, value\nreturn, strtrim(fix(100 * value), 2) + '%'\nend\nplot, [1, 2], ${keywords}\nend`,
  );
  expect(figure().panels[0].x.ticks.map(({ label }) => label)).toEqual(labels);
});

test.each([
  ["psym=99", /no symbol 99/],
  ["color='reed'", /no colour 'reed'/],
  ["position=[0.5, 0, 0.2, 1]", /encloses nothing/],
  ["xtickformat='missing'", /missing/],
  ["ticklen=!values.f_nan", /ticklen cannot be NaN/],
  ["/t3d", /t3d is not supported/],
  ["yrange=[-2, -1], /ylog", /cannot reach -1/],
])("plot with %s is refused, and the earlier plot stays", (keywords, pattern) => {
  const { run, figure } = drawingSession();
  run("plot, [1, 2], title='first'");
  assertUserError(() => run(`plot, [3, 4], ${keywords}`), pattern);
  expect(figure().title).toBe("first");
});

test("each window keeps its picture, and a pixmap is not shown", () => {
  const { run, figure, numbers } = drawingSession();
  run("window, 1 & plot, [1, 2], title='one' & window, 2, xsize=300 & plot, [1, 2], title='two'");
  expect(numbers("!d.window, !d.x_size")).toEqual([2, 300]);
  run("wset, 1 & window, /free, /pixmap & plot, [1, 2], title='hidden'");
  expect(figure().title).toBe("one");
  assertUserError(() => run("wdelete, 2 & wset, 2"), /Window 2 is not open/);
});

test("over a spectrum, !x.crange is the plot's, and what is drawn follows its axis", () => {
  const { run, workspace, numbers, layers } = drawingSession();
  workspace.replaceCurrent(ramp());
  run("chan & setx, 10, 90");
  assertClose(numbers("!x.crange"), [10, 90], 1e-9);
  run("plots, [50, 60], [0, 9] & xyouts, 60, 9, 'here' & setxunit, 'MHz'");
  assertClose(layers("curve")[1].x, [1000, 1010], 1e-6);
  assertClose(layers("text")[0].x, 1010, 1e-6);
});

test("a label that is meant for the margin of the plotter is drawn inside the frame", () => {
  const { run, workspace, plotter } = drawingSession();
  workspace.replaceCurrent(ramp());
  run("chan & xyouts, !x.crange[1] + 2.5, 50, 'LEVEL' & xyouts, 0.25, 0.96, 'ABOVE', /normal & xyouts, 500, 50, 'FAR'");
  expect(plotter.snapshot("svg").match(/LEVEL|ABOVE|FAR/g)).toEqual(["LEVEL", "ABOVE"]);
});

test("TypeScript's plot and GUIDE's oplot draw on one another", () => {
  const { run, procs, layers } = drawingSession();
  procs.plot([1, 2, 3]);
  run("oplot, [3, 2, 1]");
  expect(layers("curve")).toHaveLength(2);
  run("plot, [1, 2] & xyouts, 0.5, 0.5, 'a', /normal");
  procs.oplot([2, 1]);
  expect(layers("curve")).toHaveLength(2);
});

test("a batch run prints each page once, when it is finished", () => {
  const { run, plotter, takeOutput } = drawingSession();
  const first = run("plot, [0, 1] & xyouts, 0.2, 0.8, 'FIRST' & plot, [0, 1] & xyouts, 0.2, 0.8, 'SECOND'");
  plotter.flush();
  plotter.flush();
  expect([first, takeOutput()].map((text) => text.match(/FIRST|SECOND|└/g))).toEqual([
    ["FIRST", "└"],
    ["SECOND", "└"],
  ]);
});

test("cursor converts a typed place, and sets !mouse", () => {
  const { run, numbers } = drawingSession({ answers: ["5 50 m"] });
  run("plot, [0, 10], [0, 100], position=[0.1, 0.2, 0.5, 0.6] & cursor, x, y, /normal");
  assertClose(numbers("x, y, !mouse.button"), [0.3, 0.4, 2], SINGLE);
});

test("a page survives in a saved workspace", () => {
  const { run, figure, workspace } = drawingSession();
  run("plot, [1, 2], position=[0.1, 0.1, 0.5, 0.5] & tv, bindgen(4, 4) & al_legend, 'a', psym=4");
  const svg = workspace.plotter.snapshot("svg");
  const file = workspace.saved.save(`${scratchFolder()}/a.gbtstate`);
  run("clear");
  workspace.saved.restore(file);
  expect(figure().page).toBeDefined();
  expect(workspace.plotter.snapshot("svg")).toBe(svg);
});

test("multiplot sets panels edge to edge, with numbers only on the outer axes", () => {
  const { run, figure } = drawingSession();
  run("multiplot, [1, 2] & plot, [0, 1] & multiplot & plot, [0, 2] & multiplot, /reset");
  const [upper, lower] = figure().panels;
  expect(upper.place[1]).toBe(lower.place[3]);
  expect([upper.x.ticks.some(({ label }) => label), lower.x.ticks]).toEqual([false, undefined]);
  run("plot_oo, [1, 10], [1, 10]");
  expect(figure().panels).toMatchObject([{ x: { log: true }, y: { log: true } }]);
});
