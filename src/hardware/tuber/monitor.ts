import { inspect } from "node:util";
import { asNumber, asReporter, checkedOptions, type Checks } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { inBackground } from "../interruption";

/** How often a Monitor checks, and whom it warns. */
export interface MonitorOptions {
  /** The time from the end of one check to the start of the next, in milliseconds. */
  readonly intervalMs: number;
  /** Takes a warning when the check begins to fail, and whenever the failure changes. */
  readonly reporter?: Reporter;
}

/** The interval has the limits of a timer. */
const MONITOR_CHECKS: Checks<MonitorOptions> = {
  intervalMs: asNumber({ min: 1, max: 2 ** 31 - 1 }),
  reporter: asReporter,
};

/** Runs a check now and then again and again, in the background. It never keeps a finished script alive. */
export class Monitor {
  /** How many checks have ended. */
  runs = 0;
  /** Why the latest check failed; undefined if it did not. */
  failure?: string;
  private readonly options: MonitorOptions;
  private timer?: NodeJS.Timeout;
  private stopped = false;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly check: (monitor: Monitor) => unknown,
    options: MonitorOptions,
  ) {
    if (typeof check !== "function" || options === undefined) {
      throw new UserError(
        "A Monitor needs a check and its interval.",
        "Use new Monitor(check, { intervalMs: 10000 }).",
      );
    }
    this.options = checkedOptions("Monitor", options, MONITOR_CHECKS, ["intervalMs"]);
    this.schedule(0);
  }

  /** Starts no more checks. One that is running is left to end. */
  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Settles when the monitor is stopped. A script that awaits this stays alive to go on watching. */
  untilStopped(): Promise<void> {
    this.timer?.ref();
    return this.stopped ? Promise.resolve() : new Promise((resolve) => this.waiting.push(resolve));
  }

  /** @internal */
  [inspect.custom](): string {
    const state = this.stopped ? "stopped" : `every ${this.options.intervalMs} ms`;
    return `Monitor(${state}, ${this.runs} checks${this.failure === undefined ? "" : `, failing: ${this.failure}`})`;
  }

  private schedule(delayMs: number): void {
    this.timer = setTimeout(() => void this.run(), delayMs);
    if (this.waiting.length === 0) this.timer.unref();
  }

  private async run(): Promise<void> {
    try {
      // A Ctrl-C that is meant for something else must not drop a watchdog's call to cut the power.
      await inBackground(() => this.check(this));
      this.failure = undefined;
    } catch (error) {
      const failure = String((error as Error | undefined)?.message ?? error);
      if (failure !== this.failure)
        (this.options.reporter ?? defaultReporter).warn(`A monitor's check failed: ${failure}`);
      this.failure = failure;
    }
    this.runs++;
    if (!this.stopped) this.schedule(this.options.intervalMs);
  }
}
