import { UserError } from "../../../support/user-error";
import type { Clock } from "./clock";
import type { Recording } from "./recording";
import type { StatusMemory } from "./status-memory";

/** A running scan: it stores each integration as it ends, and stops itself a second after its length. */
export class Scan {
  running = true;
  private readonly endMs: number;

  constructor(
    private readonly startMs: number,
    lengthS: number,
    private readonly clock: Clock,
    private readonly status: StatusMemory,
  ) {
    this.endMs = startMs + 1000 * (lengthS + 1);
  }

  async run(recording: Recording | undefined, complain: (message: string) => void): Promise<void> {
    this.status.delete("DISKERR");
    this.status.update({ DAQSTATE: "running", NETSTAT: "receiving", DISKSTAT: "waiting" });
    this.clock.hurryUntil(this.endMs);
    try {
      if (recording) await this.record(recording);
      await this.clock.sleepUntil(this.endMs);
      if (!this.running) return;
      this.stop();
      this.status.update({ SCANREM: "scan terminated" });
    } catch (error) {
      const reason = error instanceof UserError ? `${error.message} ${error.remedy}` : String(error);
      this.stop();
      this.status.update({ DISKSTAT: "error", DISKERR: reason });
      complain(reason);
    }
  }

  /** A scan that is stopped early leaves its last count in SCANREM. */
  stop(): void {
    if (!this.running) return;
    this.showTimeLeft();
    this.running = false;
    this.clock.hurryUntil(0);
    this.status.update({ DAQSTATE: "stopped", NETSTAT: "waiting", DISKSTAT: "-" });
  }

  showTimeLeft(): void {
    if (!this.running) return;
    this.status.update({ SCANREM: Math.max(-1, Math.floor((this.endMs - this.clock.nowMs()) / 1000) - 1) });
  }

  private async record({ integrations, exposureS, store }: Recording): Promise<void> {
    for (let integration = 0; integration < integrations; integration++) {
      await this.clock.sleepUntil(this.startMs + 1000 * exposureS * (integration + 1));
      if (!this.running) return;
      store(integration);
      this.status.update({ DISKSTAT: "writing" });
    }
  }
}
