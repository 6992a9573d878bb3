// What the readers of the catalogue formats share.
import type { CatalogueLine } from "./catalogue";

/** A cell as a number in the file's style; NaN if it is none. */
export type NumberIn = (cell: string | undefined) => number;

export interface LineFormat {
  readonly separator: string;
  /** The cells of a row, or undefined if it is not in the format. */
  split(text: string): readonly string[] | undefined;
  /** The cells that hold numbers, by which the file's decimal mark is decided. */
  readonly numberColumns: readonly number[];
  /** Undefined for a row that holds no line. */
  read(cells: readonly string[], numberIn: NumberIn): CatalogueLine | undefined;
  /** The columns taken, for a format that has titles. `wasPicked` says whether others might have been. */
  readonly choice?: { readonly text: string; readonly wasPicked: boolean };
  readonly warning?: string;
}

const ENTITIES: Record<string, string | undefined> = {
  ...{ amp: "&", lt: "<", gt: ">", nbsp: " ", Omega: "Ω", Sigma: "Σ", Pi: "Π", Delta: "Δ", nu: "ν" },
  ...{ alpha: "α", beta: "β", gamma: "γ", delta: "δ", epsilon: "ε", zeta: "ζ" },
};

/** Splatalogue, and GBTIDL's extract of it, mark text up in HTML. */
export function plainText(cell = ""): string {
  if (cell.trim() === "NULL") return "";
  const unmarked = cell
    .replace(/<\/?[a-z][^<>]{0,200}>/gi, "")
    .replace(/&(\w{1,8});/g, (all, name: string) => (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || all);
  return unmarked.replace(/\s+/g, " ").trim();
}

export const isFrequency = (mhz: number) => mhz > 0 && mhz < Infinity;
