import { didYouMean } from "../../support/names";
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";
import { configuredPlayers, readConfig, standardConfigFile } from "./config";
import { PlayerLink } from "./link";
import { PlayerClient, type DealerTimeouts } from "./player-client";
import { playerProxy, type Player } from "./player-proxy";
import { startSimulatedBanks, type BankSimulation, type SimulatedBanks } from "./simulated-banks";

/** The address of each bank's Player, or the name of a dibas.conf. */
export type PlayerAddresses = Readonly<Record<string, string>> | string;

const HOW_TO_BEGIN =
  "Type simbanks for simulated ones; for real ones use connect_banks, 'dibas.conf' or set DIBAS_DIR.";

/** The Players that a Dealer knows, and which of them are active. The site's dibas.conf is read on first use. */
export class Roster {
  simulation?: SimulatedBanks;
  private clients?: ReadonlyMap<string, PlayerClient>;
  private chosen = new Set<string>();

  constructor(private readonly timeouts: Required<DealerTimeouts>) {}

  connect(players: PlayerAddresses): void {
    const urls = typeof players === "string" ? configuredPlayers(readConfig(players), players) : players;
    if (!isPlainObject(urls) || Object.keys(urls).length === 0) {
      throw new UserError("A Dealer needs Players.", "Give { BANKA: 'tcp://HOST:PORT' }, or the name of a dibas.conf.");
    }
    const links = Object.entries(urls).map(([bank, url]) => new PlayerLink(bank, url));
    this.endSimulation();
    this.clients = new Map(links.map((link) => [link.bank, new PlayerClient(link, this.timeouts)]));
    this.chosen = new Set(this.clients.has("BANKA") ? ["BANKA"] : []);
  }

  async simulate(simulation: BankSimulation): Promise<SimulatedBanks> {
    const banks = await startSimulatedBanks(simulation);
    this.connect(banks.urls);
    this.activate(Object.keys(banks.urls));
    return (this.simulation = banks);
  }

  endSimulation(): void {
    if (!this.simulation) return;
    this.simulation.close();
    this.simulation = undefined;
    this.clients = new Map();
    this.chosen = new Set();
  }

  available(): ReadonlyMap<string, PlayerClient> {
    const file = this.clients ? undefined : standardConfigFile();
    if (file) this.connect(file);
    if (!this.clients?.size) throw new UserError("The Dealer has no Players.", HOW_TO_BEGIN);
    return this.clients;
  }

  availableNames(): string[] {
    return [...this.available().keys()];
  }

  activeNames(): string[] {
    return this.availableNames().filter((name) => this.chosen.has(name));
  }

  /** There is at least one, since a call to none would seem to succeed. */
  active(): PlayerClient[] {
    const clients = this.activeNames().map((name) => this.client(name));
    if (clients.length > 0) return clients;
    throw new UserError("No Player is active.", `Use add_active_player: ${this.availableNames().join(", ")}.`);
  }

  activate(names: readonly string[]): void {
    for (const { link } of names.map((name) => this.client(name))) this.chosen.add(link.bank);
  }

  deactivate(names: readonly string[]): void {
    for (const { link } of names.map((name) => this.client(name))) this.chosen.delete(link.bank);
  }

  /** The active Players by name. Asking for any other bank is an error. */
  players(): Readonly<Record<string, Player>> {
    const active = this.activeNames().map((name) => [name, playerProxy(this.client(name))]);
    return new Proxy(Object.fromEntries(active), {
      get: (players, name): unknown => {
        if (name in players || typeof name !== "string" || !/^(bank|BANK)/.test(name))
          return Reflect.get(players, name);
        const { bank } = this.client(name).link;
        throw new UserError(`${bank} is not active.`, `Call add_active_player('${bank}') first.`);
      },
    });
  }

  /** It reads no file. */
  summary(): string {
    if (!this.clients?.size) {
      const file = this.clients ? undefined : standardConfigFile();
      return file ? `will read ${file}` : `no Players. ${HOW_TO_BEGIN}`;
    }
    const lists = `available: ${this.availableNames().join(" ")}; active: ${this.activeNames().join(" ")}`;
    return this.simulation ? `SIMULATED banks; ${lists}` : lists;
  }

  private client(name: string): PlayerClient {
    const client = this.available().get(name);
    if (client) return client;
    const known = this.availableNames();
    const remedy = `${didYouMean(String(name), known)}The Players are ${known.join(", ")}.`;
    throw new UserError(`There is no Player ${name}.`, remedy);
  }
}
