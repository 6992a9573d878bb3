// The built-in routines by name. Their groups are the files named *.routines.ts, which the build lists.
import type { CommandKind } from "../commands/command";
import { BuiltinCallee, builtinFrom, type Builtin } from "./builtins/builtin";
import { routineGroups } from "./routine-groups";
import type { Builtins } from "./runtime/callee";
import type { Runtime } from "./runtime/runtime";

/** For each kind of routine, the group that declares each name. */
export type RoutineIndex = Record<CommandKind, Record<string, string>>;

/** IDL has these folders' routines as .pro files. */
const LIBRARY_FOLDERS = /^(libraries|toolbox)\//;

const loaded = new Map<string, readonly Builtin[]>();

function builtinsIn(group: string): readonly Builtin[] {
  const builtins =
    loaded.get(group) ?? routineGroups[group]().map((declared) => builtinFrom(declared, LIBRARY_FOLDERS.test(group)));
  loaded.set(group, builtins);
  return builtins;
}

export function allBuiltins(): Builtin[] {
  return Object.keys(routineGroups).flatMap(builtinsIn);
}

/** This loads every group, so the build stores the result for the command to start with. */
export function indexOfRoutines(): RoutineIndex {
  const index: RoutineIndex = { procedure: {}, function: {} };
  for (const group of Object.keys(routineGroups)) {
    for (const { name, kind } of builtinsIn(group)) {
      if (Object.hasOwn(index[kind], name)) throw new Error(`${index[kind][name]} and ${group} both declare ${name}.`);
      index[kind][name] = group;
    }
  }
  return index;
}

/** A group is loaded when one of its routines is first asked for. */
export function builtinsFor(runtime: Runtime, readIndex: () => RoutineIndex): Builtins {
  let index: RoutineIndex | undefined;
  return {
    find(name, kind) {
      const groups = (index ??= readIndex())[kind];
      if (!Object.hasOwn(groups, name)) return undefined;
      const builtin = builtinsIn(groups[name]).find((candidate) => candidate.name === name && candidate.kind === kind);
      return builtin && new BuiltinCallee(runtime, builtin);
    },
    all: allBuiltins,
  };
}
