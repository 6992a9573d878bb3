import { directionOf, unitVector, type Direction } from "../../../sky/vectors";

export const at = (longitudeDeg: number, latitudeDeg: number): Direction => ({ longitudeDeg, latitudeDeg });

export const pairOf = ({ longitudeDeg, latitudeDeg }: Direction): number[] => [longitudeDeg, latitudeDeg];

/** By the obliquity, this turns ecliptic coordinates into equatorial ones. */
export function tiltedAboutEquinox(position: Direction, angleRad: number): Direction {
  const [x, y, z] = unitVector(position);
  return directionOf([
    x,
    y * Math.cos(angleRad) - z * Math.sin(angleRad),
    y * Math.sin(angleRad) + z * Math.cos(angleRad),
  ]);
}
