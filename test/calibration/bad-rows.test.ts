// Every mode with a bad row in it. The sky is noise-free, so leaving the row out must give the true line exactly.
import { calibrateAgainst, combineDiodeStates } from "../../src/calibration/container-steps";
import { averageSpectra } from "../../src/spectrum/averaging/average";
import { listenToReports } from "../../src/support/reporter";
import { assertClose, assertUserError } from "../support/assertions";
import { PEAK_K, SOURCE, blankChannels, openDataSet, peakOf, sessionOn, simulatedFile } from "../support/observations";

const SETUP = { channelCount: 256, bandwidthHz: -23_437_500 / 4, polarizations: ["XX"] };
const FSWITCH = { mode: "FSwitch", throwHz: (40 * 23_437_500) / 1024 };
const SUB_BEAM = { mode: "SubBeamNod", integrations: 16 };

const SPOILERS = {
  zeros: [(row) => row.data.fill(0), /constant/],
  "a constant": [(row) => row.data.fill(3e7), /constant/],
  "negative counts": [(row) => row.data.forEach((counts, i) => (row.data[i] = -counts)), /negative counts/],
  "no exposure": [(row) => (row.exposure = 0), /no positive exposure/],
  "a negative exposure": [(row) => (row.exposure = -3), /no positive exposure/],
};

const where = (isBad, spoil) => (row) => void (isBad(row) && spoil(row));
const fileWith = (procedures, isBad, spoil, setup) =>
  simulatedFile(procedures, { ...SETUP, ...setup, edit: where(isBad, spoil) });
const open = (...args) => openDataSet(fileWith(...args));
const inScan = (scan) => (row) => row.scan_number === scan;
const second = (scan) => (row) => row.scan_number === scan && row.integration === 1;
const zeros = SPOILERS.zeros[0];

/** The call, its options, what is observed, and how the signal and the reference are told. */
const MODES = [
  ["getps", { scan: 1 }, ["OnOff"], second(1), second(2)],
  ["getps", { scan: 1, eqweight: true, smthoff: 3 }, ["OnOff"], second(1), second(2)],
  ["getsigref", { scan: 1, ref: 2 }, ["OnOff"], second(1), second(2)],
  ["getsigref", { scan: 1, ref: 2, avgref: true }, ["OnOff"], second(1), second(2)],
  ["getmap", { scan: 1, ref: 2 }, ["OnOff"], second(1), second(2)],
  ["getfs", { scan: 1 }, [FSWITCH], ...[1, 0].map((sig) => (row) => second(1)(row) && row.sig_state === sig)],
  ["getfs", { scan: 1, nofold: true }, [FSWITCH], ...[1, 0].map((s) => (row) => second(1)(row) && row.sig_state === s)],
  ["getnod", { scan: 1 }, ["Nod"], ...[0, 1].map((feed) => (row) => second(1)(row) && row.feed_num === feed)],
  ["getbs", { scan: 1, bswitch: 2 }, ["BeamSwitch"], ...[1, 2].map((n) => (row) => second(n)(row) && !row.feed_num)],
  ["subbeamnod", { scan: 1 }, [SUB_BEAM], (row) => row.integration === 5, second(1)],
  ["subbeamnod", { scan: 1, method: "scan" }, [SUB_BEAM], (row) => row.integration === 5, second(1)],
];

describe.each(MODES)("%s %j", (call, options, procedures, isSignal, isReference) => {
  function expectOneLeftOut(isBad, spoil, reason, setup, more) {
    const { data, warnings } = open(procedures, isBad, spoil, setup);
    const mean = data[call]({ ...options, ...more }).timeaverage();
    // Where the line is in the scan that gives Tsys, it adds its mean over the band: 0.2%.
    assertClose([peakOf(mean) / PEAK_K, mean.tsys / 20, mean.data[20] / 20 + 1], [1, 1, 1], 3e-3);
    expect(warnings).toEqual([expect.stringMatching(/ignored 1 integration of (3|16): 1 /)]);
    expect(warnings[0]).toMatch(reason);
  }

  test.each(Object.keys(SPOILERS))("leaves out %s, on either side and in either diode state", (name) => {
    const [spoil, reason] = SPOILERS[name];
    for (const isSide of [isSignal, isReference]) {
      for (const cal of [0, 1]) expectOneLeftOut((row) => isSide(row) && row.cal_state === cal, spoil, reason);
      expectOneLeftOut(isSide, spoil, reason, { tcalK: 0 }, { tsys: 20 });
    }
  });

  test("leaves out a reference with no positive Tcal or Tsys", () => {
    for (const tcalK of [0, -1.5]) expectOneLeftOut(isReference, (row) => (row.mean_tcal = tcalK), /no positive Tcal/);
    expectOneLeftOut(isReference, (row) => (row.cal_state = 1 - row.cal_state), /no positive Tsys/);
  });

  test("counts an integration once, however many of its rows are bad", () => {
    if (call === "subbeamnod" || options.avgref || call === "getmap") expectOneLeftOut(isSignal, zeros, /constant/);
    else
      expectOneLeftOut(
        (row) => (call === "getnod" ? second(1)(row) : isSignal(row) || isReference(row)),
        zeros,
        /constant/,
      );
  });

  test("a whole scan of zeros gives a blank, and says why", () => {
    const { data, warnings } = open(procedures, inScan(1), zeros);
    expect(blankChannels(data[call](options).timeaverage())).toHaveLength(256);
    expect(warnings).toEqual([
      expect.stringMatching(/ignored (\d+) integrations.*constant/),
      expect.stringMatching(/wholly blank/),
    ]);
  });
});

describe("commands", () => {
  let file;
  beforeAll(() => (file = fileWith(["OnOff"], second(1), zeros)));
  const WARNING = "Scan 1 (IF:0 FD:0 PL:0): ignored 1 integration of 3: 1 constant, such as all zeros (intnum=1).";

  test("the warning is the only count, and /keepints keeps the integration as a blank", () => {
    const { run, g, warnings, takeOutput, workspace } = sessionOn(file);
    run("getps, 1, /keepints");
    expect(takeOutput()).not.toMatch(/Blanked/);
    expect(g.s[0].exposure).toBe(2);
    assertClose(
      [0, 1, 2].map((record) => peakOf(workspace.output.source.readSpectrum(record))),
      [PEAK_K, NaN, PEAK_K],
      1e-4,
    );
    expect(warnings).toEqual([WARNING]);
  });

  test("intnum= gives a blank for the bad integration, with a warning even under /quiet", () => {
    const { procs, warnings } = sessionOn(file);
    expect([procs.getps(1, { intnum: 2 }).status, warnings]).toEqual([1, []]);
    expect([procs.getps(1, { intnum: 1, quiet: true }).status, warnings[0]]).toEqual([0, WARNING]);
  });

  test("flagging the integration ends the warning", () => {
    const { run, warnings, takeOutput } = sessionOn(fileWith(["OnOff"], second(2), zeros));
    run("flag, 1, intnum=1 & getps, 1");
    expect([takeOutput(), warnings]).toEqual([expect.stringMatching(/ignored 1 integrations/), []]);
  });

  test("getmap writes only what is usable", () => {
    const { procs, warnings } = sessionOn(file);
    expect([procs.getmap(1, { refscan: 2 }).count, warnings]).toEqual([2, [WARNING]]);
  });

  test("avgstack leaves out raw rows of zeros", () => {
    const { run, g, warnings, workspace } = sessionOn(file);
    run("select, scan=1, cal='F' & avgstack");
    assertClose(g.s[0].data[20] / workspace.input.source.readSpectrum(1).data[20], 1, 1e-6);
    expect(warnings).toEqual(["Left out 1 of 3 records: 1 constant, such as all zeros (scan 1)."]);
  });
});

describe("total power", () => {
  const clean = (call, options) =>
    open(["Off"], () => false)
      .data[call](options)
      .timeaverage();

  test.each([
    ["gettp", {}],
    ["gettp", { eqweight: true }],
    ["gettp", { cal_state: 1 }],
    ["getcal", {}],
  ])("%s %j leaves out a bad row, and one with no Tsys", (call, options) => {
    const truth = clean(call, options);
    for (const spoil of [...Object.values(SPOILERS).map(([each]) => each), (row) => (row.mean_tcal = -1)]) {
      const { data, warnings } = open(["Off"], (row) => second(1)(row) && !row.cal_state, spoil);
      const mean = data[call](options).timeaverage();
      assertClose([mean.data[20] / truth.data[20], mean.tsys, mean.exposure / truth.exposure], [1, 20, 2 / 3], 1e-4);
      expect(warnings).toEqual([expect.stringMatching(/ignored 1 integration of 3/)]);
    }
  });

  test("with no Tcal at all the counts are kept, but a switched result is blank until tcal= is given", () => {
    const { data, warnings } = open(
      ["OnOff"],
      () => true,
      (row) => (row.mean_tcal = 0),
    );
    expect(data.gettp({ scan: 2 }).timeaverage()).toMatchObject({ tsys: 1, exposure: 6 });
    expect(peakOf(data.getps({ scan: 1 }).timeaverage({ weights: "none" }))).toBeNaN();
    assertClose(peakOf(data.getps({ scan: 1, tcal: 1.5 }).timeaverage()), PEAK_K, 1e-4);
    expect(warnings.slice(0, 2)).toEqual([expect.stringMatching(/placeholder/), expect.stringMatching(/Give tcal=/)]);
  });

  test("a placeholder among stored temperatures does not take all the weight", () => {
    const edit = (row) => (row.tsys = second(2)(row) ? 1 : 20);
    const { data, warnings } = open(["OnOff"], () => true, edit, { tcalK: 0 });
    assertClose(peakOf(data.getps({ scan: 1 }).timeaverage()), PEAK_K, 1e-4);
    expect(warnings[1]).toMatch(/1 with no positive Tsys \(intnum=1\)/);
  });

  test("the lack of a diode is told in the same words for every scan and feed", () => {
    const { procs, warnings } = sessionOn(fileWith(["Vane"], () => false, zeros, { tcalK: 0 }));
    for (const scan of [1, 2]) for (const fdnum of [0, 1]) procs.gettp(scan, { fdnum, quiet: true });
    expect([...new Set(warnings)]).toEqual([expect.stringMatching(/no noise diode/)]);
  });
});

describe("loads and references", () => {
  const NO_DIODE = { tcalK: 0 };

  test.each([1, 2])("a zero integration in scan %d does not change vanecal", (scan) => {
    const { data, warnings } = open(["Vane"], second(scan), zeros, NO_DIODE);
    assertClose(data.vanecal({ scan: 1, fdnum: 0, tcal: 280 })[0].tsys, 20, 1e-4);
    expect(warnings).toEqual([expect.stringMatching(new RegExp(`Scan ${scan} .*ignored 1 integration`))]);
  });

  test("a dead feed keeps its place in vanecal, and is refused as vane=", () => {
    const { data } = open(["Vane", "OnOff"], (row) => inScan(1)(row) && row.feed_num === 0, zeros, NO_DIODE);
    assertClose(
      data.vanecal({ scan: 1, tcal: 280 }).map(({ tsys }) => tsys),
      [NaN, 20],
      1e-4,
    );
    assertUserError(() => data.getps({ scan: 3, vane: 1, tcal: 280 }), /Vane scan 1 has no usable integration/);
  });

  test.each([0, 2, 4])("calseq leaves out a zero integration %d, and refuses to lose a whole position", (first) => {
    const sequence = [{ mode: "Calseq", integrations: 6 }];
    const { data, warnings } = open(sequence, (row) => row.integration === first, zeros, NO_DIODE);
    assertClose(data.calseq({ scan: 1 }).tsys, 20, 1e-4);
    expect(warnings).toEqual([expect.stringMatching(/ignored 1 integration of 6/)]);
    const lost = open(sequence, (row) => row.integration >> 1 === first >> 1, zeros, NO_DIODE);
    assertUserError(() => lost.data.calseq({ scan: 1 }), /no usable integration at CALPOSITION/);
  });

  test.each([1, 2])("gettcal leaves out a zero integration in scan %d", (scan) => {
    // 10 Jy with no atmosphere and an efficiency of 0.5 give 10 · 0.99 · 2.85 · 0.5 K.
    const source = { ...SOURCE, lines: [], continuumK: 14.1075 };
    const { data, warnings } = open([{ mode: "OnOff", source }], second(scan), zeros);
    assertClose(data.gettcal({ scan: 1, flux: 10, tau: 0, ap_eff: 0.5 }).tcal, 1.5, 1e-4);
    expect(warnings).toEqual([expect.stringMatching(/ignored 1 integration of 3/)]);
  });

  test("a map goes on with the reference scans that are left, and is refused if none is", () => {
    const { data, warnings } = open(["Off", "Track", "Off"], inScan(1), zeros);
    assertClose(peakOf(data.getmap({ scan: 2, ref: [1, 3] }).timeaverage()), PEAK_K, 1e-4);
    expect(warnings[1]).toMatch(/scan 1 is wholly blank or bad. The other references were used/);
    assertUserError(() => data.getmap({ scan: 2, ref: 1 }).timeaverage(), /reference in scan 1 is wholly blank/);
  });

  test("bad ends cost a map only their own row", () => {
    const isEnd = (row) => inScan(1)(row) && row.integration !== 1;
    const { data, warnings } = open(["Off", "Off"], isEnd, zeros);
    expect([...data.getmap({ scan: [1, 2], rowends: 1 }).usableIntegrations()]).toHaveLength(3);
    expect(warnings).toEqual([expect.stringMatching(/Scan 1 .*ignored 2 integrations of 3/)]);
  });
});

test("a run of zeros in one row costs only those channels of that integration", () => {
  const { data, warnings } = open(
    ["OnOff"],
    (row) => second(1)(row) && row.cal_state,
    (row) => row.data.fill(0, 100, 140),
  );
  const mean = data.getps({ scan: 1 }).timeaverage();
  assertClose([peakOf(mean), mean.data[105], mean.exposure], [PEAK_K, 0, 3], 1e-4);
  expect(warnings).toEqual([expect.stringMatching(/run of zeros/)]);
});

test("infinite samples are blanks", () => {
  const { data, warnings } = open(["OnOff"], second(1), (row) => row.data.fill(Infinity));
  assertClose(peakOf(data.getps({ scan: 1 }).timeaverage()), PEAK_K, 1e-4);
  expect(warnings).toEqual([expect.stringMatching(/Blanked spectra: ignored 1 integrations/)]);
});

describe("genuine data stay", () => {
  test("a noise-free simulation with a flat band", () => {
    const { data, warnings } = open(["OnOff"], () => false, zeros, { bandpass: false });
    assertClose(peakOf(data.getps({ scan: 1 }).timeaverage()), PEAK_K, 1e-4);
    expect(warnings).toEqual([]);
  });

  test("a cross-polarization, whose counts and Tsys can be negative", () => {
    const flip = (row) => row.data.forEach((counts, i) => (row.data[i] = row.cal_state ? -0.5 * counts : -counts));
    const { data, warnings } = open(["Off"], () => true, flip, { polarizations: ["XY"] });
    expect([data.gettp({ scan: 1 }).timeaverage().exposure, warnings]).toEqual([6, []]);
  });

  test("kept spectra that are negative or constant, and a container of zeros", () => {
    const { run, g, warnings } = sessionOn(fileWith(["OnOff"], () => false, zeros));
    run("gettp, 2 & scale, -1 & keep & getps, 1 & scale, -1 & keep & scale, 0 & bias, 4 & keep");
    run("addstack, 1, 2 & avgstack, /keep");
    assertClose(peakOf(g.s[0]), (4 - PEAK_K) / 2, 1e-4);
    run("emptystack & addstack, 0, 0 & avgstack, /keep");
    expect(peakOf(g.s[0])).toBeLessThan(-1e6);
    run("getps, 1 & accum & scale, 0 & accum & ave");
    assertClose(peakOf(g.s[0]), PEAK_K / 2, 1e-4);
    expect(warnings).toEqual([]);
  });
});

describe("containers", () => {
  let data;
  beforeAll(() => (data = open(["OnOff"], () => false, zeros).data));

  test("a spectrum with a negative Tsys gets no weight", () => {
    const good = data.getps({ scan: 1 }).timeaverage();
    const inverted = good.with({ tsys: -good.tsys, data: good.data.map((taK) => -taK) });
    const warn = jest.fn();
    assertClose(peakOf(averageSpectra([inverted, good], { reporter: { warn } })), PEAK_K, 1e-4);
    expect(warn).toHaveBeenCalledTimes(1);
  });

  test("the single steps and an average warn of zero counts and of a negative Tsys", () => {
    const good = data.getrec(1);
    const empty = good.with({ data: new Float32Array(good.nchan) });
    const warnings = [];
    const stop = listenToReports({ warn: (text) => warnings.push(text) });
    combineDiodeStates(good, empty, "totalPower");
    calibrateAgainst(good, good.with({ tsys: -20 }));
    averageSpectra([good, empty]);
    stop();
    expect(warnings).toEqual(
      [/zero counts/, /no positive Tsys/, /zero counts/].map((text) => expect.stringMatching(text)),
    );
  });
});
