import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/files";
import { SOURCE, sessionOn, simulatedFile } from "../support/observations";
import { createSession } from "../support/session";

/** Noisy simulated scans: On/Off pairs 1 and 2 and 3 and 4, and the frequency-switched scan 5. */
export function noisyFile(seed = 1) {
  const pair = { mode: "OnOff", source: SOURCE, integrations: 2 };
  const switched = { mode: "FSwitch", source: SOURCE, integrations: 2, throwHz: 2e5 };
  return simulatedFile([pair, pair, switched], {
    noise: true,
    channelCount: 128,
    bandwidthHz: -2e6,
    firstScan: 1,
    seed,
  });
}

export function sessionWithData(file = noisyFile()) {
  return { ...sessionOn(file), file };
}

export function recipeOf({ procs }, options = {}) {
  const file = path.join(scratchFolder(), "recipe.gbt");
  procs.recipe(file, options);
  return fs.readFileSync(file, "utf8");
}

/** Runs a script's text in a session, by default a new one. */
export function replayed(script, session = createSession()) {
  for (const line of script.trimEnd().split("\n")) void [...session.guide.runLine(line)];
  return session;
}

/** A new session with the first record of another's keep file in buffer 0. */
export function readBack({ workspace }, record = 0) {
  const session = createSession();
  session.procs.fileout(workspace.output.state.path);
  session.procs.kgetrec(record);
  return session;
}

/** The channels that differ by more than a few float32 roundings of the largest sample. */
export function differingChannels(expected, found) {
  const largest = Math.max(0, ...[...expected.data].filter(Number.isFinite).map(Math.abs));
  const channels = Array.from({ length: Math.max(expected.nchan, found.nchan) }, (_, i) => i);
  const agree = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 3e-7 * largest;
  return channels.filter((i) => !agree(expected.data[i], found.data[i]));
}
