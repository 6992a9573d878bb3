import fs from "node:fs";
import path from "node:path";
import { referenceText } from "../../../src/shell/help/reference";
import { assertUserError } from "../../support/assertions";
import { ROOT } from "../../support/files";
import { createSession } from "../../support/session";
import { runLines } from "../support";

const cases = [
  {
    name: "help lists the commands by group",
    call: (procs) => procs.help(),
    expected: /buffers .*\bcopy\b[^]*\.load FILE/,
  },
  {
    name: "usage gives form, parameters and examples",
    call: (procs) => procs.usage("COPY"),
    expected: /^copy, from, to\n[^]*0 to 15[^]*Examples:\n {2}copy, 0, 1/,
  },
  {
    name: "help takes the function itself",
    call: (procs) => procs.help(procs.gstatus),
    expected: /^gstatus, \/full\n/,
  },
  { name: "help lists a group", call: (procs) => procs.help("shell"), expected: /^ {2}help .*\n {2}usage / },
  { name: "help searches the summaries", call: (procs) => procs.help("summarize the work"), expected: /^ {2}gstatus / },
  {
    name: "usage prints the source",
    call: (procs) => procs.usage("gstatus", { source: true }),
    expected: /status\.ts:\n[^]*name: "gstatus"/,
  },
  {
    name: "usage knows GUIDE's built-ins",
    call: (procs) => procs.usage("print"),
    expected: /built-in procedure.*format/i,
  },
];

for (const { name, call, expected } of cases) {
  test(name, () => {
    const { procs, takeOutput } = createSession();
    call(procs);
    expect(takeOutput()).toMatch(expected);
  });
}

test.each([
  { line: "help, 'average'", expected: /^ {2}accum / },
  { line: "help average", expected: /^ {2}accum / },
  { line: "boxcar?", expected: /^boxcar, width/ },
  { line: "?zz", expected: /^ZZ +INT += +3/ },
  { line: "help, 'no such topic'", expected: /^<Expression> +STRING/ },
])("typed as $line", ({ line, expected }) => {
  expect(runLines(["zz = 3", line]).stdout).toMatch(expected);
});

test("help suggests a near name", () => {
  assertUserError(() => createSession().procs.usage("gstatsu"), /Did you mean gstatus\?/);
});

test("docs/reference.md is what `npm run docs` writes", () => {
  expect(fs.readFileSync(path.join(ROOT, "docs/reference.md"), "utf8")).toBe(referenceText(createSession().commands));
});
