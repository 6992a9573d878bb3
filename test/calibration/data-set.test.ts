import { DataSet, average, averageSpectra, mean_tsys, sq_weighted_avg, tsys_weight } from "../../src/index";
import { assertClose, assertUserError } from "../support/assertions";
import { PEAK_K, blankChannels, openDataSet, peakOf, sessionOn, simulatedFile } from "../support/observations";

// The second polarization's TCAL is doubled, so it shows twice the line and Tsys, and has a quarter of the weight.
const edit = (row) => void (row.mean_tcal *= 1 + row.polarization_num);
let file;
beforeAll(() => (file = simulatedFile(["OnOff", "Track", "OffOn"], { edit })));

test("a block holds one scan for each pair, and every pair if none is named", () => {
  const block = new DataSet(file).getps();
  expect([block.length, block[0].scan, block[1].scan, block.nint]).toEqual([2, 1, 5, 6]);
  expect(block[0]).toMatchObject({ ifnum: 0, fdnum: 0, pols: [0, 1], npol: 2, nchan: 1024, nint: 3 });
});

test("tsys, exposure and delta_freq have a value for each integration", () => {
  const block = new DataSet(file).getps({ scan: 1, plnum: [0, 1] });
  assertClose(block.tsys, [20, 20, 20, 40, 40, 40], 1e-4);
  assertClose(block.exposure, new Array(6).fill(1), 0);
  assertClose(block[0].delta_freq, new Array(6).fill(-23_437_500 / 1024), 0);
});

test("calibrated(i) is one integration", () => {
  const block = new DataSet(file).getps();
  expect(block.calibrated(4)).toMatchObject({ scan_number: 5, integration: 1, units: "Ta", exposure: 1, duration: 2 });
  assertClose(peakOf(block[0].calibrated(2)), PEAK_K, 1e-4);
  assertUserError(() => block[0].calibrated(3), /no integration 3.*0 to 2/);
  assertUserError(() => block.calibrated(6), /no integration 6.*0 to 5/);
});

const averages = [
  {
    name: "timeaverage takes the lowest polarization",
    get: (b) => b.timeaverage(),
    peak: 1,
    exposure: 3,
    polarization: "YY",
  },
  {
    name: "finalspectrum weights both by Tsys",
    get: (b) => b.finalspectrum(),
    peak: 1.2,
    exposure: 6,
    polarization: "I",
  },
  {
    name: "or equally",
    get: (b) => b[0].finalspectrum({ weights: "none" }),
    peak: 1.5,
    exposure: 6,
    polarization: "I",
  },
  {
    name: "or by their scatter",
    get: (b) => b.finalspectrum({ weights: "rms" }),
    peak: 1.2,
    exposure: 6,
    polarization: "I",
  },
  {
    name: "polaverage keeps integrations apart",
    get: (b) => b.polaverage()[2],
    peak: 1.2,
    exposure: 2,
    polarization: "I",
  },
];
test.each(averages)("$name", ({ get, peak, exposure, polarization }) => {
  const spectrum = get(new DataSet(file).getps({ scan: 1 }));
  assertClose(peakOf(spectrum), peak * PEAK_K, 1e-4);
  expect(spectrum).toMatchObject({ exposure, polarization });
});

test("cross-polarizations stay out of finalspectrum", () => {
  const data = new DataSet(simulatedFile(["OnOff"], { polarizations: ["XX", "YY", "XY", "YX"] }));
  expect(data.getps({ scan: 1 })[0].pols).toEqual([0, 1]);
});

test("the library gives exactly the command's spectrum, with its own call as history", () => {
  const noisy = simulatedFile(["OnOff"], { noise: true });
  const { procs, g } = sessionOn(noisy);
  procs.getps(1, { smthoff: 5 });
  const spectrum = new DataSet(noisy).getps({ scan: 1, smthoff: 5 }).timeaverage();
  expect(spectrum.history).toEqual(["getps({ scan: 1, smthoff: 5 })"]);
  expect(spectrum.with({ history: [] })).toEqual(g.s[0].with({ history: [] }));
});

test("nothing is read until it is asked for, and then only those rows", () => {
  const { source } = sessionOn(file).workspace.input;
  const read = jest.spyOn(source, "readBigEndian");
  const block = new DataSet(source).getps();
  expect(read).not.toHaveBeenCalled();
  block.calibrated(1);
  expect(read).toHaveBeenCalledTimes(4);
});

test("several data sets can be walked in step", () => {
  const other = new DataSet(simulatedFile(["OnOff"], { channelCount: 70_000, tsysK: 50 }));
  const [a, b] = [new DataSet(file), other].map((data) => data.getps({ scan: 1 }).integrations());
  const spectra = [a, b, a, b].map((walk) => walk.next().value);
  assertClose(
    spectra.map(({ tsys }) => tsys),
    [20, 50, 20, 50],
    1e-3,
  );
  assertClose(spectra.map(peakOf), [2, 2, 2, 2], 1e-3);
});

test("flags set through a data set hold for the commands, and theirs for it", () => {
  const flagged = simulatedFile(["OnOff"]);
  const data = new DataSet(flagged);
  data.flags.flagScans({ scans: [2], channels: [[10, 11]], id: "radar" });
  const { procs, g } = sessionOn(flagged);
  procs.getps(1);
  expect(blankChannels(g.s[0])).toEqual([10, 11]);
  procs.flag(1, { chans: 7 });
  expect(blankChannels(data.getrec(0))).toEqual([7]);
  data.flags.unflag(["radar"]);
  expect(blankChannels(data.getps({ scan: 1 }).timeaverage())).toEqual([7]);
});

test("summary has a row for each scan", () => {
  expect(new DataSet(file).summary().map(({ scan }) => scan)).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  ["a misspelt option", (data) => data.getps({ scan: 1, plum: 1 }), /no keyword plum.*plnum/],
  ["an option of another mode", (data) => data.gettp({ scan: 1, units: "Jy" }), /gettp has no keyword units/],
  ["a bare scan number", (data) => data.getps(1), /cannot take 1 as its options/],
  ["a list of IFs", (data) => data.getps({ scan: 1, ifnum: [0, 1] }), /only one ifnum/],
  ["an opacity above 1", (data) => data.getps({ scan: 1, tau: 5 }), /tau cannot be 5.*0 to 1/],
  ["unknown units", (data) => data.getps({ scan: 1, units: "kJy" }), /units cannot be 'kJy'.*Ta, Ta\*, Jy/],
  ["unknown weights", (data) => data.getps().timeaverage({ weights: "best" }), /weights cannot be 'best'/],
  ["a word for a switch", (data) => data.getps({ scan: 1, eqweight: "no" }), /eqweight cannot be 'no'/],
  ["an average of blocks", (data) => averageSpectra([data.getps()]), /list of spectra/],
  ["a misspelt weighting", (data) => averageSpectra([data.getrec(0)], { weigths: "none" }), /no keyword weigths/],
  ["spectra for arrays", (data) => average([data.getrec(0), data.getrec(1)]), /not an array of numbers/],
  ["a spectrum for mean_tsys", (data) => mean_tsys(data.getrec(0), data.getrec(1), 1), /calon is not an array/],
  ["mean_tsys without Tcal", () => mean_tsys([2], [1]), /tcal cannot be undefined/],
  ["a mode that no scan has", (data) => data.getfs(), /None of the scans 1:5 suits getfs/],
])("%s is refused", (_, call, message) => assertUserError(() => call(openDataSet(file).data), message));

describe("core functions", () => {
  const rows = [
    [1, 2, NaN],
    [5, 6, 7],
  ];
  const off = [0, 10, 10, 10, 10, 10, 10, 10, 10, 30];
  const on = [9, 12, 12, 12, 12, 12, 12, 12, 12, 31];
  test.each([
    ["average of rows", () => average(rows), [3, 4, 7]],
    ["average with weights", () => average(rows, { weights: [3, 1] }), [2, 3, 7]],
    ["average along rows", () => average(rows, { axis: 1 }), [1.5, 6]],
    ["average of numbers", () => average(Float32Array.of(1, 2, 6)), 3],
    ["sq_weighted_avg", () => sq_weighted_avg([1, 3], { weights: [5, 3] }), 2],
    ["mean_tsys over channels 1 to 9", () => mean_tsys(on, off, 2), (2 * 110) / 17 + 1],
    ["mean_tsys of quotients", () => mean_tsys(on, off, 2, { mode: 1 }), (2 * 70) / 9 + 1],
    ["mean_tsys with wider edges", () => mean_tsys(on, off, 2, { fedge: 0.2 }), 11],
    ["tsys_weight", () => tsys_weight(2, "-1.5kHz", 10), 30],
    ["tsys_weight of arrays", () => tsys_weight([2, 4], 100, [10, 20]), [2, 1]],
  ])("%s", (_, compute, expected) => assertClose(compute(), expected, 1e-12));

  test("lengths must agree", () => assertUserError(() => average(rows, { weights: [1] }), /1 elements, not 2/));
});
