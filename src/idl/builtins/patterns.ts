import { UserError } from "../../support/user-error";

const POSIX_CLASSES: Record<string, string> = {
  alpha: "a-zA-Z",
  digit: "0-9",
  alnum: "a-zA-Z0-9",
  upper: "A-Z",
  lower: "a-z",
  space: "\\s",
  blank: " \\t",
  xdigit: "0-9a-fA-F",
  punct: "!-/:-@[-`{-~",
};

function compiled(source: string, flags: string, pattern: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (cause) {
    throw new UserError(`Cannot read the pattern ${pattern}.`, "Check its brackets and backslashes.", { cause });
  }
}

/** A POSIX extended expression, in which a backslash only ever makes the next character plain. */
export function posixExpression(pattern: string, flags: string): RegExp {
  const source = pattern.replace(
    /\[(\^?)(\]?(?:\[:\w+:\]|[^\]])*)\]|\\(\w)|\\./gs,
    (piece, not: string, members?: string, letter?: string) => {
      if (members === undefined) return letter ?? piece;
      return `[${not}${members.replace(/\[:(\w+):\]|[\\\]]/g, (member, name?: string) => (name ? (POSIX_CLASSES[name] ?? member) : `\\${member}`))}]`;
    },
  );
  return compiled(source, `s${flags}`, pattern);
}
