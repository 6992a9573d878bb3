import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/files";
import { openDataSet, simulatedFile } from "../support/observations";
import { sleep, watchingReads } from "../support/slow-storage";

const ROWS = 280;
const TMPFS = 0x01021994;
const keepsChangeTimes = fs.statfsSync(scratchFolder()).type !== TMPFS;
const describeOnDisk = keepsChangeTimes ? describe : describe.skip;

const observation = (exposureS, integrations = ROWS / 4) =>
  simulatedFile([{ mode: "Track", integrations }], {
    channelCount: 2048,
    edit: (row) => void (row.exposure = exposureS),
  });
const originals = { one: observation(1.25), other: observation(1.75), longer: observation(1.75, 100) };

let file;
let folder;
let clock;
const realNow = Date.now;
const homeBefore = process.env.GBT_HOME;

beforeEach(() => {
  process.env.GBT_HOME = scratchFolder();
  folder = path.join(process.env.GBT_HOME, "cache/rows");
  file = path.join(scratchFolder(), "night.fits");
  fs.copyFileSync(originals.one, file);
  // The clock runs five minutes ahead, so that files count as settled. The pause outlasts the file system's tick.
  clock = jest.spyOn(Date, "now").mockImplementation(() => realNow() + 300_000);
  sleep(25);
});

afterEach(() => {
  clock.mockRestore();
  if (homeBefore === undefined) delete process.env.GBT_HOME;
  else process.env.GBT_HOME = homeBefore;
});

/** The exposures in the file, and whether each row had to be read to learn them. */
function open(name = file) {
  const exposuresOf = () => Array.from(openDataSet(name).data.recordSource.field("exposure"));
  const { result, reads } = watchingReads(name, exposuresOf);
  return { exposures: result, wasScanned: reads.length > 30 };
}

const entries = () => (fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : []);
const all = (exposureS, count = ROWS) => new Array(count).fill(exposureS);

/** Changes the exposure of one row in the middle, and puts the modification time back to the nanosecond. */
function editInPlace() {
  const stamp = path.join(scratchFolder(), "stamp");
  execFileSync("touch", ["-r", file, stamp]);
  const bytes = fs.readFileSync(file);
  const stored = Buffer.alloc(8);
  stored.writeDoubleBE(1.25);
  const position = bytes.indexOf(stored, bytes.length >> 1);
  stored.writeDoubleBE(9);
  const descriptor = fs.openSync(file, "r+");
  fs.writeSync(descriptor, stored, 0, 8, position);
  fs.closeSync(descriptor);
  execFileSync("touch", ["-r", stamp, file]);
}

describeOnDisk("the cache of rows", () => {
  test("spares the second opening a read for each row, and may be deleted", () => {
    expect(open()).toEqual({ exposures: all(1.25), wasScanned: true });
    expect(open()).toEqual({ exposures: all(1.25), wasScanned: false });
    fs.rmSync(folder, { recursive: true });
    expect(open()).toEqual({ exposures: all(1.25), wasScanned: true });
  });

  test.each([
    ["grew", () => fs.writeFileSync(file, fs.readFileSync(originals.longer)), all(1.75, 400)],
    ["was overwritten", () => fs.writeFileSync(file, fs.readFileSync(originals.other)), all(1.75)],
    ["was replaced", () => fs.renameSync(observation(1.75), file), all(1.75)],
  ])("does not answer for a file that %s", (_, change, exposures) => {
    open();
    change();
    expect(open().exposures).toEqual(exposures);
    expect(entries()).toHaveLength(1);
  });

  test("does not answer for a file that was edited with its size and modification time kept", () => {
    open();
    const before = fs.statSync(file, { bigint: true });
    editInPlace();
    expect(fs.statSync(file, { bigint: true })).toMatchObject({ size: before.size, mtimeNs: before.mtimeNs });
    expect(open().exposures.filter((exposureS) => exposureS !== 1.25)).toEqual([9]);
  });

  test.each([0, -60_000])("keeps nothing of a file that changed %d ms ago, as another edit might not show", (ageMs) => {
    clock.mockImplementation(() => Math.floor(fs.statSync(file).ctimeMs) + ageMs);
    watchingReads(file, () => openDataSet(file), { waitMs: 0.2 });
    expect(entries()).toEqual([]);
  });

  test.each([
    ["a changed bit", (bytes) => ((bytes[bytes.length - 40] ^= 1), bytes)],
    ["its end cut off", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["nothing in it", () => ""],
    ["only zeros", (bytes) => bytes.fill(0)],
    ["text", () => "not an entry"],
  ])("passes over an entry with %s, and mends it", (_, damage) => {
    open();
    fs.writeFileSync(entries()[0], damage(fs.readFileSync(entries()[0])));
    expect(open()).toEqual({ exposures: all(1.25), wasScanned: true });
    expect(open().wasScanned).toBe(false);
  });

  test("passes over the entry of another file", () => {
    open();
    const [own] = entries();
    open(originals.other);
    fs.copyFileSync(
      entries().find((entry) => entry !== own),
      own,
    );
    expect(open().exposures).toEqual(all(1.25));
  });

  test("is done without if its folder cannot be made", () => {
    fs.writeFileSync(path.dirname(folder), "");
    expect([open(), open()]).toEqual(new Array(2).fill({ exposures: all(1.25), wasScanned: true }));
  });

  test("drops the entries that were used longest ago to stay within 256 MB", () => {
    fs.mkdirSync(folder, { recursive: true });
    for (const day of [1, 2, 3, 4, 5]) {
      const name = path.join(folder, `day${day}`);
      fs.writeFileSync(name, "");
      fs.truncateSync(name, 60 * 2 ** 20);
      fs.utimesSync(name, 86400 * day, 86400 * day);
    }
    open();
    expect(fs.readdirSync(folder).filter((name) => name.startsWith("day"))).toEqual(["day2", "day3", "day4", "day5"]);
    expect(open().wasScanned).toBe(false);
  });
});
