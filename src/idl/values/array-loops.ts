// One loop shared by every operation and array type would be megamorphic, and ten times slower. So each combination
// gets its own copy of the loop, which V8 specialises and into which it inlines the operations. The text of a loop is
// made only of the pieces below, never of anything that a user wrote.
import { fallibleOperations, recordMathError, SMALLEST_DOUBLE, SMALLEST_FLOAT, watchesLoop } from "./math-errors";
import type { Numbers } from "./types";

type Operation = (a: number, b: number) => number;
type Leaf = Numbers | number;

/** An operation on each element that has not been carried out yet. The operation must be a constant. */
export class Formula {
  constructor(
    readonly operation: Operation,
    readonly a: Operand,
    readonly b: Operand,
    readonly roundsToFloat = false,
  ) {}
}

/** A plain number stands for every element. */
export type Operand = Leaf | Formula;

type Loop = (result: Leaf, count: number, ...leaves: Leaf[]) => number;

const loops = new Map<string, Loop>();
const operationNames = new Map<Operation, string>();

const kindOf = (leaf: Leaf) => (typeof leaf === "number" ? "number" : leaf[Symbol.toStringTag]);

function nameOf(operation: Operation): string {
  if (!operationNames.has(operation)) operationNames.set(operation, `f${operationNames.size}`);
  return operationNames.get(operation) as string;
}

/** The statements that work out element i, and the arrays and numbers that they read. */
class Steps {
  readonly leaves: Leaf[] = [];
  readonly statements: string[] = [];

  constructor(private readonly watchesErrors: boolean) {}

  /** Returns the name that holds the value. `type` is that of a floating-point result. */
  add(operand: Operand, type?: "float" | "double"): string {
    if (!(operand instanceof Formula)) {
      const leaf = `x${this.leaves.push(operand) - 1}`;
      return typeof operand === "number" ? leaf : this.hold(`${leaf}[i]`);
    }
    const [a, b] = [operand.a, operand.b].map((inner) =>
      this.add(inner, inner instanceof Formula && inner.roundsToFloat ? "float" : "double"),
    );
    const call = `${nameOf(operand.operation)}(${a}, ${b})`;
    const value = this.hold(type === "float" ? `fround(${call})` : call);
    const kind = this.watchesErrors && type && fallibleOperations.get(operand.operation);
    if (!kind) return value;
    // Blanks and zeros are common, and must not cost a call.
    const failed = `!(abs(${value}) < Infinity) && ${a} === ${a} && ${b} === ${b}`;
    const smallest = type === "float" ? SMALLEST_FLOAT : SMALLEST_DOUBLE;
    const underflowed = kind.underflows ? ` || abs(${value}) < ${smallest} && ${a} !== 0 && ${b} !== 0` : "";
    this.statements.push(`if (${failed}${underflowed}) record(${value}, ${a}, ${b});`);
    return value;
  }

  private hold(expression: string): string {
    const name = `t${this.statements.length}`;
    this.statements.push(`const ${name} = ${expression};`);
    return name;
  }
}

const FLOATING_TYPES: Record<string, "float" | "double" | undefined> = {
  Float32Array: "float",
  Float64Array: "double",
};

function loopFor(step: string, result: Leaf, leaves: readonly Leaf[]): Loop {
  // The kinds are in the text too, or V8 would share one compiled function between them.
  const body = `for (let i = 0; i < count; i++) { ${step}; } return result; // ${kindOf(result)} ${leaves.map(kindOf)}\n`;
  let loop = loops.get(body);
  if (!loop) {
    const text = `return function (result, count, ${leaves.map((_, i) => `x${i}`)}) { ${body} }`;
    const make = new Function("fround", "abs", "record", ...operationNames.values(), text);
    loop = make(Math.fround, Math.abs, recordMathError, ...operationNames.keys()) as Loop;
    loops.set(body, loop);
  }
  return loop;
}

function elementLoop(formula: Formula, result: Numbers, watchesErrors: boolean): { loop: Loop; leaves: Leaf[] } {
  const steps = new Steps(watchesErrors);
  const value = steps.add(formula, FLOATING_TYPES[kindOf(result)]);
  const { statements, leaves } = steps;
  return { loop: loopFor(`${statements.join(" ")} result[i] = ${value}`, result, leaves), leaves };
}

/** Short arrays take one operation at a time, and writing out the loop's text each time would cost more than running it. */
const singleOperationLoops = new Map<string, Loop>();

/** result[i] = operation(a[i], b[i]), in one pass however many formulas the operands hold. */
export function applyToEach(operation: Operation, result: Numbers, a: Operand, b: Operand = 0): void {
  const watchesErrors = watchesLoop(result.length);
  const formula = new Formula(operation, a, b);
  if (a instanceof Formula || b instanceof Formula) {
    const { loop, leaves } = elementLoop(formula, result, watchesErrors);
    return void loop(result, result.length, ...leaves);
  }
  const key = `${nameOf(operation)} ${kindOf(result)} ${kindOf(a)} ${kindOf(b)} ${watchesErrors}`;
  const loop = singleOperationLoops.get(key) ?? elementLoop(formula, result, watchesErrors).loop;
  singleOperationLoops.set(key, loop);
  loop(result, result.length, a, b);
}

/** Folds the numbers, from the first, into one. */
export function fold(operation: Operation, start: number, numbers: Numbers): number {
  return loopFor(`result = ${nameOf(operation)}(result, x0[i])`, start, [numbers])(start, numbers.length, numbers);
}
