// Scores the automatic commands on simulated spectra, and holds the tables in the manual to those scores.
// The seeds are not those that the search's prices were set on.
import fs from "node:fs";
import path from "node:path";
import { findBaseline } from "../../../src/spectrum/fitting/auto-baseline";
import { findGaussians } from "../../../src/spectrum/fitting/auto-gaussians";
import { checkRadiometer } from "../../../src/spectrum/measures/radiometer";
import { samples } from "../../support/analysis";
import { assertClose } from "../../support/assertions";
import { ROOT } from "../../support/files";
import { BASELINE_SCENES, GAUSSIAN_SCENES, simulateGaussians, simulateScene } from "../../support/simulated-lines";

const SEEDS = samples(30, (i) => 1001 + i);
const NCHAN = 2048;
const manual = fs.readFileSync(path.join(ROOT, "docs/accuracy/automatic.md"), "utf8").split("\n");

const sum = (values) => values.reduce((total, value) => total + value, 0);
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];

/** Counts may differ by one, since a last digit of Math.exp can tip a marginal case. */
function assertDocumented(label, scores) {
  const row = manual.find((line) => line.toLowerCase().startsWith(`| ${label.toLowerCase()} |`));
  const stated = row?.split("|").slice(2, -1).map(Number).filter(Number.isFinite) ?? [];
  const measured = scores.filter(Number.isFinite);
  const agrees =
    stated.length === measured.length &&
    stated.every((value, i) => Math.abs(value - measured[i]) <= (Number.isInteger(measured[i]) ? 1 : 0.011));
  if (!agrees)
    throw new Error(
      `docs/accuracy/automatic.md should say: | ${label} | ${scores.map((value) => Number(value.toFixed(2))).join(" | ")} |`,
    );
}

function scoreBaseline(scene, seed) {
  const { spectrum, baseline, line } = simulateScene(scene, seed, NCHAN);
  const { lines, values } = findBaseline(spectrum);
  const strength = line.map(Math.abs);
  const peak = Math.max(...strength);
  const inLine = (value) => value > Math.min(0.01 * peak, 0.1);
  const peakChannel = strength.indexOf(peak);
  return {
    found: peak > 0 && lines.some(([first, last]) => first <= peakChannel && peakChannel <= last),
    falseLines: lines.filter(([first, last]) => !strength.subarray(first, last + 1).some(inLine)).length,
    // The noise in the line's own channels is left out, so this is the share of the error that the baseline adds.
    flux: sum(line.map((value, i) => (inLine(strength[i]) ? value + baseline[i] - values[i] : 0))) / sum(line),
  };
}

test.each(Object.keys(BASELINE_SCENES))("autobaseline: %s", (name) => {
  const scores = SEEDS.map((seed) => scoreBaseline(BASELINE_SCENES[name], seed));
  const [found, falseLines] = [sum(scores.map(({ found }) => +found)), sum(scores.map(({ falseLines }) => falseLines))];
  const fluxes = [0.5, 0.1, 0.9].map((share) =>
    quantile(
      scores.map(({ flux }) => flux),
      share,
    ),
  );
  const { line: hasLine, bumps: hasBumps } = BASELINE_SCENES[name];
  // A crest of a ripple is a line to any search, so that scene is only held to its documented count.
  if (!(hasBumps && hasLine)) expect(falseLines).toBeLessThanOrEqual(2);
  if (hasLine) {
    expect(found).toBeGreaterThanOrEqual(name.startsWith("faint") ? 24 : 29);
    assertClose(fluxes[0], 1, 0.03);
  }
  assertDocumented(name, [hasLine ? found : NaN, falseLines, ...fluxes]);
});

const area = (components) => sum(components.map(([height, , fwhm]) => Math.abs(height) * fwhm));

test.each(Object.keys(GAUSSIAN_SCENES))("autogauss: %s", (name) => {
  const trials = SEEDS.map((seed) => {
    const { truth, spectrum } = simulateGaussians(GAUSSIAN_SCENES[name], seed, NCHAN);
    return { truth, ...findGaussians(spectrum) };
  });
  const right = trials.filter(({ truth, components }) => components.length === truth.length);
  const withinTwoSigmas = right.flatMap(({ truth, components, errors }) =>
    truth.flatMap((wanted) => {
      const pulls = components.map((found, k) => wanted.map((value, j) => Math.abs(found[j] - value) / errors[k][j]));
      return pulls.sort((a, b) => Math.max(...a) - Math.max(...b))[0].map((pull) => +(pull < 2));
    }),
  );
  const coverage = sum(withinTwoSigmas) / withinTwoSigmas.length;
  const fluxes = [0.5, 0.1, 0.9].map((share) =>
    quantile(
      trials.map(({ truth, components }) => area(components) / area(truth)),
      share,
    ),
  );
  expect(right.length).toBeGreaterThanOrEqual(29);
  if (name !== "pure noise") assertClose([coverage, fluxes[0]], [0.954, 1], 0.07);
  assertDocumented(name, [right.length, ...fluxes, coverage]);
});

test.each([
  { label: "noise as expected", factor: 1, verdict: "consistent" },
  { label: "noise 1.5 times as high", factor: 1.5, verdict: "noisier" },
  { label: "noise half as high", factor: 0.5, verdict: "quieter" },
])("radiometer: $label", ({ label, factor, verdict }) => {
  const checks = SEEDS.map((seed) => {
    const { spectrum } = simulateScene(BASELINE_SCENES["bright double-horn galaxy"], seed, NCHAN);
    return checkRadiometer(spectrum.with({ tsys: 200 / factor })); // √(10 kHz · 4 s) = 200, and the noise is 1.
  });
  const ratios = [0.5, 0.1, 0.9].map((share) =>
    quantile(
      checks.map(({ ratio }) => ratio),
      share,
    ),
  );
  expect(checks.map((check) => check.verdict)).toEqual(SEEDS.map(() => verdict));
  assertClose(ratios[0] / factor, 1, 0.015);
  assertDocumented(label, [checks.length, ...ratios]);
});
