import { beamFwhmDeg } from "../sky/beam";
import { separationDeg, type Direction } from "../sky/vectors";

/** One spectral line of a simulated source. */
export interface SimulatedLine {
  /** The antenna temperature at the line's peak, in K, with the beam on the source. */
  readonly peakK: number;
  /** The full width at half maximum, in km/s. */
  readonly fwhmKmps: number;
  /** The line's velocity less that of the source, in km/s; 0 by default. */
  readonly offsetKmps?: number;
  /** Gives the line the two horns of a rotating disc. It is a Gaussian by default. */
  readonly doubleHorn?: boolean;
}

/** A source in a simulated observation. Every IF sees the same lines, about its own rest frequency. */
export interface SimulatedSource {
  /** The name that goes into the headers. */
  readonly name: string;
  /** The right ascension (J2000), in degrees. */
  readonly raDeg: number;
  /** The declination (J2000), in degrees. */
  readonly decDeg: number;
  /** The velocity in km/s, in the frame and definition of the observation's `veldef`; 0 by default. */
  readonly velocityKmps?: number;
  /** The spectral lines; none by default. */
  readonly lines?: readonly SimulatedLine[];
  /** The antenna temperature of the continuum, in K, with the beam on the source; 0 by default. */
  readonly continuumK?: number;
  /** The FWHM of a Gaussian source, in degrees. It is a point by default. */
  readonly sizeDeg?: number;
}

const gaussian = (offset: number, fwhm: number) => Math.exp(-4 * Math.LN2 * (offset / fwhm) ** 2);

/** A trough between two horns, whose soft edges stand at ± half the width. It peaks near 1. */
function doubleHorn(offset: number, width: number): number {
  const position = Math.min(2, Math.abs((2 * offset) / width));
  return (0.6 + 0.6 * position ** 2) / (1 + Math.exp(30 * (position - 1)));
}

/** With the beam on the source. */
export function antennaTemperatureK(source: SimulatedSource, velocityKmps: number): number {
  let totalK = source.continuumK ?? 0;
  for (const line of source.lines ?? []) {
    const offsetKmps = velocityKmps - (source.velocityKmps ?? 0) - (line.offsetKmps ?? 0);
    totalK += line.peakK * (line.doubleHorn ? doubleHorn : gaussian)(offsetKmps, line.fwhmKmps);
  }
  return totalK;
}

export function positionOf(source: SimulatedSource): Direction {
  return { longitudeDeg: source.raDeg, latitudeDeg: source.decDeg };
}

/** The part of the source's temperature that a Gaussian beam picks up. */
export function beamResponse(source: SimulatedSource, pointing: Direction, frequencyHz: number): number {
  return gaussian(
    separationDeg(positionOf(source), pointing),
    Math.hypot(beamFwhmDeg(frequencyHz), source.sizeDeg ?? 0),
  );
}
