// Turns what a caller typed into the value that a handler receives. Each conversion gives undefined if it cannot.
import { requireNumber } from "../support/arguments";

/** The limits of a numeric parameter. A value outside them is refused before the handler runs. */
export interface NumberLimits {
  /** The least value that is allowed. There is no limit by default. */
  readonly min?: number;
  /** The greatest value that is allowed. There is no limit by default. */
  readonly max?: number;
}

/** A scalar counts as a list of one, and rows are run together, as in IDL. */
function elementsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.flatMap(elementsOf);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : [value];
}

export function single<Value>(convert: (value: unknown) => Value | undefined) {
  return (value: unknown): Value | undefined => {
    const elements = typeof value === "object" ? elementsOf(value) : [value];
    return elements.length === 1 ? convert(elements[0]) : undefined;
  };
}

export function each<Value>(convert: (value: unknown) => Value | undefined) {
  return (value: unknown): Value[] | undefined => {
    const converted = elementsOf(value).map(convert);
    return converted.includes(undefined) ? undefined : (converted as Value[]);
  };
}

/** Scripts give scan numbers as text, so text that spells a number counts. */
export function toNumber(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  if (typeof value === "bigint" || typeof value === "boolean") return Number(value);
  if (typeof value !== "string" || !/^\s*[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?\s*$/i.test(value)) return undefined;
  return Number(value.replace(/d/i, "e"));
}

export const toText = (value: unknown) =>
  typeof value === "string" || typeof value === "number" ? String(value) : undefined;

export function numberWithin({ min = -Infinity, max = Infinity }: NumberLimits, accept: (value: number) => boolean) {
  requireNumber("min", min);
  requireNumber("max", max);
  return (value: unknown): number | undefined => {
    const number = toNumber(value);
    return number !== undefined && accept(number) && number >= min && number <= max ? number : undefined;
  };
}

export function describeLimits({ min, max }: NumberLimits): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  if (min !== undefined) return ` of at least ${min}`;
  return max === undefined ? "" : ` of at most ${max}`;
}
