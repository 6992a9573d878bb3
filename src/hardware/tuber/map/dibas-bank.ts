import { defaultReporter } from "../../../support/reporter";
import { requireObeyed, startTogether } from "../../dibas/ensemble";
import { PlayerLink } from "../../dibas/link";
import { DEFAULT_TIMEOUTS, PlayerClient, startTimeIn } from "../../dibas/player-client";
import { playerProxy, type Player } from "../../dibas/player-proxy";
import { DISCOVERY, splitKeywords, type Discovery } from "../../remote";
import { RemoteHardware, requireAttributes, requiredText } from "./hardware-object";
import { QUERY_METHODS } from "./registry";

/** A DIBAS bank in a map. Any name that it lacks itself is one of its Player's methods. */
export class DibasBank extends RemoteHardware {
  /** @internal */
  static readonly attributes = ["name", "url"];
  /** @internal Banks that are started as a query start at one time. */
  static readonly [QUERY_METHODS] = new Map([["start", startAtOneTime]]);
  /** The name of the bank, such as `BANKA`. */
  readonly name: string;
  /** The address of its Player, as `tcp://HOST:PORT`. */
  readonly url: string;
  /** @internal */
  readonly playerClient: PlayerClient;
  private readonly playerObject: Player;

  constructor(attributes: { readonly name: string; readonly url: string }) {
    super();
    requireAttributes(attributes, DibasBank);
    this.name = requiredText("name", attributes.name, "DibasBank");
    this.url = requiredText("url", attributes.url, "DibasBank");
    this.playerClient = new PlayerClient(new PlayerLink(this.name, this.url), DEFAULT_TIMEOUTS);
    this.playerObject = playerProxy(this.playerClient);
  }

  /** @internal */
  remoteMember(name: string): unknown {
    return this.playerObject[name];
  }

  /** @internal */
  get [DISCOVERY](): Discovery {
    return this.playerClient;
  }

  /** @internal */
  get pathStep(): string {
    return `DibasBank('${this.name}')`;
  }

  /** @internal */
  override get uniqueAs(): string {
    return `a bank named ${this.name}`;
  }
}

async function startAtOneTime(banks: Iterable<DibasBank>, ...given: unknown[]): Promise<unknown[]> {
  const clients = Array.from(banks, ({ playerClient }) => playerClient);
  const replies = requireObeyed(await startTogether(clients, defaultReporter, startTimeIn(splitKeywords(given))));
  return clients.map(({ link }) => replies[link.bank]);
}
