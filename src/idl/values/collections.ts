// IDL 8's lists and hashes. They are objects, so a copy of one is the same collection.
import { UserError } from "../../support/user-error";
import { STRUCT } from "./types";
import { copyOf, describe, IdlArray, long, ObjectReference, Scalar, typeOf, type Value } from "./values";

/** A position in a list, or a key of a hash. */
export type Entry = readonly [key: Value, value: Value];

export abstract class Collection {
  abstract readonly className: "list" | "hash";
  abstract get count(): number;
  /** In order. The values are the collection's own, and must not be changed. */
  abstract entries(): Entry[];
  /** Stores a copy. */
  abstract set(key: Value, value: Value): void;
  /** A new collection of the same class. A list numbers the entries afresh. */
  abstract like(entries: readonly Entry[]): Collection;
  /** Removes the entries, all or none. */
  abstract remove(keys: readonly Value[]): void;
  protected abstract held(key: Value): Value;

  /** As with an element of an array, the result is the caller's own, unless it is a structure. */
  get(key: Value): Value {
    const value = this.held(key);
    return typeOf(value) === STRUCT ? value : copyOf(value);
  }

  part(keys: readonly Value[]): ObjectReference {
    return new ObjectReference(this.like(keys.map((key) => [key, this.held(key)])));
  }
}

export function collectionIn(value: Value | undefined): Collection | undefined {
  return value instanceof ObjectReference && value.object instanceof Collection ? value.object : undefined;
}

export class List extends Collection {
  readonly className = "list";
  readonly items: Value[];

  constructor(values: readonly Value[] = []) {
    super();
    this.items = values.map((value) => copyOf(value));
  }

  get count(): number {
    return this.items.length;
  }

  entries(): Entry[] {
    return this.items.map((item, i) => [long(i), item]);
  }

  set(key: Value, value: Value): void {
    this.items[this.positionOf(key)] = copyOf(value);
  }

  like(entries: readonly Entry[]): List {
    return new List(entries.map(([, value]) => value));
  }

  remove(keys: readonly Value[]): void {
    const lastFirst = [...new Set(keys.map((key) => this.positionOf(key)))].sort((a, b) => b - a);
    for (const position of lastFirst) this.items.splice(position, 1);
  }

  protected held(key: Value): Value {
    return this.items[this.positionOf(key)];
  }

  private positionOf(key: Value): number {
    if (!(key instanceof Scalar))
      throw new UserError(`A list cannot be subscripted with ${describe(key)}.`, "Use a number, or make it a hash.");
    const position = Math.trunc(key.value);
    if (position >= -this.count && position < this.count) return position < 0 ? position + this.count : position;
    throw new UserError(`Subscript ${key.value} is out of range.`, `The list has ${this.count} element(s).`);
  }
}

/** The elements of an array or a list; undefined for any other value. */
export function itemsIn(value: Value): readonly Value[] | undefined {
  if (value instanceof IdlArray) return value.elements();
  const collection = collectionIn(value);
  return collection instanceof List ? collection.items : undefined;
}

/** Equal numbers of different types are one key. */
function plainKey(key: Value): string | number {
  if (typeof key === "string") return key;
  if (key instanceof Scalar) return key.value;
  throw new UserError(`${describe(key)} cannot be the key of a hash.`, "Use a string or a number.");
}

/** Its entries stay in the order in which they were added, as in IDL's `orderedhash`. */
export class Hash extends Collection {
  readonly className = "hash";
  private readonly byKey = new Map<string | number, Entry>();

  constructor(entries: readonly Entry[] = []) {
    super();
    for (const [key, value] of entries) this.set(key, value);
  }

  get count(): number {
    return this.byKey.size;
  }

  has(key: Value): boolean {
    return this.byKey.has(plainKey(key));
  }

  entries(): Entry[] {
    return [...this.byKey.values()];
  }

  set(key: Value, value: Value): void {
    this.byKey.set(plainKey(key), [key, copyOf(value)]);
  }

  like(entries: readonly Entry[]): Hash {
    return new Hash(entries);
  }

  remove(keys: readonly Value[]): void {
    for (const key of keys) this.held(key);
    for (const key of keys) this.byKey.delete(plainKey(key));
  }

  protected held(key: Value): Value {
    const entry = this.byKey.get(plainKey(key));
    if (entry) return entry[1];
    throw new UserError(`The hash has no key ${JSON.stringify(plainKey(key))}.`, "Test for it with haskey.");
  }
}
