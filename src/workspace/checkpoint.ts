import { Container } from "../spectrum/container";

/** A field and the value that it had. */
export type Change = readonly [holder: object, key: string, before: unknown];

/** Shallow copies of some objects. It copies no samples, so it is cheap. */
export class Checkpoint {
  private readonly copies: (readonly [holder: object, copy: object])[];

  constructor(holders: readonly object[], parts: readonly { state: object }[] = []) {
    this.copies = [
      ...holders.map((holder) => [holder, holder instanceof Container ? holder.shallowCopy() : { ...holder }] as const),
      ...parts.map((part) => [part, { state: part.state }] as const),
    ];
  }

  /** In every holder, or only in some. */
  changes(only?: readonly object[]): Change[] {
    return this.copies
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
