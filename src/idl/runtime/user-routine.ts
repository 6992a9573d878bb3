import type { CommandKind } from "../../commands/command";
import type { Source } from "../source";
import type { RoutineDefinition } from "../syntax/tree";
import { structureOf } from "../values/structures";
import { INT, STRING } from "../values/types";
import { copyOf, IdlArray, Scalar, Variable, type Value } from "../values/values";
import type { Callee } from "./frames/callee";
import { Compiler } from "./compile/compiler";
import { Frame, Scope, type Keywords } from "./frames/frame";
import type { Runtime } from "./runtime";
import { andThen, Suspension, type Eventually, type Execute } from "./frames/signals";
import { compileBody } from "./compile/statements";

const collectsExtra = (name: string) => name === "_extra" || name === "_ref_extra";

/** A compiled `pro` or `function`. Its parameters have the first slots. */
export class UserRoutine implements Callee {
  readonly origin = "user";
  readonly name: string;
  readonly kind: CommandKind;
  readonly keywords: readonly string[];
  readonly takesAnyKeyword: boolean;
  readonly maxArguments: number;
  /** A method is given its object before the arguments that the caller wrote. */
  private readonly selfCount: number;
  private readonly scope: Scope;
  private readonly keywordSlots: ReadonlyMap<string, number>;
  private readonly body: Execute;

  constructor(
    private readonly runtime: Runtime,
    readonly definition: RoutineDefinition,
    readonly source: Source,
  ) {
    const { name, kind, parameters, keywords, body } = definition;
    this.name = name;
    this.kind = kind;
    this.keywords = keywords.map((keyword) => keyword.name).filter((keyword) => !collectsExtra(keyword));
    this.takesAnyKeyword = this.keywords.length < keywords.length;
    this.selfCount = name.includes("::") ? 1 : 0;
    this.maxArguments = parameters.length - this.selfCount;
    this.scope = new Scope(definition);
    parameters.forEach((parameter) => this.scope.slotOf(parameter));
    this.keywordSlots = new Map(keywords.map((keyword) => [keyword.name, this.scope.slotOf(keyword.variable)]));
    this.body = compileBody(new Compiler(runtime, this.scope, source), body);
  }

  call(caller: Frame, args: readonly Variable[], keywords: Keywords): Eventually<Value | undefined> {
    const frame = new Frame(this.scope, args.slice(), this.source, caller, true);
    frame.argumentCount = args.length - this.selfCount;
    if (keywords.size > 0) this.bindKeywords(frame, keywords);
    frame.passed = this.nameValues(frame.variables);
    this.scope.fill(frame.variables);
    this.runtime.frame = frame;
    const signal = this.body(frame);
    return signal instanceof Suspension ? andThen(signal, () => this.leave(frame, caller)) : this.leave(frame, caller);
  }

  /** Inside the routine, a value that was passed is a variable like any other. Returns those passed by reference. */
  private nameValues(given: readonly Variable[]): Variable[] {
    const byReference: Variable[] = [];
    given.forEach((variable, slot) => {
      if (variable.name === "") variable.name = this.scope.names[slot];
      else byReference.push(variable);
    });
    return byReference;
  }

  private leave(frame: Frame, caller: Frame): Value | undefined {
    if (this.kind === "function" && frame.result === undefined) {
      frame.line = this.definition.lastLine;
      this.runtime.warnOnce(`The function ${this.name} ended without returning a value; as in IDL, it gives 0`);
      frame.result = new Scalar(INT, 0);
    }
    this.runtime.frame = caller;
    return frame.result;
  }

  private bindKeywords(frame: Frame, keywords: Keywords): void {
    const extra = new Map<string, Variable>();
    for (const [name, variable] of keywords) {
      const slot = this.keywordSlots.get(name);
      if (slot === undefined) extra.set(name, variable);
      else frame.variables[slot] = variable;
    }
    const [byValue, byReference] = [this.keywordSlots.get("_extra"), this.keywordSlots.get("_ref_extra")];
    const fields = [...extra].flatMap(([name, { value }]) =>
      value === undefined ? [] : [[name, copyOf(value)] as const],
    );
    if (byValue !== undefined && fields.length > 0) frame.variables[byValue] = new Variable("", structureOf(fields));
    if (byReference === undefined || extra.size === 0) return;
    frame.extra = extra;
    frame.variables[byReference] = new Variable(
      "",
      new IdlArray(
        STRING,
        [...extra.keys()].map((name) => name.toUpperCase()),
      ),
    );
  }
}
