// Tcal across the channels of one band, and the shape that it gives to Tsys there.
import { indices, interpolate } from "../../numeric/interpolation";
import { clamp } from "../../numeric/rounding";
import { median } from "../../numeric/statistics";
import { channelFrequencyHz } from "../../spectrum/axis";
import type { SpectrumHeader } from "../../spectrum/header";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { centralMean } from "../arithmetic/formulas";
import { handOf, levelOf, type TcalCurve } from "./tcal-curves";

/** The diode's step is noisy in single channels, so Tcal and that step are both smoothed to this many pieces. */
const PIECE_COUNT = 64;
const LEAST_PIECE_CHANNELS = 16;
/** Doppler tracking and frequency switching move a band a little beyond the one in which Tcal was measured. */
const LEAST_COVERAGE = 0.8;
const SILENT_COVERAGE = 0.95;

/** The medians of pieces of the band, joined by straight lines. Interference and blanks leave no trace in it. */
export function smoothedAcrossBand(values: Float64Array): Float64Array {
  const count = clamp(Math.floor(values.length / LEAST_PIECE_CHANNELS), 2, PIECE_COUNT);
  const pieces = Array.from({ length: count }, (_, i) => {
    const [first, end] = [i, i + 1].map((edge) => Math.round((edge * values.length) / count));
    return { centre: (first + end - 1) / 2, level: median(values.subarray(first, end)) };
  }).filter(({ level }) => level > 0);
  if (pieces.length < 2) return values.map(() => pieces[0]?.level ?? NaN);
  const x = Float64Array.from(pieces, ({ centre }) => centre);
  const y = Float64Array.from(pieces, ({ level }) => level);
  return interpolate(
    { x, y },
    indices(values.length).map((channel) => clamp(channel, x[0], x[x.length - 1])),
  );
}

const rangeText = (endsHz: readonly number[]) => `${endsHz.map((hz) => (hz / 1e6).toFixed(1)).join(" to ")} MHz`;
const endsOf = ({ frequenciesHz }: TcalCurve) => [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];

/** The curve of that feed, polarization and diode that covers most of the band. Of equals it is the last. */
function chosenCurve(curves: readonly TcalCurve[], header: SpectrumHeader, channelCount: number, reporter: Reporter) {
  const beam = `feed ${header.feed}, polarization ${header.polarization}`;
  const wanted = { feed: header.feed, hand: handOf(header.polarization), level: levelOf(header.caltype) };
  const own = curves.filter(
    ({ feed, hand, level }) => feed === wanted.feed && hand === wanted.hand && level === wanted.level,
  );
  if (own.length === 0) {
    const known = [...new Set(curves.map(({ feed, hand, level }) => `${feed}${hand} ${level}`))].join(", ");
    throw new UserError(
      `tcal has nothing for ${beam} with the ${wanted.level} diode; it has ${known}.`,
      "Each of these has its own temperature: run gettcal for each, and give all the spectra.",
    );
  }
  const bandHz = [0, channelCount - 1].map((channel) => channelFrequencyHz(header, channel)).sort((a, b) => a - b);
  const coverageOf = (curve: TcalCurve) => {
    const [lowHz, highHz] = endsOf(curve);
    return (Math.min(highHz, bandHz[1]) - Math.max(lowHz, bandHz[0])) / (bandHz[1] - bandHz[0]);
  };
  const curve = own.reduce((best, other) => (coverageOf(other) >= coverageOf(best) ? other : best));
  const problem = `Tcal of ${beam} is known from ${rangeText(endsOf(curve))}, but the band is ${rangeText(bandHz)}.`;
  if (!(coverageOf(curve) >= LEAST_COVERAGE))
    throw new UserError(problem, "Measure it with this tuning, or give a number.");
  if (coverageOf(curve) < SILENT_COVERAGE) reporter.warn(`${problem} Its last value was used beyond that.`);
  return curve;
}

export interface BandTcal {
  readonly origin: string;
  /** In each channel, smoothed. */
  readonly kelvins: Float64Array;
  /** Over the central 80% of the band. */
  readonly meanK: number;
}

export function bandTcal(
  curves: readonly TcalCurve[],
  header: SpectrumHeader,
  channelCount: number,
  reporter: Reporter,
): BandTcal {
  const curve = chosenCurve(curves, header, channelCount, reporter);
  const [lowHz, highHz] = endsOf(curve);
  const skyHz = indices(channelCount).map((channel) => channelFrequencyHz(header, channel));
  const sampled = interpolate({ x: curve.frequenciesHz, y: curve.kelvins }, skyHz);
  const kelvins = smoothedAcrossBand(
    sampled.map((value, i) => (skyHz[i] >= lowHz && skyHz[i] <= highHz ? value : NaN)),
  );
  return { origin: curve.origin, kelvins, meanK: centralMean(channelCount, (channel) => kelvins[channel]) };
}
