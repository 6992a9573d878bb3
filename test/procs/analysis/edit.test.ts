import { samples, sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const N = NaN;
const SPURS = { vsprval: 15, vsprpix: 0, vspdelt: 2 };

// prettier-ignore
const cases = [
  { name: "replace", how: "draws a line", args: [2, 1], y: [0, 9, 9, 3], expected: [0, 1, 2, 3] },
  { name: "replace", how: "fills an end flat", args: [-5, 1], y: [9, 9, 2, 3], expected: [2, 2, 2, 3] },
  { name: "replace", how: "prefers /zero", args: [1.5, { zero: 1, blank: 1 }], y: [1, 1, 1], expected: [1, 1, 0] },
  { name: "replace", how: "blanks", args: [0, { blank: 1 }], y: [1, 1], expected: [N, 1] },
  { name: "clip", how: "limits", args: [0, 2], y: [-1, 1, 5, N], expected: [0, 1, 2, N] },
  { name: "clip", how: "blanks from the limit on", args: [0, 2, { blank: 1 }], y: [0, 1, 2], expected: [N, 1, N] },
  { name: "ginterp", how: "is linear", args: [], y: [N, 1, N, 9], expected: [-3, 1, 5, 9] },
  { name: "ginterp", how: "fits a parabola", args: [{ quadratic: 1 }], y: [0, 1, N, 9], expected: [0, 1, 4, 9] },
  { name: "ginterp", how: "keeps to its range", args: [{ bchan: 2 }], y: [N, 50, N, 3, 4], expected: [N, 50, 2, 3, 4] },
  { name: "mediansub", how: "zeroes the ends", args: [3], y: [5, 1, 9, 2, 3], expected: [0, -4, 7, -1, 0] },
  { name: "mediansub", how: "skips blanks", args: [3], y: [1, 2, N, 8, 3], expected: [0, 0, N, 0, 0] },
  { name: "spurinterp", how: "spares the centre", args: [], y: [9, 1, 9, 3, 9, 5], expected: [1, 1, 9, 3, 4, 5] },
  { name: "invert", how: "reverses", args: [], y: [1, 2, 3], expected: [3, 2, 1] },
];
const TWINS = {
  clip: "dcclip",
  ginterp: "dcinterp",
  mediansub: "dcmediansub",
  spurinterp: "dcspurinterp",
  invert: "dcinvert",
};

test.each(cases)("$name $how", ({ name, args, y, expected }) => {
  const { g, procs } = sessionWith(y, SPURS);
  procs[name](...args);
  assertClose(g.s[0].data, expected, 1e-6);
  if (!TWINS[name]) return;
  const dc = spectrumOf(y, SPURS);
  procs[TWINS[name]](dc, ...args);
  assertClose(dc.data, expected, 1e-6);
});

test("replace with no channels takes marked ranges", () => {
  const { g, procs } = sessionWith([0, 9, 2, 9, 9, 5], {}, { answers: ["1", "1", "4", "3", ""] });
  procs.replace();
  assertClose(g.s[0].data, [0, 1, 2, 3, 4, 5], 1e-6);
});

test("invert keeps each channel at its frequency, and the spurs on their channels", () => {
  const { g, procs } = sessionWith([9, 1, 9, 3, 9, 5], { ...SPURS, reference_channel: 1.5 });
  const before = g.s[0].spectral_axis;
  procs.invert();
  procs.spurinterp();
  assertClose(g.s[0].spectral_axis, before.reverse(), 0);
  assertClose(g.s[0].data, [5, 4, 3, 9, 1, 1], 0);
});

test("dcspurchans lists the spurs in the band", () => {
  const { procs } = sessionWith([1]);
  assertClose(procs.dcspurchans(16, 10, 8, 20), [2, 18], 0);
  assertClose(procs.dcspurchans(16, 10, 8, 20, { docenterspur: true }), [2, 10, 18], 0);
  expect(procs.dcspurchans(16, 10, 80, 20)).toBe(-1);
});

test.each([
  { name: "replace", args: [20, 30], message: /outside the spectrum.*0 to 7/ },
  { name: "replace", args: [0, 7], message: /nothing to interpolate/ },
  { name: "clip", args: [2, 1], message: /min \(2\) is above max/ },
  { name: "ginterp", args: [{ linear: 1, spline: 1 }], message: /\/linear and \/spline exclude/ },
  { name: "ginterp", args: [{ echan: 2, spline: 1 }], message: /spline method needs 4/ },
  { name: "mediansub", args: [9], message: /width cannot be 9.*1 to 8/ },
  { name: "spurinterp", args: [], message: /does not say where its spurs are/ },
])("$name$args is refused and changes nothing", ({ name, args, message }) => {
  const y = samples(8, (i) => (i === 1 ? NaN : i));
  const { g, procs } = sessionWith(y);
  assertUserError(() => procs[name](...args), message);
  assertClose(g.s[0].data, y, 0);
});

test("spur fields that no VEGAS mode gives are refused", () => {
  const { procs } = sessionWith([1, 2, 3], { vsprval: 16, vsprpix: -7e8, vspdelt: 1e30 });
  assertUserError(() => procs.spurinterp(), /does not say where its spurs are/);
});
