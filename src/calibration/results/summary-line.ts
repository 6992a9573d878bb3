// The lines that GBTIDL prints after each calibration, column for column.
import type { ModeName } from "../options";
import { isBlank, type ScanAverage } from "./scan-average";
import type { TemperatureScale } from "../temperature-scale";

const fixed = (value: number, width: number, decimals: number) => value.toFixed(decimals).padStart(width);
const isTemperature = (tsysK: number) => tsysK > 0 && tsysK < Infinity;
const scanNumber = (scan: number) => String(scan).padStart(5);

function unitsPart(scale: TemperatureScale | undefined, mode: ModeName): string {
  if (!scale) return "   Tsys:";
  const { tau, ap_eff } = scale.used;
  if (scale.units === undefined) return "  units: (sig-ref)/ref  Tsys:";
  if (scale.units !== "Jy") {
    return `  units: ${scale.units} (K)  ${tau === undefined ? "" : `tau: ${fixed(tau, 5, 3)}  `}Tsys:`;
  }
  const gap = mode === "getps" || mode === "getfs" ? "  " : " ";
  const opacity = tau === undefined ? "" : `tau:${fixed(tau, 5, 3)}${gap}`;
  return `  units: Jy  ${opacity}ap_eff:${fixed(ap_eff ?? NaN, 5, 3)} ${gap}Tsys:`;
}

/** √(n / Σ T⁻²), or the plain mean under equal weights, of each extra system temperature. */
function sideTemperaturesK({ integrations }: ScanAverage, eqweight: boolean): number[] {
  const count = integrations.find(({ sideTsysK }) => sideTsysK)?.sideTsysK?.length ?? 0;
  return Array.from({ length: count }, (_, i) => {
    const values = integrations.map(({ sideTsysK }) => sideTsysK?.[i] ?? NaN).filter(isTemperature);
    const mean = values.reduce((sum, tsys) => sum + (eqweight ? tsys : tsys ** -2), 0) / values.length;
    return eqweight ? mean : mean ** -0.5;
  });
}

function resultLine(average: ScanAverage, mode: ModeName, eqweight: boolean): string {
  const { rows, scale, referenceScan } = average.calibration;
  const { ifnum, fdnum, plnum } = rows.selection;
  const isNod = mode === "getnod" || mode === "getbs";
  const isNarrow = isNod && scale?.units !== "Ta";
  const temperature = (tsysK: number) => (isNarrow ? fixed(tsysK, 6, 1) : fixed(tsysK, 7, 2));
  const scan = scanNumber(rows.scan.scan);
  let head = isNod && scale?.units === "Jy" ? scan : `Scan: ${scan}`;
  if (referenceScan !== undefined) head = `SigScan: ${scan}  RefScan: ${scanNumber(referenceScan)}`;
  const extras = isNod || mode === "getps" ? sideTemperaturesK(average, eqweight).map(temperature).join("") : "";
  return (
    `${head} (IF:${ifnum} FD:${fdnum} PL:${plnum}) ${unitsPart(scale, mode)}${temperature(average.spectrum.tsys)}` +
    (extras && (isNarrow ? " :" : "  ") + extras)
  );
}

/** Integrations with bad rows are not counted here, since a warning has counted them. */
export function blankLines({ integrations }: ScanAverage): string[] {
  const dropped = integrations.filter(({ used, faults }) => !used && !faults).length;
  const halved = integrations.filter(({ used, lostBeam, faults }) => used && lostBeam && !faults).length;
  return [
    ...(dropped > 0 ? [`Blanked spectra: ignored ${dropped} integrations`] : []),
    ...(halved > 0 ? [`Blanked spectra: ignored 1 feed in ${halved} integrations`] : []),
  ];
}

export function summaryLines(average: ScanAverage, mode: ModeName, eqweight: boolean): string[] {
  return [...blankLines(average), ...(isBlank(average) ? [] : [resultLine(average, mode, eqweight)])];
}
