import { median } from "../../numeric/statistics";
import { DropTally, headerFault, type RowFault } from "../../sdfits/row-quality";
import { j2000Position } from "../../sky/coordinates";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { surroundsOrigin } from "./far-off-rows";
import type { MapRow } from "./map-rows";
import { sampleFaults } from "./sample-faults";

/** In medians. A placeholder Tsys of 1 K among rows of 20 K gives 400. */
const SUSPECT_WEIGHT = 20;

const POINTING = { pointing: true, origin: true };
const AXIS = { axis: true };
const WEIGHT = { tsys: true, exposure: true };

const scanOf = (row: MapRow) => row.scan_number;

function positionFault(row: MapRow): RowFault | undefined {
  if (row.offset && !Number.isFinite(row.offset.longitudeDeg + row.offset.latitudeDeg)) return "pointing";
  const isCelestial = row.coordinate_mode === "RADEC" || row.coordinate_mode === "GALACTIC";
  return isCelestial || Number.isFinite(j2000Position(row)?.latitudeDeg) ? headerFault(row, POINTING) : "pointing";
}

function withPointing(rows: readonly MapRow[], map: readonly MapRow[], tally: DropTally): MapRow[] {
  let originIsOnMap: boolean | undefined;
  const faultOf = (row: MapRow) => {
    const fault = positionFault(row);
    if (fault !== "origin") return fault;
    originIsOnMap ??= surroundsOrigin(map.filter((other) => !positionFault(other)));
    return originIsOnMap ? undefined : fault;
  };
  return tally.keepUsable(rows, faultOf, scanOf);
}

function axisFault({ firstHz, frequency_interval, channelCount }: MapRow): RowFault | undefined {
  return channelCount === 0 ? "axis" : headerFault({ reference_frequency: firstHz, frequency_interval }, AXIS);
}

/** Equal weights need no Tsys or exposure, but a negative Tsys has turned the spectrum upside down. */
function weightFault(row: MapRow, eqweight: boolean): RowFault | undefined {
  if (eqweight) return row.tsys < 0 ? "tsys" : undefined;
  const hasWeight = row.weight > 0 && row.weight < Infinity;
  if (row.inSet) return hasWeight ? undefined : "weight";
  return headerFault(row, WEIGHT) ?? (hasWeight ? undefined : "axis");
}

/** Whether two unflagged channels show that a row of a MeasurementSet holds data. They nearly always do. */
function isPlainlyAlive({ inSet, flagged, channelCount }: MapRow, pair: Float32Array): boolean {
  if (!inSet) return false;
  // A total-power row has one channel, and is dead only if that is 0.
  const probe = channelCount > 1 ? pair : pair.fill(0).subarray(0, 1);
  let first = (channelCount - probe.length) >> 1;
  for (const [low, high] of flagged) if (low < first + probe.length && high >= first) first = high + 1;
  if (first + probe.length > channelCount) return false;
  inSet.set.samples.read(inSet, first, probe);
  return pair[0] !== pair[1] && Number.isFinite(pair[0] + pair[1]);
}

function withSamples(rows: readonly MapRow[], tally: DropTally, reporter: Reporter): readonly MapRow[] {
  const probe = new Float32Array(2);
  const faults = sampleFaults(rows.filter((row) => !isPlainlyAlive(row, probe)));
  if (faults.size === 0) return rows;
  const constant = rows.filter((row) => faults.get(row) === "constant");
  if (constant.length > rows.length - faults.size) {
    reporter.warn(
      `${constant.length} of ${rows.length} rows are constant (scan ${describeIntegers(constant.map(scanOf))}). ` +
        "So many are taken for a model without noise, and kept. If they are dropped data, flag them.",
    );
    constant.forEach((row) => faults.delete(row));
  }
  return tally.keepUsable(rows, (row) => faults.get(row), scanOf);
}

function report(kept: readonly MapRow[], tally: DropTally, reporter: Reporter): void {
  if (kept.length === 0)
    throw new UserError(
      `None of the selected rows is usable: ${tally.reasons()}.`,
      "Look at them with getrec and header. If only Tsys or exposure is missing, sdimaging takes /eqweight.",
    );
  const warning = tally.warning(kept.length + tally.count);
  if (warning) reporter.warn(warning);
}

function warnOfHeavyRows(rows: readonly MapRow[], reporter: Reporter): void {
  const usual = median(rows.map((row) => row.weight));
  const heavy = rows.filter((row) => row.weight > SUSPECT_WEIGHT * usual);
  if (heavy.length === 0) return;
  const most = heavy.reduce((greatest, row) => Math.max(greatest, row.weight), 0) / usual;
  reporter.warn(
    `${heavy.length} of ${rows.length} rows (scan ${describeIntegers(heavy.map(scanOf))}) ` +
      `${heavy.length === 1 ? "has" : "have"} up to ${Number(most.toPrecision(2))} times the median weight, ` +
      "which drowns the rows nearby. Check Tsys and exposure there.",
  );
}

/** Leaves out, saying so, the rows with no pointing. `map` decides whether (0, 0) is a real position. */
export function placeableRows(rows: readonly MapRow[], reporter: Reporter, map = rows): readonly MapRow[] {
  const tally = new DropTally();
  const kept = withPointing(rows, map, tally);
  report(kept, tally, reporter);
  return kept;
}

/** Leaves out, with one warning, the rows that cannot be placed or weighted, or that hold no data. */
export function usableRows(rows: readonly MapRow[], eqweight: boolean, reporter: Reporter): readonly MapRow[] {
  const tally = new DropTally();
  const placed = withPointing(rows, rows, tally);
  const weighted = tally.keepUsable(placed, (row) => axisFault(row) ?? weightFault(row, eqweight), scanOf);
  const kept = withSamples(weighted, tally, reporter);
  report(kept, tally, reporter);
  if (eqweight)
    return kept.map((row) => ({ ...row, weight: 1, inSet: row.inSet && { ...row.inSet, weighsChannels: false } }));
  warnOfHeavyRows(kept, reporter);
  return kept;
}
