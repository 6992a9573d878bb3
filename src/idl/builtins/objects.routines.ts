// Making and destroying objects, and asking what they are.
import type { CommandKind } from "../../commands/command";
import { checkCall } from "../runtime/frames/keywords";
import { emptyStructure } from "../runtime/compile/literals";
import { callMethod } from "../runtime/methods";
import { callOwnMethod, findMethod, Instance, instanceIn, lineageOf } from "../runtime/objects";
import { andThen, type Eventually } from "../runtime/frames/signals";
import { isSet, textsOf } from "../values/convert";
import { mapElements } from "../values/operators";
import { BYTE, OBJECT, STRING } from "../values/types";
import {
  asArray,
  copyOf,
  FALSE,
  generate,
  IdlArray,
  long,
  NULL,
  ObjectReference,
  truth,
  typeOf,
  Variable,
  type Value,
} from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";
import { dimensionsFrom } from "./creation.routines";

const NO_OBJECT = new ObjectReference(undefined);

/** The objects of ours, such as open files, that `obj_destroy` has closed. */
const closed = new WeakSet<object>();

function isValid({ object }: ObjectReference): boolean {
  if (object instanceof Instance) return object.fields !== undefined;
  return object !== undefined && !closed.has(object as object);
}

/** A routine may change what it is given, so the value of an expression is copied. */
const owned = (variable: Variable) => (variable.name === "" ? new Variable("", copyOf(variable.value)) : variable);

/** Calls a method with the call's keywords, and its arguments from a position on. */
function forward(call: Call, instance: Instance, name: string, kind: CommandKind, first: number) {
  const keywords = new Map([...call.keywords].map(([keyword, variable]) => [keyword, owned(variable)]));
  const args = call.args.slice(first).map(owned);
  return callOwnMethod(call.runtime, call.frame, instance, { name, kind, args, keywords });
}

/** A class that is built in has a function CLASS__new. */
function newObject(call: Call): Eventually<Value> {
  if (call.args.length === 0) return NO_OBJECT;
  const { runtime } = call;
  const className = call.text(0).trim().toLowerCase();
  const make = runtime.builtins.find(`${className}__new`, "function");
  if (make) {
    const names = checkCall(make, call.args.length - 1, [...call.keywords.keys()]);
    const keywords = new Map([...call.keywords.values()].map((variable, i) => [names[i], variable]));
    return andThen(make.call(call.frame, call.args.slice(1), keywords), (made) => made ?? NO_OBJECT);
  }
  if (!runtime.structures.has(className) && !runtime.routines.find(`${className}__define`, "procedure"))
    throw call.error(`the class ${className} is not supported.`, `A class of your own needs ${className}__define.pro.`);
  const instance = new Instance(emptyStructure(runtime, className));
  if (!findMethod(runtime, instance, "init", "function")) return new ObjectReference(instance);
  return andThen(forward(call, instance, "init", "function", 1), (succeeded) =>
    isSet(succeeded) ? new ObjectReference(instance) : NO_OBJECT,
  );
}

function destroy(call: Call): void {
  if (typeOf(call.value(0)) !== OBJECT) throw call.error("it needs objects.", "Test the value with obj_valid.");
  for (const { object } of (asArray(call.value(0)).data as ObjectReference[]).filter(isValid)) {
    if (object instanceof Instance) {
      if (findMethod(call.runtime, object, "cleanup", "procedure")) forward(call, object, "cleanup", "procedure", 1);
      object.fields = undefined;
    } else {
      (object as { close?: () => void }).close?.();
      closed.add(object as object);
    }
  }
}

function callByName(call: Call, kind: CommandKind): Eventually<Value | undefined> {
  const name = call.text(0).trim().toLowerCase();
  const instance = instanceIn(call.value(1));
  if (instance) return forward(call, instance, name, kind, 2);
  return callMethod(call.value(1), name, call.args.slice(2), call.keywords);
}

function requireInstance(call: Call, reference: Value): Instance | undefined {
  if (!(reference instanceof ObjectReference)) throw call.error("it needs an object.");
  if (!isValid(reference)) return undefined;
  if (reference.object instanceof Instance) return reference.object;
  throw call.error("only objects of your own classes are supported.", "obj_valid tests any object.");
}

function classOf(call: Call): Value {
  const given = call.value(0);
  const className = typeof given === "string" ? given.toLowerCase() : requireInstance(call, given)?.className;
  const own = className === undefined ? [] : [className];
  const names = call.flag("superclass") ? (call.runtime.superclasses.get(className ?? "") ?? []) : own;
  call.give("count", () => long(names.length));
  const texts = names.map((name) => name.toUpperCase());
  return call.flag("superclass") && texts.length > 0 ? new IdlArray(STRING, texts) : (texts[0] ?? "");
}

export const routines = (): Declaration[] => [
  func("obj_new([class], ..., _extra=)", newObject),
  procedure("obj_destroy, object, ..., _extra=", destroy),
  func("objarr(size, ...)", (call) => generate(OBJECT, dimensionsFrom(call.values()), () => NO_OBJECT)),
  func("obj_valid(object)", (call) =>
    typeOf(call.args[0].value) === OBJECT
      ? mapElements<ObjectReference>(call.value(0), BYTE, (reference) => truth(isValid(reference)))
      : FALSE,
  ),
  func("obj_class(object, count=, /superclass)", classOf),
  func("obj_isa(object, class)", (call) =>
    mapElements(call.value(0), BYTE, (reference) => {
      const instance = requireInstance(call, reference);
      return truth(!!instance && lineageOf(call.runtime, instance.className).includes(call.text(1).toLowerCase()));
    }),
  ),
  func("obj_hasmethod(object, methods)", (call) => {
    const instance = requireInstance(call, call.value(0));
    const has = (name: string) =>
      (["procedure", "function"] as const).some(
        (kind) => instance && findMethod(call.runtime, instance, name.toLowerCase(), kind),
      );
    return truth(textsOf(call.value(1)).every(has));
  }),
  ["call_method, name, object, ..., _extra=", (call) => callByName(call, "procedure")],
  func("call_method(name, object, ..., _extra=)", (call) =>
    andThen(callByName(call, "function"), (result) => result ?? NULL),
  ),
];
