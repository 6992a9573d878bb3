import { Spectrum, UserError, defineCommand } from "../../src/index";

export const rpn = defineCommand({
  name: "rpn",
  summary: "Calculate with spectra, arrays and numbers in reverse Polish notation, and print the calculator's stack.",
  details:
    "Values: a number, pi, an array such as [1,2], a result's name, or a buffer such as #0. " +
    "Operations: + - * / ^ neg inv sq sqrt abs exp ln log10 sin cos tan asin acos atan, with angles in radians. " +
    "Stack: dup drop swap over rot clear. >name keeps the top as a result, and >#0 copies it into a buffer. " +
    "Spectra combine channel by channel and keep the header of the first; a channel with no finite value is blank.",
  extra: "Words in quotes, separated by spaces, and values to push.",
  examples: ["rpn, 'on off - off / >ratio'", "rpn, '#0 1.5 * >#0'", "rpn, !g.s[1], 2, '^'", "rpn, 'clear'"],
  run(workspace, _, { extra }) {
    const { calculator, console, plotter, g } = workspace;
    const [keyword] = Object.keys(extra.options);
    if (keyword !== undefined) throw new UserError(`rpn has no keyword ${keyword}.`, "Put its words in quotes.");
    for (const item of extra.args) calculator.enter(item);
    const { stack } = calculator;
    console.print(
      stack.map((operand, i) => `${stack.length - i}: ${shown(operand)}`).join("\n") || "The calculator is empty.",
    );
    const top = stack.at(-1);
    if (top instanceof Spectrum && extra.args.length > 0 && !g.frozen) plotter.follow(top);
    return top instanceof Spectrum ? top.with() : typeof top === "object" ? top.slice() : top;
  },
});

function shown(operand: number | Float64Array | Spectrum): string {
  if (operand instanceof Spectrum) return `scan ${operand.scan_number}, ${operand.source}, ${operand.nchan} channels`;
  return typeof operand === "number"
    ? String(operand)
    : operand.length > 8
      ? `${operand.length} values`
      : `[${operand.join(", ")}]`;
}
