// A plot has one x axis: that of the shown spectrum.
import { spectraFigure } from "../../../src/index";
import { Continuum } from "../../../src/spectrum/continuum";
import { listenToReports } from "../../../src/support/reporter";
import { gaussian, samples, sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";
import { LIGHT_KMPS, plotted, ramp } from "../../support/plotted";
import { createSession } from "../../support/session";

/** Three channels above the shown ramp. */
const higher = () => ramp({ reference_frequency: 1.003e9 });

function relative() {
  const session = plotted();
  session.procs.setxunit("MHz");
  session.procs.setabsrel("Rel");
  return session;
}

test("chantox, xtochan and oshow take the shown spectrum's offset from any other", () => {
  const { procs, layers } = relative();
  assertClose([procs.chantox(50, { dc: higher() }), procs.xtochan(0, { dc: higher() })], [3, 47], 1e-9);
  procs.oshow(higher());
  assertClose(
    layers("curve").map(({ x }) => x[50]),
    [0, 3],
    1e-9,
  );
  assertClose(procs.getxrange(), [-50, 53], 1e-9);
});

test("the offset cancels in xshift", () => {
  const { procs, workspace } = relative();
  workspace.replaceCurrent(ramp({ tsys: 20, exposure: 1 }));
  procs.accum();
  workspace.replaceCurrent(higher());
  assertClose([procs.getxoffset(), procs.xshift()], [1003, 3], 1e-9);
});

test("gmeasure counts from the offset only on a velocity axis", () => {
  // The line is 10 channels above the reference channel, and 30 above the rest frequency.
  const header = { reference_channel: 20, reference_frequency: 1e9 + 20e4 };
  const { procs } = sessionWith(samples(64, gaussian(1, 30, 10)), header);
  procs.setabsrel("Rel");
  const channelsMeasured = (unit) => {
    procs.setxunit(unit);
    return procs.gmeasure(2, 0.5, { rms: 0, quiet: true }).velocity / (-LIGHT_KMPS * 1e-5);
  };
  assertClose(["Channels", "MHz", "km/s", "m/s"].map(channelsMeasured), [30, 30, 10, 10], 1e-6);
});

test("continuum data count from just before their middle", () => {
  const { procs } = plotted(ramp());
  procs.cont();
  procs.set_data_container(new Continuum(new Float32Array(11)));
  procs.setabsrel("Rel");
  expect([procs.getxoffset(), procs.chantox(0)]).toEqual([4, -4]);
  assertUserError(() => procs.oshow(ramp()), /share no x axis/);
});

test("the first plot is absolute", () => {
  const { procs, workspace } = createSession();
  procs.setabsrel("Rel");
  workspace.replaceCurrent(ramp());
  expect([procs.getxoffset(), procs.chantox(50)]).toEqual([0, 1]);
});

test("show, /defaultx goes back to absolute frequency", () => {
  const { procs } = relative();
  procs.velo();
  procs.setvoffset(100);
  procs.show({ defaultx: true });
  expect([procs.getxunits(), procs.getxvoffset(), procs.chantox(50)]).toEqual(["GHz", 0, 1]);
});

test("an overlay is drawn in the plot's velocity definition, not in its own", () => {
  const { procs, layers } = plotted();
  const optical = ramp({ velocity_definition: "OPTI-OBS" });
  procs.velo();
  procs.oshow(optical);
  assertClose(
    [layers("curve")[1].x[60], procs.chantox(60, { dc: optical })],
    [-LIGHT_KMPS / 100, -LIGHT_KMPS / 100],
    1e-6,
  );
});

test("an overlay is drawn in the plot's frame, not in its own", () => {
  const { procs, layers } = plotted();
  procs.oshow(ramp({ velocity_definition: "RADI-LSR", frame_velocity: 3e4 }));
  assertClose(layers("curve")[1].x[50], 1, 1e-12);
});

test("an overlay that cannot change its frame keeps its own axis, with a warning", () => {
  const { procs, layers, warnings } = plotted();
  procs.oshow(ramp({ frequency_type: "LSR", velocity_definition: "RADI-LSR", mjd: 0, frame_velocity: NaN }));
  assertClose(layers("curve")[1].x[50], 1, 1e-12);
  expect(warnings).toEqual([expect.stringMatching(/no valid date.*may not agree with the plot's/)]);
});

test("a figure made without the plotter says so too", () => {
  const warn = jest.fn();
  const stopListening = listenToReports({ warn, progress() {} });
  spectraFigure([
    ramp(),
    ramp({ frequency_type: "LSR", velocity_definition: "RADI-LSR", mjd: 0, frame_velocity: NaN }),
  ]);
  stopListening();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/may not agree with the plot's/)]]);
});

test("bdrop and edrop hide the ends of overlays too", () => {
  const { procs } = plotted();
  procs.chan();
  procs.oshow();
  procs.bdrop(10);
  procs.edrop(20);
  assertClose(procs.getxrange(), [10, 80], 0);
});

test("table lists the plot, but a buffer on the axis of its own header", () => {
  const { procs, workspace, takeOutput } = relative();
  const rowOf = (...args) => {
    procs.table(...args);
    return takeOutput().split("\n")[3].trim().split(/\s+/).map(Number);
  };
  procs.freeze();
  workspace.replaceCurrent(higher().add(5));
  assertClose([...rowOf(), ...rowOf(0)], [-50, 0, 0.953, 5], 1e-9);
});
