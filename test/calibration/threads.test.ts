import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { scratchFolder } from "../support/files";
import { simulatedFile } from "../support/observations";
import { runGbt } from "../support/processes";

const testOnManyCores = os.availableParallelism() > 1 ? test : test.skip;

/** Spoils three rows, each in a way that only the main thread may judge. */
function spoil(row) {
  if (row.cal_state === 0) return;
  if (row.integration === 11) row.data.fill(0);
  if (row.integration === 17) row.data.fill(0, 1000, 3000);
  if (row.integration === 23) row.data.fill(NaN);
}

const procedures = [{ mode: "OnOff" }, { mode: "FSwitch", throwHz: 1e6 }, { mode: "OnOff" }, { mode: "Nod" }].map(
  (each) => ({
    ...each,
    integrations: 40,
  }),
);
const file = simulatedFile(procedures, { channelCount: 8190, polarizations: ["XX"], noise: true, edit: spoil });

/** Repeats some reductions until helpers have done a part of each, and prints every distinct outcome. */
const SCRIPT = `
import { createHash } from "node:crypto";
import { DataSet } from "gbt";
const fs = require("node:fs");
const threads = require("node:worker_threads");
let threadCount = 0;
let readCount = 0;
threads.Worker = class extends threads.Worker { constructor(...given) { super(...given); threadCount++; } };
const { readSync } = fs;
fs.readSync = (...given) => (readCount++, readSync(...given));
const [file, rounds] = process.argv.slice(2);
const warnings = new Set();
const data = new DataSet(file, { reporter: { warn: (text) => warnings.add(text), progress() {} } });
if (data.flags.list().length === 0)
  data.flags.flagScans({ scans: [1, 3], intnum: [20, 21, 30], channels: [[7, 9], [4000, 4100]], id: "lines" }, { scans: [2], intnum: [33] });
const reductions = [
  () => [data.getps({ scan: [1, 4] }).timeaverage()],
  () => [data.getps({ scan: 1, skipflag: true }).timeaverage()],
  () => [data.getps({ scan: 1, useflag: ["lines"], smthoff: 3 }).timeaverage()],
  () => [data.getnod({ scan: 6 }).timeaverage()],
  () => [data.getfs({ scan: 3 }).timeaverage()],
  () => [data.getcal({ scan: 1 }).timeaverage()],
  () => [...data.getsigref({ scan: [1, 4], ref: 2, avgref: true }).integrations()],
];
const outcomes = new Set();
const reads = reductions.map(() => []);
const wasHelped = () => reads.every((counts) => Math.min(...counts) < counts[0] - 20);
for (let round = 0; round < Number(rounds) && !wasHelped(); round++) {
  reductions.forEach((reduce, i) => {
    readCount = 0;
    const hash = createHash("sha1");
    for (const { data, tsys, exposure } of reduce()) hash.update(data).update(String([tsys, exposure]));
    outcomes.add(hash.digest("hex"));
    reads[i].push(readCount);
  });
}
// A phase that is lined up and then refused is read twice.
const mostExtraReads = Math.max(...reads.map((counts) => Math.max(...counts) - counts[0]));
console.log(JSON.stringify({ outcomes: [...outcomes], warnings: [...warnings], threadCount, wasHelped: wasHelped(), mostExtraReads }));`;

function runScript(text, args, env) {
  const script = path.join(scratchFolder(), "reduce.ts");
  fs.writeFileSync(script, text);
  const { stdout, stderr } = runGbt([script, ...args], { env: { GBT_THREADS: "", ...env } });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const reduce = (rounds, env) => runScript(SCRIPT, [file, String(rounds)], env);

testOnManyCores("spectra and warnings are the same with helper threads as without, flags and bad rows included", () => {
  const alone = reduce(4, { GBT_THREADS: "1" });
  expect(alone).toMatchObject({ threadCount: 0, wasHelped: false });
  expect(alone.outcomes).toHaveLength(7);
  expect(alone.warnings.join()).toMatch(/all zeros/);
  const helped = reduce(200, { GBT_THREADS: "2" });
  expect(helped).toEqual({ ...alone, threadCount: 1, wasHelped: true, mostExtraReads: expect.any(Number) });
  expect(helped.mostExtraReads).toBeLessThan(40);
});

/** Calibrates and cleans a map of 6,400 spectra, of which some are bad, and flags on the way. */
const MAP_SCRIPT = `
import { createHash } from "node:crypto";
import { DataSet } from "gbt";
const threads = require("node:worker_threads");
let batchCount = 0;
const { receiveMessageOnPort } = threads;
threads.receiveMessageOnPort = (port) => {
  const sent = receiveMessageOnPort(port);
  if (sent) batchCount++;
  return sent;
};
const log = [];
const data = new DataSet(process.argv[2], { reporter: { warn: (text) => log.push(text), progress() {} } });
data.flags.flagScans({ scans: [20], intnum: [50], channels: [[3, 9]], id: "before" });
const hash = createHash("sha1");
let count = 0;
const first = data.getrec(0);
const tcal = first.with({ units: "Ta", data: first.data.map((_, i) => 1.4 + i / 500) });
const scale = { tcal, units: "mJy", ap_eff: "gbt" };
for (const spectrum of data.getmap({ rowends: 5, nfit: 1, maxnoise: 3, ...scale }).usableIntegrations()) {
  hash.update(spectrum.data).update(JSON.stringify({ ...spectrum, data_ptr: 0 }) + log.length);
  // The pause lets a helper get ready, however busy the machine is.
  if (batchCount === 0 && count % 100 === 0 && process.env.GBT_THREADS !== "1")
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  if (++count === 5900) data.flags.flagScans({ scans: [31, 32], channels: [[20, 30]], id: "during" });
}
data.flags.unflag(["before", "during"]);
console.log(JSON.stringify({ digest: hash.digest("hex"), count, log, wasHelped: batchCount > 0 }));`;

testOnManyCores("a map is the same with helper threads as without, in samples, headers and warnings", () => {
  const edit = (row) => void (row.integration === 40 && row.scan_number % 7 === 0 && row.data.fill(0));
  const procedure = { mode: "Map", rows: 32, integrations: 200, spacingDeg: 0.01 };
  const map = simulatedFile([procedure], { channelCount: 128, polarizations: ["XX"], noise: true, edit });
  const [alone, helped] = ["1", "2"].map((GBT_THREADS) => runScript(MAP_SCRIPT, [map], { GBT_THREADS }));
  expect(alone).toMatchObject({ count: 6396, wasHelped: false, log: [expect.stringContaining("4 constant")] });
  expect(helped).toEqual({ ...alone, wasHelped: true });
});

test("a small job starts no thread", () => {
  expect(reduce(1).threadCount).toBe(0);
});
