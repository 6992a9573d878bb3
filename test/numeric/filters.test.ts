import { convolve } from "../../src/numeric/filters/convolution";
import { RangeFits } from "../../src/numeric/fitting/range-fits";
import { runningMedian } from "../../src/numeric/filters/running-median";
import { samples, seededRandom } from "../support/analysis";
import { assertClose } from "../support/assertions";

const { uniform } = seededRandom(8);
const Y = samples(700, (i) => (i % 37 === 5 || (i > 300 && i < 420) ? NaN : Math.round(uniform(-9, 9))));

test.each([1, 2, 7, 100, 700])("the running median of width %i is that of each sorted window", (width) => {
  const half = width >> 1;
  const expected = Y.map((y, i) => {
    if (i < half || i >= Y.length - half) return y;
    const sorted = Y.slice(i - half, i - half + width)
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    return sorted[sorted.length >> 1] ?? NaN;
  });
  assertClose(runningMedian(Y, width), expected, 0);
});

test.each([4, 96, 97, 150, 699])(
  "a signed kernel of %i weights gives the defining sum, over the good samples",
  (length) => {
    const kernel = Float64Array.from(samples(length, () => uniform(-1, 2)));
    const expected = Y.map((_, i) => {
      let [sum, weight] = [0, 0];
      kernel.forEach((factor, k) => {
        const y = Y[Math.min(Math.max(i + k - (length >> 1), 0), Y.length - 1)];
        if (!Number.isNaN(y)) [sum, weight] = [sum + factor * y, weight + Math.abs(factor)];
      });
      return sum / weight;
    });
    assertClose(convolve(Y, kernel, { edge: "truncate", nan: true, normalize: true }), expected, 1e-10);
  },
);

test("range fits give the residual sum of squares at each order, and none where the points run out", () => {
  const fits = new RangeFits(Float64Array.of(0, 2, 1, 99, NaN), Float64Array.of(3, 3, 3, 3, 0), 3);
  assertClose(fits.residualSquares([0, 3, 4, 5]), [3 * 2, 3 * 1.5, 0, Infinity], 1e-8);
});
