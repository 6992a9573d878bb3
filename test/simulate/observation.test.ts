import { simulateRows } from "../../src/simulate/observation";
import { assertClose, assertUserError } from "../support/assertions";

const source = { name: "SIM", raDeg: 120, decDeg: 30, velocityKmps: 500, lines: [{ peakK: 2, fwhmKmps: 100 }] };
const flat = { bandpass: false, polarizations: ["XX"], tsysK: 20, tcalK: 2 };

test("without noise, counts are gain times the sum of system, diode and source", () => {
  const rows = [...simulateRows({ ...flat, noise: false, procedures: [{ mode: "OnOff", source, integrations: 1 }] })];
  expect(rows.map((row) => `${row.scan_number} ${row.switch_state} ${row.cal_state}`)).toEqual([
    "1 PSWITCHON 1",
    "1 PSWITCHON 0",
    "2 PSWITCHOFF 1",
    "2 PSWITCHOFF 0",
  ]);
  assertClose(
    rows.map((row) => row.data[512] / 1e6),
    [23, 21, 21, 19],
    1e-5,
  );
});

test("noise follows the radiometer equation and is independent between rows", () => {
  const channelCount = 32768;
  const rows = [
    ...simulateRows({ ...flat, channelCount, tcalK: 0, procedures: [{ mode: "Off", source, integrations: 2 }] }),
  ];
  const expectedK = 20 / Math.sqrt((23_437_500 / channelCount) * 2);
  const [a, b] = rows.map((row) => Array.from(row.data, (counts) => (counts / 1e6 - 20) / expectedK));
  const meanProduct = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0) / channelCount;
  const fourSigma = 4 * Math.sqrt(2 / channelCount);
  assertClose([meanProduct(a, a), meanProduct(b, b), meanProduct(a, b)], [1, 1, 0], fourSigma);
});

const STAR = { name: "STAR", raDeg: 1, decDeg: 2 };

test.each([
  ["no procedures", {}, /needs procedures/],
  ["no source", { procedures: [{ mode: "OnOff" }] }, /needs source/],
  ["an unknown mode", { procedures: [{ mode: "Wobble", source: STAR }] }, /mode cannot be 'Wobble'/],
  ["no frequency throw", { procedures: [{ mode: "FSwitch", source: STAR }] }, /FSwitch needs throwHz/],
  [
    "a misspelt width",
    { procedures: [{ mode: "Track", source: { ...STAR, lines: [{ peakK: 1, fwhmKms: 5 }] } }] },
    /no keyword fwhmKms.*fwhmKmps/,
  ],
  ["an unknown frame", { veldef: "RADI-XYZ", procedures: [{ mode: "Track", source: STAR }] }, /veldef cannot be/],
  ["a mistyped setting", { procedures: [], tsys: 30 }, /no keyword tsys.*tsysK/],
])("a simulation with %s is refused", (_, observation, message) => {
  assertUserError(() => [...simulateRows(observation)], message);
});
