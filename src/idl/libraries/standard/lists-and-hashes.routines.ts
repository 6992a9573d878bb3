// Making lists and hashes, and their methods. A method is declared as class::method, with self first.
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { transposed } from "../../builtins/shapes.routines";
import { collectionIn, Hash, itemsIn, List, type Collection, type Entry } from "../../values/collections";
import { concatenate } from "../../values/concatenate";
import { convert, numbersOf } from "../../values/convert";
import { operatorFor } from "../../values/operator-table";
import { applyOperator } from "../../values/operators";
import { fieldsOf, structureOf } from "../../values/structures";
import { INT, isReal, STRING, TYPE_NAMES, widerType, type TypeCode } from "../../values/types";
import {
  allocate,
  asArray,
  copyOf,
  countOf,
  dimsOf,
  generate,
  IdlArray,
  long,
  NULL,
  ObjectReference,
  scalar,
  Structure,
  truth,
  typeOf,
  type Value,
} from "../../values/values";

const selfOf = <Class extends Collection>(call: Call) => collectionIn(call.value(0)) as Class;
const valuesOf = (collection: Collection) => collection.entries().map(([, value]) => value);
const keysOf = (entries: readonly Entry[]) => entries.map(([key]) => key);
const listOf = (values: readonly Value[]) => new ObjectReference(new List(values));
const holdsSeveral = (value: Value) => itemsIn(value) !== undefined;
const elementsOf = (value: Value) => itemsIn(value) ?? [value];

/** The arguments from a position on. With /no_copy their variables are left undefined. */
function takeValues(call: Call, first: number, end = call.args.length): Value[] {
  const variables = call.args.slice(first, end);
  const values = variables.map(({ value }) => value ?? NULL);
  if (call.flag("no_copy")) for (const variable of variables) variable.value = undefined;
  return values;
}

function newList(call: Call): Value {
  const given = takeValues(call, 0);
  const values = call.flag("extract") ? given.flatMap(elementsOf) : given;
  const length = call.integer("length", 0);
  if (length === 0) return listOf(values);
  // This refuses a length that no array could have.
  allocate(STRING, [length]);
  return listOf(Array.from({ length }, (_, i) => values[i % values.length] ?? NULL));
}

/** Several keys take one value each, or all the same one. */
function paired(call: Call, keys: Value, values: Value = NULL): Entry[] {
  if (!holdsSeveral(keys)) return [[keys, values]];
  const each = holdsSeveral(values) ? elementsOf(values) : undefined;
  if (each && each.length !== elementsOf(keys).length) throw call.error("the keys and the values differ in number.");
  return elementsOf(keys).map((key, i) => [key, each?.[i] ?? values]);
}

function newHash(call: Call): Value {
  const given = takeValues(call, 0);
  const [first] = given;
  if (given.length === 1 && first instanceof Structure) {
    const keyOf = (tag: string) => (call.flag("lowercase") ? tag : tag.toUpperCase());
    return new ObjectReference(new Hash(fieldsOf(first).map(([tag, value]) => [keyOf(tag), value])));
  }
  if (given.length > 1 && given.length % 2 !== 0) throw call.error("the last key has no value.");
  return new ObjectReference(
    new Hash(given.flatMap((keys, i) => (i % 2 === 0 ? paired(call, keys, given[i + 1]) : []))),
  );
}

function add(call: Call): void {
  const { items } = selfOf<List>(call);
  const position = call.integer(2, items.length);
  if (!(position >= 0 && position <= items.length))
    throw call.error(`position ${position} is out of range.`, `It must be from 0 to ${items.length}.`);
  const given = takeValues(call, 1, 2);
  const added = (call.flag("extract") ? given.flatMap(elementsOf) : given).map((value) => copyOf(value));
  const later = items.splice(position);
  for (const value of [...added, ...later]) items.push(value);
}

/** Without a key, the last entry goes. The result is what was removed. */
function remove(call: Call): Value {
  const self = selfOf(call);
  const takesAll = call.flag("all");
  const keys = call.has(1) && !takesAll ? elementsOf(call.value(1)) : keysOf(self.entries()).slice(takesAll ? 0 : -1);
  if (keys.length === 0 && !takesAll) throw call.error(`the ${self.className} is empty.`, "Test it with isempty.");
  const removed = takesAll || (call.has(1) && holdsSeveral(call.value(1))) ? self.part(keys) : self.get(keys[0]);
  self.remove(keys);
  return removed;
}

function areEqual(a: Value, b: Value): boolean {
  if (a === NULL || b === NULL) return a === b;
  const areComparable = typeOf(a) === typeOf(b) || (isReal(typeOf(a)) && isReal(typeOf(b)));
  return areComparable && countOf(a) === countOf(b) && !numbersOf(applyOperator(operatorFor("eq"), a, b)).includes(0);
}

const matchesOf = (call: Call) =>
  selfOf(call)
    .entries()
    .filter(([, value]) => areEqual(value, call.value(1)));

/** The positions in a list as an array, or the keys of a hash as a list. */
function where(call: Call): Value {
  const keys = keysOf(matchesOf(call));
  call.give("count", () => long(keys.length));
  return selfOf(call) instanceof Hash ? listOf(keys) : concatenate(keys, 0);
}

function arrayType(call: Call, values: readonly Value[]): TypeCode {
  const wanted = call.optional("type");
  if (wanted === undefined) return call.flag("promote_type") ? values.map(typeOf).reduce(widerType) : typeOf(values[0]);
  const type = typeof wanted === "string" ? TYPE_NAMES.indexOf(wanted.toUpperCase()) : call.integer("type");
  if (type > 0 && type < TYPE_NAMES.length) return type;
  throw call.error("that type is not known.", "Give a code such as 4, or a name such as 'FLOAT'.");
}

/** As in IDL, the array has the type of the first element, and the list runs along its first dimension. */
function toArray(call: Call): Value {
  const self = selfOf<List>(call);
  const values = self.items.map((value) => (value === NULL ? (call.optional("missing") ?? NULL) : value));
  if (values.length === 0) return NULL;
  if (values.includes(NULL)) throw call.error("the list holds !null.", "Give missing= to stand for it.");
  const type = arrayType(call, values);
  const parts = values.map((value) => convert(value, type));
  const dimension = call.integer("dimension", 0);
  const rank = dimsOf(parts[0]).length;
  let array = concatenate(parts, dimension > 0 ? dimension - 1 : rank);
  if (dimension <= 0) {
    if (countOf(array) !== parts.length * countOf(parts[0]) || parts.some((part) => dimsOf(part).length > rank))
      throw call.error("the elements differ in size.", "Give dimension= to join them end to end.");
    const stacked = new IdlArray(type, asArray(array).data, [...dimsOf(parts[0]), parts.length]);
    if (rank > 0 && !call.flag("transpose")) array = transposed(call, stacked, [rank, ...Array(rank).keys()]);
  }
  if (call.flag("no_copy")) self.items.length = 0;
  return array;
}

function toStructure(call: Call): Value {
  const fields = selfOf(call)
    .entries()
    .map(([key, value]): [string, Value] => {
      if (typeof key === "string" && /^[a-z_][\w$]*$/i.test(key) && value !== NULL)
        return [key.toLowerCase(), copyOf(value)];
      throw call.error("each key must be a valid field name, and hold a value.", "Remove the other keys first.");
    });
  if (new Set(fields.map(([tag]) => tag)).size < fields.length)
    throw call.error("two keys differ only in case.", "Remove one of them first.");
  return fields.length > 0 ? structureOf(fields) : NULL;
}

function hasKey(call: Call): Value {
  const keys = elementsOf(call.value(1));
  const dims = holdsSeveral(call.value(1)) ? [keys.length] : [];
  return generate(INT, dims, (i) => scalar(INT, Number(selfOf<Hash>(call).has(keys[i]))));
}

export const routines = (): Declaration[] => [
  func("list(..., length=, /extract, /no_copy)", newList),
  ...["hash", "orderedhash"].map((name) => func(`${name}(..., /lowercase, /no_copy)`, newHash)),
  ...["list", "hash"].flatMap((className) => [
    func(`${className}::count(self, [value])`, (call) =>
      long(call.args.length > 1 ? matchesOf(call).length : selfOf(call).count),
    ),
    func(`${className}::isempty(self)`, (call) => truth(selfOf(call).count === 0)),
    func(`${className}::where(self, value, count=)`, where),
    func(`${className}::remove(self, [keys], /all)`, remove),
    procedure(`${className}::remove, self, [keys], /all`, remove),
  ]),
  procedure("list::add, self, value, [position], /extract, /no_copy", add),
  procedure("list::reverse, self", (call) => selfOf<List>(call).items.reverse()),
  func("list::toarray(self, type=, missing=, dimension=, /promote_type, /transpose, /no_copy)", toArray),
  func("hash::keys(self)", (call) => listOf(keysOf(selfOf(call).entries()))),
  func("hash::values(self)", (call) => listOf(valuesOf(selfOf(call)))),
  func("hash::haskey(self, keys)", hasKey),
  func("hash::tostruct(self)", toStructure),
];
