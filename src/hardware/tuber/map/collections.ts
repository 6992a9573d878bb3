import { inspect } from "node:util";
import { isPlainObject } from "../../../support/plain-object";
import { UserError } from "../../../support/user-error";
import { requireKind, type HardwareClass, type HardwareObject } from "./hardware-object";

/** Objects by number or name. `items()` keeps numbers as numbers, which `Object.entries` would turn into text. */
export type HardwareDictionary<Key extends string | number, T> = Readonly<Record<Key, T>> & {
  /** Returns the pairs of key and object, in order. */
  items(): [Key, T][];
  /** Returns the objects, in order. */
  values(): T[];
};

export function dictionary<Key extends string | number, T>(entries: readonly [Key, T][]): HardwareDictionary<Key, T> {
  const methods = Object.create(null, {
    items: { value: () => [...entries], writable: true },
    values: { value: () => entries.map(([, value]) => value), writable: true },
    [inspect.custom]: { value: () => Object.fromEntries(entries) },
  }) as object;
  const byKey = Object.create(methods) as Record<Key, T>;
  for (const [key, value] of entries) byKey[key] = value;
  return Object.freeze(byKey) as HardwareDictionary<Key, T>;
}

/** A list numbered from 1 with null for a gap, or a mapping from number to object. */
export type NumberedHardware<T> = readonly (T | null)[] | Readonly<Record<number, T | null>>;

export function numberedEntries<T extends HardwareObject>(
  key: string,
  given: unknown,
  kind: HardwareClass<T>,
  highest: number,
): [number, T][] {
  if (given === undefined || given === null) return [];
  if (!Array.isArray(given) && !isPlainObject(given)) {
    throw new UserError(`${key} must be a list or a mapping.`, "A list is numbered from 1, with ~ for a gap.");
  }
  const present = Object.entries(given).filter(([, object]) => object !== null && object !== undefined);
  const entries = present.map(([label, object]): [number, T] => {
    const number = Number(label) + (Array.isArray(given) ? 1 : 0);
    if (Number.isInteger(number) && number >= 1 && number <= highest) return [number, requireKind(key, object, kind)];
    throw new UserError(`${key} has no place ${Number.isNaN(number) ? label : number}.`, `Use 1 to ${highest}.`);
  });
  if (new Set(entries.map(([number]) => number)).size < entries.length) {
    throw new UserError(`${key} names one place twice.`, "Give each number once.");
  }
  return entries.sort(([a], [b]) => a - b);
}

export function numberedFromOne<T>(count: number, make: (number: number) => T): HardwareDictionary<number, T> {
  return dictionary(Array.from({ length: count }, (_, index) => [index + 1, make(index + 1)]));
}
