// Reads GBTIDL's catalogue, a table with titles, or a JPL or CDMS .cat file, telling them apart by their contents.
import path from "node:path";
import { asGiven, asReporter, asWord, checkedOptions } from "../support/arguments";
import { tellChoice, type ChoiceReporter } from "../support/text/column-titles";
import { MAX_LINE_LENGTH, tableLines } from "../support/text/delimited-text";
import { describeIntegers } from "../support/number-lists";
import {
  DECIMAL_MARKS,
  GIVE_DECIMAL,
  cellNumber,
  decideNumberStyle,
  provisionalNumber,
} from "../support/text/number-style";
import type { DecimalMark, NumberStyle } from "../support/text/number-style";
import { defaultReporter, type Reporter } from "../support/reporter";
import { readTableText } from "../support/disk/text-file";
import { UserError } from "../support/user-error";
import type { CatalogueLine } from "./catalogue";
import { GBTIDL_FORMAT, pickettFormat } from "./fixed-formats";
import type { LineFormat } from "./line-format";
import { titledFormat, type CatalogueColumns } from "./titled-format";

const MAX_PREAMBLE_LINES = 100;

/** What `readLineCatalogue` can be told of a file that does not say enough itself. */
export interface CatalogueOptions extends CatalogueColumns {
  /** The decimal mark, where the numbers do not show it. */
  readonly decimal?: DecimalMark;
  /** Receives the warnings, and through `note` the names of the columns taken. */
  readonly reporter?: ChoiceReporter;
}

/** The lines of a catalogue file, in order of frequency. Unreadable lines are reported by number and left out. */
export function readLineCatalogue(file: string, optionsOrReporter: CatalogueOptions | Reporter = {}): CatalogueLine[] {
  if (typeof file !== "string") throw new UserError("readLineCatalogue needs a file name.", "Give it in quotes.");
  const options = catalogueOptions(optionsOrReporter);
  const { reporter = defaultReporter } = options;
  const texts = tableLines(readTableText(file, reporter))
    .map(({ text, number }) => ({ text: text.slice(0, MAX_LINE_LENGTH), number }))
    .filter(({ text }) => /[^\s,;:]/.test(text) && !/^\s*(;\s|;$|<\/?pre>\s*$|```)/.test(text));
  const preamble = texts.slice(0, MAX_PREAMBLE_LINES).map(({ text }) => text);
  const { start, format } = findFormat(preamble, file, options);
  const body = texts.slice(start).filter(({ text }) => !/^\s*[#;]/.test(text));
  const rows = body.map(({ text }) => format.split(text));
  const lineNumbers = body.map(({ number }) => number);

  const columns = format.numberColumns.map((column) => rows.map((cells) => cells?.[column] ?? ""));
  const style: NumberStyle = options.decimal
    ? { mark: options.decimal }
    : decideNumberStyle({ file, separator: format.separator, columns, lineNumbers }, GIVE_DECIMAL);
  const read = rows.map((cells) => cells && format.read(cells, (cell = "") => cellNumber(cell, style.mark) ?? NaN));
  const lines = read.filter((line) => line !== undefined);
  if (lines.length === 0) throw noLines(file);

  if (format.choice) tellChoice(reporter, format.choice.text, format.choice.wasPicked);
  for (const warning of [style.warning, format.warning]) if (warning) reporter.warn(warning);
  const unreadable = lineNumbers.filter((_, row) => !read[row]);
  if (unreadable.length > 0)
    reporter.warn(`${file}: line ${describeIntegers(unreadable)} cannot be read, and is left out.`);
  return lines.sort((a, b) => a.freq - b.freq);
}

function catalogueOptions(given: CatalogueOptions | Reporter): CatalogueOptions {
  if (typeof given === "object" && given !== null && "warn" in given) return { reporter: given };
  return checkedOptions("readLineCatalogue", given, {
    freqcolumn: asGiven,
    speciescolumn: asGiven,
    unit: asWord(["Hz", "kHz", "MHz", "GHz", "THz"]),
    decimal: asWord(DECIMAL_MARKS),
    reporter: asReporter,
  });
}

function noLines(file: string): UserError {
  return new UserError(
    `${file} holds no lines in a known format.`,
    "Give GBTIDL's catalogue, a JPL or CDMS .cat file, or a table with the titles Species and Freq (MHz). " +
      "speciescolumn= and freqcolumn= choose columns that have other titles.",
  );
}

/** The format, and the index of its first row. */
function findFormat(
  preamble: readonly string[],
  file: string,
  options: CatalogueOptions,
): { start: number; format: LineFormat } {
  const fixedFormats = [GBTIDL_FORMAT, pickettFormat(path.basename(file).replace(/\..*/, ""))];
  // A sentence above the table may look like a faulty row of titles, so a refusal waits until no line has done better.
  let refusal: UserError | undefined;
  for (const [start, text] of preamble.entries()) {
    const fixed = fixedFormats.find((format) => {
      const cells = format.split(text);
      return cells && format.read(cells, (cell = "") => provisionalNumber(cell) ?? NaN);
    });
    if (fixed && (options.freqcolumn ?? options.speciescolumn ?? options.unit) !== undefined)
      throw new UserError(`${file} has fixed columns and units.`, "Leave out freqcolumn, speciescolumn and unit.");
    if (fixed) return { start, format: fixed };
    for (const separator of [":", "\t", ";", ",", "|"]) {
      try {
        const format = titledFormat(file, text, separator, options);
        if (format) return { start: start + 1, format };
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        refusal ??= error;
      }
    }
  }
  throw refusal ?? noLines(file);
}
