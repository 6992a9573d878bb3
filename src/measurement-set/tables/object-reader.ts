// casacore's serialisation: unaligned numbers, counted strings, and objects that carry a length, a type and a version.
import type { UserError } from "../../support/user-error";
import { damaged, shown, unsupported } from "./faults";

const TOP_LEVEL_MARK = 0xbebebebe;
const MAX_AXES = 32;

export class ObjectReader {
  private position = 0;

  constructor(
    readonly file: string,
    private readonly bytes: Buffer,
    private readonly littleEndian = false,
  ) {}

  damaged(clause: string): UserError {
    return damaged(this.file, clause);
  }

  /** Moves past some bytes, and returns where they start. */
  skip(length: number): number {
    if (length < 0 || length > this.bytes.length - this.position) throw this.damaged("it ends early");
    this.position += length;
    return this.position - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  bool(): boolean {
    return this.bytes[this.skip(1)] !== 0;
  }

  int32(): number {
    return this.uint32() | 0;
  }

  uint32(): number {
    return this.littleEndian ? this.bytes.readUInt32LE(this.skip(4)) : this.bytes.readUInt32BE(this.skip(4));
  }

  int64(): number {
    const at = this.skip(8);
    return Number(this.littleEndian ? this.bytes.readBigInt64LE(at) : this.bytes.readBigInt64BE(at));
  }

  string(): string {
    return this.take(this.uint32()).toString("utf8");
  }

  /** A count, and that many items. Each takes at least a byte, so a false count soon meets the end. */
  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.uint32(); count > 0; count--) items.push(readItem());
    return items;
  }

  /** Reads an object's body with `read`, and moves past whatever that leaves of it. */
  object<T>(type: string, versions: readonly number[], read: (version: number) => T): T {
    const end = this.position + this.uint32();
    const found = this.string();
    if (found.replace(/<.*/, "") !== type) throw this.damaged(`it has '${shown(found)}' where a ${type} belongs`);
    const version = this.uint32();
    if (!versions.includes(version)) throw unsupported(this.file, `version ${version} of ${type}`);
    const result = read(version);
    if (this.position > end) throw this.damaged(`its ${type} is longer than it says`);
    this.skip(end - this.position);
    return result;
  }

  topLevelObject<T>(type: string, versions: readonly number[], read: (version: number) => T): T {
    if (this.uint32() !== TOP_LEVEL_MARK) throw this.damaged(`its ${type} does not begin with casacore's mark`);
    return this.object(type, versions, read);
  }

  skipObject(): void {
    this.skip(this.uint32() - 4);
  }

  /** An IPosition: the lengths of some axes. */
  shape(): number[] {
    const shape = this.object("IPosition", [1, 2], (version) =>
      this.list(() => (version === 1 ? this.int32() : this.int64())),
    );
    if (shape.length > MAX_AXES) throw this.damaged(`it describes an array of ${shape.length} axes`);
    return shape;
  }

  block(): number[] {
    return this.object("Block", [1], () => this.list(() => this.uint32()));
  }
}
