// Objects of classes that a program defines. A method is a routine named class::method, whose first parameter is self.
import type { CommandKind } from "../../commands/command";
import { UserError } from "../../support/user-error";
import type { Collection } from "../values/collections";
import { ObjectReference, Variable, type Structure, type Value } from "../values/values";
import type { Callee } from "./frames/callee";
import type { Frame, Keywords } from "./frames/frame";
import { checkCall, spreadExtra } from "./frames/keywords";
import type { Runtime } from "./runtime";
import type { Eventually } from "./frames/signals";

export class Instance {
  /** The named structure of the class; undefined once the object has been destroyed. */
  fields: Structure | undefined;
  readonly className: string;

  constructor(fields: Structure) {
    this.fields = fields;
    this.className = fields.name;
  }
}

export function instanceIn(value: Value | undefined): Instance | undefined {
  return value instanceof ObjectReference && value.object instanceof Instance ? value.object : undefined;
}

function liveFields({ fields, className }: Instance): Structure {
  if (!fields) throw new UserError(`The ${className} object has been destroyed.`, "Test it with obj_valid.");
  return fields;
}

/** What `object.field` reads and writes. Any other value is returned as it is. */
export function fieldHolder(value: Value, frame: Frame): Value {
  const instance = instanceIn(value);
  if (!instance) return value;
  if (frame.scope.routine?.name.includes("::")) return liveFields(instance);
  throw new UserError(`Only its methods can reach the fields of a ${instance.className} object.`, "Call one with ->.");
}

/** The class and those that it inherits, in the order in which methods are looked for. */
export function lineageOf(runtime: Runtime, className: string): string[] {
  const parents = runtime.superclasses.get(className) ?? [];
  return [className, ...parents.flatMap((parent) => lineageOf(runtime, parent))];
}

/** `name` may choose the class, as in `parent::init`. */
export function findMethod(runtime: Runtime, instance: Instance, name: string, kind: CommandKind): Callee | undefined {
  const [method, firstClass = instance.className] = name.split("::").reverse();
  for (const className of lineageOf(runtime, firstClass)) {
    const found = runtime.routines.method(`${className}::${method}`, kind);
    if (found) return found;
  }
  return undefined;
}

interface MethodRequest {
  readonly name: string;
  readonly kind: CommandKind;
  readonly args: readonly Variable[];
  /** As typed. */
  readonly keywords: Keywords;
}

export function callOwnMethod(
  runtime: Runtime,
  frame: Frame,
  instance: Instance,
  request: MethodRequest,
): Eventually<Value | undefined> {
  const { name, kind } = request;
  liveFields(instance);
  const method = findMethod(runtime, instance, name, kind);
  if (!method) {
    throw new UserError(
      `The class ${instance.className} has no ${kind} method ${name}.`,
      `Define ${instance.className}::${name}, and compile its file.`,
    );
  }
  return callOn(runtime, frame, instance, method, request);
}

export function callCollectionMethod(
  runtime: Runtime,
  frame: Frame,
  collection: Collection,
  request: MethodRequest,
): Eventually<Value | undefined> {
  const { name, kind } = request;
  const prefix = `${collection.className}::`;
  const method = runtime.builtins.find(prefix + name, kind);
  if (method) return callOn(runtime, frame, collection, method, request);
  const known = runtime.builtins
    .names(kind)
    .flatMap((full) => (full.startsWith(prefix) ? full.slice(prefix.length) : []));
  throw new UserError(`The ${kind} method ${prefix}${name} is not supported.`, `There are ${known.join(", ")}.`);
}

function callOn(
  runtime: Runtime,
  frame: Frame,
  self: Instance | Collection,
  method: Callee,
  { args, keywords }: MethodRequest,
) {
  const names = checkCall(method, args.length + (self instanceof Instance ? 0 : 1), [...keywords.keys()]);
  const named = new Map([...keywords.values()].map((variable, i) => [names[i], variable]));
  spreadExtra(method, frame, named, (message) => runtime.warnOnce(message));
  return method.call(frame, [new Variable("", new ObjectReference(self)), ...args], named);
}
