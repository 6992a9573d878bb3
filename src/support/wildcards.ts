import { UserError } from "./user-error";

/** One piece of a pattern: a star, or a test of one character. */
type Step = "*" | ((character: string) => boolean);

/** It goes back only to the last star, so no pattern takes long. */
function matchesSteps(steps: readonly Step[], text: string): boolean {
  let next = 0;
  let lastStar: { readonly next: number; position: number } | undefined;
  for (let position = 0; position < text.length;) {
    const step = steps.at(next);
    if (step === "*") {
      lastStar = { next: ++next, position };
    } else if (step?.(text[position])) {
      next++;
      position++;
    } else if (lastStar) {
      next = lastStar.next;
      position = ++lastStar.position;
    } else {
      return false;
    }
  }
  return steps.slice(next).every((step) => step === "*");
}

function plainStep(piece: string): Step {
  return piece === "*" ? "*" : (character) => piece === "?" || character === piece;
}

/** `*` stands for any text and `?` for one character. Brackets stand for themselves, as in the formula `[CII]`. */
export function matchesWildcards(pattern: string, text: string): boolean {
  return matchesSteps(pattern.split("").map(plainStep), text);
}

/** A test for the shell's patterns, which also have `[a-z]`, `[!a-z]`, and a backslash to make a character plain. */
export function wildcardTest(pattern: string, { foldCase = false } = {}): (text: string) => boolean {
  const steps = [...pattern.matchAll(/\[([!^]?)(\]?[^\]]*)\]|\\?(.)/gs)].map(([piece, not, members, plain]): Step => {
    if (piece === "*" || piece === "?") return plainStep(piece);
    const source =
      members === undefined ? plain.replace(/\W/, "\\$&") : `[${not && "^"}${members.replace(/[\\\]]/g, "\\$&")}]`;
    try {
      const expression = new RegExp(source, foldCase ? "i" : "");
      return (character) => expression.test(character);
    } catch (cause) {
      throw new UserError(`Cannot read the pattern ${pattern}.`, "Check its brackets and backslashes.", { cause });
    }
  });
  return (text) => matchesSteps(steps, text);
}
