// Walks one YAML file itself, rather than through the library's constructors, so that every value keeps its line and
// source text, aliases share one value, and a tag can do nothing but what it is given to do.
import { LineCounter, isAlias, isMap, isScalar, isSeq, parseDocument } from "yaml";
import type { ParsedNode, Scalar, YAMLMap } from "yaml";
import { UserError } from "../../../support/user-error";
import { MistakeInFile, atLine } from "../../description-file";
import type { Budget } from "./budget";
import { jsonScalar, plainScalar } from "./yaml-scalar";
import { MAX_NESTING, screenYaml, tooDeep } from "./yaml-screen";

const MAX_VALUES = 2_000_000;
const STANDARD_TAG = /^(!|tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|timestamp|binary|merge))$/;

export interface YamlValue {
  readonly value: unknown;
  readonly line: number;
  /** How many values it would hold with its aliases written out. */
  readonly size: number;
  /** Of a scalar, as written: `004`. */
  readonly text?: string;
  /** Of a mapping; each has the line of its key. */
  readonly entries?: ReadonlyMap<string, YamlValue>;
  readonly items?: readonly YamlValue[];
}

/** Given a tag, says what becomes of the plain value under it, or throws. `null` skips the node unread. */
export type TagReader = (tag: string) => ((content: YamlValue) => { value: unknown; size?: number }) | null;

export function readYaml(text: string, file: string, budget: Budget, tagReader: TagReader): YamlValue {
  screenYaml(text, file, budget);
  const lines = new LineCounter();
  const document = withoutStackTraces(() =>
    parseDocument(text, { version: "1.1", lineCounter: lines, prettyErrors: false, uniqueKeys: false }),
  );
  const [error] = document.errors;
  if (!error) return new YamlWalk(file, lines, tagReader).read(document.contents, 1, 0);
  return atLine(file, lines.linePos(error.pos[0]).line, () => {
    if (error.code === "RESOURCE_EXHAUSTION") throw tooDeep();
    const problem = error.code === "MULTIPLE_DOCS" ? "a map is one YAML document" : error.message;
    throw new UserError(`${problem}.`, "Mend the YAML on or before that line.");
  });
}

/** The parser makes an Error for every tag that it does not know, and their traces would take a fifth of the time. */
function withoutStackTraces<T>(work: () => T): T {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

class YamlWalk {
  private readonly anchors = new Map<string, YamlValue>();

  constructor(
    private readonly file: string,
    private readonly lines: LineCounter,
    private readonly tagReader: TagReader,
  ) {}

  read(node: ParsedNode | null, nearLine: number, depth: number): YamlValue {
    if (!node) return { value: null, line: nearLine, size: 1 };
    const line = node.range ? this.lines.linePos(node.range[0]).line : nearLine;
    return atLine(this.file, line, () => {
      if (depth > MAX_NESTING) throw tooDeep();
      if (isAlias(node)) return { ...this.anchored(node.source), line };
      const result = this.tagged(node, line, depth);
      if (result.size > MAX_VALUES) {
        throw new UserError("Aliases and includes multiply to more than 2,000,000 values.", "Repeat less.");
      }
      if (node.anchor) this.anchors.set(node.anchor, result);
      return result;
    });
  }

  private anchored(name: string): YamlValue {
    const target = this.anchors.get(name);
    if (target) return target;
    throw new UserError(`The alias *${name} has no target.`, `It must come after the whole of what &${name} marks.`);
  }

  private tagged(node: ParsedNode, line: number, depth: number): YamlValue {
    if (!node.tag || STANDARD_TAG.test(node.tag)) return this.plain(node, line, depth);
    const interpret = this.tagReader(node.tag.replace("tag:yaml.org,2002:", "!!"));
    if (!interpret) return { value: null, line, size: 1 };
    const { value, size = 1 } = interpret(this.plain(node, line, depth));
    return { value, line, size };
  }

  private plain(node: ParsedNode, line: number, depth: number): YamlValue {
    if (isMap(node)) return this.mapping(node, line, depth);
    if (isSeq(node)) {
      const items = node.items.map((item) => this.read(item, line, depth + 1));
      return { value: items.map(({ value }) => value), line, size: totalSize(items), items };
    }
    if (!isScalar(node)) throw new UserError("This kind of YAML node is not supported.", "Use a list or a mapping.");
    const value = this.scalarValue(node);
    return { value, line, size: 1, text: value === null ? undefined : node.source };
  }

  private scalarValue({ tag, type, source, value }: Scalar.Parsed): unknown {
    if (!tag && type === "PLAIN") return /\.json$/i.test(this.file) ? jsonScalar(source) : plainScalar(source);
    const wanted = /:(int|float|bool)$/.exec(tag ?? "")?.[1];
    if (!wanted) return typeof value === "symbol" ? source : value;
    const typed =
      wanted === "float" && /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(source) ? Number(source) : plainScalar(source);
    const fits = { int: Number.isInteger(typed), float: typeof typed === "number", bool: typeof typed === "boolean" };
    if (fits[wanted as keyof typeof fits]) return typed;
    throw new UserError(`'${source.slice(0, 40)}' is no !!${wanted}.`, "Mend the value, or remove the tag.");
  }

  private mapping(node: YAMLMap.Parsed, line: number, depth: number): YamlValue {
    const own = new Map<string, YamlValue>();
    const merged: YamlValue[] = [];
    for (const pair of node.items) {
      const key = this.read(pair.key, line, depth + 1);
      const content = this.read(pair.value, key.line, depth + 1);
      const mistake = (problem: string, remedy: string) => new MistakeInFile(this.file, key.line, problem, remedy);
      if (key.text === undefined)
        throw mistake("a key must be a word or a number.", "Check the colons and indentation.");
      if (own.has(key.text)) throw mistake(`the key ${key.text} appears twice.`, "Keep one.");
      if (key.text !== "<<") own.set(key.text, { ...content, line: key.line });
      else if ((content.items ?? [content]).every(({ entries }) => entries)) merged.push(content);
      else throw mistake("<< merges only plain mappings.", "Give it an alias of one that has no tag.");
    }
    const size = totalSize([...own.values(), ...merged]);
    const sources = size > MAX_VALUES ? [] : merged.flatMap((content) => content.items ?? [content]).reverse();
    const entries = new Map([...sources.flatMap((source) => [...(source.entries ?? [])]), ...own]);
    return { value: Object.fromEntries([...entries].map(([key, { value }]) => [key, value])), line, size, entries };
  }
}

function totalSize(values: readonly YamlValue[]): number {
  return values.reduce((total, { size }) => total + size, 1);
}
