// Calling back into the user's program: a model to fit, or a function to integrate.
import type { CommandKind } from "../../commands/command";
import type { Call } from "../builtins/builtin";
import { withoutWaiting } from "../runtime/compile/calls";
import { Compiler } from "../runtime/compile/compiler";
import { Frame, Scope } from "../runtime/frames/frame";
import { checkCall, spreadExtra } from "../runtime/frames/keywords";
import { compileBody } from "../runtime/compile/statements";
import { Source } from "../source";
import { parseProgram } from "../syntax/parser";
import { NULL, Variable, type Value } from "../values/values";

/** The routine of this name. It is passed the fields of `extra` as keywords, and may change its arguments. */
export function routineNamed(call: Call, name: string, kind: CommandKind, extra?: Value) {
  const callee = call.runtime.routines.require(name.trim().toLowerCase(), kind);
  const run = (...args: (Value | Variable)[]): Value => {
    checkCall(callee, args.length, []);
    const keywords = new Map([["_extra", new Variable("", extra)]]);
    spreadExtra(callee, call.frame, keywords, (message) => call.runtime.warnOnce(message));
    const variables = args.map((arg) => (arg instanceof Variable ? arg : new Variable("", arg)));
    return withoutWaiting(call, name, (frame) => callee.call(frame, variables, keywords))(call.frame) ?? NULL;
  };
  return { run, maxArguments: callee.maxArguments };
}

/** An IDL expression as a function of the named variables, compiled once. */
export function expressionOf(
  call: Call,
  text: string,
  names: readonly string[],
): (...values: (Value | undefined)[]) => Value {
  const scope = new Scope();
  const slots = names.map((name) => scope.slotOf(name));
  const resultSlot = scope.slotOf("_result");
  const source = new Source(`_result = ${text}`);
  const body = compileBody(new Compiler(call.runtime, scope, source), parseProgram(source).main);
  const run = withoutWaiting(call, call.builtin.name, body);
  return (...values) => {
    const variables = scope.fill([]);
    slots.forEach((slot, i) => (variables[slot].value = values[i]));
    run(new Frame(scope, variables, source, call.frame, false));
    return variables[resultSlot].value ?? NULL;
  };
}
