import { UserError } from "../../../support/user-error";
import { MAX_CALL_DEPTH } from "../../limits";
import type { Source } from "../../source";
import type { RoutineDefinition } from "../../syntax/tree";
import { Variable, type Value } from "../../values/values";

/** The names of one routine, or of the main level, each with its slot in a frame. */
export class Scope {
  readonly names: string[] = [];
  /** From compile_opt. */
  readonly options = new Set<string>();
  private readonly slots = new Map<string, number>();

  constructor(readonly routine?: RoutineDefinition) {}

  find(name: string): number | undefined {
    return this.slots.get(name);
  }

  slotOf(name: string): number {
    if (!this.slots.has(name)) this.slots.set(name, this.names.push(name) - 1);
    return this.slots.get(name) as number;
  }

  /** Gives every empty slot an undefined variable. */
  fill(variables: Variable[]): Variable[] {
    for (let slot = 0; slot < this.names.length; slot++) variables[slot] ??= new Variable(this.names[slot]);
    return variables;
  }
}

export type Keywords = ReadonlyMap<string, Variable>;

/** One running routine, file or typed line. A file or `execute` shares the variables of its caller. */
export class Frame {
  line = 1;
  argumentCount = 0;
  /** The variables that the caller gave. */
  passed: readonly Variable[] | undefined;
  result: Value | undefined;
  /** The labels that `catch` and `on_ioerror` have armed. */
  catcher: { label: string; variable: Variable } | undefined;
  ioErrorLabel: string | undefined;
  /** What `_ref_extra` collected. */
  extra: Keywords | undefined;
  readonly depth: number;

  constructor(
    readonly scope: Scope,
    readonly variables: Variable[],
    readonly source: Source,
    readonly caller: Frame | undefined,
    /** Whether a failed command lets the program go on, as in GBTIDL. */
    readonly carriesOn: boolean,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
    if (this.depth > MAX_CALL_DEPTH) {
      throw new UserError(
        `Routines and files call each other more than ${MAX_CALL_DEPTH} deep.`,
        "Look for a recursion that never ends.",
      );
    }
  }
}

export type Evaluate = (frame: Frame) => Value;
