import { setTimeout as delay } from "node:timers/promises";
import { isPlainObject } from "../../support/plain-object";
import type { Reporter } from "../../support/reporter";
import { Interrupted, endingAtInterrupt } from "../interruption";
import type { RemoteKeywords } from "../remote";
import { gather, type Replies } from "./ensemble";
import { NO_ANSWER_YET, POLL_INTERVAL_MS, Patience } from "./patience";
import type { PlayerClient } from "./player-client";
import { NO_MODE, PlayerError, isRefusal } from "./protocol";

/** How `dealer.wait_for_scan` waits. */
export interface ScanWaitOptions {
  /** Show how far the scan has come. */
  readonly verbose?: boolean;
  /** Return once any Player is idle, rather than all. */
  readonly any?: boolean;
}

const isScanning = (reply: unknown) => Array.isArray(reply) && Boolean(reply[0]);
const isIdle = (reply: unknown) => Array.isArray(reply) && reply.length > 0 && !reply[0] && !isRefusal(reply);

/**
 * Gives the last `scan_status` of each Player. One whose scan was not seen to end has a failure in its place, unless
 * the wait was for any Player and another is idle.
 */
export function waitForScan(
  clients: readonly PlayerClient[],
  how: ScanWaitOptions,
  reporter: Reporter,
): Promise<Replies> {
  return endingAtInterrupt(async (checkpoint) => {
    const askers = new Map(clients.map((client) => [client, scanStatusAsker(client, reporter)]));
    const last: Replies = {};
    const replyOf = ({ link }: PlayerClient) => last[link.bank];
    for (let awaited = clients; ; await delay(POLL_INTERVAL_MS)) {
      checkpoint();
      Object.assign(last, await gather(awaited, async (client) => askers.get(client)?.()));
      await Promise.all(awaited.map((client) => warnOfDiskError(client, replyOf(client), reporter)));
      checkpoint();
      if (how.any && clients.map(replyOf).some(isIdle)) {
        return Object.fromEntries(Object.entries(last).filter(([, reply]) => isIdle(reply)));
      }
      awaited = awaited.filter((client) => replyOf(client) === NO_ANSWER_YET || isScanning(replyOf(client)));
      if (awaited.length === 0) return last;
      const scanning = how.verbose && awaited.find((client) => isScanning(replyOf(client)));
      if (scanning) showProgress(await statusIfAny(scanning), reporter);
    }
  });
}

/** Its function asks once, and fails for any reply from which the end of the scan cannot be told. */
function scanStatusAsker(client: PlayerClient, reporter: Reporter): () => Promise<unknown> {
  const patience = new Patience(client, reporter);
  const { bank } = client.link;
  let wasScanning = false;
  return async () => {
    const reply = await patience.ask("scan_status");
    wasScanning ||= isScanning(reply);
    if (reply === NO_ANSWER_YET || isScanning(reply) || isIdle(reply)) return reply;
    if (!isRefusal(reply) || reply[1] !== NO_MODE) {
      throw new PlayerError(bank, "raised", `${bank} does not say whether it is scanning.`, "Check with banks.");
    }
    if (!wasScanning && !patience.wasSilent) return reply;
    const remedy = "Set it up again, and use set_scan_number.";
    throw new PlayerError(bank, "raised", `${bank} has no mode now, so it was restarted and lost its scan.`, remedy);
  };
}

async function statusIfAny(client: PlayerClient): Promise<RemoteKeywords> {
  const status = await client.poll("get_status").catch((error: unknown) => {
    if (error instanceof Interrupted) throw error;
  });
  return isPlainObject(status) ? status : {};
}

/** A scan that could not be written ends like any other, so that only its status tells. */
async function warnOfDiskError(client: PlayerClient, scanStatus: unknown, reporter: Reporter): Promise<void> {
  if (!isIdle(scanStatus) || !(scanStatus as unknown[]).includes("DISKSTAT=error")) return;
  const { DISKERR = "" } = await statusIfAny(client);
  reporter.warn(`${client.link.bank} could not write all of its scan. ${String(DISKERR)}`.trim());
}

function showProgress({ SCAN, SCANLEN, SCANREM }: RemoteKeywords, reporter: Reporter): void {
  const lengthS = Number(SCANLEN);
  const remainingS = Number(SCANREM);
  if (remainingS >= 0 && remainingS <= lengthS)
    reporter.progress(`Scan ${String(SCAN)}`, lengthS - remainingS, lengthS);
}
