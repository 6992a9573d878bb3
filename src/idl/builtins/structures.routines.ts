// Making and copying structures and pointers.
import { emptyStructure, namedStructure } from "../runtime/compile/literals";
import { convert, textsOf } from "../values/convert";
import { isShared } from "../values/host";
import { mapElements } from "../values/operators";
import { fieldsOf, structureOf, structuresIn, zeroed } from "../values/structures";
import { BYTE, isComplex, isReal, POINTER, STRING, STRUCT } from "../values/types";
import {
  asArray,
  copyOf,
  FALSE,
  IdlArray,
  long,
  NULL,
  NULL_POINTER,
  Reference,
  truth,
  typeOf,
  unwrapped,
  Variable,
  type Structure,
  type Value,
} from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";

/** Tags with their values, and whole structures, in any order. */
function createStructure(call: Call): Value {
  const [values, name] = [call.values().map(copyOf), call.text("name", "").toLowerCase()];
  if (values.length === 0) return emptyStructure(call.runtime, name);
  const fields: [string, Value][] = [];
  for (let next = values.shift(); next !== undefined; next = values.shift()) {
    if (typeOf(next) === STRUCT) fields.push(...fieldsOf(structuresIn(next)[0]));
    else if (next === NULL) continue;
    else {
      for (const tag of textsOf(next)) {
        const value = values.shift();
        if (value === undefined || !/^[a-z_][\w$ ]*$/i.test(tag))
          throw call.error(`'${tag}' is not a field name with a value after it.`);
        fields.push([tag.toLowerCase().replaceAll(" ", "_"), value]);
      }
    }
  }
  return name === "" ? structureOf(fields) : namedStructure(call.runtime, structureOf(fields, name));
}

const isConvertible = (value: Value) => isReal(typeOf(value)) || isComplex(typeOf(value)) || typeOf(value) === STRING;

/** A field after `struct_assign`: it keeps its type and shape, and takes as many elements as both have. */
function assignedField(existing: Value, given: Value | undefined, keepsRest: boolean): Value {
  const start = keepsRest ? copyOf(existing) : zeroed(existing);
  if (given === undefined || given === NULL || existing === NULL) return start;
  if (typeOf(given) !== typeOf(existing) && !(isConvertible(given) && isConvertible(existing))) return start;
  const from = asArray(convert(given, typeOf(existing)));
  const to = asArray(start);
  for (let i = 0; i < Math.min(from.data.length, to.data.length); i++) {
    if (to.type === STRUCT) assignFields(from.at(i) as Structure, to.at(i) as Structure, keepsRest);
    else to.put(i, from.at(i));
  }
  return unwrapped(to);
}

function assignFields(source: Structure, target: Structure, keepsRest: boolean): void {
  for (const [tag, existing] of fieldsOf(target)) target.set(tag, assignedField(existing, source.get(tag), keepsRest));
}

function assignStructures(call: Call): void {
  const sources = structuresIn(call.value(0));
  const result = copyOf(call.value(1));
  const targets = structuresIn(result);
  if (sources.length !== targets.length)
    throw call.error(`${sources.length} structures cannot fill ${targets.length}.`, "Give the same number of each.");
  targets.forEach((target, i) => assignFields(sources[i], target, call.flag("nozero")));
  if (call.flag("verbose")) {
    for (const tag of sources[0].tags.filter((name) => !targets[0].tags.includes(name)))
      call.runtime.console.note(`% STRUCT_ASSIGN: Destination lacks ${tag.toUpperCase()} tag. Not copied.`);
  }
  call.give(1, () => result);
}

function newPointer(call: Call): Value {
  if (call.args.length === 0 && !call.flag("allocate_heap")) return NULL_POINTER;
  const reference = new Reference(new Variable("*pointer", copyOf(call.args[0]?.value)));
  if (call.flag("no_copy") && call.args[0]) call.args[0].value = undefined;
  return reference;
}

/** Frees every pointer that can be reached from a value. */
function freeWithin(value: Value | undefined): void {
  if (value === undefined || (typeOf(value) !== POINTER && typeOf(value) !== STRUCT)) return;
  for (const element of asArray(value).data as (Reference | Structure)[]) {
    if (!(element instanceof Reference)) fieldsOf(element).forEach(([, field]) => freeWithin(field));
    else if (!isShared(element)) {
      const held = element.target?.value;
      element.target = undefined;
      freeWithin(held);
    }
  }
}

export const routines = (): Declaration[] => [
  func("n_tags(structure)", (call) =>
    long(typeOf(call.args[0].value) === STRUCT ? structuresIn(call.value(0))[0].tags.length : 0),
  ),
  func("tag_names(structure, /structure_name)", (call) => {
    const [{ tags, name }] = structuresIn(call.value(0));
    return call.flag("structure_name")
      ? name.toUpperCase()
      : new IdlArray(
          STRING,
          tags.map((tag) => tag.toUpperCase()),
        );
  }),
  func("create_struct(..., name=)", createStructure),
  func("ptr_new([value], /allocate_heap, /no_copy)", newPointer),
  func("ptr_valid(pointer)", (call) =>
    typeOf(call.args[0].value) === POINTER
      ? mapElements<Reference>(call.value(0), BYTE, ({ target }) => truth(target !== undefined))
      : FALSE,
  ),
  procedure("ptr_free, ...", (call) => {
    for (const element of call.values().flatMap((value) => asArray(value).elements())) {
      if (!(element instanceof Reference)) throw call.error("it needs pointers.");
      if (!isShared(element)) element.target = undefined;
    }
  }),
  // Memory is reclaimed without being asked.
  procedure("heap_gc, /ptr, /obj", () => undefined),
  procedure("struct_assign, source, destination, /nozero, /verbose", assignStructures),
  procedure("heap_free, value", (call) => freeWithin(call.optional(0))),
];
