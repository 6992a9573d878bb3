// The steps of the automatic baseline, on simulated noise of sigma 1 whose features are known.
import { findBaseline } from "../../../src/spectrum/fitting/auto-baseline";
import { highestSteadyOrder } from "../../../src/spectrum/fitting/gap-error";
import { blankNarrowFeatures, blankNoisyEdges } from "../../../src/spectrum/fitting/narrow-features";
import { binChannels, contrasts, roundingNoise } from "../../../src/spectrum/fitting/noise";
import { runsOf } from "../../../src/spectrum/regions";
import { gaussian, samples, seededRandom, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

// 1024 channels make blocks of 32. Half of the first quiet block goes with a noisy edge.
test.each([
  { name: "a quiet band", isNoisy: () => false, kept: [0, 1023] },
  { name: "a noisy low edge", isNoisy: (i) => i < 60, kept: [80, 1023] },
  { name: "a noisy high edge", isNoisy: (i) => i >= 964, kept: [0, 943] },
  { name: "two noisy edges", isNoisy: (i) => i < 28 || i >= 932, kept: [48, 911] },
  { name: "a noisy middle", isNoisy: (i) => i >= 500 && i < 600, kept: [0, 1023] },
])("of $name, channels $kept are kept", ({ isNoisy, kept }) => {
  const { normal } = seededRandom(1);
  const data = Float64Array.from(samples(1024, (i) => (isNoisy(i) ? 20 : 1) * normal()));
  blankNoisyEdges(data);
  expect(runsOf(Uint8Array.from(data, Number.isFinite), 1)).toEqual([kept]);
});

test("a contrast is a bin less the mean of those two away, over the error that their counts give", () => {
  const bins = { size: 4, means: [1, 0, 9, 5, 3, 0], counts: [2, 1, 4, 4, 4, 4] };
  const error = Math.sqrt(1 / 4 + 0.25 / 2 + 0.25 / 4);
  assertClose(contrasts(bins), [NaN, NaN, 7 / error, NaN, NaN, NaN], 1e-12);
});

test("bins leave out blanks, and weigh each sample by the channels that it stands for", () => {
  const { means, counts } = binChannels([1, 5, NaN, 7, 2], 2, [3, 1, 9, 2, 4]);
  assertClose([...means, ...counts], [2, 7, 2, 4, 2, 4], 0);
});

test("32 good channels are the fewest in which a baseline is sought", () => {
  const line = (nchan) => spectrumOf(samples(nchan, (i) => 2 + i / 4));
  assertClose(findBaseline(line(32)).values, line(32).data, 1e-6);
  assertUserError(() => findBaseline(line(31)), /31 usable/);
});

test("among 150 spikes, the regions are the 100 that nregion can hold", () => {
  const { normal } = seededRandom(2);
  const isSpike = (channel) => channel % 50 === 25;
  const { regions } = findBaseline(spectrumOf(samples(7500, (i) => normal() + (isSpike(i) ? 100 : 0))));
  expect(regions).toHaveLength(100);
  expect(regions.flatMap(([first, last]) => samples(last - first + 1, (i) => first + i)).filter(isSpike)).toEqual([]);
});

test("regions come in order of channel, whatever their lengths", () => {
  const { normal } = seededRandom(2);
  const { regions } = findBaseline(spectrumOf(samples(1024, (i) => normal() + (i === 100 || i === 400 ? 100 : 0))));
  assertClose(regions.flat(), [0, 100, 100, 400, 400, 1023], 5);
});

test("three separate lines of 10 sigmas are all left out of the baseline, whatever the noise", () => {
  const centres = [80, 130, 180];
  const missed = samples(20, (i) => i + 1).flatMap((seed) => {
    const { normal } = seededRandom(seed);
    const data = samples(256, (i) => centres.reduce((sum, centre) => sum + gaussian(10, centre, 12)(i), normal()));
    const { lines } = findBaseline(spectrumOf(data));
    return centres.filter((centre) => !lines.some(([first, last]) => first <= centre && centre <= last));
  });
  expect(missed).toEqual([]);
});

test("when there are too many regions, the longest are kept", () => {
  const { normal } = seededRandom(2);
  const data = samples(7500, (i) => normal() + (i < 6000 && i % 50 === 25 ? 100 : 0));
  assertClose(findBaseline(spectrumOf(data)).regions.at(-1), [5975, 7499], 5);
});

test("a feature as wide as the widest that is sought is blanked, although no one channel stands out", () => {
  const { normal } = seededRandom(4);
  const data = Float64Array.from(samples(1024, () => normal()));
  data.fill(6, 500, 502).fill(0, 496, 500).fill(0, 502, 506);
  const blankedUpTo = (maxWidth) => {
    const copy = data.slice();
    blankNarrowFeatures(copy, maxWidth, 6);
    return runsOf(Uint8Array.from(copy, Number.isNaN), 1);
  };
  // Its contrast is 6/√1.5 = 4.9 sigmas in single channels, and 6/√0.75 = 6.9 in pairs.
  expect([blankedUpTo(1), blankedUpTo(2)]).toEqual([[], [[498, 503]]]);
});

test.each([
  [[1, -8, NaN], 8],
  [[4, -1], 4],
  [[0, 0], 1],
])("the rounding noise of %j is that of %d in single precision", (data, size) => {
  expect(roundingNoise(data)).toBe(size / 2 ** 23);
});

test.each([
  [{ maxOrder: 1 }, 1, true],
  [{ order: 1 }, 1, false],
  [{ maxOrder: 0 }, 0, false],
  [{}, 2, false],
])("a sloping parabola with %j gets order %d, and a warning that it needs more: %s", (options, order, warns) => {
  const { normal } = seededRandom(5);
  const found = findBaseline(spectrumOf(samples(1024, (i) => normal() + i / 50 + (i / 512 - 1) ** 2)), options);
  expect([found.order, found.warnings.some((text) => text.includes("more than order"))]).toEqual([order, warns]);
});

test("a short stretch of baseline between two spikes is used", () => {
  const { normal } = seededRandom(2);
  const { regions } = findBaseline(spectrumOf(samples(1024, (i) => normal() + (i === 400 || i === 418 ? 100 : 0))));
  assertClose(regions.flat(), [0, 400, 400, 418, 418, 1023], 5);
});

test("a baseline that rests on less than half of the band draws a warning with the share", () => {
  const { normal } = seededRandom(2);
  const found = findBaseline(spectrumOf(samples(1024, (i) => normal() + (Math.abs(i - 512) < 250 ? 30 : 0))));
  const usedCount = found.regions.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  expect(found.warnings).toEqual([expect.stringContaining(`Only ${Math.round(usedCount / 10.24)}% of`)]);
});

test.each([
  { name: "at the low end of the data", window: [10, 60], maxOrder: 9 },
  { name: "at the high end of the data", window: [40, 89], maxOrder: 9 },
  { name: "in the middle, under a constant", window: [20, 80], maxOrder: 0 },
])("a window $name does not limit the order", ({ window, maxOrder }) => {
  const counts = new Float64Array(100).fill(1, 10, 90);
  expect(highestSteadyOrder(counts, [window], maxOrder)).toEqual({ order: maxOrder });
});
