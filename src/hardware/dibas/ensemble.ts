// What is done with several Players at once: concurrent calls, and one start time.
import { setTimeout as delay } from "node:timers/promises";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { endingAtInterrupt } from "../interruption";
import type { Arguments } from "../remote";
import { NO_ANSWER_YET, POLL_INTERVAL_MS, Patience } from "./patience";
import type { PlayerClient } from "./player-client";
import { NO_MODE, PlayerError, formatTime, isRefusal, unixMsOfTimeArray, type PlayerRefusal } from "./protocol";

/** Each bank's reply. A bank that failed has `[false, reason]`. */
export type Replies = Record<string, unknown>;

/** A Player's earliest start leaves about 2 s to send it the order; an answer older than this is asked for again. */
const STALE_ANSWER_MS = 500;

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

/** The reply of the first Player that has one. Those after it are not waited for. */
export async function askAnyOne(clients: readonly PlayerClient[], proc: string, given: Arguments): Promise<unknown> {
  const calls = clients.map((client) => client.call(proc, given));
  for (const outcome of calls.map((call) => Promise.allSettled([call]))) {
    const [reply] = await outcome;
    if (reply.status === "fulfilled") return reply.value;
  }
  return calls[0];
}

function remedyFor(refusal: string): string {
  if (refusal === NO_MODE) return "Use set_mode first; a restarted Player has no mode.";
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

/** A busy Player is waited for. One that is down is not, since that would keep the others from observing. */
function askOneEarliestStart(client: PlayerClient, reporter: Reporter): Promise<unknown> {
  return endingAtInterrupt(async (checkpoint) => {
    for (const patience = new Patience(client, reporter); ; await delay(POLL_INTERVAL_MS)) {
      checkpoint();
      const reply = await patience.ask("earliest_start", { onlyIfBusy: true });
      if (reply !== NO_ANSWER_YET) return reply;
    }
  });
}

export async function askEarliestStart(clients: readonly PlayerClient[], reporter: Reporter): Promise<Readiness> {
  const asked = Date.now();
  const replies = await gather(clients, (client) => askOneEarliestStart(client, reporter));
  const offerMs = ({ link }: PlayerClient) => {
    const reply = replies[link.bank];
    return Array.isArray(reply) && reply[0] === true ? unixMsOfTimeArray(reply[1]) : undefined;
  };
  const ready = clients.filter((client) => offerMs(client) !== undefined);
  if (ready.length === 0) return { replies, ready };
  if (ready.length < clients.length && Date.now() - asked > STALE_ANSWER_MS) {
    const again = await askEarliestStart(ready, reporter);
    return { ...again, replies: { ...replies, ...again.replies } };
  }
  return { replies, ready, earliestMs: Math.max(...ready.map((client) => offerMs(client) ?? 0)) };
}

/** Starts every Player that is ready, at one time. The others keep the reply that showed they were not. */
export async function startTogether(
  clients: readonly PlayerClient[],
  reporter: Reporter,
  wantedMs?: number,
): Promise<Replies | PlayerRefusal> {
  const { replies, ready, earliestMs } = await endingAtInterrupt((checkpoint) =>
    askEarliestStart(clients, reporter).finally(checkpoint),
  );
  for (const { link } of clients.filter((client) => !ready.includes(client))) {
    if (!isRefusal(replies[link.bank])) replies[link.bank] = [false, "It gave no start time, and was not started."];
  }
  if (earliestMs === undefined) return replies;
  if (wantedMs !== undefined && wantedMs < earliestMs) {
    return [false, `Start time ${formatTime(wantedMs)} is too soon: the earliest is ${formatTime(earliestMs)} UTC.`];
  }
  const args = [new Date(wantedMs ?? earliestMs)];
  // A Player that has lost its mode starts nothing, and replies with null.
  const start = async (client: PlayerClient) => (await client.call("start", { args, kwargs: {} })) ?? [false, NO_MODE];
  return { ...replies, ...(await gather(ready, start)) };
}
