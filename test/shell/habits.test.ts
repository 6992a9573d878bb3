// Lines that an IDL or Python user types by habit give the value meant, or a message that shows the right form.
import { runGbt } from "../support/processes";
import { folderWith, runLines, words } from "./support";

const SETUP = [
  "d = [1., -2, 3, 4] & x = [10, 20, 30, 40] & n = 7 & dist = 52. & flux = 9.25 & m = [[1, 2], [3, 4]] & freeze",
  "g.s[0] = new Spectrum(Float32Array.of(1, 2, 3), { tsys: 20, exposure: 4, frequency_resolution: 1, frequency_interval: 1 })",
];
const MARK = "=====";

/** Runs all the cases in one process, which is quicker, and splits what it says at the marks between them. */
function runCases(cases) {
  const mark = `console.log("${MARK}"); console.error("${MARK}")`;
  const { stdout, stderr } = runLines([...SETUP, ...cases.flatMap(([lines]) => [...lines.split("\n"), mark])]);
  const printed = stdout.split(MARK).map((text) => words(text.replace(/\w+Array\(\d+\)|[[\],]/g, " ")));
  const said = stderr.split(MARK).map((text) => text.trim());
  return cases.map((_, i) => ({ printed: printed[i], said: said[i] }));
}

describe("the value meant, without a word", () => {
  const cases = [
    ["2.356e5*dist^2*flux", "5892827200"],
    ["w = g.s[0].exposure/g.s[0].tsys^2\nw", "0.01"],
    ["2^10\n10^-3\n-2^2\n300^2\n1/2*n^2\n2**10", "1024 0.001 -4 90000 24.5 1024"],
    ["1/2\n300*300\nn/2\n1d3\n010\n5L\n1e3", "0.5 90000 3.5 1000 10 5 1000"],
    ["n mod 4\nn % 4\nn gt 3\nn eq 7 and n lt 5\nn > 3\n5 & 3\n5 | 3", "3 3 1 0 true 1 7"],
    ["d*2\n-d\nd**2\nd^2", "2 -4 6 8 -1 2 -3 -4 1 4 9 16 1 4 9 16"],
    ["[1,2]+[3,4]\nx/4\nm*2\n1 - d", "4 6 2.5 5 7.5 10 2 4 6 8 0 3 -2 -3"],
    ["d gt 0\nd[where(d lt 0)]\n[1,2] # [3,4]", "1 0 1 1 -2 3 6 4 8"],
    ["sqrt(2)\nSQRT(n + 2)\nsqrt(2) ; the root", `${Math.SQRT2} 3 ${Math.SQRT2}`],
    ["mean(d)\nmax(d)\ntotal(x)/8\nn_elements(d)\nmean([d, !values.f_nan], /nan)", "1.5 4 12.5 4 1.5"],
    ["sin(!dpi/2)\nsqrt(!g.s[0].exposure)\ntotal(*!g.s[0].data_ptr)", "1 2 6"],
    ["strtrim(n + 1, 2)\nishft(1, 4)\nmean(d) > 1\nmax(d, at)\nat", "8 16 true 4 3"],
    ["const top = max(d) ** 2 + total([1, NaN], { nan: true })\ntop\nprint(top, strtrim(5, 2))", "17 17 5"],
    ["x[-1]\nx[2:*]\nm[1,0]\nm[1][0]\nx[[0,2]]\nx(1)\nn[0]\n'abc'[-1]", "40 30 40 2 3 10 30 20 7 c"],
    ["const k = [10, 9, 1]\nk.sort()\nk[-1] = 5\nk *= 2\nk", "1 9 10 2 18 10"],
    ["Tcal = 4\nTcal*2\ns = {Peak: 3}\ns.Peak", "8 3"],
    ["g.s[0].Tsys\ng.s[0].Tsys = 30\ng.s[0].TSYS *= 2\ng.s[0].tsys\ng.s[-1].nchan", "20 60 0"],
    ["g.s[0].data *= 2\ng.s[0].data = g.s[0].data + 1\ng.s[0].data", "3 5 7"],
    ["accum(weight=2)\ng.accumbuf[0].tsys_wt\ng.accumbuf[2].n", "2 0"],
    ["# a comment\nn = 7 ; the count\nnfit, 1 ; order = 1 for now\nn // the count", "7"],
    ["y = 7/2 & print, y, x[0:1], 9 < 4", "3 10 20 4"],
  ];
  let outcomes;
  beforeAll(() => (outcomes = runCases(cases)));
  cases.forEach(([lines, printed], i) => test(lines, () => expect(outcomes[i]).toEqual({ printed, said: "" })));
});

describe("working TypeScript keeps its meaning, without a word", () => {
  const cases = [
    ["0xff ^ 0x0f\nconst mix = (h) => h ^ (h >>> 1)\nmix(6)", "240 5"],
    ["'n=' + [1, 2]\nnew Date(5) - new Date(2)\n-(2n ** 3n)\n'6' * 2\n1.5 | 0", "n=1 2 3 -8n 12 1"],
    [
      "g.s[0].note ?? 1\ng.nothing?.deep.er\ntypeof g.nothing\n'tsys' in g.s[0]\nx[9] === undefined",
      "1 undefined true true",
    ],
    ["const mean = (list) => list.concat(0).length\nmean([1, 2])", "3"],
    ["const tally = {}\nfor (const key of ['a', 'A', 'a']) tally[key] = (tally[key] ?? 0) + 1\ntally", "{ a: 2 A: 1 }"],
    ["let turn = 0\nconst cells = [1, 2]\ncells[turn++] += 5\ncells[turn++] = cells[0]\ncells\nturn", "6 6 2"],
    ["class P { #v = 1; q = [1]; up() { this.#v += 1; return this.q[0] + this.#v } }\nnew P().up()", "3"],
    ["let sum = 1\nconst later = async (v) => v\nsum += later(2)\n-await later(sum) * 2", "-6"],
    ["for (let i = 0, j = 2; i < j; i++, j--) console.log(i, j)\n['b', 'a'].sort()", "0 2 'a' 'b'"],
    [
      "new Intl.NumberFormat('en').format(Math.max(...x))\nconst at2 = { n: 1 }\n[at2.n, at2.m] = [2, 3]\nat2",
      "40 { n: 2 m: 3 }",
    ],
    [".mode ts\n2^3\n[1] + [2]\nx[-1]\n[10, 9].sort()\n1 < 5 < 3\n(1, 2)\n7 // 2\n.mode auto", "1 12 10 9 true 2 7"],
    [".mode guide\ny = 1/2 + 300*300; y = 0\nprint, y\n.mode auto", "24464"],
  ];
  let outcomes;
  beforeAll(() => (outcomes = runCases(cases)));
  cases.forEach(([lines, printed], i) => test(lines, () => expect(outcomes[i]).toEqual({ printed, said: "" })));
});

describe("a line that could be meant either way runs, with a warning", () => {
  const cases = [
    ["k=0; k+=1", /"k\+=1" was not run.*with &/],
    ["k=0; print(k)", /"print\(k\)" was not run/],
    ["k=1; b=2**3", /was not run/],
    ["freeze; unfreeze", /"unfreeze" was not run/],
    ["n*2; n", /Only the last value/],
    ["n // 2", /floor\(a \/ b\)/],
    ["y = 20//n", /floor\(a \/ b\)/],
    ["-7 % 3", /sign of its left side/],
    ["const a = 5, b2 = 3\na ^ b2", /exclusive-or.*\*\*/],
    ["y = n/2", /3\.5 became 3/],
    ["y = 1/2", /Write 1\.\/2/],
    ["y = 4/3*!pi", /Write 4\.\/3/],
    ["y = 10^(-3)", /negative power/],
    ["y = 300*300", /90000 became 24464/],
    ["y = x^4", /160000 became 28928/],
    ["y = 300\ny *= 300", /90000 became 24464/],
    ["y = [1, 2]\ny[0] = 40000", /y = double\(y\)/],
    ["y = 2e30*6e24", /beyond the range.*2d30/],
    ["y = 1420.405751", /Write 1420\.405751d0/],
    ["y = x + [50]", /4 and 1 elements.*\[a, b\]/],
    ["y = [0]*10", /replicate/],
    ["[0]*10", /replicate/],
    ["y = d > 0", /lt and gt/],
    ["y = d[d > 0]", /lt and gt/],
    ["y = where(d > 0)", /lt and gt/],
    ["y = 1 < n < 3", /lt and gt/],
    ["if n > 8 then y = 1", /lt and gt/],
    ["y = 1 lt n lt 3", /do not chain/],
    ["y = x[1:3]", /both of its ends/],
    ["y = m[1][0]", /m\[column, row\]/],
    ["y = n or 2", /bit by bit.*\|\|/],
    ["const tsys = !g.s[0].tsys", /write g\.s\[0\]\.tsys/],
    ["mask = d gt 0\ny = x[mask]", /where\(mask\)/],
    ["x[d gt 0]", /where\(mask\)/],
    ["median(x)", /\/even/],
    ["~n", /every bit/],
    ["M1 = 2e30\nm1 = 1.", /m1 replaces M1/],
    ["d == 1", /x eq 0/],
    ["3 in x", /includes/],
    ["x[9]", /no element 9 among these 4/],
    ["x[9] * 2", /undefined/],
    ["g.s[0].stats().RMS", /Did you mean rms/],
    ["g.s[0].remark = 'windy'", /no command reads or saves it/],
    ["boxcar, 1, decimate=yes", /without decimate.*yes is undefined/],
  ];
  let outcomes;
  beforeAll(() => (outcomes = runCases(cases)));
  cases.forEach(([lines, message], i) =>
    test(lines, () => {
      expect(outcomes[i].said).toMatch(/^Warning: .*$/);
      expect(outcomes[i].said).toMatch(message);
    }),
  );

  test("what is right in IDL is explained only once", () => {
    expect(runLines([SETUP[0], "y = x[0:1]", "y = x[1:2]", "x[2:3]"]).stderr.match(/Warning/g)).toHaveLength(1);
  });
});

test.each([
  ["const y = n^2", /Write \*\* for a power/],
  ["Math.PI * flux ^ n", /Write \*\* for a power/],
  ["1 < n < 3", /Write 1 < n && n < 3/],
  ["n > 1 and n < 3", /write lt and gt/],
  ["d[d > 0]", /x\[where\(x gt 0\)\]/],
  ["(d gt 0) & (d lt 1)", /\(x gt 0\) and \(x lt 1\)/],
  ["[1, 2] + [3, 4, 5]", /2 and 3 elements.*\[\.\.\.a, \.\.\.b\]/],
  ["x^2 + [1, 2]", /4 and 2 elements/],
  ["Math.log(d)", /Write alog\(x\)/],
  ["g.s[0] * 2", /spectrum\.multiply/],
  ["'%d' % n", /toFixed/],
  ["y = 5 # flux", /comment with ;/],
  ["y = 5 # a comment", /comment starts with ;/],
  ["y = (1, 2)", /square brackets/],
  ["y = 1, 2", /square brackets/],
  ["a, b = 1, 2", /a = 1 & b = 2/],
  ["max(n, flux)", /max\(\[a, b\]\)/],
  ["y = 2 & sqrt(y)", /& print, sqrt\(y\)/],
  ["g.s[0].tsyss", /Did you mean tsys\?/],
  ["g.nfitt = 3", /Did you mean nfit\?/],
  ["g.s[0].smooth('boxcar', width=3)", /\{ width: 3 \}/],
  ["boxcar(3, /decimate)", /\{ flag: true \}/],
  ["boxcar, 3, decimate=True", /Write decimate=1/],
  ["boxcar(3) & show", /does not separate statements/],
  ["boxcar(3); show", /Write show\(\)/],
  ["bias -1", /Write bias, argument/],
  ["y = None", /!null/],
  ["len(d)", /n_elements\(x\)/],
  ["getps(scan=152)", /That is an argument.*getps, \[scan\]/],
  ["data = GBTFITSLoad('a.fits')", /new DataSet/],
  ["y = range(3)", /lindgen\(n\)/],
  ["d.mean()", /Write mean\(x\)/],
  ["d.shape", /\/dimensions/],
  ["x[:2]", /x\[2:\*\]/],
  ["import math", /not Python/],
  ["for i in range(3): print(i)", /for i = 0, n - 1 do/],
])("%s is refused with the right form", (line, message) => {
  const { status, stdout, stderr } = runLines([...SETUP, line]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^-e:3: .*\n$/);
  expect(stderr).toMatch(message);
});

test("a .gbt file is treated as typed, and .ts and .pro files are not", () => {
  const cwd = folderWith({
    "a.gbt": "2^3\n.load b.ts\n.load c.pro\n",
    "b.ts": [
      "console.log(2^3, [1] + [2], 'import.meta', `import.meta`, /import.meta/.source); // import.meta",
      "console.log(import.meta.filename.endsWith('b.ts'), { import: { meta: 1 } }.import.meta);",
    ].join("\n"),
    "c.pro": "y = 1/2; y = 5\nprint, y, max(3, 4)\n",
  });
  const { stdout, stderr } = runGbt(["a.gbt"], { cwd });
  expect({ stderr, printed: words(stdout) }).toEqual({
    stderr: "",
    printed: "8 1 12 import.meta import.meta import.meta true 1 0 3",
  });
});
