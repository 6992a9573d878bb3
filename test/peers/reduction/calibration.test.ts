// Real observations against dysh. docs/how-to/calibration.md explains each difference that is allowed for here.
import { spurChannels } from "../../../src/spectrum/spurs";
import { assertClose } from "../../support/assertions";
import { copyOfData, describeWithData } from "../../support/files";
import { openDataSet, sessionOn } from "../../support/observations";
import { runPython } from "../../support/processes";

const L_BAND = "onoff-lband/TGBT21A_501_11_ifnum_0_int_0-2.fits";
const W3OH = "freqswitch-w3oh/w3oh-fs-rebuilt.fits";
const KFPA = "nod-kfpa/TGBT22A_503_02.raw.vegas.testtrim.fits";
const KA = "subbeamnod-ka/TRCO_230413_Ka_scan43.fits";

function expectSameData(ours, theirs, tolerance, factor = 1) {
  const expected = theirs.data.map((value) => (value === null ? NaN : value * factor));
  const peak = expected.reduce((max, value) => (Math.abs(value) > max ? Math.abs(value) : max), 0);
  assertClose(ours.data, expected, tolerance * peak);
  assertClose(ours.exposure / theirs.exposure, 1, 1e-6);
}

const sameTsys = (tolerance) => (ours, theirs) => assertClose(ours.tsys / theirs.tsys, 1, tolerance);

const same = (tolerance) => (ours, theirs) => {
  expectSameData(ours, theirs, tolerance);
  sameTsys(1e-6)(ours, theirs);
};

/** dysh gives the weighted mean of the two beams' Tsys, and GBTIDL the root of the weighted mean square. */
const sameButForBeamTsys = (tolerance) => (ours, theirs) => {
  expectSameData(ours, theirs, tolerance);
  expect(ours.tsys).toBeGreaterThanOrEqual(theirs.tsys);
  sameTsys(3e-3)(ours, theirs);
};

/** dysh always blanks the spurs of a vane scan. */
function flagVaneSpurs(folder, scan) {
  const { procs, g } = sessionOn(folder);
  procs.gettp(scan);
  procs.flag(scan, { chans: spurChannels(g.s[0], g.s[0].nchan) });
}

/** `both` are options with the same name on either side. */
const cases = [
  { name: "getps", input: L_BAND, call: "getps", both: { scan: 152, fdnum: 0 }, compare: same(1e-6) },
  {
    name: "getps with a smoothed reference, where dysh widens a blank to the whole window",
    input: L_BAND,
    call: "getps",
    both: { scan: 152, fdnum: 0 },
    ours: { smthoff: 15 },
    dysh: { smoothref: 15 },
    compare(ours, theirs) {
      expect(theirs.data.slice(3064, 3081).filter((value) => value === null)).toHaveLength(15);
      same(5e-6)(ours.with({ data: ours.data.slice().fill(NaN, 3065, 3080) }), theirs);
    },
  },
  {
    name: "getfs, unfolded",
    input: W3OH,
    call: "getfs",
    both: { scan: 20, fdnum: 0, plnum: 1 },
    ours: { nofold: true },
    dysh: { fold: false },
    compare: same(1e-6),
  },
  {
    name: "getfs, where dysh weights each half by its own phase's Tsys",
    input: W3OH,
    call: "getfs",
    both: { scan: 20, fdnum: 0, plnum: 1 },
    compare(ours, theirs) {
      expectSameData(ours, theirs, 5e-4);
      sameTsys(1e-4)(ours, theirs);
    },
  },
  {
    name: "getfs with a vane, unfolded",
    input: "argus-freqswitch",
    call: "getfs",
    both: { scan: 12, fdnum: 2, vane: 10 },
    ours: { nofold: true, tcal: 290 },
    dysh: { fold: false, t_cal: 290 },
    compare: same(1e-5),
  },
  {
    name: "getnod on the K-band array",
    input: KFPA,
    call: "getnod",
    both: { scan: 62 },
    compare: sameButForBeamTsys(1e-6),
  },
  {
    name: "getnod with a vane",
    input: "argus-vane-nod",
    call: "getnod",
    both: { scan: 331, vane: 329 },
    ours: { tcal: 272 },
    dysh: { t_cal: 272 },
    compare: sameButForBeamTsys(1e-5),
  },
  {
    name: "getnod with a given Tsys",
    input: "wband-calseq",
    call: "getnod",
    both: { scan: 131, ifnum: 1 },
    ours: { tsys: 107 },
    dysh: { t_sys: 107 },
    compare: same(1e-5),
  },
  {
    name: "vanecal",
    input: "argus-vane-nod",
    call: "vanecal",
    both: { scan: 329, fdnum: 1, tcal: 272 },
    compare: sameTsys(1e-7),
  },
  {
    name: "vanecal with the weather, where the air masses differ",
    input: "argus-vane-nod",
    call: "vanecal",
    both: { scan: 329, fdnum: 1, tatm: 260 },
    ours: { tau: 0.1 },
    dysh: { zenith_opacity: 0.1 },
    compare: sameTsys(1e-3),
  },
  ...[0, 1].map((fdnum) => ({
    name: `calseq of feed ${fdnum}`,
    input: "wband-calseq",
    call: "calseq",
    both: { scan: 130, ifnum: 1, fdnum },
    ours: { method: "mean" },
    compare: (ours, theirs) => assertClose([ours.tsys / theirs.tsys, ours.gain / theirs.gain], [1, 1], 1e-7),
  })),
  // dysh swaps the two feed numbers of the Ka receiver.
  {
    name: "subbeamnod by cycle",
    input: KA,
    call: "subbeamnod",
    both: { scan: 43 },
    ours: { fdnum: 1 },
    dysh: { fdnum: 0 },
    compare: same(1e-6),
  },
  {
    name: "subbeamnod by scan, where dysh takes Tsys from the reference position alone",
    input: KA,
    call: "subbeamnod",
    both: { scan: 43, method: "scan" },
    ours: { fdnum: 1 },
    dysh: { fdnum: 0 },
    compare: (ours, theirs) => expectSameData(ours, theirs, 3e-3, ours.tsys / theirs.tsys),
  },
  {
    name: "subbeamnod with no diode",
    input: "argus-subbeamnod",
    call: "subbeamnod",
    both: { scan: 20, fdnum: 10 },
    ours: { tsys: 100 },
    dysh: { t_sys: 100 },
    compare: same(1e-5),
  },
];

describeWithData("calibration against dysh", () => {
  const common = ({ both }) => ({ ifnum: 0, plnum: 0, ...both });
  let results;
  beforeAll(() => {
    const jobs = cases.map((each) => ({
      path: copyOfData(each.input),
      call: each.call,
      options: { ...common(each), ...each.dysh },
    }));
    results = runPython(`${__dirname}/calibration.py`, jobs);
  });

  cases.forEach((each, index) => {
    test(each.name, () => {
      const input = copyOfData(each.input);
      if (each.both.vane) flagVaneSpurs(input, each.both.vane);
      const result = openDataSet(input).data[each.call]({ ...common(each), ...each.ours });
      each.compare(result.timeaverage?.() ?? result[0] ?? result, results[index]);
    });
  });
});
