import { GBT_SITE, beamFwhmDeg } from "../../src/sky/beam";
import {
  celestialSystemOf,
  fromJ2000,
  horizonPosition,
  j2000Position,
  positionInSystemOf,
  precess,
} from "../../src/sky/coordinates";
import { apparentSiderealTimeDeg } from "../../src/sky/earth-rotation";
import { PROJECTIONS, projectionAbout } from "../../src/sky/projection";
import { bodyTrack } from "../../src/sky/solar-system";
import { meanSiderealTimeDeg } from "../../src/sky/time";
import { directionOf, localAxes, separationDeg, unitVector, wrap } from "../../src/sky/vectors";
import { equatorialPosition } from "../../src/spectrum/position";
import { assertClose, assertUserError } from "../support/assertions";
import { CASES, PLANE_OFFSETS_DEG } from "./astropy-values";
import { SITE, arcsecApart, direction, headerAt } from "./places";

describe.each(CASES)("$j2000 at MJD $mjd", (known) => {
  const { j2000, mjd } = known;
  const from = (position, changes) => j2000Position(headerAt(position, mjd, changes));

  // The E-terms alone are 0.34″, and the t³ terms of precession 0.04″ in a century.
  test.each([
    ["J2000", j2000, {}],
    ["an equinox of 0", j2000, { equinox: 0 }],
    ["Galactic coordinates", known.galactic, { coordinate_mode: "GALACTIC" }],
    ["B1950", known.b1950, { equinox: 1950, radesys: "FK4" }],
    ["J1950", known.j1950, { equinox: 1950, radesys: "FK5" }],
    ["J1900", known.j1900, { equinox: 1900 }],
    ["the mean place of date", known.meanOfDate, { equinox: 2000 + (mjd - 51_544.5) / 365.25 }],
  ])("comes back from %s within 0.005″", (_, position, changes) => {
    expect(arcsecApart(from(position, changes), j2000)).toBeLessThan(0.005);
  });

  test.each([
    ["J2000", () => fromJ2000(direction(j2000), "J2000"), j2000],
    ["Galactic coordinates", () => fromJ2000(direction(j2000), "GALACTIC"), known.galactic],
    ["B1950", () => fromJ2000(direction(j2000), "B1950"), known.b1950],
    ["J1900 by way of J1950", () => precess(direction(known.j1950), 1950, 1900), known.j1900],
  ])("goes to %s within 0.005″", (_, convert, expected) =>
    expect(arcsecApart(convert(), expected)).toBeLessThan(0.005),
  );

  test.each([
    ["apparent place", known.apparent, { radesys: "GAPPT" }, 0.1],
    ["hour angle", known.hourAngle, { coordinate_mode: "HADEC" }, 0.1],
    ["azimuth and elevation", known.observedHorizon, { coordinate_mode: "AZEL" }, 0.1],
  ])("has astropy's %s, both ways", (_, position, changes, toleranceArcsec) => {
    expect(arcsecApart(from(position, changes), j2000)).toBeLessThan(toleranceArcsec);
    const there = positionInSystemOf(headerAt([0, 0], mjd, changes), direction(j2000));
    expect(arcsecApart(there, position)).toBeLessThan(toleranceArcsec);
  });

  test("has the observed azimuth and elevation", () => {
    expect(arcsecApart(horizonPosition(direction(j2000), mjd, SITE), known.observedHorizon)).toBeLessThan(0.1);
  });

  test("has ERFA's sidereal time", () => assertClose(meanSiderealTimeDeg(mjd, SITE[0]), known.siderealDeg, 2e-7));

  test.each([
    [2000, j2000],
    [0, j2000],
    [1950, known.b1950],
    [1900, known.j1900],
  ])("has its right ascension and declination at the equinox %d", (equinox, expected) => {
    const header = headerAt(known.galactic, mjd, { coordinate_mode: "GALACTIC", equinox });
    expect(arcsecApart(equatorialPosition(header), expected)).toBeLessThan(0.005);
  });

  // The Sun's parallax is 9″, and the Moon's a degree. astropy's own Moon and Mars are good to about 10″.
  test.each([
    ["Sun", 2],
    ["Moon", 15],
    ["Mars", 15],
  ])("finds %s within %d″", (body, toleranceArcsec) => {
    expect(arcsecApart(bodyTrack(body, SITE)(mjd), known.bodies[body])).toBeLessThan(toleranceArcsec);
  });
});

test.each([
  ["a blank longitude", { longitude_axis: NaN }],
  ["a latitude beyond the pole", { latitude_axis: -90.1 }],
  ["coordinates of no known kind", { coordinate_mode: "OTHER" }],
])("%s is no position", (_, changes) => {
  expect(j2000Position(headerAt([10, 20], 59_000, changes))).toBeUndefined();
  const galactic = headerAt([10, 20], 59_000, { coordinate_mode: "GALACTIC", ...changes });
  assertUserError(() => equatorialPosition(galactic), /no valid pointing/);
});

test.each([
  [{}, "J2000"],
  [{ equinox: 1950 }, "B1950"],
  [{ equinox: 1975 }, undefined],
  [{ radesys: "GAPPT" }, undefined],
  [{ coordinate_mode: "AZEL" }, undefined],
])("the fixed system of %j is %s", (changes, system) => {
  expect(celestialSystemOf(headerAt([10, 20], 59_000, changes))).toBe(system);
});

test("beyond the table of UT1, a plausible LST turns the sky and a stray one does not", () => {
  const mjd = 64_000.3;
  const computed = 240 * apparentSiderealTimeDeg(mjd, SITE[0]);
  const rightAscension = (lst) => j2000Position(headerAt([0, 0], mjd, { coordinate_mode: "HADEC", lst })).longitudeDeg;
  assertClose(3600 * (rightAscension(computed + 0.5) - rightAscension(computed)), 7.5, 0.01);
  assertClose(rightAscension(computed + 30), rightAscension(computed), 1e-9);
});

test("precession is a rotation, even over 2000 years", () => {
  expect(arcsecApart(precess(precess(direction([70, 25]), 2000, 0), 0, 2000), [70, 25])).toBeLessThan(1e-6);
});

test.each(PROJECTIONS)("%s agrees with wcslib both ways, across longitude 0", (code) => {
  const projection = projectionAbout(direction([350, 40]), code);
  assertClose(projection.toPlaneDeg(direction([15, 55])), PLANE_OFFSETS_DEG[code], 1e-8);
  expect(arcsecApart(projection.fromPlaneDeg(...PLANE_OFFSETS_DEG[code]), [15, 55])).toBeLessThan(1e-4);
});

test.each(["SIN", "TAN"])("%s does not reach the far side of the sky", (code) => {
  expect(projectionAbout(direction([0, 0]), code).toPlaneDeg(direction([100, 0]))).toEqual([NaN, NaN]);
});

test("vectors and angles by hand", () => {
  expect([wrap(-10, 360), wrap(360, 360), wrap(25, 24)]).toEqual([350, 0, 1]);
  assertClose(unitVector(direction([60, 30])), [Math.sqrt(3) / 4, 3 / 4, 1 / 2], 1e-15);
  assertClose(Object.values(directionOf([1, -1, -Math.SQRT2])), [315, -45], 1e-12);
  assertClose(separationDeg(direction([0, 45]), direction([90, 45])), 60, 1e-12);
  assertClose(localAxes(direction([90, 0])).flat(), [0, 1, 0, -1, 0, 0, 0, 0, 1], 1e-15);
});

test("the beam is 1.2 λ/D, and the site is that of the GBT's own files", () => {
  assertClose([beamFwhmDeg(299_792_458), beamFwhmDeg(2 * 299_792_458, 25)], [0.68754935, 1.37509871], 1e-8);
  expect(GBT_SITE).toEqual(SITE);
});
