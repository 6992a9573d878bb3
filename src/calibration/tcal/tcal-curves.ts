// The noise diode's temperature against frequency: from gettcal's spectra, or from the receiver's laboratory tables.
import fs from "node:fs";
import { openBytes } from "../../fits/byte-source";
import { listHdus } from "../../fits/hdu-list";
import { TableReader } from "../../fits/table-reader";
import { median } from "../../numeric/statistics";
import { openRecords } from "../../sdfits/read/open-records";
import { channelFrequencyHz } from "../../spectrum/axis";
import { Spectrum } from "../../spectrum/spectrum";
import { asFileName, asStrictNumber, badValue, type Check } from "../../support/arguments";
import { withCleanup } from "../../support/cleanup";
import { explainingFileErrors } from "../../support/file-errors";
import { UserError } from "../../support/user-error";

const MAX_STORED_SPECTRA = 1024;
const HERTZ_PER_UNIT = new Map([
  ["", 1],
  ["hz", 1],
  ["khz", 1e3],
  ["mhz", 1e6],
  ["ghz", 1e9],
]);

/**
 * The noise diode's temperature: a number in K; a number for each feed, or for each polarization of each feed; spectra
 * from `gettcal`; or the name of a keep file of those, or of a receiver's FITS file.
 */
export type TcalInput = number | readonly number[] | Spectrum | readonly Spectrum[] | string;

/** Plain data, so that threads can take it. */
export interface TcalCurve {
  /** What the history calls it. */
  readonly origin: string;
  /** The receiver's own number. */
  readonly feed: number;
  /** X, Y, L or R. */
  readonly hand: string;
  /** Which of the receiver's two diodes it describes. */
  readonly level: "LOW" | "HIGH";
  /** Sky frequencies, rising. */
  readonly frequenciesHz: Float64Array;
  readonly kelvins: Float64Array;
}

export const isTcalCurve = (given: unknown): given is TcalCurve =>
  (given as TcalCurve | null)?.frequenciesHz !== undefined;

export const handOf = (polarization: string) => polarization.trim().charAt(0).toUpperCase();

export const levelOf = (caltype: string) => (/^\s*H/i.test(caltype) ? "HIGH" : "LOW");

/** The usable points, by rising frequency. */
function pointsOf(count: number, frequencyHzAt: (i: number) => number, kelvinsAt: (i: number) => number) {
  const order = Array.from({ length: count }, (_, i) => i)
    .filter((i) => frequencyHzAt(i) > 0 && Number.isFinite(kelvinsAt(i)))
    .sort((a, b) => frequencyHzAt(a) - frequencyHzAt(b))
    .filter((i, place, all) => place === 0 || frequencyHzAt(i) > frequencyHzAt(all[place - 1]));
  return { frequenciesHz: Float64Array.from(order, frequencyHzAt), kelvins: Float64Array.from(order, kelvinsAt) };
}

/** gettcal says so in the history, and puts its mean in the header. A calibrator's own spectrum may be as bright. */
function isOfSource({ history, mean_tcal }: Spectrum, levelK: number): boolean {
  const has = (pattern: RegExp) => history.some((line) => pattern.test(line));
  return has(/^get(ps|nod|fs|bs|sigref)\b/) && !has(/^Tcal from /) && Math.abs(levelK / mean_tcal - 1) > 0.1;
}

function curveOfSpectrum(spectrum: Spectrum): TcalCurve {
  const { nchan, data, units, scan_number, feed, polarization } = spectrum;
  if (nchan === 0) throw new UserError("The spectrum given as tcal is empty.", "Run gettcal first.");
  const points = pointsOf(
    nchan,
    (i) => channelFrequencyHz(spectrum, i),
    (i) => data[i],
  );
  const levelK = median(points.kelvins);
  if (!/^(Ta|K)$/.test(units.trim()) || points.kelvins.length < 2 || !(levelK > 0)) {
    throw new UserError(
      `The spectrum of scan ${scan_number} is no diode temperature: its median is ${levelK.toPrecision(3)} ${units}.`,
      "Give tcal= what gettcal left in buffer 0.",
    );
  }
  if (isOfSource(spectrum, levelK)) {
    throw new UserError(
      `The spectrum of scan ${scan_number} is of a source, not of the noise diode.`,
      "Give tcal= what gettcal left in buffer 0. If you derived Tcal yourself, set the spectrum's mean_tcal to its mean.",
    );
  }
  return {
    origin: `the spectrum of scan ${scan_number}`,
    feed,
    hand: handOf(polarization),
    level: levelOf(spectrum.caltype),
    ...points,
  };
}

function curvesOfTable(table: TableReader): TcalCurve[] {
  const { header } = table.hdu;
  const { path } = table.source;
  const frequency = table.column("FREQUENCY");
  const hertzPerUnit = frequency && HERTZ_PER_UNIT.get(frequency.unit.trim().toLowerCase());
  if (!frequency || !hertzPerUnit)
    throw new UserError(
      `An RX_CAL_INFO table of ${path} has no FREQUENCY in a known unit.`,
      "Give the receiver's own file.",
    );
  const frequencyAt = table.numbers(frequency);
  const feed = Number(header.value("FEED"));
  const hand = handOf(header.text("POLARIZE") ?? "");
  return (["LOW", "HIGH"] as const).flatMap((level) => {
    const column = table.column(`${level}_CAL_TEMP`);
    if (!column) return [];
    const kelvinsAt = table.numbers(column);
    // A receiver with one diode has zeros or negative numbers for the other.
    const measuredAt = (row: number) => (kelvinsAt(row) > 0 ? kelvinsAt(row) : NaN);
    const points = pointsOf(table.rowCount, (row) => hertzPerUnit * frequencyAt(row), measuredAt);
    return points.kelvins.length < 2 ? [] : { origin: `${column.name} in ${path}`, feed, hand, level, ...points };
  });
}

function laboratoryCurves(file: string): TcalCurve[] {
  if (explainingFileErrors("read", file, () => fs.statSync(file)).isDirectory()) return [];
  const source = openBytes(file);
  return withCleanup(
    () => source.close(),
    () =>
      listHdus(source)
        .hdus.filter(({ header }) => header.text("EXTNAME")?.trim() === "RX_CAL_INFO")
        .flatMap((hdu) => curvesOfTable(new TableReader(source, hdu))),
  );
}

function curvesInFile(file: string): TcalCurve[] {
  const laboratory = laboratoryCurves(file);
  if (laboratory.length > 0) return laboratory;
  const records = openRecords(file, {});
  if (records.recordCount === 0 || records.recordCount > MAX_STORED_SPECTRA)
    throw new UserError(`${file} has ${records.recordCount} records.`, "Give tcal= a file of gettcal's spectra alone.");
  const curveAt = (record: number) => curveOfSpectrum(records.readSpectrum(record));
  return withCleanup(
    () => records.close(),
    () => Array.from({ length: records.recordCount }, (_, record) => curveAt(record)),
  );
}

const asKelvins = asStrictNumber({ positive: true });

/** Spectra and files become curves at once, so that lazy calibration does not see what happens to them later. */
export const asTcal: Check<number | readonly number[] | readonly TcalCurve[]> = (name, given) => {
  if (typeof given === "string" && Number.isNaN(Number(given))) return curvesInFile(asFileName(name, given));
  const list = Array.isArray(given) || ArrayBuffer.isView(given) ? Array.from(given as ArrayLike<unknown>) : [given];
  if (list.length === 0) throw badValue(name, given, "one number or more");
  if (list.every(isTcalCurve)) return list;
  if (list.every((one) => one instanceof Spectrum)) return list.map(curveOfSpectrum);
  const kelvins = list.map((one) => asKelvins(name, one));
  return kelvins.length === 1 ? kelvins[0] : kelvins;
};
