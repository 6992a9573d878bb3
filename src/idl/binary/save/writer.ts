import { deflateSync } from "node:zlib";
import { UserError } from "../../../support/user-error";
import { fieldsOf, structuresIn } from "../../values/structures";
import { OBJECT, POINTER, STRING, STRUCT } from "../../values/types";
import { asArray, countOf, describe, dimsOf, IdlArray, NULL, typeOf } from "../../values/values";
import type { ObjectReference, Reference, Structure, Value, Variable } from "../../values/values";
import { ELEMENT_BYTES, memoryLayout } from "../../values/raw-values";
import { XdrWriter } from "../xdr";
import { COMPRESSED_SIGNATURE, MARK, PLAIN_SIGNATURE, RECORD, RECORD_HEADER_BYTES } from "./format";
import { STRUCTURE_FLAG, VARIABLE_FLAG, type SavedContents } from "./format";

const FORMAT_VERSION = 9;

function flagsOf(value: Value): number {
  const { array, dynamic, structure } = VARIABLE_FLAG;
  if (typeOf(value) === STRUCT) return array | dynamic | structure;
  return value instanceof IdlArray ? array | dynamic : 0;
}

function writeArrayDescriptor(out: XdrWriter, value: Value): void {
  const dims = value instanceof IdlArray ? value.dims : [1];
  const { bytes } = memoryLayout(value);
  out.words(MARK.array, bytes, bytes * countOf(value), countOf(value), dims.length, 0, 0, 8);
  out.words(...Array.from({ length: 8 }, (_, axis) => dims[axis] ?? 1));
}

class Encoder {
  /** The targets of pointers, numbered from 1. It grows as values are written. */
  readonly heap = new Map<Variable, number>();
  /** Within one record, a named structure is described once. */
  private readonly described = new Set<string>();

  /** The variable being written, for errors. */
  private name = "";

  variable(name: string, value: Value): XdrWriter {
    this.name = name;
    return this.typedValue(new XdrWriter().name(name.toUpperCase()), value, name.startsWith("!"));
  }

  typedValue(out: XdrWriter, value: Value | undefined, isSystem = false): XdrWriter {
    if (value === undefined || value === NULL) return out.words(0, 0);
    this.described.clear();
    out.words(typeOf(value), flagsOf(value) | (isSystem ? VARIABLE_FLAG.system : 0));
    if (isSystem) out.words(typeOf(value), flagsOf(value));
    if (flagsOf(value)) writeArrayDescriptor(out, value);
    if (typeOf(value) === STRUCT) this.structureDescriptor(out, structuresIn(value)[0]);
    this.data(out.words(MARK.data), value);
    return out;
  }

  private structureDescriptor(out: XdrWriter, structure: Structure): void {
    const { name, tags } = structure;
    const fields = fieldsOf(structure).map(([, field]) => field);
    const isKnown = name !== "" && this.described.has(name);
    const { bytes, offsets } = memoryLayout(structure);
    this.described.add(name);
    out.words(MARK.structure).name(name.toUpperCase());
    out.words(isKnown ? STRUCTURE_FLAG.definedEarlier : 0, tags.length, bytes);
    if (isKnown) return;
    fields.forEach((field, i) => out.words(offsets[i], typeOf(field), flagsOf(field)));
    for (const tag of tags) out.name(tag.toUpperCase());
    for (const field of fields) if (flagsOf(field)) writeArrayDescriptor(out, field);
    for (const field of fields) if (typeOf(field) === STRUCT) this.structureDescriptor(out, structuresIn(field)[0]);
  }

  private data(out: XdrWriter, value: Value): void {
    const type = typeOf(value);
    if (ELEMENT_BYTES[type]) return void out.numbers(value);
    if (value === NULL) throw this.refusal("an empty field");
    if (type === STRUCT) return this.structures(out, structuresIn(value));
    for (const element of asArray(value).elements()) {
      if (type === STRING) out.text(element as string);
      else if (type === POINTER) out.words(this.heapNumber((element as Reference).target));
      else if (type === OBJECT && (element as ObjectReference).object === undefined) out.words(0);
      else throw this.refusal("an object");
    }
  }

  /** One descriptor serves them all, so their fields must agree. */
  private structures(out: XdrWriter, structures: readonly Structure[]): void {
    const models = fieldsOf(structures[0]);
    for (const structure of structures) {
      for (const [tag, model] of models) {
        const field = structure.get(tag) ?? NULL;
        if (
          typeOf(field) !== typeOf(model) ||
          countOf(field) !== countOf(model) ||
          dimsOf(field)[1] !== dimsOf(model)[1]
        )
          throw this.refusal(`structures whose field ${tag} is both ${describe(model)} and ${describe(field)}`);
        this.data(out, field);
      }
    }
  }

  private heapNumber(target: Variable | undefined): number {
    if (target && !this.heap.has(target)) this.heap.set(target, this.heap.size + 1);
    return (target && this.heap.get(target)) ?? 0;
  }

  private refusal(what: string): UserError {
    return new UserError(`save: ${this.name} holds ${what}, which IDL's format cannot.`, "Name the variables to save.");
  }
}

/** The bytes of a save file, in pieces. */
export function encodeSaveFile({ variables, commons, description }: SavedContents, compress: boolean): Buffer[] {
  type Entry = readonly [type: number, body: XdrWriter];
  const encoder = new Encoder();
  const stored = [...variables].map(([name, value]): Entry => [
    name.startsWith("!") ? RECORD.systemVariable : RECORD.variable,
    encoder.variable(name, value),
  ]);
  const records: Entry[] = [
    [
      RECORD.timestamp,
      new XdrWriter()
        .words(...new Array<number>(256).fill(0))
        .name(new Date().toUTCString())
        .name("gbt")
        .name("gbt"),
    ],
    [RECORD.version, new XdrWriter().words(FORMAT_VERSION).name(process.arch).name(process.platform).name("8.0")],
  ];
  if (description) records.push([RECORD.description, new XdrWriter().text(description)]);
  // The loop also meets the targets that it adds itself.
  const heap: Entry[] = [];
  for (const [target, number] of encoder.heap)
    heap.push([RECORD.heapData, encoder.typedValue(new XdrWriter().words(number, 2), target.value)]);
  if (heap.length > 0) {
    const header = new XdrWriter().words(heap.length);
    for (const number of encoder.heap.values()) header.words(number);
    records.push([RECORD.heapHeader, header]);
  }
  for (const [name, members] of commons) {
    const body = new XdrWriter().words(members.length);
    for (const word of [name, ...members]) body.name(word.toUpperCase());
    records.push([RECORD.common, body]);
  }

  const pieces: Buffer[] = [Buffer.from(compress ? COMPRESSED_SIGNATURE : PLAIN_SIGNATURE, "latin1")];
  let next = pieces[0].length;
  for (const [type, writer] of [...records, ...heap, ...stored]) {
    const body = compress ? deflateSync(writer.bytes()) : writer.bytes();
    next += RECORD_HEADER_BYTES + body.length;
    pieces.push(new XdrWriter().words(type, next % 2 ** 32, Math.floor(next / 2 ** 32), 0).bytes(), body);
  }
  return [...pieces, new XdrWriter().words(RECORD.end, 0, 0, 0).bytes()];
}
