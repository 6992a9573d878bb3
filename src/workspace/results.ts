import { WorkingSet } from "../sdfits/select/working-set";
import { Container } from "../spectrum/container";
import { didYouMean } from "../support/names";
import { UserError } from "../support/user-error";
import { lookUp, valuesMissingFrom, withValue, type NameTree } from "./name-tree";
import { Sequence } from "./sequence";

interface Entry {
  /** The name, in lower case, which is also that of its variable. */
  readonly name: string;
  /** What the user wrote about it, or `''`. */
  readonly description: string;
  /** The value, as its variable holds it now. */
  readonly value: unknown;
}

/** `order` rises with each new name, and sorts the list. */
type Table = NameTree<Entry & { readonly order: number }>;

interface ResultsState {
  readonly entries: readonly Entry[];
}

/** One named result of the workspace. */
export interface Result extends Entry {
  /** What sort of value it is. */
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

/** The table behind each state. A state that has none, such as one read from a file, is just its list. */
const tables = new WeakMap<ResultsState, Table>();

/** Every command takes the state for its rollback, so the list is only made for those who read it. */
function stateOf(table: Table): ResultsState {
  const state = {
    get entries() {
      const sorted = [...valuesMissingFrom(table)].sort((a, b) => a.order - b.order);
      return sorted.map(({ name, description, value }) => ({ name, description, value }));
    },
  };
  tables.set(state, table);
  return state;
}

/** Named results. Each is also a top-level variable: assigning to the variable changes the result. */
export class NamedResults {
  #table: Table = {};
  #state = stateOf(this.#table);
  #variables: Variables | Map<string, unknown> = new Map();
  #nextOrder = 0;
  /** By stem, the number below which `unusedName` found every name taken. */
  readonly #firstFreeNumbers = new Map<string, number>();

  /** @internal */
  get state(): ResultsState {
    return this.#state;
  }

  /** @internal The variables follow every change, a rollback included. */
  set state(next) {
    const table = tables.get(next) ?? next.entries.reduce((built: Table, entry) => this.withEntry(built, entry), {});
    for (const { name } of valuesMissingFrom(this.#table, table)) {
      if (lookUp(table, name)) continue;
      this.#variables.delete(name);
      this.#firstFreeNumbers.clear();
    }
    for (const { name, value } of valuesMissingFrom(table, this.#table)) this.#variables.set(name, value);
    this.#table = table;
    this.#state = next;
  }

  /** @internal */
  shareWith(variables: Variables): void {
    for (const { name, value } of this.list()) variables.set(name, value);
    this.#variables = variables;
  }

  /** Returns all results, in the order in which they were made. */
  list(): Result[] {
    return this.#state.entries.map((entry) => this.current(entry));
  }

  /** Whether there is a result of that name, in any case. */
  has(name: string): boolean {
    return lookUp(this.#table, name.toLowerCase()) !== undefined;
  }

  /** Returns the result of that name, in any case. An unknown name is refused. */
  get(name: string): Result {
    const entry = lookUp(this.#table, name.toLowerCase());
    if (entry) return this.current(entry);
    const names = this.#state.entries.map((other) => other.name);
    const existing =
      names.length > 0 ? `The results are ${names.slice(-20).join(", ")}.` : "Make one with addresult or workset.";
    throw new UserError(`There is no result named ${name}.`, didYouMean(name, names) + existing);
  }

  /** Stores a value under a name, in place of any result of that name. A spectrum or typed array is copied. */
  add(name: string, value: unknown, description = ""): void {
    const isArray = ArrayBuffer.isView(value) && "slice" in value;
    const own = value instanceof Container ? value.with() : isArray ? (value as Float64Array).slice() : value;
    const entry = { name: checkedName(name), description, value: own };
    this.replace(entry.name, entry);
  }

  /** Changes the description of a result. */
  describe(name: string, description: string): void {
    const result = this.get(name);
    this.replace(result.name, { name: result.name, description, value: result.value });
  }

  /** Gives a result, and its variable, a name that no other result has. */
  rename(name: string, newName: string): void {
    const { name: oldName, description, value } = this.get(name);
    if (this.has(newName))
      throw new UserError(`There is already a result named ${newName}.`, "Remove it first with dropresult.");
    this.replace(oldName, { name: checkedName(newName), description, value });
  }

  /** Removes a result and its variable. */
  remove(name: string): void {
    this.replace(this.get(name).name, undefined);
  }

  /** Returns the first of `stem1`, `stem2` and so on that no result or variable has. */
  unusedName(stem: string): string {
    let number = this.#firstFreeNumbers.get(stem) ?? 1;
    while (this.has(stem + number) || this.#variables.has(stem + number)) number++;
    this.#firstFreeNumbers.set(stem, number);
    return stem + number;
  }

  private current({ name, description, value: stored }: Entry): Result {
    const value = this.#variables.has(name) ? this.#variables.get(name) : stored;
    return { name, description, value, kind: kindOf(value), outline: outlineOf(value) };
  }

  /** The new entry takes the old one's place in the list, even under another name. */
  private replace(name: string, entry: Entry | undefined): void {
    const order = lookUp(this.#table, name)?.order;
    const others = entry?.name === name ? this.#table : withValue(this.#table, name, undefined);
    this.state = stateOf(entry ? this.withEntry(others, entry, order) : others);
  }

  private withEntry(table: Table, entry: Entry, order = this.#nextOrder++): Table {
    return withValue(table, entry.name, { ...entry, order });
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
