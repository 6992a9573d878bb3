// Which language a line at the prompt is in. It is decided from the text and the names known; nothing is run.
import { Instance } from "../runtime/objects";
import type { Runtime } from "../runtime/runtime";
import { tokenize, type Token } from "../syntax/lexer";
import { tryToParse, tryToParseExpression } from "../syntax/parser";
import { directiveNamed } from "../syntax/statement-parser";
import { isReserved } from "../syntax/token-stream";
import type { Expression } from "../syntax/tree";
import { nodesOf, type Node } from "../syntax/walk";
import { Collection } from "../values/collections";
import { FLOAT } from "../values/types";
import { codeInComment } from "./comments";
import { isExtreme } from "./habits";
import { ObjectReference } from "../values/values";

/** Words that open a statement in both languages, with the word that only IDL's form has. */
const SHARED_OPENERS: Record<string, string> = { if: "then", while: "do", switch: "of", for: "do" };
const TYPESCRIPT_WORDS = ["true", "false", "null", "undefined", "this", "await", "typeof"];
/** `!y` or `!err` is far more often a negation than IDL's variable. */
const LIKELY_NEGATIONS = ["p", "x", "y", "z", "d", "err", "error", "prompt"];

export function isGuide(runtime: Runtime, text: string, isDeclaredInTypeScript: (name: string) => boolean): boolean {
  const tokens = tokenize(text);
  const [first, second] = tokens;
  if (first.kind === "end") return /^\s*;/.test(text);
  if (first.kind === "line") return isGuideLine(first.text);
  const mentionsSystemVariable = tokens.some(({ kind, text: name }, i) => {
    if (kind !== "system" || !runtime.system.has(name) || TYPESCRIPT_WORDS.includes(name)) return false;
    if (!LIKELY_NEGATIONS.includes(name)) return true;
    if (isDeclaredInTypeScript(name)) return false;
    // The variables of one letter are structures, which IDL code reads by their fields.
    return name.length === 1 ? isSymbol(tokens[i + 1], ".") : !runtime.variables.has(name);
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
  const nodes = nodesOf(statements);
  const takesG = nodes.some(isIdlNotation) && !hasMask(text);
  if (nodes.some(isDottedCall) && nodes.some((node) => isProcedureCall(node) || holdsIdlObject(runtime, node)))
    return true;
  return mentionsSystemVariable || !nodes.some((node) => needsTypeScript(runtime, node, { takesG }));
}

/** Whether a line that is no GUIDE statement is a lone expression that needs IDL's notation, functions or names. */
export function isCalculation(
  runtime: Runtime,
  text: string,
  isDeclaredInTypeScript: (name: string) => boolean,
): boolean {
  const expression = tryToParseExpression(text);
  const nodes = nodesOf(expression ? [expression] : []);
  if (nodes.some((node) => holdsIdlObject(runtime, node))) return true;
  const { routines, variables } = runtime;
  const isSystemVariable = (node: Node) =>
    node.kind === "system" &&
    runtime.system.has(node.name) &&
    ![...LIKELY_NEGATIONS, ...TYPESCRIPT_WORDS].includes(node.name);
  if (nodes.some((node) => !isSystemVariable(node) && needsTypeScript(runtime, node, { takesG: true }))) return false;
  const names = nodes.flatMap((node) => (node.kind === "variable" ? node.spelling : []));
  const notation = nodes.filter(isIdlNotation);
  if (notation.some((node) => node.kind !== "binary" || node.operator !== "^")) return true;
  // Among TypeScript's own variables or masks, ^ may be exclusive-or, which the TypeScript side looks into.
  if (notation.length > 0) return !hasMask(text) && !(/\s\^\s/.test(text) && names.some(isDeclaredInTypeScript));
  const called = nodes.flatMap((node) => (node.kind === "call" ? node.variable : []));
  if (nodes.some(isExtreme) || called.some(({ spelling }) => typeof variables.get(spelling) === "function"))
    return false;
  const callsIdl = called.some(
    ({ name, spelling }) => !(spelling in globalThis) && (variables.has(spelling) || routines.known(name, "function")),
  );
  const ignoresCase = names.some((name) => !(name in globalThis) && (variables.spellingOf(name) ?? name) !== name);
  // Beside && and ||, `!g.frozen` is a negation.
  const readsSystemVariable = nodes.some(isSystemVariable) && !/&&|\|\|/.test(text);
  return (callsIdl || ignoresCase || readsSystemVariable) && codeInComment(runtime, text) === undefined;
}

const isDottedCall = (node: Node) =>
  (node.kind === "method" && node.dotted) || (node.kind === "field" && node.parenthesized);

/** With arguments, since a lone name could be a TypeScript variable. */
const isProcedureCall = (node: Node) =>
  (node.kind === "procedure" || (node.kind === "method" && node.routineKind === "procedure")) && node.args.length > 0;

/** A list, a hash or an object of the user's class, which only IDL code can work with. */
function holdsIdlObject({ variables }: Runtime, node: Node): boolean {
  const held = node.kind === "variable" ? variables.peek(node.spelling) : undefined;
  return held instanceof ObjectReference && (held.object instanceof Collection || held.object instanceof Instance);
}

const hasMask = (text: string) => /\b0x/i.test(text);

/** Whether TypeScript lacks the form, or reads it otherwise. */
function isIdlNotation(node: Node): boolean {
  switch (node.kind) {
    case "binary":
    case "unary":
      return /^[a-z^#]/.test(node.operator);
    case "number":
      return node.unsigned === true || (node.type ?? FLOAT) !== FLOAT;
    case "index":
    case "field":
      return (node.subscripts?.length ?? 0) > 1;
    case "call":
      return node.keywords.length > 0;
    default:
      return node.kind === "range" || node.kind === "dereference";
  }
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

/** With `takesG`, GUIDE reads `g` as `!g`. */
function needsTypeScript(runtime: Runtime, node: Node, { takesG }: { takesG: boolean }): boolean {
  const { routines, variables } = runtime;
  const isTypeScriptGlobal = (spelling: string) =>
    variables.spellingOf(spelling) === undefined && spelling in globalThis && !(takesG && spelling === "g");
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
    case "method":
      return node.dotted === true;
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
