import { assertClose, assertUserError } from "../../support/assertions";
import { PEAK_K, SOURCE, blankChannels, peakOf, sessionOn, simulatedFile } from "../../support/observations";

const CHANNEL_HZ = -23_437_500 / 1024;
const at30Degrees = (row) => void (row.elevation = 30);
const open = (procedures, setup) => sessionOn(simulatedFile(procedures, { edit: at30Degrees, ...setup }));
const kept = ({ output: { source } }) =>
  Array.from({ length: source.recordCount }, (_, record) => source.readSpectrum(record));

describe("summary lines", () => {
  // Scans 1 and 2 are OnOff, 3 and 4 Nod, and 5 is frequency switched, all on a source of 3 K of continuum.
  const source = { ...SOURCE, lines: [], continuumK: 3 };
  let session;
  beforeAll(
    () =>
      (session = open([
        { mode: "OnOff", source },
        { mode: "Nod", source },
        { mode: "FSwitch", source, throwHz: 2e6 },
      ])),
  );
  test.each([
    ["getps, 2", "Scan:     1 (IF:0 FD:0 PL:0)   units: Ta (K)  Tsys:  20.00    23.00"],
    [
      "getps, 1, plnum=1, units='Ta*', tau=0.1",
      "Scan:     1 (IF:0 FD:0 PL:1)   units: Ta* (K)  tau: 0.100  Tsys:  20.00    23.00",
    ],
    [
      "getps, 1, units='Jy'",
      "Scan:     1 (IF:0 FD:0 PL:0)   units: Jy  tau:0.008  ap_eff:0.710   Tsys:  20.00    23.00",
    ],
    ["gettp, 1, sampler='A2_0'", "Scan:     1 (IF:0 FD:0 PL:1)    Tsys:  23.00"],
    ["getcal, 2", "Scan:     2 (IF:0 FD:0 PL:0)    Tsys:  20.00"],
    [
      "getsigref, 1, 2, units='Jy'",
      "SigScan:     1  RefScan:     2 (IF:0 FD:0 PL:0)   units: Jy  tau:0.008 ap_eff:0.710  Tsys:  20.00",
    ],
    ["getnod, 4", "Scan:     3 (IF:0 FD:0 PL:0)   units: Ta (K)  Tsys:  20.00    23.00  20.00  20.00  23.00"],
    [
      "getnod, 3, units='Jy'",
      "    3 (IF:0 FD:0 PL:0)   units: Jy  tau:0.008 ap_eff:0.710  Tsys:  20.0 :  23.0  20.0  20.0  23.0",
    ],
    ["getfs, 5", "Scan:     5 (IF:0 FD:0 PL:0)   units: Ta (K)  Tsys:  23.00"],
  ])("%s", (line, printed) => {
    session.run(line);
    expect(session.takeOutput()).toBe(`${printed}\n`);
    session.run(`${line}, /quiet`);
    expect(session.takeOutput()).toBe("");
  });
});

describe("getps", () => {
  let file;
  beforeAll(() => (file = simulatedFile(["OnOff", "Track"], { edit: at30Degrees })));

  // At 30° the air mass is 2.
  test.each([
    ["Ta*", { units: "Ta*", tau: 0.1 }, Math.exp(0.2) / 0.99, 20],
    ["Jy", { units: "Jy", tau: 0.1, ap_eff: 0.5 }, Math.exp(0.2) / (0.99 * 2.85 * 0.5), 20],
    ["tcal", { tcal: 3 }, 2, 40],
    ["a zenith tsys", { tsys: 30, tau: 0.1 }, 1.5 * Math.exp(0.2), 30 * Math.exp(0.2)],
    ["a tsys as it is", { tsys: 30, tau: 0 }, 1.5, 30],
  ])("scales by %s", (_, options, factor, tsys) => {
    const { procs, g, warnings } = sessionOn(file);
    procs.getps(1, options);
    assertClose([peakOf(g.s[0]), g.s[0].tsys], [factor * PEAK_K, tsys], 1e-4);
    expect(warnings).toEqual([]);
  });

  test("the history says which opacity and efficiency were used", () => {
    const { procs, g } = sessionOn(file);
    procs.getps(1, { units: "Jy", ap_eff: 0.5 });
    expect(g.s[0].history[0]).toMatch(/^Ta to Jy with tau=0.008411\d* \(model\), ap_eff=0.5 \(given\)$/);
  });

  test("keywords that play no part are warned of, unless quiet", () => {
    const { procs, warnings } = sessionOn(file);
    procs.getps(1, { tau: 0.1, ap_eff: 0.5, quiet: true });
    expect(warnings).toEqual([]);
    procs.getps(1, { tau: 0.1, ap_eff: 0.5 });
    expect(warnings).toEqual([expect.stringMatching(/^tau is ignored/), expect.stringMatching(/^ap_eff is ignored/)]);
  });

  test("keepints appends each integration, and the accumulators are left alone", () => {
    const { procs, g, workspace } = sessionOn(file);
    procs.getps(1, { keepints: true, intnum: [0, 2] });
    expect(kept(workspace).map(({ integration, units, exposure }) => [integration, units, exposure])).toEqual([
      [0, "Ta", 1],
      [2, "Ta", 1],
    ]);
    assertClose(kept(workspace).map(peakOf), [PEAK_K, PEAK_K], 1e-4);
    expect([g.s[0].exposure, g.accumbuf[0].n, procs.lastscan()]).toEqual([2, 0, 2]);
  });

  test("flags apply unless they are skipped", () => {
    const { run, g } = open(["OnOff"]);
    run("flag, 2, bchan=10, echan=12, idstring='rfi' & flag, 1, intnum=0, idstring='bad' & getps, 1");
    expect([blankChannels(g.s[0]), g.s[0].exposure]).toEqual([[10, 11, 12], 2]);
    run("getps, 1, skipflag='rfi'");
    expect([blankChannels(g.s[0]), g.s[0].exposure]).toEqual([[], 2]);
    run("getps, 1, useflag='rfi'");
    expect([blankChannels(g.s[0]), g.s[0].exposure]).toEqual([[10, 11, 12], 3]);
  });

  test.each([
    ["getps", /No scan was given/],
    ["getps, 9", /no scan 9.*1:3/],
    ["getps, 1, ifnum=4", /Scan 1 has no ifnum=4.*one of 0/],
    ["getps, 1, ifnum=0, plnum=2", /no plnum=2 for ifnum=0.*0, 1/],
    ["getps, 1, intnum=3", /no intnum=3.*0:2/],
    ["getps, 1, sampler='Z9'", /no sampler Z9.*A1_0, A2_0/],
    ["getps, 1, sampler='A1_0', plnum=0", /sampler already fixes/],
    ["getps, 1, file='other.fits'", /other.fits is not part.*simulated.fits/],
    ["getps, timestamp='1999_01_01_00:00:00'", /No scan has the timestamp.*2024_02_10/],
    ["getps, 3", /Scan 3 is Track, not OnOff or OffOn.*getsigref/],
    ["getps, 1, smthoff=5000", /cannot be smoothed over 5000/],
    ["getps, 1, tsys=20, vane=3", /only one of them/],
    ["getps, 1, vane=3", /not of the vane/],
    ["getps, 1, /useflag, /skipflag", /useflag.*skipflag/],
    ["getsigref, 1", /No reference scan/],
    ["gettp, 1, sig_state=0", /only one signal state/],
    ["getfs, 1", /not hold two frequency-switched phases/],
    ["getnod, 1", /is OnOff, not Nod/],
    ["subbeamnod, 1", /lacks one of the two subreflector positions/],
  ])("%s is refused, and buffer 0 stays", (line, message) => {
    const { run, g } = sessionOn(file);
    run("gettp, 3");
    const before = g.s[0];
    assertUserError(() => run(line), message);
    expect(g.s[0]).toBe(before);
  });

  test("a script that asks for status gets -1 and goes on", () => {
    const { run, guide } = sessionOn(file);
    run("getps, 9, status=bad & getps, 1, status=good");
    expect(["bad", "good"].map((name) => guide.variables.get(name))).toEqual([-1, 1]);
  });
});

describe("total power", () => {
  // A flat band of 1e6 counts per kelvin, a diode of 1.5 K, and 1 s in each diode state.
  test.each([
    ["gettp, 1", ["Off"], 20, 6],
    ["gettp, 1, cal_state=0", ["Off"], 19.25, 3],
    ["gettp, 1, cal_state=1, intnum=1", ["Off"], 20.75, 1],
    ["getcal, 1", ["Off"], 0.75, 6],
    ["gettp, 1, wcalpos='Cold1'", ["Calseq"], 70, 2],
    ["gettp, 1, sig_state=0", [{ mode: "FSwitch", throwHz: 5e6 }], 20, 3],
    ["gettp, 1, subref=-1", [{ mode: "SubBeamNod", integrations: 16 }], 22, 12],
  ])("%s", (line, procedures, levelK, exposure) => {
    const { run, g } = open(procedures, { bandpass: false });
    run(line);
    assertClose([peakOf(g.s[0]) / 1e6, g.s[0].exposure], [levelK, exposure], 1e-5);
    expect(g.s[0].units).toBe("Counts");
  });
});

describe("frequency switching", () => {
  const throwOf = (channels) => [{ mode: "FSwitch", throwHz: channels * CHANNEL_HZ }];

  test("nofold leaves the phases in buffers 0 and 1, and fold joins them", () => {
    const { procs, g, workspace } = open(throwOf(-100));
    procs.getfs(1, { nofold: true, keepints: true });
    assertClose([peakOf(g.s[0]), g.s[1].data[612], g.s[0].exposure], [PEAK_K, PEAK_K, 1.5], 2e-3);
    assertClose([g.s[0].freq_switch_offset, g.s[1].freq_switch_offset], [-100 * CHANNEL_HZ, 100 * CHANNEL_HZ], 1e-3);
    expect(kept(workspace).map(({ sig_state }) => sig_state)).toEqual([1, 1, 1, 0, 0, 0]);
    procs.fold();
    const folded = g.s[0];
    procs.getfs(1);
    assertClose(folded.data, g.s[0].data, 1e-5);
    expect([folded.exposure, g.s[0].exposure]).toEqual([3, 3]);
    assertUserError(() => procs.fold(1, 1), /with itself/);
  });

  test("a throw wider than the band is not folded", () => {
    const { procs, g, warnings } = open(throwOf(2000));
    procs.getfs(1);
    expect([g.s[0].sig_state, g.s[1].sig_state, g.s[0].exposure]).toEqual([1, 0, 1.5]);
    expect(warnings).toEqual([expect.stringMatching(/not folded/)]);
    assertUserError(() => procs.fold(), /2000 channels apart/);
  });
});

describe("nods", () => {
  test("the wrong tracking beam gives a negative line, and a warning", () => {
    const { procs, g, warnings } = open(["Nod"]);
    procs.getnod(1, { trackfdnum: 1 });
    expect(peakOf(g.s[0])).toBeLessThan(-1.5);
    expect(warnings).toEqual([expect.stringMatching(/will be negative/)]);
  });

  test("without feed offsets the beams can be named, each with its own Tsys", () => {
    const edit = (row) => [0, 5].map((step) => row.with({ feedxoff: 0, feed_num: row.feed_num + step }));
    const { procs, g } = open(["Nod"], { tcalK: 0, edit });
    assertUserError(() => procs.getnod(1, { tsys: 20 }), /which two feeds.*0, 1, 5, 6/);
    procs.getnod(1, { fdnum: [5, 6], tsys: [20, 40] });
    assertClose([peakOf(g.s[0]), g.s[0].feed_num], [1.2 * PEAK_K, 5], 1e-4);
  });

  test("named beams that the feed offsets contradict draw a warning", () => {
    const edit = (row) => [row, row.with({ feedxoff: row.feedxoff + 1, feed_num: row.feed_num + 5 })];
    const { procs, warnings } = open(["Nod"], { edit });
    procs.getnod(1, { fdnum: [0, 1] });
    expect(warnings).toEqual([]);
    procs.getnod(1, { fdnum: [0, 5] });
    expect(warnings).toEqual([expect.stringMatching(/scan 2 does not have fdnum=5 on the source.*too weak/)]);
  });

  test("feeds with one polarization each, as on the Ka receiver, nod together", () => {
    const { procs, g } = open(["Nod"], { edit: (row) => (row.feed_num === row.polarization_num ? [] : row) });
    procs.getnod(1);
    assertClose([peakOf(g.s[0]), g.s[0].exposure], [PEAK_K, 6], 1e-4);
    expect(g.s[0].polarization).toBe("I");
    assertUserError(() => procs.getnod(1, { plnum: 1 }), /no plnum=1 for ifnum=0, fdnum=1/);
  });

  test("getbs takes both switch states, or one", () => {
    const { procs, g } = open(["BeamSwitch"]);
    procs.getbs(1, { bswitch: 2 });
    assertClose([peakOf(g.s[0]), g.s[0].exposure], [PEAK_K, 3], 1e-4);
    procs.getbs(2);
    expect(g.s[0].exposure).toBe(6);
    assertUserError(() => procs.getnod(1), /getbs/);
  });

  test("snodka differs from the scan method in its exposure alone", () => {
    const { procs, g, warnings } = open([{ mode: "SubBeamNod", integrations: 11 }]);
    procs.subbeamnod(1, { method: "scan" });
    procs.copy(0, 1);
    procs.snodka(1);
    expect([g.s[0].data, g.s[0].exposure, g.s[1].exposure]).toEqual([g.s[1].data, 6, 4]);
    procs.subbeamnod(1);
    expect(warnings).toEqual([expect.stringMatching(/dropped 3 integrations of an incomplete cycle/)]);
  });
});

describe("getmap", () => {
  const MAP = { mode: "Map", rows: 3, integrations: 7, spacingDeg: 0.3 };
  const centreOf = (rows) => rows.find((row) => Math.hypot(row.longitude_axis - 150, row.latitude_axis - 40) < 1e-9);

  test.each([
    ["a reference scan", "getmap, [2, 3, 4], refscan=1", (2 * 6) / (2 + 6)],
    ["the row ends", "getmap, [2, 3, 4], rowends=2", (2 * 8) / (2 + 8)],
  ])("against %s keeps every integration with its own position", (_, line, exposure) => {
    const { run, workspace, takeOutput, g } = open(["Off", MAP]);
    run(line);
    const rows = kept(workspace);
    expect(takeOutput()).toMatch(/^Kept 42 spectra of 3 scans in .*kept.fits, in Ta\n$/);
    expect(new Set(rows.map((row) => `${row.longitude_axis} ${row.latitude_axis}`)).size).toBe(21);
    assertClose([peakOf(centreOf(rows)), centreOf(rows).exposure, peakOf(rows[0])], [PEAK_K, exposure, 0], 1e-4);
    expect(g.s[0].nchan).toBe(0);
  });

  test("two references take out a steady drift in gain", () => {
    const edit = (row) => row.with({ data: row.data.map((counts) => counts * (1 + 100 * (row.mjd - 60350.2))) });
    const drifted = (refscan) => {
      const { procs, workspace } = open(["Off", MAP, "Off"], { edit });
      procs.getmap([2, 3, 4], { refscan, plnum: 0 });
      return peakOf(centreOf(kept(workspace)));
    };
    expect(drifted(1)).toBeGreaterThan(PEAK_K + 0.3);
    assertClose(drifted([5, 1]), PEAK_K, 1e-3);
  });

  test("it needs one kind of reference, and room between the ends", () => {
    const { procs } = open([MAP]);
    assertUserError(() => procs.getmap(1), /either reference scans or rowends/);
    assertUserError(() => procs.getmap(1, { rowends: 4 }), /7 integrations.*smaller rowends/);
  });
});

describe("loads and calibrators", () => {
  test("vanecal reads TWARM in °C, and with the weather applies the formula", () => {
    const { procs, takeOutput, warnings } = open(["Vane"], { tcalK: 0 });
    assertClose(procs.vanecal(1).tsys, [20, 20], 1e-4);
    expect(takeOutput()).toBe(
      "FDNUM  FEED    Tsys*\n    0     1    20.00\n    1     2    20.00\nTcal: 280.00 K  Twarm: 280.00 K\nMean Tsys*: 20.00 K\n",
    );
    expect(warnings).toEqual([expect.stringMatching(/vane's own temperature/)]);
    const [{ tcal }] = procs.vanecal(1, { tau: 0.1, tatm: 260, nfd: 1 }).feeds;
    assertClose(tcal, 260 - 2.725 + 20 * Math.exp(0.2), 1e-4);
  });

  test("a vane's Ta* is not corrected for the atmosphere again", () => {
    const { procs, g } = open(["Vane", "OnOff"], { tcalK: 0 });
    procs.getps(3, { vane: 1, tau: 0.3, tatm: 280, units: "Jy", ap_eff: 0.5 });
    assertClose(peakOf(g.s[0]), (PEAK_K * (280 - 2.725)) / 280 / (2.85 * 0.5), 1e-4);
  });

  test.each([0, 1])("calseq finds the gain of feed %d", (fdnum) => {
    const { procs } = open(["Calseq"], { tcalK: 0, bandpass: false });
    const { gain, tsys } = procs.calseq(1, { fdnum });
    assertClose([gain * 1e6, tsys], [1 / [1, 1.4][fdnum], 20], 1e-5);
  });

  test("gettcal finds the diode's true temperature, whatever the header says", () => {
    // 3C286 has 15.0 Jy at 1.42 GHz, to 0.3%.
    const source = { ...SOURCE, name: "3c286", lines: [], continuumK: (15 * 2.85 * 0.7 * 0.99) / Math.exp(0.02) };
    const edit = (row) => row.with({ elevation: 30, mean_tcal: 9 });
    const { procs, g } = open([{ mode: "OffOn", source }], { edit });
    const atmosphere = { tau: 0.01, ap_eff: 0.7 };
    assertClose(procs.gettcal(1, atmosphere).tcal, 1.5, 0.005);
    assertClose([procs.gettcal(2, 1, { flux: 15, ...atmosphere }).tcal, peakOf(g.s[0])], [1.5, 1.5], 1e-5);
    assertUserError(() => procs.gettcal(1, { name: "Vega" }), /not a known flux calibrator.*3C286/);
  });
});
