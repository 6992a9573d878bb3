import { UserError } from "../../../support/user-error";
import { GuideError } from "../../errors";
import type { Source } from "../../source";
import type { Expression, VariableName } from "../../syntax/tree";
import { withOwnStructures } from "../../values/concatenate";
import { isNonZero, isTrue } from "../../values/convert";
import { copyOf } from "../../values/values";
import { isFresh } from "./binary";
import { compileExpression } from "./expressions";
import type { Evaluate, Frame, Scope } from "../frames/frame";
import type { Runtime } from "../runtime";

/** Turns the tree of one routine or main program into closures. */
export class Compiler {
  /** The line of the statement in hand. */
  line = 1;
  /** How many loops, and how many loops or case statements, enclose it. */
  loopDepth = 0;
  breakDepth = 0;
  /** How many expressions that can change a variable have been compiled. */
  effects = 0;
  /** Expressions whose value is worked out beforehand. */
  readonly pinned = new Map<Expression, Evaluate>();
  readonly jumps: { label: string; line: number }[] = [];

  constructor(
    readonly runtime: Runtime,
    readonly scope: Scope,
    readonly source: Source,
  ) {}

  has(option: "defint32" | "strictarr" | "strictarrsubs" | "logical_predicate"): boolean {
    const { options } = this.scope;
    return options.has(option) || (options.has("idl2") && (option === "defint32" || option === "strictarr"));
  }

  slotOf({ name, spelling }: VariableName): number {
    const slot = this.scope.slotOf(name);
    if (this.scope === this.runtime.variables.scope) this.runtime.variables.lend(spelling);
    return slot;
  }

  /** The value may be shared with a variable, so it must not be kept or changed. */
  expression(node: Expression): Evaluate {
    const pinned = this.pinned.get(node);
    if (pinned) return pinned;
    if (["call", "method", "assign"].includes(node.kind)) this.effects++;
    return compileExpression(this, node);
  }

  /** The value is the caller's to keep. */
  owned(node: Expression): Evaluate {
    const evaluate = this.expression(node);
    return isFresh(node) ? (frame) => withOwnStructures(evaluate(frame)) : (frame) => copyOf(evaluate(frame));
  }

  condition(node: Expression): (frame: Frame) => boolean {
    const evaluate = this.expression(node);
    return this.has("logical_predicate") ? (frame) => isNonZero(evaluate(frame)) : (frame) => isTrue(evaluate(frame));
  }

  error(problem: string, remedy: string, line = this.line): GuideError {
    return new GuideError(problem, remedy, this.source, line);
  }

  /** Gives the place in hand to the errors of some work. */
  locating<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof UserError && !(error instanceof GuideError)
        ? this.error(error.message, error.remedy)
        : error;
    }
  }
}
