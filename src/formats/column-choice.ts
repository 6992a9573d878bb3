// Which columns of a table hold the axis and the samples.
import { bestColumn, chosenColumn, describeColumn, describeColumns, hasWordOf } from "../support/column-titles";
import { namesUncertainty, titleWords, type ColumnChoice } from "../support/column-titles";
import { UserError } from "../support/user-error";
import { axisLabel, hasSampleUnit } from "./column-labels";
import type { Table } from "./table";

const namesFrequency = hasWordOf("freq freqs frequency frequencies nu ν spectral");
const namesVelocity = hasWordOf("vel velo velocity velocities vlsr vlsrk vhel vhelio vbary vrad vopt cz");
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

/** A title of one letter and perhaps a unit, such as `v (km/s)`. */
const isLetter = (letters: string, title: string) => new RegExp(`^[${letters}](?![a-z])`, "i").test(title);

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

export function chooseColumns({ file, columns }: Table, { xcolumn, ycolumn }: ColumnOptions): ChosenColumns {
  const titles = columns.map(({ title }) => title);
  const table = { file, titles };
  const givenX = xcolumn === undefined ? undefined : chosenColumn(file, titles, "xcolumn", xcolumn);
  const givenY = ycolumn === undefined ? undefined : chosenColumn(file, titles, "ycolumn", ycolumn);
  if (givenX !== undefined && givenX === givenY)
    throw new UserError(`xcolumn and ycolumn are both ${describeColumn(titles, givenX)}.`, "Choose two columns.");
  const numeric = [...columns.keys()].filter((i) => columns[i].isNumeric);
  if (numeric.length < 2)
    throw new UserError(`${file} has only one column with numbers in it.`, "It needs x values and y values.");

  const labels = columns.map(axisLabel);
  const isPair = columns.filter(({ title, isNumeric }) => title || isNumeric).length === 2;
  // pandas writes its row numbers under an empty title.
  const isRowNumber = (i: number) => i === 0 && titles[0] === "" && titles.slice(1).every(Boolean) && !isPair;
  const main = numeric.filter((i) => !isAuxiliary(titles[i]) && !isRowNumber(i));
  const along = (dimension: string) => (i: number) => labels[i].unit?.dimension === dimension;
  const namedAsSamples = (i: number) => namesSamples(titles[i]) || isLetter("ty", titles[i]);
  // "Flux per channel" and "spectral flux density" are no axes.
  const axisTests = [
    along("frequency"),
    along("velocity"),
    ...[
      (i: number) => namesFrequency(titles[i]),
      (i: number) => namesVelocity(titles[i]),
      (i: number) => /^[xv]$/.test(titleWords(titles[i]).join(" ")) && i === main[0],
      along("channel"),
      (i: number) => namesOtherAxis(titles[i]),
    ].map((test) => (i: number) => test(i) && !namesSamples(titles[i]) && !hasSampleUnit(columns[i])),
  ];
  const forX = main.filter((i) => i !== givenY);
  const x =
    givenX ??
    bestColumn(table, { holds: "the axis", option: "xcolumn" }, forX, axisTests) ??
    numeric.find((i) => i !== givenY && !namedAsSamples(i)) ??
    numeric.filter((i) => i !== givenY)[0];

  const forY = main.filter((i) => i !== x && !axisTests.some((test) => test(i)));
  // A flux column full of words must be refused, not passed over for its neighbour.
  const spoilt = [...columns.keys()].filter(
    (i) => !columns[i].isNumeric && namesSamples(titles[i]) && !isAuxiliary(titles[i]),
  );
  const sampleTests = [
    (i: number) => columns[i].isNumeric && namedAsSamples(i),
    (i: number) => !columns[i].isNumeric,
    (i: number) => hasSampleUnit(columns[i]),
    () => true,
  ];
  const others = numeric.filter((i) => i !== x);
  const y =
    givenY ??
    bestColumn(table, { holds: "the spectrum", option: "ycolumn" }, [...forY, ...spoilt], sampleTests) ??
    (isPair ? others[0] : undefined);
  if (y === undefined) {
    throw new UserError(
      `${file}: no column is titled as a spectrum; beside the axis it has ${describeColumns(titles, others)}.`,
      "Choose one by its title or number with ycolumn=.",
    );
  }
  if (givenY === undefined && !columns[y].isNumeric)
    throw new UserError(`${file}: ${describeColumn(titles, y)} holds no numbers.`, "Choose another with ycolumn=.");
  const isDoubtful = givenY === undefined && !forY.includes(y);
  return {
    x,
    y,
    wasPicked: numeric.length > 2 && (givenX === undefined || givenY === undefined),
    warning: isDoubtful
      ? `${file}: ${describeColumn(titles, y)} is not titled as a spectrum, but is read as one because there is no other.`
      : undefined,
  };
}
