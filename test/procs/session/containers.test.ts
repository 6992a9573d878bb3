import { sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const { procs } = sessionWith([1]);

test("containers are made, filled, copied and examined", () => {
  const dc = procs.data_new();
  expect([procs.data_valid(dc), procs.data_valid(3), procs.getdcdata(dc)]).toEqual([0, -1, -1]);
  procs.setdcdata(dc, [1, 2, 3]);
  const copy = procs.data_copy(dc);
  procs.setdcdata(dc, 9, 1);
  procs.data_free(copy);
  assertClose([...procs.getdcdata(dc), ...procs.getdcdata(copy, [1, 2])], [1, 9, 3, 2, 3], 0);
  expect(procs.data_valid(procs.data_new([4, 5]))).toBe(2);
});

test("dcextract keeps each channel at its frequency", () => {
  const part = procs.dcextract(spectrumOf([0, 1, 2, 3, 4, 5, 6]), 1, 6, 2);
  assertClose(part.data, [1, 3, 5], 0);
  assertClose(part.spectral_axis, [1000.01e6, 1000.03e6, 1000.05e6], 1e-6);
  assertUserError(() => procs.dcextract(part, 2, 1), /in order, from 0 to 2/);
});

test.each([
  { args: [3, 6], expected: Int32Array.of(3, 4, 5, 6) },
  { args: [9, 4, -2], expected: Int32Array.of(9, 7, 5) },
  { args: [0, 1, 0.5], expected: Float64Array.of(0, 0.5, 1) },
])("seq$args", ({ args, expected }) => expect(procs.seq(...args)).toEqual(expected));

test.each([[[1, 5, 0]], [[5, 1]], [[0, 1e12]]])("seq%j is refused", (args) => {
  assertUserError(() => procs.seq(...args), /step cannot be/);
});

test("data_copy fills a variable, a buffer or an element, and no copy shares data with another", () => {
  const { g, guide } = sessionWith([1, 2]);
  const run = (line) => Array.from(guide.runLine(line));
  run("data_copy, !g.s[0], dc & both = [dc, dc] & scale, 2 & data_copy, !g.s[0], both[1]");
  run(
    "data_copy, both[0], !g.s[3] & data_copy, both[1], !g.s[4] & scale, 2 & data_copy, !g.s[0], dc & data_copy, dc, !g.s[5]",
  );
  assertClose([...g.s[3].data, ...g.s[4].data, ...g.s[5].data, g.s[3].tsys], [1, 2, 2, 4, 4, 8, 20], 0);
});
