// Users' functions of one object (macros) and of a whole query (algorithms).
import { asToggle, checkedOptions } from "../../../support/arguments";
import { UserError } from "../../../support/user-error";
import type { HardwareClass, HardwareObject } from "./hardware-object";
import type { Query } from "./query";
import { QUERY_METHODS, marked, ownAlgorithms, requireHardwareClass, roleOf, type AnyAlgorithm } from "./registry";

/** A function whose first argument is a hardware object, for a macro, or a query, for an algorithm. */
export type HardwareFunction<Subject, Args extends unknown[], Result> = (subject: Subject, ...args: Args) => Result;
/** The class, or the classes, that a macro or algorithm is for. */
export type HardwareClasses<T extends HardwareObject> = HardwareClass<T> | readonly HardwareClass<T>[];

/** Whether a macro or algorithm can be called as a method. */
export interface RegistrationOptions {
  /** Makes it a method, under the function's own name. By default an algorithm is registered and a macro is not. */
  readonly register?: boolean;
}

/** Gives a function of one object a check of that object's kind. Registered, it is a method of the class. */
export function macro<T extends HardwareObject, Args extends unknown[], Result>(
  kinds: HardwareClasses<T>,
  work: HardwareFunction<T, Args, Result>,
  options: RegistrationOptions = {},
): HardwareFunction<T, Args, Result> {
  const { register = false } = checkedOptions("macro", options, { register: asToggle });
  const classes = requireDefinition(kinds, work, register);
  const checked: HardwareFunction<T, Args, Result> = (object, ...args) => {
    requireMember(work.name, object, classes);
    return work(object, ...args);
  };
  const method = function (this: T, ...args: Args) {
    return checked(this, ...args);
  };
  for (const { prototype } of register ? classes : []) {
    if (work.name in prototype && roleOf(inherited(prototype, work.name)) !== "macro") {
      throw new UserError(`${work.name} is taken by the class itself.`, "Give the macro another name.");
    }
    Object.defineProperty(prototype, work.name, { value: marked(method, work.name, "macro"), configurable: true });
  }
  return marked(checked, work.name, "macro");
}

/** Gives a function of a whole query a check of every member's kind. Registered, it is a method of such queries. */
export function algorithm<T extends HardwareObject, Args extends unknown[], Result>(
  kinds: HardwareClasses<T>,
  work: HardwareFunction<Query<T>, Args, Result>,
  options: RegistrationOptions = {},
): HardwareFunction<Query<T>, Args, Result> {
  const { register = true } = checkedOptions("algorithm", options, { register: asToggle });
  const classes = requireDefinition(kinds, work, register);
  const checked: HardwareFunction<Query<T>, Args, Result> = (query, ...args) => {
    if (!(Symbol.iterator in Object(query))) throw new UserError(`${work.name} needs a query.`, "Use hwm.query(...).");
    for (const member of query) requireMember(work.name, member, classes);
    return work(query, ...args);
  };
  for (const kind of register ? classes : []) {
    const value = new Map([...ownAlgorithms(kind), [work.name, checked as AnyAlgorithm]]);
    Object.defineProperty(kind, QUERY_METHODS, { value, configurable: true });
  }
  return marked(checked, work.name, "algorithm");
}

/** Without running a getter. */
function inherited(prototype: object, name: string): unknown {
  const own = Object.getOwnPropertyDescriptor(prototype, name);
  return own ? own.value : inherited(Object.getPrototypeOf(prototype) as object, name);
}

function requireDefinition<T extends HardwareObject>(kinds: HardwareClasses<T>, work: unknown, register: boolean) {
  const classes = [kinds].flat() as HardwareClass<T>[];
  classes.forEach(requireHardwareClass);
  if (typeof work === "function" && (work.name || !register)) return classes;
  throw new UserError("A macro or algorithm needs a named function.", "Write (Dfmux, function name(...) { ... }).");
}

function requireMember(name: string, object: unknown, classes: readonly HardwareClass[]): void {
  if (classes.some((kind) => object instanceof kind)) return;
  const expected = classes.map((kind) => kind.name).join(" or ");
  throw new UserError(`${name || "The function"} cannot run on ${String(object)}.`, `It is for ${expected}.`);
}
