import type { CommandKind } from "../../../commands/command";
import { UserError } from "../../../support/user-error";
import type { Call, Expression, FunctionCall, MethodCall, Subscript } from "../../syntax/tree";
import { collectionIn } from "../../values/collections";
import { withOwnStructures } from "../../values/concatenate";
import { mathErrors } from "../../values/math-errors";
import { readSubscripted } from "../../values/subscripts";
import { isInteger } from "../../values/types";
import { copyOf, IdlArray, NULL, ObjectReference, Scalar, typeOf, Variable, type Value } from "../../values/values";
import { compileIndex, compileTarget, valueOf } from "./access";
import { isFresh, withoutGroups } from "./binary";
import type { Callee } from "../frames/callee";
import type { Compiler } from "./compiler";
import type { Frame, Keywords } from "../frames/frame";
import { checkCall, isExtra, spreadExtra } from "../frames/keywords";
import { callHostFunction, callMethod } from "../methods";
import { callCollectionMethod, callOwnMethod, instanceIn } from "../objects";
import { fetchVariable } from "../scopes";
import { andThen, Suspension, type Eventually } from "../frames/signals";

/** `keeps` is true when the routine may change or keep what it is given. */
type Pass = (frame: Frame, keeps: boolean) => Variable;
type PassAfterWaiting = (frame: Frame, keeps: boolean) => Eventually<Variable>;
type Invoke<Result> = (frame: Frame) => Eventually<Result>;

const NO_KEYWORDS: Keywords = new Map();

/** Variables and `*p` go by reference, and everything else by value. */
function compileArgument(compiler: Compiler, node: Subscript): Pass {
  if (node.kind === "range")
    throw compiler.error("A range cannot be an argument.", "Subscripts go in square brackets.");
  if (node.kind === "dereference" && !compiler.pinned.has(node)) return compileTarget(compiler, node.pointer);
  if (node.kind === "variable" && !compiler.pinned.has(node)) {
    const slot = compiler.slotOf(node);
    return (frame) => frame.variables[slot];
  }
  const fetch = compileFetch(compiler, node);
  if (fetch) return fetch;
  const evaluate = compiler.expression(node);
  const own = isFresh(node as Expression) ? withOwnStructures : copyOf;
  return (frame, keeps) => new Variable("", keeps ? own(evaluate(frame)) : evaluate(frame));
}

/** An argument that is itself a call may have to be waited for, as in `print, get_mode()`. */
function compilePositional(compiler: Compiler, node: Subscript): PassAfterWaiting {
  if ((node.kind !== "call" && node.kind !== "method") || compiler.pinned.has(node) || isFetch(node))
    return compileArgument(compiler, node);
  compiler.effects++;
  const invoke = node.kind === "call" ? compileFunctionCall(compiler, node) : compileMethodCall(compiler, node);
  return (frame, keeps) =>
    andThen(invoke(frame), (value) => new Variable("", keeps ? withOwnStructures(value) : value));
}

/** One written call. What its name and keywords stand for is looked up when it first runs, and after any definition. */
class CallSite {
  private readonly args: PassAfterWaiting[];
  private readonly keywordValues: Pass[];
  private readonly typedKeywords: string[];
  private readonly hasExtra: boolean;
  private checked: { callee: Callee; names: string[] } | undefined;
  private callee: Callee | undefined;
  private version = -1;

  constructor(
    private readonly compiler: Compiler,
    private readonly node: Call,
    private readonly kind: CommandKind,
  ) {
    this.args = node.args.map((argument) => compilePositional(compiler, argument));
    this.keywordValues = node.keywords.map(({ value }) => compileArgument(compiler, value));
    this.typedKeywords = node.keywords.map(({ name }) => name);
    if (node.name === "check_math") mathErrors.watchesLongArrays = true;
    this.hasExtra = this.typedKeywords.some(isExtra);
  }

  /** Without searching the path for an unknown name. */
  known(): Callee | undefined {
    const { routines } = this.compiler.runtime;
    if (this.version !== routines.version)
      [this.callee, this.version] = [routines.inForce(this.node.name, this.kind), routines.version];
    return this.callee;
  }

  bindArguments(frame: Frame, keeps = false, bound: Variable[] = []): Eventually<Variable[]> {
    while (bound.length < this.args.length) {
      const next = this.args[bound.length](frame, keeps);
      if (next instanceof Suspension)
        return andThen(next, (variable) => this.bindArguments(frame, keeps, [...bound, variable]));
      bound.push(next);
    }
    return bound;
  }

  bindKeywords(frame: Frame, names = this.typedKeywords, keeps = false): Map<string, Variable> {
    return new Map(names.map((name, i) => [name, this.keywordValues[i](frame, keeps)]));
  }

  call(frame: Frame, bound?: Variable[]): Eventually<Value | undefined> {
    const { runtime } = this.compiler;
    const callee = this.known() ?? runtime.routines.require(this.node.name, this.kind);
    if (this.checked?.callee !== callee) {
      this.checked = { callee, names: checkCall(callee, this.args.length, this.typedKeywords) };
      if (this.kind === "function") runtime.routines.calledFunctions.add(this.node.name);
    }
    const { names } = this.checked;
    const keeps = callee.origin === "user";
    const args = bound ?? this.bindArguments(frame, keeps);
    if (args instanceof Suspension) return andThen(args, (ready) => this.call(frame, ready));
    if (names.length === 0) return callee.call(frame, args, NO_KEYWORDS);
    const keywords = this.bindKeywords(frame, names, keeps);
    if (this.hasExtra) spreadExtra(callee, frame, keywords, (message) => runtime.warnOnce(message));
    return callee.call(frame, args, keywords);
  }
}

const isFetch = (node: Subscript) => node.kind === "call" && node.name === "scope_varfetch";

/** A call of `scope_varfetch` stands for a variable, which can be assigned to or passed on. Undefined for all else. */
export function compileFetch(compiler: Compiler, written: Expression): ((frame: Frame) => Variable) | undefined {
  const node = withoutGroups(written);
  if (node.kind !== "call" || !isFetch(node) || compiler.pinned.has(written)) return undefined;
  const { runtime } = compiler;
  const site = new CallSite(compiler, node, "function");
  const bindArguments = withoutWaiting(compiler, node.name, (frame) => site.bindArguments(frame));
  const typed = node.keywords.map(({ name }) => name);
  compiler.effects++;
  return (frame) => {
    const names = checkCall(runtime.routines.require(node.name, "function"), node.args.length, typed);
    return fetchVariable(runtime, frame, bindArguments(frame), site.bindKeywords(frame, names));
  };
}

const orNull = (result: Value | undefined): Value => result ?? NULL;
const nothing = () => undefined;

export function compileProcedureCall(compiler: Compiler, node: Call): Invoke<undefined> {
  const site = new CallSite(compiler, node, "procedure");
  return (frame) => andThen(site.call(frame), nothing);
}

/** Unless strictarr is on, `a(2)` may be a subscript. A function that IDL itself has always wins. */
export function compileFunctionCall(compiler: Compiler, node: FunctionCall): Invoke<Value> {
  const maySubscript = !compiler.has("strictarr") && node.keywords.length === 0 && node.args.length > 0;
  if (maySubscript && node.args.some(({ kind }) => kind === "range"))
    return compileIndex(compiler, node.variable, node.args);
  const site = new CallSite(compiler, node, "function");
  const slot = compiler.slotOf(node.variable);
  return (frame) => {
    const held = frame.variables[slot].value;
    if (held === undefined) return andThen(site.call(frame), orNull);
    if (held instanceof ObjectReference && typeof held.object === "function") {
      const callHost = (args: Variable[]) => callHostFunction(held.object, undefined, args, site.bindKeywords(frame));
      return andThen(andThen(site.bindArguments(frame), callHost), orNull);
    }
    const origin = site.known()?.origin;
    if (!maySubscript || origin === "system") return andThen(site.call(frame), orNull);
    return andThen(site.bindArguments(frame, origin === "user"), (args) => {
      const wasCalled = origin === "user" || compiler.runtime.routines.calledFunctions.has(node.name);
      if (origin !== undefined && !meansSubscripts(held, args, wasCalled))
        return andThen(site.call(frame, args), orNull);
      return readSubscripted(
        held,
        args.map((index) => valueOf(index, frame)),
      );
    });
  };
}

/** For a name that is both a variable and a function. As in IDL, a function not yet used does not hide an array. */
function meansSubscripts(held: Value, args: readonly Variable[], wasCalled: boolean): boolean {
  const isSubscript = ({ value }: Variable) =>
    value instanceof Scalar || (!wasCalled && value !== held && isInteger(typeOf(value)));
  const isZero = ({ value }: Variable) => value instanceof Scalar && value.value === 0 && isInteger(value.type);
  return held instanceof IdlArray ? args.every(isSubscript) : !wasCalled && args.every(isZero);
}

export function compileMethodCall(compiler: Compiler, node: MethodCall): Invoke<Value> {
  const { name, routineKind: kind } = node;
  const receiver = compiler.expression(node.object);
  const site = new CallSite(compiler, node, "function");
  return (frame) => {
    const object = receiver(frame);
    const instance = instanceIn(object instanceof IdlArray && object.data.length === 1 ? object.at(0) : object);
    const call = (args: Variable[]) => {
      const keywords = site.bindKeywords(frame, undefined, instance !== undefined);
      const collection = collectionIn(object);
      if (collection) return callCollectionMethod(compiler.runtime, frame, collection, { name, kind, args, keywords });
      if (!instance) return callMethod(object, name, args, keywords);
      return callOwnMethod(compiler.runtime, frame, instance, { name, kind, args, keywords });
    };
    return andThen(andThen(site.bindArguments(frame, instance !== undefined), call), orNull);
  };
}

/** An expression cannot be set aside half done, as a statement can. */
export function withoutWaiting<T>(
  compiler: Pick<Compiler, "runtime">,
  name: string,
  invoke: Invoke<T>,
): (frame: Frame) => T {
  return (frame) => {
    const result = invoke(frame);
    if (!(result instanceof Suspension)) return result;
    result.promise.then(undefined, (error: unknown) =>
      compiler.runtime.console.warn(`${name} failed: ${(error as Error).message}`),
    );
    throw new UserError(
      `${name} has started a call that must be waited for, which is not supported here.`,
      "Make it a statement of its own, or assign its result first: x = name(...).",
    );
  };
}
