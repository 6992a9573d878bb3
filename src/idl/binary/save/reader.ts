import { inflateSync } from "node:zlib";
import { UserError } from "../../../support/user-error";
import { MAX_DIMENSIONS } from "../../limits";
import { RecordStructure } from "../../values/structures";
import { OBJECT, POINTER, STRING, STRUCT, TYPE_NAMES, UNDEFINED, type TypeCode } from "../../values/types";
import { generate, NULL_POINTER, productOf, Reference, Variable, zeroOf, type Value } from "../../values/values";
import { IntegerTooLarge } from "../../values/raw-values";
import { XdrReader } from "../xdr";
import { COMPRESSED_SIGNATURE, MARK, MAX_DEPTH, PLAIN_SIGNATURE, RECORD, RECORD_HEADER_BYTES } from "./format";
import { STRUCTURE_FLAG, VARIABLE_FLAG, type SavedContents } from "./format";

const MAX_RECORD_BYTES = 2 ** 31 - 1;

interface Shape {
  readonly type: TypeCode;
  readonly dims: readonly number[];
  readonly structure?: StructureShape;
}

interface StructureShape {
  readonly name: string;
  readonly tags: readonly string[];
  readonly fields: readonly Shape[];
  readonly depth: number;
}

export interface RestoredContents extends SavedContents {
  /** What the pointers point to. */
  readonly heap: Variable[];
  /** What could not be restored, each with its reason. */
  readonly skipped: string[];
}

class UnsupportedValue extends Error {}

class Decoder {
  readonly contents: RestoredContents = { variables: new Map(), commons: new Map(), heap: [], skipped: [] };
  private readonly structures = new Map<string, StructureShape>();
  private readonly pointers = new Map<number, Reference>();
  private rest: Buffer = Buffer.alloc(0);
  private used = 0;
  private readonly xdr = new XdrReader((byteCount) => {
    this.require(this.used + byteCount <= this.rest.length, "a record ends too soon");
    return this.rest.subarray(this.used, (this.used += byteCount));
  });

  constructor(private readonly file: string) {}

  require(condition: boolean, problem: string): asserts condition {
    if (!condition) throw new UserError(`${this.file} is damaged: ${problem}.`, "Fetch or save it again.");
  }

  record(type: number, body: Buffer): void {
    const { xdr, contents } = this;
    this.rest = body;
    this.used = 0;
    if (type === RECORD.description) contents.description = xdr.text();
    else if (type === RECORD.compiled) {
      throw new UserError(
        `${this.file} holds the compiled routine ${this.name()}, which only IDL can run.`,
        "Put its .pro source on the path instead.",
      );
    } else if (type === RECORD.common) {
      const count = xdr.word();
      contents.commons.set(
        this.name(),
        this.repeated(count, () => this.name()),
      );
    } else if (type === RECORD.heapData) {
      const number = xdr.word();
      xdr.word();
      const target = new Variable("*pointer", this.typedValue(`the target of pointer ${number}`));
      this.pointer(number).target = target;
      contents.heap.push(target);
    } else if (type === RECORD.variable || type === RECORD.systemVariable) {
      const name = this.name();
      const value = this.typedValue(name);
      if (value !== undefined) contents.variables.set(name, value);
    }
  }

  private name(): string {
    const name = this.xdr.name().toLowerCase();
    this.require(/^[ -~]{0,1000}$/.test(name), "a name is not text");
    return name;
  }

  /** Each item takes at least a word, which bounds what a damaged count can allocate. */
  private repeated<T>(count: number, read: () => T): T[] {
    this.require(4 * count <= this.rest.length - this.used, "a count is larger than its record");
    return Array.from({ length: count }, read);
  }

  private typedValue(name: string): Value | undefined {
    const { xdr } = this;
    const type = xdr.word();
    const flags = xdr.word();
    if (type === UNDEFINED) return undefined;
    if (flags & VARIABLE_FLAG.system) xdr.take(8);
    const dims = flags & (VARIABLE_FLAG.array | VARIABLE_FLAG.structure) ? this.dimensions() : [];
    const structure = flags & VARIABLE_FLAG.structure ? this.structureShape(0) : undefined;
    this.require(xdr.word() === MARK.data, `the data of ${name} are not where they should be`);
    try {
      return this.value({ type, dims, structure });
    } catch (error) {
      if (error instanceof IntegerTooLarge) this.contents.skipped.push(`${name} holds a 64-bit integer beyond 2^53`);
      else if (error instanceof UnsupportedValue) this.contents.skipped.push(`${name} holds an object`);
      else throw error;
      return undefined;
    }
  }

  private dimensions(): number[] {
    const { xdr } = this;
    const mark = xdr.word();
    const isLarge = mark === MARK.largeArray;
    this.require(isLarge || mark === MARK.array, "an array has no descriptor");
    const size = () => (isLarge ? xdr.word() * 2 ** 32 : 0) + xdr.word();
    xdr.take(isLarge ? 16 : 8);
    const count = size();
    const rank = xdr.word();
    xdr.take(8);
    const dims = this.repeated(isLarge ? MAX_DIMENSIONS : xdr.word(), size).slice(0, rank);
    this.require(rank >= 1 && count >= 1 && productOf(dims) === count, "the dimensions of an array disagree");
    return dims;
  }

  private structureShape(depth: number): StructureShape {
    const { xdr } = this;
    this.require(xdr.word() === MARK.structure, "a structure has no descriptor");
    this.require(depth < MAX_DEPTH, `structures nest more than ${MAX_DEPTH} deep`);
    const name = this.name();
    const flags = xdr.word();
    const tagCount = xdr.word();
    xdr.word();
    if (flags & STRUCTURE_FLAG.definedEarlier) {
      const known = this.structures.get(name);
      this.require(known !== undefined && known.depth + depth <= MAX_DEPTH, `the structure ${name} is never defined`);
      return known;
    }
    const kinds = this.repeated(tagCount, () => {
      if (xdr.word() === 2 ** 32 - 1) xdr.take(8);
      return { type: xdr.word(), flags: xdr.word() };
    });
    const tags = kinds.map(() => this.name());
    this.require(tagCount > 0 && new Set(tags).size === tagCount, "the fields of a structure are missing or repeated");
    const fields = kinds
      .map((kind) => ({ ...kind, dims: kind.flags & VARIABLE_FLAG.array ? this.dimensions() : [] }))
      .map((kind) => ({
        ...kind,
        structure: kind.flags & VARIABLE_FLAG.structure ? this.structureShape(depth + 1) : undefined,
      }));
    if (flags & (STRUCTURE_FLAG.inherits | STRUCTURE_FLAG.isSuperclass)) {
      this.name();
      this.repeated(xdr.word(), () => this.name()).forEach(() => this.structureShape(depth + 1));
    }
    const shape = {
      name,
      tags,
      fields,
      depth: 1 + fields.reduce((most, field) => Math.max(most, field.structure?.depth ?? 0), 0),
    };
    this.structures.set(name, shape);
    return shape;
  }

  private value({ type, dims, structure }: Shape): Value {
    const { xdr } = this;
    this.require(
      type !== UNDEFINED && type in TYPE_NAMES && (type === STRUCT) === (structure !== undefined),
      `there is no type ${type}`,
    );
    this.require(productOf(dims) <= this.rest.length - this.used, "an array is larger than its record");
    if (structure) {
      const { name, tags, fields } = structure;
      const read = () =>
        new RecordStructure(
          name,
          tags,
          fields.map((field) => this.value(field)),
        );
      return productOf(dims) === 1 ? read() : generate(STRUCT, dims, read);
    }
    if (type === STRING) return generate(type, dims, () => xdr.text());
    if (type === POINTER) return generate(type, dims, () => this.pointer(xdr.word()));
    if (type !== OBJECT) return xdr.numbers(type, dims);
    return generate(type, dims, () => {
      if (xdr.word() !== 0) throw new UnsupportedValue();
      return zeroOf(OBJECT);
    });
  }

  /** Its target is filled in when that record comes; one that never comes leaves the pointer invalid, as in IDL. */
  private pointer(number: number): Reference {
    const reference = this.pointers.get(number) ?? new Reference();
    this.pointers.set(number, reference);
    return number === 0 ? NULL_POINTER : reference;
  }
}

/** `file` is for errors. */
export function decodeSaveFile(bytes: Buffer, file: string): RestoredContents {
  const signature = bytes.toString("latin1", 0, 4);
  if (signature !== PLAIN_SIGNATURE && signature !== COMPRESSED_SIGNATURE)
    throw new UserError(
      `${file} is not an IDL save file.`,
      "Name a file that save wrote; restorestate reads gbt's sessions.",
    );
  const decoder: Decoder = new Decoder(file);
  const unpacked = (body: Buffer) => {
    try {
      return signature === PLAIN_SIGNATURE ? body : inflateSync(body, { maxOutputLength: MAX_RECORD_BYTES });
    } catch (cause) {
      throw new UserError(`${file} is damaged: a record cannot be unpacked.`, "Fetch or save it again.", { cause });
    }
  };
  let isPromoted = false;
  for (let start = signature.length; ;) {
    decoder.require(start + RECORD_HEADER_BYTES <= bytes.length, "it is cut short");
    const type = bytes.readUInt32BE(start);
    if (type === RECORD.end) return decoder.contents;
    const first = bytes.readUInt32BE(start + 4);
    const second = bytes.readUInt32BE(start + 8);
    // After this record, which IDL 5.4 wrote in large files, offsets are one 64-bit number and headers a word longer.
    const next: number = isPromoted ? first * 2 ** 32 + second : first + second * 2 ** 32;
    const bodyStart: number = start + RECORD_HEADER_BYTES + (isPromoted ? 4 : 0);
    decoder.require(next <= bytes.length, "it is cut short");
    decoder.require(next >= bodyStart && type <= RECORD.description, "its records are out of order");
    if (type === RECORD.promote64) isPromoted = true;
    else decoder.record(type, unpacked(bytes.subarray(bodyStart, next)));
    start = next;
  }
}
