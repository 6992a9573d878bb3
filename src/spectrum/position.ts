import { fromJ2000, j2000Position, precess } from "../sky/coordinates";
import { badValue } from "../support/arguments";
import { UserError } from "../support/user-error";
import type { SpectrumHeader } from "./header";

/** Data in horizon or Galactic coordinates have an equinox of 0, which is no year. */
const FIRST_EQUINOX = 1900;

/**
 * Right ascension and declination in degrees at an equinox, by default the header's, whatever coordinates the position
 * is stored in. A stored right ascension is only precessed, without the 1″ between FK4 and FK5. From azimuth and elevation, hour angle or apparent place they are good to 1″, and refraction is not removed.
 */
export function equatorialPosition(
  header: SpectrumHeader,
  toEquinox?: number,
): { longitudeDeg: number; latitudeDeg: number } {
  if (typeof header?.coordinate_mode !== "string")
    throw new UserError("equatorialPosition needs a spectrum.", "Give one such as g.s[0].");
  const { coordinate_mode, radesys } = header;
  const ownEquinox = header.equinox >= FIRST_EQUINOX ? header.equinox : 2000;
  const equinox = toEquinox ?? ownEquinox;
  if (typeof equinox !== "number" || !(equinox >= FIRST_EQUINOX))
    throw badValue("The equinox", equinox, `a year from ${FIRST_EQUINOX} on`);
  if (coordinate_mode === "RADEC" && radesys !== "GAPPT") {
    const stored = { longitudeDeg: header.longitude_axis, latitudeDeg: header.latitude_axis };
    return equinox === ownEquinox ? stored : precess(stored, ownEquinox, equinox);
  }
  const j2000 = j2000Position(header);
  if (!j2000) {
    throw new UserError(
      `Scan ${header.scan_number} has no valid pointing.`,
      "Look at its coordinate_mode, longitude_axis and latitude_axis.",
    );
  }
  return equinox === 1950 ? fromJ2000(j2000, "B1950") : precess(j2000, 2000, equinox);
}
