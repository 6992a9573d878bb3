import path from "node:path";
import { gaussian, samples, seededRandom, sessionWith } from "../../support/analysis";
import { assertClose } from "../../support/assertions";
import { runPython } from "../../support/processes";

const NCHAN = 1001;
const { normal } = seededRandom(21);
const [first, second] = [gaussian(3, 480, 40), gaussian(2, 530, 25)];
const whole = samples(NCHAN, (i) => Math.fround(first(i) + second(i) + 0.1 * Math.sin(i / 21 + 1) + 0.05 * normal()));
const y = whole.map((value, i) => ([100, 101, 500, 700].includes(i) ? NaN : value));
const given = {
  y,
  whole,
  regions: [
    [0, 380],
    [620, 1000],
  ],
  line: [400, 601], // An odd number of good channels, so that both conventions give one median.
  guesses: [
    [2, 470, 30],
    [2, 540, 30],
  ],
  kernel: samples(150, () => normal() / 20),
};

const FLOAT32 = 5e-7; // Results below 8 are stored to 2.4e-7.
const DOUBLE = 1e-9;

function sessionOn(data) {
  const session = sessionWith(data);
  session.procs.nregion(given.regions);
  session.procs.gregion(given.line);
  session.procs.ngauss(2);
  given.guesses.forEach((guess, i) => session.procs.gparamvalues(i, guess));
  return session;
}

const after =
  (data, name, ...args) =>
  () => {
    const { g, procs } = sessionOn(data);
    procs[name](...args);
    return name === "gfft" ? [...g.s[0].data, ...g.s[1].data] : g.s[0].data;
  };
const pick = (record, ...names) =>
  names.flatMap((name) => [record[name]].flat().flatMap((value) => (typeof value === "number" ? value : [...value])));

const cases = [
  { name: "boxcar", ours: after(y, "boxcar", 9), tolerance: FLOAT32 },
  { name: "hanning", ours: after(y, "hanning"), tolerance: FLOAT32 },
  { name: "gsmooth", ours: after(y, "gsmooth", 6), tolerance: FLOAT32 },
  { name: "wide gsmooth", ours: after(y, "gsmooth", 60), tolerance: FLOAT32 },
  { name: "gconvol", ours: after(whole, "gconvol", given.kernel, { edge_wrap: true }), tolerance: FLOAT32 },
  { name: "mediansub", ours: () => after(whole, "mediansub", 51)().subarray(25, -25), tolerance: FLOAT32 },
  { name: "ginterp", ours: after(y, "ginterp"), tolerance: FLOAT32 },
  { name: "resample", ours: after(whole, "resample", 7e3), tolerance: FLOAT32 },
  { name: "regrid by spline", ours: after(whole, "regrid", 0.7), tolerance: FLOAT32 },
  { name: "regrid by Fourier", ours: after(whole, "regrid", 0.25, { fourier: true }), tolerance: FLOAT32 },
  { name: "gshift", ours: after(whole, "gshift", 3.4, { wrap: true, nopad: true, nowelsh: true }), tolerance: FLOAT32 },
  { name: "gfft", ours: after(whole, "gfft"), tolerance: 2e-8 },
  { name: "powspec", ours: after(whole, "powspec"), tolerance: 1e-8 },
  { name: "baseline", ours: after(y, "baseline", { nfit: 12 }), tolerance: FLOAT32 },
  ...["polynomial", "chebyshev", "legendre"].map((model) => ({
    name: model,
    ours: () => sessionOn(y).g.s[0].baseline(5, { model, include: given.regions }).baseline_model.coefficients,
    tolerance: DOUBLE,
  })),
  {
    name: "stats",
    ours: () => pick(sessionOn(y).procs.stats(...given.line), "mean", "median", "rms", "min", "max"),
    tolerance: DOUBLE,
  },
  { name: "Spectrum.stats", ours: () => pick(sessionOn(y).g.s[0].stats(), "mean", "median", "rms"), tolerance: DOUBLE },
  { name: "gmoment", ours: () => sessionOn(y).procs.gmoment(...given.line).moments, tolerance: DOUBLE },
  // Both fits stop once a step is far below the errors, which are 0.01 to 0.5 here.
  { name: "gauss", ours: () => pick(sessionOn(y).procs.gauss(), "fit", "fitrms"), tolerance: 2e-5 },
  {
    name: "bsinusoid",
    ours: () => pick(sessionOn(y).procs.bsinusoid(), "amplitude", "period", "phase"),
    tolerance: 1e-4,
  },
];

let theirs;
beforeAll(() => {
  theirs = runPython(path.join(__dirname, "analysis_reference.py"), given);
}, 120_000);

test.each(cases)("$name agrees with scipy or astropy", ({ name, ours, tolerance }) => {
  assertClose(
    ours(),
    theirs[name].map((value) => value ?? NaN),
    tolerance,
  );
});
