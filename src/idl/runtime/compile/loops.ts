import { UserError } from "../../../support/user-error";
import type { StatementOf } from "../../syntax/tree";
import { collectionIn } from "../../values/collections";
import { single, toNumber } from "../../values/convert";
import { INT, isInteger, isReal, LONG, LONG64, narrow } from "../../values/types";
import { asArray, copyOf, describe, long, NULL, Scalar } from "../../values/values";
import { valueOf } from "./access";
import type { Compiler } from "./compiler";
import type { Frame } from "../frames/frame";
import { andThen, BREAK, CONTINUE, Suspension, type Compiled, type Execute, type Signal } from "../frames/signals";

/** Runs the body for as long as `advance` allows. `outcome` is that of the turn just made. */
function iterate(frame: Frame, body: Execute, advance: (frame: Frame) => boolean, outcome: Signal): Signal {
  let signal = outcome;
  while ((signal === undefined || signal === CONTINUE) && advance(frame)) signal = body(frame);
  if (signal instanceof Suspension) return andThen(signal, (ending) => iterate(frame, body, advance, ending));
  return signal === BREAK || signal === CONTINUE ? undefined : signal;
}

export function compileWhile(
  compiler: Compiler,
  { kind, test, line }: StatementOf<"while" | "repeat">,
  body: Compiled,
): Compiled {
  const condition = compiler.condition(test);
  const goesOnWhen = kind === "while";
  const advance = (frame: Frame) => {
    frame.line = line;
    return condition(frame) === goesOnWhen;
  };
  const startingWith =
    (enter?: Execute): Execute =>
    (frame) =>
      iterate(frame, body.run, advance, enter?.(frame));
  const entries = new Map([...(body.entries ?? [])].map(([label, enter]) => [label, startingWith(enter)]));
  return { run: startingWith(kind === "repeat" ? body.run : undefined), entries };
}

/** The index has the type of its first value, widened, as in IDL 8, if the limit would not fit. */
function indexType(first: Scalar, limit: number): number {
  if (!isInteger(first.type)) return first.type;
  return (
    [first.type, INT, LONG].find((type) =>
      [first.value, limit].every((end) => narrow(type, end) === Math.trunc(end)),
    ) ?? LONG64
  );
}

export function compileFor(compiler: Compiler, node: StatementOf<"for">, body: Compiled): Compiled {
  const slot = compiler.slotOf(node.variable);
  const [evaluateFirst, evaluateLast] = [compiler.expression(node.first), compiler.expression(node.last)];
  const evaluateStep = node.step && compiler.expression(node.step);
  const run: Execute = (frame) => {
    const first = single(evaluateFirst(frame));
    if (!(first instanceof Scalar && isReal(first.type)))
      throw new UserError(`A loop cannot start at ${describe(first)}.`, "Convert it with long or float.");
    const [limit, increment] = [toNumber(evaluateLast(frame)), evaluateStep ? toNumber(evaluateStep(frame)) : 1];
    const type = indexType(first, limit + increment);
    const [last, step] = [limit, increment].map((value) => (isInteger(type) ? Math.trunc(value) : narrow(type, value)));
    if (step === 0) {
      throw new UserError(
        `The step ${increment} is 0 in the type of the loop's index.`,
        "For a fractional step, start at a float such as 0.0.",
      );
    }
    const index = frame.variables[slot];
    const moveTo = (value: number) => {
      index.value = new Scalar(type, value);
      return step > 0 ? value <= last : value >= last;
    };
    const advance = () => moveTo(narrow(type, toNumber(valueOf(index, frame)) + step));
    return moveTo(first.value) ? iterate(frame, body.run, advance, body.run(frame)) : undefined;
  };
  return { run };
}

export function compileForeach(compiler: Compiler, node: StatementOf<"foreach">, body: Compiled): Compiled {
  const [slot, indexSlot] = [compiler.slotOf(node.variable), node.index && compiler.slotOf(node.index)];
  const evaluate = compiler.expression(node.values);
  const run: Execute = (frame) => {
    const values = evaluate(frame);
    if (values === NULL) return undefined;
    const entries = collectionIn(values)?.entries();
    const array = asArray(values);
    let position = 0;
    const advance = () => {
      if (position === (entries ?? array.data).length) return false;
      if (indexSlot !== undefined) frame.variables[indexSlot].value = entries?.[position][0] ?? long(position);
      frame.variables[slot].value = copyOf(entries?.[position][1] ?? array.at(position));
      position++;
      return true;
    };
    return iterate(frame, body.run, advance, undefined);
  };
  return { run };
}
