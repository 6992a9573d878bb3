// Tables as arrays of structures, with a field for each column.
import type { Hdu } from "../../../fits/hdu-list";
import type { TableColumn } from "../../../fits/table-columns";
import { UserError } from "../../../support/user-error";
import type { Call } from "../../builtins/builtin";
import { structuresIn, zeroed } from "../../values/structures";
import { fitted } from "../../values/subscripts";
import {
  countOf,
  generate,
  IdlArray,
  long,
  NULL_POINTER,
  Reference,
  typeOf,
  Variable,
  zeroOf,
  type Value,
} from "../../values/values";
import type { Cards } from "./cards";
import type { FitsFile, NewHdu } from "./fits-file";
import { binaryColumns, TableReader } from "./table-reading";
import { binaryTable, type Cells } from "./table-writing";

const RESERVED_WORDS =
  `and begin break case common compile_opt continue do else end endcase endelse endfor endforeach endif endrep
  endswitch endwhile eq for foreach forward_function function ge goto gt if inherits le lt mod ne not of on_ioerror or pro
  repeat switch then until while xor`.split(/\s+/);

export type Field = readonly [tag: string, cells: readonly Value[]];

export function tableIn(call: Call, file: FitsFile, hdu: Hdu): TableReader {
  if (hdu.header.value("ZIMAGE") === true)
    throw call.error(
      `extension ${hdu.index} of ${file.path} is tile-compressed, which is not supported.`,
      "Unpack it with funpack.",
    );
  const source = {
    path: file.path,
    index: hdu.index,
    cards: file.cards(hdu),
    read: (start: number, length: number) => file.data(hdu, start, length),
  };
  return new TableReader(source, (message) => call.runtime.warnOnce(message));
}

/** The field that a column's name becomes: DATE-OBS is date_obs. */
export function tagFor(name: string): string {
  const tag = name
    .trim()
    .toLowerCase()
    .replace(/[^\w$]/g, "_");
  return /^[\d$]/.test(tag) || RESERVED_WORDS.includes(tag) ? `_${tag}` : tag;
}

/**
 * A variable-length column becomes pointers, or else arrays of the greatest length, padded with zeros. If lengths differ
 * another field then holds them.
 */
export function variableFields(column: TableColumn, tag: string, cells: Cells, asPointers: boolean): Field[] {
  if (asPointers)
    return [
      [tag, cells.map((cell) => (cell === undefined ? NULL_POINTER : new Reference(new Variable("*pointer", cell))))],
    ];
  if (column.type === "A") return [[tag, cells as Value[]]];
  const lengths = cells.map(countOf);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  if (longest === 0) return [];
  const type = typeOf(cells[lengths.indexOf(longest)]);
  if (cells.some((cell) => cell !== undefined && typeOf(cell) !== type))
    throw new UserError(
      `The column ${column.name} has integers beyond 2^53 in some rows.`,
      "Read it with /pointer_var.",
    );
  const empty = generate(type, [longest], () => zeroOf(type)) as IdlArray;
  const padded: Field = [tag, cells.map((cell) => (cell === undefined ? zeroed(empty) : fitted(empty, cell)))];
  return lengths.every((length) => length === longest)
    ? [padded]
    : [padded, [`l${column.number}_${tag}`, lengths.map(long)]];
}

export function cellsByField(value: Value): Cells[] {
  const rows = structuresIn(value);
  return rows[0].tags.map((tag) => rows.map((row) => row.get(tag)));
}

/** New rows for a table that keeps its columns, which the fields must match in order. */
export function rewrittenTable(cards: Cards, value: Value): NewHdu {
  if (cards.text("XTENSION") !== "BINTABLE")
    throw new UserError(
      "Structures can replace only the rows of a binary table.",
      "Choose one with exten_no=, or write anew with mwrfits.",
    );
  const { tags } = structuresIn(value)[0];
  const expected = binaryColumns(cards, "the header").map(({ name, number }) => tagFor(name) || `c${number}`);
  if (String(tags) !== String(expected))
    throw new UserError(
      `The fields are not the table's columns, which are ${expected.join(", ")}.`,
      "Write a new table with mwrfits.",
    );
  return binaryTable(cards, countOf(value), cellsByField(value));
}
