// Running, finding and checking .pro files, through the built gbt.
import fs from "node:fs";
import path from "node:path";
import { folderWith } from "../shell/support";
import { routinePage } from "../../src/idl/routine-page";
import { assertClose } from "../support/assertions";
import { ROOT, scratchFolder } from "../support/files";
import { words } from "../support/guide";
import { runGbt } from "../support/processes";

const says = (name, text) => `pro ${name}\nprint, '${text}'\nend\n`;

test("a routine is looked for here, then on GBT_PATH, then on IDL_PATH", () => {
  const cwd = folderWith({
    "one.pro": says("one", "here"),
    "gbt/one.pro": says("one", "wrong"),
    "gbt/two.pro": `@parts\n${says("helper", "beside")}pro two\nhelper & part\nend\nprint, 'not run'\nend`,
    "gbt/parts.pro": says("part", "included"),
    "idl/two.pro": says("two", "wrong"),
    "idl/deep/three.pro": "function three\nreturn, 3\nend",
  });
  const env = { GBT_PATH: path.join(cwd, "gbt"), IDL_PATH: `<IDL_DEFAULT>:+${path.join(cwd, "idl")}` };
  const { stdout, status } = runGbt(["-e", "ONE", "-e", "two & print, three()"], { cwd, env });
  expect([words(stdout), status]).toEqual(["here beside included 3", 0]);
});

test("@ runs in the caller's scope, .compile only defines, and .run runs the main program", () => {
  const cwd = folderWith({
    "setup.pro": "retall\nfor i=0,1 do begin &$\n x += 1 &$\nendfor\n",
    "my lib.pro": `pro inner\nx = 10\n@setup\nprint, x\nend\nprint, 'main', x\nend`,
  });
  const lines = ["x = 1", "@setup.pro ; twice", ".com 'my lib'", "inner", ".r 'my lib.pro'", "$echo shell"];
  expect(
    words(
      runGbt(
        lines.flatMap((line) => ["-e", line]),
        { cwd },
      ).stdout,
    ),
  ).toBe("12 main 3 shell");
});

const endings = [
  ["a failed command goes on, and the status is 1", "boxcar, 3\nprint, 'on'", "on", 1],
  ["a failed command whose outcome is taken", "getps, 1, status=s\nprint, s", "-1", 0],
  ["exit after a failed command", "boxcar, 3\nexit\nprint, 'no'", "", 1],
  ["exit with a status", "exit, status=4", "", 4],
  ["an error of the language stops", "print, 1\nprint, none\nprint, 2", "1", 1],
  ["retall leaves every routine", "pro p\nretall\nend\nprint, 1\np\nprint, 2", "1", 0],
  ["a file that includes itself", "@job", "", 1],
  ["arguments", "print, command_line_args(count=n), n", "a b 2", 0],
];

for (const [name, program, printed, expectedStatus] of endings) {
  test(`gbt job.pro: ${name}`, () => {
    const { stdout, status, stderr } = runGbt(["job.pro", "a", "b"], { cwd: folderWith({ "job.pro": program }) });
    expect([words(stdout), status]).toEqual([printed, expectedStatus]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
}

describe("gbt check", () => {
  test("reports every kind of problem with its place, and runs nothing", () => {
    const cwd = folderWith({
      "job.pro": [
        "spawn, 'touch ran'",
        "a = indgen(3) & print, a(1), mine(2)",
        "if 0 then missing_one, 1",
        "x = widget_base() + !g.multi",
        "getps, 1, /nonsense",
        "print, 1, format='(Q)'",
        "@absent",
        "loaded",
      ].join("\n"),
      "lib.pro": "function mine, x\nreturn, x\nend",
      "loaded.pro": "pro loaded\nx = (1\nend",
    });
    const { stdout, stderr, status } = runGbt(["check", "job.pro", "lib.pro"], { cwd });
    const expected = [
      /job.pro:3: .*missing_one/,
      /job.pro:4: .*widget_base/,
      /job.pro:4: .*multi/,
      /job.pro:5: .*nonsense/,
      /job.pro:6: .*code Q/,
      /job.pro:7: .*absent/,
      /loaded.pro:2: Syntax/,
    ];
    expect((stdout + stderr).split("\n").filter((line) => /\.pro:\d/.test(line))).toEqual(
      expected.map((pattern) => expect.stringMatching(pattern)),
    );
    expect([status, fs.existsSync(path.join(cwd, "ran"))]).toEqual([1, false]);
  });

  test("passes programs that run", () => {
    const files = ["test/idl/programs", "examples/idl"].flatMap((folder) =>
      fs
        .readdirSync(path.join(ROOT, folder), { recursive: true })
        .flatMap((name) => (name.endsWith(".pro") ? path.join(ROOT, folder, name) : [])),
    );
    const { stdout, status } = runGbt(["check", ...files]);
    expect([stdout.match(/.*\.pro:.*/g), status]).toEqual([null, 0]);
  });
});

describe("the examples equal their TypeScript twins, and find what was simulated", () => {
  const [cwd, env] = [scratchFolder(), { GBT_HOME: scratchFolder() }];
  const example = (name) => path.join(ROOT, "examples/idl", name);
  beforeAll(() => expect(runGbt([example("simulate.ts")], { cwd, env }).status).toBe(0));

  /** The numbers of each printed line. */
  function runTwins(name, ...args) {
    const [idl, typeScript] = ["pro", "ts"].map((kind) => runGbt([example(`${name}.${kind}`), ...args], { cwd, env }));
    expect([idl.status, typeScript.status, idl.stdout]).toEqual([0, 0, typeScript.stdout]);
    return idl.stdout
      .trim()
      .split("\n")
      .map((line) => (line.match(/-?\d+\.\d+/g) ?? []).map(Number));
  }

  test("an HI survey", () => {
    const gaussianArea = (peakK, fwhmKmps) => peakK * fwhmKmps * Math.sqrt(Math.PI / (4 * Math.LN2));
    const areas = runTwins("hi_survey", "simulated-survey.fits")
      .slice(1)
      .map(([, , area]) => area);
    assertClose(areas, [gaussianArea(0.6, 120), gaussianArea(0.3, 200), 0], 1.5);
  });

  test("a vane calibration", () => {
    assertClose(runTwins("vane_calibration", "simulated-vane.fits").flat(), [150, 150, 4], 0.2);
  });

  test("a table of fitted lines", () => {
    const rows = runTwins("line_table", "simulated-clouds.fits", example("guesses.txt")).slice(1);
    assertClose(
      rows.map(([peakK]) => peakK),
      [3, 1.5, 1.5, 0.75],
      0.04,
    );
    assertClose(
      rows.map(([, , centre]) => centre).sort((a, b) => a - b),
      [-60, -60, 70, 70],
      1,
    );
  });
});

describe("a user's file with the name of one of ours", () => {
  const library = "boxcar hanning accum ave stats show copy keep getps getfs gettp nfit baseline bias scale".split(" ");
  const cwd = folderWith({
    "hanning.pro": says("hanning", "mine"),
    "nfit.pro": "nfit, 3\n",
    "own/stddev.pro": "function stddev, x\nreturn, 42\nend\n",
    ...Object.fromEntries(library.map((name) => [`gbtidl/${name}.pro`, says(name, "copy")])),
  });
  const env = { IDL_PATH: `${path.join(cwd, "gbtidl")}:${path.join(cwd, "own")}` };
  const run = (line) => runGbt(["-e", line], { cwd, env });

  test.each([
    ["replaces a command, and says so", "hanning", "mine", /hanning\.pro in place of the built-in/],
    ["replaces a library routine from the path", "print, stddev([1,2])", "42", /stddev\.pro in place/],
    ["is passed over if it only calls the command, or lies in a copy of GBTIDL", "nfit, 2 & print, !g.nfit", "2", /^$/],
  ])("%s", (_, line, printed, note) => {
    const { stdout, stderr } = run(line);
    expect([words(stdout), stderr]).toEqual([printed, expect.stringMatching(note)]);
  });
});

test("docs/idl-routines.md is what `npm run docs` writes", () => {
  expect(fs.readFileSync(path.join(ROOT, "docs/idl-routines.md"), "utf8")).toBe(routinePage());
});
