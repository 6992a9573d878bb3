import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { endingAtInterrupt } from "../interruption";
import type { RemoteKeywords } from "../remote";
import { gather, requireObeyed, startTogether, warnOfFailures, type Replies } from "./ensemble";
import { NO_ARGUMENTS, type PlayerClient } from "./player-client";
import { isRefusal } from "./protocol";
import { waitForScan } from "./scan-wait";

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

  /** These keys of the status of each bank that answers. */
  async status(...keys: string[]): Promise<[client: PlayerClient, status: RemoteKeywords][]> {
    const replies = await this.tell("get_status", [keys]);
    return this.clients.map((client) => [client, (replies[client.link.bank] ?? {}) as RemoteKeywords]);
  }

  async scan(checkpoint: () => void): Promise<void> {
    this.keepThoseThatObeyed((await startTogether(this.clients, this.reporter)) as Replies);
    checkpoint();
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
    checkpoint();
    await banks.tell("prepare");
    checkpoint();
    const lastScan = await agreeScanNumber(banks);
    try {
      for (const PROCSEQN of [1, 2]) {
        checkpoint();
        // The word that the last scan left in SCANREM must not be taken for the end of this one.
        await banks.tell("set_status", [], { PROCNAME: "OnOff", PROCSEQN, SCANREM: "scan pending" });
        checkpoint();
        await banks.scan(checkpoint);
        await requireWholeScan(banks, PROCSEQN === 1 ? "On" : "Off", lastScan + PROCSEQN);
      }
    } finally {
      if (banks.clients.length > 0) await banks.tell("set_status", [], { PROCNAME: "Track", PROCSEQN: 1 });
    }
    return { on: lastScan + 1, off: lastScan + 2 };
  });
}

/** A Player writes `scan terminated` only when a scan runs out. In the last second it has all its data, and shows -1. */
async function requireWholeScan(banks: Participants, role: "On" | "Off", scan: number): Promise<void> {
  const remedy = "The pair is not complete. See that nobody else commands the banks, and observe it again.";
  for (const [{ link }, status] of await banks.status("SCAN", "SCANREM")) {
    if (status.SCANREM !== "scan terminated" && !(Number(status.SCANREM) < 0)) {
      throw new UserError(`The ${role} scan, ${scan}, was cut short on ${link.bank}.`, remedy);
    }
    if (counterIn(status) !== scan) {
      const problem = `The scan number of ${link.bank} changed during the ${role} scan, ${scan}, which may have been cut short.`;
      throw new UserError(problem, remedy);
    }
  }
}

function counterIn({ SCAN }: RemoteKeywords): number | undefined {
  return /^\s*\d+\s*$/.test(String(SCAN)) ? Number(SCAN) : undefined;
}

/** A restarted Player counts from the beginning again, but the files of one pair must agree on its numbers. */
async function agreeScanNumber(banks: Participants): Promise<number> {
  // A Player keeps its counter when a new mode clears its status, and shows it again only once it has changed.
  const hiding = (await banks.status("SCAN")).flatMap(([client, status]) =>
    counterIn(status) === undefined ? [client] : [],
  );
  requireObeyed(await gather(hiding, (client) => client.call("increment_scan_number", NO_ARGUMENTS)));
  const counters = (await banks.status("SCAN")).map(([client, status]) => {
    const counter = counterIn(status);
    if (counter !== undefined) return hiding.includes(client) ? counter - 1 : counter;
    throw new UserError(`${client.link.bank} does not show its scan number.`, "Use set_scan_number, and try again.");
  });
  const lastScan = Math.max(...counters);
  await banks.tell("set_scan_number", [lastScan]);
  return lastScan;
}
