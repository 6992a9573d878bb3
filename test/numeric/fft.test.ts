import { fft, interleave, inverseFft } from "../../src/numeric/filters/fft";
import { delayFilter } from "../../src/numeric/filters/fourier-filter";
import { assertClose } from "../support/assertions";

const ramp = (length, seed) => Float64Array.from({ length }, (_, i) => Math.sin(seed * (i + 1) ** 2));

function transformByDefinition(real, imaginary) {
  const n = real.length;
  const sums = new Float64Array(2 * n);
  for (let q = 0; q < n; q++) {
    for (let j = 0; j < n; j++) {
      const angle = (-2 * Math.PI * j * q) / n;
      sums[2 * q] += real[j] * Math.cos(angle) - imaginary[j] * Math.sin(angle);
      sums[2 * q + 1] += real[j] * Math.sin(angle) + imaginary[j] * Math.cos(angle);
    }
  }
  return sums;
}

test.each([1, 2, 3, 4, 7, 8, 12, 64, 97, 128])("the transform of %i points is the defining sum, and inverts", (n) => {
  const [real, imaginary] = [ramp(n, 1), ramp(n, 2)];
  const transformed = fft(interleave(real, imaginary));
  assertClose(transformed, transformByDefinition(real, imaginary), 1e-10);
  assertClose(
    inverseFft(transformed).map((value) => value / n),
    interleave(real, imaginary),
    1e-12,
  );
});

test.each([15, 16, 18])("a delay moves a wave of %i samples, and the Welch window lowers it", (n) => {
  const wave = (offset, height) =>
    Float64Array.from({ length: n }, (_, i) => 1 + height * Math.cos((2 * Math.PI * 3 * (i - offset)) / n + 0.4));
  assertClose(delayFilter(n, 0.3, false)(wave(0, 1)), wave(0.3, 1), 1e-12);
  assertClose(delayFilter(n, -0.3, true)(wave(0, 1)), wave(-0.3, 1 - (6 / n) ** 2), 1e-12);
});
