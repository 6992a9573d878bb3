import path from "node:path";
import { observatoryAirMass } from "../../src/calibration/arithmetic/telescope";
import { apertureEfficiency, checkRadiometer, convertUnits } from "../../src/index";
import { spectrumOf } from "../support/analysis";
import { assertClose, assertUserError } from "../support/assertions";
import { copyOfData, describeWithData, scratchFolder } from "../support/files";
import { PEAK_K, openDataSet, peakOf, sessionOn, simulatedFile } from "../support/observations";

const mjdOf = (date) => Date.parse(date) / 86_400_000 + 40587;
const kelvin = (date, GHz, elevation) =>
  spectrumOf([1], { mjd: mjdOf(date), elevation, reference_frequency: GHz * 1e9, observed_frequency: GHz * 1e9 });
const GBT = { tau: 0.06, ap_eff: "gbt" };

test("the observatory's air mass", () => {
  assertClose([5, 30, 90].map(observatoryAirMass), [10.330244, 1.99513, 0.9906], 1e-6);
});

// The efficiencies and janskys are dysh's.
test.each([
  ["2001-06-01", 23.7, 50, 0.559453, 1.091939, 0.686211, 1.5096, 1.3233],
  ["2005-06-01", 23.7, 50, 0.586117, 1.091939, 0.654994, 1.4409, 1.3233],
  ["2008-06-01", 43, 50, 0.402507, 1.091939, 0.953781, 2.0982, 1.656],
  ["2012-06-01", 43, 20, 0.513653, 1.202809, 0.823285, 1.8111, 1.8242],
  ["2022-06-01", 87.2, 50, 0.350077, 1.091939, 1.096625, 2.4125, 4.5139],
])("1 K on %s at %d GHz", (date, GHz, elevation, efficiency, taStar, janskys, tmb, pipelineTmb) => {
  const spectrum = kelvin(date, GHz, elevation);
  const to = (units, options = GBT) => convertUnits(spectrum, units, options).data[0];
  assertClose(
    [apertureEfficiency(spectrum, GBT), to("Ta*"), to("Jy"), to("mJy") / 1000],
    [efficiency, taStar, janskys, janskys],
    1e-6,
  );
  const beam_eff = 0.99 * 0.91 * Math.exp(-((0.0132 * GHz) ** 2));
  assertClose([to("Tmb"), to("Tmb", { tau: 0.06 }), to("Tmb", { ...GBT, beam_eff })], [tmb, tmb, pipelineTmb], 6e-5);
  assertClose(convertUnits(convertUnits(convertUnits(spectrum, "mJy", GBT), "Tmb", GBT), "Ta", GBT).data[0], 1, 1e-6);
});

test("a surface holds to the end of its last day, unless surface_error replaces it", () => {
  const atZenith = (date, options = GBT) => apertureEfficiency(kelvin(date, 43, 90), options);
  const ruze = (microns) => 0.71 * Math.exp(-(((4 * Math.PI * microns * 43e3) / 299792458) ** 2));
  const lastDays = ["2002-02-28", "2006-11-30", "2009-09-30", "2014-04-30"];
  const expected = [0.4543 * ruze(490), 0.815 * ruze(440), 0.91 * ruze(418), 0.8618 * ruze(240), 0.971 * ruze(230)];
  assertClose(
    lastDays.map((day) => atZenith(`${day}T23:59Z`)),
    expected.slice(0, 4),
    1e-9,
  );
  assertClose(
    ["2002-03-01", "2006-12-01", "2009-10-01", "2014-05-01"].map((day) => atZenith(day)),
    expected.slice(1),
    1e-9,
  );
  assertClose(atZenith("2020-01-01", { surface_error: 300 }), 0.971 * ruze(300), 1e-9);
});

test.each([
  [{ ap_eff: 0.5, surface_error: 300 }, /only one of them/],
  [{ surface_error: 230e-6 }, /from 1 to 5000/],
  [{ ap_eff: "best" }, /or 'gbt'/],
])("%j is refused", (options, pattern) => {
  assertUserError(() => convertUnits(kelvin("2020-01-01", 43, 50), "Jy", options), pattern);
});

test("the model refuses a spectrum with no date or elevation", () => {
  for (const lost of [{ mjd: 0 }, { elevation: 0 }, { elevation: NaN }])
    assertUserError(() => apertureEfficiency(kelvin("2020-01-01", 43, 50).with(lost), GBT), /no efficiency/);
});

const observedAt = (GHz, setup = {}) =>
  simulatedFile(["OnOff"], { channelCount: 64, restFrequenciesHz: [GHz * 1e9], bandwidthHz: GHz * 1e6, ...setup });

test.each([
  [87, { units: "Jy" }, 1],
  [87, { units: "mJy", quiet: true }, 1],
  [87, { units: "Jy", ap_eff: "gbt" }, 0],
  [87, { units: "Jy", ap_eff: 0.3 }, 0],
  [87, { units: "Tmb" }, 0],
  [87, { units: "Ta*" }, 0],
  [15, { units: "Jy" }, 0],
])("at %d GHz %j draws %d warning of GBTIDL's efficiency", (GHz, options, count) => {
  const { data, warnings } = openDataSet(observedAt(GHz));
  data.getps({ scan: 1, plnum: [0, 1], ...options }).timeaverage();
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/janskys 3\.\d times.*ap_eff='gbt'/)));
});

test("each integration has the efficiency of its own elevation", () => {
  const edit = (row) => row.with({ elevation: row.integration === 0 ? 90 : 10 });
  const [scan] = openDataSet(observedAt(43, { edit })).data.getps({ scan: 1, units: "Jy", ap_eff: "gbt", tau: 0 });
  assertClose(peakOf(scan.calibrated(0)) / peakOf(scan.calibrated(1)), (0.971 + 0.0992 - 0.08384) / 0.971, 1e-5);
});

test.each([
  ["mJy", { ap_eff: 0.5 }, 1000 / (0.99 * 2.85 * 0.5), /units: mJy {2}tau:0.000 {2}ap_eff:0.500/],
  ["Tmb", { beam_eff: 0.8 }, 1 / 0.8, /units: Tmb \(K\) {2}tau: 0.000 {2}beam_eff: 0.800/],
])("%s goes through the summary, a keep file and a text file", (units, options, factor, summary) => {
  const { procs, workspace, takeOutput } = sessionOn(observedAt(43));
  procs.getps(1, { units: units.toLowerCase(), tau: 0, ...options });
  expect(takeOutput()).toMatch(summary);
  const text = path.join(scratchFolder(), "spectrum.ecsv");
  procs.keep();
  procs.write_spectrum(text);
  for (const read of [() => procs.kgetrec(0), () => procs.read_spectrum(text)]) {
    read();
    expect(workspace.current.units).toBe(units);
    assertClose(peakOf(workspace.current) / factor, PEAK_K, 1e-3);
  }
});

test.each(["Ta*", "Jy", "mJy", "Tmb"])("the noise of %s from a diode is judged on its own scale", (units) => {
  const { procs, workspace, takeOutput } = sessionOn(observedAt(43, { channelCount: 2048, noise: true }));
  procs.getps(1);
  const { ratio } = procs.radiometer();
  procs.getps(1, { units, tau: 0.5, ap_eff: "gbt", plnum: 0 });
  procs.keep();
  procs.kgetrec(0);
  assertClose(procs.radiometer().ratio, ratio, 0.02);
  assertClose(checkRadiometer(convertUnits(workspace.current, "Ta", { tau: 0.5, ap_eff: "gbt" })).ratio, ratio, 0.02);
  expect(takeOutput()).not.toMatch(/scale=/);
});

describeWithData("real observations agree with dysh", () => {
  test.each([
    ["onoff-lband/TGBT21A_501_11.raw.vegas.fits", 152, 0.710111, 0.546735],
    ["nod-kfpa/TGBT22A_503_02.raw.vegas.testtrim.fits", 62, 0.67397, 0.580095],
    ["wband-calseq", 131, 0.350094, 1.101435],
  ])("%s", (name, scan, efficiency, janskys) => {
    const { data } = openDataSet(copyOfData(name));
    const first = data
      .gettp({ scan })[0]
      .calibrated(0)
      .with({ data: Float32Array.of(1), units: "Ta" });
    assertClose([apertureEfficiency(first, GBT), convertUnits(first, "Jy", GBT).data[0]], [efficiency, janskys], 1e-6);
  });
});
