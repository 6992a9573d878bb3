import { requireRecord } from "../sdfits/read/record-set";
import { parseDateTime } from "../sky/time";
import { emptyHeader } from "../spectrum/header";
import type { Spectrum } from "../spectrum/spectrum";
import type { DecimalMark } from "../support/text/number-style";
import { UserError } from "../support/user-error";
import { delimitedCells } from "./delimited-table";
import { cellsBySource, isMrt, mrtCells } from "./mrt-table";
import { storedHeader } from "./stored-header";
import { tableOfCells } from "./table";
import { spectrumOfTable, type TableOptions } from "./table-spectrum";

const GBTIDL_HEADING =
  /^[ \t]*Scan:[ \t]*(-?\d+)[ \t](.{0,80}?)(\d{4}-\d\d-\d\d)?[ \t]+\+?(\d\d) (\d\d) (\d\d\.\d+)[ \t]*$/m;

export interface TextOptions extends TableOptions {
  readonly decimal?: DecimalMark;
  readonly record?: number;
}

/** CSV, ECSV, plain text, a machine-readable table, or the output of write_ascii. */
export function readTextSpectrum(file: string, text: string, options: TextOptions): Spectrum {
  if (isMrt(text)) return mrtSpectrum(file, text, options);
  if (options.record) throw new UserError(`${file} is text, and holds one spectrum.`, "Leave out record.");
  const heading = GBTIDL_HEADING.exec(text.slice(0, 4096));
  if (heading) return gbtidlSpectrum(file, text, heading, options);
  const cells = delimitedCells(file, text);
  const stored = storedHeader(file, text);
  const columns = cells.columns.map((column) => ({ ...column, ...stored.columns.get(column.title) }));
  return spectrumOfTable(tableOfCells({ ...cells, columns }, options.decimal), stored, options);
}

function mrtSpectrum(file: string, text: string, options: TextOptions): Spectrum {
  const sources = cellsBySource(mrtCells(file, text));
  requireRecord({ path: file, recordCount: sources.length }, options.record ?? 0);
  const { source, cells } = sources[options.record ?? 0];
  const spectrum = spectrumOfTable(
    tableOfCells(cells, options.decimal),
    { header: { ...emptyHeader(), source } },
    options,
  );
  if (options.record === undefined && sources.length > 1)
    options.reporter.warn(`${file} holds ${sources.length} spectra; record 0, of ${source}, is taken.`);
  return spectrum;
}

/** Three heading lines, then x and y in 25 and 15 columns, which a large y fills or overflows. */
function gbtidlSpectrum(file: string, text: string, heading: RegExpExecArray, options: TextOptions): Spectrum {
  const [, scan, source, date, hours, minutes, seconds] = heading;
  const lines = text.split("\n");
  const first = text.slice(0, heading.index).split("\n").length;
  const filled = [...lines.keys()].filter((i) => i >= first && lines[i].trim() !== "");
  const [scaleLine, axisLine] = filled.slice(0, 2).map((i) => lines[i].trim().split(/\s+/));
  if (filled.length < 3) throw new UserError(`${file} ends within its heading.`, "Write it again with write_ascii.");
  const veldef = /^(RADIO|OPTICAL|TRUE)$/.test(scaleLine[0]) ? scaleLine.shift() : "";
  const rows = lines.map((line, i) => (i <= filled[1] ? "" : line.replace(/^( *-?\d+\.\d{16})(?=[-*]|\d+\.)/, "$1 ")));
  const overflows = rows.filter((line) => line.includes("***")).length;
  if (overflows > 0) options.reporter.warn(`${file}: ${overflows} value(s) overflowed their column and are blank.`);
  const header = {
    ...emptyHeader(),
    ...parseDateTime(`${date}T${hours}:${minutes}:${seconds}`),
    scan_number: Number(scan),
    source: source.trim(),
    units: scaleLine.join(" "),
    polarization: axisLine[1] ?? "",
  };
  const cells = delimitedCells(file, rows.join("\n").replace(/\*{3,}/g, "NaN"));
  const titles = [`${veldef} ${axisLine[0]}`.trim(), "data"];
  const columns = cells.columns.map((column, i) => ({ ...column, title: titles[i] ?? "" }));
  return spectrumOfTable(tableOfCells({ ...cells, columns }, options.decimal), { header }, options);
}
