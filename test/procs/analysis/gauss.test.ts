import { gaussian, overplotted, samples, seededRandom, sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const TRUTH = [
  [3, 80, 20],
  [-1, 110.5, 12],
];
const model = (i) => gaussian(...TRUTH[0])(i) + gaussian(...TRUTH[1])(i);

function prepared({ noise = 0, terminal = {} } = {}) {
  const { normal } = seededRandom(3);
  const session = sessionWith(
    samples(256, (i) => (i === 82 ? NaN : i > 200 ? 50 : model(i) + noise * normal())),
    {},
    terminal,
  );
  session.procs.gregion([20, 180]);
  session.procs.ngauss(2);
  session.procs.gparamvalues(0, [2, 75, 30]);
  session.procs.gparamvalues(1, [-0.5, 113, -8]);
  return session;
}

test("gauss recovers two components within its regions, and stores them", () => {
  const { g, procs, warnings } = prepared();
  const { fit, ok } = procs.gauss({ modelbuffer: 2 });
  TRUTH.forEach((component, k) => [fit[k], g.gauss.fit[k]].forEach((found) => assertClose(found, component, 1e-5)));
  assertClose(g.s[2].data, samples(256, model), 1e-6);
  expect([ok, g.nregion, warnings]).toEqual([1, 0, []]);
});

test("the errors of a lone line are those of theory", () => {
  const { normal } = seededRandom(5);
  const { procs } = sessionWith(samples(4000, (i) => gaussian(5, 2000, 100)(i) + 0.1 * normal()));
  procs.gregion([0, 3999]);
  procs.ngauss(1);
  procs.gparamvalues(0, [4, 1990, 80]);
  // With s the dispersion: var(h) = 3σ²/(2s√π), and var(c) = var(s) = 2sσ²/(h²√π).
  const s = 100 / Math.sqrt(8 * Math.LN2);
  const centreError = (0.1 / 5) * Math.sqrt((2 * s) / Math.sqrt(Math.PI));
  const expected = [0.1 * Math.sqrt(1.5 / (s * Math.sqrt(Math.PI))), centreError, (centreError * 100) / s];
  assertClose(
    procs.gauss().fitrms[0].map((error, j) => error / expected[j]),
    [1, 1, 1],
    0.04,
  ); // 4000 channels fix σ to 1.1%.
});

test.each([
  { unit: "MHz", pattern: /Center \(MHz\) +FWHM \(kHz\)\n 1 +3\.000 \(.*\) +1000\.8000 \(.*\) +200\.0 \(/ },
  { unit: "km/s", pattern: /-239\.83397 \(.*\) +59\.96 \(/ },
])("report_gauss converts to $unit", ({ unit, pattern }) => {
  const { procs, takeOutput } = prepared();
  procs.gauss({ quiet: true });
  procs.setxunit(unit);
  procs.report_gauss({ fits: true });
  expect(takeOutput()).toMatch(pattern);
  procs.report_gauss({ params: true });
  expect(takeOutput()).toMatch(/^\*{5} Initial Guesses\n.*\nInit: +1 +2\.000 .*\nInit: +2 .*\n$/);
});

test("the report has GBTIDL's columns", () => {
  const { g, procs, takeOutput } = prepared();
  procs.ngauss(1);
  procs.gparamvalues(0, [1.2, 3100, 100]);
  g.gauss.fit[0].set([1.117, 3037.1758, 71.68]);
  g.gauss.fitrms[0].set([0.02187, 0.6879, 1.62]);
  procs.report_gauss();
  expect(takeOutput().split("\n")).toEqual([
    "***** Initial Guesses",
    "          G#      Height       Center (chan)    FWHM (chan)",
    "Init:      1       1.200         3100.0000         100.0",
    "",
    "***** Fitted Gaussians",
    "        Height                    Center (chan)               FWHM (chan)",
    " 1       1.117 (   0.02187)     3037.1758 (    0.6879)       71.68 (     1.620)",
    "",
  ]);
});

test("gshow overplots the sum, or the parts in its place", () => {
  const session = prepared();
  session.procs.gauss();
  session.procs.gshow();
  assertClose(overplotted(session)[0].y, samples(256, model), 1e-6);
  session.procs.gshow({ parts: true });
  expect(overplotted(session)).toHaveLength(2);
  assertClose(overplotted(session)[1].y, samples(256, gaussian(...TRUTH[1])), 1e-6);
});

test("gshow draws the buffer that modelbuffer names, and leaves it alone", () => {
  const session = prepared();
  const kept = samples(256, (i) => i / 4);
  session.g.s[3] = session.g.s[0].with({ data: Float32Array.from(kept) });
  session.procs.gauss();
  session.procs.gshow({ modelbuffer: 3 });
  assertClose(overplotted(session)[0].y, kept, 0);
  assertClose(session.g.s[3].data, kept, 0);
  assertUserError(() => session.procs.gshow({ modelbuffer: 4 }), /Buffer 4 is empty/);
});

test("fitgauss takes regions and guesses from clicks", () => {
  const answers = ["30", "170", "78 2.5 m", "90 m", "111 m", "106 m", ""];
  const { g, procs } = prepared({ terminal: { answers } });
  assertClose(procs.fitgauss().fit[1], TRUTH[1], 1e-5);
  expect([[...g.gauss.regions[0]], g.gauss.params[0].map(({ value }) => value)]).toEqual([
    [30, 170],
    [2.5, 78, 24],
  ]);
});

test.each([
  { name: "runs out of iterations", change: (procs) => procs.gmaxiter(2), message: /did not converge in 2 iteration/ },
  {
    name: "has a guess far from the data",
    change: (procs) => procs.gparamvalues(1, [1, 1420, 3]),
    message: /did not converge: the data do not determine/,
  },
  { name: "lacks a guess", change: (procs) => procs.ngauss(3), message: /Component 2 has no usable first guess/ },
  { name: "has too few channels", change: (procs) => procs.gregion([0, 5]), message: /more than 6 good channels/ },
  { name: "has no components", change: (procs) => procs.ngauss(0), message: /No Gaussians are set/ },
])("a fit that $name says so, and stores nothing", ({ change, message }) => {
  const { g, procs } = prepared({ noise: 0.05 });
  change(procs);
  assertUserError(() => procs.gauss(), message);
  assertClose(g.gauss.fit[0], [0, 0, 0], 0);
  assertUserError(() => procs.gshow(), /No Gaussians have been fitted/);
});
