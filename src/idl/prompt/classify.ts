// Which language a line at the prompt is in. It is decided from the text and the names known; nothing is run.
import { GuideError, IncompleteInput } from "../errors";
import type { Runtime } from "../runtime/runtime";
import { tokenize, type Token } from "../syntax/lexer";
import { parseProgram } from "../syntax/parser";
import { Source } from "../source";
import { directiveNamed } from "../syntax/statement-parser";
import { isReserved } from "../syntax/token-stream";
import type { Expression, Statement } from "../syntax/tree";
import { nodesOf, type Node } from "../syntax/walk";

/** Words that open a statement in both languages, with the word that only IDL's form has. */
const SHARED_OPENERS: Record<string, string> = { if: "then", while: "do", switch: "of", for: "do" };
const TYPESCRIPT_WORDS = ["true", "false", "null", "undefined", "this", "await", "typeof"];
/** `!y` is far more often a negation than IDL's settings for an axis. */
const PLOT_SETTINGS = ["p", "x", "y"];

/** The statements of a text; "incomplete" if it ends too early, and undefined if it is not IDL. */
export function tryToParse(text: string): readonly Statement[] | "incomplete" | undefined {
  try {
    return parseProgram(new Source(text)).main;
  } catch (error) {
    if (!(error instanceof GuideError)) throw error;
    return error instanceof IncompleteInput ? "incomplete" : undefined;
  }
}

export function isGuide(runtime: Runtime, text: string, isDeclaredInTypeScript: (name: string) => boolean): boolean {
  const tokens = tokenize(text);
  const [first, second] = tokens;
  if (first.kind === "end") return /^\s*;/.test(text);
  if (first.kind === "line") return isGuideLine(first.text);
  const mentionsSystemVariable = tokens.some(({ kind, text: name }, i) => {
    if (kind !== "system" || !runtime.system.has(name) || TYPESCRIPT_WORDS.includes(name)) return false;
    return !PLOT_SETTINGS.includes(name) || (isSymbol(tokens[i + 1], ".") && !isDeclaredInTypeScript(name));
  });
  if (first.kind === "name") {
    if (isReserved(first.text)) return opensGuideStatement(text, tokens);
    if (isSymbol(second, ",")) return true;
    if (second.kind === "separator" || (second.kind === "end" && second.text === ""))
      return isProcedure(runtime, first.text);
    if (isDeclaredInTypeScript(text.slice(first.start, first.end)))
      return mentionsSystemVariable && tryToParse(text) !== undefined;
  }
  const statements = tryToParse(text);
  if (statements === "incomplete") return true;
  if (statements === undefined) return mentionsSystemVariable && !isTypeScriptOnly(tokens);
  return mentionsSystemVariable || !nodesOf(statements).some((node) => needsTypeScript(runtime, node));
}

const isSymbol = ({ kind, text }: Token, symbol: string) => kind === "symbol" && text === symbol;

function isGuideLine(line: string): boolean {
  if (line.startsWith(".")) return directiveNamed(/\w+/.exec(line)?.[0] ?? "") !== undefined;
  return line.startsWith("@") || !/^\$\w*\s*[=(]|^\$\w*[.[]\w/.test(line);
}

/** `!g.frozen` is a negation in TypeScript, so a line with TypeScript's own marks stays TypeScript. */
function isTypeScriptOnly(tokens: readonly Token[]): boolean {
  const [first, second] = tokens;
  const startsAsCall =
    first.kind === "name" && (second.kind === "name" || isSymbol(second, "(") || isSymbol(second, "."));
  return (
    startsAsCall ||
    tokens.some(
      (token, i) => token.kind === "invalid" || (isSymbol(token, "=") && ["=", ">"].includes(tokens[i + 1].text)),
    )
  );
}

function opensGuideStatement(text: string, tokens: readonly Token[]): boolean {
  const [{ text: word }, second, third] = tokens;
  if (word === "function") return second.kind === "name" && !isSymbol(third, "(") && !isSymbol(third, "<");
  if (word === "do" || word === "else") return false;
  if (!Object.hasOwn(SHARED_OPENERS, word))
    return !["=", ".", "("].includes(second.text) || tryToParse(text) !== undefined;
  if (!isSymbol(second, "(")) return second.text !== "await";
  if (word === "for") return false;
  const hasIdlWord = tokens.some(
    (token, i) => token.kind === "name" && token.text === SHARED_OPENERS[word] && !isSymbol(tokens[i - 1], "."),
  );
  return tryToParse(text) !== undefined || (hasIdlWord && !tokens.some((token) => isSymbol(token, "{")));
}

function isProcedure({ routines }: Runtime, name: string): boolean {
  return name === "return" || routines.known(name, "procedure") !== undefined || routines.fileOf(name) !== undefined;
}

function needsTypeScript(runtime: Runtime, node: Node): boolean {
  const { routines, variables } = runtime;
  const isTypeScriptGlobal = (spelling: string) =>
    variables.spellingOf(spelling) === undefined && spelling in globalThis;
  switch (node.kind) {
    case "label":
    case "system":
      return true;
    case "variable":
      return (
        TYPESCRIPT_WORDS.includes(node.spelling) ||
        (/^(NaN|Infinity)$/.test(node.spelling) && isTypeScriptGlobal(node.spelling))
      );
    case "assign":
      return isGlobalObject(node.value, isTypeScriptGlobal);
    case "binary":
      return [node.left, node.right].some((operand) => isGlobalObject(operand, isTypeScriptGlobal));
    case "field":
      return node.parenthesized || isGlobalObject(node.base, isTypeScriptGlobal);
    case "call":
      if (routines.known(node.name, "function"))
        return node.args.at(-1)?.kind === "structure" && routines.known(node.name, "function")?.origin === "command";
      return (
        variables.spellingOf(node.variable.spelling) === undefined &&
        (routines.known(node.name, "procedure") !== undefined || isTypeScriptGlobal(node.variable.spelling))
      );
    default:
      return false;
  }
}

function isGlobalObject(base: Expression, isTypeScriptGlobal: (spelling: string) => boolean): boolean {
  return base.kind === "variable" && isTypeScriptGlobal(base.spelling);
}
