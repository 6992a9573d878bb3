// What is done with several Players at once: concurrent calls, one start time, and waiting for the scan.
import { setTimeout as delay } from "node:timers/promises";
import { isPlainObject } from "../../support/plain-object";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { RemoteKeywords } from "../remote";
import { endingAtInterrupt } from "./interruption";
import type { PlayerClient } from "./player-client";
import { PlayerError, formatTime, isRefusal, unixMsOfTimeArray, type PlayerRefusal } from "./protocol";

/** Each bank's reply. A bank that failed has `[false, reason]`. */
export type Replies = Record<string, unknown>;

/** A Player's earliest start leaves about 2 s to send it the order; an answer older than this is asked for again. */
const STALE_ANSWER_MS = 500;
const SCAN_POLL_MS = 250;

/** The error behind a `[false, reason]` that the Dealer put in a Player's place; undefined for a Player's own reply. */
export function errorBehind(reply: unknown): PlayerError | undefined {
  return Array.isArray(reply) ? (reply as { error?: PlayerError }).error : undefined;
}

/** Never rejects for a Player's failure, so that the others' replies are kept. */
export async function gather(
  clients: readonly PlayerClient[],
  ask: (client: PlayerClient) => Promise<unknown>,
): Promise<Replies> {
  const standIn = (error: unknown) => {
    if (!(error instanceof PlayerError)) throw error;
    return Object.defineProperty([false, error.message], "error", { value: error });
  };
  const replies = await Promise.all(clients.map((client) => ask(client).catch(standIn)));
  return Object.fromEntries(clients.map(({ link }, position) => [link.bank, replies[position]]));
}

function remedyFor(refusal: string): string {
  if (refusal === "No backend selected!") return "Use set_mode first; a restarted Player has no mode.";
  if (refusal === "Scan already started.") return "Wait for it to end, or stop it.";
  return /^Mode .* is not supported/.test(refusal) ? "list_modes gives the names, whose capitals matter." : "";
}

/** One sentence for each reason, naming together the banks that share it. */
function describeFailures(replies: Replies, { refusalsToo }: { refusalsToo: boolean }): string[] {
  const banksByReason = new Map<string, string[]>();
  const lost: string[] = [];
  for (const [bank, reply] of Object.entries(replies)) {
    const error = errorBehind(reply);
    if (!isRefusal(reply) || !(error || refusalsToo)) continue;
    const reason = `${reply[1]} ${error?.remedy ?? remedyFor(reply[1])}`.trim().replace(`${bank}: `, "");
    if (reason.includes(bank)) lost.push(reason);
    else banksByReason.set(reason, [...(banksByReason.get(reason) ?? []), bank]);
  }
  return [...lost, ...Array.from(banksByReason, ([reason, banks]) => `${banks.join(", ")}: ${reason}`)];
}

export function warnOfFailures(replies: Replies, reporter: Reporter, { refusalsToo = false } = {}): Replies {
  for (const failure of describeFailures(replies, { refusalsToo })) reporter.warn(failure);
  return replies;
}

export function requireObeyed(replies: Replies | PlayerRefusal): Replies {
  if (Array.isArray(replies)) throw new UserError(replies[1], "Give a later time, or none.");
  const failures = describeFailures(replies, { refusalsToo: true });
  if (failures.length === 0) return replies;
  const obeyed = Object.keys(replies).filter((bank) => !isRefusal(replies[bank]));
  const problem = failures.map((failure) => failure.replace(/([^.!])$/, "$1.")).join(" ");
  throw new UserError(problem, obeyed.length > 0 ? `It was done on ${obeyed.join(", ")}.` : "", { cause: replies });
}

interface Readiness {
  readonly replies: Replies;
  readonly ready: readonly PlayerClient[];
  /** The first moment that suits all who are ready. */
  readonly earliestMs?: number;
}

export async function askEarliestStart(clients: readonly PlayerClient[]): Promise<Readiness> {
  const asked = Date.now();
  const replies = await gather(clients, (client) => client.poll("earliest_start"));
  const offerMs = ({ link }: PlayerClient) => {
    const reply = replies[link.bank];
    return Array.isArray(reply) && reply[0] === true ? unixMsOfTimeArray(reply[1]) : undefined;
  };
  const ready = clients.filter((client) => offerMs(client) !== undefined);
  if (ready.length === 0) return { replies, ready };
  if (ready.length < clients.length && Date.now() - asked > STALE_ANSWER_MS) {
    const again = await askEarliestStart(ready);
    return { ...again, replies: { ...replies, ...again.replies } };
  }
  return { replies, ready, earliestMs: Math.max(...ready.map((client) => offerMs(client) ?? 0)) };
}

/** Starts every Player that is ready, at one time. The others keep the reply that showed they were not. */
export async function startTogether(
  clients: readonly PlayerClient[],
  wantedMs?: number,
): Promise<Replies | PlayerRefusal> {
  const { replies, ready, earliestMs } = await endingAtInterrupt((checkpoint) =>
    askEarliestStart(clients).finally(checkpoint),
  );
  if (earliestMs === undefined) return replies;
  if (wantedMs !== undefined && wantedMs < earliestMs) {
    return [false, `Start time ${formatTime(wantedMs)} is too soon: the earliest is ${formatTime(earliestMs)} UTC.`];
  }
  const args = [new Date(wantedMs ?? earliestMs)];
  return { ...replies, ...(await gather(ready, (client) => client.call("start", { args, kwargs: {} }))) };
}

/** How `dealer.wait_for_scan` waits. */
export interface ScanWaitOptions {
  /** Show how far the scan has come. */
  readonly verbose?: boolean;
  /** Return once any Player is idle, rather than all. */
  readonly any?: boolean;
}

/** Gives each Player's last `scan_status`. One that fails is no longer waited for. */
export function waitForScan(
  clients: readonly PlayerClient[],
  how: ScanWaitOptions,
  reporter: Reporter,
): Promise<Replies> {
  return endingAtInterrupt(async (checkpoint) => {
    const last: Replies = {};
    for (let scanning = clients; ; await delay(SCAN_POLL_MS)) {
      Object.assign(last, await gather(scanning, (client) => client.poll("scan_status")));
      await Promise.all(scanning.map((client) => warnOfDiskError(client, last[client.link.bank], reporter)));
      scanning = scanning.filter(({ link }) => (last[link.bank] as unknown[] | null)?.[0]);
      const idle = Object.values(last).filter((reply) => !errorBehind(reply)).length - scanning.length;
      if (scanning.length === 0 || (how.any && idle > 0)) return last;
      const status = how.verbose ? await scanning[0].poll("get_status").catch(() => null) : null;
      checkpoint();
      if (isPlainObject(status)) showProgress(status, reporter);
    }
  });
}

/** A scan that could not be written ends like any other, so that only its status tells. */
async function warnOfDiskError(client: PlayerClient, scanStatus: unknown, reporter: Reporter): Promise<void> {
  if (!Array.isArray(scanStatus) || scanStatus[0] || !scanStatus.includes("DISKSTAT=error")) return;
  const status = await client.poll("get_status").catch(() => null);
  const reason = isPlainObject(status) ? String(status.DISKERR ?? "") : "";
  reporter.warn(`${client.link.bank} could not write all of its scan. ${reason}`.trim());
}

function showProgress({ SCAN, SCANLEN, SCANREM }: RemoteKeywords, reporter: Reporter): void {
  const [lengthS, remainingS] = [Number(SCANLEN), Number(SCANREM)];
  if (remainingS >= 0 && remainingS <= lengthS)
    reporter.progress(`Scan ${String(SCAN)}`, lengthS - remainingS, lengthS);
}
