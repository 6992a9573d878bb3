import { inspect } from "node:util";
import { quoted } from "../../../support/arguments";
import { didYouMean } from "../../../support/names";
import { isPlainObject } from "../../../support/plain-object";
import { UserError } from "../../../support/user-error";
import { isRemoteName, type Dynamic } from "../../remote";

/** A class of objects in a hardware map, such as `Dfmux` or `Bolometer`. */
export type HardwareClass<T extends HardwareObject = HardwareObject> = abstract new (...args: never[]) => T;

/** Anything that can stand in a hardware map. */
export abstract class HardwareObject {
  /** A table's columns, registered macros, and the methods and constants of a board. */
  [name: string]: Dynamic;

  /** @internal */
  parentObject: HardwareObject | null = null;

  /** @internal Its own step of its path, such as `Wafer('w1')`. */
  abstract get pathStep(): string;

  /** @internal */
  get childObjects(): readonly HardwareObject[] {
    return [];
  }

  /** @internal No two objects of a map may give the same text here. */
  get uniqueAs(): string | null {
    return null;
  }

  /** @internal Those among itself and all that it holds. */
  objectsOfKind<T extends HardwareObject>(kind: HardwareClass<T>): T[] {
    const below = this.childObjects.flatMap((child) => child.objectsOfKind(kind));
    return this instanceof kind ? [this, ...below] : below;
  }

  /** @internal Itself and all that hold it. */
  get ancestorObjects(): HardwareObject[] {
    return [this, ...(this.parentObject?.ancestorObjects ?? [])];
  }

  /** @internal The channel mappings of itself and all that it holds. */
  get mappingObjects(): HardwareObject[] {
    return this.childObjects.flatMap((child) => child.mappingObjects);
  }

  /** Returns its path in the map, such as `Wafer('w1').Bolometer('b1')`. */
  toString(): string {
    return this.parentObject ? `${this.parentObject.toString()}.${this.pathStep}` : this.pathStep;
  }

  /** Returns its path in the map, which stands for it in JSON. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [inspect.custom](): string {
    return this.toString();
  }

  /** @internal */
  protected adoptObjects(children: readonly HardwareObject[]): void {
    for (const child of children) {
      if (child.parentObject) throw new UserError(`${child.toString()} already has its place.`, "List it only once.");
      child.parentObject = this;
    }
  }
}

/** An object on which any name that it lacks itself is looked for on the hardware. */
export abstract class RemoteHardware extends HardwareObject {
  /** @internal */
  abstract remoteMember(name: string): unknown;

  static {
    const lookUp: ProxyHandler<object> = {
      get: (inherited, name, self: RemoteHardware): unknown =>
        name in inherited || !isRemoteName(name) || !Object.hasOwn(self, "parentObject")
          ? Reflect.get(inherited, name, self)
          : self.remoteMember(name),
    };
    Object.setPrototypeOf(this.prototype, new Proxy(Object.create(HardwareObject.prototype) as object, lookUp));
  }
}

export function unknownAttribute(kind: string, key: string, allowed: readonly string[]): UserError {
  return new UserError(`${kind} has no attribute ${key}.`, `${didYouMean(key, allowed)}It has ${allowed.join(", ")}.`);
}

export function requireAttributes(given: unknown, kind: { name: string; attributes: readonly string[] }): void {
  if (!isPlainObject(given)) {
    throw new UserError(
      `${kind.name} takes its attributes by name, not as ${quoted(given)}.`,
      `Write { ${kind.attributes[0]}: ... }.`,
    );
  }
  const unknown = Object.keys(given).find((key) => !kind.attributes.includes(key));
  if (unknown !== undefined) throw unknownAttribute(kind.name, unknown, kind.attributes);
}

export function optionalText(key: string, value: unknown): string | null {
  if (value === undefined || value === null) return null;
  if (typeof value === "string" || typeof value === "number") return String(value);
  throw new UserError(`${key} must be text.`, "Write it in quotes.");
}

export function requiredText(key: string, value: unknown, owner: string): string {
  const text = optionalText(key, value);
  if (!text) throw new UserError(`A ${owner} needs a ${key}.`, `Add ${key}: "...".`);
  return text;
}

export function requireKind<T extends HardwareObject>(key: string, value: unknown, kind: HardwareClass<T>): T {
  if (value instanceof kind) return value;
  const found = inspect(value, { depth: 0, breakLength: Infinity }).slice(0, 80);
  throw new UserError(`${key} cannot hold ${found}.`, `It holds only objects of the kind ${kind.name}.`);
}
