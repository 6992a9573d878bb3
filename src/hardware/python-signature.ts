// How the simulated hardware takes calls: by position or keyword, failing with the exceptions that Python raises.
import type { Arguments, RemoteKeywords } from "./remote";

export class PythonException extends Error {
  constructor(
    readonly className: string,
    message: string,
  ) {
    super(message);
  }
}

export interface ServedMethod {
  /** As in Python: `a`, `b=default` with the default in JSON, and `**name` for any other keywords. */
  readonly parameters: readonly string[];
  readonly doc: string;
  run(...values: unknown[]): unknown;
}

export type ServedObject = ReadonlyMap<string, ServedMethod>;

/** `methods` maps a signature such as `start(starttime=null)` to its description and its work. */
export function servedObject(methods: Record<string, readonly [doc: string, run: ServedMethod["run"]]>): ServedObject {
  return new Map(
    Object.entries(methods).map(([signature, [doc, run]]) => {
      const [name, ...parameters] = signature.split(/[(), ]+/).filter(Boolean);
      return [name, { parameters, doc, run }];
    }),
  );
}

export function callServed(name: string, method: ServedMethod, { args, kwargs }: Arguments): unknown {
  const mistake = (text: string) => new PythonException("TypeError", `${name}() ${text}`);
  const named = method.parameters.filter((text) => !text.startsWith("**")).map((text) => text.split("="));
  if (args.length > named.length) throw mistake(`takes at most ${named.length} arguments (${args.length} given)`);

  const others = Object.entries(kwargs).filter(([keyword]) => !named.some(([known]) => known === keyword));
  const takesOthers = named.length < method.parameters.length;
  if (others.length > 0 && !takesOthers) throw mistake(`got an unexpected keyword argument '${others[0][0]}'`);

  const values = named.map(([parameter, fallback], position): unknown => {
    const byKeyword = Object.hasOwn(kwargs, parameter);
    if (position < args.length && byKeyword) throw mistake(`got multiple values for argument '${parameter}'`);
    if (position < args.length) return args[position];
    if (byKeyword) return kwargs[parameter];
    if (fallback === undefined) throw mistake(`needs the argument '${parameter}'`);
    return JSON.parse(fallback);
  });
  return method.run(...values, Object.fromEntries(others) satisfies RemoteKeywords);
}

export function requireNumber(name: string, value: unknown, min = -Infinity, max = Infinity): number {
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw new PythonException("TypeError", `${name} must be a number`);
  }
  if (value < min || value > max) throw new PythonException("ValueError", `${name} must be from ${min} to ${max}`);
  return value;
}

export function requireInteger(name: string, value: unknown, min: number, max: number): number {
  if (Number.isInteger(requireNumber(name, value, min, max))) return value as number;
  throw new PythonException("TypeError", `${name} must be an integer`);
}

/** Printable ASCII, as status memory and FITS hold it. */
export function requireText(name: string, value: unknown, maxLength = 68): string {
  const text = typeof value === "number" ? String(value) : value;
  if (typeof text !== "string") throw new PythonException("TypeError", `${name} must be a string`);
  if (text.length <= maxLength && /^[ -~]*$/.test(text)) return text;
  throw new PythonException("ValueError", `${name} must be ASCII text of at most ${maxLength} characters`);
}

export function requireOneOf<Value>(name: string, value: unknown, choices: readonly Value[]): Value {
  if (choices.includes(value as Value)) return value as Value;
  throw new PythonException("ValueError", `${name} must be one of ${choices.join(", ")}`);
}
