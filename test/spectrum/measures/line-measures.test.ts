import { curveOfGrowth, normalness, rollRatios, signalRatio, signalToNoise } from "../../../src/index";
import { normalDeviates } from "../../../src/numeric/deviates";
import { summarize } from "../../../src/numeric/statistics";
import { gaussian, samples, sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";
import { copyOfData, describeWithData } from "../../support/files";
import { sessionOn } from "../../support/observations";

const VELOCITIES = samples(200, (i) => 1000 + 2 * i);
const LINE = samples(200, gaussian(1, 100, 20));
const AREA = 40 * Math.sqrt(Math.PI / Math.log(16));

function measured(data, options = {}, velocities = VELOCITIES) {
  const warnings = [];
  return {
    ...curveOfGrowth(data, velocities, { ...options, reporter: { warn: (text) => warnings.push(text) } }),
    warnings,
  };
}

test.each([
  ["emission", LINE, VELOCITIES, 1],
  ["absorption", LINE.map((y) => -y), VELOCITIES, -1],
  ["a falling axis", LINE.toReversed(), VELOCITIES.toReversed(), 1],
])("the curve of growth of a Gaussian in %s", (_, data, velocities, sign) => {
  const { flux, vel, width, warnings } = measured(data, { width_frac: [0.761] }, velocities);
  assertClose([flux, vel], [sign * AREA, 1200], 1e-6);
  // The FWHM holds 76.1% of a Gaussian, and widths move in steps of two channels.
  assertClose(width[0], 40, 4);
  expect(warnings).toEqual([]);
});

test.each([
  ["independent", (noise) => noise],
  ["Hanning-smoothed", (noise) => noise.map((y, i) => y / 2 + (noise.at(i - 1) + noise[(i + 1) % noise.length]) / 4)],
])("errors match the scatter between observations with %s channels", (_, shape) => {
  const deviate = normalDeviates(7);
  const observe = () => shape(samples(200, () => 0.05 * deviate())).map((noise, i) => noise + LINE[i]);
  const lines = samples(40, () => measured(observe(), { bchan: 60, echan: 140, width_frac: [0.85] }));
  const ratio = (valueOf, errorOf) =>
    summarize(lines.map(errorOf)).mean / Math.sqrt(summarize(lines.map(valueOf)).variance);
  const ratios = [
    ratio(
      (line) => line.flux,
      (line) => line.flux_std,
    ),
    ratio(
      (line) => line.vel,
      (line) => line.vel_std,
    ),
    ratio(
      (line) => line.width[0],
      (line) => line.width_std[0],
    ),
  ];
  assertClose(ratios, [1, 1, 1], 0.35);
});

test("blanks are bridged, and a cut profile or mere noise is pointed out", () => {
  const gapped = measured(LINE.with(100, NaN));
  assertClose(gapped.flux, AREA, 0.02);
  expect(gapped.warnings).toEqual([expect.stringMatching(/1 blank channel/)]);
  expect(measured(LINE, { bchan: 90, echan: 110, rms: 0.001 }).warnings).toEqual([expect.stringMatching(/Widen/)]);
  expect(measured(samples(200, normalDeviates(3)), { vc: 1200 }).warnings).toEqual([
    expect.stringMatching(/under 3 times/),
  ]);
  assertUserError(() => measured(LINE, { vc: 5000 }), /centre lies at an end/);
  assertUserError(() => measured(LINE.map(() => 0)), /centre lies at an end/);
});

test("quality measures by hand, with a blank skipped", () => {
  // The differences are 2, −2, 2, −2, so σ = √2.
  const data = [0, 2, 0, 2, 0, NaN];
  const ratios = [{}, { peak: false }, { flux: true }, { rms: 2 }].map((options) => signalToNoise(data, options));
  assertClose(ratios, [1.2 / Math.SQRT2, 0.8 / Math.SQRT2, 4 / Math.sqrt(10), 0.6], 1e-12);
  assertClose([signalRatio([3, -1, NaN]), rollRatios(data)[0]], [0.5, Math.sqrt(0.96 / 2)], 1e-12);
  expect(normalness(samples(5000, (i) => Number(i === 0)))).toBe(0);
});

test("cog prints each value to the place of its error", () => {
  const deviate = normalDeviates(1);
  const { procs, takeOutput } = sessionWith(LINE.map((y) => y + 0.05 * deviate()));
  procs.cog(60, 140, { chan: true });
  expect(takeOutput()).toMatch(/^Flux +6\d\.\d \+\/- \d\.\d K km\/s \(Ta\)$/m);
});

// The expected values are dysh's, and for the errors those of an independent set of trials.
describeWithData("NGC 5291", () => {
  const reduced = () => {
    const session = sessionOn(copyOfData("calibrated-hi/AGBT05B_047_01.getps.acs.fits"));
    session.run("getrec, 0 & nregion, [10000, 14500, 18500, 23000] & baseline, nfit=1");
    return session;
  };

  test.each([
    [10000, 13999, [3.60394, 3.47691, 0.07484, 0.001458, 0.02179, 1.01266, 0.99377]],
    [15000, 17999, [4.44352, 3.86834, 47.5193, 0.739328, 0.14253, 1.17439, 1.18231]],
  ])("the quality of channels %d to %d", (first, last, expected) => {
    const found = reduced().procs.quality(first, last, { chan: true, rollmax: 2 });
    assertClose(
      [found.snr, found.snr_absorption, found.snr_flux, found.sratio, found.normalness, ...found.roll],
      expected,
      5e-5,
    );
  });

  test("its curve of growth, before and after smoothing", () => {
    const { procs } = reduced();
    assertClose(procs.cog(13000, 19999, { chan: true }).width[3], 577.2, 0.05);
    procs.boxcar(15, { decimate: true });
    const line = procs.cog(870, 1329, { chan: true });
    const { width, width_std } = line;
    assertClose([line.vel, width[0], width[3], width[4]], [4373.357, 223.791, 571.91, 661.427], 5e-4);
    assertClose(
      [line.flux, line.flux_b, line.flux_r, line.A_F, line.A_C],
      [60.8571, 32.6683, 28.2049, 1.15825, 1.10166],
      5e-5,
    );
    const errors = [
      line.rms,
      line.vel_std,
      line.flux_std,
      line.flux_b_std,
      line.flux_r_std,
      width_std[0],
      width_std[3],
      width_std[4],
    ];
    const ratios = [0.0185, 20.9, 1.5, 1.4, 1.2, 9, 14, 25].map((expected, i) => errors[i] / expected);
    assertClose(
      ratios,
      ratios.map(() => 1),
      0.15,
    );
  });
});
