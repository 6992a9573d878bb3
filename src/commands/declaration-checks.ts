// A field that a declaration does not know is warned of and not refused, because users' files may have carried one
// since the first release, and must still load.
import { didYouMean } from "../support/names";
import { defaultReporter } from "../support/reporter";

/** With `onlyNearMisses`, a field of the user's own passes, unless it looks like a misspelling of one of ours. */
export function warnOfUnknownFields(
  owner: () => string,
  declared: object,
  known: readonly string[],
  { onlyNearMisses = false } = {},
): void {
  for (const field of Object.keys(declared)) {
    if (known.includes(field)) continue;
    const suggestion = didYouMean(field, known);
    if (onlyNearMisses && !suggestion) continue;
    defaultReporter.warn(
      `${owner()} has a field ${field}, which is ignored. ${suggestion}It takes ${known.join(", ")}.`,
    );
  }
}
