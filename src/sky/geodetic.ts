import { RADIANS_PER_DEGREE, type Vector } from "./vectors";

const WGS84_RADIUS_M = 6_378_137;
const WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3;

/** Degrees east, degrees north and metres above the WGS84 ellipsoid, from geocentric metres. */
export function siteFromGeocentric([x, y, z]: Vector): [eastDeg: number, northDeg: number, heightM: number] {
  const fromAxisM = Math.hypot(x, y);
  let latitude = Math.atan2(z, fromAxisM);
  let heightM = 0;
  for (let pass = 0; pass < 6; pass++) {
    const sin = Math.sin(latitude);
    const normalM = WGS84_RADIUS_M / Math.sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sin ** 2);
    heightM = fromAxisM * Math.cos(latitude) + z * sin - WGS84_RADIUS_M ** 2 / normalM;
    latitude = Math.atan2(z + WGS84_ECCENTRICITY_SQUARED * normalM * sin, fromAxisM);
  }
  return [Math.atan2(y, x) / RADIANS_PER_DEGREE, latitude / RADIANS_PER_DEGREE, heightM];
}
