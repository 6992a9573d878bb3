import { Container } from "../spectrum/container";

/** A field and the value that it had. */
export type Change = readonly [holder: object, key: string, before: unknown];

function shallowCopy(holder: object): object {
  if (Array.isArray(holder)) return holder.slice();
  return holder instanceof Container ? holder.shallowCopy() : { ...holder };
}

/** Shallow copies of some objects. It copies no samples, so it is cheap. */
export class Checkpoint {
  private readonly copies = new Map<object, object>();

  constructor(holders: readonly object[], parts: readonly { state: object }[] = []) {
    this.include(holders);
    for (const part of parts) this.copies.set(part, { state: part.state });
  }

  /** Copies those holders that it has no copy of yet. */
  include(holders: readonly object[]): void {
    for (const holder of holders) {
      if (this.copies.has(holder)) continue;
      this.copies.set(holder, shallowCopy(holder));
    }
  }

  /** What a list held when it was copied. */
  elementsOf<T>(list: readonly T[]): T[] {
    return Object.values(this.copies.get(list) ?? {});
  }

  /** In every holder, or only in some. */
  changes(only?: readonly object[]): Change[] {
    const changes: Change[] = [];
    for (const [holder, copy] of this.copies) {
      if (only && !only.includes(holder)) continue;
      const [now, before] = [holder, copy] as Record<string | number, unknown>[];
      // Listing the keys of an array would turn every index into text.
      const keys = Array.isArray(copy) ? copy.keys() : Object.keys(copy);
      for (const key of keys) if (!Object.is(now[key], before[key])) changes.push([holder, String(key), before[key]]);
    }
    return changes;
  }

  restore(): void {
    revert(this.changes());
  }
}

export function revert(changes: readonly Change[]): void {
  for (const [holder, key, before] of changes) Reflect.set(holder, key, before);
}
