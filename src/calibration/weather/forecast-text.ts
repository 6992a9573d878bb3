// The three forms in which the observatory prints forecasts:
//
//   Opacity(25,60722) = 0.2750                                        a value at 25 GHz
//   Opacity(60722) = {{a0 … a4} χ²} {{b0 … b4} χ²} {{c0 … c6} χ²}     polynomials in GHz for three bands
//   60722 {{a0 … a4} χ²} {{b0 … b4} χ²} {{c0 … c6} χ²}                the same in the archive, whose files name the quantity
import type { ForecastEpoch, WeatherQuantity } from "./forecast";

const UNKNOWN = -9999;
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const VALUE_LINE = new RegExp(String.raw`^(\w+)\s*\(\s*(${NUMBER})\s*,\s*(${NUMBER})\s*\)\s*=\s*(${NUMBER})$`, "i");
const POLYNOMIAL_LINE = new RegExp(
  String.raw`^(?:(\w+)\s*\(\s*(${NUMBER})\s*\)\s*=|(${NUMBER}))\s*(\{.*|-9999\b.*)$`,
  "i",
);
const GROUP = /\{\s*\{([^{}]*)\}[^{}]*\}/g;
const BAND_COUNT = 3;

export interface ForecastText {
  /** In order of time. */
  readonly epochs: Readonly<Record<WeatherQuantity, readonly ForecastEpoch[]>>;
  /** The lines, counted from 1, that are neither forecasts nor comments. */
  readonly unreadLines: readonly number[];
}

const known = (value: number) => (value === UNKNOWN ? NaN : value);

function polynomialsIn(text: string): number[][] | undefined {
  if (!text.startsWith("{")) return Array.from({ length: BAND_COUNT }, () => [NaN]);
  const groups = Array.from(text.matchAll(GROUP), ([, terms]) =>
    terms
      .trim()
      .split(/\s+/)
      .map((term) => Number(term || NaN)),
  );
  if (groups.length !== BAND_COUNT || !groups.flat().every(Number.isFinite)) return undefined;
  return groups.map((terms) => terms.map(known));
}

/** Lines of other quantities are passed over. `unnamed` is the quantity of the archive's lines. */
export function parseForecast(text: string, unnamed: WeatherQuantity): ForecastText {
  const byTime = { opacity: new Map<number, ForecastEpoch>(), tatm: new Map<number, ForecastEpoch>() };
  const epochOf = (name: string, mjd: number): ForecastEpoch | undefined => {
    const quantity = name.toLowerCase();
    if (quantity !== "opacity" && quantity !== "tatm") return undefined;
    const epoch = byTime[quantity].get(mjd) ?? { mjd, values: new Map() };
    byTime[quantity].set(mjd, epoch);
    return epoch;
  };
  const unreadLines: number[] = [];
  for (const [index, whole] of text.split("\n").entries()) {
    const line = whole.replace(/#.*/s, "").trim();
    if (line === "") continue;
    const value = VALUE_LINE.exec(line);
    const fit = value ? null : POLYNOMIAL_LINE.exec(line);
    const polynomials = fit && polynomialsIn(fit[4]);
    if (value) {
      epochOf(value[1], Number(value[3]))?.values.set(Number(value[2]), known(Number(value[4])));
    } else if (fit && polynomials) {
      const epoch = epochOf(fit[1] ?? unnamed, Number(fit[2] ?? fit[3]));
      if (epoch) epoch.polynomials = polynomials;
    } else {
      unreadLines.push(index + 1);
    }
  }
  const inOrder = (epochs: Map<number, ForecastEpoch>) => [...epochs.values()].sort((a, b) => a.mjd - b.mjd);
  return { epochs: { Opacity: inOrder(byTime.opacity), Tatm: inOrder(byTime.tatm) }, unreadLines };
}
