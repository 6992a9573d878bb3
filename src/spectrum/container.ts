import { badValue } from "../support/arguments";
import { NUMBER_TYPES, Pointer } from "../support/guide-types";
import { unknownKeyword } from "../support/names";
import { HEADER_FIELDS, HEADER_NUMBER_TYPES, HeaderFields, emptyHeader, type SpectrumHeader } from "./header";
import { History } from "./history";
import { sealOf, storedOrigins, type Origin } from "./origins/origin";

/** Header fields, samples or a history to give to a spectrum. */
export type ContainerChanges = Partial<SpectrumHeader> & {
  /** The samples, one for each channel. */
  data?: Float32Array;
  /** The commands that made the spectrum, oldest first. */
  history?: readonly string[];
};

const EMPTY_HEADER = emptyHeader();

/** `history` is a field like any other to its readers, but the list is only made when one of them asks. */
const HISTORY_FIELD: PropertyDescriptor & ThisType<Container> = {
  enumerable: true,
  configurable: true,
  get() {
    return this.linkedHistory.steps;
  },
  set(steps: readonly string[]) {
    this.linkedHistory = new History(steps);
  },
};

/**
 * Samples and a flat header. Operations never change a container: they return another through `with`.
 * Only users' own assignments and GBTIDL's in-place `dc` routines write to one.
 */
export class Container extends HeaderFields {
  /** The cell that holds the samples, which GUIDE reaches as `*dc.data_ptr`. */
  data_ptr: Pointer<Float32Array>;
  /** The commands that made this container, oldest first. */
  declare history: readonly string[];
  #history = History.EMPTY;
  #origin?: Origin;

  /** Takes ownership of `data`. */
  constructor(data: Float32Array = new Float32Array(0), header: Omit<ContainerChanges, "data"> = {}) {
    super(header);
    this.data_ptr = new Pointer(data);
    Object.defineProperty(this, "history", HISTORY_FIELD);
    if (#history in header) {
      this.#history = header.#history;
      this.#origin = header.#origin;
    } else if (header.history) {
      this.history = header.history;
      const stored = storedOrigins.get(header.history);
      const digest = stored?.samplesDigest;
      if (stored) this.#origin = { ...stored, seal: digest === undefined ? undefined : sealOf(this, digest) };
    }
  }

  /** @internal Which recorded command made this container, or the one from which it was derived. */
  get origin(): Origin | undefined {
    return this.#origin;
  }

  /** @internal */
  set origin(origin: Origin | undefined) {
    this.#origin = origin;
  }

  /** @internal A copy that holds the same cell of samples, so that it can be given another history cheaply. */
  sharingSamples(): this {
    return Object.assign(this.with({ data: this.data }), { data_ptr: this.data_ptr });
  }

  /** Notes one more step in the history, at a cost that does not grow with its length. */
  addToHistory(step: string): void {
    this.#history = this.#history.followedBy(step);
  }

  /** @internal */
  get linkedHistory(): History {
    return this.#history;
  }

  /** @internal */
  set linkedHistory(history: History) {
    this.#history = history;
  }

  /** @internal Like `{ ...container }`, but the history stays linked instead of being listed. */
  shallowCopy(): object {
    const fields: Record<string, unknown> = { linkedHistory: this.#history, origin: this.#origin };
    for (const name of Object.keys(this)) if (name !== "history") fields[name] = Reflect.get(this, name);
    return fields;
  }

  /** One sample per channel; a blank is NaN. */
  get data(): Float32Array {
    return this.data_ptr.value;
  }

  set data(samples: ArrayLike<number>) {
    this.data_ptr.value = samples instanceof Float32Array ? samples : Float32Array.from(samples);
  }

  /** How many channels there are. */
  get nchan(): number {
    return this.data.length;
  }

  /** A copy that shares nothing with this one, with the given fields replaced. It takes ownership of `changes.data`. */
  with(changes: ContainerChanges = {}): this {
    if (typeof changes !== "object") throw badValue("The changes", changes, "an object, such as { tsys: 20 }");
    for (const name in changes) this.#checkChange(name, changes[name as keyof ContainerChanges]);
    const { data = this.data.slice(), ...fields } = changes;
    const SameKind = this.constructor as new (data: Float32Array, header: ContainerChanges) => this;
    return Object.assign(new SameKind(data instanceof Float32Array ? data : Float32Array.from(data), this), fields);
  }

  #checkChange(name: string, value: unknown): void {
    if (name !== "data" && !Object.hasOwn(this, name)) throw unknownKeyword(name, ["data", ...HEADER_FIELDS], "with");
    const isText = typeof EMPTY_HEADER[name as keyof SpectrumHeader] === "string";
    if (typeof value === "string" && !isText) throw badValue(name, value, name === "history" ? "a list" : "numeric");
  }

  /** Becomes `other` in place, for GBTIDL's routines that change their argument. */
  assign(other: Container): void {
    Object.assign(this, other.shallowCopy(), { data_ptr: this.data_ptr });
    this.data = other.data;
  }

  /** @internal */
  get [NUMBER_TYPES](): object {
    return HEADER_NUMBER_TYPES;
  }
}
