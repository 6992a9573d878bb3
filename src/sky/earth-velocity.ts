import vsop87Earth from "astronomia/data/vsop87Bearth";
import { Planet } from "astronomia/planetposition";
import { BaryState, Body } from "astronomy-engine";
import { interpolatedInTime } from "./interpolated-in-time";
import { JD_OF_MJD_ZERO, MJD_OF_J2000, SECONDS_PER_DAY } from "./time";
import { RADIANS_PER_DEGREE, addScaled, rotate, unitVector, type Rotation, type Vector } from "./vectors";

const MPS_PER_AU_PER_DAY = 149_597_870_700 / SECONDS_PER_DAY;

/** Bretagnon and Francou (1988). */
const VSOP87_TO_J2000: Rotation = [
  [1, 0.00000044036, -0.000000190919],
  [-0.000000479966, 0.917482137087, -0.397776982902],
  [0, 0.397776982902, 0.917482137087],
];

/** Between half-hour nodes a straight line errs by under 1 mm/s. */
const NODES_PER_DAY = 48;

/** The Earth on J2000 axes, from the full VSOP87 series. */
export function heliocentricPositionAu(mjd: number): Vector {
  const { lon, lat, range } = new Planet({ ...vsop87Earth, type: "B" }).position2000(mjd + JD_OF_MJD_ZERO);
  const ecliptic = unitVector({ longitudeDeg: lon / RADIANS_PER_DEGREE, latitudeDeg: lat / RADIANS_PER_DEGREE });
  return addScaled([0, 0, 0], rotate(VSOP87_TO_J2000, ecliptic), range);
}

/**
 * On J2000 axes, from the full VSOP87 series; within 0.02 m/s of ERFA on the dates that test/sky compares.
 * The time is used as given: like GBTIDL, callers pass UTC.
 */
export const earthHeliocentricVelocityMps = interpolatedInTime(NODES_PER_DAY, (mjd) => {
  const halfStepDays = 1 / 64;
  const stepAu = addScaled(heliocentricPositionAu(mjd + halfStepDays), heliocentricPositionAu(mjd - halfStepDays), -1);
  return addScaled([0, 0, 0], stepAu, MPS_PER_AU_PER_DAY / (2 * halfStepDays));
});

/** On J2000 axes, from the masses and orbits of the four giant planets; within 0.2 m/s of ERFA on the same dates. */
export const sunBarycentricVelocityMps = interpolatedInTime(NODES_PER_DAY, (mjd) => {
  const { vx, vy, vz } = BaryState(Body.Sun, mjd - MJD_OF_J2000);
  return addScaled([0, 0, 0], [vx, vy, vz], MPS_PER_AU_PER_DAY);
});
