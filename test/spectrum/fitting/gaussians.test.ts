// Simulated lines, each given as height, centre and FWHM, under noise of sigma 0.01.
import { findGaussians } from "../../../src/spectrum/fitting/auto-gaussians";
import { fitGaussians } from "../../../src/spectrum/fitting/gaussian-fit";
import { gaussian, samples, seededRandom, spectrumOf } from "../../support/analysis";
import { assertClose } from "../../support/assertions";

function spectrumWith(lines) {
  const { normal } = seededRandom(3);
  return spectrumOf(samples(512, (i) => lines.reduce((sum, line) => sum + gaussian(...line)(i), 0.01 * normal())));
}

function listening() {
  const warnings = [];
  return { warnings, reporter: { warn: (text) => warnings.push(text) } };
}

const numbersOf = ({ components }) => components.flatMap((component) => [...component]);

test("maxCount keeps the strongest lines, and says that more remains", () => {
  const lines = [
    [5, 100, 10],
    [1, 250, 10],
    [3, 400, 10],
  ];
  const { warnings, reporter } = listening();
  assertClose(numbersOf(findGaussians(spectrumWith(lines), { maxCount: 2, reporter })), [5, 100, 10, 3, 400, 10], 0.1);
  expect(warnings).toEqual([expect.stringMatching(/More remains than 2/)]);
});

test.each([
  {
    name: "below",
    lines: [
      [9, 60, 20],
      [2, 300, 24],
      [2, 318, 24],
    ],
  },
  {
    name: "above",
    lines: [
      [2, 100, 24],
      [2, 118, 24],
      [9, 400, 20],
    ],
  },
])("a blend is split although a stronger line lies $name it", ({ lines }) => {
  assertClose(numbersOf(findGaussians(spectrumWith(lines))), lines.flat(), 0.5);
});

test("no component is wider than the channels that were searched", () => {
  const { reporter } = listening();
  const { components } = findGaussians(spectrumWith([[5, 400, 150]]), { regions: [[350, 450]], reporter });
  expect(components.filter(([, , fwhm]) => fwhm > 100)).toEqual([]);
});

test.each([
  { region: [205, 260], warning: [expect.stringMatching(/centred outside/)] },
  { region: [140, 195], warning: [expect.stringMatching(/centred outside/)] },
  { region: [195, 260], warning: [] },
])("a line at channel 200 is recovered from channels $region, with a warning if it lies outside", (known) => {
  const { warnings, reporter } = listening();
  const fit = fitGaussians(spectrumWith([[5, 200, 40]]), [[4, 201, 35]], { regions: [known.region], reporter });
  assertClose(numbersOf(fit), [5, 200, 40], 0.5);
  expect(warnings).toEqual(known.warning);
});
