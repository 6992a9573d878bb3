import { asList, asText, checkedOptions } from "../support/arguments";
import { UserError } from "../support/user-error";
import { matchesWildcards } from "../support/wildcards";

/** h/k, in K per MHz. */
export const KELVIN_PER_MHZ = 4.799243073e-5;

/** One line, with the fields of GBTIDL's `!g.molecules`. What a catalogue does not give is NaN or empty. */
export interface CatalogueLine {
  /** The rest frequency, MHz. */
  readonly freq: number;
  /** Its uncertainty, MHz. */
  readonly freqerr: number;
  /** The species, such as `NH3`. */
  readonly formula: string;
  /** The chemical name, such as `Ammonia`. */
  readonly name: string;
  /** The quantum numbers of the transition. */
  readonly qnums: string;
  /** The intensity seen in an astronomical source, as the catalogue writes it. */
  readonly obsastint: string;
  /** The upper state's energy, K. */
  readonly upperstatee: number;
  /** The reference for that intensity. */
  readonly obsintref: string;
  /** The reference or line list for the frequency. */
  readonly linefreqref: string;
}

export function catalogueLine(known: Partial<CatalogueLine> & Pick<CatalogueLine, "freq" | "formula">): CatalogueLine {
  const { freq, freqerr = NaN, formula, name = "", qnums = "", obsastint = "", upperstatee = NaN } = known;
  const { obsintref = "", linefreqref = "" } = known;
  return { freq, freqerr, formula, name, qnums, obsastint, upperstatee, obsintref, linefreqref };
}

/** Which species `chooseLines` takes. */
export interface LineChoice {
  /** Patterns with `*` and `?`, in any case. A line is taken if any formula or any name matches. */
  readonly formula?: string | readonly string[];
  /** Patterns for the chemical name. */
  readonly name?: string | readonly string[];
}

/** The positions in the catalogue of the lines chosen. It is an error if the patterns name no species. */
export function chooseLines(catalogue: readonly CatalogueLine[], choice: LineChoice = {}): number[] {
  const checked = checkedOptions("chooseLines", choice, { formula: asList(asText), name: asList(asText) });
  const [formula, name] = [checked.formula, checked.name].map((patterns) => [patterns ?? []].flat());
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

function matches(wildcard: string, value: string): boolean {
  return matchesWildcards(wildcard.trim().toLowerCase(), value.toLowerCase());
}
