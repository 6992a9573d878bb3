import { isPlainObject } from "../../../support/plain-object";
import { UserError } from "../../../support/user-error";
import { dictionary, type HardwareDictionary } from "./collections";
import { HardwareObject, requireAttributes, requireKind, requiredText } from "./hardware-object";
import { Query } from "./query";
import { ReadoutChannel } from "./readout";

/** A detector: a bolometer, or a resonator of rfmux. One from a table also has that table's columns. */
export class Bolometer extends HardwareObject {
  /** @internal */
  static readonly attributes = ["name"];
  /** The name, which no other bolometer of its wafer has. */
  readonly name: string;
  /** The mapping that joins it to a readout channel, or null. */
  channel_map: ChannelMapping | null = null;

  constructor(attributes: { readonly name: string }) {
    super();
    requireAttributes(attributes, Bolometer);
    this.name = requiredText("name", attributes.name, "Bolometer");
  }

  /** The wafer that it is on, or null. */
  get wafer(): Wafer | null {
    return this.parentObject as Wafer | null;
  }

  /** The channel that reads it, or null. */
  get readout_channel(): ReadoutChannel | null {
    return this.channel_map?.readout_channel ?? null;
  }

  /** @internal */
  get pathStep(): string {
    return `Bolometer('${this.name}')`;
  }

  /** @internal */
  override get mappingObjects(): HardwareObject[] {
    return this.channel_map ? [this.channel_map] : [];
  }
}

/** The name that rfmux has for a Bolometer. */
export const Resonator = Bolometer;
/** The name that rfmux has for a Bolometer. */
export type Resonator = Bolometer;

/** rfmux says resonator for bolometer. */
export const ownWord = (key: string) => key.replace(/^resonator(s?)$/, "bolometer$1");

function inOwnWords<Attributes extends object>(given: Attributes): Attributes {
  if (!isPlainObject(given)) return given;
  const entries = Object.entries(given).map(([key, value]) => [ownWord(key), value]);
  const attributes = Object.fromEntries(entries) as Attributes;
  if (Object.keys(attributes).length === entries.length) return attributes;
  throw new UserError("Bolometers and resonators are the same thing here.", "Give only one of the two.");
}

/** A wafer of detectors. */
export class Wafer extends HardwareObject {
  /** @internal */
  static readonly attributes = ["name", "bolometers"];
  /** The name, which no other wafer of the map has. */
  readonly name: string;
  /** The bolometers by their name. */
  readonly bolometer: HardwareDictionary<string, Bolometer>;
  private readonly inOrder: readonly Bolometer[];

  constructor(given: {
    readonly name: string;
    readonly bolometers?: readonly Bolometer[];
    readonly resonators?: readonly Bolometer[];
  }) {
    super();
    const attributes = inOwnWords(given);
    requireAttributes(attributes, Wafer);
    this.name = requiredText("name", attributes.name, "Wafer");
    this.inOrder = [attributes.bolometers ?? []].flat(2).map((item) => requireKind("bolometers", item, Bolometer));
    this.bolometer = dictionary(this.inOrder.map((bolometer) => [bolometer.name, bolometer]));
    const twin = this.inOrder.find((bolometer) => this.bolometer[bolometer.name] !== bolometer);
    if (twin) throw new UserError(`Wafer ${this.name} has two bolometers named ${twin.name}.`, "Rename one.");
    this.adoptObjects(this.inOrder);
  }

  /** The bolometers as a query, in the order in which they were given. */
  get bolometers(): Query<Bolometer> {
    return Query.of(Bolometer, this.inOrder, `${this.toString()} lists no detectors`);
  }

  /** The name that rfmux has for `bolometers`. */
  get resonators(): Query<Bolometer> {
    return this.bolometers;
  }

  /** The name that rfmux has for `bolometer`. */
  get resonator(): HardwareDictionary<string, Bolometer> {
    return this.bolometer;
  }

  /** @internal */
  get pathStep(): string {
    return `Wafer('${this.name}')`;
  }

  /** @internal */
  override get childObjects(): readonly HardwareObject[] {
    return this.inOrder;
  }

  /** @internal */
  override get uniqueAs(): string {
    return `a wafer named ${this.name}`;
  }
}

/** Joins a bolometer to the channel that reads it. */
export class ChannelMapping extends HardwareObject {
  /** @internal */
  static readonly attributes = ["bolometer", "readout_channel"];
  /** The bolometer that is read. */
  readonly bolometer: Bolometer;
  /** The channel that reads it. */
  readonly readout_channel: ReadoutChannel;

  constructor(
    given:
      | { readonly bolometer: Bolometer; readonly readout_channel: ReadoutChannel }
      | { readonly resonator: Bolometer; readonly readout_channel: ReadoutChannel },
  ) {
    super();
    const attributes: Readonly<Record<string, unknown>> = inOwnWords(given);
    requireAttributes(attributes, ChannelMapping);
    this.bolometer = requireKind("bolometer", attributes.bolometer, Bolometer);
    this.readout_channel = requireKind("readout_channel", attributes.readout_channel, ReadoutChannel);
    const taken = [this.bolometer, this.readout_channel].find((end) => end.channel_map);
    if (taken) throw new UserError(`${taken.toString()} is mapped twice.`, "Keep one of its mappings.");
    this.bolometer.channel_map = this.readout_channel.channel_map = this;
  }

  /** The name that rfmux has for `bolometer`. */
  get resonator(): Bolometer {
    return this.bolometer;
  }

  /** The board of its channel, or null. */
  get crs(): ReadoutChannel["crs"] {
    return this.readout_channel.crs;
  }

  /** @internal */
  get pathStep(): string {
    return `ChannelMapping(${this.bolometer.toString()}, ${this.readout_channel.toString()})`;
  }

  /** @internal It belongs to both of its ends. */
  override get ancestorObjects(): HardwareObject[] {
    return [this, ...this.bolometer.ancestorObjects, ...this.readout_channel.ancestorObjects];
  }
}
