import { isDeepStrictEqual } from "node:util";
import { UserError } from "../../../support/user-error";
import { fromHost, toHost } from "../../values/host";
import { countOf, type Value, type Variable } from "../../values/values";
import { Scope } from "./frame";

/** TypeScript's form of a variable. `basis` is GUIDE's value at the time that the two last agreed. */
interface HostView {
  host: unknown;
  basis: Value | undefined;
}

/**
 * The variables that both languages see. Each language keeps its own form of a value until the other changes it, so
 * a Date survives a GUIDE line that prints it, and an int16 survives a TypeScript line that reads it.
 */
export class TopLevelVariables {
  /** @internal */
  readonly scope = new Scope();
  /** @internal */
  readonly cells: Variable[] = [];
  private readonly views = new Map<string, HostView>();
  /** TypeScript's spelling of the name that each GUIDE variable now stands for. */
  private readonly spellings = new Map<string, string>();
  /** The views that GUIDE has used since TypeScript last looked. */
  private readonly lent = new Set<string>();

  names(): string[] {
    const defined = this.scope.names.filter((_, slot) => this.cells[slot]?.value !== undefined);
    return [...new Set([...this.views.keys(), ...defined.map((name) => this.spellings.get(name) ?? name)])];
  }

  has(name: string): boolean {
    return this.views.has(name) || this.cellFor(name)?.value !== undefined;
  }

  get(name: string): unknown {
    this.settle();
    const cell = this.cellFor(name);
    const view = this.views.get(name);
    if (view && (!cell || cell.value === view.basis)) return view.host;
    if (cell?.value === undefined) return undefined;
    const host = toHost(cell.value);
    this.views.set(name, { host, basis: cell.value });
    return host;
  }

  set(name: string, host: unknown): void {
    this.settle();
    const cell = this.cellFor(name);
    if (cell) cell.value = fromHost(host);
    this.views.set(name, { host, basis: cell?.value });
  }

  delete(name: string): void {
    this.settle();
    const cell = this.cellFor(name);
    if (cell) cell.value = undefined;
    this.views.delete(name);
  }

  /** @internal The name under which TypeScript holds what GUIDE spells so, whatever its case. */
  spellingOf(spelling: string): string | undefined {
    if (this.has(spelling)) return spelling;
    const name = spelling.toLowerCase();
    return this.names().find((candidate) => candidate.toLowerCase() === name);
  }

  /** @internal Brings a variable up to date for GUIDE code that mentions it. */
  lend(typed: string): void {
    const name = typed.toLowerCase();
    const spelling = this.views.size === 0 ? undefined : this.spellingOf(typed);
    if (spelling === undefined || this.lent.has(spelling)) return;
    const previous = this.spellings.get(name) ?? name;
    if (previous !== spelling && this.lent.has(previous)) {
      throw new UserError(`GUIDE cannot tell ${previous} from ${spelling}.`, "Rename one of them.");
    }
    const slot = this.scope.slotOf(name);
    const cell = this.scope.fill(this.cells)[slot];
    if (previous !== spelling && cell.value !== undefined) this.get(previous);
    this.spellings.set(name, spelling);
    const view = this.views.get(spelling);
    if (!view) return;
    this.lent.add(spelling);
    if (previous === spelling && cell.value !== view.basis) return;
    view.basis = cell.value =
      view.basis !== undefined && agree(view.basis, view.host) ? view.basis : fromHost(view.host);
  }

  /** @internal */
  guideValue(name: string): Value | undefined {
    this.settle();
    this.lend(name);
    return this.cells[this.scope.find(name) ?? -1]?.value;
  }

  /** @internal What GUIDE last held under a name, without bringing it up to date. */
  peek(name: string): Value | undefined {
    return this.cells[this.scope.find(name.toLowerCase()) ?? -1]?.value;
  }

  /** @internal Drops the views that GUIDE has changed. */
  settle(): void {
    for (const spelling of this.lent) {
      const [view, value] = [this.views.get(spelling), this.cellFor(spelling)?.value];
      if (value !== view?.basis || (value !== undefined && !agree(value, view?.host))) this.views.delete(spelling);
    }
    this.lent.clear();
  }

  private cellFor(spelling: string): Variable | undefined {
    const name = spelling.toLowerCase();
    const slot = (this.spellings.get(name) ?? name) === spelling ? this.scope.find(name) : undefined;
    return slot === undefined ? undefined : this.cells[slot];
  }
}

function agree(value: Value, host: unknown): boolean {
  const own = toHost(value);
  if (own === host || isDeepStrictEqual(own, host)) return true;
  const imported = fromHost(host);
  return countOf(imported) === countOf(value) && isDeepStrictEqual(own, toHost(imported));
}
