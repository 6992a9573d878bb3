// Lines as a user types them, against what GBTIDL 2.10.1's own code printed when run under GDL.
// Run one case with `npx jest -i command-cases -t 'NAME$'`.
import fs from "node:fs";
import path from "node:path";
import { SHARED_DATA, copyOfData, describeWithData, hasSharedData } from "./support/files";
import { createGuideSession } from "./support/guide";
import { readFitsRows } from "./support/reference-fits";

const casesIn = (name) => (hasSharedData ? JSON.parse(fs.readFileSync(path.join(SHARED_DATA, name), "utf8")) : []);
const cases = [...casesIn("command-cases.json"), ...casesIn("toolbox-cases.json")];

/** An expression's values, printed with every digit. */
function printedValues(session, expression) {
  const fields = session.run(`print,double(${expression}),format='(500E25.16)'`).trim().split(/\s+/);
  return fields.map((field) => Number(field.replace(/^(-?)Inf(inity)?$/i, "$1Infinity")));
}

/** What differs, in words. The tolerance is relative to each value, and `null` stands for NaN. */
function differences(expression, got, expected, tolerance) {
  if (got.length !== expected.length) return [`${expression} has ${got.length} values; expected ${expected.length}`];
  const agrees = (value, wanted) =>
    wanted === null ? Number.isNaN(value) : Math.abs(value - wanted) <= tolerance * Math.abs(wanted);
  return expected.flatMap((wanted, i) =>
    agrees(got[i], wanted) ? [] : [`${expression}, value ${i}, is ${got[i]}; expected ${wanted} within ${tolerance}`],
  );
}

/**
 * The stored Nyquist term of gfftdrop carries the rounding of GDL's single-precision FFT, 1.5e-5 of it; GDL's
 * double-precision FFT gives the exact value. So that one number is held to the alternating sum that defines it.
 */
function withExactNyquistTerm(expected, file) {
  const kept = readFitsRows(file)[0].DATA.slice(10, -20);
  let sum = 0;
  for (let i = 0; i < kept.length; i++) sum += i % 2 === 0 ? kept[i] : -kept[i];
  return expected.with(4, expected[4].with(3, sum / kept.length));
}

/**
 * In GBTIDL, dcinvert on an element reverses the data and leaves the header, which puts every line at a wrong frequency.
 * We keep the header true: of 8192 channels, 4096 becomes 8191 − 4096, and the spacing changes its sign.
 */
function withTrueInvertedHeader([channels, intervals, ...samples]) {
  return [channels.with(1, 8191 - channels[1]), intervals.with(1, -intervals[1]), ...samples];
}

const CORRECTIONS = { gfftdrop: withExactNyquistTerm, "by-value-chunk": withTrueInvertedHeader };

describeWithData("GBTIDL's commands and toolbox:", () => {
  const startingFolder = process.cwd();
  afterEach(() => process.chdir(startingFolder));

  test("there are cases to run", () => expect(cases.length).toBeGreaterThan(0));

  for (const { name, input, lines, print, expect: stored, tolerance } of cases) {
    test(name, () => {
      const file = copyOfData(input);
      const expected = CORRECTIONS[name]?.(stored, file) ?? stored;
      process.chdir(path.dirname(file));
      const session = createGuideSession();
      for (const line of [`filein,'${path.basename(file)}'`, ...lines]) session.run(line);
      const wrong = print.flatMap((expression, i) =>
        differences(expression, printedValues(session, expression), expected[i], tolerance),
      );
      expect(wrong).toEqual([]);
    });
  }
});
