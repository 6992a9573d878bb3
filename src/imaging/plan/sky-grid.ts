import { fromJ2000, toJ2000, type CelestialSystem } from "../../sky/coordinates";
import type { SkyPosition } from "../../sky/position-text";
import { projectionAbout, type ProjectionCode } from "../../sky/projection";
import type { Direction } from "../../sky/vectors";

/** The pixels of a map. East is to the left, so x grows westwards. */
export interface SkyGrid {
  readonly centre: SkyPosition;
  readonly projection: ProjectionCode;
  readonly size: readonly [nx: number, ny: number];
  readonly cellDeg: readonly [number, number];
  /** Where the centre lies, counting pixels from 0. */
  readonly centrePixel: readonly [number, number];
}

export function pixelLocator({
  centre,
  projection,
  cellDeg,
  centrePixel,
}: SkyGrid): (position: Direction) => [x: number, y: number] {
  const { toPlaneDeg } = projectionAbout(centre, projection);
  return (position) => {
    const [eastDeg, northDeg] = toPlaneDeg(position);
    return [centrePixel[0] - eastDeg / cellDeg[0], centrePixel[1] + northDeg / cellDeg[1]];
  };
}

export function pixelPosition({ centre, projection, cellDeg, centrePixel }: SkyGrid, x: number, y: number): Direction {
  return projectionAbout(centre, projection).fromPlaneDeg(
    (centrePixel[0] - x) * cellDeg[0],
    (y - centrePixel[1]) * cellDeg[1],
  );
}

export function convertPosition(position: SkyPosition, system: CelestialSystem): Direction {
  return position.system === system ? position : fromJ2000(toJ2000(position, position.system), system);
}
