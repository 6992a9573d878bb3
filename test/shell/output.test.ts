import { withoutControls } from "../../src/support/control-characters";
import { runGbt } from "../support/processes";
import { folderWith, runLines } from "./support";

const texts = [
  { name: "an escape, a bell and a backspace", given: "\x1b]0;x\x07a\bb", shown: "?]0;x?a?b" },
  { name: "an 8-bit escape and a reordering mark", given: "\x9b2J\u202e", shown: "?2J?" },
  { name: "a carriage return inside a line", given: "true\rfalse", shown: "true?false" },
  { name: "not a counter's carriage return", given: "\r50%\r", shown: "\r50%\r" },
  { name: "not line ends, tabs or letters", given: "α\tβ\r\nK\n", shown: "α\tβ\r\nK\n" },
];

for (const { name, given, shown } of texts) {
  test(`cleaning replaces ${name}`, () => expect(withoutControls(given)).toBe(shown));
}

test("no output passes on the escapes in a header", () => {
  const printing = [
    ...["results", "gstatus", "inspectresult, 'kept'", "g.s[0]", "g.s[0].source", "print, !g.s[0].source", "show"],
    ...["console.log(g.s[0])", "console.error('%s', g.s[0].source)", "console.group(g.s[0].source)"],
    ...["workspace.console.warn(g.s[0].source)", "workspace.console.note(g.s[0].source)", "filein(g.s[0].source)"],
  ];
  const opening = [
    "g.s[0] = new Spectrum(Float32Array.of(1, 2), { source: 'A\\x1b[2JB\\x07' }); 0",
    "addresult, 'kept'",
  ];
  const { stdout, stderr } = runLines([...opening, ...printing]);
  expect((stdout + stderr).match(/A.\[2JB/g).length).toBeGreaterThanOrEqual(printing.length);
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

const warn = (message) => `workspace.console.warn("${message}")`;

test("a warning is said once for each line, with a count of its repeats", () => {
  const { stderr } = runLines([`for (let i = 0; i < 33; i++) ${warn("No diode.")}`, warn("No diode.")]);
  expect(stderr).toBe("Warning: No diode.\nThe warning above was repeated 32 more times.\nWarning: No diode.\n");
});

test("a script says each warning once, and counts them even if it fails", () => {
  const long = "Scan 12 has no noise diode, so its system temperature is a guess.";
  const lines = [warn(long), warn("Other."), warn(long), "copy, 5, 6"];
  const { stderr } = runGbt(["run.gbt"], { cwd: folderWith({ "run.gbt": lines.join("\n") }) });
  expect(stderr.split("\n").slice(0, 3)).toEqual([
    `Warning: ${long}`,
    "Warning: Other.",
    'The warning "Scan 12 has no noise diode, so its ..." was repeated 1 more time.',
  ]);
});

test("GBT_DEBUG names the source file of a fault of ours", () => {
  const { stderr } = runLines(["workspace.results.has(null)"], { env: { GBT_DEBUG: "1" } });
  expect(stderr).toMatch(/Unexpected TypeError[^]*src\/workspace\/results\.ts:\d+/);
});
