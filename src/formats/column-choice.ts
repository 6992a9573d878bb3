// Which columns of a table hold the axis and the samples.
import { bestColumn, chosenColumn, describeColumn, describeColumns, hasWordOf } from "../support/text/column-titles";
import { namesUncertainty, type ColumnChoice } from "../support/text/column-titles";
import { UserError } from "../support/user-error";
import { axisLabel, hasSampleUnit } from "./column-labels";
import type { Column, Table } from "./table";

const namesFrequency = hasWordOf("freq freqs frequency frequencies nu ν spectral");
export const namesVelocity = hasWordOf("vel velo velocity velocities vlsr vlsrk vhel vhelio vbary vrad vopt cz hrv");
/** Axes that cannot be read. They are found so that they can be refused by name. */
export const namesOtherAxis = hasWordOf("wave wavelength lambda λ wavenumber redshift energy time");
const namesSamples = hasWordOf(`flux fluxdens data intensity spectrum counts temperature brightness power amplitude
  signal ta tastar tant tmb tb tr`);
const namesOtherValues = hasWordOf(`weight weights wt wgt mask flag flags quality baseline continuum model fit residual
  residuals resid tsys tcal sys system snr exposure width resolution step delta index row id`);

/** It describes the spectrum or its axis, and is neither: `flux_err`, `weight`, or a journal's `e_Flux`. */
function isAuxiliary(title: string): boolean {
  return namesUncertainty(title) || namesOtherValues(title) || /^[eEdwq]_|^f_[A-Z]|^d([A-Z]|[fvy]\b|flux)/.test(title);
}

/** Whether a column's title or unit is that of a spectral axis. */
export function namesAxis(column: Column): boolean {
  const { title, isNumeric } = column;
  return (
    isNumeric &&
    (axisLabel(column).unit !== undefined ||
      namesFrequency(title) ||
      namesVelocity(title) ||
      /^wave|^lambda/i.test(title))
  );
}

export interface ColumnOptions {
  readonly xcolumn?: ColumnChoice;
  readonly ycolumn?: ColumnChoice;
}

export interface ChosenColumns {
  readonly x: number;
  readonly y: number;
  /** Whether gbt picked a column from more than two. */
  readonly wasPicked: boolean;
  readonly warning?: string;
}

export function chooseColumns(table: Table, { xcolumn, ycolumn }: ColumnOptions): ChosenColumns {
  const { file, columns } = table;
  const titles = columns.map(({ title }) => title);
  const givenX = xcolumn === undefined ? undefined : chosenColumn(file, titles, "xcolumn", xcolumn);
  const givenY = ycolumn === undefined ? undefined : chosenColumn(file, titles, "ycolumn", ycolumn);
  if (givenX !== undefined && givenX === givenY)
    throw new UserError(`xcolumn and ycolumn are both ${describeColumn(titles, givenX)}.`, "Choose two columns.");
  const picker = new ColumnPicker(table, titles);
  if (picker.numeric.length < 2)
    throw new UserError(`${file} has only one column with numbers in it.`, "It needs x values and y values.");
  const x = givenX ?? picker.axis(givenY);
  const wasPicked = picker.numeric.length > 2 && (givenX === undefined || givenY === undefined);
  const y = givenY ?? picker.samples(x);
  if (y !== undefined) return { x, y, wasPicked };

  const others = picker.numeric.filter((i) => i !== x);
  const named = describeColumns(titles, others);
  if (picker.isPair) {
    const warning = `${file}: ${named} is not titled as a spectrum, but is read as one because there is no other.`;
    return { x, y: others[0], wasPicked, warning };
  }
  throw new UserError(
    `${file}: no column is titled as a spectrum; beside the axis it has ${named}.`,
    "Choose one by its title or number with ycolumn=.",
  );
}

type ColumnTest = (index: number) => boolean;

class ColumnPicker {
  readonly numeric: readonly number[];
  /** Whether the table has just two columns, so that there is nothing to choose. */
  readonly isPair: boolean;
  /** The numeric columns that could be the axis or the samples. */
  private readonly main: readonly number[];
  /** The signs of an axis, strongest first. */
  private readonly axisTests: readonly ColumnTest[];

  constructor(
    private readonly table: Table,
    private readonly titles: readonly string[],
  ) {
    const { columns } = table;
    this.numeric = [...columns.keys()].filter((i) => columns[i].isNumeric);
    this.isPair = columns.filter(({ title, isNumeric }) => title || isNumeric).length === 2;
    // pandas writes its row numbers under an empty title.
    const hasRowNumbers = titles[0] === "" && titles.slice(1).every(Boolean) && !this.isPair;
    this.main = this.numeric.filter((i) => !isAuxiliary(titles[i]) && !(i === 0 && hasRowNumbers));
    const dimensions = columns.map((column) => axisLabel(column).unit?.dimension);
    const weakTests: ColumnTest[] = [
      (i) => namesFrequency(titles[i]),
      (i) => namesVelocity(titles[i]),
      (i) => /^[xv]$/i.test(titles[i]) && i === this.main[0],
      (i) => dimensions[i] === "channel",
      (i) => namesOtherAxis(titles[i]),
    ];
    this.axisTests = [
      (i) => dimensions[i] === "frequency",
      (i) => dimensions[i] === "velocity",
      // "Flux per channel" and "spectral flux density" are no axes.
      ...weakTests.map((test) => (i: number) => test(i) && !namesSamples(titles[i]) && !hasSampleUnit(columns[i])),
    ];
  }

  axis(y: number | undefined): number {
    const free = (indices: readonly number[]) => indices.filter((i) => i !== y);
    const titled = this.best("the axis", "xcolumn", free(this.main), this.axisTests);
    if (titled !== undefined) return titled;
    this.refuseSpoilt((title) => namesFrequency(title) || namesVelocity(title), "xcolumn");
    return free([...this.main, ...this.numeric]).find((i) => !this.isNamedAsSamples(i)) ?? free(this.numeric)[0];
  }

  samples(x: number): number | undefined {
    const candidates = this.main.filter((i) => i !== x && !this.axisTests.some((test) => test(i)));
    if (!candidates.some((i) => this.isNamedAsSamples(i))) this.refuseSpoilt(namesSamples, "ycolumn");
    const tests: ColumnTest[] = [
      (i) => this.isNamedAsSamples(i),
      (i) => hasSampleUnit(this.table.columns[i]),
      () => true,
    ];
    return this.best("the spectrum", "ycolumn", candidates, tests);
  }

  private best(holds: string, option: string, candidates: readonly number[], tests: readonly ColumnTest[]) {
    return bestColumn({ file: this.table.file, titles: this.titles }, { holds, option }, candidates, tests);
  }

  /** By a word, or by the letter of a title such as `T (K)`. */
  private isNamedAsSamples(index: number): boolean {
    return namesSamples(this.titles[index]) || /^[ty](?![a-z])/i.test(this.titles[index]);
  }

  /** A column with the right title but no numbers must be refused, not passed over for its neighbour. */
  private refuseSpoilt(hasRightTitle: (title: string) => boolean, option: string): void {
    const { file, columns } = this.table;
    const index = columns.findIndex(
      ({ title, isNumeric }) => !isNumeric && hasRightTitle(title) && !isAuxiliary(title),
    );
    if (index < 0) return;
    throw new UserError(
      `${file}: ${describeColumn(this.titles, index)} holds no numbers.`,
      `Mend it, or choose another with ${option}=.`,
    );
  }
}
