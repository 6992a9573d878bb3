// What the text alone shows to be IDL or Python. These checks run before any of the entry does.
import type * as acorn from "acorn";
import * as walk from "acorn-walk";
import { UserError } from "../../../support/user-error";
import type { ParsedEntry } from "../parse-entry";
import { isOutsideFunctions, parseJavaScript } from "../source-edits";
import { callsCommand, isKeyword, isNumber, isPure, withoutParentheses, type KnownNames } from "./nodes";

const ORDERINGS = ["<", ">", "<=", ">="];
const EQUALITIES = ["==", "!="];

export const POWER_REMEDY = "Write ** for a power. After .mode ts, ^ is taken as it stands.";

/** Throws for what cannot have been meant as TypeScript, and warns of what may not have been. */
export function checkHabits({ code, program }: ParsedEntry, known: KnownNames, warn: (message: string) => void): void {
  const textOf = ({ start, end }: acorn.Node) => code.slice(start, end);
  const declared = new Set<string>();
  walk.full(program, (node) => {
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier") declared.add(node.id.name);
    if ("params" in node) for (const parameter of node.params) declared.add(textOf(parameter));
  });
  const namesProcedure = (node: acorn.AnyNode) =>
    node.type === "Identifier" && known.isProcedure(node.name) && !declared.has(node.name);

  walk.ancestor(program, {
    BinaryExpression(node) {
      const { operator, left, right } = node;
      const chain = [ORDERINGS, EQUALITIES].find((operators) => operators.includes(operator));
      if (left.type === "BinaryExpression" && chain?.includes(left.operator)) {
        const form = `${textOf(left)} && ${textOf(left.right)} ${operator} ${textOf(right)}`;
        throw new UserError("Comparisons do not chain in TypeScript.", `Write ${form}`);
      }
      if (operator === "^" && isWrittenAsPower(code, node))
        throw new UserError("This line is TypeScript, where ^ is exclusive-or.", POWER_REMEDY);
      if (
        operator === "&" &&
        [left, right].some((side) => namesProcedure(side.type === "CallExpression" ? side.callee : side))
      )
        throw new UserError(
          "& does not separate statements in TypeScript.",
          "Write getps(1); show(), or getps, 1 & show.",
        );
    },
    AssignmentExpression({ left, right }) {
      if (left.type !== "Identifier" || right.type !== "BinaryExpression" || right.operator !== "&") return;
      if (isNumber(right.right) || !textOf(right.right).split(/\W+/).includes(left.name)) return;
      if (known.isDeclaredInTypeScript(left.name) || declared.has(left.name)) return;
      throw new UserError("Only a statement can follow & in GUIDE.", `Write ... & print, ${textOf(right.right)}`);
    },
    SequenceExpression({ expressions }, _, ancestors) {
      const [first] = expressions;
      const dropsValue = expressions.slice(0, -1).some(isPure);
      const assignsTuple = first.type === "AssignmentExpression" && isPure(expressions[1]);
      const isValue = ["VariableDeclarator", "AssignmentExpression"].includes(ancestors.at(-3)?.type ?? "");
      const isTupleOfCalls = isValue && expressions.every(({ type }) => type === "CallExpression");
      if (ancestors.at(-2)?.type === "MemberExpression")
        throw new UserError(
          "TypeScript takes one subscript at a time.",
          "Write m[row][column]; in GUIDE it is m[column, row].",
        );
      if (isOutsideFunctions(ancestors) && (dropsValue || assignsTuple || isTupleOfCalls))
        throw new UserError(
          "A comma here would keep only one of the values.",
          "Write a list in square brackets, as in [1, 2].",
        );
    },
    CallExpression(node) {
      const keywords = node.arguments.filter(isKeyword);
      const areLast = node.arguments.slice(-keywords.length).every(isKeyword);
      if (keywords.length === 0 || (areLast && callsCommand(node, known))) return;
      const fields = keywords.map(({ left, right }) => `${left.name}: ${textOf(right)}`);
      const positional = node.arguments.filter((argument) => !isKeyword(argument)).map(textOf);
      const problem = `In TypeScript, ${textOf(keywords[0])} assigns a variable and is no keyword.`;
      const remedy = `Write ${textOf(node.callee)}(${[...positional, `{ ${fields.join(", ")} }`].join(", ")})`;
      if (!keywords.every(({ left }) => declared.has(left.name) || known.isDeclaredInTypeScript(left.name)))
        throw new UserError(problem, remedy);
      warn(`${problem} ${remedy}`);
    },
    ExpressionStatement(node) {
      const { expression } = node;
      const isAlone = program.body.length === 1 && program.body[0] === node;
      if (!isAlone && namesProcedure(expression))
        throw new UserError(
          `In TypeScript, ${textOf(expression)} alone calls nothing.`,
          `Write ${textOf(expression)}()`,
        );
      if (program.body.slice(0, -1).includes(node) && node.directive === undefined && isPure(expression))
        warn(
          `Only the last value of a line is shown, not ${textOf(expression)}. A comment starts with // in TypeScript.`,
        );
    },
    UnaryExpression({ operator, argument }, _, ancestors) {
      const parent = ancestors[ancestors.length - 2];
      const isTest = "test" in parent || /^(Logical|Unary|ArrowFunction)Expression$/.test(parent.type);
      if (operator === "!" && !isTest && /^g\.(?!frozen\b|line\b)/.test(textOf(argument)))
        warn(`This line is TypeScript, where ! means not. For the value, write ${textOf(argument)}`);
      if (operator !== "~" || parent.type !== "ExpressionStatement") return;
      if (withoutParentheses(argument).type !== "UnaryExpression")
        warn("~ inverts every bit in TypeScript. For IDL's logical ~, write !.");
    },
  });
  if (hasFloorDivision(code, known))
    warn("// starts a comment in TypeScript. To divide to a whole number, write floor(a / b).");
}

/** Those who mean exclusive-or put spaces round it, write their masks in hexadecimal, or flip the last bit with ^1. */
function isWrittenAsPower(code: string, { left, right }: acorn.BinaryExpression): boolean {
  const isDecimal = (node: acorn.AnyNode) => isNumber(node) && !/^0[xbo]/i.test(node.raw);
  return (
    code.slice(left.end, right.start) === "^" &&
    (isDecimal(left) || /^-?(?!0[xbo]|1(?![\d.]))\d/i.test(code.slice(right.start)))
  );
}

/** Python's `n // 2`: a comment straight after a value, which holds only arithmetic on numbers and variables. */
function hasFloorDivision(code: string, known: KnownNames): boolean {
  if (!code.includes("//")) return false;
  const comments: acorn.Comment[] = [];
  parseJavaScript(code, comments);
  return comments.some(({ type, start, value }) => {
    if (type !== "Line" || !/[\w.)\]][ \t]*$/.test(code.slice(Math.max(0, start - 80), start))) return false;
    const divisor = /^\s*[-(]*([\w.]+)\s*($|[-+*/%()[\],;#])/.exec(value)?.[1];
    return divisor !== undefined && (!Number.isNaN(Number(divisor)) || known.isVariable(divisor.split(".")[0]));
  });
}
