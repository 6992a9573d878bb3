import { sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

test("copy shares nothing with its source, and move empties it", () => {
  const { g, procs } = sessionWith([1, 2]);
  procs.copy(0, 1);
  g.s[0].data[0] = 9;
  procs.move(1, 2);
  procs.move(2, 2);
  assertClose(g.s[2].data, [1, 2], 0);
  expect([g.s[1].nchan, g.s[2].scan_number]).toEqual([0, 7]);
});

test("set_data_container stores a copy, and /noshow leaves the plot", () => {
  const { g, procs, workspace } = sessionWith([1, 2]);
  const dc = spectrumOf([5, 6, 7]);
  procs.set_data_container(dc, { noshow: true });
  dc.data[0] = 0;
  assertClose(g.s[0].data, [5, 6, 7], 0);
  expect(workspace.plotter.shown.nchan).toBe(2);
});

test("getdata returns all, a range, one channel, or -1", () => {
  const { procs } = sessionWith([1, 2, 3, 4]);
  procs.getdata()[0] = 9;
  assertClose(procs.getdata(), [1, 2, 3, 4], 0);
  assertClose(procs.getdata(0, [1, 2]), [2, 3], 0);
  expect([procs.getdata(0, 3), procs.getdata(5)]).toEqual([4, -1]);
  assertUserError(() => procs.getdata(0, [2, 4]), /elements cannot be \[2,4\].*0 to 3/);
});

test.each([
  { name: "an array of another length", args: [[7, 8]], expected: [7, 8] },
  { name: "a number over a range", args: [0, [1, 2]], expected: [1, 0, 0, 4] },
  {
    name: "an array over a range",
    args: [
      [7, NaN],
      [2, 3],
    ],
    expected: [1, 2, 7, NaN],
  },
])("setdata takes $name", ({ args, expected }) => {
  const { g, procs } = sessionWith([1, 2, 3, 4]);
  procs.setdata(...args);
  assertClose(g.s[0].data, expected, 0);
});

test.each([
  { name: "add", expected: [8, 1, NaN] },
  { name: "subtract", expected: [4, 1, NaN] },
  { name: "multiply", expected: [12, 0, NaN] },
  { name: "divide", expected: [3, Infinity, NaN] },
])("$name works by channel under the first header, as does its twin", ({ name, expected }) => {
  const { g, procs } = sessionWith([6, 1, NaN]);
  g.s[1] = spectrumOf([2, 0, 1], { tsys: 99 });
  assertClose(procs[`dc${name}`](g.s[0], g.s[1]), expected, 0);
  procs[name](0, 1, 5);
  procs[name]();
  for (const result of [g.s[0], g.s[5]]) assertClose([...result.data, result.tsys], [...expected, 20], 0);
  assertUserError(() => procs[name](1), /both in1 and in2/);
});

test("buffers of different lengths are refused", () => {
  const { g, procs } = sessionWith([6, 1]);
  g.s[1] = spectrumOf([1]);
  assertUserError(() => procs.add(), /add 2 channels and 1/);
});

test("scale and bias change only the data, of any buffer or container", () => {
  const { g, procs } = sessionWith([1, 2]);
  procs.copy(0, 3);
  procs.scale(3, 3);
  procs.bias(-1, 3);
  const dc = spectrumOf([1, 2]);
  procs.dcscale(dc, 3);
  procs.dcbias(dc, -1);
  assertClose([...g.s[0].data, ...g.s[3].data, ...dc.data, dc.tsys], [1, 2, 2, 5, 2, 5, 20], 0);
  expect(dc.history).toEqual(["dcscale, <scan 7>, 3", "dcbias, <scan 7>, -1"]);
});
