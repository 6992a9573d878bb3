import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { ROOT } from "../scripts/files.mjs";
import peer from "../scripts/peer-python.cjs";

export const DATA = path.join(ROOT, "bench/data");
export const library = createRequire(import.meta.url)("../dist/index.cjs");

const ENVIRONMENT = { ...peer.PYTHON_ENV, GBT_HOME: path.join(DATA, "home"), GBT_PATH: "", GBT_IDL_HOME: "" };
// Reading extra certificates can double Node's start-up, which would flatter every ratio to a bare Node process.
delete ENVIRONMENT.NODE_EXTRA_CA_CERTS;
const ROUNDS = 7;
/** A contender stops early once it has used this much time. */
const BUDGET_SECONDS = 15;
/** A peer that takes longer than this is run only once, since warming up makes no difference to it. */
const ONCE_SECONDS = 6;

export const jobFile = (name) => path.join(ROOT, "bench/jobs", name);
const GBT = path.join(ROOT, "bin/gbt.cjs");
const BARE_READ = jobFile("onoff/bare-read.cjs");
export const gbt = (...args) => [process.execPath, GBT, ...args];
export const bareRead = (file) => [process.execPath, BARE_READ, file];
export const python = (...args) => [peer.PYTHON, ...args];
export const cygridPython = (...args) => [peer.CYGRID_PYTHON, ...args];

/** The path of a simulated input, which `make` writes the first time. */
export function simulated(name, make) {
  const [target, partial] = [path.join(DATA, name), path.join(DATA, `partial-${name}`)];
  if (existsSync(target)) return target;
  mkdirSync(DATA, { recursive: true });
  console.error(`Simulating ${name}`);
  rmSync(partial, { recursive: true, force: true });
  make(partial);
  renameSync(partial, target);
  spawnSync("sync");
  return target;
}

/** Empties gbt's cache of rows, so that the next run opens its files for the first time. */
export const forgetRows = () => rmSync(path.join(ENVIRONMENT.GBT_HOME, "cache/rows"), { recursive: true, force: true });

export function measure(command) {
  mkdirSync(DATA, { recursive: true });
  const options = { cwd: DATA, env: ENVIRONMENT, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { stdout, stderr } = spawnSync(peer.PYTHON, ["-S", path.join(ROOT, "bench/measure.py"), ...command], options);
  const run = JSON.parse(stdout || "{}");
  if (run.status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  return run;
}

/** The JSON on a run's last line. */
export const resultOf = ({ output }) => JSON.parse(output.trimEnd().split("\n").at(-1));

/**
 * Runs whole processes in turn and gives each one's median run, with its highest peak memory.
 * The first round only warms the caches. `before` runs ahead of every process, and so does `forgetRows` unless
 * `remembersRows` is set.
 */
export function race(contenders, { before = () => undefined, rounds = ROUNDS, remembersRows = false } = {}) {
  const runs = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  const finished = new Set();
  for (let round = 0; round <= rounds; round++) {
    for (const [name, command] of Object.entries(contenders).filter(([name]) => !finished.has(name))) {
      if (!remembersRows) forgetRows();
      before(name);
      const run = measure(command);
      const isLong = run.seconds > ONCE_SECONDS && !command.includes(GBT) && !command.includes(BARE_READ);
      if (round > 0 || isLong) runs[name].push(run);
      if (isLong || runs[name].reduce((total, { seconds }) => total + seconds, 0) > BUDGET_SECONDS) finished.add(name);
    }
  }
  const summarise = (timed) => ({
    ...timed.sort((a, b) => a.seconds - b.seconds)[(timed.length - 1) >> 1],
    megabytes: Math.max(...timed.map(({ megabytes }) => megabytes)),
  });
  return Object.fromEntries(Object.entries(runs).map(([name, all]) => [name, summarise(all)]));
}

export const describeRun = ({ seconds, megabytes }) => `${seconds.toPrecision(3)} s, ${Math.round(megabytes)} MB`;

export const atLeast = (name, value, target, detail = "") => ({
  name,
  value,
  target: `≥ ${target}`,
  met: value >= target,
  detail,
});
export const atMost = (name, value, target, detail = "") => ({
  name,
  value,
  target: `≤ ${target}`,
  met: value <= target,
  detail,
});

export function speedUp(name, ours, theirs, target) {
  return atLeast(name, theirs.seconds / ours.seconds, target, `${describeRun(ours)} against ${describeRun(theirs)}`);
}

export function slowDown(name, ours, theirs, target) {
  return atMost(name, ours.seconds / theirs.seconds, target, `${describeRun(ours)} against ${describeRun(theirs)}`);
}

/** Both sides print lists of numbers. Throws unless each pair of lists agrees, relative to its largest value. */
export function requireEqualResults(ours, theirs, tolerance, names = Object.keys(resultOf(theirs))) {
  const [a, b] = [resultOf(ours), resultOf(theirs)];
  for (const name of names) {
    const scale = Math.max(...b[name].map(Math.abs));
    const error = Math.max(...b[name].map((value, i) => Math.abs(value - a[name][i])));
    if (a[name].length !== b[name].length || !(error <= tolerance * scale))
      throw new Error(`The results differ: ${name}, by ${error / scale}.`);
  }
}
