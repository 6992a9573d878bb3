import type { Source } from "../source";
import type { RoutineDefinition } from "../syntax/tree";
import type { Node } from "../syntax/walk";

/** A routine or a main program that is being checked. */
export interface Unit {
  readonly source: Source;
  readonly nodes: readonly Node[];
  readonly routine?: RoutineDefinition;
}

export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** Worth knowing, but it stops nothing. */
  readonly isNote?: boolean;
}
