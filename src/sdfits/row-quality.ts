// The one test of whether a row is usable, and the count of those that are not. Calibration, averaging of stored
// records, the gridder and quicklook all ask here. Worker threads load this file, so it imports nothing heavy.
import { describeIntegers } from "../support/number-lists";

/** Each reason, in words that follow a count. */
const FAULT_PHRASES = {
  /** No sample is finite. Infinity counts as blank, like NaN. */
  blank: "blank or flagged",
  /** Every finite sample has the same value, as when a backend drops a dump and zeros are written. */
  constant: "constant, such as all zeros",
  /** Most samples are zero or less, which no raw total power can be. */
  negative: "with zero or negative counts",
  /** The position is not finite, or lies beyond a pole. */
  pointing: "with no pointing",
  /** The position is exactly (0, 0), which is what is written when the antenna's position is lost. */
  origin: "with no pointing (exactly 0, 0)",
  axis: "with no frequency axis",
  tsys: "with no positive Tsys",
  tcal: "with no positive Tcal",
  exposure: "with no positive exposure",
  /** A MeasurementSet stores its weights. */
  weight: "with no positive WEIGHT",
  reference: "with no usable reference",
  /** The last four are the verdicts of getmap's cleaning, by limits that the user chose. */
  tsysLimit: "with Tsys beyond mintsys or maxtsys",
  noisy: "noisier than maxnoise",
  ripple: "with more ripple than maxripple",
  window: "with too few channels for the baseline",
} as const;

/** Why a row cannot be used. */
export type RowFault = keyof typeof FAULT_PHRASES;

/** Every reason. A thread can pass one on as its place in this list. */
export const ROW_FAULTS = Object.keys(FAULT_PHRASES) as readonly RowFault[];

/** A reason in words that follow a count. */
export function faultPhrase(fault: RowFault): string {
  return FAULT_PHRASES[fault];
}

/** The reasons that count for one purpose. A parked scan has no pointing, for example, and still calibrates. */
export type RowChecks = Readonly<Partial<Record<RowFault, boolean>>>;

/** How many channels the quick look takes, spread evenly over the band. */
const PROBE_COUNT = 8;

/** Nearly every row is cleared by a few of its samples, so the test costs nothing beside reading the row. */
function isPlainlyGood(count: number, sampleAt: (channel: number) => number, checks: RowChecks): boolean {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let probe = 0; probe < PROBE_COUNT; probe++) {
    const sample = sampleAt(Math.floor(((probe + 0.5) * count) / PROBE_COUNT));
    if (!Number.isFinite(sample)) continue;
    if (sample < lowest) lowest = sample;
    if (sample > highest) highest = sample;
  }
  return lowest < highest && (lowest > 0 || !checks.negative);
}

function faultOfSamples(count: number, sampleAt: (channel: number) => number, checks: RowChecks) {
  if (count > 0 && isPlainlyGood(count, sampleAt, checks)) return undefined;
  let finiteCount = 0;
  let positiveCount = 0;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let channel = 0; channel < count; channel++) {
    const sample = sampleAt(channel);
    if (!Number.isFinite(sample)) continue;
    finiteCount++;
    if (sample > 0) positiveCount++;
    if (sample < lowest) lowest = sample;
    if (sample > highest) highest = sample;
  }
  if (finiteCount === 0) return checks.blank ? "blank" : undefined;
  if (checks.constant && finiteCount > 1 && lowest === highest) return "constant";
  return checks.negative && 2 * positiveCount < finiteCount ? "negative" : undefined;
}

/** Judges a row's samples as blank, constant or negative. The array may be a view of WebAssembly memory. */
export function sampleFault(samples: ArrayLike<number>, checks: RowChecks): RowFault | undefined {
  return faultOfSamples(samples.length, (channel) => samples[channel], checks);
}

/** The same for samples as they lie in a FITS file, in big-endian float32. */
export function bigEndianSampleFault(bytes: Uint8Array, checks: RowChecks): RowFault | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return faultOfSamples(bytes.byteLength >> 2, (channel) => view.getFloat32(4 * channel), checks);
}

/** The header fields that are judged. Only those that the checks concern need to be given. */
export interface JudgedFields {
  /** Degrees. */
  readonly longitude_axis?: number;
  /** Degrees. */
  readonly latitude_axis?: number;
  /** Hz, at any one channel. */
  readonly reference_frequency?: number;
  /** Hz. */
  readonly frequency_interval?: number;
  /** K. */
  readonly tsys?: number;
  /** K. */
  readonly mean_tcal?: number;
  /** Seconds. */
  readonly exposure?: number;
}

const isPositive = (value = NaN) => value > 0 && value < Infinity;

/** Judges a row by its header, and gives the first reason that applies. */
export function headerFault(fields: JudgedFields, checks: RowChecks): RowFault | undefined {
  const { longitude_axis = NaN, latitude_axis = NaN, reference_frequency = NaN, frequency_interval = NaN } = fields;
  if (checks.pointing && !(Number.isFinite(longitude_axis) && Math.abs(latitude_axis) <= 90)) return "pointing";
  if (checks.origin && longitude_axis === 0 && latitude_axis === 0) return "origin";
  if (checks.axis && !(Number.isFinite(reference_frequency) && isPositive(Math.abs(frequency_interval)))) return "axis";
  if (checks.tcal && !isPositive(fields.mean_tcal)) return "tcal";
  if (checks.tsys && !isPositive(fields.tsys)) return "tsys";
  if (checks.exposure && !isPositive(fields.exposure)) return "exposure";
  return undefined;
}

/** Counts what is left out, each item once and under its first reason, and words the one warning. */
export class DropTally {
  private readonly counted = new Set<unknown>();
  private readonly labelsByFault = new Map<RowFault, number[]>();

  /**
   * `noun` is the plural of what is counted, such as "rows". `labelName` stands before the numbers that tell the user
   * where to look, such as "scan " or "intnum=".
   */
  constructor(
    private readonly noun = "rows",
    private readonly labelName = "scan ",
  ) {}

  get count(): number {
    return this.counted.size;
  }

  /** Give a `key` if the same item can be met again, as in a second pass over the data. */
  add(fault: RowFault, label: number, key: unknown = Symbol()): void {
    if (this.counted.has(key)) return;
    this.counted.add(key);
    const labels = this.labelsByFault.get(fault);
    if (labels) labels.push(label);
    else this.labelsByFault.set(fault, [label]);
  }

  /** The items with no fault. The others are counted. */
  keepUsable<Item>(
    items: readonly Item[],
    faultOf: (item: Item) => RowFault | undefined,
    labelOf: (item: Item) => number,
  ): Item[] {
    return items.filter((item) => {
      const fault = faultOf(item);
      if (fault) this.add(fault, labelOf(item), item);
      return !fault;
    });
  }

  /** For example "2 constant, such as all zeros (scan 7); 1 with no pointing (scan 9)". */
  reasons(): string {
    const parts = ROW_FAULTS.flatMap((fault) => {
      const labels = this.labelsByFault.get(fault);
      return labels ? `${labels.length} ${FAULT_PHRASES[fault]} (${this.labelName}${describeIntegers(labels)})` : [];
    });
    return parts.join("; ");
  }

  /** For example "Left out 3 of 120 rows: …". Undefined if nothing was left out. */
  warning(total: number): string | undefined {
    return this.count === 0 ? undefined : `Left out ${this.count} of ${total} ${this.noun}: ${this.reasons()}.`;
  }
}
