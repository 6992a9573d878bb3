import { GuideError, IncompleteInput } from "../errors";
import { MAX_NESTING } from "../limits";
import { tokenize, type Token } from "./lexer";
import type { Source } from "../source";

const RESERVED = new Set(
  `and begin break case common compile_opt continue do else end endcase endelse endfor endforeach endif endrep
  endswitch endwhile eq for foreach forward_function function ge goto gt if inherits le lt mod ne not of on_ioerror or
  pro repeat switch then until while xor`.split(/\s+/),
);

export function isReserved(word: string): boolean {
  return RESERVED.has(word);
}

/** The parsers' cursor over the tokens. */
export class TokenStream {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(readonly source: Source) {
    this.tokens = tokenize(source.text);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** The text of a symbol or word; empty for any other token. */
  word(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === "symbol" || kind === "name" ? text : "";
  }

  accept(word: string): boolean {
    if (this.word() !== word) return false;
    this.position++;
    return true;
  }

  expect(word: string): void {
    if (!this.accept(word)) throw this.unexpected(`'${word}'`);
  }

  /** Reserved words are allowed only where a tag or keyword is meant. */
  name(what: string, { reserved = false } = {}): Token {
    const { kind, text } = this.peek();
    if (kind !== "name" || (!reserved && isReserved(text))) throw this.unexpected(what);
    return this.next();
  }

  spelling(token: Token): string {
    return this.source.text.slice(token.start, token.end);
  }

  atSeparator(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "separator" || kind === "end";
  }

  skipSeparators(): void {
    while (this.peek().kind === "separator") this.position++;
  }

  commaSeparated<T>(parse: () => T): T[] {
    const items = [parse()];
    while (this.accept(",")) items.push(parse());
    return items;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) {
      throw this.error(`Blocks or brackets are nested more than ${MAX_NESTING} deep.`, "Split the statement up.");
    }
    const result = parse();
    this.depth--;
    return result;
  }

  error(problem: string, remedy: string, line = this.peek().line): GuideError {
    return new GuideError(problem, remedy, this.source, line);
  }

  unexpected(expected: string): GuideError {
    const token = this.peek();
    const found =
      token.kind === "end" || token.text === "\n" ? "end of line" : `'${this.spelling(token).slice(0, 40)}'`;
    const Failure = token.kind === "end" && token.text === "$" ? IncompleteInput : GuideError;
    const comparison = token.text === "=" || token.text === "!" ? " Comparisons are eq, ne, lt, le, gt and ge." : "";
    return new Failure(
      `Syntax error: unexpected ${found}.`,
      `Expected ${expected}.${comparison}`,
      this.source,
      token.line,
    );
  }
}
