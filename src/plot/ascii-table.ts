import { formatSexagesimal } from "../sky/sexagesimal";
import { axisKind, type SpectralAxis } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import { requireNumber, type Checks } from "../support/arguments";
import { UserError } from "../support/user-error";
import { printable } from "./figure";
import { ascending } from "./viewport";

const [X_WIDTH, Y_WIDTH] = [25, 15];

/** The part of a spectrum that goes into a table. Both ends are included, and they may come in either order. */
export interface PlotTableRange {
  /** The least x, in the unit of the plot. There is no limit by default. */
  readonly brange?: number;
  /** The greatest x, in the unit of the plot. There is no limit by default. */
  readonly erange?: number;
}

export const TABLE_RANGE_CHECKS: Checks<PlotTableRange> = { brange: requireNumber, erange: requireNumber };

/** GBTIDL's two-column listing, in channel order. */
export function asciiTable(spectrum: Spectrum, axis: SpectralAxis, { brange, erange }: PlotTableRange): string {
  const [low, high] = ascending([brange ?? -Infinity, erange ?? Infinity]);
  const rows: string[] = [];
  const x = axis.values(spectrum.nchan);
  spectrum.data.forEach((y, channel) => {
    if (x[channel] >= low && x[channel] <= high) rows.push(xField(x[channel]) + yField(y));
  });
  if (rows.length === 0) {
    const ends = ascending([x[0], x[x.length - 1]]).map((end) => Number(end.toPrecision(8)));
    throw new UserError("No channel lies in that range.", `The spectrum runs from ${ends.join(" to ")} ${axis.unit}.`);
  }
  return `${[...titleLines(spectrum, axis).map(printable), ...rows].join("\n")}\n`;
}

function titleLines(spectrum: Spectrum, { unit, frame, veldef }: SpectralAxis): string[] {
  const { scan_number, source, date, utc, units, polarization } = spectrum;
  const kind = axisKind(unit);
  const time = formatSexagesimal(utc / 3600, { signed: true });
  return [
    `Scan: ${String(scan_number).padStart(6)} ${source.slice(0, 16).padStart(16)} ${date.padStart(10)} ${time.padStart(11)}`,
    " ".repeat(9) + centred(kind === "velocity" ? veldef : "", 7) + " ".repeat(14) + centred(units || "Counts", 9),
    " ".repeat(8) + centred(kind === "channel" ? unit : `${unit}-${frame}`, 9) + " ".repeat(16) + polarization,
  ];
}

function centred(text: string, width: number): string {
  return (" ".repeat(Math.max(0, Math.floor((width - text.length) / 2))) + text).padEnd(width).slice(0, width);
}

/** GBTIDL's 16 decimals; a frequency in Hz gives up some, to keep within its field. */
function xField(x: number): string {
  const decimals = Math.min(16, Math.max(0, X_WIDTH - 1 - x.toFixed(0).length));
  return x.toFixed(decimals).padStart(X_WIDTH);
}

/** GBTIDL's 7 decimals, unless the value would touch the x column or keep fewer than three digits. */
function yField(y: number): string {
  const fixed = y.toFixed(7);
  const tooSmall = y !== 0 && Math.abs(y) < 1e-5;
  if (fixed.length < Y_WIDTH && !tooSmall) return fixed.padStart(Y_WIDTH);
  return (tooSmall || Math.abs(y) >= 1e12 ? y.toExponential(7) : String(Number(y.toPrecision(9)))).padStart(Y_WIDTH);
}
