import { sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

test("gfft divides by N, and its inverse restores the data", () => {
  const { g, procs } = sessionWith([9, 0, 4, 0, 0, 9]);
  expect(procs.dcfft(g.s[0], { bdrop: 1, edrop: 1 })[1]).toEqual({ re: 0, im: -1 });
  procs.gfft({ bdrop: 1, edrop: 1 });
  assertClose([...g.s[0].data, ...g.s[1].data], [1, 0, -1, 0, 0, -1, 0, 1], 1e-7);
  procs.gfft({ inverse: true });
  assertClose([...g.s[0].data, ...g.s[1].data], [0, 4, 0, 0, 0, 0, 0, 0], 1e-6);
});

test("the imaginary buffer is an input only when named", () => {
  const { g, procs } = sessionWith([3, 3, 3]);
  [1, 2, 3].forEach((buffer) => procs.copy(0, buffer));
  procs.gfft();
  procs.gfft(2, 3);
  assertClose([g.s[1].data[0], g.s[3].data[0]], [0, 3], 1e-6);
  assertUserError(() => procs.gfft(1), /both buffer 1/);
});

test("powspec is the squared modulus, and says when a blank spoils it", () => {
  const { g, procs, warnings } = sessionWith([0, 6, 0]);
  procs.powspec();
  assertClose(g.s[0].data, [4, 4, 4], 1e-6);
  procs.setdata(NaN, 1);
  procs.powspec();
  assertClose(g.s[0].data, [NaN, NaN, NaN], 0);
  expect(warnings).toEqual([expect.stringMatching(/ginterp/)]);
});
