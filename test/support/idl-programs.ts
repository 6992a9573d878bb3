import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { ROOT } from "./files";

const FOLDER = path.join(ROOT, "test/idl/programs");

/** Each NAME.pro with NAME.txt, which holds what GDL printed for it. */
export const programs = fs
  .readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.endsWith(".pro"))
  .map((name) => {
    const file = path.join(FOLDER, name);
    return {
      name: path.basename(name),
      file,
      text: fs.readFileSync(file, "utf8"),
      printed: fs.readFileSync(file.replace(/pro$/, "txt"), "utf8"),
    };
  });

export const withoutTrailingBlanks = (text) => text.replace(/ +$/gm, "");

/** IDL's operators, loosest first. */
export const OPERATOR_LEVELS = [
  ["and", "or"],
  ["eq", "ne", "lt", "le", "gt", "ge"],
  ["+", "-", "<", ">"],
  ["*", "/", "mod"],
  ["^"],
];

/** Trees of the given leaves and operators. */
export function expressionTrees(leaves, operators) {
  return fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 4, depthSize: "large" }, fc.constantFrom(...leaves), tie("binary"), tie("binary")),
    binary: fc.record({ operator: fc.constantFrom(...operators), left: tie("tree"), right: tie("tree") }),
  })).binary;
}

/** With only the parentheses that IDL's precedence and left association need. */
export function expressionText(tree, lowest = 0) {
  if (typeof tree === "string") return tree;
  const level = OPERATOR_LEVELS.findIndex((operators) => operators.includes(tree.operator));
  const text = `${expressionText(tree.left, level)} ${tree.operator} ${expressionText(tree.right, level + 1)}`;
  return level < lowest ? `(${text})` : text;
}
