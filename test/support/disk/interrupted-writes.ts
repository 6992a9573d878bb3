// Writes that are stopped at each of their steps in turn. Shared by the product's tests and those with astropy.
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../files";
import { sampleSpectrum } from "../kept-spectra";
import { createSession } from "../session";

const NCHAN = 2048;
const NEEDS_SPACE = ["writeSync", "writeFileSync", "ftruncateSync", "mkdirSync"];
const CHANGES = [...NEEDS_SPACE, "renameSync", "rmSync", "unlinkSync", "rmdirSync"];
const longHistory = Array.from({ length: 150 }, (_, i) => `scale, ${i}`);

export const keptSpectrum = (scan, nchan = NCHAN, history = [`getps, ${scan}`]) =>
  sampleSpectrum(scan, nchan, { history });

/** Each starts from scans 1 and 2 (slot 5) and the flag "old"; `scans` and `ids` are what it leaves if it ends. */
export const WRITES = [
  { name: "keep", run: (procs) => procs.keep(keptSpectrum(3)), scans: [1, 2, 3] },
  { name: "keep into a new table", run: (procs) => procs.keep(keptSpectrum(3, 1000)), scans: [1, 2, 3] },
  {
    name: "keep that enlarges the header",
    run: (procs) => procs.keep(keptSpectrum(3, NCHAN, longHistory)),
    scans: [1, 2, 3],
  },
  { name: "nsave", run: (procs) => procs.nsave(6, { dc: keptSpectrum(3) }), scans: [1, 2, 3] },
  { name: "nsave over a slot", run: (procs) => procs.nsave(5, { dc: keptSpectrum(3) }), scans: [1, 3] },
  { name: "flag", run: (procs) => procs.flag(2, { chans: 1, idstring: "new", keep: true }), ids: ["new", "old"] },
  { name: "unflag", run: (procs) => procs.unflag("old", { keep: true }), ids: [] },
].map((write) => ({ scans: [1, 2], ids: ["old"], ...write }));

const session = createSession();

export function sessionKeepingIn(folder) {
  session.warnings.length = 0;
  session.procs.fileout(path.join(folder, "kept.fits"));
  session.procs.sprotect_off();
  return session;
}

export function folderWithKeptFile() {
  const folder = scratchFolder();
  const { procs } = sessionKeepingIn(folder);
  procs.keep(keptSpectrum(1));
  procs.nsave(5, { dc: keptSpectrum(2) });
  procs.flag(1, { chans: 0, idstring: "old", keep: true });
  return folder;
}

/** Calls `before` ahead of every change to the disk. A long write counts as two, so that it can be cut in half. */
export function atEachStep(work, before) {
  let isBusy = false;
  const step = (name, change) => {
    if (isBusy) return change();
    isBusy = true;
    try {
      before(name);
      return change();
    } finally {
      isBusy = false;
    }
  };
  const spies = CHANGES.map((name) => {
    const real = fs[name];
    return jest.spyOn(fs, name).mockImplementation((...args) => {
      if (name === "writeSync" && args[2] === 0 && args[3] > 4096) args[3] >>= 1;
      return step(name, () => real(...args));
    });
  });
  try {
    work();
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
}

/** Copies of the folder as a kill at each step would leave it. */
export function foldersAfterKills({ run }) {
  const folder = folderWithKeptFile();
  const { procs } = sessionKeepingIn(folder);
  const copies = [];
  const copy = () => {
    copies.push(scratchFolder());
    for (const name of fs.readdirSync(folder, { recursive: true })) {
      const [from, to] = [folder, copies.at(-1)].map((parent) => path.join(parent, name));
      if (fs.statSync(from).isDirectory()) fs.mkdirSync(to);
      else fs.writeFileSync(to, fs.readFileSync(from));
    }
  };
  atEachStep(() => run(procs), copy);
  copy();
  return copies;
}

/** For each step that needs space, the folder and the error or warning after the disk was full at that step. */
export function outcomesOfFullDisks({ run }) {
  const outcomes = [];
  for (let failing = 0; ; failing++) {
    const folder = folderWithKeptFile();
    const { procs, warnings } = sessionKeepingIn(folder);
    let steps = 0;
    try {
      atEachStep(
        () => run(procs),
        (name) => {
          if (NEEDS_SPACE.includes(name) && steps++ === failing)
            throw Object.assign(new Error("full"), { code: "ENOSPC" });
        },
      );
    } catch (error) {
      warnings.push(error.message);
    }
    if (steps <= failing) return outcomes;
    outcomes.push({ folder, message: warnings.join() });
  }
}
