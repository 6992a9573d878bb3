// Routines about the running program itself.
import type { CommandKind } from "../../commands/command";
import { UserError } from "../../support/user-error";
import { ExitRequest, GuideError, InputOutputError, ReturnToPrompt } from "../errors";
import { withoutWaiting } from "../runtime/compile/calls";
import { checkCall } from "../runtime/frames/keywords";
import { frameAtLevel } from "../runtime/scopes";
import { andThen, type Eventually } from "../runtime/frames/signals";
import { parseProgram } from "../syntax/parser";
import { Source } from "../source";
import { freeFormatLines } from "../values/default-format";
import { isSet, textsOf, toText } from "../values/convert";
import { INT, STRING } from "../values/types";
import { copyOf, countOf, IdlArray, long, NULL, Scalar, Variable, type Value } from "../values/values";
import { valueOf } from "../runtime/compile/access";
import { func, procedure, type Call, type Declaration } from "./builtin";
import { collectionIn } from "../values/collections";

const answer = (yes: boolean) => new Scalar(INT, +yes);

/** `level` chooses the routine that the message is said to come from. */
function message(call: Call): void {
  const { console, system } = call.runtime;
  if (call.flag("reset")) return system.recordError("");
  const speaker = frameAtLevel(call.frame, call.integer("level", 0));
  const routine = call.flag("noname") ? undefined : speaker.scope.routine?.name.toUpperCase();
  const text = call.flag("reissue_last")
    ? toText(system.read("err_string"))
    : (routine ? `${routine}: ` : "") + [call.text(0), ...call.values(1).flatMap(textsOf)].join("");
  if (!call.flag("informational") && !call.flag("continue")) {
    const Failure = call.flag("ioerror") ? InputOutputError : UserError;
    throw new Failure(text, "The program stopped itself with message.");
  }
  if (call.flag("continue")) system.recordError(text);
  if (!call.flag("noprint") && !(call.flag("informational") && isSet(system.read("quiet"))))
    console.note(call.flag("noprefix") ? text : toText(system.read("msg_prefix")) + text);
}

function callByName(call: Call, kind: CommandKind): Eventually<Value | undefined> {
  const callee = call.runtime.routines.require(call.text(0).trim().toLowerCase(), kind);
  const own = (variable: Variable) => (variable.name === "" ? new Variable("", copyOf(variable.value)) : variable);
  const [args, keywords] = [call.args.slice(1).map(own), [...call.keywords]];
  const names = checkCall(
    callee,
    args.length,
    keywords.map(([name]) => name),
  );
  return callee.call(call.frame, args, new Map(keywords.map(([, variable], i) => [names[i], own(variable)])));
}

/** 1 if the statement ran. Its error is shown, and the program goes on. */
function execute(call: Call): Value {
  const { runtime, frame } = call;
  const source = new Source(call.text(0));
  try {
    withoutWaiting(call, "execute", () => runtime.runBlock(source, parseProgram(source).main))(frame);
    return answer(true);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    runtime.frame = frame;
    runtime.system.recordError(error.message);
    const isQuiet = isSet(call.optional(error instanceof GuideError ? 1 : 2));
    if (!isQuiet) runtime.reportFailure(new UserError(`execute: ${error.message}`, error.remedy), { taken: true });
    return answer(false);
  }
}

function defineSystemVariable(call: Call): void {
  const name = /^!([a-z][\w$]*)$/.exec(call.text(0).toLowerCase())?.[1];
  if (name === undefined) throw call.error("the name must start with !.");
  call.give("exists", () => long(+call.runtime.system.has(name)));
  if (!call.variable("exists"))
    call.runtime.system.define(name, copyOf(call.value(1)), { readOnly: isSet(call.optional(2)) });
}

export const routines = (): Declaration[] => [
  func("n_elements(value)", ({ args: [{ value }] }) => long(collectionIn(value)?.count ?? countOf(value))),
  func("keyword_set(value)", (call) => answer(isSet(call.args[0].value))),
  func("n_params([ignored])", (call) => long(call.frame.argumentCount)),
  func("arg_present(variable)", ({ args: [variable], frame }) =>
    answer(variable.name !== "" && frame.passed?.includes(variable) === true),
  ),
  func("temporary(variable)", (call) => {
    const value = valueOf(call.args[0], call.frame);
    if (call.args[0].name === "") return value;
    call.args[0].value = undefined;
    return copyOf(value);
  }),
  procedure("delvar, ...", (call) => call.args.forEach((variable) => (variable.value = undefined))),

  procedure(
    "message, [text], ..., level=, /informational, /continue, /ioerror, /noname, /noprefix, /noprint, /reissue_last, /reset, /traceback",
    message,
  ),
  // An error always returns to the prompt.
  procedure("on_error, action", (call) => call.integer(0)),
  procedure("retall", () => {
    throw new ReturnToPrompt();
  }),
  procedure("stop, ...", (call) => {
    const { console } = call.runtime;
    if (call.args.length > 0) console.print(freeFormatLines(call.values()).join("\n"));
    console.note(`Stopped at ${call.frame.source.place(call.frame.line)}.`);
    throw new ReturnToPrompt();
  }),
  procedure("exit, status=, /no_confirm", (call) => {
    throw new ExitRequest(call.has("status") ? call.integer("status") : undefined);
  }),
  func("command_line_args(count=)", (call) => {
    const { args } = call.runtime;
    call.give("count", () => long(args.length));
    return args.length > 0 ? new IdlArray(STRING, [...args]) : "";
  }),
  ["call_procedure, name, ..., _extra=", (call) => callByName(call, "procedure")],
  func("call_function(name, ..., _extra=)", (call) =>
    andThen(callByName(call, "function"), (result) => result ?? NULL),
  ),
  func("execute(statement, [quiet_compile], [quiet_run])", execute),
  procedure("defsysv, name, [value], [read_only], exists=", defineSystemVariable),
  // Routines are compiled when they are first called.
  procedure("resolve_all, /quiet, /continue_on_error", () => undefined),
  procedure("beep", ({ runtime: { console } }) => console.interactive && console.write("\x07")),
  procedure("resolve_routine, name, /is_function, /either, /no_recompile, /compile_full_file", (call) => {
    const [{ routines }, name] = [call.runtime, call.text(0).toLowerCase()];
    if (!call.flag("no_recompile")) routines.load(name);
    if (!(call.flag("either") && routines.find(name, "function")))
      routines.require(name, call.flag("is_function") ? "function" : "procedure");
  }),
];
