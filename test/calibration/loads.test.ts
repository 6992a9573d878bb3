// In the simulation the sky gives 20 K, the vane and the warm load add 280 K, and the cold load adds 50 K.
import { assertClose, assertUserError } from "../support/assertions";
import { openDataSet, simulatedFile } from "../support/observations";

const TOLERANCE_K = 1e-3;

const open = (procedures, header = {}, setup = {}) =>
  openDataSet(simulatedFile(procedures, { channelCount: 64, tcalK: 0, edit: (row) => row.with(header), ...setup }));

describe("the vane's temperature", () => {
  test.each([
    { name: "TWARM in kelvins", header: { twarm: 294 }, kelvins: 294 },
    { name: "TWARM in °C", header: { twarm: -7.15 }, kelvins: 266 },
    { name: "the twarm that is given", header: { twarm: 294 }, options: { twarm: 252 }, kelvins: 252 },
    { name: "ambient + 1.5 K if TWARM is too hot", header: { twarm: 500, tambient: 264.5 }, kelvins: 266, warns: true },
    {
      name: "ambient + 1.5 K if TWARM is too cold",
      header: { twarm: -99, tambient: 264.5 },
      kelvins: 266,
      warns: true,
    },
    { name: "ambient + 1.5 K if TWARM is blank", header: { twarm: NaN, tambient: 264.5 }, kelvins: 266, warns: true },
  ])("is $name", ({ header, options, kelvins, warns = false }) => {
    const { data, warnings } = open(["Vane"], header);
    const [{ twarm, tcal, tsys }] = data.vanecal({ scan: 1, ...options });
    assertClose([twarm, tcal, tsys], [kelvins, kelvins, (kelvins * 20) / 280], TOLERANCE_K);
    expect(warnings.some((warning) => warning.includes("TAMBIENT"))).toBe(warns);
  });

  test("must be given if both thermometers failed", () => {
    const { data } = open(["Vane"], { twarm: 500, tambient: 0 });
    assertUserError(() => data.vanecal({ scan: 1 }), /no believable load temperature.*twarm=/);
  });

  test("is brought above the atmosphere by tau and tatm together", () => {
    const { data } = open(["Vane"], { twarm: 290, elevation: 30 });
    const [{ tcal }] = data.vanecal({ scan: 1, tau: 0.1, tatm: 260 });
    assertClose(tcal, 260 - 2.725 + 30 * Math.exp(0.2), TOLERANCE_K);
    assertUserError(() => data.vanecal({ scan: 1, tatm: 260 }), /tau=/);
  });
});

test("when scan numbers repeat, each vane is compared with the sky scan that follows it", () => {
  const restartAtTwiceTheGain = (row) =>
    row.scan_number > 2 ? row.with({ scan_number: row.scan_number - 2, data: row.data.map((c) => 2 * c) }) : row;
  const { data } = open(["Vane", "Vane"], {}, { edit: restartAtTwiceTheGain });
  const found = [0, 1].map((instance) => data.vanecal({ scan: 1, instance, tcal: 280 })[0].tsys);
  assertClose(found, [20, 20], TOLERANCE_K);
});

test("a repeated vane scan is chosen by its time, not by its place in the file", () => {
  // The third run of scans comes first in the file. Its gain is 1, that of the first run 2 and of the second 3.
  const reorder = (row) => {
    const run = Math.floor((row.scan_number - 1) / 4);
    return row.with({
      scan_number: row.scan_number - 4 * run,
      timestamp: row.timestamp.replace("_10_", run === 0 ? "_11_" : "_10_"),
      data: row.data.map((counts) => (run + 1) * counts),
    });
  };
  const { data } = open(["Vane", "OnOff", "Vane", "OnOff", "Vane", "OnOff"], {}, { edit: reorder });
  const found = [0, 1, 2].map((instance) => data.getps({ scan: 3, instance, vane: 1, tcal: 280 }).timeaverage().tsys);
  assertClose(found, [20, 20, 20], TOLERANCE_K);
});

test.each([
  { name: "the observatory's 50 K", options: {}, spanK: 280 - 50 },
  { name: "54 − 0.6·(87 − 77) K by dysh's method", options: { method: "mean" }, spanK: 280 - 48 },
  { name: "the loads that are given", options: { twarm: 300, tcold: 24 }, spanK: 300 - 24 },
])("a calibration sequence at 87 GHz takes $name", ({ options, spanK }) => {
  const { data } = open(["Calseq"], {}, { restFrequenciesHz: [87e9] });
  for (const fdnum of [0, 1]) assertClose(data.calseq({ scan: 1, fdnum, ...options }).tsys, (20 * spanK) / 230, 0.01);
});

test.each([
  [{ vane: 1, tau: 0.1, tatm: 260, twarm: 280 }, []],
  [{ vane: 1, tau: 0.1 }, ["tau"]],
  [{ vane: 1, tcal: 280, tau: 0.1, tatm: 260, twarm: 280 }, ["tau", "tatm", "twarm"]],
  [{ vane: 1, tcold: 50, ap_eff: 0.5 }, ["ap_eff", "tcold"]],
  [{ calseq: 3, twarm: 280, tcold: 50, tatm: 260 }, ["tatm"]],
  [{ tsys: 20, tau: 0.1, tcal: 2, twarm: 280 }, ["tau", "tcal", "twarm"]],
  [{ tsys: 20, units: "Jy", tau: 0.1, ap_eff: 0.5 }, []],
  [{ tsys: 20, tau: 0.1, quiet: true }, []],
])("without a diode, of %j the user is told that %j play no part", (options, ignored) => {
  const { data, warnings } = open(["Vane", "Calseq", "OnOff"]);
  data.getps({ scan: 4, ...options });
  expect(warnings.flatMap((warning) => /^(\w+) is ignored/.exec(warning)?.[1] ?? [])).toEqual(ignored);
});

describe("a load that adds no power", () => {
  const flat = (row) => row.with({ data: row.data.map((_, i) => 100 + i) });

  test("leaves the Tsys of a vane unknown, with a warning", () => {
    const { data, warnings } = open(["Vane"], {}, { edit: flat });
    expect(data.vanecal({ scan: 1, fdnum: 0, tcal: 280 })[0].tsys).toBeNaN();
    expect(warnings).toEqual([expect.stringMatching(/does not see the vane/)]);
  });

  test("is refused in a calibration sequence, as are loads of one temperature", () => {
    assertUserError(() => open(["Calseq"], {}, { edit: flat }).data.calseq({ scan: 1 }), /no brighter/);
    assertUserError(() => open(["Calseq"]).data.calseq({ scan: 1, twarm: 50, tcold: 50 }), /no brighter/);
  });
});

test("a vane that is darker than the sky leaves Tsys unknown, with a warning", () => {
  const darken = (row) => (row.scan_number === 1 ? row.with({ data: row.data.map((counts) => counts / 100) }) : row);
  const { data, warnings } = open(["Vane"], {}, { edit: darken });
  expect(data.vanecal({ scan: 1, fdnum: 0, tcal: 280 })[0].tsys).toBeNaN();
  expect(warnings).toEqual([expect.stringMatching(/does not see the vane/)]);
});
