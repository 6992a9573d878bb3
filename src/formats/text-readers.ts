import { findUnit, parseQuantity } from "../sky/quantity";
import { parseDateTime } from "../sky/time";
import { emptyHeader, type SpectrumHeader } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { parseAxisLabel, withAxis, type AxisLabel } from "./column-axis";
import { numberTable, type NumberTable } from "./number-table";
import { storedHeader } from "./stored-header";

const GBTIDL_HEADING =
  /^[ \t]*Scan:[ \t]*(-?\d+)[ \t](.{0,80}?)(\d{4}-\d\d-\d\d)?[ \t]+\+?(\d\d) (\d\d) (\d\d\.\d+)[ \t]*$/m;
const AXIS_NAME = /freq|vel|spectral|chan|^x$|^v$/i;
const SAMPLE_NAME = /flux|data|intensity|spectrum|counts|temperature|^(y|t_?(a|mb|b|r)?\*?|jy)([ _([]|$)/i;
/** Not mK or mJy, which in capitals could be mega. */
const SCALES = ["Ta", "Ta*", "Tmb", "Counts", "K", "Jy"];
/** An unlabelled x column that starts above this is taken as Hz, which is what astropy and dysh write. */
const LEAST_BARE_HZ = 1e7;

export interface TextReadOptions {
  readonly unit?: string;
  readonly restfreq?: string | number;
  readonly reporter: Reporter;
}

interface Described {
  readonly table: NumberTable;
  readonly x: number;
  readonly y: number;
  readonly label: AxisLabel;
  readonly header: SpectrumHeader;
  readonly history?: readonly string[];
}

/** CSV, ECSV, plain text, or the output of write_ascii. */
export function readTextSpectrum(file: string, text: string, { unit, restfreq, reporter }: TextReadOptions): Spectrum {
  const heading = GBTIDL_HEADING.exec(text.slice(0, 4096));
  const { table, x, y, label, header, history } = heading
    ? gbtidlText(file, text, heading, reporter)
    : titledTable(file, text);
  const values = table.column(x);
  if (restfreq !== undefined) header.line_rest_frequency = parseQuantity(restfreq, ["frequency"], "Hz").value;
  const xUnit = unit === undefined ? (label.unit ?? assumedUnit(file, values, reporter)) : parseAxisLabel(unit).unit;
  if (!xUnit)
    throw new UserError(
      `${file} does not give a usable unit for its x values.`,
      "Give unit: Hz, kHz, MHz, GHz, m/s, km/s or Channels.",
    );
  const column = { ...label, unit: xUnit, values, file, lineNumbers: table.lineNumbers };
  return new Spectrum(Float32Array.from(table.column(y)), { ...withAxis(header, column, reporter), history });
}

function assumedUnit(file: string, values: Float64Array, reporter: Reporter) {
  if (values[0] <= 1 && values.every((value, i) => value === Math.abs(values[0]) + i)) return findUnit("channel");
  if (!(values[0] > LEAST_BARE_HZ)) return undefined;
  reporter.warn(`${file} gives no unit for its x values; they are taken as Hz.`);
  return findUnit("Hz");
}

function titledTable(file: string, text: string): Described {
  const table = numberTable(file, text);
  const { header, history, xLabel, units } = storedHeader(file, text);
  const titleOf = (column: number) => table.titles[column] ?? "";
  const labelOf = (column: number) => parseAxisLabel(`${titleOf(column)} ${units.get(titleOf(column)) ?? ""}`);
  const along = (dimension: string) => table.numeric.find((column) => labelOf(column).unit?.dimension === dimension);
  const named = (name: RegExp, among = table.numeric) => among.find((column) => name.test(titleOf(column)));
  const x =
    along("frequency") ?? along("velocity") ?? named(/freq|vel|spectral/i) ?? along("channel") ?? table.numeric[0];
  const others = table.numeric.filter((column) => column !== x && !AXIS_NAME.test(titleOf(column)));
  const y = named(SAMPLE_NAME, others) ?? (others.length === 1 ? others[0] : undefined);
  if (table.numeric.length < 2)
    throw new UserError(`${file} has only one column with numbers in it.`, "It needs x values and y values.");
  if (y === undefined) {
    throw new UserError(
      `${file}: it is not clear which column holds the spectrum.`,
      "Title that column flux, or keep just two columns.",
    );
  }
  header.units ||= units.get(titleOf(y)) || scaleIn(titleOf(y));
  const { frame, veldef } = xLabel.startsWith(titleOf(x)) ? parseAxisLabel(xLabel) : labelOf(x);
  return { table, x, y, label: { unit: labelOf(x).unit, frame, veldef }, header, history };
}

/** The unit in a title such as `flux_Ta`, `Power (K)` or `FLUX JY`. A known one gets its usual spelling. */
function scaleIn(title: string): string {
  const pattern = /^flux_(.+)|[([](.+)[)\]]$|(?:^| )(Ta\*?|Tmb|Counts|m?K|m?Jy)$/i;
  const scale = pattern.exec(title.slice(0, 200))?.slice(1).find(Boolean) ?? "";
  return SCALES.find((known) => known.toLowerCase() === scale.toLowerCase()) ?? scale;
}

/** Three heading lines, then x and y in 25 and 15 columns, which a large y fills or overflows. */
function gbtidlText(file: string, text: string, heading: RegExpExecArray, reporter: Reporter): Described {
  const [, scan, source, date, hours, minutes, seconds] = heading;
  const lines = text.split("\n");
  const first = text.slice(0, heading.index).split("\n").length;
  const filled = [...lines.keys()].filter((i) => i >= first && lines[i].trim() !== "");
  const [scaleLine, axisLine] = filled.slice(0, 2).map((i) => lines[i].trim().split(/\s+/));
  if (filled.length < 3) throw new UserError(`${file} ends within its heading.`, "Write it again with write_ascii.");
  const veldef = /^(RADIO|OPTICAL|TRUE)$/.test(scaleLine[0]) ? scaleLine.shift() : "";
  const rows = lines.map((line, i) => (i <= filled[1] ? "" : line.replace(/^( *-?\d+\.\d{16})(?=[-*]|\d+\.)/, "$1 ")));
  const overflows = rows.filter((line) => line.includes("***")).length;
  if (overflows > 0) reporter.warn(`${file}: ${overflows} value(s) overflowed their column and are blank.`);
  const header = {
    ...emptyHeader(),
    ...parseDateTime(`${date}T${hours}:${minutes}:${seconds}`),
    scan_number: Number(scan),
    source: source.trim(),
    units: scaleLine.join(" "),
    polarization: axisLine[1] ?? "",
  };
  const table = numberTable(file, rows.join("\n").replace(/\*{3,}/g, "NaN"));
  return { table, x: 0, y: 1, label: parseAxisLabel(`${veldef} ${axisLine[0]}`), header };
}
