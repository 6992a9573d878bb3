import fs from "node:fs";
import path from "node:path";
import { withFileLock } from "../../../src/support/disk/file-lock";
import { scratchFolder } from "../files";

afterEach(() => jest.restoreAllMocks());

test("a holder on another machine is waited for until its entry is two minutes old", () => {
  const folder = scratchFolder();
  const entry = path.join(folder, ".a.fits.lock/elsewhere+1++0");
  fs.mkdirSync(path.dirname(entry));
  fs.writeFileSync(entry, "");
  let waitedSeconds = 0;
  jest.spyOn(Date, "now").mockImplementation(() => 1000 * (1e9 + waitedSeconds));
  jest.spyOn(Atomics, "wait").mockImplementation(() => (waitedSeconds += 50));
  fs.utimesSync(entry, 1e9, 1e9);
  expect(withFileLock(path.join(folder, "a.fits"), () => waitedSeconds)).toBe(150);
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("locks nest, and are given up when the work fails", () => {
  const file = path.join(scratchFolder(), "a.fits");
  const failing = () => {
    withFileLock(file, () => undefined);
    throw new Error(fs.readdirSync(path.dirname(file)).join());
  };
  expect(() => withFileLock(file, failing)).toThrow(".a.fits.lock");
  expect(fs.readdirSync(path.dirname(file))).toEqual([]);
});
