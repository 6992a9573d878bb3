// The parts of a board: mezzanines, their readout modules, and those modules' channels.
import { badValue } from "../../../support/arguments";
import { UserError } from "../../../support/user-error";
import type { RemoteKeywords } from "../../remote";
import type { TuberClient } from "../client";
import type { IceBoard } from "./boards";
import { numberedFromOne, type HardwareDictionary } from "./collections";
import { HardwareObject, optionalText, requireAttributes, requireKind, type HardwareClass } from "./hardware-object";
import { Query } from "./query";
import { TuberHardware } from "./tuber-hardware";
import type { Bolometer, ChannelMapping } from "./wafers";

const MODULES_PER_MEZZANINE = 4;

abstract class BoardPart extends TuberHardware {
  /** The board that it is part of, or null if it is on none. */
  get iceboard(): IceBoard | null {
    const parent = this.parentObject;
    return parent instanceof BoardPart ? parent.iceboard : (parent as IceBoard | null);
  }

  /** The name that rfmux has for `iceboard`. */
  get crs(): IceBoard | null {
    return this.iceboard;
  }

  /** @internal */
  get tuberClient(): TuberClient {
    if (this.iceboard) return this.iceboard.tuberClient;
    throw new UserError(`${this.toString()} is on no board.`, "List it among a board's mezzanines.");
  }
}

/**
 * One channel of a readout module. A call on it goes to the board, with its mezzanine, module and channel as keywords.
 */
export class ReadoutChannel extends BoardPart {
  /** The mapping that joins it to a bolometer, or null. */
  channel_map: ChannelMapping | null = null;
  /** A place to note its frequency in Hz, as in rfmux. The board neither reads nor sets it. */
  frequency: number | null = null;

  /** @internal */
  constructor(
    /** The readout module that it belongs to. */
    readonly module: ReadoutModule,
    /** Its number, from 1. */
    readonly channel: number,
  ) {
    super();
    this.parentObject = module;
  }

  /** The bolometer that it reads, or null. */
  get bolometer(): Bolometer | null {
    return this.channel_map?.bolometer ?? null;
  }

  /** The name that rfmux has for `bolometer`. */
  get resonator(): Bolometer | null {
    return this.bolometer;
  }

  /** The mezzanine that it belongs to, or null on a CRS. */
  get mezzanine(): MGMEZZ04 | null {
    return this.module.mezzanine;
  }

  /** @internal */
  get pathStep(): string {
    return `ReadoutChannel(${this.channel})`;
  }

  /** @internal */
  get tuberKeywords(): RemoteKeywords {
    return { ...this.module.tuberKeywords, channel: this.channel };
  }

  /** @internal */
  override get mappingObjects(): HardwareObject[] {
    return this.channel_map ? [this.channel_map] : [];
  }
}

/**
 * One readout module of a mezzanine or a CRS. A call on it goes to the board, with its mezzanine and module as
 * keywords.
 */
export class ReadoutModule extends BoardPart {
  /** Made on first use, since a telescope has hundreds of thousands. */
  private madeChannels: HardwareDictionary<number, ReadoutChannel> | null = null;

  /** @internal */
  constructor(
    holder: TuberHardware,
    /** Its number, from 1. */
    readonly module: number,
    /** @internal */
    readonly channelCount: number,
  ) {
    super();
    this.parentObject = holder;
  }

  /** The mezzanine that it belongs to, or null on a CRS. */
  get mezzanine(): MGMEZZ04 | null {
    return this.parentObject instanceof MGMEZZ04 ? this.parentObject : null;
  }

  /** The channels by their number, from 1. */
  get channel(): HardwareDictionary<number, ReadoutChannel> {
    return (this.madeChannels ??= numberedFromOne(this.channelCount, (number) => new ReadoutChannel(this, number)));
  }

  /** The channels, as a query. */
  get channels(): Query<ReadoutChannel> {
    return Query.of(ReadoutChannel, this.channel.values());
  }

  /** Returns the key under which rfmux files a module's results, such as `crs0024_rmod1`. */
  index(): string {
    return `crs${this.iceboard?.serial}_rmod${this.module}`;
  }

  /** @internal */
  get pathStep(): string {
    return `ReadoutModule(${this.module})`;
  }

  /** @internal */
  get tuberKeywords(): RemoteKeywords {
    return { ...this.mezzanine?.tuberKeywords, module: this.module };
  }

  /** @internal */
  override objectsOfKind<T extends HardwareObject>(kind: HardwareClass<T>): T[] {
    const wantsChannels = (kind as HardwareClass) === ReadoutChannel;
    return wantsChannels ? (this.channel.values() as HardwareObject[] as T[]) : super.objectsOfKind(kind);
  }

  /** @internal */
  override get mappingObjects(): HardwareObject[] {
    return (this.madeChannels?.values() ?? []).flatMap((channel) => channel.mappingObjects);
  }
}

/** The SQUID controller that is attached to a mezzanine. */
export class SQUIDController extends HardwareObject {
  /** @internal */
  static readonly attributes = ["serial"];
  /** The serial number, or null if none was given. */
  readonly serial: string | null;

  constructor(attributes: { readonly serial?: string } = {}) {
    super();
    requireAttributes(attributes, SQUIDController);
    this.serial = optionalText("serial", attributes.serial);
  }

  /** The mezzanine that it is attached to, or null. */
  get mezzanine(): MGMEZZ04 | null {
    return this.parentObject as MGMEZZ04 | null;
  }

  /** @internal */
  get pathStep(): string {
    return `SQUIDController(${this.serial === null ? "" : `'${this.serial}'`})`;
  }
}

/** What a mezzanine is made from. */
export interface MezzanineAttributes {
  /** The serial number, as text so that it keeps its leading zeros. */
  readonly serial?: string;
  /** The SQUID controller that is attached to it. */
  readonly squid_controller?: SQUIDController;
  /** How many channels the firmware gives each module: 128, which is the default, or 64. */
  readonly channels_per_module?: 64 | 128;
}

/** A mezzanine of an IceBoard, with four readout modules. */
export class MGMEZZ04 extends BoardPart {
  /** @internal */
  static readonly attributes = ["serial", "squid_controller", "channels_per_module"];
  /** The serial number, or null if none was given. */
  readonly serial: string | null;
  /** The SQUID controller that is attached to it, or null. */
  readonly squid_controller: SQUIDController | null;
  /** The readout modules by their number, from 1 to 4. */
  readonly module: HardwareDictionary<number, ReadoutModule>;
  /** Its place on the board, 1 or 2. */
  mezzanine: number | null = null;

  constructor(attributes: MezzanineAttributes = {}) {
    super();
    requireAttributes(attributes, MGMEZZ04);
    const { serial, squid_controller: controller, channels_per_module: channelCount = 128 } = attributes;
    if (channelCount !== 64 && channelCount !== 128) {
      throw badValue("channels_per_module", channelCount, "64 or 128, as in the board's firmware");
    }
    this.serial = optionalText("serial", serial);
    this.squid_controller = controller ? requireKind("squid_controller", controller, SQUIDController) : null;
    if (this.squid_controller) this.adoptObjects([this.squid_controller]);
    this.module = numberedFromOne(MODULES_PER_MEZZANINE, (number) => new ReadoutModule(this, number, channelCount));
  }

  /** The readout modules, as a query. */
  get modules(): Query<ReadoutModule> {
    return Query.of(ReadoutModule, this.module.values());
  }

  /** @internal */
  get pathStep(): string {
    const labels = [this.mezzanine, this.serial && `'${this.serial}'`];
    return `MGMEZZ04(${labels.filter(Boolean).join(", ")})`;
  }

  /** @internal */
  get tuberKeywords(): RemoteKeywords {
    return { mezzanine: this.mezzanine };
  }

  /** @internal */
  override get childObjects(): readonly HardwareObject[] {
    return [...this.module.values(), ...(this.squid_controller ? [this.squid_controller] : [])];
  }
}
