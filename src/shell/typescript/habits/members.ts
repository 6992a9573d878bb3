// TypeScript reads a member that is not there as undefined, and assigns to it as a new one.
import util from "node:util";
import { Container } from "../../../spectrum/container";
import { NUMBER_TYPES } from "../../../support/guide-types";
import { didYouMean } from "../../../support/names";
import { UserError } from "../../../support/user-error";
import { isList } from "./operators";

/** "show" is the value of a whole statement, and "inner" a read inside a loop or function. */
export type MemberUse = "show" | "read" | "inner" | "write";

const NUMPY_ATTRIBUTES = new Map([
  ["size", "x.length"],
  ["shape", "size(x, /dimensions)"],
  ["ndim", "size(x, /n_dimensions)"],
  ["dtype", "typename(x)"],
  ["T", "transpose(x)"],
]);

/** The elements at an array of subscripts. */
function pick(list: ArrayLike<unknown>, subscripts: ArrayLike<unknown>, use: MemberUse): unknown[] {
  const positions = Array.from(subscripts) as number[];
  if (use === "write")
    throw new UserError(
      "TypeScript cannot assign to several elements at once.",
      "Write a loop, or x.fill(value, from, to).",
    );
  const isMask = util.types.isUint8Array(subscripts) && positions.every((position) => position <= 1);
  if (!isMask && positions.every((position) => Number.isInteger(position) && position >= 0 && position < list.length))
    return positions.map((position) => list[position]);
  throw new UserError(
    `These are not subscripts from 0 to ${list.length - 1}.`,
    "To choose with a mask, write x[where(mask)].",
  );
}

/** An object whose member `key` stands for the member `meant` of the holder. */
function alias(holder: object, key: PropertyKey, meant: PropertyKey): object {
  const get = () => Reflect.get(holder, meant);
  return Object.defineProperty({}, key, { get, set: (value) => Reflect.set(holder, meant, value) });
}

/** Makes the function that says in which object an entry's `holder[key]` is to be looked up. */
export function memberGuard(g: object, warn: (message: string) => void) {
  function inList(list: ArrayLike<unknown>, key: unknown, use: MemberUse): unknown {
    if (typeof key === "number" && key < 0) {
      if (Number.isInteger(key) && key >= -list.length) return alias(Object(list), key, list.length + key);
      if (use === "inner") return list;
    }
    if (isList(key)) return { [String(key)]: pick(list, key, use) };
    const form = NUMPY_ATTRIBUTES.get(key as string);
    if (form && use !== "write" && use !== "inner") throw new UserError(`An array has no ${key}.`, `Write ${form}.`);
    const isLost =
      use === "write" && typeof key === "number" && !(Array.isArray(list) && Number.isInteger(key) && key >= 0);
    if (use === "show" || isLost) warn(`There is no element ${String(key)} among these ${list.length}.`);
    return list;
  }

  function inRecord(record: object, key: string, use: MemberUse): unknown {
    const hasFixedFields = record instanceof Container || record === g;
    const isFromGuide = NUMBER_TYPES in record;
    if (!hasFixedFields && (use === "write" || use === "inner") && !isFromGuide) return record;
    const fields = [...Object.keys(record), ...(record instanceof Container ? ["data", "nchan"] : [])];
    const meant = isFromGuide ? fields.find((field) => field.toLowerCase() === key.toLowerCase()) : undefined;
    if (meant !== undefined) return alias(record, key, meant);
    const similar = didYouMean(key, fields);
    if (hasFixedFields && (use !== "write" || similar))
      throw new UserError(`There is no field ${key}.`, `${similar}Object.keys(x) lists the fields of x.`);
    if (hasFixedFields) warn(`There was no field ${key}. It has been added, but no command reads or saves it.`);
    else if (use === "show" || (use === "read" && similar)) warn(`There is no field ${key}. ${similar}`.trim());
    return record;
  }

  return (holder: unknown, key: unknown, use: MemberUse): unknown => {
    if (holder === null || holder === undefined || typeof key === "symbol") return holder;
    if ((!isList(key) || key.length === 1) && (key as string) in Object(holder)) return holder;
    // A hardware object answers to names that it does not list.
    if (util.types.isProxy(holder)) return holder;
    if (isList(holder) || typeof holder === "string") return inList(holder, key, use);
    if (typeof holder === "number" && key === 0) return [holder];
    return typeof key === "string" ? inRecord(Object(holder), key, use) : holder;
  };
}
