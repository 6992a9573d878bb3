// Calling TypeScript objects and functions from GUIDE.
import { UserError } from "../../support/user-error";
import { RecordIo } from "../../workspace/record-io";
import { fromHost, toHost } from "../values/host";
import { copyOf, describe, ObjectReference, type Value, type Variable } from "../values/values";
import type { Keywords } from "./frames/frame";
import { ioMethod } from "./io-methods";
import { Suspension, type Eventually } from "./frames/signals";

export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof (value as Promise<unknown> | undefined)?.then === "function";
}

/** A property or method, whatever its case. */
export function memberOf({ object }: ObjectReference, name: string): unknown {
  if (object instanceof RecordIo && name !== "kind") return ioMethod(name);
  const known: string[] = [];
  for (let owner = object; owner && Object.getPrototypeOf(owner) !== null; owner = Object.getPrototypeOf(owner)) {
    known.push(...Object.getOwnPropertyNames(owner).filter((key) => key !== "constructor"));
  }
  const key = known.find((candidate) => candidate.toLowerCase() === name);
  if (key !== undefined) return (object as Record<string, unknown>)[key];
  throw new UserError(
    `The method or field ${name} is not supported by this object.`,
    `It has ${known.slice(0, 20).join(", ") || "none"}.`,
  );
}

/** Keywords go in an object after the arguments. */
export function callHostFunction(
  run: unknown,
  self: unknown,
  args: readonly Variable[],
  keywords: Keywords,
): Eventually<Value | undefined> {
  if (typeof run !== "function") throw new UserError("That is a field, not a method.", "Read it with a dot.");
  const given = args.map(({ value }) => toHost(value));
  if (keywords.size > 0)
    given.push(Object.fromEntries([...keywords].map(([name, { value }]) => [name, toHost(value)])));
  const result: unknown = run.apply(self, given);
  return isPromise(result)
    ? new Suspension(result, (settled) => copyOf(fromHost(settled())))
    : copyOf(fromHost(result));
}

export function callMethod(
  receiver: Value,
  name: string,
  args: readonly Variable[],
  keywords: Keywords,
): Eventually<Value | undefined> {
  const self = toHost(receiver);
  if (typeof self !== "object" || self === null) {
    throw new UserError(
      `Cannot call the method ${name} on ${describe(receiver)}.`,
      "-> needs an object, such as !g.lineio.",
    );
  }
  if (self instanceof RecordIo) return ioMethod(name)({ io: self, args, keywords });
  return callHostFunction(memberOf(new ObjectReference(self), name), self, args, keywords);
}
