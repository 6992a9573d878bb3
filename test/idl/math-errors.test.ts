import { createGuideSession, words } from "../support/guide";
import { runGbt } from "../support/processes";

// IDL's bits: 1 integer division by 0, 16 division by 0, 32 underflow, 64 overflow, 128 illegal operand.
const cases = [
  ["A/B + sqrt(A) - alog(B)", 0],
  ["A*0 + (A - A)/B", 0],
  ["A*!values.f_nan + !values.f_infinity*B", 0],
  ["1/fix(A*0)", 1],
  ["A/0", 16],
  ["alog(A*0)", 16],
  ["1/(1/(A*0)) gt 3", 16],
  ["exp(-100*A)", 32],
  ["A*1e-30*1e-30", 32],
  ["A*1d-30*1d-30", 0],
  ["A*1e30*1e30", 64],
  ["exp(400d*A)", 64],
  ["A*0/0", 128],
  ["sqrt(-A)", 128],
  ["long(A*!values.f_nan)", 128],
  ["A/0 - B/0", 144],
];
const shapes = { scalars: "0", "short arrays": "fltarr(3)", "long arrays": "fltarr(999)" };

for (const [shape, zeros] of Object.entries(shapes)) {
  test(`check_math on ${shape}`, () => {
    const { run } = createGuideSession();
    run(`a = ${zeros} + 2. & b = a + 1`);
    const found = cases.map(([expression]) => [
      expression,
      Number(run(`junk = check_math() & x = ${expression} & print, check_math()`)),
    ]);
    expect(found).toEqual(cases);
  });
}

test("check_math clears what it reports, unless told not to", () => {
  const calls = "check_math(mask=16, /noclear), check_math(mask=16), check_math(), check_math()";
  const printed = createGuideSession().run(`x = check_math() & x = [1/0., sqrt(-1.)] & print, ${calls}`);
  expect(words(printed)).toBe("16 16 128 0");
});

test("check_math says when long arrays went unwatched", () => {
  const { stderr } = runGbt(["-e", "x = 1/fltarr(999)", "-e", "print, check_math()"]);
  expect(stderr).toMatch(/recorded only from now on/);
});
