import { MAX_CHAIN } from "../limits";
import { BYTE } from "../values/types";
import type { TokenStream } from "./token-stream";
import type { Assignment, Call, Expression, Keyword, Subscript, VariableName } from "./tree";

const LOGICAL = 1;
const BITWISE = 2;
const COMPARISON = 3;
const ADDITIVE = 4;
const MULTIPLICATIVE = 5;
const POWER = 6;

const atLevel = (level: number, operators: string) =>
  operators.split(" ").map((operator) => [operator, level] as const);
const LEVELS = new Map([
  ...atLevel(LOGICAL, "&& ||"),
  ...atLevel(BITWISE, "and or xor"),
  ...atLevel(COMPARISON, "eq ne lt le gt ge"),
  ...atLevel(ADDITIVE, "+ - < >"),
  ...atLevel(MULTIPLICATIVE, "* / mod # ##"),
  ...atLevel(POWER, "^"),
]);
const PREFIX_LEVELS = new Map(atLevel(ADDITIVE, "+ - not ~"));

const ONE: Expression = { kind: "number", value: 1 };

/** Whether `op=` may be written with this operator. */
export function isCompoundOperator(word: string): boolean {
  return (LEVELS.get(word) ?? LOGICAL) > LOGICAL;
}

export function parseExpression(tokens: TokenStream): Expression {
  return tokens.nested(() => {
    const test = parseOperators(tokens, LOGICAL);
    if (!tokens.accept("?")) return test;
    const yes = parseExpression(tokens);
    tokens.expect(":");
    return { kind: "conditional", test, yes, no: parseExpression(tokens) };
  });
}

/** Operators of this level or tighter. All of them associate to the left, `^` too. */
function parseOperators(tokens: TokenStream, lowest: number): Expression {
  let left = parsePrefixed(tokens, lowest);
  for (let count = 0; ; count++) {
    const operator = tokens.word();
    const level = LEVELS.get(operator) ?? 0;
    if (level < lowest) return left;
    checkChain(tokens, count);
    tokens.next();
    left = { kind: "binary", operator, left, right: parseOperators(tokens, level + 1) };
  }
}

function checkChain(tokens: TokenStream, count: number): void {
  if (count >= MAX_CHAIN) throw tokens.error(`An expression chains more than ${MAX_CHAIN} terms.`, "Split it up.");
}

/** The `+` of `++` or the `-` of `--`. */
export function acceptIncrement(tokens: TokenStream): string | undefined {
  const operator = tokens.word();
  const isDoubled = tokens.word(1) === operator && tokens.peek().end === tokens.peek(1).start;
  if ((operator !== "+" && operator !== "-") || !isDoubled) return undefined;
  tokens.next();
  return tokens.next().text;
}

/** The step is a byte, so that the target keeps its type. */
export function incrementOf(target: Expression, operator: string): Assignment {
  return { kind: "assign", target, operator, value: { kind: "number", value: 1, type: BYTE } };
}

function parsePrefixed(tokens: TokenStream, lowest: number): Expression {
  const before = tokens.peek(2).kind === "name" ? acceptIncrement(tokens) : undefined;
  if (before) return incrementOf(parseOperand(tokens), before);
  const operator = tokens.word();
  const level = PREFIX_LEVELS.get(operator);
  if (level === undefined) {
    const operand = parseOperand(tokens);
    const after =
      tokens.atSeparator(2) || [",", "]", ")"].includes(tokens.word(2)) ? acceptIncrement(tokens) : undefined;
    return after ? { ...incrementOf(operand, after), givesOldValue: true } : operand;
  }
  tokens.next();
  const operand = tokens.nested(() => parseOperators(tokens, Math.max(level + 1, lowest)));
  return { kind: "unary", operator, operand };
}

/** A value with its subscripts, fields and `*`, but no other operator: what can stand left of `=`. */
export function parseOperand(tokens: TokenStream): Expression {
  if (tokens.accept("*")) {
    if (tokens.peek().kind === "number") throw tokens.unexpected("a pointer after '*' (a power is written ^)");
    return { kind: "dereference", pointer: tokens.nested(() => parseOperand(tokens)) };
  }
  let base = parsePrimary(tokens);
  if (base.kind === "number" || base.kind === "string") return base;
  for (let count = 0; ; count++) {
    checkChain(tokens, count);
    if (tokens.accept(".")) base = parseField(tokens, base);
    else if (tokens.accept("->")) base = parseMethod(tokens, base);
    else {
      const subscripts = parseSubscripts(tokens, base.kind === "group" || base.kind === "system");
      if (!subscripts) return base;
      base = { kind: "index", base, subscripts };
    }
  }
}

/** What can only be the arguments of a call makes `a.name(...)` a method. */
function parseField(tokens: TokenStream, base: Expression): Expression {
  const { line } = tokens.peek();
  const tag = tokens.word() === "(" ? parsePrimary(tokens) : tokens.name("a field name", { reserved: true }).text;
  if (typeof tag !== "string" || !tokens.accept("("))
    return {
      kind: "field",
      base,
      tag,
      parenthesized: tokens.word() === "(",
      subscripts: parseSubscripts(tokens, true),
    };
  const { args, keywords } = parseParenthesized(tokens);
  if (args.length > 0 && keywords.length === 0)
    return { kind: "field", base, tag, parenthesized: true, subscripts: args };
  return { kind: "method", routineKind: "function", dotted: true, object: base, name: tag, line, args, keywords };
}

function parseMethod(tokens: TokenStream, object: Expression): Expression {
  const { text, line } = tokens.name("a method name", { reserved: true });
  const name = tokens.accept("::") ? `${text}::${tokens.name("a method name", { reserved: true }).text}` : text;
  const call = { kind: "method", object, name, line } as const;
  if (tokens.accept("(")) return { ...call, routineKind: "function", ...parseParenthesized(tokens) };
  return { ...call, routineKind: "procedure", ...parseCommaArguments(tokens) };
}

function parseSubscripts(tokens: TokenStream, allowParentheses: boolean): Subscript[] | undefined {
  const closer = tokens.accept("[") ? "]" : allowParentheses && tokens.accept("(") ? ")" : undefined;
  if (!closer) return undefined;
  const subscripts = tokens.commaSeparated(() => parseSubscript(tokens));
  tokens.expect(closer);
  return subscripts;
}

function acceptStar(tokens: TokenStream): boolean {
  return [",", "]", ")", ":"].includes(tokens.word(1)) && tokens.accept("*");
}

function parseSubscript(tokens: TokenStream): Subscript {
  if (acceptStar(tokens)) return { kind: "range" };
  const first = parseExpression(tokens);
  if (!tokens.accept(":")) return first;
  const last = acceptStar(tokens) ? undefined : parseExpression(tokens);
  return { kind: "range", first, last, step: tokens.accept(":") ? parseExpression(tokens) : undefined };
}

type Arguments = Pick<Call, "args" | "keywords">;

function parseArguments(tokens: TokenStream, parsePositional: (tokens: TokenStream) => Subscript): Arguments {
  const args: Subscript[] = [];
  const keywords: Keyword[] = [];
  do {
    if (tokens.accept("/")) keywords.push({ name: tokens.name("a keyword", { reserved: true }).text, value: ONE });
    else if (tokens.peek().kind === "name" && tokens.word(1) === "=") {
      const name = tokens.next().text;
      tokens.next();
      keywords.push({ name, value: parseExpression(tokens) });
    } else args.push(parsePositional(tokens));
  } while (tokens.accept(","));
  return { args, keywords };
}

/** What follows the name of a procedure. */
export function parseCommaArguments(tokens: TokenStream): Arguments {
  return tokens.accept(",") ? parseArguments(tokens, parseExpression) : { args: [], keywords: [] };
}

function parseParenthesized(tokens: TokenStream): Arguments {
  const parsed = tokens.word() === ")" ? { args: [], keywords: [] } : parseArguments(tokens, parseSubscript);
  tokens.expect(")");
  return parsed;
}

export function parseVariable(tokens: TokenStream, what = "a variable"): VariableName {
  const token = tokens.name(what);
  return { kind: "variable", name: token.text, spelling: tokens.spelling(token) };
}

function parsePrimary(tokens: TokenStream): Expression {
  const { kind, number, line } = tokens.peek();
  if (number && tokens.next()) return { kind: "number", ...number };
  if (kind === "string") return { kind: "string", value: tokens.next().text };
  if (kind === "system") return { kind: "system", name: tokens.next().text };
  if (tokens.accept("(")) return parseGroup(tokens);
  if (tokens.accept("[")) return parseArray(tokens);
  if (tokens.accept("{")) return parseStructure(tokens);
  const variable = parseVariable(tokens, "a value");
  if (!tokens.accept("(")) return variable;
  return { kind: "call", name: variable.name, variable, line, ...parseParenthesized(tokens) };
}

export function requireAssignable(tokens: TokenStream, target: Expression): void {
  if (target.kind === "group") return requireAssignable(tokens, target.inner);
  if (["variable", "system", "index", "field", "dereference", "call"].includes(target.kind)) return;
  throw tokens.error(
    "Syntax error: the left of '=' cannot be assigned to.",
    "Comparisons are eq, ne, lt, le, gt and ge.",
  );
}

function parseGroup(tokens: TokenStream): Expression {
  let inner = parseExpression(tokens);
  if (tokens.accept("=")) {
    requireAssignable(tokens, inner);
    inner = { kind: "assign", target: inner, value: parseExpression(tokens) };
  }
  tokens.expect(")");
  return { kind: "group", inner };
}

function parseArray(tokens: TokenStream): Expression {
  const elements = tokens.word() === "]" ? [] : tokens.commaSeparated(() => parseExpression(tokens));
  if (tokens.word() === ":")
    throw tokens.error("An array written [first:last] is not supported.", "Use indgen or findgen.");
  tokens.expect("]");
  return { kind: "array", elements };
}

function parseStructure(tokens: TokenStream): Expression {
  const parseMember = () => {
    if (tokens.accept("inherits")) {
      const parent = tokens.name("the name of a structure").text;
      return { parent, value: { kind: "structure", name: parent, fields: [] } as const };
    }
    const tag = tokens.peek().kind === "name" && tokens.word(1) === ":" ? tokens.next().text : undefined;
    if (tag !== undefined || name === undefined) tokens.expect(":");
    return { tag, value: parseExpression(tokens) };
  };
  const name = tokens.word(1) === ":" ? undefined : tokens.name("a field name").text;
  const fields = name === undefined || tokens.accept(",") ? tokens.commaSeparated(parseMember) : [];
  tokens.expect("}");
  return { kind: "structure", name, fields };
}
