// Typed GUIDE keeps IDL's meaning. Where a Python user would have meant something else by the same text, it says so.
import { UserError } from "../../support/user-error";
import { withoutGroups } from "../runtime/compile/binary";
import type { Compiler } from "../runtime/compile/compiler";
import type { Runtime } from "../runtime/runtime";
import type { Block, Expression, Subscript } from "../syntax/tree";
import { nodesOf, type Node } from "../syntax/walk";
import { FLOAT } from "../values/types";
import { pinMatrixProduct } from "./arithmetic";
import { codeInComment } from "./comments";
import { pinWatchedArithmetic, pinWatchedMask, type Surprise } from "./surprises";

const IDL_COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"];
const EXTREMES = "< and > give the smaller and the larger value, as in IDL. To compare, write lt and gt.";
const PYTHON_CONSTANTS: Record<string, string> = { true: "1", false: "0", none: "!null" };

const bare = (node: Node | undefined) => (node?.kind === "group" ? withoutGroups(node) : node);

function hasOperator(node: Node | undefined, ...operators: string[]): node is Extract<Node, { kind: "binary" }> {
  return node?.kind === "binary" && operators.includes(node.operator);
}

export const isExtreme = (node: Node | undefined): boolean => hasOperator(bare(node), "<", ">");

/** The remarks of one session on what is typed. */
export class Habits {
  private readonly said = new Set<string>();
  /** How each variable was written when it was last assigned. */
  private readonly spellings = new Map<string, string>();

  constructor(private readonly runtime: Runtime) {}

  /** Remarks on a line that is about to be compiled. `lone` is the expression that it prints, if it is only that. */
  watch(compiler: Compiler, block: Block, lone?: Expression): void {
    const nodes = nodesOf(block);
    const mayBePython =
      (lone !== undefined || (block.length === 1 && block[0].kind === "assign")) &&
      !nodes.some((node) => hasOperator(node, ...IDL_COMPARISONS));
    const hasSystemVariable = nodes.some(({ kind }) => kind === "system");
    const loops = nodes.some((node) => "body" in node);
    this.checkComments(compiler.source.text);
    for (const node of nodes) {
      this.refusePythonConstants(node);
      this.checkMistakes(node, nodes);
      if (mayBePython) this.checkDigits(node);
      if (mayBePython && !hasSystemVariable) this.explainDifferences(node);
    }
    for (const statement of block) if (statement.kind === "assign") this.checkSpelling(statement.target);
    // A script that says just `half = 7/2` follows the manual's example of IDL's arithmetic.
    const isDeliberate =
      !this.runtime.console.interactive && block[0]?.kind === "assign" && wholeFraction(block[0].value);
    for (const node of nodes.toReversed()) {
      pinMatrixProduct(compiler, node);
      if (!loops) pinWatchedMask(compiler, node, this.report);
      if (mayBePython && !isDeliberate) pinWatchedArithmetic(compiler, node, this.report);
    }
  }

  readonly report = (kind: Surprise, message: string): void => {
    if (kind === "lost") this.warn(message);
    else this.warnOnce(message, kind);
  };

  checkComments(text: string): void {
    const code = codeInComment(this.runtime, text);
    if (code) this.warn(`; starts a comment in GUIDE, so "${code}" was not run. Separate statements with &.`);
  }

  /** Forms that are right in IDL and common there, so that each is explained only once. */
  explainDifferences(node: Node): void {
    if (isExtreme(node)) this.warnOnce(EXTREMES);
    if (node.kind === "range" && node.first && node.last)
      this.warnOnce("A range includes both of its ends, as in IDL: x[1:3] has three elements.");
    if (node.kind === "index" && node.base.kind === "index" && node.base.subscripts.length === 1)
      this.warnOnce(
        "In GUIDE one subscript counts through the whole array. For Python's m[row][column], write m[column, row].",
      );
  }

  private checkMistakes(node: Node, nodes: readonly Node[]): void {
    if (comparesWithExtreme(node)) this.warn(EXTREMES);
    if (hasOperator(node, ...IDL_COMPARISONS) && hasOperator(node.left, ...IDL_COMPARISONS))
      this.warn("Comparisons do not chain. Write (a lt x) and (x lt b).");
    const fraction = wholeFraction(node);
    if (fraction) {
      const [dividend, divisor] = fraction;
      const quotient = Math.trunc(dividend / divisor);
      const isFactor = nodes.some(
        (outer) => outer.kind === "binary" && [outer.left, outer.right].some((side) => bare(side) === node),
      );
      const message = `${dividend}/${divisor} is ${quotient} in GUIDE, as in IDL. Write ${dividend}./${divisor} to keep the fraction.`;
      if (quotient === 0 || isFactor) this.warn(message, "truncated");
    }
    if (node.kind === "binary" && node.operator === "^" && isWholeNumber(node.left) && isNegativeWhole(node.right))
      this.warn(
        `A negative power of ${node.left.value} is 0 in GUIDE, as in IDL. Write ${node.left.value}. with its point.`,
        "truncated",
      );
  }

  private checkDigits(node: Node): void {
    if (node.kind !== "number" || node.type !== FLOAT || !losesDigits(node.value)) return;
    const asDouble = String(node.value).replace(/e|$/, "d").replace(/d$/, "d0");
    this.warnOnce(
      `${node.value} does not fit IDL's type FLOAT, which has about 7 digits. Write ${asDouble} for a double.`,
      "digits",
    );
  }

  /** An undefined variable as a keyword's value counts as no keyword, so `eqweight=True` would be dropped. */
  private refusePythonConstants(node: Node): void {
    for (const { name, value } of "keywords" in node ? node.keywords : []) {
      if (value.kind !== "variable" || !/^([Tt]rue|[Ff]alse|None)$/.test(value.spelling)) continue;
      if (this.runtime.variables.spellingOf(value.spelling) !== undefined) continue;
      throw new UserError(`GUIDE has no ${value.spelling}.`, `Write ${name}=${PYTHON_CONSTANTS[value.name]}.`);
    }
  }

  private checkSpelling(target: Expression): void {
    if (target.kind !== "variable") return;
    const { name, spelling } = target;
    const earlier = this.spellings.get(name) ?? spelling;
    this.spellings.set(name, spelling);
    if (earlier !== spelling)
      this.warnOnce(
        `GUIDE ignores case, so ${spelling} replaces ${earlier}. Give them different names to keep both.`,
        `case ${name}`,
      );
  }

  private warn(message: string, topic = message): void {
    this.said.add(topic);
    this.runtime.console.warn(message);
  }

  private warnOnce(message: string, topic = message): void {
    if (!this.said.has(topic)) this.warn(message, topic);
  }
}

/** Whether a minimum or maximum stands where only a test makes sense. */
function comparesWithExtreme(node: Node): boolean {
  if ("test" in node) return isExtreme(node.test);
  if (node.kind === "call") return node.name === "where" && isExtreme(node.args[0]);
  if (node.kind === "index") return node.subscripts.some((subscript) => masks(subscript, node.base));
  if (node.kind !== "binary") return false;
  const { operator, left, right } = node;
  if (["and", "or", "&&", "||"].includes(operator)) return isExtreme(left) || isExtreme(right);
  return isExtreme(node) && hasOperator(left, operator) && left.right.kind !== "number";
}

/** numpy's `d[d > 0]`. */
function masks(subscript: Subscript, base: Expression): boolean {
  if (!hasOperator(subscript, "<", ">")) return false;
  return subscript.left.kind === "variable" && base.kind === "variable" && subscript.left.name === base.name;
}

function isWholeNumber(node: Node | undefined): node is Extract<Node, { kind: "number" }> {
  return node?.kind === "number" && node.type === undefined;
}

function isNegativeWhole(written: Expression): boolean {
  const node = withoutGroups(written);
  return node.kind === "unary" && node.operator === "-" && isWholeNumber(node.operand);
}

/** The two numbers of a division such as `4/3`, which leaves a remainder. */
function wholeFraction(node: Node): [dividend: number, divisor: number] | undefined {
  if (!hasOperator(node, "/") || !isWholeNumber(node.left) || !isWholeNumber(node.right)) return undefined;
  return node.left.value % node.right.value > 0 ? [node.left.value, node.right.value] : undefined;
}

/** Whether single precision cannot hold the digits that were written. */
function losesDigits(value: number): boolean {
  const digitCount = value.toExponential().replace(/\.|e.*/g, "").length;
  return Number(Math.fround(value).toPrecision(digitCount)) !== value;
}
