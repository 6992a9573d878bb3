import { IncompleteInput } from "../errors";
import {
  acceptIncrement,
  incrementOf,
  isCompoundOperator,
  parseCommaArguments,
  parseExpression,
  parseOperand,
  parseVariable,
  requireAssignable,
} from "./expression-parser";
import { isReserved, type TokenStream } from "./token-stream";
import type { Block, Expression, Statement, StatementBody } from "./tree";

const COMPILE_OPTIONS = [
  "idl2",
  "defint32",
  "strictarr",
  "strictarrsubs",
  "logical_predicate",
  "hidden",
  "obsolete",
  "nosave",
];

const isCloser = (word: string) => word.startsWith("end") && isReserved(word);

function atStatementEnd(tokens: TokenStream, ahead = 0): boolean {
  const word = tokens.word(ahead);
  return tokens.atSeparator(ahead) || word === "else" || word === "until" || isCloser(word);
}

function requireStatementEnd(tokens: TokenStream): void {
  if (!tokens.atSeparator() && !isCloser(tokens.word())) throw tokens.unexpected("the end of the statement");
}

/** One statement of a block, with the check that nothing trails it. */
export function parseListedStatement(tokens: TokenStream): Statement {
  const statement = parseStatement(tokens);
  if (statement.kind !== "label") requireStatementEnd(tokens);
  return statement;
}

/** Skips to the next item of a block. True, with the closer taken, when the block ends there. */
function closes(tokens: TokenStream, closers: readonly string[], openedAt: number): boolean {
  const [closer] = closers;
  tokens.skipSeparators();
  const word = tokens.word();
  const unclosed = ["Syntax error: this block is never closed.", `Close it with ${closer}.`] as const;
  if (tokens.peek().kind === "end") throw new IncompleteInput(...unclosed, tokens.source, openedAt);
  if (word === "pro" || word === "function") throw tokens.error(...unclosed, openedAt);
  if (!isCloser(word)) return false;
  if (!["end", ...closers].some((allowed) => tokens.accept(allowed)))
    throw tokens.unexpected(`${closer}, for the block of line ${openedAt}`);
  return true;
}

export function parseBlock(tokens: TokenStream, closers: readonly string[], openedAt: number): Block {
  const body: Statement[] = [];
  while (!closes(tokens, closers, openedAt)) body.push(parseListedStatement(tokens));
  return body;
}

/** One statement, or `begin` and a block. */
function parseBody(tokens: TokenStream, ...closers: string[]): Block {
  const { line } = tokens.peek();
  return tokens.nested(() => (tokens.accept("begin") ? parseBlock(tokens, closers, line) : [parseStatement(tokens)]));
}

function parseThen(tokens: TokenStream, word: string): Expression {
  const expression = parseExpression(tokens);
  tokens.expect(word);
  return expression;
}

function parseBranches(tokens: TokenStream, kind: "case" | "switch"): StatementBody {
  const { line } = tokens.peek();
  const subject = parseThen(tokens, "of");
  const branches: { match?: Expression; body: Block }[] = [];
  while (!closes(tokens, [`end${kind}`], line)) {
    const match = tokens.accept("else") ? undefined : parseExpression(tokens);
    tokens.expect(":");
    const closers = match ? [`end${kind}`] : ["endelse", `end${kind}`];
    branches.push({ match, body: atStatementEnd(tokens) ? [] : parseBody(tokens, ...closers) });
    if (tokens.word() !== "else") requireStatementEnd(tokens);
  }
  return { kind, subject, branches };
}

function parseLabelName(tokens: TokenStream): string {
  tokens.expect(",");
  return tokens.peek().kind === "number" ? tokens.next().text : tokens.name("a label").text;
}

function parseCompileOption(tokens: TokenStream): string {
  const { text } = tokens.name("an option");
  if (COMPILE_OPTIONS.includes(text)) return text;
  throw tokens.error(`compile_opt ${text} is not supported.`, `The options are ${COMPILE_OPTIONS.join(", ")}.`);
}

/** What follows each word that opens a statement. */
const OPENERS: Record<string, (tokens: TokenStream) => StatementBody> = {
  if(tokens) {
    const test = parseThen(tokens, "then");
    const yes = parseBody(tokens, "endif");
    const hasElse = tokens.word(1) !== ":" && tokens.accept("else");
    return { kind: "if", test, yes, no: hasElse ? parseBody(tokens, "endelse") : [] };
  },
  for(tokens) {
    const variable = parseVariable(tokens);
    tokens.expect("=");
    const first = parseThen(tokens, ",");
    const last = parseExpression(tokens);
    const step = tokens.accept(",") ? parseExpression(tokens) : undefined;
    tokens.expect("do");
    return { kind: "for", variable, first, last, step, body: parseBody(tokens, "endfor") };
  },
  foreach(tokens) {
    const variable = parseVariable(tokens);
    tokens.expect(",");
    const values = parseExpression(tokens);
    const index = tokens.accept(",") ? parseVariable(tokens) : undefined;
    tokens.expect("do");
    return { kind: "foreach", variable, values, index, body: parseBody(tokens, "endforeach") };
  },
  while: (tokens) => ({ kind: "while", test: parseThen(tokens, "do"), body: parseBody(tokens, "endwhile") }),
  repeat(tokens) {
    const body = parseBody(tokens, "endrep");
    tokens.expect("until");
    return { kind: "repeat", body, test: parseExpression(tokens) };
  },
  case: (tokens) => parseBranches(tokens, "case"),
  switch: (tokens) => parseBranches(tokens, "switch"),
  begin: (tokens) => ({ kind: "block", body: tokens.nested(() => parseBlock(tokens, ["end"], tokens.peek().line)) }),
  break: () => ({ kind: "break" }),
  continue: () => ({ kind: "continue" }),
  goto: (tokens) => ({ kind: "goto", label: parseLabelName(tokens) }),
  on_ioerror: (tokens) => ({ kind: "on_ioerror", label: parseLabelName(tokens) }),
  common(tokens) {
    const name = tokens.name("the name of the common block").text;
    return {
      kind: "common",
      name,
      variables: tokens.accept(",") ? tokens.commaSeparated(() => parseVariable(tokens)) : [],
    };
  },
  compile_opt: (tokens) => ({ kind: "compile_opt", names: tokens.commaSeparated(() => parseCompileOption(tokens)) }),
  forward_function: (tokens) => ({
    kind: "forward_function",
    names: tokens.commaSeparated(() => tokens.name("a name").text),
  }),
};

function parseStatement(tokens: TokenStream): Statement {
  const { line } = tokens.peek();
  return { ...parseStatementBody(tokens), line };
}

function parseStatementBody(tokens: TokenStream): StatementBody {
  const { kind, text, line } = tokens.peek();
  if (kind === "line") return parseWholeLine(tokens);
  if (kind === "name" && Object.hasOwn(OPENERS, text) && tokens.next()) return OPENERS[text](tokens);
  const isName = kind === "name" && !isReserved(text);
  if ((isName || kind === "number") && tokens.word(1) === ":") {
    tokens.next();
    tokens.next();
    return { kind: "label", label: text };
  }
  if (isName && (tokens.word(1) === "," || atStatementEnd(tokens, 1))) {
    tokens.next();
    if (text === "return") return { kind: "return", value: tokens.accept(",") ? parseExpression(tokens) : undefined };
    return { kind: "procedure", name: text, line, ...parseCommaArguments(tokens) };
  }
  if (!isName && kind !== "system" && !["*", "(", "+", "-"].includes(tokens.word()))
    throw tokens.unexpected("a statement");
  return parseAssignment(tokens);
}

function parseAssignment(tokens: TokenStream): StatementBody {
  const { line } = tokens.peek();
  const before = acceptIncrement(tokens);
  const target = parseOperand(tokens);
  if (target.kind === "method" && !target.dotted) return target;
  if (target.kind === "field" && typeof target.tag === "string" && !target.subscripts && tokens.word() === ",") {
    const { base: object, tag: name } = target;
    return {
      kind: "method",
      routineKind: "procedure",
      dotted: true,
      object,
      name,
      line,
      ...parseCommaArguments(tokens),
    };
  }
  const increment = before ?? acceptIncrement(tokens);
  const operator = isCompoundOperator(tokens.word()) && tokens.word(1) === "=" ? tokens.next().text : undefined;
  if (increment === undefined && !tokens.accept("=")) {
    throw tokens.unexpected("'=', or a comma after the name of a procedure");
  }
  requireAssignable(tokens, target);
  if (increment !== undefined) return incrementOf(target, increment);
  return { kind: "assign", target, operator, value: parseExpression(tokens) };
}

/** `.compile` and `.run` may be shortened as in IDL. */
export function directiveNamed(word: string): "compile" | "run" | undefined {
  const typed = word.toLowerCase();
  if (typed.length >= 3 && "compile".startsWith(typed)) return "compile";
  return typed !== "" && ("run".startsWith(typed) || "rnew".startsWith(typed)) ? "run" : undefined;
}

function fileNamesIn(text: string, separators: RegExp): string[] {
  return [...text.matchAll(/'([^']*)'|"([^"]*)"|;.*|([^'";]+)/g)].flatMap(
    ([, single, double, bare]) =>
      single ??
      double ??
      bare
        ?.split(separators)
        .map((name) => name.trim())
        .filter(Boolean) ??
      [],
  );
}

function parseWholeLine(tokens: TokenStream): StatementBody {
  const { text, line } = tokens.next();
  if (text.startsWith("$")) return { kind: "shell", command: text.slice(1) };
  const [opening] = /^@|^\.\w+/.exec(text) ?? [""];
  const directive = directiveNamed(opening.slice(1));
  if (opening !== "@" && !directive) throw tokens.error(`${opening} is not supported.`, "Use .compile or .run.", line);
  const files = fileNamesIn(text.slice(opening.length), directive ? /[\s,]+/ : /&\s*\$.*/);
  if (files.length === 0) throw tokens.error(`${opening} needs a file name.`, "Write it after, without quotes.", line);
  return directive ? { kind: "directive", run: directive === "run", files } : { kind: "include", file: files[0] };
}
