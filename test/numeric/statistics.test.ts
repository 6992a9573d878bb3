import fc from "fast-check";
import { leastSquares } from "../../src/numeric/fitting/least-squares";
import { runningMean } from "../../src/numeric/filters/running-mean";
import { median, robustSigma, summarize } from "../../src/numeric/statistics";
import { assertClose } from "../support/assertions";

test("a summary leaves out blanks and infinities", () => {
  expect(summarize([1, NaN, 3, Infinity, 8])).toEqual({ count: 3, sum: 12, mean: 4, variance: 13, min: 1, max: 8 });
  expect(summarize([NaN])).toMatchObject({ count: 0, mean: NaN, max: NaN });
});

test("the median is the middle of the sorted values", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, size: "medium" }),
    (values) => {
      const sorted = values.toSorted((a, b) => a - b);
      const upper = sorted[values.length >> 1];
      assertClose(median([NaN, ...values], "upper"), upper, 0);
      assertClose(median(values), (upper + sorted[(values.length - 1) >> 1]) / 2, 0);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("the robust sigma ignores an outlier", () => {
  assertClose(robustSigma([1, 2, 3, 4, 1e9]), 1.4826, 1e-4);
});

test("least squares finds the line through scattered points, and refuses dependent columns", () => {
  const [ones, x] = [Array(3).fill(1), [0, 1, 2]];
  const fit = leastSquares([ones, x], [0, 2, 1]);
  assertClose(fit.coefficients, [0.5, 0.5], 1e-14);
  assertClose(fit.residuals, [-0.5, 1, -0.5], 1e-14);
  expect(leastSquares([ones, x, [1, 2, 3]], [0, 2, 1])).toBeUndefined();
});

test.each([
  { name: "an odd window is centred, with the ends repeated", y: [3, 0, 6, 0, 9], width: 3, means: [2, 3, 2, 5, 6] },
  { name: "an even window leans upwards", y: [2, 0, 6, 0], width: 2, means: [1, 3, 3, 0] },
  { name: "only a wholly blank window is blank", y: [2, NaN, NaN, NaN, 4], width: 3, means: [2, 2, NaN, 4, 4] },
  { name: "a spike leaves nothing behind", y: [1e30, 1, 1, 1, 1], width: 2, means: [5e29, 1, 1, 1, 1] },
])("running mean: $name", ({ y, width, means }) => assertClose(runningMean(y, width), means, 1e-14));
