import { asNumber, type Checks } from "../../support/arguments";
import { didYouMean } from "../../support/names";
import { UserError } from "../../support/user-error";
import { listMethods, type Arguments, type Discovery, type RemoteKeywords } from "../remote";
import type { PlayerLink } from "./link";
import { PlayerError, isRefusal, requireStartTime, timeArray } from "./protocol";

/** How long a Dealer waits for each kind of call, in seconds. */
export interface DealerTimeouts {
  /** The time to reach a Player; 3 s by default. A call that fails here was never sent. */
  connect: number;
  /** The time for the Dealer's own questions, as when it makes the status table or agrees a start; 10 s by default. */
  poll: number;
  /**
   * How long the Dealer goes on asking a silent Player, while it waits for a scan or agrees a start; 180 s by default.
   */
  patience?: number;
  /** The time for any other method of a bank; 180 s by default. */
  bank: number;
  /** The time for a method of `valon` or `roach`; 60 s by default. */
  part: number;
  /** The time for `set_mode`; 120 s by default. */
  set_mode: number;
  /** The time for `start`, beyond the start time itself; 30 s by default. */
  start: number;
}

export const DEFAULT_TIMEOUTS: Readonly<Required<DealerTimeouts>> = {
  connect: 3,
  poll: 10,
  patience: 180,
  bank: 180,
  part: 60,
  set_mode: 120,
  start: 30,
};

export const TIMEOUT_CHECKS = Object.fromEntries(
  Object.keys(DEFAULT_TIMEOUTS).map((name) => [name, asNumber({ min: 0 })]),
) as Checks<DealerTimeouts>;

export const NO_ARGUMENTS: Arguments = { args: [], kwargs: {} };

/** One remote object of a Player. It steers round the calls that a real Player gets wrong or dies of. */
export class PlayerClient implements Discovery {
  private methods?: ReadonlyMap<string, string>;
  private readonly parts: Record<string, PlayerClient> = {};

  constructor(
    readonly link: PlayerLink,
    readonly timeouts: Required<DealerTimeouts>,
    private readonly name = "bank",
  ) {}

  part(name: "valon" | "roach"): PlayerClient {
    return (this.parts[name] ??= new PlayerClient(this.link, this.timeouts, `bank.${name}`));
  }

  async call(proc: string, given: Arguments): Promise<unknown> {
    if (this.name !== "bank") return this.send(proc, given, this.timeouts.part);
    if (proc === "set_param" || proc === "set_status") requireSafeValues(proc, given);
    if (proc === "set_param") return this.setParameters(given.kwargs);
    if (proc === "start") return this.start(startTimeIn(given));
    return this.send(proc, given, proc === "set_mode" ? this.timeouts.set_mode : this.timeouts.bank);
  }

  /** A question that changes nothing and should be answered at once. */
  poll(proc: string, timeoutS = this.timeouts.poll): Promise<unknown> {
    return this.send(proc, NO_ARGUMENTS, timeoutS);
  }

  async names(): Promise<string[]> {
    return [...(await this.discover()).keys()].sort();
  }

  async help(member?: string): Promise<string> {
    const methods = await this.discover();
    if (member === undefined) return listMethods(methods);
    const description = methods.get(member);
    if (description === undefined) throw this.noSuchMethod(member, methods);
    return description || `${member} has no description.`;
  }

  private start(startMs: number | undefined): Promise<unknown> {
    if (startMs === undefined) return this.send("start", NO_ARGUMENTS, this.timeouts.bank);
    const timeoutS = Math.max(0, (startMs - Date.now()) / 1000) + this.timeouts.start;
    return this.send("start", { args: [timeArray(startMs)], kwargs: {} }, timeoutS);
  }

  /** A real Player applies one keyword of a request and drops the rest. */
  private async setParameters(parameters: RemoteKeywords): Promise<unknown> {
    const calls = Object.entries(parameters)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => ({ name: this.name, proc: "set_param", args: [], kwargs: { [key]: value } }));
    if (calls.length === 0) return null;
    const replies = await this.link.callInTurn(calls, this.timeouts.bank, this.timeouts.connect);
    return replies.find(isRefusal) ?? replies.at(-1);
  }

  private async send(proc: string, given: Arguments, timeoutS: number): Promise<unknown> {
    try {
      return await this.link.call({ name: this.name, proc, ...given }, timeoutS, this.timeouts.connect);
    } catch (error) {
      if (!(error instanceof PlayerError)) throw error;
      if (error.outcome !== "raised") this.methods = undefined; // It may come back as another version.
      throw await this.explained(proc, error);
    }
  }

  private async explained(proc: string, error: PlayerError): Promise<PlayerError> {
    const { exception } = error;
    if (proc === "get_param" && exception?.className === "AttributeError") {
      const remedy = "get_param fails on all real Players: use prepare, then get_status.";
      return new PlayerError(error.bank, "raised", error.message, remedy, exception);
    }
    if (exception?.className !== "KeyError" || proc === "list_methods" || !exception.message.includes(`'${proc}'`)) {
      return error;
    }
    const methods = await this.discover().catch(() => undefined);
    return methods && !methods.has(proc) ? this.noSuchMethod(proc, methods) : error;
  }

  private noSuchMethod(proc: string, methods: ReadonlyMap<string, string>): PlayerError {
    const problem = `${this.name.replace("bank", this.link.bank)} has no method ${proc}.`;
    const remedy = `${didYouMean(proc, methods.keys())}Its help() lists the ${methods.size} that it has.`;
    return new PlayerError(this.link.bank, "raised", problem, remedy);
  }

  private async discover(): Promise<ReadonlyMap<string, string>> {
    if (this.methods) return this.methods;
    const listed = await this.poll("list_methods");
    const pairs = Array.isArray(listed) ? listed.filter((pair): pair is unknown[] => Array.isArray(pair)) : [];
    const methods = new Map(pairs.map(([name, doc]) => [String(name), unindent(String(doc ?? ""))]));
    // A bank lists nothing for a ROACH that it has yet to reach, so only a real list is kept.
    if (methods.size > 0) this.methods = methods;
    return methods;
  }
}

export function startTimeIn({ args, kwargs }: Arguments): number | undefined {
  if (args.length + Object.keys(kwargs).length > 1 || Object.keys(kwargs).some((name) => name !== "starttime")) {
    throw new UserError("start takes only the start time.", "Use start() or start(time).");
  }
  const time = args[0] ?? kwargs.starttime;
  return time === undefined || time === null ? undefined : requireStartTime(time);
}

function requireSafeValues(proc: string, { args, kwargs }: Arguments): void {
  if (args.length > 0) throw new UserError(`${proc} takes only keywords.`, `Write ${proc}({ name: value }).`);
  for (const [name, value] of Object.entries(kwargs)) {
    if (typeof value === "string" && /[^ -~]/.test(value)) {
      throw new UserError(`${proc}: ${name} is not plain ASCII, which a Player needs.`, "Spell it without accents.");
    }
    if ((name === "scan_length" || name === "exposure") && value !== undefined && !Number.isFinite(value)) {
      throw new UserError(`${proc}: ${name} must be a number.`, "Give it in seconds, without quotes.");
    }
  }
}

function unindent(docstring: string): string {
  const indents = docstring.match(/(?<=\n) *(?=\S)/g) ?? [""];
  const common = indents.reduce((least, indent) => (indent.length < least.length ? indent : least));
  return docstring.replaceAll(`\n${common}`, "\n").trim();
}
