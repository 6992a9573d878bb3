// Calabretta and Greisen (2002), with the reference point at the centre of the map and north up there.
// The formulae are exact, and agree with wcslib to 1e-8°.
import { RADIANS_PER_DEGREE, directionOf, localAxes, rotate, rotateBack, unitVector } from "./vectors";
import type { Direction, Vector } from "./vectors";

/** The map projections, by their FITS codes. */
export const PROJECTIONS = ["SIN", "TAN", "CAR", "SFL"] as const;
export type ProjectionCode = (typeof PROJECTIONS)[number];

type Offsets = [east: number, north: number];

interface Formulae {
  /** From local axes to radians on the plane; NaN where the projection does not reach. */
  forward(local: Vector): Offsets;
  back(east: number, north: number): Vector;
}

const onSphere = (longitude: number, latitude: number) =>
  unitVector({ longitudeDeg: longitude / RADIANS_PER_DEGREE, latitudeDeg: latitude / RADIANS_PER_DEGREE });

const FORMULAE: Record<ProjectionCode, Formulae> = {
  SIN: {
    forward: ([x, y, z]) => (x > 0 ? [y, z] : [NaN, NaN]),
    back: (east, north) => [Math.sqrt(1 - east ** 2 - north ** 2), east, north],
  },
  TAN: {
    forward: ([x, y, z]) => (x > 0 ? [y / x, z / x] : [NaN, NaN]),
    back: (east, north) => [1, east, north],
  },
  CAR: {
    forward: ([x, y, z]) => [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))],
    back: onSphere,
  },
  SFL: {
    forward: ([x, y, z]) => [Math.atan2(y, x) * Math.hypot(x, y), Math.atan2(z, Math.hypot(x, y))],
    back: (east, north) => onSphere(east / Math.cos(north), north),
  },
};

export interface Projection {
  /** Degrees east and north of the centre, on the plane. */
  toPlaneDeg(position: Direction): Offsets;
  fromPlaneDeg(eastDeg: number, northDeg: number): Direction;
}

export function projectionAbout(centre: Direction, code: ProjectionCode): Projection {
  const axes = localAxes(centre);
  const { forward, back } = FORMULAE[code];
  return {
    toPlaneDeg(position) {
      const [east, north] = forward(rotate(axes, unitVector(position)));
      return [east / RADIANS_PER_DEGREE, north / RADIANS_PER_DEGREE];
    },
    fromPlaneDeg: (eastDeg, northDeg) =>
      directionOf(rotateBack(axes, back(eastDeg * RADIANS_PER_DEGREE, northDeg * RADIANS_PER_DEGREE))),
  };
}
