import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { asNumber, asWord, checkedOptions, type Checks } from "../../../support/arguments";
import { builtFile } from "../../../support/paths";
import type { TuberServerFamily } from "./protocol";

const MAX_BOARDS = 256;

/** The simulated boards that `simulateBoards` starts. */
export interface BoardSimulation {
  /** How many boards there are, from 1, which is the default, to 256. */
  readonly boards?: number;
  /** Which kind of server they imitate; `tuberd` by default. */
  readonly family?: TuberServerFamily;
  /** How long a board takes over each request, in milliseconds; 0 by default. */
  readonly latencyMs?: number;
}

/** Simulated boards that are running. */
export interface SimulatedBoards {
  /** The address of each, as `127.0.0.1:PORT`, to give as the `hostname` of a board. */
  readonly hostnames: readonly string[];
  /** Ends the boards. They also end with this process, and never keep it alive. */
  close(): Promise<void>;
}

const SIMULATION_CHECKS: Checks<BoardSimulation> = {
  boards: asNumber({ min: 1, max: MAX_BOARDS, whole: true }),
  family: asWord(["old", "tuberd"] as const),
  latencyMs: asNumber({ min: 0 }),
};

/** Starts simulated IceBoards on free loopback ports. */
export async function simulateBoards(simulation: BoardSimulation = {}): Promise<SimulatedBoards> {
  const {
    boards = 1,
    family = "tuberd",
    latencyMs = 0,
  } = checkedOptions("simulateBoards", simulation, SIMULATION_CHECKS);
  const worker = new Worker(builtFile("boards.worker.cjs"), { workerData: { boards, family, latencyMs } });
  const [hostnames] = (await once(worker, "message")) as [string[]];
  worker.unref();
  return { hostnames, close: async () => void (await worker.terminate()) };
}
