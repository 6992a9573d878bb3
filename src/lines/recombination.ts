import { requireInteger, requireWord } from "../support/arguments";

/** The Rydberg constant for each atom's mass, times c, in MHz, as GBTIDL has it; it holds them as float32. */
const RYDBERG_MHZ = { H: 3.28805129e9, He: 3.28939118e9, C: 3.28969163e9, N: 3.28971314e9, O: 3.28972919e9 };
const HIGHEST_LEVEL = 350;
const GREEK = "αβγδεζηθικλμνξοπρστυφχψω";

export type RecombiningAtom = keyof typeof RYDBERG_MHZ;

/** A line and its rest frequency. */
export interface RestLine {
  /** What the plot calls it, such as `H109α`. */
  readonly label: string;
  /** The rest frequency, Hz. */
  readonly restHz: number;
}

/**
 * The lines from level n + dn down to n, for n = 1 … 350:
 *
 *   ν = R c · (1/n² − 1/(n + dn)²)
 */
export function recombinationLines(atom: RecombiningAtom, dn = 1): RestLine[] {
  const element = requireWord("The element", atom, Object.keys(RYDBERG_MHZ) as RecombiningAtom[]);
  requireInteger("dn", dn, 1, HIGHEST_LEVEL);
  return Array.from({ length: HIGHEST_LEVEL }, (_, i) => i + 1).map((n) => ({
    label: `${element}${n}${GREEK[dn - 1] ?? `(${dn})`}`,
    restHz: 1e6 * Math.fround(RYDBERG_MHZ[element]) * (1 / n ** 2 - 1 / (n + dn) ** 2),
  }));
}
