// What the objects that stand for hardware share: Python's calling convention, and discovery at the prompt.
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";
import { stringifyPythonJson } from "./python-json";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the hardware knows its names and their types
export type Dynamic = any;

/** The keyword arguments of a call to hardware, which are given as a trailing object. */
export type RemoteKeywords = Readonly<Record<string, unknown>>;

export interface Arguments {
  readonly args: readonly unknown[];
  readonly kwargs: RemoteKeywords;
}

/** A trailing plain object holds the keyword arguments. To pass an object by position, follow it with `{}`. */
export function splitKeywords(given: readonly unknown[]): Arguments {
  const last = given.at(-1);
  return isPlainObject(last) ? { args: given.slice(0, -1), kwargs: last } : { args: given, kwargs: {} };
}

export function encodeCall(method: string, request: object): string {
  try {
    return stringifyPythonJson(request);
  } catch (cause) {
    const reason = (cause as Error).message.split("\n")[0];
    const remedy = "Give numbers, text, booleans, arrays or plain objects.";
    throw new UserError(`The arguments of ${method} cannot be sent: ${reason}.`, remedy, { cause });
  }
}

/** Names that `await`, JSON, Node's printer and test runners look for on any object. They never reach the hardware. */
const PROBES = new Set(["then", "toJSON", "inspect", "href", "length", "nodeType", "tagName", "asymmetricMatch"]);

export function isRemoteName(name: string | symbol): name is string {
  return typeof name === "string" && /^(?!__|_is)[A-Za-z_]\w*$/.test(name) && !PROBES.has(name);
}

export interface Discovery {
  /** The members that only the hardware knows. */
  names(): Promise<string[]>;
  /** Of one member, or of the whole object. */
  help(member?: string): Promise<string>;
}

export const DISCOVERY = Symbol.for("gbt.discovery");

/** A function that calls the hardware, and whose `help()` asks the hardware about it. */
export function remoteMethod<Result>(name: string, owner: Discovery, call: (given: Arguments) => Result) {
  const help = () => owner.help(name);
  const method = Object.defineProperty((...given: unknown[]) => call(splitKeywords(given)), "name", { value: name });
  return Object.defineProperties(method, {
    help: { value: help },
    [DISCOVERY]: { value: { names: async () => [], help } satisfies Discovery },
  });
}

const COMPLETION_PATIENCE_MS = 1000;

/** Completion and help for a value that stands for hardware. Completion never fails, nor waits for long. */
export function remoteOf(value: unknown): Discovery | undefined {
  const discovery = (value as { [DISCOVERY]?: Discovery } | null | undefined)?.[DISCOVERY];
  if (!discovery) return undefined;
  const names = () =>
    new Promise<string[]>((resolve) => {
      setTimeout(resolve, COMPLETION_PATIENCE_MS, []).unref();
      discovery.names().then(resolve, () => resolve([]));
    });
  return { names, help: (member) => discovery.help(member) };
}

/** One line a method: its name, and the first line of its description. */
export function listMethods(descriptions: ReadonlyMap<string, string>): string {
  const names = [...descriptions.keys()].sort();
  const width = names.reduce((widest, name) => Math.max(widest, name.length), 0);
  const summary = (name: string) => descriptions.get(name)?.trim().split("\n")[0] ?? "";
  return names.map((name) => `${name.padEnd(width)}  ${summary(name)}`.trimEnd()).join("\n");
}
