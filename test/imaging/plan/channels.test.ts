import { regrid } from "../../../src/imaging/plan/regrid";
import { assertClose, assertUserError } from "../../support/assertions";
import { ONE_PIXEL, fileOf, grid, mapRow } from "../maps";

const C = 299792458;
const CUBES = [0, 1, 8, 27, 64, 125, 216, 343];
const spectrum = (options, changes = {}, samples = CUBES) =>
  grid([mapRow(10, 0, samples, changes)], { ...ONE_PIXEL, minweight: 0, ...options });

test.each([
  ["all channels", {}, CUBES, 1420e6, 1000],
  ["start and nchan", { start: "2", nchan: 3 }, [8, 27, 64], 1420.002e6, 1000],
  ["width averages", { start: 1, width: 3, nchan: 2 }, [12, 135], 1420.002e6, 3000],
  ["a negative width reverses", { start: 2, width: -1 }, [8, 1, 0], 1420.002e6, -1000],
  ["total power", { width: "all" }, [98], 1420.0035e6, 8000],
  ["spw trims the ends", { spw: "0:2~4" }, [8, 27, 64], 1420.002e6, 1000],
  ["deselected channels are blank", { spw: "0:1;3~4", start: 0, width: 1 }, [NaN, 1, NaN, 27, 64], 1420e6, 1000],
  ["spw by frequency", { spw: "1.4~1.5GHz:1420.003~1420.001MHz" }, [1, 8, 27], 1420.001e6, 1000],
  [
    "nearest",
    { mode: "frequency", start: "1420.00225MHz", nchan: 2, interpolation: "nearest" },
    [8, 27],
    1420.00225e6,
    1000,
  ],
  ["linear", { mode: "frequency", start: "1420.00225MHz", nchan: 2 }, [12.75, 36.25], 1420.00225e6, 1000],
  [
    "cubic is exact on a cubic",
    { mode: "frequency", start: "1420.00225MHz", nchan: 2, interpolation: "cubic" },
    [2.25 ** 3, 3.25 ** 3],
    1420.00225e6,
    1000,
  ],
  [
    "radio velocity rises as frequency falls",
    { mode: "velocity" },
    CUBES.toReversed(),
    (-7000 * C) / 1420e6,
    (1000 * C) / 1420e6,
  ],
])("%s", (_name, options, expected, first, step) => {
  const { data, header } = spectrum(options);
  assertClose(data, expected, 1e-4);
  assertClose([header.CRVAL3, header.CDELT3, header.CRPIX3], [first, step, 1], 1e-4);
});

test.each([
  ["radio", "VRAD", (ratio) => 1 - ratio],
  ["optical", "VOPT", (ratio) => 1 / ratio - 1],
  ["relativistic", "VELO", (ratio) => (1 - ratio ** 2) / (1 + ratio ** 2)],
])("veltype %s finds a channel by its velocity", (veltype, type, beta) => {
  const start = `${C * beta(1420.003 / 1500)}m/s`;
  const { data, header } = spectrum({ mode: "velocity", veltype, restfreq: "1.5GHz", start, width: "10m/s", nchan: 1 });
  assertClose(data, [27], 1e-3);
  expect([header.CTYPE3, header.CUNIT3, header.RESTFRQ]).toEqual([type, "m/s", 1.5e9]);
});

test("trap 20: a blank costs its own share of an averaged channel", () => {
  const { data, weights } = spectrum({ width: 4 }, {}, [1, NaN, 2, 6, NaN, NaN, NaN, NaN]);
  assertClose(data, [3, NaN], 1e-6);
  assertClose(weights, [0.75, 0], 1e-6);
});

test("trap 20: each row is shifted by its own frame velocity, whatever the order of the files", () => {
  // A recession of 2 channels' worth puts the line 2 channels lower in the sky frequency.
  const tracked = (mjd, frame_velocity, samples) =>
    fileOf([mapRow(10, 0, samples, { mjd, frame_velocity, velocity_definition: "RADI-LSR" })]);
  const files = [
    tracked(60350, 1e-9, [0, 0, 0, 0, 5, 0, 0, 0]),
    tracked(60400, (2000 * C) / 1420.002e6, [0, 0, 5, 0, 0, 0, 0, 0]),
  ];
  const [forward, backward] = [files, files.toReversed()].map((infiles) => grid(infiles, ONE_PIXEL));
  assertClose(forward.data, [0, 0, 0, 0, 5, 0, 0, 0, 0, 0], 1e-4);
  assertClose(forward.weights, [1, 1, 2, 2, 2, 2, 2, 2, 1, 1], 1e-5);
  assertClose(backward.data, forward.data, 0);
  expect(forward.header.SPECSYS).toBe("LSRK");
  assertClose(grid(files, { ...ONE_PIXEL, outframe: "topo" }).data, [0, 0, 2.5, 0, 2.5, 0, 0, 0], 1e-6);
});

test("fixvframe computes the Doppler correction that a row lacks", () => {
  const tracked = { velocity_definition: "RADI-LSR", frame_velocity: 0 };
  const [trusting, fixed] = [{}, { fixvframe: true }].map((options) => spectrum(options, tracked));
  expect([trusting.warnings, fixed.warnings]).toEqual([[expect.stringMatching(/VFRAME 0.*\/fixvframe/)], []]);
  // A row that is not Doppler-tracked has no VFRAME to trust, so its correction is always computed.
  const untracked = spectrum({ outframe: "LSRK" });
  assertClose([trusting.header.CRVAL3, fixed.header.CRVAL3], [1420e6, untracked.header.CRVAL3], 1e-3);
  expect(Math.abs(fixed.header.CRVAL3 - 1420e6)).toBeGreaterThan(50e3);
});

test.each([
  [{ start: 8 }, /outside the data.*8 channels/],
  [{ mode: "frequency", start: "1.5GHz", nchan: 4 }, /outside the data.*1419.9995 to 1420.0075 MHz/],
  [{ mode: "velocity", start: "1420MHz" }, /no velocity/],
  [{ start: "-20km/s" }, /mode 'channel'.*whole number/],
  [{ width: 0 }, /width cannot be 0/],
  [{ spw: "0:20~30" }, /no channels.*0~7/],
  [{ outframe: "moon" }, /no frame 'moon'/],
  [{ mode: "frequency", width: "0.0001Hz" }, /80000000 channels.*unit of width/],
])("%j is refused", (options, message) => assertUserError(() => spectrum(options), message));

test.each([
  ["a shifted axis", 1420.0033e6, 1000],
  ["a falling axis that starts beyond the row", 1420.0705e6, -700],
])("the SIMD interpolation equals the plain one on %s, with blanks", (_name, firstHz, stepHz) => {
  const samples = Float32Array.from({ length: 64 }, (_, i) => (i % 23 === 11 ? NaN : Math.sin(i)));
  const count = 71;
  const channels = {
    centresHz: Float64Array.from({ length: count }, (_, i) => firstHz + i * stepHz),
    edgesHz: Float64Array.from({ length: count + 1 }, (_, i) => firstHz + (i - 0.5) * stepHz),
  };
  const plain = { values: new Float32Array(count), shares: new Float32Array(count) };
  regrid(samples, { firstHz: 1420e6, intervalHz: 1000 }, channels, "linear", plain);
  const { data } = spectrum({ mode: "frequency", start: `${firstHz}Hz`, width: `${stepHz}Hz`, nchan: count }, {}, [
    ...samples,
  ]);
  assertClose(
    data,
    plain.values.map((value, i) => value / plain.shares[i]),
    1e-6,
  );
});
