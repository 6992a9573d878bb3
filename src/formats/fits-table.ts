// A FITS table of x and y, with a row for each channel or with arrays in its cells, as a table of any other format.
import type { ByteSource } from "../fits/byte-source";
import type { Hdu } from "../fits/hdu-list";
import { decodeElement, type TableColumn } from "../fits/table-columns";
import { TableReader } from "../fits/table-reader";
import { UserError } from "../support/user-error";
import type { Keywords } from "./fits-keywords";
import { tableOfCells, type Column, type Table } from "./table";

/** The spectra of one table. */
export interface TableSpectra {
  readonly count: number;
  /** The keywords are the single values that stand beside the arrays in a row. */
  read(index: number): { table: Table; keywords?: Keywords };
}

const placesUpTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const holdsReals = ({ type, repeat }: TableColumn) => "BIJKEDL".includes(type) && repeat > 0;

function headingOf({ header }: Hdu, number: number): Pick<Column, "title" | "unit" | "description"> {
  const text = (keyword: string) => header.text(`${keyword}${number}`)?.trim() || undefined;
  return { title: text("TTYPE") ?? "", unit: text("TUNIT"), description: text("TCOMM") };
}

function requireWhole(file: string, source: ByteSource, { dataOffset, dataBytes }: Hdu): void {
  if (dataOffset + dataBytes > source.size) throw new UserError(`${file} is cut short.`, "Fetch or write it again.");
}

export function binaryTableSpectra(file: string, source: ByteSource, hdu: Hdu): TableSpectra | undefined {
  requireWhole(file, source, hdu);
  const reader = new TableReader(source, hdu);
  const { rowCount } = reader;
  if (rowCount === 0) return undefined;
  const lengthIn = (row: number, column: TableColumn) => reader.arrays(column)(row).count;
  const reals = reader.columns.filter(holdsReals);
  const longest = Math.max(...reals.map((column) => lengthIn(0, column)));
  const arrays = reals.filter((column) => lengthIn(0, column) === longest);
  const tableOf = (count: number, used: TableColumn[], values: (column: TableColumn) => Float64Array): Table => ({
    file,
    rowName: "row",
    lineNumbers: placesUpTo(count),
    columns: reader.columns.map((column) =>
      used.includes(column)
        ? { ...headingOf(hdu, column.number), isNumeric: true, values: () => values(column) }
        : { title: "", isNumeric: false, values: () => new Float64Array(count).fill(NaN) },
    ),
  });

  if (longest > 1 && arrays.length > 1) {
    const read = (row: number) => {
      const count = lengthIn(row, arrays[0]);
      const values = (column: TableColumn) => {
        const bytes = reader.readArray(column, reader.arrays(column)(row));
        const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
        return new Float64Array(count).map((_, element) => decodeElement(column, view, 0, element));
      };
      const singles = reader.columns.filter(
        ({ type, repeat, descriptor }) => type === "A" || (repeat === 1 && !descriptor),
      );
      const valueOf = (column: TableColumn) =>
        (column.type === "A" ? reader.texts(column) : reader.numbers(column))(row);
      const keywords = Object.fromEntries(singles.map((column) => [column.name, valueOf(column)]));
      const used = arrays.filter((column) => lengthIn(row, column) === count);
      return { table: tableOf(count, used, values), keywords };
    };
    return { count: rowCount, read };
  }
  const scalars = reals.filter((column) => lengthIn(0, column) === 1);
  if (scalars.length < 2 || rowCount < 2 || longest > rowCount) return undefined;
  const values = (column: TableColumn) => {
    const numberIn = reader.numbers(column);
    return new Float64Array(rowCount).map((_, row) => numberIn(row));
  };
  return { count: 1, read: () => ({ table: tableOf(rowCount, scalars, values) }) };
}

/** The older kind of table, whose rows are text. The CDS serves its tables in this form. */
export function asciiTableSpectra(file: string, source: ByteSource, hdu: Hdu): TableSpectra | undefined {
  requireWhole(file, source, hdu);
  const { header } = hdu;
  const [width, rowCount, fieldCount] = ["NAXIS1", "NAXIS2", "TFIELDS"].map((keyword) => header.number(keyword) ?? 0);
  if (rowCount < 2 || fieldCount < 2 || fieldCount > 999 || width === 0) return undefined;
  const bytes = Buffer.alloc(hdu.dataBytes);
  source.read(bytes, hdu.dataOffset);
  const lineNumbers = placesUpTo(rowCount);
  const columns = placesUpTo(fieldCount).map((number) => {
    const start = (header.number(`TBCOL${number}`) ?? 1) - 1;
    const length = Number(/\d+/.exec(header.text(`TFORM${number}`) ?? "")?.[0] ?? 0);
    const blank = header.text(`TNULL${number}`)?.trim();
    const cellIn = (row: number) => bytes.toString("latin1", row * width + start, row * width + start + length).trim();
    const cells = lineNumbers.map((_, row) => cellIn(row)).map((cell) => (cell === blank ? "" : cell));
    return { ...headingOf(hdu, number), cells };
  });
  const stored = tableOfCells({ file, separator: "", lineNumbers, columns }, ".");
  const scaled = stored.columns.map((column, i) => {
    const scale = header.number(`TSCAL${i + 1}`) ?? 1;
    const zero = header.number(`TZERO${i + 1}`) ?? 0;
    return { ...column, values: () => column.values().map((value) => zero + scale * value) };
  });
  return { count: 1, read: () => ({ table: { ...stored, rowName: "row", columns: scaled } }) };
}
