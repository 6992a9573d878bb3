import { RADIANS_PER_DEGREE, directionOf, rotate, rotateBack, unitVector } from "./vectors";
import type { Direction, Rotation } from "./vectors";

/** The rotation by the three equatorial precession angles ζ, z and θ, in arcseconds. */
function rotationBy(anglesArcsec: readonly number[]): Rotation {
  const [zeta, z, theta] = anglesArcsec.map((arcsec) => (arcsec / 3600) * RADIANS_PER_DEGREE);
  const { sin, cos } = Math;
  return [
    [
      cos(zeta) * cos(theta) * cos(z) - sin(zeta) * sin(z),
      -sin(zeta) * cos(theta) * cos(z) - cos(zeta) * sin(z),
      -sin(theta) * cos(z),
    ],
    [
      cos(zeta) * cos(theta) * sin(z) + sin(zeta) * cos(z),
      -sin(zeta) * cos(theta) * sin(z) + cos(zeta) * cos(z),
      -sin(theta) * sin(z),
    ],
    [cos(zeta) * sin(theta), -sin(zeta) * sin(theta), cos(theta)],
  ];
}

/** From J2000 to the mean equator and equinox of a Julian year (IAU 2006, Capitaine et al. 2003, to t³): 0.005″ over a century. */
export function precession(year: number): Rotation {
  const t = (year - 2000) / 100;
  return rotationBy([
    2.650545 + t * (2306.083227 + t * (0.2988499 + t * 0.01801828)),
    -2.650545 + t * (2306.077181 + t * (1.0927348 + t * 0.01826837)),
    t * (2004.191903 - t * (0.4294934 + t * 0.04182264)),
  ]);
}

/** Between two Julian equinoxes by the IAU 1976 angles (Lieske 1979), as IDL's library has it: 0.3″ a century from ours. */
export function iau1976Precession(fromYear: number, toYear: number): Rotation {
  const start = (fromYear - 2000) / 100;
  const t = (toYear - fromYear) / 100;
  const zeta = t * (2306.2181 + start * (1.39656 - 0.000139 * start) + t * (0.30188 - 0.000344 * start + 0.017998 * t));
  const z = zeta + t * t * (0.7928 + 0.00041 * start + 0.000205 * t);
  const theta = t * (2004.3109 - start * (0.8533 + 0.000217 * start) - t * (0.42665 + 0.000217 * start + 0.041833 * t));
  return rotationBy([zeta, z, theta]);
}

/** Between two Besselian equinoxes of FK4, by Newcomb's angles (Explanatory Supplement 1961): 0.01″ over a century. */
export function fk4Precession(fromYear: number, toYear: number): Rotation {
  const start = (fromYear - 1900) / 100;
  const t = (toYear - fromYear) / 100;
  const zeta = t * (2304.25 + 1.396 * start + t * (0.302 + 0.018 * t));
  return rotationBy([zeta, zeta + 0.791 * t * t, t * (2004.682 - 0.853 * start - t * (0.426 + 0.042 * t))]);
}

/** Between two Julian equinoxes of FK5. */
export function precess(position: Direction, fromYear: number, toYear: number): Direction {
  return directionOf(rotate(precession(toYear), rotateBack(precession(fromYear), unitVector(position))));
}
