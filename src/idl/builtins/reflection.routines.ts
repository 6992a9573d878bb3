// Asking about the routines that are running or compiled, and about their variables.
import path from "node:path";
import type { CommandKind } from "../../commands/command";
import { valueOf } from "../runtime/compile/access";
import { UserRoutine } from "../runtime/user-routine";
import { fetchVariable, frameAtLevel, levelsOf, levelText, routineNameOf } from "../runtime/scopes";
import { structureOf } from "../values/structures";
import { STRING, STRUCT } from "../values/types";
import { copyOf, IdlArray, long, type Structure, type Value } from "../values/values";
import { func, type Call, type Declaration } from "./builtin";

/** IDL's way to list names, with one empty string for none. */
function nameList(names: readonly string[]): Value {
  const capitals = names.map((name) => name.toUpperCase());
  return capitals.length > 0 ? new IdlArray(STRING, capitals) : "";
}

const fileOf = ({ source }: Pick<UserRoutine, "source">) => (source.file ? path.resolve(source.file) : "");

function variableNames(call: Call): Value {
  const { scope, variables } = frameAtLevel(call.frame, call.integer("level", 0));
  const names =
    call.args.length > 0
      ? call.args.map((variable) => scope.names[variables.indexOf(variable)] ?? "")
      : scope.names.filter((_, slot) => variables[slot]?.value !== undefined).sort();
  call.give("count", () => long(names.length));
  return nameList(names);
}

function traceback(call: Call): Value {
  const levels = levelsOf(call.frame);
  if (!call.flag("structure")) return new IdlArray(STRING, levels.map(levelText));
  const entries = levels.map((frame, index) =>
    structureOf([
      ["routine", routineNameOf(frame)],
      ["filename", fileOf(frame)],
      ["line", long(frame.source.file ? frame.line : 0)],
      ["level", long(index + 1)],
      ["is_function", long(+(frame.scope.routine?.kind === "function"))],
    ]),
  );
  return new IdlArray(STRUCT, entries);
}

function sourceOf(routine: UserRoutine): Structure {
  return structureOf([
    ["name", routine.name.toUpperCase()],
    ["path", fileOf(routine)],
  ]);
}

function parametersOf({ definition, keywords }: UserRoutine): Structure {
  const lists = { args: definition.parameters, kw_args: [...keywords].sort() };
  return structureOf([
    ["num_args", long(lists.args.length)],
    ["num_kw_args", long(lists.kw_args.length)],
    ...Object.entries(lists).flatMap(([tag, names]) => (names.length > 0 ? [[tag, nameList(names)] as const] : [])),
  ]);
}

function routineInfo(call: Call): Value {
  const { routines, builtins, context } = call.runtime;
  const kind: CommandKind = call.flag("functions") ? "function" : "procedure";
  if (call.flag("system")) return nameList(builtins.names(kind).sort());
  // A routine is looked for only when it is called, so none is ever waiting to be compiled.
  if (call.flag("unresolved")) return nameList([]);
  if (call.has(0)) {
    const routine = routines.known(call.text(0).toLowerCase(), kind);
    if (!(routine instanceof UserRoutine))
      throw call.error(`no ${kind} ${call.text(0)} has been compiled from IDL code.`, "Compile it first.");
    if (call.flag("parameters")) return parametersOf(routine);
    if (call.flag("source")) return sourceOf(routine);
    throw call.error("a routine's name needs /parameters or /source.");
  }
  const commands = context.commands.all().filter((command) => (command.kind ?? "procedure") === kind);
  const names = commands.map(({ name }) => name).sort();
  if (!call.flag("source")) return nameList(kind === "procedure" ? ["$main$", ...names] : names);
  const compiled = names.map((name) => routines.known(name, kind)).filter((routine) => routine instanceof UserRoutine);
  if (compiled.length === 0) throw call.error(`no ${kind} has been compiled from IDL code.`, "Compile one first.");
  return new IdlArray(STRUCT, compiled.map(sourceOf));
}

function routineFile(call: Call): Value {
  if (!call.has(0)) return fileOf(call.frame);
  const own: CommandKind = call.flag("is_function") ? "function" : "procedure";
  const kinds: CommandKind[] = call.flag("either") ? ["procedure", "function"] : [own];
  const found = kinds.map((kind) => call.runtime.routines.known(call.text(0).toLowerCase(), kind));
  const routine = found.find((candidate) => candidate instanceof UserRoutine);
  return routine ? fileOf(routine) : "";
}

export const routines = (): Declaration[] => [
  func("scope_varfetch(name, level=, common=, /enter, /ref_extra)", ({ runtime, frame, args, keywords }) =>
    copyOf(valueOf(fetchVariable(runtime, frame, args, keywords), frame)),
  ),
  func("scope_varname(..., level=, count=)", variableNames),
  func("scope_level()", (call) => long(levelsOf(call.frame).length)),
  func("scope_traceback(/structure)", traceback),
  func("routine_info([name], /functions, /system, /unresolved, /parameters, /source)", routineInfo),
  func("routine_filepath([name], /is_function, /either)", routineFile),
];
