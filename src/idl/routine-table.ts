// The built-in routines by name. Their groups are the files named *.routines.ts, which the build lists.
import type { CommandKind } from "../commands/command";
import { BuiltinCallee, builtinFrom, type Builtin } from "./builtins/builtin";
import type { GlobalDeclaration } from "./builtins/globals";
import { routineGroups } from "./routine-groups";
import type { Builtins } from "./runtime/frames/callee";
import type { Runtime } from "./runtime/runtime";

type Member = Builtin | GlobalDeclaration;

/** For each kind of routine or variable, the group that declares each name. */
export type RoutineIndex = Record<Member["kind"], Record<string, string>>;

/** IDL has these folders' routines as .pro files. */
const LIBRARY_FOLDERS = /(^|\/)(libraries|toolbox)\//;

const loaded = new Map<string, readonly Member[]>();

function membersOf(group: string): readonly Member[] {
  const members =
    loaded.get(group) ??
    routineGroups[group]().map((declared) =>
      "kind" in declared ? declared : builtinFrom(declared, LIBRARY_FOLDERS.test(group)),
    );
  loaded.set(group, members);
  return members;
}

/** Each group's path under src/idl, with its routines. */
export function builtinsByGroup(): [group: string, builtins: Builtin[]][] {
  return Object.keys(routineGroups).map((group) => [group, membersOf(group).filter((member) => "run" in member)]);
}

export function allBuiltins(): Builtin[] {
  return builtinsByGroup().flatMap(([, builtins]) => builtins);
}

/** This loads every group, so the build stores the result for the command to start with. */
export function indexOfRoutines(): RoutineIndex {
  const index: RoutineIndex = { procedure: {}, function: {}, system: {}, common: {} };
  for (const group of Object.keys(routineGroups)) {
    for (const { name, kind } of membersOf(group)) {
      if (Object.hasOwn(index[kind], name)) throw new Error(`${index[kind][name]} and ${group} both declare ${name}.`);
      index[kind][name] = group;
    }
  }
  return index;
}

/** A group is loaded when one of its members is first asked for. */
export function builtinsFor(runtime: Runtime, readIndex: () => RoutineIndex): Builtins {
  let index: RoutineIndex | undefined;
  const groupsOf = (kind: Member["kind"]) => (index ??= readIndex())[kind];

  function member<Kind extends Member["kind"]>(name: string, kind: Kind) {
    const groups = groupsOf(kind);
    if (!Object.hasOwn(groups, name)) return undefined;
    const found = membersOf(groups[name]).find((candidate) => candidate.name === name && candidate.kind === kind);
    return found as (Member & { kind: Kind }) | undefined;
  }

  return {
    find(name, kind) {
      const builtin = member<CommandKind>(name, kind);
      return builtin && new BuiltinCallee(runtime, builtin);
    },
    has: (name, kind) => Object.hasOwn(groupsOf(kind), name),
    names: (kind) => Object.keys(groupsOf(kind)),
    systemVariable(name) {
      const declared = member(name, "system");
      return declared && { value: declared.make(runtime), readOnly: declared.readOnly };
    },
    commonBlock: (name) => member(name, "common")?.make(runtime),
  };
}
