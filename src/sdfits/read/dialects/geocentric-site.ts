import { siteFromGeocentric } from "../../../sky/geodetic";
import type { VirtualColumns } from "../virtual-columns";
import { supplyConstants } from "./dialect";

/** SITELONG, SITELAT and SITEELEV from the geocentric OBSGEO-X, -Y and -Z. */
export function supplySiteFromGeocentric(columns: VirtualColumns): void {
  const [x, y, z] = ["X", "Y", "Z"].map((axis) => columns.quantity("length", `OBSGEO-${axis}`)?.(0) ?? NaN);
  if (!(Math.hypot(x, y, z) > 0)) return;
  const [SITELONG, SITELAT, SITEELEV] = siteFromGeocentric([x, y, z]);
  supplyConstants(columns, { SITELONG, SITELAT, SITEELEV });
}
