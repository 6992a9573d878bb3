import { Pointer } from "../support/guide-types";
import { UserError } from "../support/user-error";
import type { GuideState } from "./guide-fields";

const MAX_ENTRIES = 20_000_000;

/** GBTIDL's stack: an ordered list of integers, usually record numbers. It lives in `g`, where scripts reach it. */
export class RecordStack {
  /** @internal */
  constructor(private readonly g: Pick<GuideState, "astack" | "acount">) {}

  /** The numbers on the stack, oldest first. This is not a copy, so do not change it. */
  get entries(): Int32Array {
    return this.g.astack.value.subarray(0, Math.max(0, this.g.acount));
  }

  /** Refuses to go on if `count` more entries would take the stack beyond its limit of 20 million. */
  requireRoom(count: number): void {
    if (this.entries.length + count <= MAX_ENTRIES) return;
    throw new UserError(`The stack cannot hold more than ${MAX_ENTRIES} entries.`, "Add fewer, or use emptystack.");
  }

  /** Adds numbers at the end. */
  append(values: ArrayLike<number>): void {
    this.requireRoom(values.length);
    const { entries } = this;
    const count = entries.length + values.length;
    // The storage grows by doubling. What lies beyond `acount` is not on the stack, so a rollback still holds.
    if (count > this.g.astack.value.length || !(entries instanceof Int32Array)) {
      this.g.astack = new Pointer(new Int32Array(Math.max(count, 2 * entries.length)));
      this.g.astack.value.set(entries);
    }
    this.g.astack.value.set(values, entries.length);
    this.g.acount = count;
  }

  /** Removes every entry that has one of the values, and returns how many there were. */
  remove(values: Iterable<number>): number {
    const unwanted = new Set(values);
    const { entries } = this;
    this.replace(entries.filter((entry) => !unwanted.has(entry)));
    return entries.length - this.g.acount;
  }

  /** Empties the stack. */
  clear(): void {
    this.replace(new Int32Array(0));
  }

  private replace(entries: Int32Array): void {
    this.g.astack = new Pointer(entries);
    this.g.acount = entries.length;
  }
}
