import { Spectrum } from "../../../src/index";
import { assertUserError } from "../../support/assertions";
import { createGuideSession } from "../../support/guide";

function sessionWithResult() {
  const session = createGuideSession();
  session.g.s[0] = new Spectrum(Float32Array.of(1, 2, 3), { scan_number: 7, source: "W3" });
  session.run("addresult, 'First', description='A test'");
  return session;
}

test("a result is a copy, listed with its description, and a variable at once", () => {
  const { g, run } = sessionWithResult();
  g.s[0].data[0] = 9;
  expect(run("results")).toMatch(/\nfirst +spectrum +scan 7, W3, 3 channels +A test\n$/);
  expect(run("addresult, 'gain', 2 & print, (*first.data_ptr)[0] * gain")).toMatch(/^ +2\.0+\n$/);
});

test("assigning to the variable changes the result", () => {
  const { run, procs } = sessionWithResult();
  run("first = 5");
  expect(procs.getresult("first")).toBe(5);
});

test("renaming and dropping move the variable too", () => {
  const { run, guide, procs } = sessionWithResult();
  run("renameresult, 'first', 'second' & describeresult, 'second', 'Renamed'");
  expect(guide.variables.names()).toEqual(["second"]);
  expect(procs.results()).toMatchObject([{ name: "second", description: "Renamed", kind: "spectrum" }]);
  run("dropresult, /all");
  expect([guide.variables.names(), procs.results()]).toEqual([[], []]);
});

test("useresult fills a buffer, showresult only the plot, and inspectresult prints the header", () => {
  const { g, run, workspace } = sessionWithResult();
  g.s[0] = new Spectrum();
  run("useresult, 'first', 4 & showresult, 'first'");
  expect([[...g.s[4].data], g.s[0].nchan, workspace.plotter.shown.scan_number]).toEqual([[1, 2, 3], 0, 7]);
  expect(run("inspectresult, 'first'")).toMatch(/A test\n[^]*source +'W3'/);
});

const mistakes = [
  { line: "showresult, 'frist'", message: /Did you mean first\? The results are first/ },
  { line: "addresult, '2x'", message: /cannot be named '2x'/ },
  { line: "addresult, 'for'", message: /cannot be named 'for'/ },
  { line: "addresult, 'n', 1 & renameresult, 'n', 'first'", message: /already a result named first/ },
  { line: "addresult, 'n', 1 & useresult, 'n'", message: /is a number, not a spectrum/ },
  { line: "dropresult", message: /a name or \/all/ },
];

for (const { line, message } of mistakes) {
  test(`results refuse ${line}`, () => assertUserError(() => sessionWithResult().run(line), message));
}
