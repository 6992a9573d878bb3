// `;` starts a comment in IDL, but separates statements in Python and TypeScript.
import type { Runtime } from "../runtime/runtime";
import { tokenize } from "../syntax/lexer";
import { tryToParse, tryToParseExpression } from "../syntax/parser";
import { nodesOf } from "../syntax/walk";

const TYPESCRIPT_STATEMENT = /^((const|let|var)\s+\w+\s*=|(for|if|while)\s*\(|\w+(\[.*\])?(\.\w+)+\()/;
const ASSIGNMENT = /^[\w.[\]]+\s*[-+*/]?=/;
const TWO_WORDS = /[\w.]\s+[a-z]/i;

/** The first comment that follows code on its line, and reads as code itself. */
export function codeInComment(runtime: Runtime, text: string): string | undefined {
  if (!text.includes(";")) return undefined;
  const tokens = tokenize(text);
  const namesInText = new Set(tokens.flatMap((token) => (token.kind === "name" ? token.text : [])));
  const isVariable = (name: string) => namesInText.has(name) || runtime.variables.spellingOf(name) !== undefined;
  return tokens
    .flatMap(({ kind, end }) => (kind === "separator" ? [] : (/^[ \t]*;(.*)/.exec(text.slice(end))?.[1].trim() ?? [])))
    .find((comment) => isCode(runtime, comment, isVariable));
}

function isCode({ routines }: Runtime, comment: string, isVariable: (name: string) => boolean): boolean {
  if (TYPESCRIPT_STATEMENT.test(comment) || (ASSIGNMENT.test(comment) && !TWO_WORDS.test(comment))) return true;
  const called = /^(\w+)\(/.exec(comment)?.[1].toLowerCase();
  if (called)
    return isVariable(called) || !!(routines.known(called, "procedure") ?? routines.known(called, "function"));
  const statements = tryToParse(comment);
  const first = typeof statements === "object" ? statements[0] : undefined;
  if (first?.kind === "procedure" && routines.known(first.name, "procedure")) return true;
  if (first && ["assign", "if", "for", "foreach", "while"].includes(first.kind)) return true;
  const expression = tryToParseExpression(comment);
  const names = nodesOf(expression ? [expression] : []).flatMap((node) => (node.kind === "variable" ? node.name : []));
  return names.length > 0 && names.every(isVariable);
}
