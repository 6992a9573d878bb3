import type { Runtime } from "../runtime/runtime";
import type { Node } from "../syntax/walk";
import type { Problem, Unit } from "./findings";

/** Routines that cannot give their arguments a first value. */
const READERS = ["print", "printf", "help", "n_elements", "keyword_set", "size", "string"];

/** Whether the statements assign to one of the variables, or hand one to a routine that might. */
function mayFill(nodes: readonly Node[], names: readonly string[]): boolean {
  const isOne = (node: Node) => node.kind === "variable" && names.includes(node.name);
  return nodes.some((node) => {
    if (node.kind === "assign") return isOne(node.target);
    if (node.kind === "for" || node.kind === "foreach") return isOne(node.variable);
    if (node.kind !== "procedure" && node.kind !== "call" && node.kind !== "method") return node.kind === "include";
    if (node.name === "restore" || node.name === "execute") return true;
    return !READERS.includes(node.name) && [...node.args, ...node.keywords.map(({ value }) => value)].some(isOne);
  });
}

/**
 * A common block that is read, and that none of the files fills, may be private to GBTIDL or to a missing package. It
 * is only a note, because the user may fill it from a file that was not named.
 */
export function unfilledCommons(runtime: Runtime, units: readonly Unit[]): Problem[] {
  const uses = units.flatMap((unit) =>
    unit.nodes.flatMap((node) => {
      if (node.kind !== "common") return [];
      const variables = node.variables.length > 0 ? node.variables : (runtime.commons.get(node.name) ?? []);
      return { unit, node, names: variables.map(({ name }) => name) };
    }),
  );
  const filled = uses.filter(({ unit, names }) => mayFill(unit.nodes, names)).map(({ node }) => node.name);
  const settled = new Set([...runtime.builtins.names("common"), ...filled]);
  return uses.flatMap(({ unit, node, names }) => {
    const mentions = unit.nodes.filter((other) => other.kind === "variable" && names.includes(other.name));
    if (settled.has(node.name) || mentions.length === node.variables.length) return [];
    settled.add(node.name);
    const message =
      `The common block ${node.name} is read, but none of these files fills it. ` +
      "Check them with the file that does; of GBTIDL's own blocks gbt has only gbtplot_common.";
    return { file: unit.source.file ?? "", line: node.line, message, isNote: true };
  });
}
