// The lines that GBTIDL prints after each calibration, column for column.
import { isFluxDensity, type IntensityUnit } from "../../spectrum/intensity-units";
import type { ModeName } from "../options";
import { isBlank, type ScanAverage } from "./scan-average";

/** What the line says. Whatever is undefined is left out. */
export interface SummaryFacts {
  readonly scan: number;
  readonly referenceScan?: number;
  readonly ifnum?: number;
  readonly fdnum?: number;
  readonly plnum?: number;
  readonly units?: IntensityUnit | "(sig-ref)/ref";
  readonly tau?: number;
  readonly apertureEfficiency?: number;
  readonly beamEfficiency?: number;
  readonly tsysK: number;
  /** That of the signal scan, or of each beam in each scan. With several, the line is made narrower. */
  readonly sideTsysK: readonly number[];
}

/** How many integrations were blank: in all or in the signal beam, in the reference beam, and in one feed of a nod. */
export interface BlankCounts {
  readonly integrations: number;
  readonly referenceBeam?: number;
  readonly oneFeed: number;
}

const fixed = (value: number, width: number, decimals: number) => value.toFixed(decimals).padStart(width);
const isTemperature = (tsysK: number) => tsysK > 0 && tsysK < Infinity;
const scanNumber = (scan: number) => String(scan).padStart(5);

function scanPart({ scan, referenceScan, units, sideTsysK }: SummaryFacts): string {
  const numbers = [scan, ...(referenceScan === undefined ? [] : [referenceScan])].map(scanNumber);
  if (isFluxDensity(units) && sideTsysK.length > 1) return numbers.join(" ");
  return numbers.length > 1 ? `SigScan: ${numbers[0]}  RefScan: ${numbers[1]}` : `Scan: ${numbers[0]}`;
}

function selectionPart({ ifnum, fdnum, plnum }: SummaryFacts): string {
  const given = Object.entries({ IF: ifnum, FD: fdnum, PL: plnum }).filter(([, value]) => value !== undefined);
  return given.length > 0 ? ` (${given.map((pair) => pair.join(":")).join(" ")}) ` : "";
}

function unitsPart(facts: SummaryFacts): string {
  const { units, tau, apertureEfficiency, beamEfficiency, referenceScan, sideTsysK } = facts;
  if (units === undefined) return "   Tsys:";
  if (units === "(sig-ref)/ref") return `  units: ${units}  Tsys:`;
  if (!isFluxDensity(units)) {
    const term = (name: string, value?: number) => (value === undefined ? "" : `${name}: ${fixed(value, 5, 3)}  `);
    return `  units: ${units} (K)  ${term("tau", tau)}${term("beam_eff", beamEfficiency)}Tsys:`;
  }
  const gap = referenceScan === undefined && sideTsysK.length <= 1 ? "  " : " ";
  const opacity = tau === undefined ? "" : `tau:${fixed(tau, 5, 3)}${gap}`;
  return `  units: ${units}  ${opacity}ap_eff:${fixed(apertureEfficiency ?? NaN, 5, 3)} ${gap}Tsys:`;
}

export function formatSummaryLine(facts: SummaryFacts): string {
  const { units, tsysK, sideTsysK } = facts;
  const isNarrow = sideTsysK.length > 1 && units !== undefined && units !== "Ta";
  const temperature = (value: number) => (isNarrow ? fixed(value, 6, 1) : fixed(value, 7, 2));
  const extras = sideTsysK.length > 0 ? (isNarrow ? " :" : "  ") + sideTsysK.map(temperature).join("") : "";
  return scanPart(facts) + selectionPart(facts) + unitsPart(facts) + temperature(tsysK) + extras;
}

export function formatBlankCounts({ integrations, referenceBeam, oneFeed }: BlankCounts): string[] {
  const line = (count: number, what: string) => (count > 0 ? [`Blanked spectra: ignored ${what}`] : []);
  return [
    ...line(referenceBeam ?? 0, `${referenceBeam} integrations from ref beam`),
    ...line(integrations, `${integrations} integrations${referenceBeam === undefined ? "" : " from sig beam"}`),
    ...line(oneFeed, `1 feed in ${oneFeed} integrations`),
  ];
}

/** √(n / Σ T⁻²), or the plain mean under equal weights, of those values that are temperatures. */
export function meanTsysK(valuesK: readonly number[], eqweight: boolean): number {
  const usable = valuesK.filter(isTemperature);
  const mean = usable.reduce((sum, tsys) => sum + (eqweight ? tsys : tsys ** -2), 0) / usable.length;
  return eqweight ? mean : mean ** -0.5;
}

function sideTemperaturesK({ integrations }: ScanAverage, eqweight: boolean): number[] {
  const count = integrations.find(({ sideTsysK }) => sideTsysK)?.sideTsysK?.length ?? 0;
  const column = (i: number) => integrations.map(({ sideTsysK }) => sideTsysK?.[i] ?? NaN);
  return Array.from({ length: count }, (_, i) => meanTsysK(column(i), eqweight));
}

function resultLine(average: ScanAverage, mode: ModeName, eqweight: boolean): string {
  const { rows, scale, referenceScan } = average.calibration;
  const { ifnum, fdnum, plnum } = rows.selection;
  const hasSides = mode === "getps" || mode === "getnod" || mode === "getbs";
  return formatSummaryLine({
    scan: rows.scan.scan,
    referenceScan,
    ifnum,
    fdnum,
    plnum,
    units: scale && (scale.units ?? "(sig-ref)/ref"),
    tau: scale?.used.tau,
    apertureEfficiency: scale?.used.ap_eff,
    beamEfficiency: scale?.used.beam_eff,
    tsysK: average.spectrum.tsys,
    sideTsysK: hasSides ? sideTemperaturesK(average, eqweight) : [],
  });
}

/** Integrations with bad rows are not counted here, since a warning has counted them. */
export function blankLines({ integrations }: ScanAverage): string[] {
  return formatBlankCounts({
    integrations: integrations.filter(({ used, faults }) => !used && !faults).length,
    oneFeed: integrations.filter(({ used, lostBeam, faults }) => used && lostBeam && !faults).length,
  });
}

export function summaryLines(average: ScanAverage, mode: ModeName, eqweight: boolean): string[] {
  return [...blankLines(average), ...(isBlank(average) ? [] : [resultLine(average, mode, eqweight)])];
}
