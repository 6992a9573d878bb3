// Every mode on a simulated line of known strength.
import { assertClose } from "../support/assertions";
import { PEAK_K, openDataSet, peakOf, simulatedFile } from "../support/observations";

const CHANNELS = 8192;

const PROCEDURES = [
  "OnOff", // scans 1 and 2
  "OffOn", // 3, 4
  "Track", // 5
  "Off", // 6
  { mode: "FSwitch", throwHz: (400 * 23_437_500) / CHANNELS }, // 7
  { mode: "Nod", fdnums: [1, 0] }, // 8, 9
  "BeamSwitch", // 10, 11
  { mode: "SubBeamNod", integrations: 16 }, // 12
  "Vane", // 13, 14
  "Calseq", // 15
];

const WITH_DIODE = [
  ["getps", { scan: 1 }],
  ["getps", { scan: 3 }],
  ["getps", { scan: [1, 4] }],
  ["getps", { scan: 1, smthoff: 9 }],
  ["getps", { scan: 1, eqweight: true }],
  ["getsigref", { scan: 5, ref: 6 }],
  ["getsigref", { scan: 5, ref: 6, avgref: true }],
  ["getsigref", { scan: [1, 4, 5], ref: 6, avgref: true }],
  ["getfs", { scan: 7 }],
  ["getfs", { scan: 7, nofold: true }],
  ["getnod", { scan: 9 }],
  ["getbs", { scan: 10 }],
  ["getbs", { scan: 10, bswitch: 2 }],
  ["subbeamnod", { scan: 12 }],
  ["subbeamnod", { scan: 12, fdnum: 1 }],
  ["subbeamnod", { scan: 12, method: "scan" }],
];

const WITHOUT_DIODE = [
  ["getps", { scan: 1 }],
  ["getsigref", { scan: 5, ref: 6, avgref: true }],
  ["getfs", { scan: 7 }],
  ["getnod", { scan: 8 }],
  ["getbs", { scan: 10, bswitch: 2 }],
  ["subbeamnod", { scan: 12 }],
  ["subbeamnod", { scan: 12, method: "scan" }],
].flatMap(([call, options]) =>
  [{ tsys: 20 }, { vane: 13, tcal: 280 }, { calseq: 15 }].map((from) => [call, { ...options, ...from }]),
);

// In SIG F the source is in the reference, which GBTIDL's formula divides by: that half is low by Tsys / (Tsys + Ta).
const BOTH_BEAM_STATES = (1 + 20 / (20 + PEAK_K)) / 2;

const rms = (samples) => Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);

describe.each([
  ["with a noise diode", 1.5, WITH_DIODE],
  ["without one", 0, WITHOUT_DIODE],
])("%s", (_, tcalK, cases) => {
  let quiet, noisy;
  beforeAll(() => {
    const setup = { channelCount: CHANNELS, tcalK, polarizations: ["XX"] };
    [quiet, noisy] = [false, true].map((noise) => openDataSet(simulatedFile(PROCEDURES, { ...setup, noise })).data);
  });

  test.each(cases)("%s %j recovers the line and Tsys", (call, options) => {
    const spectrum = quiet[call](options).timeaverage();
    const expected = call === "getbs" && !options.bswitch ? BOTH_BEAM_STATES : 1;
    // Where the line is in the scan that gives Tsys, it adds its mean over the band: 0.05%.
    assertClose([peakOf(spectrum) / PEAK_K, spectrum.tsys / 20], [expected, 1], 1e-3);
    expect(spectrum.units).toBe(options.vane ? "Ta*" : "Ta");
  });

  test.each(cases)("trap 11: %s %j has the noise of the radiometer equation", (call, options) => {
    const { data, tsys, exposure, frequency_resolution } = noisy[call](options).timeaverage();
    const lineFree = [...data.subarray(500, 3500), ...data.subarray(4700, 7700)];
    assertClose(rms(lineFree) / (tsys / Math.sqrt(exposure * frequency_resolution)), 1, 0.04); // 4 standard errors
  });
});

test("a fold with a negative shift uses both phases up to the last channel that they share", () => {
  // The reference phase starts 100 channels lower, so it reaches channel 923. Its counts are 5% higher.
  const throwHz = (100 * 23_437_500) / 1024;
  const edit = (row) => (row.sig_state ? row : row.with({ data: row.data.map((counts) => counts * 1.05) }));
  const { data } = openDataSet(simulatedFile([{ mode: "FSwitch", throwHz }], { edit }))
    .data.getfs()
    .timeaverage();
  const sigAloneK = 20 * (1 / 1.05 - 1);
  const refAloneK = 20 * 0.05;
  const meanK = (sigAloneK + refAloneK) / 2;
  assertClose(data.subarray(921, 925), [meanK, meanK, meanK, sigAloneK], 2e-3);
});
