import { UserError } from "../support/user-error";

/** h/k, in K per MHz. */
export const KELVIN_PER_MHZ = 4.799243073e-5;

/** One line, with the fields of GBTIDL's `!g.molecules`. What a catalogue does not give is NaN or empty. */
export interface CatalogueLine {
  /** The rest frequency, MHz. */
  readonly freq: number;
  readonly freqerr: number;
  readonly formula: string;
  readonly name: string;
  readonly qnums: string;
  readonly obsastint: string;
  /** The upper state's energy, K. */
  readonly upperstatee: number;
  readonly obsintref: string;
  readonly linefreqref: string;
}

export function catalogueLine(known: Partial<CatalogueLine> & Pick<CatalogueLine, "freq" | "formula">): CatalogueLine {
  const { freq, freqerr = NaN, formula, name = "", qnums = "", obsastint = "", upperstatee = NaN } = known;
  const { obsintref = "", linefreqref = "" } = known;
  return { freq, freqerr, formula, name, qnums, obsastint, upperstatee, obsintref, linefreqref };
}

export interface LineChoice {
  /** Patterns with `*` and `?`, in any case. A line is taken if any formula or any name matches. */
  readonly formula?: readonly string[];
  readonly name?: readonly string[];
}

/** The positions in the catalogue of the lines chosen. It is an error if the patterns name no species. */
export function chooseLines(catalogue: readonly CatalogueLine[], { formula = [], name = [] }: LineChoice): number[] {
  const isNamed = (line: CatalogueLine) =>
    formula.some(
      (pattern) => matches(pattern, line.formula) || matches(groundState(pattern), groundState(line.formula)),
    ) || name.some((pattern) => matches(pattern, line.name));
  const named = [...catalogue.keys()].filter((i) => formula.length + name.length === 0 || isNamed(catalogue[i]));
  if (named.length === 0) {
    const species = [...new Set(catalogue.map((line) => line.formula))];
    const some = species.length > 100 ? `${species.slice(0, 100).join(", ")}, ...` : species.join(", ");
    throw new UserError(
      `No species in the catalogue matches '${[...formula, ...name].join("' or '")}'.`,
      `It has ${some}.`,
    );
  }
  return named;
}

/** Catalogues differ in whether they write `NH3` or `NH3 v=0`. */
function groundState(formula: string): string {
  return formula.replace(/,? ?v\w? ?= ?0$/i, "");
}

/** Goes back only to the last star, so no pattern can take long. */
function matches(wildcard: string, value: string): boolean {
  const [pattern, text] = [wildcard.trim().toLowerCase(), value.toLowerCase()];
  let [p, t, star, resume] = [0, 0, -1, 0];
  while (t < text.length) {
    if (pattern[p] === "*") [star, resume] = [p++, t];
    else if (pattern[p] === "?" || pattern[p] === text[t]) [p, t] = [p + 1, t + 1];
    else if (star < 0) return false;
    else [p, t] = [star + 1, ++resume];
  }
  return /^\**$/.test(pattern.slice(p));
}
