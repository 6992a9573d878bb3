import { isCrossPolarization } from "../../spectrum/averaging/polarizations";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";

/** FITS's codes. */
const STOKES_CODES = new Map(
  Object.entries({ I: 1, Q: 2, U: 3, V: 4, RR: -1, LL: -2, RL: -3, LR: -4, XX: -5, YY: -6, XY: -7, YX: -8 }),
);

export interface PolarizationAxis {
  /** Evenly spaced FITS codes, one for each polarization of the cube. */
  readonly codes: readonly number[];
  /** Where on the axis the rows of a polarization go; -1 if they are left out. */
  indexOf(polarization: string): number;
}

/** Empty for a code that FITS does not define. */
export function stokesName(code: number): string {
  return [...STOKES_CODES].find(([, known]) => known === code)?.[0] ?? "";
}

/** Stokes I is the weighted mean of the parallel hands. Any other polarization takes the rows stored under its name. */
export function polarizationAxis(stokes: string, present: ReadonlySet<string>, reporter: Reporter): PolarizationAxis {
  const text = stokes.toUpperCase().replace(/[\s,]|PSEUDO/g, "") || "I";
  const names = [...new Set(text.match(/[RL]{2}|[XY]{2}|[IQUV]/g))];
  if (names.join("") !== text)
    throw new UserError(`stokes cannot be '${stokes.slice(0, 40)}'.`, "Write 'I', 'XX', 'XXYY', 'RRLL' or the like.");
  const codeOf = (name: string) => STOKES_CODES.get(name) ?? 0;
  names.sort((a, b) => Math.abs(codeOf(a)) - Math.abs(codeOf(b)));
  const codes = names.map(codeOf);
  if (codes.some((code, i) => code * codes[0] < 0 || (i > 1 && code - codes[i - 1] !== codes[1] - codes[0]))) {
    throw new UserError(`The polarizations '${stokes}' cannot share a FITS axis.`, "Make a cube for each.");
  }
  const indexOf = (polarization: string) =>
    names[0] === "I" && !isCrossPolarization(polarization) ? 0 : names.indexOf(polarization);
  const missing = names.filter((_, index) => ![...present].some((polarization) => indexOf(polarization) === index));
  if (missing.length > 0)
    throw new UserError(
      `The selected rows have no ${missing.join(" or ")}.`,
      `They hold ${[...present].sort().join(", ")}.`,
    );
  const unused = [...present].filter((polarization) => indexOf(polarization) < 0);
  if (stokes === "" && unused.length > 0)
    reporter.warn(`Rows of ${unused.sort().join(", ")} are left out of Stokes I.`);
  return { codes, indexOf };
}
