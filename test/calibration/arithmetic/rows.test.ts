// The SIMD kernels against their plain twins, on lengths that do and do not fill whole vectors.
import { RowReader } from "../../../src/calibration/arithmetic/row-reader";
import fc from "fast-check";
import { antennaTemperatureK, levelOverStep, mixDiodePhases } from "../../../src/calibration/arithmetic/formulas";
import {
  RowSum,
  blend,
  boxcar,
  haveSameBlanks,
  rowOf,
  toArray,
  viewOf,
  withRows,
} from "../../../src/calibration/arithmetic/rows";
import { runningMean } from "../../../src/numeric/filters/running-mean";
import { Accumulator } from "../../../src/spectrum/averaging/accumulator";
import { Spectrum } from "../../../src/spectrum/spectrum";
import { assertClose } from "../../support/assertions";

const FLOAT32_ERROR = 3e-7;

const counts = (length, level) =>
  fc
    .array(fc.oneof({ weight: 12, arbitrary: fc.integer({ min: 0, max: 1000 }) }, fc.constant(NaN)), {
      minLength: length,
      maxLength: length,
    })
    .map((values) => Float32Array.from(values, (value) => level + value / 1000));

function forRows(levels, check) {
  const rows = fc
    .integer({ min: 1, max: 300 })
    .chain((length) => fc.tuple(...levels.map((level) => counts(length, level))));
  fc.assert(
    fc.property(rows, (arrays) => withRows(() => void check(...arrays))),
    { seed: 1, numRuns: 60 },
  );
}

function readerOf(arrays, flagged = []) {
  const readBigEndian = (record, into, at) => into.set(Buffer.from(arrays[record].slice().buffer).swap32(), at);
  return new RowReader({ readBigEndian, flaggedChannels: () => flagged }, arrays[0].length, {});
}

test("a row is read as it is stored", () => {
  forRows([10], (samples) => assertClose(viewOf(readerOf([samples]).read(0)), samples, 0));
});

test("flagged ranges are blanked, both ends included", () => {
  const reader = readerOf(
    [Float32Array.of(1, 2, 3, 4, 5, 6)],
    [
      [1, 2],
      [5, 5],
    ],
  );
  withRows(() => assertClose(viewOf(reader.read(0)), [1, NaN, NaN, 4, 5, NaN], 0));
});

test.each(["totalPower", "deflection"])("diode phases mix to %s and give the level over the step", (mix) => {
  forRows([10, 13], (off, on) => {
    const { row, offOverStep } = readerOf([off, on]).readDiodePair(0, 1, mix);
    assertClose(viewOf(row), mixDiodePhases(off, on, mix), 0);
    assertClose(offOverStep, levelOverStep(off, on), 5 * FLOAT32_ERROR);
  });
});

test("the central channels are 102 to 922 of 1024", () => {
  const off = new Float32Array(1024)
    .fill(1e6)
    .fill(10, 102, 923)
    .fill(10 + 821, 102, 103)
    .fill(10 + 2 * 821, 922, 923);
  const reader = readerOf([off, off.map((level) => level + 1)]);
  withRows(() => assertClose(reader.readDiodePair(0, 1, "totalPower").offOverStep, 13, 1e-12));
});

test("the difference is Tsys · (sig − ref) / ref", () => {
  forRows([10, 10], (sig, ref) => {
    const samples = { row: rowOf(sig), reference: rowOf(ref), scale: 20 };
    assertClose(toArray(samples), antennaTemperatureK(sig, ref, 20), 2 * FLOAT32_ERROR);
  });
});

test("a reference of no power gives a blank, not an infinity", () => {
  withRows(() => assertClose(toArray({ row: rowOf([3, 3]), reference: rowOf([0, 2]), scale: 4 }), [NaN, 2], 0));
});

test("the fused sum is the accumulator's average of the differences", () => {
  forRows([10, 10, 10, 10], (a, b, c, d) => {
    const sum = new RowSum(a.length);
    const accumulator = new Accumulator();
    for (const [sig, ref, weight] of [
      [a, b, 0.3],
      [c, d, 7],
      [a, d, 1e-3],
    ]) {
      const spectrum = new Spectrum(antennaTemperatureK(sig, ref, 20), { exposure: 1 });
      const added = sum.add({ row: rowOf(sig), reference: rowOf(ref), scale: 20 }, weight);
      expect(added).toBe(accumulator.add(spectrum, { weight }));
    }
    if (accumulator.n === 0) return;
    const { means, weights } = sum.finish();
    assertClose(viewOf(means), accumulator.average().data, 2 * FLOAT32_ERROR);
    assertClose(weights, accumulator.channelWeights(), 1e-14);
  });
});

test("a blend takes the other row where one is blank", () => {
  withRows(() => {
    const blended = blend(rowOf([4, NaN, 4, NaN, 0]), rowOf([8, 8, NaN, NaN, 4]), 0.25);
    assertClose(viewOf(blended), [5, 8, 4, NaN, 1], 0);
  });
});

test.each([3, 15, 401])("the boxcar of %d is the running mean", (width) => {
  forRows([10], (samples) =>
    assertClose(viewOf(boxcar(rowOf(samples), width)), runningMean(samples, width), 11 * FLOAT32_ERROR),
  );
});

test("blanks are compared by place, not by number", () => {
  withRows(() => {
    expect(haveSameBlanks(rowOf([1, NaN, 3, 4, 5]), rowOf([9, NaN, 9, 9, 9]))).toBe(true);
    expect(haveSameBlanks(rowOf([1, NaN, 3, 4, 5]), rowOf([9, 9, 9, 9, NaN]))).toBe(false);
  });
});

test("a scope gives its memory back, even if it fails", () => {
  const address = withRows(() => rowOf([1]).address);
  expect(() => withRows(() => rowOf([1]).missing.field)).toThrow(TypeError);
  expect(withRows(() => rowOf([1]).address)).toBe(address);
});

test.each([
  ["a bandpass", (i) => 5 + i, false],
  ["a bandpass with blanks", (i) => (i < 100 ? NaN : i), false],
  ["a constant", () => 5, true],
  ["blanks", () => NaN, true],
  ["a short run of zeros", (i) => (i >= 200 && i < 206 ? 0 : 5 + i), true],
  ["negative counts", (i) => -5 - i, true],
])("the kernel's quick look passes on only what is suspect: %s", (_, valueAt, isSuspect) => {
  const samples = Float32Array.from({ length: 301 }, (_, i) => valueAt(i));
  const readBigEndian = (_, into, at) => into.set(Buffer.from(samples.slice().buffer).swap32(), at);
  const screen = jest.fn();
  withRows(() => new RowReader({ readBigEndian, flaggedChannels: () => [] }, 301, {}, screen).read(0));
  expect(screen).toHaveBeenCalledTimes(Number(isSuspect));
});
