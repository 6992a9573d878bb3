// Procedures as a user would write them on GBTIDL's helpers, run on simulated data whose line and Tsys are known.
import { assertClose } from "../../support/assertions";
import { createGuideSession, words } from "../../support/guide";
import { PEAK_K, peakOf, simulatedFile } from "../../support/observations";

const OWN_PROCEDURES = `
pro own_ps, scan, plnum=plnum, sampler=sampler, skipflag=skipflag
  if ~check_calib_args(scan, plnum=plnum, sampler=sampler, ret=pick, info=first) then return
  if size(first, /type) ne 8 then return
  second = find_paired_info(first)
  on = get_calib_data(first, pick.ifnum, pick.plnum, pick.fdnum, pick.sampler, n, skipflag=skipflag)
  off = get_calib_data(second, pick.ifnum, pick.plnum, pick.fdnum, pick.sampler, skipflag=skipflag)
  lit = where(on.cal_state eq 1, complement=dark)
  sum = {accum_struct}
  for k = 0, n/2 - 1 do begin
    dofullsigref, ta, on[lit[k]], on[dark[k]], off[lit[k]], off[dark[k]]
    dcaccum, sum, ta
  endfor
  accumave, sum, mean, /quiet, count=used
  set_data_container, mean
  calsummary, scan, mean.tsys, mean.units, missingints=n/2 - used, ifnum=pick.ifnum, fdnum=pick.fdnum, plnum=pick.plnum
end

pro own_nod, scan, track, temperatures
  if ~check_calib_args(scan, fdnum=track, /twofeeds, ret=pick, info=first) then return
  a = get_calib_data(first, 0, 0, pick.fdnum, '', intnum=0, /twofeeds)
  b = get_calib_data(find_paired_info(first), 0, 0, pick.fdnum, '', intnum=0, /twofeeds)
  a = [a[where(~a.cal_state)], a[where(a.cal_state)]]
  b = [b[where(~b.cal_state)], b[where(b.cal_state)]]
  donod, !g.s[0], a[0], a[2], b[0], b[2], a[1], a[3], b[1], b[3], 1, temperatures
end
`;

const TOLERANCE_K = 1e-3;

function sessionWith(mode) {
  const session = createGuideSession();
  session.runScript(OWN_PROCEDURES);
  session.run(`freeze & filein, '${simulatedFile([{ mode, integrations: 3 }])}'`);
  return session;
}

test("a user's position switching finds the line and Tsys", () => {
  const { run, g, warnings } = sessionWith("OnOff");
  expect(run("own_ps, 1, plnum=1")).toBe("Scan:     1 (IF:0 FD:0 PL:1)   units: Ta (K)  Tsys:  20.00\n");
  assertClose(peakOf(g.s[0]), PEAK_K, TOLERANCE_K);
  expect(warnings).toEqual([]);
});

test("it leaves out a flagged integration and counts it, unless told to skip the flag", () => {
  const { run, g } = sessionWith("OnOff");
  run("flag, 2, intnum=1");
  expect(run("own_ps, 1")).toMatch(/^Blanked spectra: ignored 1 integrations\nScan:/);
  const exposureS = g.s[0].exposure;
  expect(run("own_ps, 1, /skipflag")).toMatch(/^Scan:/);
  assertClose(g.s[0].exposure, 1.5 * exposureS, 1e-9);
});

test("with a sampler, the summary names the beam that was used", () => {
  const { run } = sessionWith("OnOff");
  expect(run("own_ps, 1, sampler=whichsampler(1, 0, 1, 0)")).toContain("(IF:0 FD:0 PL:1)");
});

test.each([
  ["own_ps, 9", /no scan 9/],
  ["own_ps, 1, plnum=5", /plnum=5/],
  ["own_ps, 1, plnum=0, sampler='A1_0'", /sampler excludes/],
])("%s says why and changes nothing", (line, reason) => {
  const { run, g, warnings } = sessionWith("OnOff");
  expect([run(line), g.s[0].nchan]).toEqual(["", 0]);
  expect(warnings).toEqual([expect.stringMatching(reason)]);
});

test("a user's nod finds the line, and an element receives the header with the data", () => {
  const { run, g, warnings } = sessionWith("Nod");
  expect(words(run("own_nod, 1, 0, t & print, round(t)"))).toBe("20 20 20 20");
  assertClose([peakOf(g.s[0]), g.s[0].tsys], [PEAK_K, 20], TOLERANCE_K);
  expect(warnings).toEqual([]);
  run("own_nod, 1, 1");
  expect(peakOf(g.s[0])).toBeLessThan(0);
  expect(warnings).toEqual([expect.stringMatching(/line will be negative/)]);
});

test("the built-in getps says once that it passes over a user's own step", () => {
  const { run, runScript, warnings } = sessionWith("OnOff");
  runScript("function dcmeantsys, off, on\nreturn, 1.\nend\n");
  run("getps, 1");
  run("getps, 1");
  expect(warnings).toEqual([expect.stringMatching(/getps does not call your own dcmeantsys,/)]);
});

test("total power with the diode's states swapped still averages to the right Tsys", () => {
  const { run, g } = sessionWith("OnOff");
  run("dototalpower, p, getchunk(scan=2, plnum=0, int=0, cal='T'), getchunk(scan=2, plnum=0, int=0, cal='F')");
  run("sum = {accum_struct} & dcaccum, sum, p & accumave, sum, !g.s[3], /quiet");
  assertClose(g.s[3].tsys, 20, TOLERANCE_K);
});

test.each([
  ["calsummary, 5, 20., ''", "Scan:     5   Tsys:  20.00"],
  [
    "calsummary, 5, 20., 'Ta*', refscan=6, tauints=[0.1, !values.f_nan, 0.2], plnum=1",
    "SigScan:     5  RefScan:     6 (PL:1)   units: Ta* (K)  tau: 0.150  Tsys:  20.00",
  ],
  // √(2 / (30⁻² + 40⁻²)) = 33.94
  ["calsummary, 5, 20., 'Ta', tsysints=[30., 40]", "Scan:     5  units: Ta (K)  Tsys:  20.00    33.94"],
  [
    "calsummary, 5, 20., 'Jy', tsysints=findgen(1, 8) + 1, bswitch=0, /eqweight, tauints=0.1, apeffints=0.7",
    "    5  units: Jy  tau:0.100 ap_eff:0.700  Tsys:  20.0 :   3.0   4.0   5.0   6.0",
  ],
])("%s", (line, expected) => {
  expect(createGuideSession().run(line)).toBe(`${expected}\n`);
});
