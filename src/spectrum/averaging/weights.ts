import { summarize } from "../../numeric/statistics";
import type { Spectrum } from "../spectrum";
import { isCrossPolarization } from "./polarizations";

/** The ways to weight an average: by exposure · resolution / Tsys², equally, or by 1 / variance of the samples. */
export const WEIGHTINGS = ["tsys", "none", "rms"] as const;
/** One of `WEIGHTINGS`. */
export type Weighting = (typeof WEIGHTINGS)[number];

/** The inverse of the variance that the radiometer equation gives. */
export function radiometerWeight(exposureS: number, resolutionHz: number, tsysK: number): number {
  return (exposureS * Math.abs(resolutionHz)) / (tsysK * tsysK);
}

/** GBTIDL's default weight, in which a missing exposure counts as 1 s. */
export function tsysWeightOf(header: Pick<Spectrum, "exposure" | "frequency_resolution" | "tsys">): number {
  return radiometerWeight(header.exposure > 0 ? header.exposure : 1, header.frequency_resolution, header.tsys);
}

/**
 * A negative Tsys turns a calibrated spectrum upside down. Total power is not scaled by Tsys, and GBTIDL's getsigref
 * relies on that: it swaps the diode's states in its mean reference, which changes only the sign of Tsys.
 */
function isUpsideDown({ tsys, polarization, units, data }: Spectrum): boolean {
  if (!(tsys < 0) || isCrossPolarization(polarization)) return false;
  return units !== "Counts" || data.some((sample) => sample < 0);
}

/** The square of Tsys would hide that a spectrum is upside down, so such a spectrum gets no weight. */
export function weightOf(spectrum: Spectrum, weighting: Weighting = "tsys"): number {
  switch (weighting) {
    case "tsys":
      return isUpsideDown(spectrum) ? NaN : tsysWeightOf(spectrum);
    case "none":
      return 1;
    case "rms":
      return 1 / summarize(spectrum.data).variance;
  }
}
