import { requireInteger } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { Scan } from "./scan";

function requireScans(given: Iterable<Scan>): Scan[] {
  const scans: unknown[] =
    typeof given?.[Symbol.iterator] === "function" && !(given instanceof Scan) ? [...given] : [0];
  if (scans.every((scan) => scan instanceof Scan)) return scans;
  throw new UserError(
    "A block holds only scans.",
    "Append one scan, as in a.append(b[0]), or a block, as in a.extend(b).",
  );
}

/** Scans in order, with the methods of a Python list. A negative index counts from the end. */
export class ScanSequence implements Iterable<Scan> {
  readonly [index: number]: Scan;
  /** How many scans, or pairs of scans, there are. */
  readonly length: number = 0;
  #scans: readonly Scan[] = [];

  /** @internal */
  constructor(scans: readonly Scan[]) {
    this.#become(scans);
  }

  [Symbol.iterator](): Iterator<Scan> {
    return this.#scans.values();
  }

  /** Adds a scan at the end. It may come from another call or another data set. */
  append(scan: Scan): this {
    return this.extend([scan]);
  }

  /** Adds the scans of another block, or of a list, at the end. */
  extend(scans: Iterable<Scan>): this {
    return this.#become([...this.#scans, ...requireScans(scans)]);
  }

  /** Puts a scan before the one at `index`. */
  insert(index: number, scan: Scan): this {
    requireInteger("index", index, -this.length, this.length);
    return this.#become(this.#scans.toSpliced(index, 0, ...requireScans([scan])));
  }

  /** Takes out a scan, by default the last, and returns it. */
  pop(index = -1): Scan {
    if (this.length === 0) throw new UserError("The block holds no scans.", "Append some first.");
    requireInteger("index", index, -this.length, this.length - 1);
    const scan = this.#scans[(index + this.length) % this.length];
    this.#become(this.#scans.toSpliced(index, 1));
    return scan;
  }

  /** Takes out the first occurrence of a scan. */
  remove(scan: Scan): this {
    this.pop(this.index(scan));
    return this;
  }

  /** Where a scan first stands, from 0. */
  index(scan: Scan): number {
    const index = this.#scans.indexOf(scan);
    if (index >= 0) return index;
    throw new UserError("That scan is not in the block.", "Give one of its own, such as block[0].");
  }

  /** How often a scan stands in the block. */
  count(scan: Scan): number {
    return this.#scans.filter((each) => each === scan).length;
  }

  /** Takes out every scan. */
  clear(): this {
    return this.#become([]);
  }

  /** Reverses the order of the scans. */
  reverse(): this {
    return this.#become(this.#scans.toReversed());
  }

  /** Orders the scans by their numbers, or by a comparison like that of an array's `sort`. */
  sort(compare: (a: Scan, b: Scan) => number = (a, b) => a.scan - b.scan): this {
    return this.#become(this.#scans.toSorted(compare));
  }

  #become(scans: readonly Scan[]): this {
    for (let index = scans.length; index < this.length; index++) Reflect.deleteProperty(this, index);
    this.#scans = scans;
    return Object.assign(this, scans, { length: scans.length });
  }
}
