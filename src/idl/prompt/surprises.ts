// Watches IDL's arithmetic in a typed line for results that a Python user does not expect. It changes none of them.
import type { Compiler } from "../runtime/compile/compiler";
import type { Frame } from "../runtime/frames/frame";
import type { Assignment, Expression, Subscript } from "../syntax/tree";
import type { Node } from "../syntax/walk";
import { convert, numbersOf } from "../values/convert";
import { operatorFor } from "../values/operator-table";
import { applyOperator } from "../values/operators";
import { BYTE, DOUBLE, FLOAT, isReal, TYPE_NAMES } from "../values/types";
import { countOf, IdlArray, Scalar, typeOf, type Value } from "../values/values";
import { ARITHMETIC, isWhole, pinBinary, widened } from "./arithmetic";

/** What is "lost" is hardly ever meant. The others often are in IDL, so each is worth saying only once. */
export type Surprise = "lost" | "truncated" | "bitwise" | "median";
type Report = (kind: Surprise, message: string) => void;

/** Among more values than this, as in a spectrum, the two middle ones hardly differ. */
const MAX_SMALL_SAMPLE = 100;
const LOGICAL_FORMS: Record<string, string> = { and: "&&", or: "||" };

export function pinWatchedArithmetic(compiler: Compiler, node: Node, report: Report): void {
  if (node.kind === "assign") watchAssignment(compiler, node, report);
  if (node.kind === "call" && node.name === "median" && node.args.length === 1 && node.keywords.length === 0)
    watchMedian(compiler, node.args[0], report);
  if (node.kind === "unary" && node.operator === "not") {
    observe(compiler, node.operand, (operand) => {
      if (isWhole(operand))
        report("bitwise", "not inverts every bit, as in IDL, so not 1 is -2. The logical operator is ~.");
    });
  }
  if (node.kind === "binary" && (ARITHMETIC.includes(node.operator) || node.operator in LOGICAL_FORMS)) {
    if (node.operator === "*" && node.left.kind === "array" && node.left.elements.length === 1)
      report("lost", "* multiplies the element, and does not repeat it. To repeat it, write replicate(value, n).");
    pinBinary(compiler, node, (left, right) => watchedOperation(node.operator, left, right, report));
  }
}

/** numpy's `x[mask]` chooses elements, where IDL takes the mask's zeros and ones for subscripts. */
export function pinWatchedMask(compiler: Compiler, node: Node, report: Report): void {
  if (node.kind !== "index" || node.subscripts.length > 1) return;
  const [subscript] = node.subscripts;
  if (subscript.kind !== "variable" && subscript.kind !== "binary" && subscript.kind !== "unary") return;
  observe(compiler, subscript, (value) => {
    if (value instanceof IdlArray && value.type === BYTE && numbersOf(value).every((number) => number <= 1))
      report("lost", "A mask as a subscript gives only elements 0 and 1. To choose with it, write x[where(mask)].");
  });
}

function observe(compiler: Compiler, node: Expression, look: (value: Value, frame: Frame) => void): void {
  const evaluate = compiler.expression(node);
  compiler.pinned.set(node, (frame) => {
    const value = evaluate(frame);
    look(value, frame);
    return value;
  });
}

function watchMedian(compiler: Compiler, argument: Subscript, report: Report): void {
  if (argument.kind === "range") return;
  observe(compiler, argument, (values) => {
    if (countOf(values) % 2 === 0 && countOf(values) <= MAX_SMALL_SAMPLE)
      report(
        "median",
        "median takes the upper of the two middle values, as in IDL. For their mean, write median(x, /even).",
      );
  });
}

/** `n /= 2`, and `x[0] = 1.5` where x holds whole numbers. */
function watchAssignment(compiler: Compiler, { target, operator, value }: Assignment, report: Report): void {
  const variable = target.kind === "index" ? target.base : target;
  if (variable.kind !== "variable" || (variable === target && !ARITHMETIC.includes(operator ?? ""))) return;
  const slot = compiler.slotOf(variable);
  observe(compiler, value, (given, frame) => {
    const held = frame.variables[slot].value;
    if (held === undefined || !isWhole(held) || !isReal(typeOf(given))) return;
    if (variable === target) watchedOperation(operator as string, held, given, report);
    else if (operator === undefined)
      compareWithExact(
        convert(given, typeOf(held)),
        given,
        `Convert the array first: ${variable.spelling} = double(${variable.spelling}).`,
        report,
      );
  });
}

function watchedOperation(symbol: string, left: Value, right: Value, report: Report): Value {
  const operator = operatorFor(symbol);
  const result = applyOperator(operator, left, right);
  const isTruthValue = (value: Value) => numbersOf(value).every((number) => number >= -2 && number <= 1);
  if (left instanceof IdlArray && right instanceof IdlArray && countOf(left) !== countOf(right)) {
    const counts = `${countOf(left)} and ${countOf(right)}`;
    report(
      "lost",
      `The arrays beside ${symbol} have ${counts} elements, and IDL drops the surplus. To join arrays, write [a, b].`,
    );
  }
  if (symbol in LOGICAL_FORMS) {
    if (isWhole(result) && ![left, right].every(isTruthValue))
      report(
        "bitwise",
        `${symbol} works bit by bit on whole numbers, as in IDL. The logical operator is ${LOGICAL_FORMS[symbol]}.`,
      );
  } else if (isWhole(result)) {
    const exact = applyOperator(operator, widened(left), widened(right));
    compareWithExact(result, exact, "Write one of the numbers with a decimal point, or use double().", report);
  } else if (result instanceof Scalar && result.type === FLOAT && [0, Infinity].includes(Math.abs(result.value))) {
    const exact = applyOperator(operator, convert(left, DOUBLE), right) as Scalar;
    if (Number.isFinite(exact.value) && exact.value !== 0)
      report(
        "lost",
        `${exact.value.toPrecision(6)} is beyond the range of IDL's type FLOAT. Write the numbers as doubles, such as 2d30.`,
      );
  }
  return result;
}

function compareWithExact(result: Value, exact: Value, remedy: string, report: Report): void {
  const given = numbersOf(result);
  const meant = numbersOf(exact);
  const at = meant.findIndex((number, i) => Number.isFinite(number) && number !== given[i]);
  if (at < 0) return;
  const isFraction = Math.abs(meant[at] - given[at]) < 1;
  const outcome = `${isFraction ? Number(meant[at].toPrecision(7)) : meant[at]} became ${given[at]}`;
  if (isFraction) report("truncated", `${outcome}, because IDL's whole numbers keep no fraction. ${remedy}`);
  else report("lost", `${outcome}, because it does not fit IDL's type ${TYPE_NAMES[typeOf(result)]}. ${remedy}`);
}
