import { fromJ2000, j2000Position, precess } from "../sky/coordinates";
import { UserError } from "../support/user-error";
import type { SpectrumHeader } from "./header";

/**
 * Right ascension and declination in degrees at the header's equinox, whatever coordinates the position is stored in.
 * From azimuth and elevation, hour angle or apparent place they are good to 1″, and refraction is not removed.
 */
export function equatorialPosition(header: SpectrumHeader): { longitudeDeg: number; latitudeDeg: number } {
  if (typeof header?.coordinate_mode !== "string")
    throw new UserError("equatorialPosition needs a spectrum.", "Give one such as g.s[0].");
  const { coordinate_mode, radesys, equinox } = header;
  if (coordinate_mode === "RADEC" && radesys !== "GAPPT") {
    return { longitudeDeg: header.longitude_axis, latitudeDeg: header.latitude_axis };
  }
  const j2000 = j2000Position(header);
  if (!j2000) {
    throw new UserError(
      `Scan ${header.scan_number} has no valid pointing.`,
      "Look at its coordinate_mode, longitude_axis and latitude_axis.",
    );
  }
  return equinox === 1950 ? fromJ2000(j2000, "B1950") : precess(j2000, 2000, equinox >= 1900 ? equinox : 2000);
}
