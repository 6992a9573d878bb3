import { inspect } from "node:util";
import { defaultReporter } from "../../../support/reporter";
import { UserError } from "../../../support/user-error";
import { DISCOVERY, isRemoteName, remoteOf, type Discovery, type Dynamic } from "../../remote";
import { registeredAlgorithm, requireHardwareClass, roleOf } from "./registry";
import { attributeOf, memberOfAll, runOnAll } from "./broadcast";
import type { HardwareClass, HardwareObject } from "./hardware-object";

/** A member, and the object that the latest `join` reached from it. */
interface Row<T> {
  readonly member: T;
  readonly joined: HardwareObject;
}

/**
 * Some objects of one kind. Any other name is a registered algorithm, or else is taken from every member:
 * an attribute gives a list, and a method is called on all at once and gives a promise of a list.
 */
export class Query<T extends HardwareObject> implements Iterable<T> {
  [name: string]: Dynamic;
  readonly [index: number]: T;
  private readonly members: readonly T[];

  private constructor(
    private readonly memberKind: HardwareClass<T>,
    private readonly joinedRows: readonly Row<T>[],
    private readonly emptyWarning?: string,
  ) {
    const members = (this.members = [...new Set(joinedRows.map(({ member }) => member))]);
    return new Proxy(this, {
      get(query, name, self): unknown {
        if (name in query) return Reflect.get(query, name, self);
        if (typeof name === "string" && /^-?\d+$/.test(name)) return members.at(Number(name));
        if (!isRemoteName(name)) return undefined;
        if (name === "map" || name === "forEach") {
          throw new UserError(`A query has no ${name}.`, `Use all().${name}(...), or call_with for hardware calls.`);
        }
        if (members.length === 0) throw new UserError(`The query has no members, so no ${name}.`, "Check its filters.");
        const algorithm = registeredAlgorithm(memberKind, name);
        return algorithm ? (...args: unknown[]) => algorithm(self, ...args) : memberOfAll(members, name);
      },
    });
  }

  /** @internal `emptyWarning` is given to whoever loops over it while it has no members. */
  static of<T extends HardwareObject>(kind: HardwareClass<T>, members: Iterable<T>, emptyWarning?: string): Query<T> {
    return new Query(
      kind,
      Array.from(members, (member) => ({ member, joined: member })),
      emptyWarning,
    );
  }

  [Symbol.iterator](): Iterator<T> {
    if (this.members.length === 0 && this.emptyWarning) {
      defaultReporter.warn(`${this.emptyWarning}, so a loop over them does nothing.`);
    }
    return this.members.values();
  }

  /** How many members it has. */
  get length(): number {
    return this.members.length;
  }

  /** Returns how many members it has, as `length` does. */
  count(): number {
    return this.members.length;
  }

  /** Returns the members as a new array. */
  all(): T[] {
    return [...this.members];
  }

  /** Returns the first member, or null if there is none. */
  first(): T | null {
    return this.members[0] ?? null;
  }

  /** Returns the only member, and refuses a query that has none or several. */
  one(): T {
    if (this.members.length === 1) return this.members[0];
    const found = `The query finds ${this.members.length} of ${this.memberKind.name}, not exactly one.`;
    throw new UserError(
      found,
      this.members.length > 0 ? "Narrow it with filter_by." : "Check the map and the filters.",
    );
  }

  /** Keeps those whose attributes have these values. A key may be a path, such as `"wafer.name"`. */
  filter_by(values: Readonly<Record<string, unknown>>): Query<T> {
    const wanted = Object.entries(values);
    return this.filter((_, joined) => wanted.every(([path, value]) => attributeOf(joined, path) === value));
  }

  /**
   * Keeps the members for which a function gives true. Its second argument is the object that the latest `join`
   * reached.
   */
  filter(keep: (member: T, joined: HardwareObject) => unknown): Query<T> {
    const kept = this.joinedRows.filter(({ member, joined }) => {
      const verdict = keep(member, joined);
      if (typeof verdict !== "function" && !(verdict as Partial<Promise<unknown>> | null)?.then) return verdict;
      throw new UserError(
        "A filter cannot wait for hardware.",
        "Await the call on the query, then filter by its list.",
      );
    });
    return new Query(this.memberKind, kept);
  }

  /** Keeps those linked to an object of another kind. A following `filter_by` looks at that object. */
  join(kind: HardwareClass): Query<T> {
    requireHardwareClass(kind);
    const rows = this.joinedRows.flatMap(({ member, joined }) =>
      linkedObjects(joined, kind).map((other) => ({ member, joined: other })),
    );
    return new Query(this.memberKind, rows);
  }

  /** Sorts by attributes or by functions, ascending. What has no value comes last. */
  order_by(...keys: (string | ((member: T) => unknown))[]): Query<T> {
    const keyed = this.joinedRows.map((row) => ({
      row,
      values: keys.map((key) => (typeof key === "string" ? attributeOf(row.member, key) : key(row.member))),
    }));
    keyed.sort((a, b) => a.values.map((value, index) => compare(value, b.values[index])).find(Boolean) ?? 0);
    return new Query(
      this.memberKind,
      keyed.map(({ row }) => row),
    );
  }

  /** Runs `work(member, ...args)` on all members at once, or an algorithm once on the whole query. */
  async call_with<Args extends unknown[]>(
    work: (member: Dynamic, ...args: Args) => unknown,
    ...args: Args
  ): Promise<Dynamic> {
    if (typeof work !== "function") throw new UserError("call_with needs a function.", "Give its name, uncalled.");
    if (this.members.length === 0) throw new UserError("The query has no members to call.", "Check its filters.");
    if (roleOf(work) === "algorithm") return work(this, ...args);
    return runOnAll(this.members, (member) => work(member, ...args));
  }

  /** The methods of the first member's hardware, or one method's description. */
  async help(method?: string): Promise<string> {
    const remote = this[DISCOVERY];
    if (remote) return remote.help(method);
    throw new UserError("This query holds no boards or banks to ask.", "Look at a member, with first().");
  }

  /** @internal */
  get [DISCOVERY](): Discovery | undefined {
    return remoteOf(this.members[0]);
  }

  /** @internal */
  [inspect.custom](): string {
    return `Query of ${this.members.length} ${inspect(this.members, { maxArrayLength: 10 })}`;
  }
}

/** What holds it or is held by it; failing that, what its channel mappings lead to. */
function linkedObjects(object: HardwareObject, kind: HardwareClass): HardwareObject[] {
  const above = (start: HardwareObject) => start.ancestorObjects.filter((other) => other instanceof kind);
  const near = [...above(object), ...object.objectsOfKind(kind)];
  return [...new Set(near.length > 0 ? near : object.mappingObjects.flatMap(above))];
}

function compare(a: unknown, b: unknown): number {
  const [lacksA, lacksB] = [a, b].map((value) => Number(value === null || value === undefined));
  if (lacksA || lacksB) return lacksA - lacksB;
  return Number((a as number) > (b as number)) - Number((a as number) < (b as number));
}
