import path from "node:path";
import { DataSet } from "../../src/calibration/data-set";
import { writeSdfits } from "../../src/sdfits/write/writer";
import { simulateRows } from "../../src/simulate/observation";
import { scratchFolder } from "./files";
import { createSession } from "./session";

export const PEAK_K = 2;
export const SOURCE = { name: "LINE", raDeg: 150, decDeg: 40, lines: [{ peakK: PEAK_K, fwhmKmps: 20 }] };

/**
 * Writes simulated procedures, by default on SOURCE, with no noise, Tsys 20 K, and the line in the middle channel.
 * `edit` may change each row, or return the rows that replace it.
 */
export function simulatedFile(procedures, { edit = () => undefined, ...setup } = {}) {
  const file = path.join(scratchFolder(), "simulated.fits");
  const plan = procedures.map((each) => ({ source: SOURCE, ...(typeof each === "string" ? { mode: each } : each) }));
  const rows = [...simulateRows({ noise: false, ...setup, procedures: plan })].flatMap((row) => edit(row) ?? row);
  writeSdfits(file, rows, { style: "raw" });
  return file;
}

/** A data set whose warnings are collected. */
export function openDataSet(file) {
  const warnings = [];
  const reporter = { warn: (text) => warnings.push(text), progress: () => undefined };
  return { data: new DataSet(file, { reporter }), warnings };
}

/** A session with the file open, a keep file of its own, and no plotting. `run` takes GUIDE. */
export function sessionOn(file) {
  const session = createSession();
  session.procs.filein(file);
  session.procs.fileout(path.join(scratchFolder(), "kept.fits"));
  session.procs.freeze();
  session.takeOutput();
  return { ...session, run: (text) => void [...session.guide.runLine(text)] };
}

export const peakOf = (spectrum) => spectrum.data[spectrum.nchan / 2];
export const blankChannels = (spectrum) => [...spectrum.data.keys()].filter((i) => Number.isNaN(spectrum.data[i]));
