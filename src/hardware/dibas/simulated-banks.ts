import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import fs from "node:fs";
import type { Socket } from "node:net";
import path from "node:path";
import { asFileName, asNumber, checkedOptions, type Checks } from "../../support/arguments";
import { explainingFileErrors } from "../../support/file-errors";
import { builtFile, gbtHome } from "../../support/paths";
import { UserError } from "../../support/user-error";

/** The simulated banks that `dealer.simulate` starts. */
export interface BankSimulation {
  /** How many banks there are, from 1, which is the default, to 8. */
  readonly banks?: number;
  /** How many times faster than real time a scan runs; 1 by default. */
  readonly speed?: number;
  /** The folder for the SDFITS files; a new one under `$GBT_HOME/simulated` if left out. */
  readonly data?: string;
  /** Chooses the noise, which is the same for the same seed; 1 by default. */
  readonly seed?: number;
}

export interface SimulatedBanks {
  readonly urls: Record<string, string>;
  readonly dataFolder: string;
  /** Ends the Players. They also end with this process. */
  close(): void;
}

const SIMULATION_CHECKS: Checks<BankSimulation> = {
  banks: asNumber({ min: 1, max: 8, whole: true }),
  speed: asNumber({ min: 1, max: 1e6 }),
  data: asFileName,
  seed: asNumber({ min: 0, max: 1e9 }),
};

/** Starts Players on free loopback ports, each as its own process. */
export async function startSimulatedBanks(simulation: BankSimulation): Promise<SimulatedBanks> {
  const { banks = 1, speed = 1, data, seed = 1 } = checkedOptions("simulate", simulation, SIMULATION_CHECKS);
  const dataFolder = data === undefined ? newDataFolder() : path.resolve(data);
  const flags = [`--data=${dataFolder}`, `--speed=${speed}`, `--seed=${seed}`, "--url=tcp://127.0.0.1:*", "--attached"];
  const names = [..."ABCDEFGH".slice(0, banks)].map((letter) => `BANK${letter}`);
  // Detached, so that Ctrl-C at the prompt does not reach them. They end when their standard input closes.
  const players = names.map((name) =>
    spawn(process.execPath, [builtFile("player.worker.cjs"), name, ...flags], { detached: true, windowsHide: true }),
  );
  const close = () => players.forEach((player) => player.stdin.destroy());
  try {
    const urls = await Promise.all(players.map(async (player, index) => [names[index], await announcedUrl(player)]));
    return { urls: Object.fromEntries(urls), dataFolder, close };
  } catch (error) {
    close();
    throw error;
  }
}

function newDataFolder(): string {
  const parent = path.join(gbtHome(), "simulated");
  return explainingFileErrors("write", parent, () => {
    fs.mkdirSync(parent, { recursive: true });
    return fs.mkdtempSync(path.join(parent, `${new Date().toISOString().slice(0, 10)}-`));
  });
}

function announcedUrl(player: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve, reject) => {
    let printed = "";
    let complaints = "";
    const fail = (reason: string) => reject(new UserError("A simulated bank did not start.", reason.trim()));
    player.on("error", (error) => fail(error.message)).on("close", () => fail(complaints));
    player.stderr.on("data", (chunk) => (complaints = (complaints + chunk).slice(-2000)));
    player.stdout.on("data", (chunk) => {
      const url = /(tcp:\S+:\d+)\s/.exec((printed += chunk))?.[1];
      if (!url) return;
      for (const handle of [player, player.stdin, player.stdout, player.stderr]) (handle as Socket).unref();
      resolve(url);
    });
  });
}
