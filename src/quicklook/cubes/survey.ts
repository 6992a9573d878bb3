// A first pass over a map, which finds its lines and learns how noisy its spectra usually are. A line that is weak
// in the mean of a whole map still loses flux to a baseline, so the search is made in cells of about a beam too.
import { innerBand, withImages } from "../../calibration/maps/line-free";
import { channelNoise, finiteChannels, meanLevel, scatterAbout } from "../../calibration/maps/spectrum-quality";
import { BaselineRemover } from "../../calibration/maps/baseline-remover";
import { addScaled } from "../../numeric/fitting/least-squares";
import { median } from "../../numeric/statistics";
import { beamFwhmDeg } from "../../sky/beam";
import { projectionAbout, type Projection } from "../../sky/projection";
import { spectralAxis, type SpectralAxis } from "../../spectrum/axis";
import { mergeRegions, regionMask, type Region } from "../../spectrum/regions";
import type { Spectrum } from "../../spectrum/spectrum";
import { lineWindows, type Cell } from "./line-windows";

const MAX_BINS = 1024;
const CELL_BEAMS = 1.5;
/** A polynomial through less of the band than this runs wild in the rest. */
const LEAST_FREE_SHARE = 0.25;
const LEAST_FREE_CHANNELS = 32;
/** Lines that fill the band do not stand out from it, but show as this much noise or ripple in the usual spectrum. */
const GREATEST_USUAL_RATIO = 3;
/** A line's window is widened on each side by this part of it, for wings that the noise hides. */
const WING_SHARE = 0.15;
/** About how many spectra are kept to learn the usual noise from. */
const SAMPLE_SIZE = 32;

export interface SurveyResult {
  /** The ends of the lines, with their unit. */
  readonly lines: readonly string[];
  /** Whether the weakest features were taken for ripple, since they would have left too little of the band. */
  readonly isCrowded: boolean;
  /** How many channels are left for a baseline. */
  readonly freeCount: number;
  /** The median over the spectra of what `maxnoise` and `maxripple` limit. */
  readonly noiseRatio: number;
  readonly rippleRatio: number;
}

const positionOf = (spectrum: Spectrum) => ({
  longitudeDeg: spectrum.longitude_axis,
  latitudeDeg: spectrum.latitude_axis,
});

/** Takes the calibrated spectra of one map in K, all of one length. The first sets the channels. */
export class MapSurvey {
  private readonly throwChannels: number;
  private readonly band: Region;
  private readonly binSize: number;
  private readonly bins: Float64Array;
  private readonly axis: SpectralAxis;
  private readonly plane: Projection;
  private readonly cellDeg: number;
  private readonly cells = new Map<string, Cell>();
  private sample: Spectrum[] = [];
  private sampleStride = 1;
  private count = 0;
  /** How many channels the present scan is tuned away from the first. */
  private tuning = { timestamp: "", shift: 0 };

  constructor(private readonly first: Spectrum) {
    this.throwChannels = first.freq_switch_offset / first.frequency_interval || 0;
    this.band = innerBand(first.nchan, this.throwChannels);
    const width = this.band[1] - this.band[0] + 1;
    this.binSize = Math.ceil(width / MAX_BINS);
    this.bins = new Float64Array(Math.floor(width / this.binSize));
    this.axis = spectralAxis(first, { unit: first.line_rest_frequency > 0 ? "km/s" : "MHz" });
    this.plane = projectionAbout(positionOf(first), "CAR");
    this.cellDeg = CELL_BEAMS * beamFwhmDeg(first.reference_frequency);
  }

  add(spectrum: Spectrum): void {
    this.addToSample(spectrum);
    // Its own scatter weights each spectrum, so that a bad one adds little.
    const weight = 1 / this.fillBins(spectrum);
    if (!Number.isFinite(weight)) return;
    const [eastDeg, northDeg] = this.plane.toPlaneDeg(positionOf(spectrum));
    const key = `${Math.round(eastDeg / this.cellDeg)} ${Math.round(northDeg / this.cellDeg)}`;
    const cell = this.cells.get(key) ?? { sums: new Float64Array(this.bins.length), weight: 0 };
    this.cells.set(key, cell);
    addScaled(cell.sums, weight, this.bins);
    cell.weight += weight;
  }

  /** Undefined if the strongest line alone leaves too little of the band for a baseline. */
  result(): SurveyResult | undefined {
    const { band, axis } = this;
    const leastCount = Math.max(LEAST_FREE_CHANNELS, LEAST_FREE_SHARE * (band[1] - band[0] + 1));
    let lines: Region[] = [];
    let isCrowded = false;
    for (const { bins, core } of lineWindows(
      [...this.cells.values()],
      this.bins.length,
      this.throwChannels / this.binSize,
    )) {
      const choices = [bins, core].map((window) =>
        mergeRegions([...lines, this.inChannels(window)], { joinsNeighbours: true }),
      );
      const more = choices.find((choice) => this.freeOf(choice).length >= leastCount);
      if (!more && lines.length === 0) return undefined;
      isCrowded ||= more !== choices[0];
      lines = more ?? lines;
    }
    const free = this.freeOf(lines);
    if (free.length < leastCount) return undefined;
    const ratios = this.usualRatios(free);
    const hidesLines = Math.max(ratios.noiseRatio, ratios.rippleRatio) > GREATEST_USUAL_RATIO;
    if (hidesLines && lines.length === 0) return undefined;
    // Enough decimals to tell neighbouring channels apart.
    const decimals = Math.max(0, Math.min(9, Math.ceil(-Math.log10(Math.abs(axis.toX(1) - axis.toX(0))))));
    const ends = lines
      .map((line) => line.map(axis.toX).sort((a, b) => a - b))
      .sort((a, b) => a[0] - b[0])
      .flat();
    return {
      lines: ends.map((x) => `${x.toFixed(decimals)}${axis.unit}`),
      freeCount: free.length,
      isCrowded: isCrowded || hidesLines,
      ...ratios,
    };
  }

  /** Keeps every nth spectrum, and doubles n whenever there are too many. */
  private addToSample(spectrum: Spectrum): void {
    if (this.count++ % this.sampleStride !== 0) return;
    if (this.sample.push(spectrum) < 2 * SAMPLE_SIZE) return;
    this.sample = this.sample.filter((_, i) => i % 2 === 0);
    this.sampleStride *= 2;
  }

  /** Bins the spectrum and takes out its mean, with 0 for blanks. Returns its variance. */
  private fillBins(spectrum: Spectrum): number {
    const { bins, binSize, axis } = this;
    if (spectrum.timestamp !== this.tuning.timestamp) {
      const shift = Math.round(
        axis.toChannel(spectralAxis(spectrum, { unit: axis.unit, frame: axis.frame, veldef: axis.veldef }).toX(0)),
      );
      this.tuning = { timestamp: spectrum.timestamp, shift: shift || 0 };
    }
    const { data } = spectrum;
    let channel = this.band[0] - this.tuning.shift;
    let total = 0;
    let goodCount = 0;
    for (let bin = 0; bin < bins.length; bin++) {
      let sum = 0;
      for (const end = channel + binSize; channel < end; channel++) sum += data[channel];
      bins[bin] = sum;
      if (Number.isNaN(sum)) continue;
      total += sum;
      goodCount++;
    }
    const mean = total / goodCount;
    let squares = 0;
    for (let bin = 0; bin < bins.length; bin++) {
      bins[bin] = bins[bin] - mean || 0;
      squares += bins[bin] * bins[bin];
    }
    return squares / goodCount;
  }

  /** With room for its wings. */
  private inChannels([first, last]: Region): Region {
    const { band, binSize } = this;
    const wing = Math.ceil(WING_SHARE * binSize * (last - first + 1));
    return [
      Math.max(band[0], band[0] + binSize * first - wing),
      Math.min(band[1], band[0] + binSize * (last + 1) + wing),
    ];
  }

  private freeOf(lines: readonly Region[]): Int32Array {
    const { band } = this;
    const isLine = regionMask(withImages(lines, this.throwChannels, true), this.first.nchan);
    return Int32Array.from(isLine.keys()).filter((i) => i >= band[0] && i <= band[1] && !isLine[i]);
  }

  private usualRatios(free: Int32Array): Pick<SurveyResult, "noiseRatio" | "rippleRatio"> {
    const baseline = new BaselineRemover(1, this.first.nchan, free);
    const ratios = this.sample.map(({ data, tsys, frequency_resolution, exposure }) => {
      const channels = finiteChannels(data, free);
      const noise = channelNoise(data, channels);
      const expected = (tsys + Math.max(0, meanLevel(data, channels))) / Math.sqrt(frequency_resolution * exposure);
      const residuals = data.slice();
      baseline.subtract(residuals, channels);
      return { noise: noise / expected, ripple: scatterAbout(0, residuals, channels) / noise };
    });
    return {
      noiseRatio: median(ratios.map(({ noise }) => noise)),
      rippleRatio: median(ratios.map(({ ripple }) => ripple)),
    };
  }
}
