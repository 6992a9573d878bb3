// What `spectrum.average` takes. Averaging stands above spectra, since it makes them.
import type { Reporter } from "../../support/reporter";

/** For each spectrum a weight, or an array with a weight for each channel. */
export type WeightList = ArrayLike<number> | readonly ArrayLike<number>[];

/** The options of `spectrum.average`. */
export interface SpectrumAverageOptions {
  /** One of `WEIGHTINGS`, by default 'tsys', or a list of weights. */
  readonly weights?: "tsys" | "none" | "rms" | WeightList;
  /** One of `ALIGNMENTS`, by default 'none'. As in dysh, true lines up the frequencies. */
  readonly align?: "none" | "velocity" | "frequency" | "xaxis" | "restfreq" | boolean;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}
