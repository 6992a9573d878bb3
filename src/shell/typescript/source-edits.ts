import * as acorn from "acorn";
import * as walk from "acorn-walk";

/** Throws acorn's SyntaxError, whose `pos` is the offset of the fault. */
export function parseJavaScript(code: string, comments?: acorn.Comment[]): acorn.Program {
  return acorn.parse(code, {
    ecmaVersion: "latest",
    allowAwaitOutsideFunction: true,
    allowImportExportEverywhere: true,
    preserveParens: true,
    onComment: comments,
  });
}

export function explainParseError(error: unknown): { problem: string; line: number; column: number } {
  const { message, loc } = error as SyntaxError & { loc: acorn.Position };
  return { problem: message.replace(/ \(\d+:\d+\)$/, "."), ...loc };
}

/** Small changes to a text, given by its original offsets. They add no lines. */
export class SourceEdits {
  private readonly edits: { start: number; end: number; text: string; order: number }[] = [];

  constructor(readonly source: string) {}

  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text, order: Number.MAX_SAFE_INTEGER });
  }

  /** Of two wrappings of one node, the later is the outer. */
  wrap({ start, end }: { start: number; end: number }, before: string, after: string): void {
    const size = end - start + this.edits.length / 2 ** 24;
    this.edits.push(
      { start, end: start, text: before, order: 2 ** 28 - size },
      { start: end, end, text: after, order: size - 2 ** 28 },
    );
  }

  toString(): string {
    let text = "";
    let position = 0;
    for (const edit of this.edits.toSorted((a, b) => a.start - b.start || a.order - b.order)) {
      text += this.source.slice(position, edit.start) + edit.text;
      position = edit.end;
    }
    return text + this.source.slice(position);
  }
}

export function isOutsideFunctions(ancestors: readonly acorn.Node[]): boolean {
  return !ancestors.some(({ type }) => type.includes("Function") || type === "ClassBody");
}

/** What the code from `awaitsToYields` calls. The outer call keeps a statement from starting with a bracket. */
export const AWAIT_HELPERS = {
  $v: (value: unknown) => value,
  $p: (value: unknown) => Promise.resolve(value),
};

/**
 * Turns each top-level `await` into a `yield`, so that Ctrl-C can stop what follows it; an async function would
 * resume out of our reach. Returns the keyword of the generator that must enclose the code.
 */
export function awaitsToYields(program: acorn.Program, edits: SourceEdits): string {
  let keyword = "function*";
  walk.ancestor(program, {
    AwaitExpression(node, _, ancestors) {
      if (!isOutsideFunctions(ancestors)) return;
      edits.replace(node.start, node.start + "await".length, "");
      edits.wrap(node, "$v(yield $p(", "))");
    },
    ForOfStatement(node, _, ancestors) {
      if (node.await && isOutsideFunctions(ancestors)) keyword = "async function*";
    },
  });
  return keyword;
}
