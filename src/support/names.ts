import { RELEASED_ABBREVIATIONS } from "./released-abbreviations";
import { UserError } from "./user-error";

/** The known names nearest to a mistyped one, best first; empty when nothing is near. */
export function similarNames(typed: string, known: Iterable<string>): string[] {
  const word = typed.toLowerCase().slice(0, 64);
  const allowed = word.length <= 4 ? 1 : 2;
  const near = [...known]
    .map((name) => ({ name, distance: editDistance(word, name.toLowerCase()) }))
    .filter(({ distance }) => distance <= allowed)
    .sort((a, b) => a.distance - b.distance);
  return near
    .filter(({ distance }) => distance === near[0].distance)
    .slice(0, 3)
    .map(({ name }) => name);
}

/** "Did you mean …? " with a trailing space, or nothing. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  const similar = similarNames(typed, known);
  return similar.length > 0 ? `Did you mean ${similar.join(" or ")}? ` : "";
}

/** IDL's rule for keywords: case-blind, an exact match wins, and otherwise any unique prefix will do. */
export function matchKeyword(typed: string, known: readonly string[], owner: string): string | undefined {
  if (known.includes(typed)) return typed;
  const prefix = typed.toLowerCase();
  const candidates = known.filter((name) => name.toLowerCase().startsWith(prefix));
  if (candidates.length <= 1) return candidates[0];
  const exact = candidates.find((name) => name.length === prefix.length);
  if (exact) return exact;
  const earlier = candidates.find((name) => RELEASED_ABBREVIATIONS[owner]?.[name]?.split(" ").includes(prefix));
  if (earlier) return earlier;
  throw new UserError(`${owner}: keyword ${typed} is ambiguous.`, `Write ${candidates.join(" or ")}.`);
}

export function unknownKeyword(typed: string, known: readonly string[], owner: string): UserError {
  const allowed = known.length > 0 ? `Its keywords are ${known.join(", ")}.` : "It takes no keywords.";
  return new UserError(`${owner} has no keyword ${typed}.`, didYouMean(typed, known) + allowed);
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
