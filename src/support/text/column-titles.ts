// Choosing columns by their titles, for every reader of tables.
import { didYouMean } from "../names";
import type { Reporter } from "../reporter";
import { UserError } from "../user-error";

/** A column's title, or its number counted from 1. */
export type ColumnChoice = string | number;

/** A reporter that may also take remarks that are no warnings, as the prompt's does. */
export type ChoiceReporter = Reporter & {
  /** Takes a remark, such as which columns were read. */
  note?(text: string): void;
};

/** Names the columns taken. Where there is nobody to take a note, a pick among several is still worth a warning. */
export function tellChoice(reporter: ChoiceReporter, text: string, wasPicked: boolean): void {
  if (reporter.note) reporter.note(text);
  else if (wasPicked) reporter.warn(text);
}

/** The words of a title in lower case: `fluxErr_1 (mJy)` has flux, err, 1 and mjy. */
export function titleWords(title: string): string[] {
  return title
    .slice(0, 200)
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .replace(/([a-z])(\d)/gi, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

/** A test for whether a title has any of these words, whole. */
export function hasWordOf(words: string): (title: string) => boolean {
  const known = new Set(words.split(/\s+/));
  return (title) => titleWords(title).some((word) => known.has(word));
}

export const namesUncertainty = hasWordOf(
  "err errs error errors unc uncert uncertainty sigma σ sig std stddev stdev sd rms noise var variance ivar",
);

/** As messages name a column. */
export function describeColumn(titles: readonly string[], index: number): string {
  return titles[index] ? `'${titles[index].slice(0, 60)}' (column ${index + 1})` : `column ${index + 1}`;
}

export function describeColumns(titles: readonly string[], indices: readonly number[]): string {
  const named = indices.slice(0, 12).map((index) => describeColumn(titles, index));
  return named.join(", ") + (indices.length > 12 ? ", ..." : "");
}

/** The index of the column that the user chose. A title may be given in any case, and without its unit in brackets. */
export function chosenColumn(file: string, titles: readonly string[], option: string, choice: ColumnChoice): number {
  const wanted = String(choice).trim();
  const withoutUnit = (title: string) => title.replace(/\s*[([].*/, "");
  const all = [...titles.keys()];
  const ways = [
    (index: number) => typeof choice === "string" && wanted !== "" && titles[index] === wanted,
    (index: number) => String(index + 1) === wanted,
    ...[(title: string) => title, withoutUnit].map(
      (form) => (index: number) =>
        typeof choice === "string" && wanted !== "" && form(titles[index]).toLowerCase() === wanted.toLowerCase(),
    ),
  ];
  const matches = ways.map((way) => all.filter(way)).find(({ length }) => length > 0) ?? [];
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new UserError(`${file}: ${option}='${wanted}' fits ${describeColumns(titles, matches)}.`, "Give its number.");
  throw new UserError(
    `${file} has no column '${wanted.slice(0, 60)}' for ${option}.`,
    `${didYouMean(wanted, titles.filter(Boolean))}Columns count from 1. It has ${describeColumns(titles, all)}.`,
  );
}

/** The column that passes the first test that any passes. It is an error if several pass it. */
export function bestColumn(
  { file, titles }: { readonly file: string; readonly titles: readonly string[] },
  { holds, option }: { readonly holds: string; readonly option: string },
  candidates: readonly number[],
  tests: readonly ((index: number) => boolean)[],
): number | undefined {
  const best = tests.map((test) => candidates.filter(test)).find(({ length }) => length > 0) ?? [];
  if (best.length <= 1) return best[0];
  throw new UserError(
    `${file}: it is not clear which column holds ${holds}: ${describeColumns(titles, best)}.`,
    `Choose one by its title or number with ${option}=.`,
  );
}
