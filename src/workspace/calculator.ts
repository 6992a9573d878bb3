import { mismatchWarning } from "../spectrum/arithmetic";
import { Spectrum } from "../spectrum/spectrum";
import { didYouMean } from "../support/names";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "./console";
import { noteCalculation } from "./recipes/products";
import type { NamedResults } from "./results";

/** What the calculator holds: a number, an array or a spectrum. */
export type RpnValue = number | Float64Array | Spectrum;

/** What the calculator needs of the workspace. */
interface CalculatorHost {
  readonly console: WorkspaceConsole;
  readonly results: NamedResults;
  readonly buffers: readonly Spectrum[];
  buffer(index: number): Spectrum;
  setBuffer(index: number, spectrum: Spectrum): void;
}

const MAX_DEPTH = 1000;
const TOKEN = /\[[^\]]*\]|[^\s,]+/g;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

const ARITHMETIC = new Map<string, (...numbers: number[]) => number>(
  Object.entries({
    "+": (a: number, b: number) => a + b,
    "-": (a: number, b: number) => a - b,
    "*": (a: number, b: number) => a * b,
    "/": (a: number, b: number) => a / b,
    "^": Math.pow,
    neg: (x: number) => -x,
    inv: (x: number) => 1 / x,
    sq: (x: number) => x * x,
    sqrt: Math.sqrt,
    abs: Math.abs,
    exp: Math.exp,
    ln: Math.log,
    log10: Math.log10,
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    asin: Math.asin,
    acos: Math.acos,
    atan: Math.atan,
  }),
);

/** The words that mean little between spectra of unlike units or axes. */
const COMBINATIONS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide" } as const;

/** How many entries each takes from the top, and which of them it puts back. */
const SHUFFLES = new Map<string, readonly [taken: number, returned: number[]]>([
  ["dup", [1, [0, 0]]],
  ["drop", [1, []]],
  ["swap", [2, [1, 0]]],
  ["over", [2, [0, 1, 0]]],
  ["rot", [3, [1, 2, 0]]],
]);

/** DISH's reverse Polish calculator, on numbers, arrays and spectra. */
export class RpnCalculator {
  /** @internal */
  state: { readonly stack: readonly RpnValue[] } = { stack: [] };

  /** @internal */
  constructor(private readonly workspace: CalculatorHost) {}

  /** The values in the calculator, with the top one last. */
  get stack(): readonly RpnValue[] {
    return this.state.stack;
  }

  /** Enters one item. Text is read as words, as `rpn` reads it, and a number, array or spectrum is pushed. */
  enter(item: unknown): void {
    if (typeof item !== "string") return this.replaceTop(0, [operandOf(item, "That value")]);
    for (const [word] of item.toLowerCase().matchAll(TOKEN)) this.enterWord(word);
  }

  private enterWord(word: string): void {
    const operation = ARITHMETIC.get(word);
    if (operation) {
      const operands = this.top(operation.length, word);
      this.replaceTop(operands.length, [calculate(word, operation, operands)]);
      return this.warnOfMismatch(word, operands);
    }
    const [taken, returned] = SHUFFLES.get(word) ?? [];
    if (taken && returned) {
      const operands = this.top(taken, word);
      return this.replaceTop(
        taken,
        returned.map((position) => operands[position]),
      );
    }
    if (word === "clear") return this.replaceTop(this.stack.length, []);
    if (word.startsWith(">")) return this.store(word.slice(1), this.top(1, word)[0]);
    this.replaceTop(0, [this.operandNamed(word)]);
  }

  private warnOfMismatch(word: string, [first, second]: readonly RpnValue[]): void {
    if (!(first instanceof Spectrum && second instanceof Spectrum && word in COMBINATIONS)) return;
    const warning = mismatchWarning(first, COMBINATIONS[word as keyof typeof COMBINATIONS], second);
    if (warning) this.workspace.console.warn(warning);
  }

  private operandNamed(word: string): RpnValue {
    const { workspace } = this;
    const numbers = word
      .replace(/^\[(.*)\]$/s, "$1")
      .split(/[\s,]+/)
      .filter(Boolean);
    if (numbers.length > 0 && numbers.every((text) => NUMBER.test(text))) {
      const values = Float64Array.from(numbers, (text) => Number(text.replace("d", "e")));
      return word.startsWith("[") ? values : values[0];
    }
    if (word.startsWith("#")) return workspace.buffer(this.bufferNumber(word)).with();
    if (workspace.results.has(word)) return operandOf(workspace.results.get(word).value, `The result ${word}`);
    if (word === "pi") return Math.PI;
    const operations = [...ARITHMETIC.keys(), ...SHUFFLES.keys(), "clear"];
    const suggestion = didYouMean(word, [...workspace.results.list().map(({ name }) => name), ...operations]);
    throw new UserError(
      `The calculator does not know ${word.slice(0, 60)}.`,
      `${suggestion}Give a number, a result, a buffer such as #0, or one of ${operations.join(" ")}.`,
    );
  }

  private store(target: string, value: RpnValue): void {
    if (!target.startsWith("#")) return this.workspace.results.add(target, value, "From the calculator");
    if (!(value instanceof Spectrum))
      throw new UserError("Only a spectrum can go into a buffer.", "Store it as a result, with >name.");
    this.workspace.setBuffer(this.bufferNumber(target), value.with());
  }

  private bufferNumber(word: string): number {
    const count = this.workspace.buffers.length;
    if (/^#\d+$/.test(word) && Number(word.slice(1)) < count) return Number(word.slice(1));
    throw new UserError(`There is no buffer ${word}.`, `Choose from #0 to #${count - 1}.`);
  }

  private top(count: number, word: string): RpnValue[] {
    if (count <= this.stack.length) return this.stack.slice(-count);
    throw new UserError(
      `${word} needs ${count} value(s), and the calculator holds ${this.stack.length}.`,
      "Enter the values first.",
    );
  }

  private replaceTop(count: number, operands: readonly RpnValue[]): void {
    const stack = [...this.stack.slice(0, this.stack.length - count), ...operands];
    if (stack.length > MAX_DEPTH)
      throw new UserError(`The calculator holds at most ${MAX_DEPTH} values.`, "Use drop or clear.");
    this.state = { stack };
  }
}

function operandOf(value: unknown, subject: string): RpnValue {
  if (typeof value === "number") return value;
  if (value instanceof Spectrum && value.nchan > 0) return value.with();
  const elements: unknown[] =
    Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<unknown>) : [];
  if (elements.length > 0 && elements.every((element) => typeof element === "number"))
    return Float64Array.from(elements);
  throw new UserError(`${subject} cannot go into the calculator.`, "It takes numbers, arrays of numbers and spectra.");
}

/** Channel by channel. The first spectrum gives the header, and a channel with no finite result is blank. */
function calculate(word: string, operation: (...numbers: number[]) => number, operands: readonly RpnValue[]): RpnValue {
  const [a, b = 0] = operands.map((operand) => (operand instanceof Spectrum ? operand.data : operand));
  if (typeof a === "number" && typeof b === "number") return operation(a, b);
  const [length, otherLength = length] = [a, b].flatMap((values) => (typeof values === "number" ? [] : values.length));
  if (length !== otherLength) {
    throw new UserError(
      `${word} cannot combine ${length} values with ${otherLength}.`,
      "Give both the same number of channels.",
    );
  }
  const at = (values: typeof a, i: number) => (typeof values === "number" ? values : values[i]);
  const values = new Float64Array(length).map((_, i) => operation(at(a, i), at(b, i)));
  const model = operands.find((operand) => operand instanceof Spectrum);
  if (!model) return values;
  const step = operands.map((operand) =>
    typeof operand === "number" ? operand : operand instanceof Spectrum ? `<scan ${operand.scan_number}>` : "<array>",
  );
  const result = model.with({
    data: new Float32Array(values).map((sample) => (Number.isFinite(sample) ? sample : NaN)),
  });
  result.addToHistory(`rpn, '${step.join(" ")} ${word}'`);
  noteCalculation(result, operands, word);
  return result;
}
