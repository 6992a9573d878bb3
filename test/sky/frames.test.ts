import { convertVelocityMps, dopplerFactor, frequencyHz, subtractVelocitiesMps } from "../../src/sky/doppler";
import { velocityMps } from "../../src/sky/doppler";
import { roughEarthVelocityMps } from "../../src/sky/earth-orbit";
import { earthHeliocentricVelocityMps, sunBarycentricVelocityMps } from "../../src/sky/earth-velocity";
import { FRAMES, findFrame, fitsSpecsys, formatVeldef, parseVeldef } from "../../src/sky/frame-names";
import { frameFactor, frameVelocityMps, frameWarning } from "../../src/sky/frames";
import { interpolatedInTime } from "../../src/sky/interpolated-in-time";
import { assertClose, assertUserError } from "../support/assertions";
import { CASES } from "./astropy-values";
import { SITE, headerAt } from "./places";

const C = 299_792_458;
const computed = (header, frame) => frameVelocityMps(header, frame, "TOPO", { anchored: false });
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const [sin, cos] = [Math.sin, Math.cos].map((f) => (deg) => f((deg * Math.PI) / 180));

// A line at a third of its rest frequency.
const VELOCITIES = { RADIO: (2 * C) / 3, OPTICAL: 2 * C, TRUE: 0.8 * C };

test.each(Object.entries(VELOCITIES))("the %s definition by hand", (definition, mps) => {
  assertClose([velocityMps(50, 150, definition), frequencyHz(mps, 150, definition)], [mps, 50], 1e-6);
  for (const [other, otherMps] of Object.entries(VELOCITIES))
    assertClose(convertVelocityMps(mps, definition, other), otherMps, 1e-6);
});

test("velocities combine relativistically", () => {
  assertClose([dopplerFactor(0.6 * C), subtractVelocitiesMps(0.8 * C, 0.5 * C) / C], [2, 0.5], 1e-15);
});

describe.each(CASES)("$j2000 at MJD $mjd", (known) => {
  const { j2000, mjd } = known;
  const header = headerAt(j2000, mjd);
  const [ra, dec] = j2000;
  const towards = [cos(dec) * cos(ra), cos(dec) * sin(ra), sin(dec)];

  test("the ephemerides agree with ERFA", () => {
    assertClose(earthHeliocentricVelocityMps(mjd), known.earthMps, 0.02);
    assertClose(sunBarycentricVelocityMps(mjd), known.sunMps, 0.2);
    assertClose(roughEarthVelocityMps(mjd), known.earthMps, 20);
  });

  test("GEO, HEL and BAR take out the Earth's spin, its orbit and the Sun's motion", () => {
    const spinMps = 465 * cos(SITE[1]) * cos(dec) * sin(known.siderealDeg - ra);
    const helMps = spinMps - dot(known.earthMps, towards);
    assertClose(computed(header, "GEO"), spinMps, 1e-4);
    assertClose(computed(header, "HEL"), helMps, 0.03);
    assertClose(computed(header, "BAR"), helMps - dot(known.sunMps, towards), 0.2);
    assertClose(computed(header, "BAR"), known.barMps, 3);
  });

  test.each(Object.entries(known.beyondBarMps))("%s lies %d m/s beyond BAR", (frame, expectedMps) => {
    assertClose(computed(header, frame) - computed(header, "BAR"), expectedMps, 0.05);
  });

  test("every frame but TOPO moves with VFRAME", () => {
    const barMps = computed(header, "BAR");
    const tracked = { ...header, velocity_definition: "RADI-BAR", frame_velocity: barMps + 1000 };
    const fromTopo = ["BAR", "LSR", "TOPO"].map((frame) => frameVelocityMps(tracked, frame, "TOPO") - barMps);
    assertClose(fromTopo, [1000, 1000 + known.beyondBarMps.LSR, -barMps], 0.05);
    assertClose(frameVelocityMps(tracked, "BAR", "LSR"), -known.beyondBarMps.LSR, 0.05);
    assertClose(frameVelocityMps({ ...tracked, frame_velocity: NaN }, "BAR", "TOPO"), barMps, 1e-9);
    assertClose(computed(tracked, "BAR"), barMps, 1e-9);
  });
});

test.each([
  ["LGR", [105, -7], 308_000],
  ["CMB", [264.4, 48.4], 369_500],
])("towards the apex of %s the Sun approaches at full speed, so frequencies fall", (frame, apex, speedMps) => {
  const header = headerAt(apex, 59_000, { coordinate_mode: "GALACTIC" });
  assertClose(computed(header, frame) - computed(header, "BAR"), -speedMps, 1e-3);
  assertClose(frameFactor(header, frame, "BAR"), Math.sqrt((C - speedMps) / (C + speedMps)), 2e-10);
});

test("the rough orbit keeps its stated 30 m/s from 1900 to 2200", () => {
  for (let mjd = 15_021; mjd < 124_593; mjd += 997) {
    const [rough, full] = [roughEarthVelocityMps(mjd), earthHeliocentricVelocityMps(mjd)];
    expect(Math.hypot(...rough.map((part, i) => part - full[i]))).toBeLessThan(30);
  }
});

test("between nodes an ephemeris is a straight line, and each node is computed once", () => {
  const exact = jest.fn((mjd) => [mjd ** 2, 1, -mjd]);
  const at = interpolatedInTime(2, exact);
  expect([at(1.125), at(1.25), exact.mock.calls]).toEqual([
    [1.3125, 1, -1.125],
    [1.625, 1, -1.25],
    [[1], [1.5]],
  ]);
});

test.each([15_020, 124_593])("MJD %d is outside the ephemeris", (mjd) => {
  assertUserError(() => computed(headerAt([10, 20], mjd), "GEO"), /no valid date/);
});

describe("the check of VFRAME", () => {
  const [{ j2000, mjd, barMps }] = CASES;
  const warningFor = (errorMps, changes = {}, to = "BAR", from = "TOPO") => {
    const tracking = { velocity_definition: "OPTI-BAR", frame_velocity: barMps + errorMps, ...changes };
    return frameWarning(headerAt(j2000, mjd, tracking), to, from);
  };

  test.each([0, 140, -140])("passes an error of %d m/s", (errorMps) => expect(warningFor(errorMps)).toBeUndefined());

  test.each([160, -160, 10_000])("gives the size of an error of %d m/s, and the right value", (errorMps) => {
    const size = (Math.abs(errorMps) / 1e3).toFixed(2);
    expect(warningFor(errorMps)).toMatch(
      new RegExp(`give ${(barMps / 1e3).toFixed(2)} km/s.* ${size} km/s off.*fixvframe`),
    );
    expect(warningFor(errorMps, {}, "TOPO", "LSR")).toContain(`${size} km/s off`);
  });

  test("passes the VFRAME of the target during an Off scan, but no other", () => {
    const off = { longitude_axis: j2000[0] + 3, target_longitude: j2000[0], target_latitude: j2000[1] };
    expect(warningFor(0, off)).toBeUndefined();
    expect(warningFor(0, { longitude_axis: off.longitude_axis })).toMatch(/km\/s off/);
    expect(warningFor(5000, off)).toMatch(/km\/s off/);
  });

  test("is silent where VFRAME plays no part, and allows for an unknown site", () => {
    expect([warningFor(5000, {}, "LSR", "BAR"), warningFor(5000, {}, "TOPO")]).toEqual([undefined, undefined]);
    expect(warningFor(0, { site_location: [0, 0, 0] })).toBeUndefined();
  });

  test("doubts a correction that is computed without a site", () => {
    expect(warningFor(NaN, { site_location: [0, 0, 0] })).toMatch(/does not give the telescope's site/);
    expect(warningFor(NaN)).toBeUndefined();
  });

  test("doubts a VFRAME of 0 that it cannot check", () => {
    expect(warningFor(-barMps, { mjd: 0 })).toMatch(/VFRAME 0 .* no date/);
  });
});

test.each([
  ["TOPO", "TOPOCENT", "OBS", "top topocentric itrs"],
  ["GEO", "GEOCENTR", "GEO", "geocentric gcrs"],
  ["HEL", "HELIOCEN", "HEL", "helio heliocentric hcrs"],
  ["BAR", "BARYCENT", "BAR", "bary barycentric icrs"],
  ["LSR", "LSRK", "LSR", "lsr-k"],
  ["LSD", "LSRD", "LSD", "lsr_d"],
  ["GAL", "GALACTOC", "GAL", "galacto galactocentric"],
  ["LGR", "LOCALGRP", "LGR", "lgroup local_group lg"],
  ["CMB", "CMBDIPOL", "CMB", "cob"],
  ["UNKNOWN", "UNKNOWN", "UNK", "unknown"],
])("%s is %s in FITS and %s in VELDEF", (frame, specsys, code, others) => {
  expect(frameFactor(headerAt([0, 0], 0), "UNKNOWN", frame)).toBe(1);
  expect([fitsSpecsys(frame), formatVeldef("TRUE", frame)]).toEqual([specsys, `RELA-${code}`]);
  expect(new Set([specsys, code, ...others.split(" ")].map(findFrame))).toEqual(new Set([frame]));
  expect(FRAMES.includes(frame)).toBe(frame !== "UNKNOWN");
});

test.each([
  ["OPTI-HEL", "OPTICAL", "HEL", true],
  ["RADILSRD", "RADIO", "LSD", true],
  ["VELO-OBS", "TRUE", "TOPO", true],
  ["optical-lsrk", "OPTICAL", "LSR", true],
  ["OPTICAL", "OPTICAL", "TOPO", true],
  ["", "RADIO", "TOPO", true],
  ["OPTI-XYZ", "OPTICAL", "UNKNOWN", false],
  ["WAVE-LSR", "RADIO", "LSR", false],
])("the VELDEF '%s' is %s and %s", (veldef, definition, frame, understood) => {
  expect(parseVeldef(veldef)).toEqual({ definition, frame, understood });
});
