import { LIGHT_SPEED_MPS } from "./doppler";
import { RADIANS_PER_DEGREE } from "./vectors";

export const GBT_DIAMETER_M = 100;
/** Degrees east, degrees north, metres. */
export const GBT_SITE = [-79.83983, 38.43312, 824.6] as const;

/**
 * 1.2 λ/D, for the usual taper of the illumination. On the GBT that is 742″ at 1 GHz. A real beam's factor depends on its
 * feed, as 1.02 + 0.0135 × the edge taper in dB (Goldsmith 1998), so this is good to about 5%.
 */
export function beamFwhmDeg(frequencyHz: number, diameterM = GBT_DIAMETER_M): number {
  return (1.2 * LIGHT_SPEED_MPS) / (frequencyHz * diameterM) / RADIANS_PER_DEGREE;
}
