// Sends the operations whose meaning depends on their values through the guards, which the entry knows as `$h`.
import type * as acorn from "acorn";
import * as walk from "acorn-walk";
import type { ParsedEntry } from "../parse-entry";
import { isOutsideFunctions, type SourceEdits } from "../source-edits";
import type { MemberUse } from "./members";
import { callsCommand, isKeyword, isNumber, isPure, type KnownNames } from "./nodes";
import { GUARDED_OPERATORS } from "./operators";

type Ancestors = readonly acorn.AnyNode[];

/** These have their everyday meaning for a programmer, who may well use them on any value inside a function. */
const TOP_LEVEL_OPERATORS = ["==", "!=", "in"];

const isRepeated = (ancestors: Ancestors) =>
  !isOutsideFunctions(ancestors) || ancestors.some(({ type }) => /^(For|While|DoWhile)/.test(type));

/** Call it before any other edit, so that its wrappings are the innermost. Returns the assignments that became keywords. */
export function guardHabits({ code, program }: ParsedEntry, edits: SourceEdits, known: KnownNames): Set<acorn.Node> {
  const keywords = new Set<acorn.Node>();
  const textOf = ({ start, end }: acorn.Node) => code.slice(start, end);
  const keyOf = ({ computed, property }: acorn.MemberExpression) =>
    computed ? textOf(property) : `"${textOf(property)}"`;
  const guardFor = (operator: string) => `$h.operators["${operator}"](`;

  walk.ancestor(program, {
    Literal(node) {
      // Outside strict mode, 010 would be eight.
      if (isNumber(node) && /^0\d/.test(node.raw)) edits.replace(node.start, node.end, String(Number(node.raw)));
    },
    BinaryExpression(node, _, ancestors) {
      const { operator, left, right } = node;
      if (!GUARDED_OPERATORS.includes(operator) || left.type === "PrivateIdentifier") return;
      if (TOP_LEVEL_OPERATORS.includes(operator) && !isOutsideFunctions(ancestors)) return;
      if (operator === "^" && /\b0[xb]|<<|>>/i.test(textOf(node))) return;
      edits.replace(left.end, right.start, ", ");
      edits.wrap(node, ` ${guardFor(operator)}`, ")");
    },
    UnaryExpression(node) {
      if (node.operator !== "-" || isNumber(node.argument)) return;
      edits.replace(node.start, node.start + 1, "");
      edits.wrap(node, " $h.negate(", ")");
    },
    AssignmentExpression({ operator, left, right }, _, ancestors) {
      const binary = operator.slice(0, -1);
      if (!GUARDED_OPERATORS.includes(binary) || binary === "^" || !isPure(left)) return;
      let old = textOf(left);
      if (left.type === "MemberExpression") {
        if (!isGuardable(left) || (left.computed && isRepeated(ancestors))) return;
        old = `$h.holder(${textOf(left.object)}, ${keyOf(left)}, "read")[${keyOf(left)}]`;
      }
      edits.replace(left.end, right.start, ` = ${guardFor(binary)}${old}, `);
      edits.wrap(right, "", ")");
    },
    MemberExpression(node, _, ancestors) {
      const { computed, object, property } = node;
      const use = useOf(ancestors);
      if (use === undefined || !isGuardable(node) || (use === "inner" && keyOf(node) === '"length"')) return;
      const countsFromEnd = property.type === "UnaryExpression" && property.operator === "-";
      if (computed && !countsFromEnd && isRepeated(ancestors)) return;
      if (!computed) return edits.wrap(object, " $h.holder(", `, ${keyOf(node)}, "${use}")`);
      // The key is evaluated once, and kept for the moment between the guard and the access.
      edits.wrap(node, " $h.holder(", "");
      edits.replace(object.end, property.start, ", $h.key = (");
      edits.replace(property.end, node.end, `), "${use}")[$h.key]`);
    },
    CallExpression(node) {
      const { callee, arguments: args } = node;
      if (callsCommand(node, known)) {
        const named = args.filter(isKeyword);
        for (const { left, right } of named) edits.replace(left.end, right.start, ": ");
        if (named.length > 0) edits.wrap({ start: named[0].start, end: named[named.length - 1].end }, "{ ", " }");
        for (const keyword of named) keywords.add(keyword);
      } else if (callee.type === "Identifier" && !(callee.name in globalThis) && !node.optional) {
        const { name } = callee;
        edits.wrap(callee, ` $h.callable("${name}", typeof ${name} === "undefined" ? undefined : `, ")");
      } else if (/^Math\.\w+$|^isNaN$/.test(textOf(callee))) {
        for (const argument of args.filter(({ type }) => type !== "SpreadElement" && type !== "Literal"))
          edits.wrap(argument, `$h.oneNumber("${textOf(callee)}", `, ")");
      } else if (callee.type === "MemberExpression" && /^"(sort|toSorted)"$/.test(keyOf(callee)) && args.length === 0) {
        if (isGuardable(callee)) edits.wrap(callee.object, " $h.sortable(", ")");
      }
    },
  });
  return keywords;
}

/** Wrapping a part of `a?.b.c` would end the chain's short cut. */
function isGuardable({ object, property, optional }: acorn.MemberExpression): boolean {
  for (let inner: acorn.AnyNode = object; "optional" in inner; inner = "object" in inner ? inner.object : inner.callee)
    if (inner.optional) return false;
  return !optional && object.type !== "Super" && property.type !== "PrivateIdentifier";
}

/** How the last of the nodes, a member, is used; undefined where it is called, or tested for being there. */
function useOf(ancestors: Ancestors): MemberUse | undefined {
  const path = ancestors.filter(({ type }) => type !== "ParenthesizedExpression");
  const member = ancestors[ancestors.length - 1];
  const parent = path[path.length - 2];
  const is = (node: acorn.Node | null) => node !== null && node.start <= member.start && member.end <= node.end;
  if (path.some((node) => node.type === "NewExpression" && is(node.callee))) return undefined;
  const { property } = member as acorn.MemberExpression;
  const mayBeAbsent = property.type === "UnaryExpression" ? "inner" : undefined;
  if ("test" in parent && is(parent.test ?? null)) return mayBeAbsent;
  switch (parent.type) {
    case "CallExpression":
      if (is(parent.callee)) return mayBeAbsent;
      break;
    case "AssignmentExpression":
    case "AssignmentPattern":
      if (is(parent.left)) return "write";
      break;
    case "ArrayPattern":
    case "ObjectPattern":
      return "write";
    case "UnaryExpression":
      if (parent.operator === "delete") return undefined;
      if (parent.operator === "!" || parent.operator === "typeof") return mayBeAbsent;
      break;
    case "BinaryExpression":
      if (/^[=!]=/.test(parent.operator) && [parent.left, parent.right].some(isNothing)) return mayBeAbsent;
      break;
    case "MemberExpression":
      if (parent.optional) return mayBeAbsent;
      break;
    case "LogicalExpression":
      if (is(parent.left)) return mayBeAbsent;
      break;
    case "TaggedTemplateExpression":
      return undefined;
    case "ExpressionStatement":
      return "show";
  }
  return isRepeated(ancestors) ? "inner" : "read";
}

function isNothing(node: acorn.AnyNode): boolean {
  return node.type === "Identifier" ? node.name === "undefined" : node.type === "Literal" && node.raw === "null";
}
