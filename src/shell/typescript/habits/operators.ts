// TypeScript's operators turn an array into NaN or into joined text. At the prompt they work on each element.
import util from "node:util";
import vm from "node:vm";
import { Container } from "../../../spectrum/container";
import { UserError } from "../../../support/user-error";
import { POWER_REMEDY } from "./checks";

type Operation = (left: unknown, right: unknown) => unknown;
type Warn = (message: string) => void;

const ARITHMETIC = ["+", "-", "*", "/", "%", "**", "&", "|", "^"];
const IDL_COMPARISONS: Record<string, string> = {
  "<": "lt",
  ">": "gt",
  "<=": "le",
  ">=": "ge",
  "==": "eq",
  "!=": "ne",
};
const SPECTRUM_METHODS: Record<string, string> = { "+": "add", "-": "subtract", "/": "divide" };
/** When two numbers need no second look. */
const PLAIN_NUMBERS: Record<string, string> = {
  "%": "a >= 0 && b > 0",
  "&": "a % 1 === 0 && b % 1 === 0",
  "^": "false",
};

export const GUARDED_OPERATORS = [...ARITHMETIC, ...Object.keys(IDL_COMPARISONS), "in"];

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (util.types.isTypedArray(value) && !Buffer.isBuffer(value));
}

/** Each guard is compiled by itself, so that V8 can inline its path for numbers into the user's loops. */
export function guardedOperators(warn: Warn): Record<string, Operation> {
  const compile = (body: string, ...parameters: string[]) =>
    vm.compileFunction(body, parameters, { filename: "prompt" });
  const entries = GUARDED_OPERATORS.map((operator) => {
    const plain = compile(`return a ${operator} b`, "a", "b") as Operation;
    const guard = ARITHMETIC.includes(operator) ? arithmetic : operator === "in" ? membership : comparison;
    const test = `typeof a === "number" && typeof b === "number" && ${PLAIN_NUMBERS[operator] ?? "true"}`;
    const make = compile(`return (a, b) => ${test} ? a ${operator} b : guarded(a, b)`, "guarded");
    return [operator, make(guard(operator, plain, warn))];
  });
  return Object.fromEntries(entries);
}

function arithmetic(operator: string, plain: Operation, warn: Warn): Operation {
  const operate: Operation = (left, right) => {
    if (operator === "+" && (typeof left === "string" || typeof right === "string")) return plain(left, right);
    if (operator === "*" && Array.isArray(left) && left.length === 1 && Number.isInteger(right))
      warn("* multiplies the element, and does not repeat it. To repeat it, write replicate(value, n).");
    if (isList(left) || isList(right)) return byElement(operator, operate, left, right);
    for (const operand of [left, right]) requireNumeric(operator, operand, warn);
    if (typeof left === "number" && typeof right === "number") checkNumbers(operator, left, right, warn);
    return plain(left, right);
  };
  return operate;
}

function byElement(operator: string, operate: Operation, left: unknown, right: unknown): unknown {
  const lists = [left, right].filter(isList);
  const { length } = lists[0];
  // TypeScript itself takes a list of one for its element.
  if (lists.length === 1 && length === 1)
    return operate(isList(left) ? left[0] : left, isList(right) ? right[0] : right);
  if (lists.some((list) => list.length !== length)) {
    throw new UserError(
      `${operator} works element by element, but the arrays have ${length} and ${lists[1].length} elements.`,
      "To join two arrays, write [...a, ...b].",
    );
  }
  if (lists.some((list) => typeof list[0] === "string"))
    throw new UserError(`${operator} cannot be applied to arrays of text.`, "To join two arrays, write [...a, ...b].");
  const typed = lists.filter(util.types.isTypedArray);
  const isFlat = typed.length > 0 && !lists.some((list) => isList(list[0]));
  const Result = !isFlat ? Array : typed.every(util.types.isFloat32Array) ? Float32Array : Float64Array;
  const result = new Result(length) as unknown[];
  const elementOf = (operand: unknown) => (isList(operand) ? (i: number) => operand[i] : () => operand);
  const leftAt = elementOf(left);
  const rightAt = elementOf(right);
  for (let i = 0; i < length; i++) result[i] = operate(leftAt(i), rightAt(i));
  return result;
}

function requireNumeric(operator: string, operand: unknown, warn: Warn): void {
  if (typeof operand === "number") return;
  const refusal = (what: string, remedy: string) => new UserError(`${operator} cannot be applied to ${what}.`, remedy);
  if (operand === undefined && !"&|".includes(operator))
    warn(`A value beside ${operator} is undefined. Check the names and subscripts.`);
  if (typeof operand === "string" && Number.isNaN(Number(operand)))
    throw refusal("text", "To repeat it, write text.repeat(n). To put numbers in it, write `${x.toFixed(2)}`.");
  if (typeof operand === "function")
    throw refusal(
      `${operand.name || "a function"}, which is not called`,
      `Write ${operand.name}, argument or ${operand.name}(argument).`,
    );
  if (operand instanceof Container)
    throw refusal(
      "a spectrum",
      `Write spectrum.${SPECTRUM_METHODS[operator] ?? "multiply"}(other), or compute with spectrum.data.`,
    );
  if (util.types.isPromise(operand)) throw refusal("a promise", "Put await before the call.");
}

function checkNumbers(operator: string, left: number, right: number, warn: Warn): void {
  const areWhole = Number.isInteger(left) && Number.isInteger(right);
  if (operator === "^" && !areWhole)
    throw new UserError("This line is TypeScript, where ^ is exclusive-or.", POWER_REMEDY);
  if (operator === "^") warn(`This line is TypeScript, where ^ is exclusive-or. ${POWER_REMEDY}`);
  if (operator === "&" && !areWhole)
    warn("This line is TypeScript, where & works on the bits of whole numbers and does not separate statements.");
  if (operator === "%" && left * right < 0 && left % right !== 0)
    warn("% keeps the sign of its left side, as IDL's mod does. For Python's result, write ((a % b) + b) % b.");
}

function comparison(operator: string, plain: Operation, warn: Warn): Operation {
  const isMany = (value: unknown) => isList(value) && value.length !== 1;
  const isNumeric = (value: unknown) => isList(value) || typeof value === "number";
  const problem = `In TypeScript, ${operator} does not compare the elements of an array.`;
  const remedy = `Write x ${IDL_COMPARISONS[operator]} 0, or x[where(x ${IDL_COMPARISONS[operator]} 0)] to choose some.`;
  return (left, right) => {
    if ((isMany(left) || isMany(right)) && isNumeric(left) && isNumeric(right)) {
      if (/^[<>]/.test(operator))
        throw new UserError(problem, `${remedy} IDL's minimum and maximum are y = x < 0 and y = x > 0.`);
      warn(`${problem} ${remedy}`);
    }
    return plain(left, right);
  };
}

function membership(_: string, plain: Operation, warn: Warn): Operation {
  return (left, right) => {
    if (isList(right))
      warn("In TypeScript, in looks among the subscripts. To look among the values, write x.includes(value).");
    return plain(left, right);
  };
}
