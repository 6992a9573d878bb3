import fs from "node:fs";
import path from "node:path";
import { explainingFileErrors } from "../support/file-errors";
import { gbtHome } from "../support/paths";
import type { SimulatedObservation } from "./observation";
import type { SimulatedSource } from "./source";
import { writeSimulation } from "./write-simulation";

const GALAXY: SimulatedSource = {
  name: "SIM_GALAXY",
  raDeg: 114.2364,
  decDeg: 35.242,
  velocityKmps: 3784,
  continuumK: 0.05,
  lines: [{ peakK: 0.45, fwhmKmps: 280, doubleHorn: true }],
};

const DWARF: SimulatedSource = {
  name: "SIM_DWARF",
  raDeg: 138.52,
  decDeg: 40.11,
  velocityKmps: 1250,
  lines: [{ peakK: 0.6, fwhmKmps: 60 }],
};

const DEMO: SimulatedObservation = {
  channelCount: 32768,
  veldef: "OPTI-HEL",
  integrationSeconds: 30,
  firstScan: 152,
  procedures: [GALAXY, GALAXY, DWARF].map((source) => ({ mode: "OnOff", source, integrations: 3 })),
};

/** Changes whenever the observation does, so that an old copy is not taken for it. */
const DEMO_FILE = "demo/simulated-hi-v1.fits";

/** The path of a simulated HI observation, made on first use: OnOff pairs 152 and 154 on a galaxy, and 156 on a dwarf. */
export function demoObservation(): string {
  const file = path.join(gbtHome(), DEMO_FILE);
  if (fs.existsSync(file)) return file;
  explainingFileErrors("write", file, () => fs.mkdirSync(path.dirname(file), { recursive: true }));
  // Another prompt may be writing the same bytes at this moment.
  writeSimulation(file, DEMO, { overwrite: true });
  return file;
}
