// Which of the tests in row-quality.ts apply to a stored record. Raw counts must be positive and noisy, but calibrated
// spectra, cross-polarizations and noise-free models need not be.
import type { RecordSource } from "../sdfits/record-source";
import { sampleFault, type RowChecks, type RowFault } from "../sdfits/row-quality";
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { isInCounts } from "./observing-mode";

/** How many records are read to learn what a file is like. That happens only once a suspect row is met. */
const SURVEYED_RECORDS = 9;

interface Survey {
  /** No surveyed row has noise or a bandpass, as in a simulation with both turned off. */
  readonly isFlatModel: boolean;
  readonly isMostlyPositive: boolean;
}

const surveys = new WeakMap<RecordSource, Survey>();

/** Whether at least a quarter of the channels repeat the one before. */
function isFlat(samples: Float32Array): boolean {
  const finite = samples.filter(Number.isFinite);
  const repeats = finite.filter((sample, i) => sample === finite[i - 1]);
  return 4 * repeats.length >= finite.length - 1;
}

function surveyOf(source: RecordSource): Survey {
  const known = surveys.get(source);
  if (known) return known;
  const count = Math.min(SURVEYED_RECORDS, source.recordCount);
  const rows = Array.from({ length: count }, (_, i) => {
    return source.readSpectrum(Math.floor(((i + 0.5) * source.recordCount) / count)).data;
  });
  const positive = rows.filter((samples) => samples.filter((sample) => sample <= 0).length < samples.length / 10);
  const survey = { isFlatModel: rows.every(isFlat), isMostlyPositive: 2 * positive.length > count };
  surveys.set(source, survey);
  return survey;
}

/**
 * The tests for a record. `isPower` says that the caller takes it for a total power. Otherwise only the placeholder Tsys
 * of raw data suggests that, because spectra that were reduced by hand keep the unit "Counts".
 */
export function checksFor(source: RecordSource, record: number, isPower: boolean): RowChecks {
  const seemsPower = isPower || (source.field("tsys")[record] === 1 && isInCounts(source, record));
  const negative = seemsPower && !isCrossPolarization(source.texts("polarization")[record]);
  return { blank: true, constant: true, negative };
}

/** What is wrong with a record's samples, unless the kind of file that it comes from explains it. */
export function confirmedFault(
  source: RecordSource,
  record: number,
  samples: Float32Array,
  isPower: boolean,
): RowFault | undefined {
  const checks = checksFor(source, record, isPower);
  const fault = sampleFault(samples, checks);
  if (fault === undefined || fault === "blank") return fault;
  if (fault === "constant") {
    const isRaw = isPower || isInCounts(source, record);
    const isZero = samples.includes(0);
    if (isZero && isRaw) return fault;
    if ((isZero || isRaw) && !surveyOf(source).isFlatModel) return fault;
  }
  return sampleFault(samples, { negative: checks.negative && (isPower || surveyOf(source).isMostlyPositive) });
}

/**
 * How many places in the band are tried for a run of zeros, so a run shorter than 1/64 of the band can be missed.
 * They are the channels that the kernel's isPlainPower looks at.
 */
const ZERO_PROBES = 64;
/** Four of these bytes are a NaN in either byte order. */
const BLANK_WORD = -1;

function hasZeroRun(words: Int32Array): boolean {
  for (let probe = 0; probe < ZERO_PROBES; probe++) {
    const channel = Math.floor(((probe + 0.5) * words.length) / ZERO_PROBES);
    if (words[channel] === 0 && words[channel + 1] === 0) return true;
  }
  return false;
}

/**
 * A backend that loses part of a dump leaves a run of zeros in a total power. This blanks those channels in all the
 * rows of one phase, so that Tsys compares like with like, and returns whether there were any.
 */
export function blankZeroRuns(stored: readonly Uint8Array[]): boolean {
  const rows = stored.map((bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2));
  if (!rows.some(hasZeroRun)) return false;
  for (let channel = 0; channel < rows[0].length; channel++) {
    if (rows.some((words) => words[channel] === 0)) for (const words of rows) words[channel] = BLANK_WORD;
  }
  return true;
}
