import fs from "node:fs";
import path from "node:path";
import { reflowed } from "../../../src/shell/help/columns";
import { EVERYDAY } from "../../../src/shell/help/first-screen";
import { referenceText } from "../../../startup";
import { defineCommand } from "../../../src/index";
import { assertUserError } from "../../support/assertions";
import { ROOT } from "../../support/files";
import { createSession } from "../../support/session";
import { runLines } from "../support";

const cases = [
  {
    name: "help,/all lists the commands by heading and group",
    call: (procs) => procs.help({ all: true }),
    expected: /^data:[^]*\nanalysis:[^]*buffers .*\bcopy\b[^]*\nsession:[^]*\.load FILE/,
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
  {
    name: "help searches the summaries",
    call: (procs) => procs.help("summarize the workspace"),
    expected: /^ {2}gstatus /,
  },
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
  { line: "help, /all", expected: /^data: / },
  { line: "help, 'slurm'", expected: /how-to\/clusters/ },
  { line: "help, 'learn/glossary.md'", expected: /^# Glossary/ },
  { line: "boxcar?", expected: /^boxcar, width/ },
  { line: "?zz", expected: /^ZZ +INT += +3/ },
  { line: "help, 'xyzzy plugh'", expected: /^<Expression> +STRING/ },
])("typed as $line", ({ line, expected }) => {
  expect(runLines(["zz = 3", line]).stdout).toMatch(expected);
});

function helpOn(topic, options = {}) {
  const { procs, takeOutput } = createSession(options);
  procs.help(topic);
  return takeOutput().trimEnd();
}

/** The typed line and the next prompt take two of the 24 rows. */
function expectOneScreen(text) {
  const lines = text.split("\n");
  expect(lines.length).toBeLessThanOrEqual(22);
  expect(lines.filter((line) => line.length >= 80)).toEqual([]);
}

const HEADINGS = ["data", "calibrate", "analysis", "plot", "imaging", "hardware", "session"];

test("bare help is one screen, however many commands there are", () => {
  const many = Array.from({ length: 150 }, (_, i) => defineCommand({ name: `tool${i}`, summary: "", run() {} }));
  const text = helpOn(undefined, { modules: [{ many }] });
  expectOneScreen(text);
  for (const word of ["getps", "getnod", ...HEADINGS.map((name) => `help,'${name}'`)]) expect(text).toContain(word);
});

test("the lines of the first screen are commands as they stand", () => {
  const { commands } = createSession();
  const typed = EVERYDAY.map(([line]) => line).filter((line) => line !== "exit");
  for (const line of typed) {
    const { options = {} } = commands.find(line.split(",")[0]);
    for (const [, keyword] of line.matchAll(/(\w+)=/g)) expect(options).toHaveProperty(keyword);
  }
});

test("the headings of procs/ list every command", () => {
  const { commands } = createSession();
  const folders = fs.readdirSync(path.join(ROOT, "procs")).filter((name) => /^(?!parts)\w+$/.test(name));
  const listed = new Set(folders.flatMap((heading) => helpOn(heading).match(/\w+/g)));
  expect(commands.all().filter(({ name }) => !listed.has(name))).toEqual([]);
});

test.each([
  ["moment", ["gmoment", "momentmap"]],
  ["flux", ["gmeasure", "gmoment", "units="]],
  ["polarization", ["plnum="]],
  ["Polarisations", ["plnum="]],
  ["export", ["write_spectrum", "savefig", "keep"]],
  ["doppler", ["setframe", "setveldef"]],
  ["nod", ["getnod", "subbeamnod"]],
  ["how do I reduce nodding", ["getnod"]],
  ["smooth", ["boxcar", "gsmooth"]],
  ["smoothing", ["boxcar", "gsmooth"]],
  ["velocity", ["velo", "setveldef"]],
  ["save", ["keep", "savefig"]],
  ["frequency switching", ["getfs"]],
  ["system temperature", ["vanecal", "tsys="]],
  ["rfi", ["flagrfi"]],
  ["slurm", ["how-to/clusters.md"]],
])("a search for %s finds %j, on one screen", (words, expected) => {
  const text = helpOn(words);
  expectOneScreen(text);
  expect(text.split(/[\s,']+/)).toEqual(expect.arrayContaining(expected));
});

test("the best answer comes first", () => {
  const firsts = ["nod", "position switching", "heliocentric"].map((words) => helpOn(words).match(/\w+/)[0]);
  expect(firsts).toEqual(["getnod", "getps", "setframe"]);
});

test("each place in the manual that a search offers can be read", () => {
  const addresses = [...helpOn("doppler").matchAll(/help,'(.*?)'/g)].map(([, address]) => address);
  expect(addresses).toHaveLength(3);
  for (const address of addresses) expect(helpOn(address)).toMatch(/^#+ /);
});

test("a page is broken at spaces to fit the terminal, but its code is not", () => {
  const page =
    "# Title\n\none two\nthree four five six seven\n\n```gbt\na b c d e f g h i j k l m n o p\nq\n```\n\n- x\n- y";
  expect(reflowed(page, 21)).toBe(page.replace("one two\nthree four five", "one two three four\nfive"));
});

test("the reference follows the headings", () => {
  const headings = [...referenceText(createSession().commands).matchAll(/^## Heading: (.*)/gm)].map(([, name]) => name);
  expect(headings.slice(0, HEADINGS.length)).toEqual(HEADINGS);
});

test("help suggests a near name", () => {
  assertUserError(() => createSession().procs.usage("gstatsu"), /Did you mean gstatus\?/);
});

test("docs/reference.md is what `npm run docs` writes", () => {
  expect(fs.readFileSync(path.join(ROOT, "docs/reference.md"), "utf8")).toBe(referenceText(createSession().commands));
});
