import { inspect } from "node:util";
import { didYouMean } from "../../support/names";
import { isPlainObject } from "../../support/plain-object";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { DISCOVERY, splitKeywords, type Discovery, type Keywords } from "../remote";
import { askBankStatus, formatBankStatus, type BankStatus } from "./bank-status";
import { configuredPlayers, readConfig, standardConfigFile } from "./config";
import { DEALER_HELP, describeMethodsOf } from "./dealer-help";
import {
  askEarliestStart,
  gather,
  requireObeyed,
  startTogether,
  waitForScan,
  warnOfFailures,
  type Replies,
  type Waiting,
} from "./ensemble";
import { PlayerLink } from "./link";
import { observeOnOff, type OnOffScans } from "./on-off";
import { DEFAULT_TIMEOUTS, PlayerClient, startTimeIn, type Timeouts } from "./player-client";
import { playerProxy, type Player } from "./player-proxy";
import { timeArray, type Refusal } from "./protocol";
import { startSimulatedBanks, type SimulatedBanks, type Simulation } from "./simulated-banks";

/** The address of each bank's Player, or the name of a dibas.conf. */
export type PlayerAddresses = Readonly<Record<string, string>> | string;

export interface DealerOptions {
  readonly timeouts?: Partial<Timeouts>;
  /** Hears of each Player that fails. */
  readonly reporter?: Reporter;
}

/**
 * Commands DIBAS Players. A call goes to all active Players at once and gives `{ bank: reply }`. A Player that fails
 * has `[false, reason]` there, and is warned of. Arguments are the Player's own, with keywords as a trailing object.
 */
export class Dealer {
  /** In seconds; change them at any time. */
  readonly timeouts: Timeouts;
  readonly #reporter: Reporter;
  #clients?: ReadonlyMap<string, PlayerClient>;
  #activeNames = new Set<string>();
  #simulation?: SimulatedBanks;

  /** With no Players given, `$DIBAS_DIR/etc/config/dibas.conf` is read on first use. Nothing is contacted before. */
  constructor(players?: PlayerAddresses, { timeouts, reporter = defaultReporter }: DealerOptions = {}) {
    this.timeouts = { ...DEFAULT_TIMEOUTS, ...timeouts };
    this.#reporter = reporter;
    if (players !== undefined) this.connect(players);
  }

  /** Takes these Players in place of the present ones. Only BANKA begins active. */
  connect(players: PlayerAddresses): string[] {
    const urls = typeof players === "string" ? configuredPlayers(readConfig(players), players) : players;
    if (!isPlainObject(urls) || Object.keys(urls).length === 0) {
      throw new UserError("A Dealer needs Players.", "Give { BANKA: 'tcp://HOST:PORT' }, or the name of a dibas.conf.");
    }
    const links = Object.entries(urls).map(([bank, url]) => new PlayerLink(bank, url));
    this.close();
    this.#clients = new Map(links.map((link) => [link.bank, new PlayerClient(link, this.timeouts)]));
    this.#activeNames = new Set(this.#clients.has("BANKA") ? ["BANKA"] : []);
    return this.list_available_players();
  }

  /** Starts simulated banks on loopback, all active, in place of the present Players. Gives their data folder. */
  async simulate(simulation: Simulation = {}): Promise<string> {
    const banks = await startSimulatedBanks(simulation);
    this.add_active_player(...this.connect(banks.urls));
    this.#simulation = banks;
    return banks.dataFolder;
  }

  /** Ends the simulated banks, if there are any. No Player is left in their place, so no call strays to a real one. */
  close(): void {
    if (!this.#simulation) return;
    this.#simulation.close();
    [this.#simulation, this.#clients, this.#activeNames] = [undefined, new Map(), new Set()];
  }

  /** The folder that the simulated banks write in, while there are any. */
  get simulatedData(): string | undefined {
    return this.#simulation?.dataFolder;
  }

  /** The active Players by name. */
  get players(): Readonly<Record<string, Player>> {
    const active = this.list_active_players().map((name) => [name, playerProxy(this.#client(name))]);
    return new Proxy(Object.fromEntries(active), {
      get: (players, name): unknown => {
        if (name in players || typeof name !== "string" || !/^(bank|BANK)/.test(name))
          return Reflect.get(players, name);
        const { bank } = this.#client(name).link;
        throw new UserError(`${bank} is not active.`, `Call add_active_player('${bank}') first.`);
      },
    });
  }

  list_available_players(): string[] {
    return [...this.#available().keys()];
  }

  list_active_players(): string[] {
    return this.list_available_players().filter((name) => this.#activeNames.has(name));
  }

  add_active_player(...names: string[]): string[] {
    for (const { link } of names.flat().map((name) => this.#client(name))) this.#activeNames.add(link.bank);
    return this.list_active_players();
  }

  remove_active_player(...names: string[]): string[] {
    for (const { link } of names.flat().map((name) => this.#client(name))) this.#activeNames.delete(link.bank);
    return this.list_active_players();
  }

  /** `(mode, bandwidth, force)`. The bandwidth is the Valon frequency in MHz. */
  set_mode(...args: unknown[]): Promise<Replies> {
    return this.#each("set_mode", args);
  }

  /** `[true, mode]` if all agree, else `[false, replies]`. */
  async get_mode(): Promise<[true, string | null] | [false, Replies]> {
    const replies = await this.#each("get_mode", []);
    const [mode, ...others] = Object.values(replies);
    const agreed = (mode === null || typeof mode === "string") && others.every((other) => other === mode);
    return agreed ? [true, mode] : [false, replies];
  }

  list_modes(): Promise<string[]> {
    return this.#anyOne("list_modes", []) as Promise<string[]>;
  }

  set_param(parameters: Keywords = {}): Promise<Replies> {
    return this.#each("set_param", [parameters]);
  }

  get_param(name?: string | Keywords): Promise<Replies> {
    return this.#each("get_param", name === undefined ? [] : [name]);
  }

  help_param(name?: string | Keywords): Promise<unknown> {
    return this.#anyOne("help_param", name === undefined ? [] : [name]);
  }

  set_status(values: Keywords = {}): Promise<Replies> {
    return this.#each("set_status", [values]);
  }

  get_status(keys?: string | readonly string[] | Keywords): Promise<Replies> {
    return this.#each("get_status", keys === undefined ? [] : [keys]);
  }

  clear_switching_states(): Promise<Replies> {
    return this.#each("clear_switching_states", []);
  }

  /** `(duration, blank, cal, sig_ref_1)`, the duration in seconds. */
  add_switching_state(...args: unknown[]): Promise<Replies> {
    return this.#each("add_switching_state", args);
  }

  /** `(period, ss_list)`, with `[start_fraction, sig_ref, cal, blanking_s]` for each phase. */
  set_gbt_ss(...args: unknown[]): Promise<Replies> {
    return this.#each("set_gbt_ss", args);
  }

  prepare(): Promise<Replies> {
    return this.#each("prepare", []);
  }

  /** The next scan has the number after this one. */
  set_scan_number(num: number | Keywords): Promise<Replies> {
    return this.#each("set_scan_number", [num]);
  }

  increment_scan_number(): Promise<Replies> {
    return this.#each("increment_scan_number", []);
  }

  /** `[year, month, day, hour, minute, second, microsecond]` in UTC; null if no Player is ready. */
  async earliest_start(): Promise<number[] | null> {
    const { replies, earliestMs } = await askEarliestStart(this.#active());
    warnOfFailures(replies, this.#reporter);
    return earliestMs === undefined ? null : timeArray(earliestMs);
  }

  /** Starts all at one time: the earliest, unless one is given. One that is too soon gives `[false, reason]`. */
  async start(starttime?: Date | string | ArrayLike<number> | Keywords): Promise<Replies | Refusal> {
    const replies = await startTogether(this.#active(), startTimeIn(splitKeywords([starttime])));
    return Array.isArray(replies) ? replies : warnOfFailures(replies, this.#reporter);
  }

  scan_status(): Promise<Replies> {
    return this.#each("scan_status", []);
  }

  monitor(): Promise<Replies> {
    return this.#each("monitor", []);
  }

  stop(): Promise<Replies> {
    return this.#each("stop", []);
  }

  /** Waits until every Player that answers is idle. */
  async wait_for_scan(how: boolean | Waiting = {}): Promise<void> {
    const waiting = typeof how === "object" ? how : { verbose: how };
    // A Player that was restarted during the scan refuses, as it has no mode.
    warnOfFailures(await waitForScan(this.#active(), waiting, this.#reporter), this.#reporter, { refusalsToo: true });
  }

  /** Calls any Bank method on all active Players, and throws one error if any of them fails or refuses. */
  async insist(method: string, ...args: unknown[]): Promise<Replies> {
    const given = splitKeywords(args);
    if (method === "start") return requireObeyed(await startTogether(this.#active(), startTimeIn(given)));
    return requireObeyed(await gather(this.#active(), (client) => client.call(method, given)));
  }

  /** Prepares the scan and runs it twice, marked as the On and the Off of a pair. */
  async observeOnOff(): Promise<OnOffScans> {
    return observeOnOff(this.#active(), this.#reporter);
  }

  /** The state of every available bank, active or not. */
  async status(): Promise<BankStatus[]> {
    const ask = async ([name, client]: [string, PlayerClient]) => {
      const status = await askBankStatus(client, this.#activeNames.has(name));
      return this.#simulation ? { ...status, simulated: true } : status;
    };
    return Promise.all([...this.#available()].map(ask));
  }

  async statusTable(): Promise<string> {
    return formatBankStatus(await this.status());
  }

  /** The methods, or one method's description. */
  help(method?: string): Promise<string> {
    return DEALER_HELP.help(method);
  }

  /** @internal */
  get [DISCOVERY](): Discovery {
    return DEALER_HELP;
  }

  static {
    describeMethodsOf(this.prototype);
  }

  /** @internal */
  [inspect.custom](): string {
    if (!this.#clients?.size) {
      const file = this.#clients ? undefined : standardConfigFile();
      return file ? `Dealer (will read ${file})` : `Dealer (no Players. ${HOW_TO_BEGIN})`;
    }
    const lists = `available: ${[...this.#clients.keys()].join(" ")}; active: ${this.list_active_players().join(" ")}`;
    return `Dealer (${this.#simulation ? "SIMULATED banks; " : ""}${lists})`;
  }

  async #each(proc: string, given: readonly unknown[]): Promise<Replies> {
    const replies = await gather(this.#active(), (client) => client.call(proc, splitKeywords(given)));
    return warnOfFailures(replies, this.#reporter);
  }

  /** The reply of the first Player that has one. Those after it are not waited for. */
  async #anyOne(proc: string, given: readonly unknown[]): Promise<unknown> {
    const calls = this.#active().map((client) => client.call(proc, splitKeywords(given)));
    for (const outcome of calls.map((call) => Promise.allSettled([call]))) {
      const [reply] = await outcome;
      if (reply.status === "fulfilled") return reply.value;
    }
    return calls[0];
  }

  #available(): ReadonlyMap<string, PlayerClient> {
    const file = this.#clients ? undefined : standardConfigFile();
    if (file) this.connect(file);
    if (!this.#clients?.size) throw new UserError("The Dealer has no Players.", HOW_TO_BEGIN);
    return this.#clients;
  }

  #active(): PlayerClient[] {
    const clients = this.list_active_players().map((name) => this.#client(name));
    if (clients.length > 0) return clients;
    throw new UserError("No Player is active.", `Use add_active_player: ${this.list_available_players().join(", ")}.`);
  }

  #client(name: string): PlayerClient {
    const client = this.#available().get(name);
    if (client) return client;
    const known = this.list_available_players();
    const remedy = `${didYouMean(String(name), known)}The Players are ${known.join(", ")}.`;
    throw new UserError(`There is no Player ${name}.`, remedy);
  }
}

const HOW_TO_BEGIN =
  "Type simbanks for simulated ones; for real ones use connect_banks, 'dibas.conf' or set DIBAS_DIR.";
