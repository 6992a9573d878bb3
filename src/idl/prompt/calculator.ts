// The prompt as a calculator: lone expressions in IDL's notation, and IDL's functions for typed TypeScript.
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";
import { Compiler } from "../runtime/compile/compiler";
import { Frame } from "../runtime/frames/frame";
import { checkCall } from "../runtime/frames/keywords";
import type { Runtime } from "../runtime/runtime";
import { andThen } from "../runtime/frames/signals";
import { Source } from "../source";
import { parseLoneExpression } from "../syntax/parser";
import { nodesOf } from "../syntax/walk";
import { fromHost, toHost } from "../values/host";
import { NULL, Variable } from "../values/values";
import { ARITHMETIC, longIfWhole, pinCalculatorArithmetic, pinMatrixProduct } from "./arithmetic";
import { isExtreme, type Habits } from "./habits";
import { pinWatchedArithmetic, pinWatchedMask } from "./surprises";

/** The functions that treat a whole number otherwise than a double. */
const TAKES_WHOLE_NUMBERS = /^(str\w+|ishft)$/;

/** The value of a lone expression, in TypeScript's form. */
export function calculate(runtime: Runtime, habits: Habits, text: string): unknown {
  const source = new Source(text);
  const expression = parseLoneExpression(source);
  const nodes = nodesOf([expression]);
  if (nodes.some(isExtreme)) {
    throw new UserError(
      "Here < and > could compare, or give IDL's minimum and maximum.",
      "To compare, write lt and gt. For IDL's meaning, start the line with print,",
    );
  }
  habits.checkComments(text);
  for (const node of nodes) habits.explainDifferences(node);
  const { scope, variables } = runtime.root;
  return runtime.callFromTypeScript(() => {
    const compiler = new Compiler(runtime, scope, source);
    for (const node of nodes.toReversed()) {
      const isArithmetic = node.kind === "binary" && ARITHMETIC.includes(node.operator);
      if (!isArithmetic) pinWatchedArithmetic(compiler, node, habits.report);
      pinWatchedMask(compiler, node, habits.report);
      pinMatrixProduct(compiler, node);
      pinCalculatorArithmetic(compiler, node);
    }
    const evaluate = compiler.owned(expression);
    runtime.frame = new Frame(scope, scope.fill(variables), source, runtime.frame, false);
    return toHost(evaluate(runtime.frame));
  });
}

/** A built-in function as TypeScript calls it, with keywords in a final object. */
export function builtinFunction(runtime: Runtime, name: string): ((...given: unknown[]) => unknown) | undefined {
  const callee = runtime.routines.known(name, "function");
  if (!callee) return undefined;
  const variableOf = (given: unknown) => {
    const value = fromHost(given) ?? NULL;
    return new Variable("", TAKES_WHOLE_NUMBERS.test(name) ? longIfWhole(value) : value);
  };
  return (...given) => {
    const options = given.length > 1 && isPlainObject(given.at(-1)) ? Object.entries(given.pop() as object) : [];
    const names = checkCall(
      callee,
      given.length,
      options.map(([typed]) => typed),
    );
    const keywords = new Map(options.map(([, value], i) => [names[i], variableOf(value)]));
    return runtime.callFromTypeScript(() =>
      andThen(callee.call(runtime.frame, given.map(variableOf), keywords), toHost),
    );
  };
}
