// The server's side of tuber, in the manner of either family.
import { isPlainObject } from "../../../support/plain-object";
import { parsePythonJson, stringifyPythonJson } from "../../python-json";
import { PythonException, callServed, type ServedMethod, type ServedObject } from "../../python-signature";
import { BOARD_CONSTANTS } from "./board";

/** A kind of tuber server: `old` is the C server of IceBoards, and `tuberd` its successor. */
export type TuberServerFamily = "old" | "tuberd";

const OBJECT_NAMES: readonly unknown[] = ["IceBoard", "Dfmux"];
/** tuberd puts the frames before what a method raised, but not before a name that it could not find. */
const TRACEBACK = 'Traceback (most recent call last):\n  File "gbt", line 1, in the simulated board\n';
const SUMMARY = "A simulated IceBoard.";

export class BoardProtocol {
  constructor(
    private readonly methods: ServedObject,
    private readonly family: TuberServerFamily,
  ) {}

  async answer(body: string, continueOnError: boolean): Promise<{ status: number; text: string }> {
    let request: unknown;
    try {
      request = parsePythonJson(body);
    } catch {
      if (this.family === "old") return { status: 404, text: "" };
      return { status: 200, text: JSON.stringify(this.failure("ValueError: the request is not JSON")) };
    }
    const entries: object[] = [];
    let skipping = false;
    for (const call of Array.isArray(request) ? request : [request]) {
      const entry: object = skipping
        ? this.failure("Something went wrong in a preceding call")
        : await this.entry(call);
      skipping = this.family === "tuberd" && !continueOnError && "error" in entry;
      entries.push(entry);
    }
    return { status: 200, text: stringifyPythonJson(Array.isArray(request) ? entries : entries[0]) };
  }

  private async entry(call: unknown): Promise<object> {
    try {
      const result = (await this.run(isPlainObject(call) ? call : { object: null })) ?? null;
      return this.family === "old" ? { result, error: null } : { result };
    } catch (error) {
      const named = error instanceof PythonException && this.family === "tuberd";
      if (!named) return this.failure((error as Error).message);
      const frames = error.className === "AttributeError" ? "" : TRACEBACK;
      return this.failure(`${frames}${error.className}: ${error.message}`);
    }
  }

  private failure(message: string): object {
    return this.family === "old" ? { result: null, error: { message, source: "simulated" } } : { error: { message } };
  }

  private run({ object, method, property, args = [], kwargs = {} }: Record<string, unknown>): unknown {
    const missing = (old: string, tuberd: string) =>
      new PythonException("AttributeError", this.family === "old" ? old : tuberd);
    const noAttribute = (name: unknown) => `'${String(object)}' object has no attribute '${String(name)}'`;
    if (!OBJECT_NAMES.includes(object)) {
      throw missing(`Call 0: Object '${String(object)}' lookup failed.`, `Invalid object name '${String(object)}'`);
    }
    if (method === undefined && property === undefined) return this.describeBoard(String(object));
    const name = String(method ?? property);
    const served = this.methods.get(name);
    if (method === undefined) {
      if (Object.hasOwn(BOARD_CONSTANTS, name)) return BOARD_CONSTANTS[name];
      if (!served) throw missing("Failed property look-up", noAttribute(name));
      return this.describeMethod(name, served);
    }
    if (!served) throw missing("Failed method look-up", noAttribute(name));
    if (!Array.isArray(args) || !isPlainObject(kwargs)) {
      throw new PythonException("TypeError", "args must be a list and kwargs an object");
    }
    return callServed(name, served, { args, kwargs });
  }

  private describeBoard(name: string): object {
    const listed = [...this.methods].filter(([method]) => !method.startsWith("_"));
    if (this.family === "old") {
      const methods = listed.map(([method]) => method);
      return { name, summary: SUMMARY, explanation: "", methods, properties: Object.keys(BOARD_CONSTANTS) };
    }
    const methods = Object.fromEntries(listed.map(([method, served]) => [method, this.describeMethod(method, served)]));
    return { __doc__: SUMMARY, methods, properties: BOARD_CONSTANTS, objects: {} };
  }

  private describeMethod(name: string, { doc, parameters }: ServedMethod): object {
    if (this.family === "old") {
      return {
        name,
        summary: doc,
        explanation: "",
        args: parameters.map((arg) => ({ name: arg, type: 0, description: "" })),
      };
    }
    return { __doc__: doc, __signature__: { parameters: parameters.map((arg) => ({ name: arg, kind: 1 })) } };
  }
}
