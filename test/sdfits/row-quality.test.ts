import { DropTally, bigEndianSampleFault, headerFault, sampleFault } from "../../src/sdfits/row-quality";

const ALL = { blank: true, constant: true, negative: true };
const row = (valueAt) => Float32Array.from({ length: 100 }, (_, i) => valueAt(i));

test.each([
  ["a bandpass", row((i) => 5 + i), undefined],
  ["one channel that differs, between the probes", row((i) => (i === 0 ? 2 : 1)), undefined],
  ["a single channel", Float32Array.of(3), undefined],
  ["a few negative channels", row((i) => i - 20), undefined],
  ["NaN and Infinity", row((i) => (i % 2 ? NaN : Infinity)), "blank"],
  ["no channels", new Float32Array(0), "blank"],
  ["zeros", row(() => 0), "constant"],
  ["a constant with flagged channels", row((i) => (i % 7 ? 9 : NaN)), "constant"],
  ["mostly negative", row((i) => i - 80), "negative"],
])("samples: %s", (_, samples, fault) => {
  expect(sampleFault(samples, ALL)).toBe(fault);
  expect(bigEndianSampleFault(Buffer.from(samples.slice().buffer).swap32(), ALL)).toBe(fault);
  expect(sampleFault(samples, {})).toBeUndefined();
});

const GOOD = {
  longitude_axis: 0,
  latitude_axis: -90,
  reference_frequency: 1e9,
  frequency_interval: -1,
  tsys: 20,
  mean_tcal: 1,
  exposure: 1,
};

test.each([
  ["pointing", { longitude_axis: NaN }],
  ["pointing", { latitude_axis: 90.5 }],
  ["origin", { latitude_axis: 0 }],
  ["axis", { frequency_interval: 0 }],
  ["tsys", { tsys: -20 }],
  ["tsys", { tsys: Infinity }],
  ["tcal", { mean_tcal: 0 }],
  ["exposure", { exposure: NaN }],
])("headers: %s for %j, only if the caller asks", (fault, change) => {
  expect(headerFault(GOOD, { [fault]: true })).toBeUndefined();
  expect(headerFault({ ...GOOD, ...change }, { [fault]: true })).toBe(fault);
  expect(headerFault({ ...GOOD, ...change }, {})).toBeUndefined();
});

test("a tally counts each item once, under its first reason", () => {
  const tally = new DropTally();
  expect(tally.warning(9)).toBeUndefined();
  tally.add("tsys", 7, "a");
  tally.add("blank", 7, "a");
  tally.add("tsys", 8);
  tally.add("blank", 8);
  expect(tally.warning(9)).toBe(
    "Left out 3 of 9 rows: 1 blank or flagged (scan 8); 2 with no positive Tsys (scan 7, 8).",
  );
});
