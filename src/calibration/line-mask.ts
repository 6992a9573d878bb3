import { celestialSystemOf, fromJ2000, j2000Position } from "../sky/coordinates";
import type { Frame } from "../sky/frame-names";
import type { SkyPosition } from "../sky/position-text";
import { projectionAbout, type ProjectionCode } from "../sky/projection";
import type { SpectrumHeader } from "../spectrum/header";
import { badValue, type Check } from "../support/arguments";

/** Where a map has emission, by position and frequency. `readLineMask` makes one from a FITS cube. */
export interface LineMask {
  /** The file that it was read from. */
  readonly file: string;
  /** @internal */
  readonly cells: MaskCells;
}

/** Plain data, so that threads can take it. */
export interface MaskCells {
  readonly centre: SkyPosition;
  readonly projection: ProjectionCode;
  readonly size: readonly [nx: number, ny: number];
  readonly cellDeg: readonly [number, number];
  readonly centrePixel: readonly [number, number];
  readonly frame: Frame;
  /** The outer edges of its channels. */
  readonly bandHz: readonly number[];
  /** The pixels that have emission, each with the two edges of every run of channels that does. */
  readonly edgesHzByPixel: ReadonlyMap<number, readonly number[]>;
}

export const asLineMask: Check<LineMask> = (name, given) => {
  if ((given as LineMask | null)?.cells?.edgesHzByPixel) return given as LineMask;
  throw badValue(name, given, "what readLineMask('mask.fits') returns");
};

/** Gives the edges of the emission at a spectrum's position, in the mask's frame, or undefined beyond the mask. */
export function emissionFinder(mask: MaskCells): (header: SpectrumHeader) => readonly number[] | undefined {
  const { centre, size, cellDeg, centrePixel } = mask;
  const { toPlaneDeg } = projectionAbout(centre, mask.projection);
  return (header) => {
    const stored = { longitudeDeg: header.longitude_axis, latitudeDeg: header.latitude_axis };
    const isAlike = celestialSystemOf(header) === centre.system;
    const j2000 = isAlike ? undefined : j2000Position(header);
    if (!isAlike && !j2000) return undefined;
    const [eastDeg, northDeg] = toPlaneDeg(j2000 ? fromJ2000(j2000, centre.system) : stored);
    const x = Math.round(centrePixel[0] - eastDeg / cellDeg[0]);
    const y = Math.round(centrePixel[1] + northDeg / cellDeg[1]);
    return x >= 0 && x < size[0] && y >= 0 && y < size[1]
      ? (mask.edgesHzByPixel.get(y * size[0] + x) ?? [])
      : undefined;
  };
}
