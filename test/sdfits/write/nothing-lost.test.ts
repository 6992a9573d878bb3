import { execFile, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { scratchFolder } from "../../support/files";
import {
  WRITES,
  folderWithKeptFile,
  foldersAfterKills,
  keptSpectrum,
  outcomesOfFullDisks,
  sessionKeepingIn,
} from "../../support/disk/interrupted-writes";
import { GBT, runGbt } from "../../support/processes";

const BEFORE = { scans: [1, 2], ids: ["old"] };
const lines = (...commands) => commands.flatMap((command) => ["-e", command]);

/** What the folder's file holds. It must open without a warning, with every row whole and no history but its own. */
function stored(folder) {
  const source = openRecords(path.join(folder, "kept.fits"), {
    reporter: { warn: (message) => expect(message).toBe(""), progress: () => 0 },
  });
  const scans = Array.from(source.numbers("scan"), (scan, record) => {
    const { data, history } = source.readSpectrum(record, { skipflag: true });
    expect(Buffer.from(data.buffer).equals(Buffer.from(keptSpectrum(scan, data.length).data.buffer))).toBe(true);
    expect(history[0] ?? "lost").toMatch(scan < 3 ? `getps, ${scan}` : new RegExp(`getps, ${scan}|scale|lost`));
    return scan;
  });
  source.close();
  return { scans, ids: source.flags.ids() };
}

/** The next keep works, and leaves the index in step. */
function expectRecovery(folder) {
  const { scans } = stored(folder);
  sessionKeepingIn(folder).procs.keep(keptSpectrum(9));
  expect(stored(folder).scans).toEqual([...scans, 9]);
  const index = fs.readFileSync(path.join(folder, "kept.index"), "latin1").split("[rows]")[1].split("\n").slice(2, -1);
  expect(index.map((line) => Number(line.slice(188, 198)))).toEqual([...scans, 9]);
}

describe.each(WRITES)("$name", (write) => {
  const after = { scans: write.scans, ids: write.ids };

  test("killed at any step leaves the file as it was before or after", () => {
    const folders = foldersAfterKills(write);
    const states = folders.map(stored);
    expect([...new Set(states.map((state) => JSON.stringify(state)))]).toEqual(
      [BEFORE, after].map((state) => JSON.stringify(state)),
    );
    folders.forEach(expectRecovery);
  });

  test("with the disk full at any step says so, and leaves nothing half done", () => {
    const outcomes = outcomesOfFullDisks(write);
    expect(outcomes.length).toBeGreaterThan(2);
    for (const { folder, message } of outcomes) {
      expect(message).toMatch(/the disk is full/);
      expect([BEFORE, after]).toContainEqual(stored(folder));
      expect(fs.readdirSync(folder).filter((name) => !/^kept\.(fits|flag|index)$/.test(name))).toEqual([]);
      expectRecovery(folder);
    }
  });
});

test.each(["keep", "sprotect_off & nsave, 5", "flag, 2, /keep"])(
  "the lock and scraps of a process killed in `%s` are cleared by the next",
  (command) => {
    const cwd = folderWithKeptFile();
    const job = lines("fileout, 'kept.fits'", "kgetrec, 1", command);
    const killed = runGbt(job, {
      cwd,
      env: { NODE_OPTIONS: `--require "${path.join(__dirname, "../../support/disk/kill-at-write.cjs")}"` },
    });
    expect([killed.signal, stored(cwd)]).toEqual(["SIGKILL", BEFORE]);
    expect(fs.readdirSync(cwd).join()).toMatch(/\.lock/);
    expect(runGbt(job, { cwd }).status).toBe(0);
    expect(fs.readdirSync(cwd)).toEqual(["kept.fits", "kept.flag", "kept.index"]);
  },
);

test("a real limit on the file's size leaves it unchanged", () => {
  const cwd = folderWithKeptFile();
  const before = fs.readFileSync(path.join(cwd, "kept.fits"));
  const job = [process.execPath, GBT, ...lines("fileout, 'kept.fits'", "kgetrec, 1", "keep")];
  const limited = ["-c", `ulimit -f ${Math.ceil(before.length / 512)}; exec "$@"`, "sh", ...job];
  const { stderr } = spawnSync("sh", limited, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, GBT_HOME: scratchFolder() },
  });
  expect(stderr).toMatch(/exceed the size limit/);
  expect(fs.readFileSync(path.join(cwd, "kept.fits")).equals(before)).toBe(true);
});

test("two processes that keep, nsave and flag at once lose nothing of each other's", async () => {
  const cwd = folderWithKeptFile();
  const ROUNDS = 25;
  // Each waits for the other to have started, so that they do overlap.
  const job = (own, other) =>
    lines(
      "fileout, 'kept.fits' & kgetrec, 1",
      `require("fs").writeFileSync("ready${own}", ""); while (!require("fs").existsSync("ready${other}"));`,
      `for i = 0, ${ROUNDS - 1} do begin & keep & nsave, ${own}00 + i & flag, 1, chans=${own}00 + i, /keep & endfor`,
    );
  const options = { cwd, env: { ...process.env, GBT_HOME: scratchFolder() }, timeout: 100_000 };
  await Promise.all(
    [job(1, 2), job(2, 1)].map((args) => promisify(execFile)(process.execPath, [GBT, ...args], options)),
  );
  const source = openRecords(path.join(cwd, "kept.fits"));
  expect(stored(cwd).scans).toEqual([1, ...Array(1 + 4 * ROUNDS).fill(2)]);
  expect(new Set(source.numbers("nsave")).size).toBe(2 + 2 * ROUNDS);
  expect(source.flaggedChannels(0)).toEqual([
    [0, 0],
    [100, 99 + ROUNDS],
    [200, 199 + ROUNDS],
  ]);
  expectRecovery(cwd);
});
