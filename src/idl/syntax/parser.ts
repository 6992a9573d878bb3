import { GuideError, IncompleteInput } from "../errors";
import { MAX_SOURCE_CHARACTERS } from "../limits";
import { parseExpression } from "./expression-parser";
import { tokenize } from "./lexer";
import { Source } from "../source";
import { parseBlock, parseListedStatement } from "./statement-parser";
import { TokenStream } from "./token-stream";
import type { Expression, Program, RoutineDefinition, Statement } from "./tree";

/** Routines and main-level statements, which may or may not be closed by `end`. Throws a GuideError. */
export function parseProgram(source: Source): Program {
  if (source.text.length > MAX_SOURCE_CHARACTERS) {
    throw new GuideError("The program is longer than 16 MB.", "Check that it is the file you meant.", source, 1);
  }
  const tokens = new TokenStream(source);
  const routines: RoutineDefinition[] = [];
  const main: Statement[] = [];
  let closed = false;
  for (tokens.skipSeparators(); tokens.peek().kind !== "end"; tokens.skipSeparators()) {
    if (tokens.word() === "pro" || tokens.word() === "function") routines.push(parseRoutine(tokens));
    else if (closed)
      throw tokens.error("Syntax error: a statement follows the last end.", "Look for an end too many above it.");
    else if (tokens.accept("end")) closed = true;
    else main.push(parseListedStatement(tokens));
  }
  return { routines, main };
}

/** The whole text as one expression. Throws a GuideError. */
export function parseLoneExpression(source: Source): Expression {
  const tokens = new TokenStream(source);
  const expression = parseExpression(tokens);
  tokens.skipSeparators();
  if (tokens.peek().kind !== "end") throw tokens.unexpected("the end of the line");
  return expression;
}

function parseRoutine(tokens: TokenStream): RoutineDefinition {
  const { text: opener, line } = tokens.next();
  const first = tokens.name("the name of the routine").text;
  const isMethod = tokens.accept("::");
  const name = isMethod ? `${first}::${tokens.name("the name of the method", { reserved: true }).text}` : first;
  const parameters = isMethod ? ["self"] : [];
  const keywords: { name: string; variable: string }[] = [];
  while (tokens.accept(",")) {
    const { text } = tokens.name("a parameter", { reserved: tokens.word(1) === "=" });
    if (tokens.accept("=")) keywords.push({ name: text, variable: tokens.name("a variable").text });
    else parameters.push(text);
  }
  if (!tokens.atSeparator()) throw tokens.unexpected("a comma or the end of the line");
  const variables = [...parameters, ...keywords.map(({ variable }) => variable)];
  const repeated = firstRepeat(variables) ?? firstRepeat(keywords.map((keyword) => keyword.name));
  if (repeated) throw tokens.error(`${name} declares ${repeated} twice.`, "Rename one of them.", line);
  const body = parseBlock(tokens, ["end"], line);
  const kind = opener === "pro" ? "procedure" : "function";
  return { kind, name, parameters, keywords, body, line, lastLine: tokens.peek().line };
}

function firstRepeat(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

/** The statements of a text; "incomplete" if it ends too early, and undefined if it is not IDL. */
export function tryToParse(text: string): readonly Statement[] | "incomplete" | undefined {
  try {
    return parseProgram(new Source(text)).main;
  } catch (error) {
    if (!(error instanceof GuideError)) throw error;
    return error instanceof IncompleteInput ? "incomplete" : undefined;
  }
}

/** Undefined if the text is not one expression. */
export function tryToParseExpression(text: string): Expression | undefined {
  try {
    return parseLoneExpression(new Source(text));
  } catch (error) {
    if (!(error instanceof GuideError)) throw error;
    return undefined;
  }
}

/** Whether the text ends inside a block or with `$`. */
export function isIncomplete(text: string): boolean {
  const parsed = tryToParse(text);
  return parsed === "incomplete" || (parsed !== undefined && tokenize(text).at(-1)?.text === "$");
}

/** A batch file cut into the entries that someone would type one by one. Each keeps its line numbers. */
export function batchEntries({ lines, file }: Source): Source[] {
  const entries: Source[] = [];
  let first = 0;
  for (let last = 0; last < lines.length; last++) {
    const text = lines.slice(first, last + 1).join("\n");
    if (last < lines.length - 1 && isIncomplete(text)) continue;
    if (!/^\s*(;.*)?$/.test(text)) entries.push(new Source("\n".repeat(first) + text, file));
    first = last + 1;
  }
  return entries;
}
