import { Spectrum } from "../../../src/index";
import { assertClose, assertUserError } from "../../support/assertions";
import { createSession } from "../../support/session";

const flat = (level, header = {}) =>
  new Spectrum(new Float32Array(20).fill(level), {
    mean_tcal: 2,
    exposure: 1,
    duration: 1.5,
    elevation: 30,
    units: "Counts",
    ...header,
  });

// With a diode of 2 K: Tsys is 21 K for the reference and 25 K for the signal, at 10 counts per kelvin.
const [sigOn, sigOff] = [flat(260), flat(240)];
const [refOn, refOff] = [220, 200].map((level) => flat(level, { reference_frequency: 5 }));

let session;
beforeEach(() => (session = createSession()));
const facts = ({ data, tsys, exposure, duration }) => [data[7], tsys, exposure, duration];

test("dcmeantsys uses the header's Tcal or a single given one", () => {
  const { procs, warnings } = session;
  expect([procs.dcmeantsys(refOff, refOn), procs.dcmeantsys(refOff, refOn, { tcal: 4 })]).toEqual([21, 42]);
  expect(procs.dcmeantsys(refOff, refOn, { tcal: [4, 4] })).toBe(21);
  expect(warnings).toEqual([expect.stringMatching(/single number/)]);
});

test("dototalpower and docal give half the sum and half the difference", () => {
  expect(facts(session.procs.dototalpower(refOff, refOn))).toEqual([210, 21, 2, 3]);
  expect(facts(session.procs.docal(refOff, refOn, { tcal: 4 }))).toEqual([10, 42, 2, 3]);
});

test("dosigref smooths over one more than an even width, and fills a lone blank", () => {
  const ref = flat(100, { tsys: 10 });
  ref.data.set([NaN, 100, 700], 5);
  const result = session.procs.dosigref(flat(500), ref, 4);
  assertClose(
    [result.data[5], result.data[9], result.data[10], result.exposure],
    [10, 10 * (280 / 220), 40, 0.8],
    1e-5,
  );
  assertUserError(() => session.procs.dosigref(ref, new Spectrum(new Float32Array(3))), /20 and 3 channels/);
});

test.each([
  ["as it is", [sigOn, sigOff, refOn, refOff, {}], [4, 21, 1, 3]],
  [
    "with a zenith Tsys",
    [sigOn, sigOff, refOn, refOff, { tsys: 42, tau: 0.1 }],
    [8 * Math.exp(0.2), 42 * Math.exp(0.2), 1, 3],
  ],
  ["with no diode in the signal", [undefined, sigOff, refOn, refOff, { signocal: true }], [3, 21, 2 / 3, 1.5]],
  ["with an averaged reference", [sigOn, sigOff, flat(200, { tsys: 8, exposure: 6 }), undefined, 1, 1], [2, 8, 1.5, 3]],
])("dofullsigref %s", (_, args, expected) => {
  const result = session.procs.dofullsigref(...args);
  assertClose(facts(result), expected, 1e-5);
  expect(result.units).toBe("Ta");
});

test("dofullsigref hands its result and both Tsys to a script's variables", () => {
  const { g, guide } = session;
  g.s.splice(0, 4, sigOn, sigOff, refOn, refOff);
  void [
    ...guide.runLine("dofullsigref, r, !g.s[0], !g.s[1], !g.s[2], !g.s[3], retsigtsys=a, retreftsys=b & c = r.tsys"),
  ];
  expect(["a", "b", "c"].map((name) => guide.variables.get(name))).toEqual([25, 21, 21]);
});

test("dofreqswitch calibrates each phase against the other", () => {
  const { sigresult, refresult } = session.procs.dofreqswitch(sigOn, sigOff, refOn, refOff);
  const fields = (s) => [s.data[0], s.tsys, s.tsysref, s.freq_switch_offset];
  assertClose([...fields(sigresult), ...fields(refresult)], [4, 21, 25, 5, -4, 25, 21, -5], 1e-6);
});

test("dcfold weights the overlap, keeps the signal elsewhere, and leaves its inputs alone", () => {
  const [sig, ref] = [flat(1, { tsys: 10 }), flat(6, { tsys: 20, reference_frequency: 5 })];
  ref.data[2] = NaN;
  const folded = session.procs.dcfold(sig, ref);
  assertClose(folded.data.subarray(3, 9), [1, 1, 2, 2, NaN, 2], 1e-6);
  assertClose([folded.exposure, folded.tsys, sig.data[7]], [2, Math.sqrt(160), 1], 1e-12);
  assertUserError(() => session.procs.dcfold(sig, ref.with({ frequency_interval: 2 })), /spacing/);
});

test("dcsetunits converts in place, never twice, and not with a bad opacity", () => {
  const { procs } = session;
  const dc = flat(1, { units: "Ta", tsys: 20, observed_frequency: 5e9 });
  const { ret_tau } = procs.dcsetunits(dc, "Jy", { ap_eff: 0.5 });
  procs.dcsetunits(dc, "Jy", { ap_eff: 0.5 });
  assertUserError(() => procs.dcsetunits(dc, "Ta", { tau: 2 }), /from 0 to 1/);
  assertClose([dc.data[0], dc.tsys, ret_tau], [Math.exp(2 * 0.00916956) / (0.99 * 2.85 * 0.5), 20, 0.00916956], 1e-7);
  expect(dc.units).toBe("Jy");
  assertUserError(() => procs.dcsetunits(flat(1, { observed_frequency: 116e9 }), "Ta*"), /no default tau at 116/);
});

test.each([
  [1.42, 0.00841156, 0.70961751],
  [5, 0.00916956, 0.70527223],
  [22.2, 0.04690497, 0.62238356],
  [43, 0.09605811, 0.43317045],
  [90, 0.2, 0.081499],
  [116, 0, 0],
])("get_tau and get_ap_eff at %d GHz", (gigahertz, tau, efficiency) => {
  assertClose([session.procs.get_tau(gigahertz), session.procs.get_ap_eff(gigahertz)], [tau, efficiency], 1e-8);
  expect(session.warnings).toHaveLength(tau === 0 ? 2 : Number(gigahertz > 24));
});
