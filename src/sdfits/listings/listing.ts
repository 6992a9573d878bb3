import { formatSexagesimal } from "../../sky/sexagesimal";
import { asList, asText, asToggle, checkedOptions } from "../../support/arguments";
import { didYouMean } from "../../support/names";
import { UserError } from "../../support/user-error";
import { exponentField, markedField, numberField, textField } from "./fixed-fields";
import { COLUMN_KINDS } from "../read/index-columns";
import { recordsIn, type IndexColumn, type RecordHolder, type RecordIndex } from "../record-source";

// prettier-ignore
const DEFAULT_COLUMNS: readonly IndexColumn[] = [
  "index", "source", "scan", "procedure", "polarization", "ifnum", "fdnum", "int", "sig", "cal",
];

/** Any other column is 16 wide. */
// prettier-ignore
const WIDTHS: Partial<Record<IndexColumn, number>> = {
  index: 7, file: 32, extension: 3, row: 7, firstrow: 8, numrows: 7, stride: 6, procedure: 9, obsid: 32, e2escan: 5,
  procseqn: 5, scan: 10, polarization: 3, plnum: 5, ifnum: 5, feed: 5, fdnum: 5, int: 10, numchn: 6, sig: 3, cal: 3,
  sampler: 12, azimuth: 5, elevation: 4, longitude: 12, latitude: 12, trgtlong: 12, trgtlat: 12, subref: 3, lst: 12,
  dateobs: 23, timestamp: 22, exposure: 8, nsave: 10,
};

/** The options of `formatListing`. */
export interface ListingStyle {
  /** The columns to show. A name may be shortened, and one text may hold several with commas between. */
  readonly columns?: readonly string[];
  /** Show every column. */
  readonly verbose?: boolean;
  /** The column to sort by. By default the records stay in the order given. */
  readonly sortcol?: string;
}

/** The column that a name, or a prefix that only one has, stands for. */
export function findColumn(known: readonly IndexColumn[], typed: string): IndexColumn {
  const name = typed.trim().replace(/^#/, "").toLowerCase();
  const candidates = known.filter((column) => column.startsWith(name));
  const column = known.find((other) => other === name) ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (column) return column;
  if (candidates.length > 0)
    throw new UserError(`Column '${typed}' is ambiguous.`, `Write ${candidates.join(" or ")}.`);
  throw new UserError(
    `There is no column '${typed}'.`,
    `${didYouMean(name, known)}The columns are ${known.join(", ")}.`,
  );
}

function formatCell(column: IndexColumn, value: number | string, width: number): string {
  if (typeof value === "string") {
    if (column === "dateobs") return textField(value.split("T").reverse().join(" "), width);
    return column === "file" || column === "source" ? markedField(value, width) : textField(value, width);
  }
  if (COLUMN_KINDS[column] === "integer") return numberField(value, width);
  switch (column) {
    case "azimuth":
    case "elevation":
    case "exposure":
      return numberField(value, width, 1);
    case "longitude":
    case "trgtlong":
      return textField(formatSexagesimal(value / 15), width);
    case "lst":
      return textField(formatSexagesimal(value / 3600), width);
    case "latitude":
    case "trgtlat":
      return textField(formatSexagesimal(value, { signed: true }), width);
    default:
      return exponentField(value);
  }
}

/** Stable. */
function sortedBy(source: RecordIndex, records: ArrayLike<number>, column: IndexColumn): number[] {
  const values = source.column(column);
  return Array.from(records).sort((a, b) => (values[a] < values[b] ? -1 : values[a] > values[b] ? 1 : 0));
}

/** A title line, then a line for each record, as GBTIDL's `list` prints them. Nothing if there are no records. */
export function formatListing(
  data: RecordHolder | RecordIndex,
  records: ArrayLike<number>,
  options: ListingStyle = {},
): string {
  const source = recordsIn("formatListing", data);
  const style = checkedOptions("formatListing", options, {
    columns: asList(asText),
    verbose: asToggle,
    sortcol: asText,
  });
  const named = (style.columns ?? []).flatMap((list) => list.split(",")).filter((name) => name.trim() !== "");
  const usual = style.verbose ? source.columns : DEFAULT_COLUMNS.filter((name) => source.columns.includes(name));
  const columns = named.length > 0 ? named.map((name) => findColumn(source.columns, name)) : usual;
  const order = style.sortcol ? sortedBy(source, records, findColumn(source.columns, style.sortcol)) : records;
  if (order.length === 0) return "";

  const layout = columns.map((column) => ({ column, width: WIDTHS[column] ?? 16, values: source.column(column) }));
  const title = layout.map(({ column, width }) =>
    textField(column === "index" ? "#INDEX" : column.toUpperCase(), width),
  );
  const lines = Array.from(order, (record) =>
    layout.map(({ column, width, values }) => formatCell(column, values[record], width)).join(" "),
  );
  return [title.join(" "), ...lines].join("\n");
}
