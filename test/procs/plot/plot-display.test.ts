import { LEVEL, RAISED } from "../../../src/plot/text/runs";
import { assertClose, assertUserError } from "../../support/assertions";
import { createGuideSession } from "../../support/guide";
import { LIGHT_KMPS, plotted, ramp } from "../../support/plotted";

const countPlots = (text) => text.split("┌").length - 1;

describe("when the plot is drawn", () => {
  test("in a batch run, only when asked, and without colour", () => {
    const { procs, plotter, takeOutput } = plotted();
    procs.velo();
    plotter.flush();
    expect(takeOutput()).toBe("");
    procs.show();
    procs.oshow();
    procs.reshow();
    const text = takeOutput();
    expect(countPlots(text)).toBe(3);
    expect(text).not.toContain("\x1b");
  });

  test("at a terminal, once for all the changes of a line", () => {
    const { procs, plotter, workspace, takeOutput } = plotted(ramp(), { interactive: true });
    workspace.replaceCurrent(ramp());
    procs.velo();
    plotter.flush();
    plotter.flush();
    expect(countPlots(takeOutput())).toBe(1);
  });

  test("not after /noshow, nor after a command that failed", () => {
    const { procs, plotter, takeOutput } = plotted(ramp({ line_rest_frequency: 0 }), { interactive: true });
    plotter.flush();
    takeOutput();
    procs.vline(1, { noshow: true });
    assertUserError(() => procs.velo(), /no rest frequency/);
    plotter.flush();
    expect(takeOutput()).toBe("");
  });
});

test("freeze keeps the older spectrum, in a batch run too, until the first change after unfreeze", () => {
  const { procs, workspace } = plotted();
  const shownScan = () => procs.getplotterdc().scan_number;
  procs.freeze();
  workspace.replaceCurrent(ramp({ scan_number: 8 }));
  expect(shownScan()).toBe(7);
  procs.show();
  expect(shownScan()).toBe(8);
  workspace.replaceCurrent(ramp({ scan_number: 9 }));
  procs.unfreeze();
  expect(shownScan()).toBe(8);
  workspace.replaceCurrent(ramp({ scan_number: 10 }));
  expect(shownScan()).toBe(10);
});

test("the plotter holds a copy, and clear empties it", () => {
  const { procs, g } = plotted();
  g.s[0].data[5] = -1;
  expect(procs.getyarray()[5]).toBe(5);
  procs.clear();
  expect(procs.getyarray()).toBe(-1);
  assertUserError(() => procs.vline(1), /Nothing is plotted/);
});

test("show chooses colour and header", () => {
  const { procs, plotter, layers } = plotted();
  procs.show({ color: 0xff0000, smallheader: true });
  expect([layers("curve")[0].colour, plotter.figure().title, plotter.figure().facts]).toEqual([
    "blue",
    "W43",
    undefined,
  ]);
  procs.show({ noheader: true });
  expect(plotter.figure().title).toBeUndefined();
  assertUserError(() => procs.show({ color: "mauve" }), /a colour such as/);
});

test("the switches toggle, or obey /on and /off", () => {
  const { procs, plotter, layers } = plotted();
  procs.histogram();
  procs.zline({ on: true });
  procs.zline({ on: true });
  procs.crosshair();
  expect([layers("curve")[0].style, layers("rule")[0].at, plotter.state.crosshair]).toEqual(["histogram", 0, true]);
  procs.plotstyle("points");
  procs.zline();
  expect([layers("curve")[0].style, layers("rule")]).toEqual(["points", []]);
  assertUserError(() => procs.zline({ on: true, off: true }), /both/);
});

test("showregion shades whole channels", () => {
  const { procs, layers } = plotted();
  procs.nregion([10, 20]);
  procs.setxunit("MHz");
  procs.showregion();
  assertClose(layers("box")[0].x, [959.5, 970.5], 1e-9);
  procs.showregion({ off: true });
  expect(layers("box")).toEqual([]);
});

describe("overlays", () => {
  function decorated() {
    const session = plotted();
    const { procs } = session;
    procs.oshow(ramp({ scan_number: 8, reference_frequency: 1.1e9 }));
    procs.gbtoplot([1, 1.01], [5, 6], { idstring: "fit" });
    procs.gbtoplot([1, 2, 3]);
    procs.vline(1.01, { label: "Hα", idstring: "lines" });
    procs.vline(1.02);
    procs.annotate(1.01, 5, "one!Ctwo");
    procs.setmarker(1, 50);
    const counts = () => ["curve", "rule", "text"].map((kind) => session.layers(kind).length);
    return { ...session, counts };
  }

  test("a spectrum lies on its own x values, widens the axes and enters the legend", () => {
    const { procs, layers } = decorated();
    assertClose(procs.getxrange(), [0.95, 1.15], 1e-12);
    expect(
      layers("curve")
        .map(({ label }) => label)
        .slice(0, 2),
    ).toEqual(["Scan 7", "Scan 8"]);
  });

  test("they follow a change of axis", () => {
    const { procs, layers } = decorated();
    procs.velo();
    const kmps = -LIGHT_KMPS / 100;
    assertClose([...layers("curve")[2].x, layers("rule")[0].at, layers("text")[0].x], [0, kmps, kmps, kmps], 1e-6);
    expect(layers("text")[0].text).toBe("one\ntwo");
  });

  const clearing = [
    { name: "nothing", clear: () => undefined, left: [5, 2, 2] },
    { name: "clearoshows", clear: (p) => p.clearoshows(), left: [4, 2, 2] },
    { name: "clearoplots", clear: (p) => p.clearoplots(), left: [3, 2, 2] },
    { name: "clearoplots by name", clear: (p) => p.clearoplots({ idstring: "fit" }), left: [4, 2, 2] },
    {
      name: "clearoplots by index, which close up",
      clear: (p) => [0, 0].map((index) => p.clearoplots({ index })),
      left: [3, 2, 2],
    },
    { name: "clearovers", clear: (p) => p.clearovers(), left: [2, 2, 2] },
    { name: "toggleovers", clear: (p) => p.toggleovers(), left: [2, 2, 2] },
    { name: "clearannotations", clear: (p) => p.clearannotations(), left: [5, 2, 1] },
    { name: "clearmarks", clear: (p) => p.clearmarks(), left: [4, 2, 1] },
    { name: "clearvlines", clear: (p) => p.clearvlines(), left: [5, 0, 2] },
    { name: "clearvlines by name", clear: (p) => p.clearvlines({ idstring: "lines" }), left: [5, 1, 2] },
    { name: "show", clear: (p) => p.show(), left: [1, 0, 0] },
  ];
  for (const { name, clear, left } of clearing) {
    test(`curves, lines and texts left after ${name}`, () => {
      const { procs, counts } = decorated();
      clear(procs);
      expect(counts()).toEqual(left);
    });
  }

  test("spurshow marks each VEGAS spur once, sparing the central one", () => {
    const { procs, layers } = plotted(ramp({ vsprval: 16, vsprpix: 50, vspdelt: 40 }));
    procs.chan();
    procs.spurshow();
    procs.spurshow();
    expect(layers("rule").map(({ at }) => at)).toEqual([10, 90]);
    assertUserError(() => plotted().procs.spurshow(), /where its spurs are/);
  });

  test("oplotfn calls a GUIDE function as GBTIDL does", () => {
    const { runScript, workspace } = createGuideSession();
    workspace.replaceCurrent(ramp());
    runScript(`function sloped, slope, minchan, maxchan, chanperpix, count=count
        count = 2
        return, [[minchan, 0], [maxchan, slope * maxchan]]
      end
      chan
      oplotfn, 'sloped', 3
      end`);
    const curve = workspace.plotter.figure().panels[0].layers[1];
    assertClose([...curve.x, ...curve.y], [0, 100, 0, 300], 0);
  });
});

describe("plain arrays", () => {
  test("plot stands in front of the spectrum, whose axis still serves measurements", () => {
    const { procs, panel, layers } = plotted();
    procs.plot([1, 10, 100], { ylog: true, xrange: [2, 0], psym: -4, xtitle: "m!U2!N" });
    procs.oplot([0, 1], [5, 6], { linestyle: 2 });
    expect(panel().x).toEqual({ label: `m${RAISED}2${LEVEL}`, range: [2, 0], log: false });
    assertClose(panel().y.range.map(Math.log10), [-0.12, 2.12], 1e-12);
    expect(layers("curve")).toMatchObject([{ style: "connected", symbol: "diamond" }, { dash: "dashed" }]);
    expect(procs.chantox(50)).toBe(1);
    procs.show();
    expect(panel().x.label).toBe("TOPO frequency (GHz)");
  });

  test("zooming keeps a reversed axis reversed", () => {
    const { procs, panel } = plotted();
    procs.plot([1, 2, 3], { xrange: [2, 0] });
    procs.setx(0.5, 1);
    expect(panel().x.range).toEqual([1, 0.5]);
  });

  test("ranges that cannot be drawn are refused", () => {
    const { procs } = plotted();
    assertUserError(() => procs.plot([1, 2], { xrange: [1] }), /two numbers/);
    assertUserError(() => procs.plot([1, 2], { ylog: true, yrange: [0, 2] }), /cannot reach 0/);
  });
});
