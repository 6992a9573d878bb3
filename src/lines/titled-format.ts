// A catalogue with a row of titles: an export of Splatalogue, or a list that someone keeps in a spreadsheet.
import { findUnit } from "../sky/quantity";
import { bestColumn, chosenColumn, describeColumn, hasWordOf } from "../support/text/column-titles";
import { namesUncertainty, titleWords, type ColumnChoice } from "../support/text/column-titles";
import { splitCells } from "../support/text/delimited-text";
import { UserError } from "../support/user-error";
import { KELVIN_PER_MHZ, catalogueLine } from "./catalogue";
import { MHZ_PER_WAVENUMBER } from "./fixed-formats";
import { isFrequency, plainText, type LineFormat } from "./line-format";

const SPREADSHEET_TOTAL = /^((grand |sub)?totals?|sum):?$/i;

const namesFrequency = hasWordOf("freq frequency frequencies restfreq orderedfreq measfreq nu ν");
const namesShifted = hasWordOf("sky obs observed redshifted shifted offset width");
const namesOrdered = hasWordOf("ordered orderedfreq");
const namesMeasured = hasWordOf("meas measured measfreq");
const namesRest = hasWordOf("rest restfreq lab");
const namesSpecies = hasWordOf("species formula molecule");
const namesCode = hasWordOf("id tag number");

export interface CatalogueColumns {
  /** The title, or the number from 1, of the column of rest frequencies. */
  readonly freqcolumn?: ColumnChoice;
  /** The title, or the number from 1, of the column of species. */
  readonly speciescolumn?: ColumnChoice;
  /** The unit of the frequencies, where their title names none. */
  readonly unit?: "Hz" | "kHz" | "MHz" | "GHz" | "THz";
}

interface Titles {
  readonly file: string;
  readonly titles: readonly string[];
}

const phrase = (title: string) => titleWords(title).join(" ");

/** The format of the rows under this line, if it is a line of titles with a species and a frequency. */
export function titledFormat(
  file: string,
  titleLine: string,
  separator: string,
  given: CatalogueColumns,
): LineFormat | undefined {
  // In a comma-separated export the titles' own "(rest frame, redshifted)" may be unquoted.
  const line = titleLine.replace(/^\s*#/, "").replace(/\s*\(?rest frame, ?redshifted\)?/gi, "");
  const titles = splitCells(line, separator).map(plainText);
  const table = { file, titles };
  const isNamed = (choice: ColumnChoice | undefined) =>
    typeof choice === "string" && titles.some((title) => title.toLowerCase().startsWith(choice.toLowerCase()));
  const hasFrequency = titles.some((title) => namesFrequency(title) || unitMHz(title)) || isNamed(given.freqcolumn);
  const hasSpecies = titles.some((title) => namesSpecies(title) || phrase(title) === "name");
  const isNumbered = typeof given.freqcolumn === "number" && given.freqcolumn <= titles.length;
  if (titles.length < 2 || !(hasFrequency || isNumbered) || !(hasSpecies || given.speciescolumn !== undefined))
    return undefined;

  const species = speciesColumn(table, given);
  const frequencies = frequencyColumns(table, given);
  if (species === undefined || frequencies.length === 0) return undefined;
  const find = (...patterns: RegExp[]) =>
    patterns.map((pattern) => titles.findIndex((title) => pattern.test(phrase(title)))).find((i) => i >= 0) ?? -1;
  const name = find(/^chemical name$/);
  const qnums = find(/^resolved qns$/, /^(qns|quantum numbers?|transitions?)$/, /\b(qns|quantum)\b/);
  const intensity = find(/\blovas/);
  const list = find(/^line ?list$/);
  const energies = energyColumns(titles);
  const numberColumns = [...frequencies, ...energies.usable].map(({ column }) => column);
  const named = (columns: readonly { column: number }[]) =>
    columns.map(({ column }) => describeColumn(titles, column)).join(", or else ");
  const energy = energies.usable.length > 0 ? `; energies are from ${named(energies.usable)}` : "";
  return {
    separator,
    numberColumns,
    warning:
      energies.strange && `${file}: the unit of ${energies.strange} is not K or cm-1, so the energies are left out.`,
    choice: {
      text: `${file}: species are from ${describeColumn(titles, species)}; frequencies are from ${named(frequencies)}${energy}.`,
      wasPicked: given.freqcolumn === undefined && titles.filter(isFrequencyTitle).length > 1,
    },
    split(text) {
      const cells = splitCells(text, separator);
      if (cells.slice(titles.length).some((cell) => cell !== "")) return undefined;
      return cells.map((cell, i) => (numberColumns.includes(i) ? firstOfPair(plainText(cell)) : cell));
    },
    read(cells, numberIn) {
      const freq = frequencies.map(({ column, sizeMHz }) => numberIn(cells[column]) * sizeMHz).find(isFrequency);
      const formula = plainText(cells[species]);
      if (freq === undefined || SPREADSHEET_TOTAL.test(formula)) return undefined;
      const upperK = energies.usable.map(
        ({ column, sizeK, isLower }) => numberIn(cells[column]) * sizeK + (isLower ? freq * KELVIN_PER_MHZ : 0),
      );
      return catalogueLine({
        freq: Number(freq.toPrecision(14)),
        formula,
        name: plainText(cells[name]),
        qnums: plainText(cells[qnums]),
        obsastint: plainText(cells[intensity]),
        upperstatee: upperK.find(Number.isFinite),
        linefreqref: plainText(cells[list]),
      });
    },
  };
}

/** Splatalogue writes `rest, redshifted` or `value (error)` in one cell, always with decimal points. */
function firstOfPair(cell: string): string {
  return /^(\d+\.\d*)(?: ?\(|, | ?,\d+\.)/.exec(cell)?.[1] ?? cell;
}

function speciesColumn(table: Titles, { speciescolumn }: CatalogueColumns): number | undefined {
  const { file, titles } = table;
  if (speciescolumn !== undefined) return chosenColumn(file, titles, "speciescolumn", speciescolumn);
  const is = (word: string) => (i: number) => phrase(titles[i]) === word;
  const tests = [
    ...["species", "formula", "molecule", "name"].map(is),
    (i: number) => namesSpecies(titles[i]) && !namesCode(titles[i]),
  ];
  return bestColumn(table, { holds: "the species", option: "speciescolumn" }, [...titles.keys()], tests);
}

const isFrequencyTitle = (title: string) => namesFrequency(title) && !namesUncertainty(title);

/** astroquery's `orderedfreq` is in MHz. */
function unitMHz(title: string): number | undefined {
  if (phrase(title) === "orderedfreq") return 1;
  const names = title.match(/(?<![A-Z])[kMGT]Hz\b|(?<![a-z])[kmgt]?hz(?![a-z])/gi) ?? [];
  const sizes = new Set(names.map((name) => (name === "mHz" ? NaN : (findUnit(name)?.size ?? NaN) / 1e6)));
  return sizes.size === 1 && !/\d\W*[kmgt]?hz/i.test(title) ? [...sizes][0] || undefined : undefined;
}

/** In the order in which a row's cells are tried: Splatalogue fills either the measured or the computed frequency. */
function frequencyColumns(table: Titles, { freqcolumn, unit }: CatalogueColumns) {
  const { file, titles } = table;
  const sized = (column: number) => {
    const sizeMHz = unitMHz(unit ?? titles[column]);
    if (sizeMHz) return { column, sizeMHz };
    throw new UserError(
      `${file}: ${describeColumn(titles, column)} names no unit of frequency that gbt knows.`,
      "Give unit=, one of Hz, kHz, MHz, GHz or THz, or choose another freqcolumn=.",
    );
  };
  if (freqcolumn !== undefined) return [sized(chosenColumn(file, titles, "freqcolumn", freqcolumn))];
  const named = [...titles.keys()].filter((i) => isFrequencyTitle(titles[i]) && !namesShifted(titles[i]));
  const withUnit = named.filter((i) => unitMHz(titles[i]));
  const best = (candidates: number[], ...tests: ((title: string) => boolean)[]) =>
    bestColumn(
      table,
      { holds: "the rest frequency", option: "freqcolumn" },
      candidates,
      tests.map((test) => (i: number) => test(titles[i])),
    );
  const candidates = withUnit.length > 0 ? withUnit : named;
  const first = best(candidates, namesOrdered, namesMeasured, namesRest, () => true);
  if (first === undefined) return [];
  const others = candidates.filter((i) => i !== first);
  const second = namesMeasured(titles[first]) ? best(others, namesRest, () => true) : undefined;
  return (second === undefined ? [first] : [first, second]).map(sized);
}

/** The upper state's columns before the lower state's, and K before cm⁻¹. */
function energyColumns(titles: readonly string[]) {
  const states = [
    /^(e ?u(p|pper)?|upper( state| level)? energy)\b/,
    /^(e ?l(ow|ower)?|lower( state| level)? energy)\b/,
  ];
  const units = [
    { pattern: / k$/, sizeK: 1 },
    { pattern: / (cm 1|1 cm|cm)$/, sizeK: MHZ_PER_WAVENUMBER * KELVIN_PER_MHZ },
  ];
  const phrases = titles.map((title) => (namesUncertainty(title) ? "" : phrase(title)));
  const usable = states.flatMap((state, position) =>
    units.flatMap(({ pattern, sizeK }) => {
      const column = phrases.findIndex((words) => state.test(words) && pattern.test(words));
      return column < 0 ? [] : { column, sizeK, isLower: position === 1 };
    }),
  );
  const other = phrases.findIndex((words) => states.some((state) => state.test(words)));
  return { usable, strange: usable.length === 0 && other >= 0 ? describeColumn(titles, other) : undefined };
}
