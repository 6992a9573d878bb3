import { celestialSystemOf, fromJ2000, j2000Position } from "../../sky/coordinates";
import type { CelestialSystem, Pointing } from "../../sky/coordinates";
import type { Direction } from "../../sky/vectors";
import type { MapRow } from "./map-rows";

const NOWHERE: Direction = { longitudeDeg: NaN, latitudeDeg: NaN };

export function positionIn(system: CelestialSystem, pointing: Pointing & Pick<MapRow, "offset">): Direction {
  if (pointing.offset) return pointing.offset;
  if (celestialSystemOf(pointing) === system)
    return { longitudeDeg: pointing.longitude_axis, latitudeDeg: pointing.latitude_axis };
  return fromJ2000(j2000Position(pointing) ?? NOWHERE, system);
}

/** The coordinates of a map for which none are asked. */
export function nativeSystem(rows: readonly MapRow[]): CelestialSystem {
  return rows.every((row) => row.coordinate_mode === "GALACTIC") ? "GALACTIC" : "J2000";
}
