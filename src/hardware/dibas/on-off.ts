import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { RemoteKeywords } from "../remote";
import { gather, requireObeyed, startTogether, waitForScan, warnOfFailures, type Replies } from "./ensemble";
import { endingAtInterrupt } from "./interruption";
import type { PlayerClient } from "./player-client";
import { isRefusal } from "./protocol";

/** The pair of scans that `dealer.observeOnOff` ran. */
export interface OnOffScans {
  /** The number of the On scan. */
  readonly on: number;
  /** The number of the Off scan. */
  readonly off: number;
}

/** The banks that are still taking part. One that fails or refuses is warned of, and left out from then on. */
class Participants {
  constructor(
    public clients: readonly PlayerClient[],
    private readonly reporter: Reporter,
  ) {}

  async tell(proc: string, args: unknown[] = [], kwargs: RemoteKeywords = {}): Promise<Replies> {
    return this.keepThoseThatObeyed(await gather(this.clients, (client) => client.call(proc, { args, kwargs })));
  }

  async scan(): Promise<void> {
    this.keepThoseThatObeyed((await startTogether(this.clients)) as Replies);
    this.keepThoseThatObeyed(await waitForScan(this.clients, { verbose: true }, this.reporter));
  }

  private keepThoseThatObeyed(replies: Replies): Replies {
    this.clients = this.clients.filter(({ link }) => !isRefusal(replies[link.bank]));
    if (this.clients.length === 0) requireObeyed(replies);
    return warnOfFailures(replies, this.reporter, { refusalsToo: true });
  }
}

/** A Player knows nothing of the telescope, so the pair is marked in its status. A simulated bank points by that. */
export function observeOnOff(clients: readonly PlayerClient[], reporter: Reporter): Promise<OnOffScans> {
  return endingAtInterrupt(async (checkpoint) => {
    const banks = new Participants(clients, reporter);
    const states = Object.entries(await banks.tell("scan_status"));
    const [busy] = states.find(([, reply]) => (reply as unknown[] | null)?.[0] === true) ?? [];
    if (busy) throw new UserError(`${busy} is scanning.`, "Use wait_for_scan or stop_scan first.");
    await banks.tell("prepare");
    const lastScan = await agreeScanNumber(banks);
    try {
      for (const PROCSEQN of [1, 2]) {
        await banks.tell("set_status", [], { PROCNAME: "OnOff", PROCSEQN });
        checkpoint();
        await banks.scan();
      }
    } finally {
      if (banks.clients.length > 0) await banks.tell("set_status", [], { PROCNAME: "Track", PROCSEQN: 1 });
    }
    return { on: lastScan + 1, off: lastScan + 2 };
  });
}

/** A restarted Player counts from the beginning again, but the files of one pair must agree on its numbers. */
async function agreeScanNumber(banks: Participants): Promise<number> {
  const counters = await banks.tell("get_status", [["SCAN"]]);
  const numbers = Object.values(counters).map((status) => Number((status as RemoteKeywords | null)?.SCAN));
  const known = numbers.filter(Number.isInteger);
  const lastScan = known.length > 0 ? Math.max(...known) : 1;
  await banks.tell("set_scan_number", [lastScan]);
  return lastScan;
}
