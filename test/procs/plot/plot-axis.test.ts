import path from "node:path";
import { Continuum } from "../../../src/spectrum/continuum";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { LIGHT_KMPS, plotted, ramp } from "../../support/plotted";
import { createSession } from "../../support/session";

const C = LIGHT_KMPS;
const dopplerFactor = (kmps) => Math.sqrt((C + kmps) / (C - kmps));
const TRACKED = { velocity_definition: "OPTI-HEL", frame_velocity: 30_000 };

const axisCases = [
  { name: "the first plot is in a frequency unit that suits it", choose: () => undefined, x60: 1.01, unit: "GHz" },
  { name: "chan", choose: (p) => p.chan(), x60: 60, unit: "Channels" },
  { name: "velo", choose: (p) => p.velo(), x60: -C / 100, unit: "km/s" },
  { name: "setxunit", choose: (p) => p.setxunit("m/s"), x60: -C * 10, unit: "m/s" },
  {
    name: "freq returns to the chosen unit",
    choose: (p) => (p.setxunit("MHz"), p.velo(), p.freq()),
    x60: 1010,
    unit: "MHz",
  },
  { name: "optical", choose: (p) => (p.velo(), p.setveldef("optical")), x60: C * (1 / 1.01 - 1), unit: "km/s" },
  { name: "relative", choose: (p) => (p.setxunit("MHz"), p.setabsrel("Rel")), x60: 10, unit: "MHz" },
  {
    name: "an offset",
    choose: (p) => p.setvoffset(300, { veldef: "TRUE" }),
    x60: 1.01 * dopplerFactor(300),
    unit: "GHz",
  },
  { name: "the header's frame", header: TRACKED, choose: () => undefined, x60: 1.01 * dopplerFactor(30), unit: "GHz" },
  { name: "setframe", header: TRACKED, choose: (p) => p.setframe("TOPO"), x60: 1.01, unit: "GHz" },
  {
    name: "the source's own offset puts its line at rest",
    header: { source_velocity: -C * 10 },
    choose: (p) => (p.velo(), p.setvoffset()),
    x60: 0,
    unit: "km/s",
  },
];

for (const { name, header, choose, x60, unit } of axisCases) {
  test(`x axis: ${name}`, () => {
    const { procs } = plotted(ramp(header));
    choose(procs);
    expect(procs.getxunits()).toBe(unit);
    assertClose([procs.chantox(60), procs.getxarray()[60]], [x60, x60], 1e-8);
    assertClose(procs.xtochan(x60), 60, 1e-8);
  });
}

test("each spectrum has its own frame and definition until one is chosen, and /defaultx forgets the choice", () => {
  const { procs, workspace } = plotted(ramp(TRACKED));
  const choices = () => [procs.getxframe(), procs.getxveldef()];
  expect(choices()).toEqual(["HEL", "OPTICAL"]);
  workspace.replaceCurrent(ramp({ velocity_definition: "RADI-LSR" }));
  expect(choices()).toEqual(["LSR", "RADIO"]);
  procs.setframe("BAR");
  workspace.replaceCurrent(ramp(TRACKED));
  expect(choices()).toEqual(["BAR", "OPTICAL"]);
  procs.show({ defaultx: true });
  expect(choices()).toEqual(["HEL", "OPTICAL"]);
});

test("the offsets can be read back", () => {
  const { procs } = plotted();
  procs.setabsrel("Rel");
  expect(procs.getxoffset()).toBe(1);
  procs.setvoffset(300, { veldef: "TRUE" });
  expect(procs.getxvoffset()).toBe(300_000);
  assertUserError(() => procs.setvoffset(4e5), /not slower than light/);
});

test("chantox gives another type in Hz or m/s, and can use another container", () => {
  const { procs } = plotted();
  assertClose(procs.chantox([50, 60], { type: 2 }), [0, -C * 10], 1e-6);
  assertClose(procs.chantox(50, { dc: ramp({ reference_frequency: 2e9 }) }), 2, 1e-12);
});

test("a spectrum without a rest frequency is drawn against frequency, but yields no velocities", () => {
  const { procs, workspace, panel, warnings } = plotted();
  procs.velo();
  workspace.replaceCurrent(ramp({ line_rest_frequency: 0 }));
  expect(panel().x.label).toBe("TOPO frequency (GHz)");
  expect(warnings).toEqual([expect.stringMatching(/no rest frequency/)]);
  assertUserError(() => procs.getxarray(), /no rest frequency/);
});

test("a spectrum without a pointing is drawn in its stored frame, with one warning, but yields no numbers in another", () => {
  const { procs, workspace, panel, warnings } = plotted(ramp({ site_location: [-79.84, 38.43, 825] }));
  procs.setframe("LSR");
  workspace.replaceCurrent(ramp({ coordinate_mode: "OTHER" }));
  procs.show();
  expect(panel().x.label).toBe("TOPO frequency (GHz)");
  expect(warnings).toEqual([expect.stringMatching(/Scan 7 has no valid pointing/)]);
  assertUserError(() => procs.getxarray(), /no valid pointing/);
});

test("a frame that cannot be trusted is warned of once", () => {
  const { procs, warnings } = plotted(ramp({ velocity_definition: "RADI-XYZ" }));
  procs.show();
  procs.table();
  expect(warnings).toEqual([expect.stringMatching(/XYZ/)]);
});

describe("zoom", () => {
  test("limits are ordered, hold over later spectra, and y fits what is in view", () => {
    const { procs, workspace } = plotted();
    procs.chan();
    procs.setx(30, 20);
    workspace.replaceCurrent(ramp());
    assertClose(procs.getxrange(), [20, 30], 0);
    assertClose(procs.getyrange(), [19.4, 30.6], 1e-12);
  });

  test("a change of axis keeps the same channels in view, even one made through !g", () => {
    const { procs, g } = plotted();
    procs.setx(1, 1.01);
    procs.velo();
    assertClose(procs.getxrange(), [-C / 100, 0], 1e-6);
    g.plotter_axis_type = 0;
    assertClose(procs.getxrange(), [50, 60], 1e-9);
  });

  const freeing = [
    { name: "freex", undo: (p) => p.freex(), x: [0, 100], y: [1, 2] },
    { name: "freey", undo: (p) => p.freey(), x: [20, 30], y: [19.4, 30.6] },
    { name: "freexy", undo: (p) => p.freexy(), x: [0, 100], y: [-6, 106] },
    { name: "unzoom", undo: (p) => p.unzoom(), x: [0, 100], y: [-6, 106] },
    { name: "unzoom by one step", undo: (p) => p.unzoom({ onestep: true }), x: [20, 30], y: [3, 4] },
  ];
  for (const { name, undo, x, y } of freeing) {
    test(name, () => {
      const { procs } = plotted();
      procs.chan();
      procs.setxy(20, 30, 3, 4);
      procs.sety(1, 2);
      undo(procs);
      assertClose([...procs.getxrange(), ...procs.getyrange()], [...x, ...y], 1e-12);
    });
  }

  test("with no arguments the cursor gives the limits", () => {
    const { procs } = plotted(ramp(), { answers: ["1.02, 5", "0.99 -1"] });
    procs.setxy();
    assertClose([...procs.getxrange(), ...procs.getyrange()], [0.99, 1.02, -1, 5], 0);
  });

  test("limits that are equal or incomplete are refused", () => {
    const { procs } = plotted();
    assertUserError(() => procs.setx(1, 1), /enclose nothing/);
    assertUserError(() => procs.setxy(1, 2), /2 of 4/);
  });

  test("bdrop and edrop hide channels from the drawing only", () => {
    const { procs } = plotted();
    procs.chan();
    procs.bdrop(10);
    procs.edrop(40);
    assertClose([...procs.getxrange(), ...procs.getyrange()], [10, 60, 7, 63], 1e-12);
    expect(procs.getyarray()).toHaveLength(101);
  });
});

test("with nothing shown, the queries say so and ranges are channels", () => {
  const { procs, workspace } = createSession();
  expect([procs.getxarray(), procs.getyarray(), procs.getplotterdc()]).toEqual([-1, -1, -1]);
  expect(workspace.plotter.rangeAxis(ramp()).unit).toBe("Channels");
});

test("click asks for typed values when no page is open", () => {
  const { procs } = plotted(ramp(), { answers: ["1.01 3 m", "", "here"] });
  const click = procs.click({ veldef: "OPTICAL" });
  expect(click).toMatchObject({ x: 1.01, y: 3, button: 2, frame: "TOPO", veldef: "OPTICAL", ok: 1 });
  assertClose([click.chan, click.freq, click.velo], [60, 1.01e9, C * 1e3 * (1 / 1.01 - 1)], 1e-5);
  expect(procs.click().button).toBe(4);
  assertUserError(() => procs.click(), /'here' is not a position/);
});

test("a unit that is chosen before anything is shown can be read back", () => {
  const { procs } = createSession();
  procs.setxunit("MHz");
  expect(procs.getxunits()).toBe("MHz");
});

test("continuum data are plotted against sample number, whatever the axis", () => {
  const { procs, panel } = plotted();
  procs.velo();
  procs.show(new Continuum(Float32Array.of(1, 2, 3)));
  expect([panel().x.label, [...procs.getxarray()]]).toEqual(["Sample", [0, 1, 2]]);
});

test("a saved state brings back the axis, the zoom and the overlays", () => {
  const file = path.join(scratchFolder(), "plot.state");
  const { procs, plotter } = plotted();
  procs.velo();
  procs.setx(-1000, 1000);
  procs.oshow(ramp({ scan_number: 8 }));
  procs.vline(0, { label: "Hα" });
  procs.savestate(file);
  const later = createSession();
  later.procs.restorestate(file);
  expect(later.workspace.plotter.figure()).toEqual(plotter.figure());
  assertClose(later.procs.getxrange(), [-1000, 1000], 0);
});
