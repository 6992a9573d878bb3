import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { writeSimulation } from "../../../src/simulate/write-simulation";
import { channelFrequencyHz } from "../../../src/spectrum/axis";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { columnOf, samplesOf } from "../../support/opened-records";
import { runPython } from "../../support/processes";

const folder = scratchFolder();
const open = (name) => openRecords(path.join(folder, `${name}.fits`));
let dysh;

beforeAll(() => {
  const source = { name: "SIM", raDeg: 114, decDeg: 35, velocityKmps: 0, lines: [{ peakK: 1, fwhmKmps: 300 }] };
  const procedures = [{ mode: "OnOff", source, integrations: 3 }];
  writeSimulation(path.join(folder, "raw.fits"), { channelCount: 256, firstScan: 1, procedures });
  dysh = runPython(path.join(__dirname, "write-with-dysh.py"), { folder });
});

test("trap 4: a spectrum from dysh keeps its samples, axis, Tsys, exposure and unit", () => {
  const spectrum = open("average").readSpectrum(0);
  expect([spectrum.nchan, spectrum.units]).toEqual([dysh.nchan, "Ta"]);
  assertClose([spectrum.data[30], spectrum.tsys, spectrum.exposure], [dysh.sample, dysh.tsys, dysh.exposure], 1e-6);
  assertClose(channelFrequencyHz(spectrum, 30), dysh.frequencyHz, 1e-3);
});

test("dysh's units get GBTIDL's names, and its integrations their numbers", () => {
  expect(["counts", "corrected"].map((name) => open(name).header(0).units)).toEqual(["Counts", "Ta*"]);
  expect(columnOf(open("integrations"), "int")).toEqual([0, 1, 2]);
});

test("raw rows come back with dysh's flags as blanks", () => {
  const [rows, raw] = [open("rows"), open("raw")];
  expect(rows.flaggedChannels(0)).toContainEqual([10, 12]);
  expect(samplesOf(rows, 5, { skipflag: true })).toEqual(samplesOf(raw, 5));
});
