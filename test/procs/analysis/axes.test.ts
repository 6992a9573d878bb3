import { Spectrum } from "../../../src/index";
import { assertClose, assertUserError } from "../../support/assertions";
import { createSession } from "../../support/session";

const C = 299792458;
const VFRAME = (C * 21) / 221; // √((c+v)/(c−v)) is then exactly 1.1.

function setUp(changes = {}) {
  const session = createSession();
  const dc = new Spectrum(new Float32Array(3), {
    reference_frequency: 1000,
    reference_channel: 1,
    frequency_interval: -100,
    line_rest_frequency: 2200,
    velocity_definition: "OPTI-LSR",
    frame_velocity: VFRAME,
    coordinate_mode: "GALACTIC",
    latitude_axis: 90,
    ...changes,
  });
  session.g.s[0] = dc;
  return { ...session, dc };
}

test.each([
  ["chantofreq", (dc) => [dc, [0, 1.5]], [1100, 950]],
  ["chantofreq", (dc) => [dc, 1, { frame: "lsr" }], 1100],
  ["freqtochan", (dc) => [dc, 900], 2],
  ["chantovel", (dc) => [dc, 1], C],
  ["chantovel", (dc) => [dc, 1, { veldef: "RADIO" }], C / 2],
  ["veltochan", (dc) => [dc, 0.6 * C, { veldef: "TRUE" }], 1],
  ["frequency_axis", (dc) => [dc], [1100, 1000, 900]],
  ["velocity_axis", (dc) => [dc, { veldef: "RADIO" }], [0.45 * C, 0.5 * C, 0.55 * C]],
  ["freqtovel", () => [75, 100], C / 4],
  ["veltofreq", () => [C, 100, { veldef: "OPTICAL" }], 50],
  ["veltovel", () => [C, "RADIO", "OPTICAL"], C / 2],
  ["freqtofreq", (dc) => [dc, 110, "TOPO", "LSR"], 100],
  ["frame_velocity", (dc) => [dc, "LSR", { bootstrap: true }], VFRAME],
])("%s by hand", (name, args, expected) => {
  const { procs, dc } = setUp();
  const result = procs[name](...args(dc));
  expect(typeof result === "number").toBe(typeof expected === "number");
  assertClose(result, expected, 1e-6);
});

test("getradec gives the north Galactic pole", () => {
  const { procs, dc } = setUp();
  assertClose(procs.getradec(dc), [192.85948, 27.12825], 1e-4);
  assertClose(procs.getradec(dc.with({ equinox: 1950 })), [192.25, 27.4], 2e-4);
});

test("setfframe and dcsetfframe rescale the stored axis", () => {
  const { procs, g, dc } = setUp();
  procs.setfframe();
  procs.dcsetfframe(dc, { toframe: "LSR" });
  for (const spectrum of [g.s[0], dc]) {
    expect(spectrum.frequency_type).toBe("LSR");
    assertClose([spectrum.reference_frequency, spectrum.frequency_interval], [1100, -110], 1e-9);
  }
});

describe("fixvframe", () => {
  // Scan 156 of TGBT21A_501_11, whose real VFRAME of 6175.32 m/s puts 1420063122.775 Hz at 1420092374.475 Hz.
  const scan156 = (frame_velocity) =>
    setUp({
      ...{ mjd: 59_255.33172454, site_location: [-79.83983, 38.43312, 824.6], velocity_definition: "OPTI-HEL" },
      ...{ coordinate_mode: "RADEC", longitude_axis: 138.52036674, latitude_axis: 40.11335851 },
      ...{ reference_frequency: 1420063122.775, frame_velocity },
    });
  const ONE_MPS_HZ = 4.8;

  test.each([0, 16_175])("mends a VFRAME of %d, of which the axis warned", (vframe) => {
    const { procs, g, warnings } = scan156(vframe);
    procs.chantovel(g.s[0], 1);
    expect(warnings.splice(0)).toEqual([expect.stringMatching(/give 6.18 km\/s.*fixvframe/)]);
    procs.fixvframe();
    assertClose(procs.chantofreq(g.s[0], 1, { frame: "HEL" }), 1420092374.475, ONE_MPS_HZ);
    expect(warnings).toEqual([]);
  });

  test("asks what to do with an axis that is already converted", () => {
    const { procs, g } = scan156(16_175);
    procs.setfframe();
    g.s[1] = g.s[0].with();
    assertUserError(() => procs.fixvframe(), /already in HEL.*axis='rescale'/);
    procs.fixvframe(1, { axis: "keep" });
    expect(g.s[1].reference_frequency).toBe(g.s[0].reference_frequency);
    procs.fixvframe({ axis: "rescale" });
    assertClose(g.s[0].reference_frequency, 1420092374.475, ONE_MPS_HZ);
  });
});
