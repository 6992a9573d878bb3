import { inspect } from "node:util";
import { asOptions, asReporter, asToggle, checkedOptions, type Checks } from "../../support/arguments";
import { didYouMean } from "../../support/names";
import { isPlainObject } from "../../support/plain-object";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { DISCOVERY, splitKeywords, type Discovery, type RemoteKeywords } from "../remote";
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
  type ScanWaitOptions,
} from "./ensemble";
import { PlayerLink } from "./link";
import { observeOnOff, type OnOffScans } from "./on-off";
import { DEFAULT_TIMEOUTS, PlayerClient, TIMEOUT_CHECKS, startTimeIn, type DealerTimeouts } from "./player-client";
import { playerProxy, type Player } from "./player-proxy";
import { timeArray, type PlayerRefusal } from "./protocol";
import { startSimulatedBanks, type SimulatedBanks, type BankSimulation } from "./simulated-banks";

/** The address of each bank's Player, or the name of a dibas.conf. */
export type PlayerAddresses = Readonly<Record<string, string>> | string;

/** How long a Dealer waits, and whom it warns. */
export interface DealerOptions {
  /** The limits that are to differ from the defaults, in seconds. */
  readonly timeouts?: Partial<DealerTimeouts>;
  /** Takes a warning for each Player that fails. */
  readonly reporter?: Reporter;
}

const DEALER_CHECKS: Checks<DealerOptions> = { timeouts: asOptions(TIMEOUT_CHECKS), reporter: asReporter };

/**
 * Commands DIBAS Players. A call goes to all active Players at once and gives `{ bank: reply }`. A Player that fails
 * has `[false, reason]` there, and is warned of. Arguments are the Player's own, with keywords as a trailing object.
 */
export class Dealer {
  /** How long each kind of call may take, in seconds. They may be changed at any time. */
  readonly timeouts: DealerTimeouts;
  readonly #reporter: Reporter;
  #clients?: ReadonlyMap<string, PlayerClient>;
  #activeNames = new Set<string>();
  #simulation?: SimulatedBanks;

  /** With no Players given, `$DIBAS_DIR/etc/config/dibas.conf` is read on first use. Nothing is contacted before. */
  constructor(players?: PlayerAddresses, options: DealerOptions = {}) {
    const { timeouts, reporter = defaultReporter } = checkedOptions("Dealer", options, DEALER_CHECKS);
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
  async simulate(simulation: BankSimulation = {}): Promise<string> {
    const banks = await startSimulatedBanks(simulation);
    this.add_active_player(...this.connect(banks.urls));
    this.#simulation = banks;
    return banks.dataFolder;
  }

  /** Ends the simulated banks, if there are any. No Player is left in their place, so no call strays to a real one. */
  close(): void {
    if (!this.#simulation) return;
    this.#simulation.close();
    this.#simulation = undefined;
    this.#clients = new Map();
    this.#activeNames = new Set();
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

  /** Returns the names of all Players. */
  list_available_players(): string[] {
    return [...this.#available().keys()];
  }

  /** Returns the names of the Players that calls go to. */
  list_active_players(): string[] {
    return this.list_available_players().filter((name) => this.#activeNames.has(name));
  }

  /** Lets calls go to these Players too, and returns the names of all that are active. */
  add_active_player(...names: string[]): string[] {
    for (const { link } of names.flat().map((name) => this.#client(name))) this.#activeNames.add(link.bank);
    return this.list_active_players();
  }

  /** Leaves these Players out of calls, and returns the names of those that are still active. */
  remove_active_player(...names: string[]): string[] {
    for (const { link } of names.flat().map((name) => this.#client(name))) this.#activeNames.delete(link.bank);
    return this.list_active_players();
  }

  /** Loads a mode, given as `(mode, bandwidth, force)`. The bandwidth is the Valon frequency in MHz. */
  set_mode(...args: unknown[]): Promise<Replies> {
    return this.#each("set_mode", args);
  }

  /** Gives `[true, mode]` if all active Players have the same mode, and otherwise `[false, replies]`. */
  async get_mode(): Promise<[true, string | null] | [false, Replies]> {
    const replies = await this.#each("get_mode", []);
    const [mode, ...others] = Object.values(replies);
    const agreed = (mode === null || typeof mode === "string") && others.every((other) => other === mode);
    return agreed ? [true, mode] : [false, replies];
  }

  /** Gives the names of the modes, from the first active Player that answers. */
  list_modes(): Promise<string[]> {
    return this.#anyOne("list_modes", []) as Promise<string[]>;
  }

  /** Sets parameters of the mode, which take effect at `prepare`. */
  set_param(parameters: RemoteKeywords = {}): Promise<Replies> {
    return this.#each("set_param", [parameters]);
  }

  /** Gives the value of one parameter, or of all. Real Players fail at it. */
  get_param(name?: string | RemoteKeywords): Promise<Replies> {
    return this.#each("get_param", name === undefined ? [] : [name]);
  }

  /** Says what one parameter means, or what all do, from the first active Player that answers. */
  help_param(name?: string | RemoteKeywords): Promise<unknown> {
    return this.#anyOne("help_param", name === undefined ? [] : [name]);
  }

  /** Stores keys and their values in each Player's status memory. */
  set_status(values: RemoteKeywords = {}): Promise<Replies> {
    return this.#each("set_status", [values]);
  }

  /** Gives the value of one key of the status memory, those of a list of keys, or by default all of them. */
  get_status(keys?: string | readonly string[] | RemoteKeywords): Promise<Replies> {
    return this.#each("get_status", keys === undefined ? [] : [keys]);
  }

  /** Removes all switching states. */
  clear_switching_states(): Promise<Replies> {
    return this.#each("clear_switching_states", []);
  }

  /** Appends a switching state, given as `(duration, blank, cal, sig_ref_1)`. The duration is in seconds. */
  add_switching_state(...args: unknown[]): Promise<Replies> {
    return this.#each("add_switching_state", args);
  }

  /**
   * Sets the switching phases, given as `(period, ss_list)`. The period is in seconds, and each phase is
   * `[start_fraction, sig_ref, cal, blanking_s]`.
   */
  set_gbt_ss(...args: unknown[]): Promise<Replies> {
    return this.#each("set_gbt_ss", args);
  }

  /** Puts the parameters and the switching states into effect. */
  prepare(): Promise<Replies> {
    return this.#each("prepare", []);
  }

  /** Sets the scan counter. The next scan has the number after this one. */
  set_scan_number(num: number | RemoteKeywords): Promise<Replies> {
    return this.#each("set_scan_number", [num]);
  }

  /** Adds one to the scan counter. */
  increment_scan_number(): Promise<Replies> {
    return this.#each("increment_scan_number", []);
  }

  /**
   * Gives the first start time that suits all, as `[year, month, day, hour, minute, second, microsecond]` in UTC. It is
   * null if no Player is ready.
   */
  async earliest_start(): Promise<number[] | null> {
    const { replies, earliestMs } = await askEarliestStart(this.#active());
    warnOfFailures(replies, this.#reporter);
    return earliestMs === undefined ? null : timeArray(earliestMs);
  }

  /** Starts all at one time: the earliest, unless one is given. One that is too soon gives `[false, reason]`. */
  async start(starttime?: Date | string | ArrayLike<number> | RemoteKeywords): Promise<Replies | PlayerRefusal> {
    const replies = await startTogether(this.#active(), startTimeIn(splitKeywords([starttime])));
    return Array.isArray(replies) ? replies : warnOfFailures(replies, this.#reporter);
  }

  /** Gives whether each Player is scanning, with its NETSTAT and DISKSTAT. */
  scan_status(): Promise<Replies> {
    return this.#each("scan_status", []);
  }

  /** Has the Players receive packets without recording them, until `stop`. */
  monitor(): Promise<Replies> {
    return this.#each("monitor", []);
  }

  /** Ends the scan, or monitor mode. */
  stop(): Promise<Replies> {
    return this.#each("stop", []);
  }

  /** Waits until every Player that answers is idle. */
  async wait_for_scan(how: boolean | ScanWaitOptions = {}): Promise<void> {
    const given = typeof how === "object" ? how : { verbose: how };
    const waiting = checkedOptions("wait_for_scan", given, { verbose: asToggle, any: asToggle });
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

  /** Gives the state of every available bank as a table of text. */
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
