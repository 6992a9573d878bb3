// Reading text, from the keyboard and from files.
import { InputOutputError } from "../errors";
import { readValues } from "../text/reader";
import { textsOf } from "../values/convert";
import { FLOAT } from "../values/types";
import { NULL, zeroOf, type Variable } from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";

/** An undefined variable is read as a float. */
function readInto(call: Call, variables: readonly Variable[], nextLine: () => string): void {
  if (variables.some(({ name }) => name === ""))
    throw call.error("it cannot read into an element, field or expression.", "Read into a variable, then assign.");
  const models = variables.map(({ value }) => (value === undefined || value === NULL ? zeroOf(FLOAT) : value));
  readValues(models, nextLine, call.text("format", "")).forEach((value, i) => (variables[i].value = value));
}

function readKeyboard(call: Call, args: readonly Variable[]): void {
  const [first] = args;
  const leading = args.length > 1 && first.name === "" && typeof first.value === "string" ? first.value : undefined;
  const { console, context } = call.runtime;
  context.workspace.plotter.flush();
  readInto(call, leading === undefined ? args : args.slice(1), () => console.ask(call.text("prompt", leading ?? ": ")));
}

function linesFrom(lines: readonly string[]): () => string {
  let used = 0;
  return () => {
    if (used < lines.length) return lines[used++];
    throw new InputOutputError(`The text given to reads ends after ${lines.length} line(s).`, "Read fewer values.");
  };
}

export const routines = (): Declaration[] => [
  procedure("read, variable, ..., prompt=, format=", (call) => readKeyboard(call, call.args)),
  procedure("readf, unit, ..., prompt=, format=", (call) => {
    if (call.integer(0) === 0) readKeyboard(call, call.args.slice(1));
    else readInto(call, call.args.slice(1), () => call.runtime.units.get(call.integer(0)).readLine());
  }),
  procedure("reads, text, variable, ..., format=", (call) => {
    readInto(call, call.args.slice(1), linesFrom(textsOf(call.value(0))));
  }),
  func("get_kbrd([wait])", (call) => {
    call.runtime.context.workspace.plotter.flush();
    return call.number(0, 1) === 0 ? "" : (call.runtime.console.ask("")[0] ?? "\n");
  }),
];
