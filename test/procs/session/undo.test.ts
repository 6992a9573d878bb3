import { defineCommand } from "../../../src/index";
import { assertUserError } from "../../support/assertions";
import { createGuideSession } from "../../support/guide";
import { sampleSpectrum } from "../../support/kept-spectra";

const twice = defineCommand({ name: "twice", summary: "", run: () => [2, 3].forEach((factor) => procs.scale(factor)) });
const inPlace = defineCommand({ name: "inplace", summary: "", run: ({ g }) => void procs.dcscale(g.s[0], 2) });

/** The first sample of buffer 0 starts as 7. */
function sessionWithSpectrum(nchan = 16) {
  const session = createGuideSession({ modules: [{ twice, inPlace }] });
  session.g.s[0] = sampleSpectrum(7, nchan);
  return session;
}

const cases = [
  { name: "the last command", line: "scale, 2 & bias, 1 & undo", first: 14 },
  { name: "several, one by one or at once", line: "scale, 2 & bias, 1 & scale, 3 & undo & undo, 2", first: 7 },
  { name: "past commands that changed no buffer", line: "scale, 2 & nfit, 3 & gstatus & undo", first: 7 },
  { name: "a procedure of several commands as one", line: "bias, 1 & twice & undo", first: 8 },
  { name: "ave, which gives the sum back", line: "accum & scale, 3 & accum & ave & undo & undo & ave", first: 7 },
  { name: "a change in place", line: "bias, 1 & dcscale, !g.s[0], 2 & undo", first: 8 },
  { name: "a change in place inside a procedure", line: "bias, 1 & inplace & undo", first: 8 },
  { name: "a change through a shared pointer", line: "bias, 1 & d = !g.s[0] & dcscale, d, 2 & undo", first: 8 },
];

for (const { name, line, first } of cases) {
  test(`undo takes back ${name}`, () => {
    const { g, run } = sessionWithSpectrum();
    run(line);
    expect(g.s[0].data[0]).toBe(first);
  });
}

test("undo says what it undid, redraws, and leaves settings and other buffers", () => {
  const { g, run, notes, workspace } = sessionWithSpectrum();
  run("copy, 0, 1 & scale, 0.1 & nfit, 3 & undo");
  expect([notes, g.nfit, g.s[1].nchan, workspace.plotter.shown.data[0]]).toEqual([["Undid scale, 0.1"], 3, 16, 7]);
});

test("undo says how far back it can go", () => {
  const { run } = sessionWithSpectrum();
  assertUserError(() => run("undo"), /nothing to undo/);
  assertUserError(() => run("for i=1,120 do bias, 1 & undo, 101"), /Only 100 command/);
});

test("undo holds at most 32 MB", () => {
  assertUserError(() => sessionWithSpectrum(2 ** 20).run("for i=1,10 do bias, 1 & undo, 9"), /Only 8 command/);
});
