import { inspect } from "node:util";
import { asOptions, asReporter, asToggle, checkedOptions, type Checks } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { DISCOVERY, splitKeywords, type Discovery, type RemoteKeywords } from "../remote";
import { askBankStatus, formatBankStatus, type BankStatus } from "./bank-status";
import { DEALER_HELP, describeMethodsOf } from "./dealer-help";
import { askAnyOne, askEarliestStart, errorBehind, gather, requireObeyed } from "./ensemble";
import { startTogether, warnOfFailures, type Replies } from "./ensemble";
import { observeOnOff, type OnOffScans } from "./on-off";
import { DEFAULT_TIMEOUTS, TIMEOUT_CHECKS, startTimeIn, type DealerTimeouts } from "./player-client";
import type { Player } from "./player-proxy";
import { timeArray, type PlayerRefusal } from "./protocol";
import { Roster, type PlayerAddresses } from "./roster";
import { waitForScan, type ScanWaitOptions } from "./scan-wait";
import type { BankSimulation } from "./simulated-banks";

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
  readonly timeouts: Required<DealerTimeouts>;
  readonly #reporter: Reporter;
  readonly #roster: Roster;

  /** With no Players given, `$DIBAS_DIR/etc/config/dibas.conf` is read on first use. Nothing is contacted before. */
  constructor(players?: PlayerAddresses, options: DealerOptions = {}) {
    const { timeouts, reporter = defaultReporter } = checkedOptions("Dealer", options, DEALER_CHECKS);
    this.timeouts = { ...DEFAULT_TIMEOUTS, ...timeouts };
    this.#reporter = reporter;
    this.#roster = new Roster(this.timeouts);
    if (players !== undefined) this.connect(players);
  }

  /** Takes these Players in place of the present ones. Only BANKA begins active. */
  connect(players: PlayerAddresses): string[] {
    this.#roster.connect(players);
    return this.list_available_players();
  }

  /** Starts simulated banks on loopback, all active, in place of the present Players. Gives their data folder. */
  async simulate(simulation: BankSimulation = {}): Promise<string> {
    return (await this.#roster.simulate(simulation)).dataFolder;
  }

  /** Ends the simulated banks, if there are any. No Player is left in their place, so no call strays to a real one. */
  close(): void {
    this.#roster.endSimulation();
  }

  /** The folder that the simulated banks write in, while there are any. */
  get simulatedData(): string | undefined {
    return this.#roster.simulation?.dataFolder;
  }

  /** The active Players by name. */
  get players(): Readonly<Record<string, Player>> {
    return this.#roster.players();
  }

  /** Returns the names of all Players. */
  list_available_players(): string[] {
    return this.#roster.availableNames();
  }

  /** Returns the names of the Players that calls go to. */
  list_active_players(): string[] {
    return this.#roster.activeNames();
  }

  /** Lets calls go to these Players too, and returns the names of all that are active. */
  add_active_player(...names: string[]): string[] {
    this.#roster.activate(names.flat());
    return this.list_active_players();
  }

  /** Leaves these Players out of calls, and returns the names of those that are still active. */
  remove_active_player(...names: string[]): string[] {
    this.#roster.deactivate(names.flat());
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
  async list_modes(): Promise<string[]> {
    return askAnyOne(this.#roster.active(), "list_modes", splitKeywords([])) as Promise<string[]>;
  }

  /** Sets parameters of the mode, which take effect at `prepare`. */
  set_param(parameters: RemoteKeywords = {}): Promise<Replies> {
    return this.#each("set_param", [parameters]);
  }

  /** Gives the value of one parameter, or of all. Real Players fail at it. */
  get_param(name?: string | RemoteKeywords): Promise<Replies> {
    return this.#each("get_param", parameterNamed(name));
  }

  /** Says what one parameter means, or what all do, from the first active Player that answers. */
  async help_param(name?: string | RemoteKeywords): Promise<unknown> {
    return askAnyOne(this.#roster.active(), "help_param", splitKeywords(parameterNamed(name)));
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
    const { replies, earliestMs } = await askEarliestStart(this.#roster.active(), this.#reporter);
    warnOfFailures(replies, this.#reporter);
    return earliestMs === undefined ? null : timeArray(earliestMs);
  }

  /** Starts all at one time: the earliest, unless one is given. One that is too soon gives `[false, reason]`. */
  async start(starttime?: Date | string | ArrayLike<number> | RemoteKeywords): Promise<Replies | PlayerRefusal> {
    const replies = await startTogether(this.#roster.active(), this.#reporter, startTimeIn(splitKeywords([starttime])));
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

  /** Waits until every Player is idle. It throws if one stays silent for `timeouts.patience`, or loses its scan. */
  async wait_for_scan(how: boolean | ScanWaitOptions = {}): Promise<void> {
    const given = typeof how === "object" ? how : { verbose: how };
    const waiting = checkedOptions("wait_for_scan", given, { verbose: asToggle, any: asToggle });
    const replies = await waitForScan(this.#roster.active(), waiting, this.#reporter);
    if (Object.values(replies).some(errorBehind)) requireObeyed(replies);
    // A Player with no mode refuses. It has no scan to wait for.
    warnOfFailures(replies, this.#reporter, { refusalsToo: true });
  }

  /** Calls any Bank method on all active Players, and throws one error if any of them fails or refuses. */
  async insist(method: string, ...args: unknown[]): Promise<Replies> {
    const given = splitKeywords(args);
    if (method === "start")
      return requireObeyed(await startTogether(this.#roster.active(), this.#reporter, startTimeIn(given)));
    return requireObeyed(await gather(this.#roster.active(), (client) => client.call(method, given)));
  }

  /** Prepares the scan and runs it twice, marked as the On and the Off of a pair. */
  async observeOnOff(): Promise<OnOffScans> {
    return observeOnOff(this.#roster.active(), this.#reporter);
  }

  /** The state of every available bank, active or not. */
  async status(): Promise<BankStatus[]> {
    const active = this.list_active_players();
    const asked = Array.from(this.#roster.available(), ([name, client]) =>
      askBankStatus(client, active.includes(name)),
    );
    return (await Promise.all(asked)).map((status) =>
      this.#roster.simulation ? { ...status, simulated: true } : status,
    );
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
    return `Dealer (${this.#roster.summary()})`;
  }

  async #each(proc: string, given: readonly unknown[]): Promise<Replies> {
    const replies = await gather(this.#roster.active(), (client) => client.call(proc, splitKeywords(given)));
    return warnOfFailures(replies, this.#reporter);
  }
}

/** The original Dealer calls this argument `param`, and a Player calls it `name`. */
function parameterNamed(given: string | RemoteKeywords | undefined): unknown[] {
  if (given === undefined) return [];
  if (typeof given !== "object" || given === null || !("param" in given)) return [given];
  const { param, ...others } = given;
  return [param, others];
}
