import { stringifyPythonJson } from "../../python-json";
import { PythonException, requireText } from "../../python-signature";
import type { RemoteKeywords } from "../../remote";

const MAX_KEYS = 2000;

/** Python 2's `str` of a float: 12 significant digits, and always a point or an exponent. */
export function pythonFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const rounded = Number(value.toPrecision(12));
  if (rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e12)) {
    return rounded.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  }
  return Number.isInteger(rounded) ? `${rounded}.0` : String(rounded);
}

function statusText(key: string, value: unknown): string {
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : pythonFloat(value);
  if (typeof value === "bigint") return requireText(key, String(value));
  if (typeof value === "boolean") return value ? "True" : "False";
  return requireText(key, value === null ? "None" : typeof value === "string" ? value : stringifyPythonJson(value));
}

/** The bank's status, in which every value is text. */
export class StatusMemory extends Map<string, string> {
  update(values: Readonly<Record<string, string | number>>): void {
    for (const [key, value] of Object.entries(values)) this.set(key, String(value));
  }

  /** What a client asks to store: all of it, or none. */
  store(values: RemoteKeywords): void {
    const entries = Object.entries(values).map(([key, value]) => [
      requireText("A key", key, 32),
      statusText(key, value),
    ]);
    if (this.size + entries.filter(([key]) => !this.has(key)).length > MAX_KEYS) {
      throw new PythonException("Exception", `Status memory holds at most ${MAX_KEYS} keys`);
    }
    for (const [key, text] of entries) this.set(key, text);
  }

  lookUp(keys: unknown): unknown {
    if (keys === null) return Object.fromEntries(this);
    if (Array.isArray(keys)) return Object.fromEntries([...this].filter(([key]) => keys.includes(key)));
    const value = this.get(requireText("keys", keys));
    if (value === undefined) throw new PythonException("KeyError", `'${String(keys)}'`);
    return value;
  }
}
