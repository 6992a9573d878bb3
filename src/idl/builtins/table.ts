import type { CommandKind } from "../../commands/command";
import type { Builtins } from "../runtime/callee";
import type { Runtime } from "../runtime/runtime";
import { astronomyArrays } from "./astronomy-arrays";
import { astronomyPositions } from "./astronomy-positions";
import { BuiltinCallee, builtinFrom, type Builtin } from "./builtin";
import { clock } from "./clock";
import { control } from "./control";
import { creation } from "./creation";
import { files } from "./files";
import { filters } from "./filters";
import { fitting } from "./fitting";
import { input } from "./input";
import { inspection } from "./inspection";
import { math } from "./math";
import { output } from "./output";
import { randomNumbers } from "./random";
import { searching } from "./searching";
import { shapes } from "./shapes";
import { statistics } from "./statistics";
import { strings } from "./strings";

/** The most used first: a group is loaded only when a name is not in those before it, which keeps start-up short. */
const GROUPS = [
  () => output(),
  () => control(),
  () => creation(),
  () => statistics(),
  () => math(),
  () => searching(),
  () => strings(),
  () => inspection(),
  () => shapes(),
  () => input(),
  () => files(),
  () => filters(),
  () => fitting(),
  () => clock(),
  () => randomNumbers(),
  () => astronomyArrays(),
  () => astronomyPositions(),
];

const loaded: (readonly Builtin[])[] = [];

const groupAt = (index: number) => (loaded[index] ??= GROUPS[index]().map(builtinFrom));

function findBuiltin(name: string, kind: CommandKind): Builtin | undefined {
  for (const index of GROUPS.keys()) {
    const found = groupAt(index).find((builtin) => builtin.name === name && builtin.kind === kind);
    if (found) return found;
  }
  return undefined;
}

export function allBuiltins(): Builtin[] {
  return GROUPS.flatMap((_, index) => groupAt(index));
}

export function builtinsFor(runtime: Runtime): Builtins {
  return {
    find(name, kind) {
      const builtin = findBuiltin(name, kind);
      return builtin && new BuiltinCallee(runtime, builtin);
    },
    all: allBuiltins,
  };
}
