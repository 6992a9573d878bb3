import { badValue, requireInteger } from "../../../support/arguments";
import { UserError } from "../../../support/user-error";
import type { RemoteKeywords } from "../../remote";
import { TuberClient } from "../client";
import { TuberConnection } from "../connection";
import { requireHostname } from "../http";
import {
  dictionary,
  numberedEntries,
  numberedFromOne,
  type HardwareDictionary,
  type NumberedHardware,
} from "./collections";
import { HardwareObject, optionalText, requireAttributes } from "./hardware-object";
import { Query } from "./query";
import { MGMEZZ04, ReadoutModule } from "./readout";
import { TuberHardware } from "./tuber-hardware";

const MAX_SLOT = 64;
const COMMON_ATTRIBUTES = ["serial", "hostname", "slot", "objname", "timeout", "cbor", "online", "backplane_serial"];
const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

/** What a board is made from. */
export interface BoardAttributes {
  /** The serial number, as text so that it keeps its leading zeros. */
  readonly serial?: string;
  /** The address, as HOST or HOST:PORT. By default it follows from the serial, or from the crate and slot. */
  readonly hostname?: string;
  /** The board's place in its crate, from 1 to 64. */
  readonly slot?: number;
  /** The mezzanines in places 1 and 2. If left out, the board has both. */
  readonly mezzanines?: NumberedHardware<MGMEZZ04>;
  /** The name of the object on the server, if it is not that of the class. */
  readonly objname?: string;
  /** How long a request may take, in seconds: 600 if left out. */
  readonly timeout?: number;
  /** Whether replies are asked for in CBOR, which they are by default. With false they are always JSON. */
  readonly cbor?: boolean;
  /** A mark to filter boards by, true by default. It does not keep a call from the board. */
  readonly online?: boolean;
  /** The serial number of the crate that the board is in. */
  readonly backplane_serial?: string;
}

/** A board. Any name that it lacks itself is one of the real board's methods or constants. */
export class IceBoard extends TuberHardware {
  /** @internal */
  static readonly attributes = [...COMMON_ATTRIBUTES, "mezzanines"];
  /** @internal */
  static readonly family = { className: "IceBoard", objname: "IceBoard", hostPrefix: "iceboard" };
  /** The serial number, or null if none was given. */
  readonly serial: string | null;
  /** The address that was given, or null. `tuber_hostname` is the one that calls go to. */
  hostname: string | null;
  /** A mark to filter boards by. It does not keep a call from the board. */
  online: boolean;
  /** The serial number that was given for its crate, or null. */
  readonly backplane_serial: string | null;
  /** The mezzanines by their place, 1 or 2. */
  readonly mezzanine: HardwareDictionary<number, MGMEZZ04>;
  /** The board's place in its crate, from 1, or null. */
  slot: number | null;
  private readonly tuberSettings: { readonly objname: string; readonly timeoutS?: number; readonly cbor: boolean };
  private isMock = false;
  private madeClient: TuberClient | null = null;

  constructor(attributes: BoardAttributes = {}) {
    super();
    requireAttributes(attributes, new.target);
    const { slot = null, timeout } = attributes;
    if (timeout !== undefined && !(typeof timeout === "number" && timeout > 0))
      throw badValue("timeout", timeout, "a number of seconds above 0");
    this.slot = slot === null ? null : requireInteger("slot", slot, 1, MAX_SLOT);
    this.serial = optionalText("serial", attributes.serial);
    this.hostname = optionalText("hostname", attributes.hostname);
    if (this.hostname !== null) requireHostname(this.hostname);
    const objname = optionalText("objname", attributes.objname) ?? new.target.family.objname;
    this.tuberSettings = { objname, timeoutS: timeout, cbor: trueByDefault("cbor", attributes.cbor) };
    this.online = trueByDefault("online", attributes.online);
    this.backplane_serial = optionalText("backplane_serial", attributes.backplane_serial);
    const hasMezzanines = new.target.attributes.includes("mezzanines");
    const mezzanines = attributes.mezzanines ?? (hasMezzanines ? [new MGMEZZ04(), new MGMEZZ04()] : []);
    this.mezzanine = dictionary(numberedEntries("mezzanines", mezzanines, MGMEZZ04, 2));
    this.adoptObjects(this.mezzanine.values());
    for (const [number, mezzanine] of this.mezzanine.items()) mezzanine.mezzanine = number;
  }

  /** The mezzanines, as a query. */
  get mezzanines(): Query<MGMEZZ04> {
    return Query.of(MGMEZZ04, this.mezzanine.values(), `${this.toString()} has no mezzanines`);
  }

  /** The crate that holds the board, or null. */
  get crate(): IceCrate | null {
    return this.parentObject as IceCrate | null;
  }

  /** Where calls go. Reading it contacts nothing. */
  get tuber_hostname(): string {
    if (this.isMock && !LOOPBACK.test(this.hostname ?? "")) {
      const remedy =
        "Set its hostname to a server on loopback, such as one of simulateBoards(), or remove the !flavour.";
      throw new UserError(`${this.toString()} is in a mock map, so it has no real address.`, remedy);
    }
    if (this.hostname !== null) return this.hostname;
    const { hostPrefix } = (this.constructor as typeof IceBoard).family;
    const bySlot = this.crate?.serial ? `slot${this.slot}.crate${this.crate.serial}.local` : "";
    const derived = this.serial === null ? bySlot : `${hostPrefix}${this.serial}.local`;
    if (/^[\w.-]+$/.test(derived)) return derived;
    throw new UserError(`${this.toString()} has no address.`, "Give it a hostname, or a serial of letters and digits.");
  }

  /** The name that rfmux has for `tuber_resolve`. */
  resolve(): Promise<this> {
    return this.tuber_resolve();
  }

  /** @internal From now on only a server on loopback can stand for it. */
  becomeMock(): void {
    this.isMock = true;
    if (!LOOPBACK.test(this.hostname ?? "")) this.hostname = null;
  }

  /** @internal */
  get tuberClient(): TuberClient {
    const { objname, timeoutS, cbor } = this.tuberSettings;
    const hostname = this.tuber_hostname;
    if (this.madeClient?.connection.hostname === hostname) return this.madeClient;
    return (this.madeClient = new TuberClient(new TuberConnection(hostname, cbor), objname, timeoutS));
  }

  /** @internal */
  get tuberKeywords(): RemoteKeywords {
    return {};
  }

  /** @internal */
  get pathStep(): string {
    const name = this.serial ?? this.hostname;
    return `${(this.constructor as typeof IceBoard).family.className}(${name === null ? (this.slot ?? "") : `'${name}'`})`;
  }

  /** @internal */
  override get childObjects(): readonly HardwareObject[] {
    return this.mezzanine.values();
  }

  /** @internal */
  override get uniqueAs(): string | null {
    return this.serial && `a board with the serial ${this.serial}`;
  }
}

function trueByDefault(key: string, value: unknown): boolean {
  if (value === undefined || value === null) return true;
  if (typeof value === "boolean" || value === 0 || value === 1) return Boolean(value);
  throw badValue(key, value, "true or false");
}

/** An IceBoard that runs the firmware for frequency-multiplexed readout. */
export class Dfmux extends IceBoard {
  /** @internal */
  static override readonly family = { className: "Dfmux", objname: "Dfmux", hostPrefix: "iceboard" };
}

/** The board of rfmux, which has 8 modules of 1024 channels and no mezzanines. */
export class CRS extends IceBoard {
  /** @internal */
  static override readonly attributes = COMMON_ATTRIBUTES;
  /** @internal */
  static override readonly family = { className: "CRS", objname: "Dfmux", hostPrefix: "rfmux" };
  /** The readout modules by their number, from 1 to 8. */
  readonly module: HardwareDictionary<number, ReadoutModule> = numberedFromOne(
    8,
    (n) => new ReadoutModule(this, n, 1024),
  );

  /** The readout modules, as a query. */
  get modules(): Query<ReadoutModule> {
    return Query.of(ReadoutModule, this.module.values());
  }

  /** @internal */
  override get childObjects(): readonly HardwareObject[] {
    return this.module.values();
  }
}

/** A crate that holds boards in numbered slots. */
export class IceCrate extends HardwareObject {
  /** @internal */
  static readonly attributes = ["serial", "slots"];
  /** The serial number, or null if none was given. */
  readonly serial: string | null;
  /** The boards by their slot, from 1. */
  readonly slot: HardwareDictionary<number, IceBoard>;

  constructor(attributes: { readonly serial?: string; readonly slots?: NumberedHardware<IceBoard> } = {}) {
    super();
    requireAttributes(attributes, IceCrate);
    this.serial = optionalText("serial", attributes.serial);
    this.slot = dictionary(numberedEntries("slots", attributes.slots, IceBoard, MAX_SLOT));
    this.adoptObjects(this.slot.values());
    for (const [number, board] of this.slot.items()) {
      if ((board.slot ??= number) === number) continue;
      throw new UserError(`${board.pathStep} gives slot ${board.slot} but is in slot ${number}.`, "Make them agree.");
    }
  }

  /** The boards, as a query. */
  get slots(): Query<IceBoard> {
    return Query.of(IceBoard, this.slot.values(), `${this.toString()} lists no boards in its slots`);
  }

  /** @internal */
  get pathStep(): string {
    return `IceCrate(${this.serial === null ? "" : `'${this.serial}'`})`;
  }

  /** @internal */
  override get childObjects(): readonly HardwareObject[] {
    return this.slot.values();
  }

  /** @internal */
  override get uniqueAs(): string | null {
    return this.serial && `a crate with the serial ${this.serial}`;
  }
}

/** The name that rfmux has for an IceCrate. */
export const Crate = IceCrate;
/** The name that rfmux has for an IceCrate. */
export type Crate = IceCrate;
