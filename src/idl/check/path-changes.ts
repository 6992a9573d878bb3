import { Compiler } from "../runtime/compile/compiler";
import { Frame, Scope } from "../runtime/frames/frame";
import type { Runtime } from "../runtime/runtime";
import type { Source } from "../source";
import type { Assignment } from "../syntax/tree";
import { nodesOf, type Node } from "../syntax/walk";

/** The functions that may be called to work out a path. They change nothing. */
const HARMLESS = ["expand_path", "getenv", "path_sep"];

/** Carries out a statement such as `!path = expand_path('+~/idl') + ':' + !path`, and passes over any other. */
export function followPathChange(runtime: Runtime, source: Source, node: Node): void {
  if (node.kind !== "assign" || node.target.kind !== "system" || node.target.name !== "path") return;
  const { target, operator, value } = node as Assignment;
  const parts = nodesOf([value]);
  const called = new Set<Node>(parts.flatMap((part) => (part.kind === "call" ? part.variable : [])));
  const isHarmless = (part: Node) =>
    part.kind === "call"
      ? HARMLESS.includes(part.name) && runtime.routines.known(part.name, "function")?.origin === "system"
      : called.has(part) || ["string", "number", "system", "binary", "group"].includes(part.kind);
  if (!parts.every(isHarmless)) return;
  const scope = new Scope();
  const whole = operator ? ({ kind: "binary", operator, left: target, right: value } as const) : value;
  const evaluate = new Compiler(runtime, scope, source).expression(whole);
  runtime.system.write("path", evaluate(new Frame(scope, scope.fill([]), source, undefined, false)));
}
