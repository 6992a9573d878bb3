import type { Reporter } from "../../support/reporter";
import type { PlayerClient } from "./player-client";
import { PlayerError } from "./protocol";

/** The pause before a question is asked again. */
export const POLL_INTERVAL_MS = 250;

/** What `Patience.ask` gives while a Player is silent but is still waited for. */
export const NO_ANSWER_YET = Symbol("no answer yet");

/**
 * Keeps the time for which one Player has been silent. A Player serves nothing while it loads a mode or waits for
 * another Dealer's start, so a question that changes nothing is asked again until `timeouts.patience` has passed.
 */
export class Patience {
  /** Whether any question has gone unanswered. */
  wasSilent = false;
  private silentSinceMs?: number;

  constructor(
    readonly client: PlayerClient,
    private readonly reporter: Reporter,
  ) {}

  /** Asks once. With `onlyIfBusy`, a Player that cannot even be reached fails at once. */
  async ask(proc: string, { onlyIfBusy = false } = {}): Promise<unknown> {
    const { poll, patience } = this.client.timeouts;
    const { bank } = this.client.link;
    const sinceMs = this.silentSinceMs ?? Date.now();
    const silentS = () => (Date.now() - sinceMs) / 1000;
    const showProgress = (doneS: number) => this.reporter.progress(`Waiting for ${bank} to answer`, doneS, patience);
    try {
      const reply = await this.client.poll(proc, patience > 0 ? Math.min(poll, patience) : poll);
      if (this.silentSinceMs !== undefined) showProgress(patience);
      this.silentSinceMs = undefined;
      return reply;
    } catch (error) {
      if (!(error instanceof PlayerError) || error.outcome === "raised" || (onlyIfBusy && !error.busy)) throw error;
      showProgress(silentS());
      if (silentS() >= patience) {
        const remedy = `It has not answered ${proc} for ${Math.round(silentS())} s, and may be scanning. Check with banks.`;
        throw new PlayerError(bank, error.outcome, error.message, remedy);
      }
      if (this.silentSinceMs === undefined) {
        this.reporter.warn(
          `${bank} does not answer, and may be busy with a start. Waiting up to ${patience} s for it.`,
        );
      }
      this.silentSinceMs = sinceMs;
      this.wasSilent = true;
      return NO_ANSWER_YET;
    }
  }
}
