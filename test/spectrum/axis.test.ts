import { channelOf, spectralAxis, withStoredFrame } from "../../src/spectrum/axis";
import { Spectrum } from "../../src/spectrum/spectrum";
import { parseDateTime } from "../../src/sky/time";
import { assertClose, assertUserError } from "../support/assertions";

// The header of scan 156 of the GBT project TGBT21A_501_11; the expected frequencies are GBTIDL's.
const scan156 = (changes = {}) =>
  new Spectrum(new Float32Array(32768), {
    ...parseDateTime("2021-02-10T07:57:41.00"),
    scan_number: 156,
    site_location: [-79.83983, 38.43312, 824.6],
    coordinate_mode: "RADEC",
    longitude_axis: 138.52036674,
    latitude_axis: 40.11335851,
    velocity_definition: "OPTI-HEL",
    frame_velocity: 6175.3231314,
    reference_frequency: 1408344372.775,
    reference_channel: 16384,
    frequency_interval: -715.2557373046875,
    line_rest_frequency: 1420405751.7,
    ...changes,
  });

const ROUNDING_HZ = 0.002;
const EPHEMERIS_HZ = 2.4; // 0.5 m/s; GBTIDL's own Earth velocity is good to about 1 m/s.

test.each([
  ["TOPO", 1420063122.775, ROUNDING_HZ],
  ["HEL", 1420092374.475, ROUNDING_HZ],
  ["GEO", 1420063997.961, EPHEMERIS_HZ],
  ["BAR", 1420092379.464, 1],
  ["LSR", 1420104194.646, 1],
  ["LSD", 1420101862.532, 1],
  ["GAL", 1420130156.024, 1],
])("channel 0 in the frame %s", (frame, expectedHz, toleranceHz) => {
  assertClose(spectralAxis(scan156(), { unit: "Hz", frame }).toX(0), expectedHz, toleranceHz);
  assertClose(
    spectralAxis(withStoredFrame(scan156(), frame), { unit: "Hz", frame: "TOPO" }).toX(0),
    1420063122.775,
    ROUNDING_HZ,
  );
});

test("trap 17: velocities are in VELDEF's frame and definition unless chosen", () => {
  const opticalKmps = 299792.458 * (1420405751.7 / 1420092374.475 - 1);
  assertClose(spectralAxis(scan156(), { unit: "km/s" }).toX(0), opticalKmps, 1e-6);
  assertClose(channelOf(scan156(), `${opticalKmps} km/s`), 0, 1e-5);
  assertClose(channelOf(scan156(), "1420.092374475MHz"), 0, 1e-5);
});

test("a velocity offset puts that TRUE velocity at zero, and a relative axis the reference channel", () => {
  const voffsetMps = spectralAxis(scan156(), { unit: "m/s", veldef: "TRUE" }).toX(100);
  assertClose(spectralAxis(scan156(), { unit: "m/s", voffsetMps }).toX(100), 0, 1e-6);
  assertClose(spectralAxis(scan156(), { unit: "kHz", frame: "TOPO", relative: true }).toX(16385), -0.7152557373, 1e-9);
});

test.each([
  ["a drift scan", { coordinate_mode: "AZEL", frame_velocity: NaN }, /Scan 156 is a drift/],
  ["a pointing of 0, 0", { longitude_axis: 0, latitude_axis: 0 }, /Scan 156 has no valid pointing/],
  ["no Doppler tracking", { frame_velocity: 0 }, /VFRAME 0/],
  ["an unknown frame", { velocity_definition: "OPTI-XYZ" }, /unknown frame/],
])("trap 18: %s draws a warning", (_name, changes, warning) => {
  expect(spectralAxis(scan156(changes), { unit: "Hz", frame: "LSR" }).warning).toMatch(warning);
  expect(spectralAxis(scan156(), { unit: "Hz", frame: "LSR" }).warning).toBeUndefined();
});

test("trap 18: without a pointing, only frames that need one are refused", () => {
  const lost = scan156({ longitude_axis: NaN });
  assertClose(spectralAxis(lost, { unit: "Hz" }).toX(0), 1420092374.475, ROUNDING_HZ);
  assertUserError(() => spectralAxis(lost, { unit: "Hz", frame: "LSR" }), /no valid pointing/);
});
