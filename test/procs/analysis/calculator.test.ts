import { Spectrum } from "../../../src/index";
import { assertClose, assertUserError } from "../../support/assertions";
import { createGuideSession } from "../../support/guide";

function sessionWithSpectra() {
  const session = createGuideSession();
  session.g.s[0] = new Spectrum(Float32Array.of(6, 3, NaN, 1), { scan_number: 1, tsys: 2 });
  session.procs.addresult("off", new Spectrum(Float32Array.of(4, 2, 1, 0), { scan_number: 2 }));
  return session;
}

const calculations = [
  { name: "operands keep their order", items: ["7 2 - 2 / 2 ^"], top: [6.25] },
  { name: "functions of one value", items: ["9 sqrt neg abs inv", "100 log10 *"], top: [2 / 3] },
  { name: "rot brings the third to the top", items: ["1 2 4 rot / -"], top: [-2] },
  { name: "dup, over, swap and drop", items: ["5 dup * 3 over swap - swap drop"], top: [22] },
  { name: "arrays, typed and given", items: ["[1, 2d1]", Float64Array.of(3, 4), "+"], top: [4, 24] },
  { name: "spectra, with blanks for no value", items: ["#0 OFF - off /"], top: [0.5, 0.5, NaN, NaN] },
  { name: "a number less a spectrum", items: [10, "#0 -"], top: [4, 7, NaN, 9] },
];

for (const { name, items, top } of calculations) {
  test(`rpn: ${name}`, () => {
    const result = sessionWithSpectra().procs.rpn(...items);
    assertClose(result.data ?? result, top, 1e-15);
  });
}

test("rpn keeps its stack between calls, and stores results and buffers under the first spectrum's header", () => {
  const { g, run, procs } = sessionWithSpectra();
  expect(run("rpn, '2 off'")).toMatch(/^2: 2\n1: scan 2, /);
  run("rpn, '* #0 + >sum >#3'");
  for (const stored of [g.s[3], procs.getresult("sum")])
    expect([stored.scan_number, ...stored.data]).toEqual([2, 14, 7, NaN, 1]);
  expect(run("rpn, 'clear'")).toBe("The calculator is empty.\n");
});

const functions = [
  { name: "scales", given: "ARR*1.5", expected: [9, 4.5, NaN, 1.5] },
  { name: "sees the header and the variables", given: "(ARR - level) / HEADER.tsys", expected: [2.5, 1, NaN, 0] },
  { name: "blanks what is infinite", given: "3/(ARR-1)", expected: [0.6, 1.5, NaN, NaN] },
  { name: "takes a TypeScript function", given: (samples) => samples.reverse(), expected: [1, NaN, 3, 6] },
];

for (const { name, given, expected } of functions) {
  test(`applyfunc ${name}`, () => {
    const { g, run, procs } = sessionWithSpectra();
    run("level = 1");
    procs.applyfunc(given);
    assertClose(g.s[0].data, expected, 1e-7);
  });
}

const mistakes = [
  { line: "rpn, '1 >#0 +'", message: /Only a spectrum/ },
  { line: "rpn, 'off >#0 +'", message: /\+ needs 2 value\(s\), and the calculator holds 1/ },
  { line: "rpn, '#0 [1,2] *'", message: /cannot combine 4 values with 2/ },
  { line: "rpn, 'of'", message: /Did you mean off\?/ },
  { line: "rpn, '#16'", message: /#0 to #15/ },
  { line: "applyfunc, 'ARR[0:1]'", message: /gave 2 value\(s\) for 4 channels/ },
  { line: "applyfunc, 'ARR*nothing'", message: /nothing/ },
];

for (const { line, message } of mistakes) {
  test(`${line} is refused and changes nothing`, () => {
    const { g, run, workspace } = sessionWithSpectra();
    assertUserError(() => run(line), message);
    expect([[...g.s[0].data], workspace.calculator.stack]).toEqual([[6, 3, NaN, 1], []]);
  });
}

test("rpn warns of a sum of spectra in unlike units, as add does", () => {
  const { g, procs, warnings } = createGuideSession();
  ["Ta", "Jy"].forEach((units, buffer) => (g.s[buffer] = new Spectrum(Float32Array.of(1), { units })));
  procs.rpn("#0 #0 + #0 #1 / #0 #1 +");
  expect(warnings).toEqual([expect.stringMatching(/in Ta and the other in Jy/)]);
});

test("rpn warns of spectra whose channels lie at other frequencies, as subtract does", () => {
  const { g, procs, warnings } = createGuideSession();
  [1e9, 1.01e9].forEach((reference_frequency, buffer) => {
    g.s[buffer] = new Spectrum(Float32Array.of(1, 2), { units: "Ta", reference_frequency, frequency_interval: 1e6 });
  });
  procs.rpn("#0 #1 -");
  procs.subtract(0, 1, 2);
  expect(warnings).toEqual([expect.stringMatching(/channel/), warnings[0]]);
});
