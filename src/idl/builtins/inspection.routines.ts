// Asking what a value is.
import type { Frame } from "../runtime/frames/frame";
import { levelsOf, levelText } from "../runtime/scopes";
import type { Eventually } from "../runtime/frames/signals";
import { collectionIn } from "../values/collections";
import { toText } from "../values/convert";
import { defaultText } from "../values/default-format";
import { fieldsOf, structureOf, structuresIn } from "../values/structures";
import { INT, isComplex, isInteger, isReal, STRING, STRUCT, TYPE_NAMES } from "../values/types";
import {
  countOf,
  dimsOf,
  IdlArray,
  long,
  longs,
  NULL,
  Reference,
  scalar,
  truth,
  typeOf,
  Variable,
  type Element,
  type Structure,
  type Value,
} from "../values/values";
import { func, type Call, type Declaration } from "./builtin";
import { MAX_DIMENSIONS } from "../limits";

const structureName = (value: Value | undefined) =>
  value !== undefined && typeOf(value) === STRUCT ? structuresIn(value)[0].name.toUpperCase() : "";

const collectionName = (value: Value | undefined) => collectionIn(value)?.className.toUpperCase();

/** To IDL a structure is always an array, and so is a list or hash that holds anything. */
function shapeOf(value: Value | undefined): readonly number[] {
  const count = collectionIn(value)?.count;
  if (count) return [count];
  return typeOf(value) === STRUCT && dimsOf(value).length === 0 ? [1] : dimsOf(value);
}

function size(call: Call): Value {
  const { value } = call.args[0];
  const type = typeOf(value);
  const dims = shapeOf(value);
  const count = collectionIn(value)?.count ?? countOf(value);
  if (call.flag("type")) return long(type);
  if (call.flag("tname")) return TYPE_NAMES[type];
  if (call.flag("sname")) return structureName(value);
  if (call.flag("n_elements")) return long(count);
  if (call.flag("n_dimensions")) return long(dims.length);
  if (call.flag("dimensions")) return dims.length > 0 ? longs(dims) : long(0);
  if (!call.flag("structure")) return longs([dims.length, ...dims, type, count]);
  const dimensions = longs(Array.from({ length: MAX_DIMENSIONS }, (_, axis) => dims[axis] ?? 0));
  const fields = {
    type_name: TYPE_NAMES[type],
    structure_name: structureName(value),
    type: scalar(INT, type),
    n_elements: long(count),
    n_dimensions: long(dims.length),
    dimensions,
  };
  return structureOf(Object.entries(fields));
}

function isa(call: Call): Value {
  const { value } = call.args[0];
  const type = typeOf(value);
  const isNull = value === NULL || (value instanceof Reference && !value.target);
  const failures = [
    call.flag("null") ? !isNull : isNull || value === undefined,
    call.has(1) &&
      ![TYPE_NAMES[type], structureName(value), collectionName(value)].includes(call.text(1).toUpperCase()),
    call.flag("array") && shapeOf(value).length === 0,
    call.flag("scalar") && shapeOf(value).length > 0,
    call.flag("number") && !isReal(type) && !isComplex(type),
    call.flag("integer") && !isInteger(type),
    call.flag("float") && (!isReal(type) || isInteger(type)),
    call.flag("complex") && !isComplex(type),
    call.flag("string") && type !== STRING,
  ];
  return truth(!failures.includes(true));
}

function valueText(value: Value | undefined): string {
  if (value === undefined || value === NULL) return value ? "!NULL" : "<Undefined>";
  if (typeOf(value) === STRUCT)
    return `-> ${structureName(value) || "<Anonymous>"} Array[${shapeOf(value).join(", ")}]`;
  if (collectionIn(value)) return `${collectionName(value)} of ${collectionIn(value)?.count} element(s)`;
  if (value instanceof IdlArray) return `Array[${value.dims.join(", ")}]`;
  return typeof value === "string" ? `'${value}'` : defaultText(value as Exclude<Element, Structure>);
}

function helpLines({ name, value }: Variable, listsFields: boolean): string[] {
  const typeName = (of: Value | undefined) => TYPE_NAMES[typeOf(of)].padEnd(10);
  if (value === undefined || typeOf(value) !== STRUCT || !listsFields) {
    return [
      `${(/^\w/.test(name) ? name.toUpperCase() : "<Expression>").padEnd(15)} ${typeName(value)}= ${valueText(value)}`,
    ];
  }
  const fields = fieldsOf(structuresIn(value)[0]);
  const rows = fields.map(([tag, field]) => `   ${tag.toUpperCase().padEnd(15)} ${typeName(field)}${valueText(field)}`);
  return [`** Structure ${structureName(value) || "<Anonymous>"}, ${fields.length} tags:`, ...rows];
}

function show(call: Call, lines: string[]): undefined {
  if (call.variable("output")) call.give("output", () => (lines.length > 0 ? new IdlArray(STRING, lines) : ""));
  else lines.forEach((line) => call.runtime.console.print(line));
  return undefined;
}

const callChain = (frame: Frame) => levelsOf(frame).map(levelText).reverse();

/** Bare, or with the name of a command, it is the shell's help. */
function help(call: Call): Eventually<Value | undefined> {
  const { args, frame, runtime } = call;
  if (call.flag("last_message")) return show(call, [toText(runtime.system.read("err_string"))].filter(Boolean));
  if (call.variable("calls")) return void call.give("calls", () => new IdlArray(STRING, callChain(frame)));
  if (call.flag("traceback"))
    return show(
      call,
      callChain(frame).map((line) => `% At ${line}`),
    );
  const topic =
    args.length === 1 && (args[0].name === "" || args[0].value === undefined)
      ? (args[0].value ?? args[0].name)
      : undefined;
  const namesRoutine =
    typeof topic === "string" &&
    (["procedure", "function"] as const).some((kind) => runtime.routines.known(topic.toLowerCase(), kind));
  const shellHelp = runtime.routines.command("help", "procedure");
  if (shellHelp && call.flag("all"))
    return shellHelp.call(frame, [], new Map([["all", new Variable("", call.value("all"))]]));
  if (shellHelp && !frame.scope.routine && call.keywords.size === 0 && (args.length === 0 || namesRoutine)) {
    return shellHelp.call(frame, namesRoutine ? [new Variable("", topic)] : [], new Map());
  }
  const shown =
    args.length > 0
      ? args
      : frame.variables.flatMap(({ value }, slot) =>
          value === undefined ? [] : new Variable(frame.scope.names[slot], value),
        );
  const names = shown.map(
    (variable) => new Variable(frame.scope.names[frame.variables.indexOf(variable)] ?? variable.name, variable.value),
  );
  const lines = names.flatMap((variable) =>
    helpLines(variable, call.flag("structures") || (args.length === 1 && countOf(variable.value) === 1)),
  );
  return show(call, lines);
}

export const routines = (): Declaration[] => [
  func("size(value, /type, /tname, /sname, /n_elements, /n_dimensions, /dimensions, /structure)", size),
  func("isa(value, [type], /array, /scalar, /number, /integer, /float, /string, /complex, /null)", isa),
  func("typename(value)", ({ args: [{ value }] }) =>
    typeOf(value) === STRUCT
      ? structureName(value) || "ANONYMOUS"
      : (collectionName(value) ?? TYPE_NAMES[typeOf(value)]),
  ),
  ["help, ..., /structures, /all, /last_message, /traceback, calls=, output=", help],
];
