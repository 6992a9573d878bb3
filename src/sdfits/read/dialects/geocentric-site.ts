import { RADIANS_PER_DEGREE } from "../../../sky/vectors";
import type { VirtualColumns } from "../virtual-columns";
import { supplyConstants } from "./dialect";

const WGS84_RADIUS_M = 6_378_137;
const WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3;

/** SITELONG, SITELAT and SITEELEV from the geocentric OBSGEO-X, -Y and -Z. */
export function supplySiteFromGeocentric(columns: VirtualColumns): void {
  const [x, y, z] = ["X", "Y", "Z"].map((axis) => columns.quantity("length", `OBSGEO-${axis}`)?.(0) ?? NaN);
  const fromAxisM = Math.hypot(x, y);
  if (!(Math.hypot(fromAxisM, z) > 0)) return;
  let [latitude, heightM] = [Math.atan2(z, fromAxisM), 0];
  for (let pass = 0; pass < 6; pass++) {
    const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
    const normalM = WGS84_RADIUS_M / Math.sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sin ** 2);
    heightM = fromAxisM * cos + z * sin - WGS84_RADIUS_M ** 2 / normalM;
    latitude = Math.atan2(z + WGS84_ECCENTRICITY_SQUARED * normalM * sin, fromAxisM);
  }
  supplyConstants(columns, {
    SITELONG: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    SITELAT: latitude / RADIANS_PER_DEGREE,
    SITEELEV: heightM,
  });
}
