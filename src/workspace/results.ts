import { WorkingSet } from "../sdfits/select/working-set";
import { Container } from "../spectrum/container";
import { didYouMean } from "../support/names";
import { UserError } from "../support/user-error";
import { Sequence } from "./sequence";

interface Entry {
  readonly name: string;
  readonly description: string;
  readonly value: unknown;
}

export interface Result extends Entry {
  readonly kind: ReturnType<typeof kindOf>;
  /** The value in a few words. */
  readonly outline: string;
}

/** The top-level variables that both languages see. */
export interface Variables {
  names(): Iterable<string>;
  has(name: string): boolean;
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  delete(name: string): unknown;
}

/** Names that could not be used as a variable in one of the languages. */
const RESERVED = new Set(
  `and begin case common do else end endcase endelse endfor endif endrep endswitch endwhile eq for foreach function ge goto gt
   if le lt mod ne not of or pro repeat switch then until while xor await break catch class const continue debugger default
   delete enum export extends false finally import in instanceof let new null return super this throw true try typeof
   undefined var void with yield g procs workspace dealer`.split(/\s+/),
);

/** Named results. Each is also a top-level variable: assigning to the variable changes the result. */
export class Results {
  #state: { readonly entries: readonly Entry[] } = { entries: [] };
  #variables: Variables | Map<string, unknown> = new Map();

  /** @internal */
  get state(): { readonly entries: readonly Entry[] } {
    return this.#state;
  }

  /** @internal The variables follow every change, a rollback included. */
  set state(next) {
    const [before, after] = [new Set(this.#state.entries), new Set(next.entries)];
    for (const entry of before) if (!after.has(entry)) this.#variables.delete(entry.name);
    for (const entry of after) if (!before.has(entry)) this.#variables.set(entry.name, entry.value);
    this.#state = next;
  }

  /** @internal */
  shareWith(variables: Variables): void {
    for (const { name, value } of this.list()) variables.set(name, value);
    this.#variables = variables;
  }

  /** In the order in which they were made. */
  list(): Result[] {
    return this.#state.entries.map((entry) => this.current(entry));
  }

  has(name: string): boolean {
    return this.#state.entries.some((entry) => entry.name === name.toLowerCase());
  }

  get(name: string): Result {
    const { entries } = this.#state;
    const entry = entries.find((candidate) => candidate.name === name.toLowerCase());
    if (entry) return this.current(entry);
    const names = entries.map((other) => other.name);
    const existing =
      names.length > 0 ? `The results are ${names.slice(-20).join(", ")}.` : "Make one with addresult or workset.";
    throw new UserError(`There is no result named ${name}.`, didYouMean(name, names) + existing);
  }

  /** Replaces any result of that name. A spectrum or typed array is copied. */
  add(name: string, value: unknown, description = ""): void {
    const isArray = ArrayBuffer.isView(value) && "slice" in value;
    const own = value instanceof Container ? value.with() : isArray ? (value as Float64Array).slice() : value;
    const entry = { name: checkedName(name), description, value: own };
    this.replace(entry.name, entry);
  }

  describe(name: string, description: string): void {
    const result = this.get(name);
    this.replace(result.name, { name: result.name, description, value: result.value });
  }

  rename(name: string, newName: string): void {
    const { name: oldName, description, value } = this.get(name);
    if (this.has(newName))
      throw new UserError(`There is already a result named ${newName}.`, "Remove it first with dropresult.");
    this.replace(oldName, { name: checkedName(newName), description, value });
  }

  remove(name: string): void {
    this.replace(this.get(name).name, undefined);
  }

  /** `stem1`, `stem2` and so on: the first that is not taken. */
  unusedName(stem: string): string {
    let number = 1;
    while (this.has(stem + number) || this.#variables.has(stem + number)) number++;
    return stem + number;
  }

  private current({ name, description, value: stored }: Entry): Result {
    const value = this.#variables.has(name) ? this.#variables.get(name) : stored;
    return { name, description, value, kind: kindOf(value), outline: outlineOf(value) };
  }

  private replace(name: string, entry: Entry | undefined): void {
    const entries = [...this.#state.entries];
    const position = entries.findIndex((other) => other.name === name);
    entries.splice(position < 0 ? entries.length : position, 1, ...(entry ? [entry] : []));
    this.state = { entries };
  }
}

/** GUIDE is case-blind, so names are kept in lower case. */
function checkedName(given: string): string {
  const name = given.toLowerCase();
  if (/^[a-z_]\w{0,127}$/.test(name) && !RESERVED.has(name)) return name;
  throw new UserError(
    `A result cannot be named '${given.slice(0, 60)}'.`,
    "Use letters, digits and _, and no word of the languages.",
  );
}

function kindOf(value: unknown) {
  if (value instanceof Container) return "spectrum";
  if (value instanceof WorkingSet) return "working set";
  if (value instanceof Sequence) return "sequence";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "array";
  return typeof value === "number" ? "number" : typeof value === "string" ? "text" : "record";
}

export function outlineOf(value: unknown): string {
  if (value instanceof Container) return `scan ${value.scan_number}, ${value.source}, ${value.nchan} channels`;
  if (value instanceof WorkingSet) return `${value.length} records`;
  if (value instanceof Sequence) return `${value.steps.length} steps`;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `${(value as ArrayLike<unknown>).length} values`;
  return typeof value === "object" && value !== null
    ? `${Object.keys(value).length} fields`
    : String(value).slice(0, 40);
}
