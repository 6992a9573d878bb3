import type { SpectrumHeader } from "../header";

/** The header fields that an average combines. All others come from its first spectrum. */
export type AveragedFields = Pick<SpectrumHeader, "tsys" | "exposure" | "duration" | "frequency_resolution">;

/** The running totals of an average's header, under the names of GBTIDL's accum_struct. */
export class HeaderTotals {
  /** The summed exposure, in seconds. */
  teff = 0;
  /** The summed duration, in seconds. */
  tint = 0;
  /** The sum of each weight times the square of its Tsys in K. */
  tsys_sq = 0;
  /** The sum of the weights of the spectra that have a Tsys. */
  tsys_wt = 0;
  /** The coarsest frequency resolution so far, in Hz. */
  f_res = 0;
  /** How many spectra have been added. */
  n = 0;

  /** @internal */
  addHeader({ tsys, exposure, duration, frequency_resolution }: AveragedFields, weight: number): void {
    const exposureS = exposure > 0 ? exposure : 1;
    this.teff += exposureS;
    this.tint += duration > exposureS ? duration : exposureS;
    if (Number.isFinite(tsys)) {
      this.tsys_sq += weight * tsys * tsys;
      this.tsys_wt += weight;
    }
    this.f_res = Math.max(this.f_res, frequency_resolution);
    this.n++;
  }

  /** @internal */
  averagedFields(): AveragedFields {
    const tsys = Math.sqrt(this.tsys_sq / this.tsys_wt);
    return {
      tsys: Number.isFinite(tsys) ? tsys : 1,
      exposure: this.teff,
      duration: this.tint,
      frequency_resolution: this.f_res,
    };
  }
}
