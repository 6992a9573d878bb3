import { Container } from "../spectrum/container";

/** A field and the value that it had. */
export type Change = readonly [holder: object, key: string, before: unknown];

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
      this.copies.set(holder, holder instanceof Container ? holder.shallowCopy() : { ...holder });
    }
  }

  /** What a list held when it was copied. */
  elementsOf<T>(list: readonly T[]): T[] {
    return Object.values(this.copies.get(list) ?? {});
  }

  /** In every holder, or only in some. */
  changes(only?: readonly object[]): Change[] {
    return [...this.copies]
      .filter(([holder]) => only?.includes(holder) ?? true)
      .flatMap(([holder, copy]) =>
        Object.entries(copy).flatMap(([key, before]): Change[] =>
          Object.is(Reflect.get(holder, key), before) ? [] : [[holder, key, before]],
        ),
      );
  }

  restore(): void {
    revert(this.changes());
  }
}

export function revert(changes: readonly Change[]): void {
  for (const [holder, key, before] of changes) Reflect.set(holder, key, before);
}
