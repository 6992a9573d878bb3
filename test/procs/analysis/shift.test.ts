import { shiftSamples } from "../../../src/spectrum/shift";
import { gaussian, samples, sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const N = NaN;

test.each([
  { name: "up", args: [2], expected: [N, N, 1, 2, 3], reference: 2 },
  { name: "down, blanking only what was vacated", args: [-1], expected: [2, 3, 4, 5, N], reference: -1 },
  { name: "round the ends", args: [-1, { wrap: 1 }], expected: [2, 3, 4, 5, 1], reference: -1 },
  { name: "ignoring a fraction within ftol", args: [1.04, { ftol: 0.05 }], expected: [N, 1, 2, 3, 4], reference: 1 },
  { name: "linearly", args: [0.25, { linear: 1 }], expected: [0.75, 1.75, 2.75, 3.75, 4.75], reference: 0.25 },
])("gshift and dcshift move $name", ({ args, expected, reference }) => {
  const { g, procs } = sessionWith([1, 2, 3, 4, 5]);
  const dc = g.s[0].with();
  procs.gshift(...args);
  procs.dcshift(dc, ...args);
  for (const result of [g.s[0], dc])
    assertClose([...result.data, result.reference_channel], [...expected, reference], 1e-6);
});

test.each([
  { flags: { nowelsh: 1 }, tolerance: 1e-6 },
  { flags: { nowelsh: 1, nopad: 1 }, tolerance: 1e-6 },
  { flags: { cubic: 1 }, tolerance: 2e-4 },
  { flags: { quadratic: 1 }, tolerance: 4e-4 },
  { flags: { lsquadratic: 1 }, tolerance: 2e-3 },
  { flags: { spline: 1 }, tolerance: 1e-3 },
])("a fractional shift with $flags moves a smooth line", ({ flags, tolerance }) => {
  const { g, procs } = sessionWith(samples(201, gaussian(1, 100, 20)));
  procs.gshift(-7.3, { wrap: 1, ...flags });
  assertClose(g.s[0].data, samples(201, gaussian(1, 92.7, 20)), tolerance);
});

test("a blank moves with the data and spreads one channel towards the fraction", () => {
  const { data, blanks } = shiftSamples(Float32Array.of(1, 1, N, 1, 1, 1, 1, 1), 2.3);
  assertClose(data, [N, N, N, 1, N, N, 1, 1], 1e-6);
  assertClose(blanks, [4, 5], 0);
});

test("an offset as long as the spectrum is refused", () => {
  assertUserError(() => sessionWith([1, 2]).procs.gshift(-2), /between -2 and 2/);
});

describe.each(["fshift", "vshift", "xshift"])("%s", (name) => {
  function accumulated(header) {
    const session = sessionWith([1, 2, 3], header);
    Object.assign(session.g.accumbuf[1], { n: 1, template: spectrumOf([1, 2, 3]) });
    session.procs.freq();
    return session;
  }

  test("gives the offset to the accumulator, and 0 for an empty one", () => {
    const { g, procs } = accumulated({ reference_frequency: 1e9 + 2.5e4 });
    assertClose([procs[name](1), procs[`dc${name}`](g.accumbuf[1], g.s[0]), procs[name]()], [2.5, 2.5, 0], 1e-9);
  });

  test("warns when the axes run opposite ways", () => {
    const { procs, warnings } = accumulated({ frequency_interval: -1e4, reference_channel: 1 });
    expect([procs[name](1), warnings]).toEqual([0, [expect.stringMatching(/opposite ways/)]]);
  });

  test("only vshift allows for another rest frequency", () => {
    const { procs } = accumulated({ line_rest_frequency: 1e9 + 3e4 });
    assertClose(procs[name](1), name === "vshift" ? -3 : 0, 1e-9);
  });
});
