// How users' own files meet gbt: GBTIDL's start-up, namesakes of our routines, and what `gbt check` tells of them.
import fs from "node:fs";
import path from "node:path";
import { folderWith } from "../shell/support";
import { createGuideSession, words } from "../support/guide";
import { runGbt } from "../support/processes";

const says = (name, text, more = "") => `pro ${name}\n${more}\nprint, '${text}'\nend\n`;

describe("start-up as in GBTIDL", () => {
  const home = folderWith({
    ".gbtidl": [
      "; my settings",
      "!path = expand_path('+~/more') + ':' + !path",
      "this is no statement",
      "no_such_routine",
      "getps, 1",
      ".compile ~/MixedCase.pro",
      "for i=1,2 do begin &$",
      "  order = i &$",
      "endfor",
      "nfit, order",
    ].join("\n"),
    "gbtidlpro/deep/er/first.pro": says("first", "one"),
    "more/second.pro": says("second", "two"),
    "MixedCase.pro": says("third", "three"),
    "job.pro": "first & second & third & print, !g.nfit",
  });
  fs.symlinkSync("..", path.join(home, "gbtidlpro/deep/loop"));
  const env = { HOME: home, GBT_IDL_HOME: undefined };

  test("a bad line of ~/.gbtidl stops only itself, and does not fail the job", () => {
    const { stdout, stderr, status } = runGbt([path.join(home, "job.pro")], { env });
    expect([words(stdout), status]).toEqual(["one two three 2", 0]);
    expect(stderr.match(/gbtidl:\d+/g)).toEqual(["gbtidl:3", "gbtidl:4", "gbtidl:5"]);
  });

  test("gbt check knows its path and its routines", () => {
    expect(runGbt(["check", path.join(home, "job.pro")], { env })).toMatchObject({ stdout: "", status: 0 });
  });

  test("an empty GBT_IDL_HOME leaves both out", () => {
    const { stderr } = runGbt([path.join(home, "job.pro")], { env: { ...env, GBT_IDL_HOME: "" } });
    expect(stderr).toMatch(/^[^\n]*Unknown procedure first/);
  });
});

describe("a namesake", () => {
  const cwd = folderWith({
    "stddev.pro": "function stddev, x\nif 0 then w = widget_base()\nreturn, 42\nend\n",
    "nfit.pro": "pro nfit, n\nx = (1\nend\n",
    "sclear.pro": says("sclear", "mine", "missing_helper"),
    "hanning.pro": says("hanning", "mine", "if 0 then missing_helper"),
    "job.pro": "print, stddev([1,3,5])\nnfit, 3 & print, !g.nfit\nsclear",
  });

  test("that cannot run leaves the built-in in force, and says why", () => {
    const { stdout, stderr, status } = runGbt(["-e", "@job", "-e", "hanning"], { cwd });
    expect([words(stdout), status]).toEqual(["2.00000 3 mine", 0]);
    expect(stderr.trim().split("\n")).toEqual([
      expect.stringMatching(/built-in stddev.*stddev.pro:2: .*widget_base/),
      expect.stringMatching(/built-in nfit.*nfit.pro:2: Syntax/),
      expect.stringMatching(/built-in sclear.*missing_helper/),
      expect.stringMatching(/hanning.pro in place of the built-in/),
    ]);
  });

  test("that cannot run is only a note to gbt check", () => {
    const { stdout, stderr, status } = runGbt(["check", "job.pro"], { cwd });
    expect([stdout, status, stderr.match(/Note: Using the built-in/g).length]).toEqual(["", 0, 3]);
  });
});

describe("gbt check", () => {
  const findingsIn = (text, others = {}) => {
    const folder = folderWith({ "job.pro": text, ...others });
    const { guide, run } = createGuideSession();
    run(`!path = '${folder}'`);
    return guide.checkFiles([path.join(folder, "job.pro")]).map(({ message }) => message);
  };

  test.each([
    ["a field in parentheses", "print, (!g.s)[0].tsis", /no field tsis.*tsys/],
    ["a field of a chunk", "c = getchunk(scan=1) & dcscale, c[0], 2 & print, c[0].tsis", /no field tsis/],
    ["a field of a copy", "data_copy, !g.s[0], dc & data_free, dc & print, dc.tsis", /no field tsis/],
    ["a field of scan_info", "s = scan_info(1) & print, s(0).n_ints", /no field n_ints/],
    ["a field of one's own structure", "t = replicate({a:1}, 3) & t[1].b = 2", /no field b/],
    ["a private field of the plotter", "common gbtplot_common, state, x\nprint, state.pix_id", /no field pix_id/],
    ["a common block that nothing fills", "common private, a\nprint, a", /block private is read, but none/],
    ["a widget other than the plotter", "widget_control, 5, /show", /widget_control is not supported/],
    ["a class that is missing", "x = obj_new('IDLgrView')", /class idlgrview is not supported/],
  ])("finds %s", (_, text, pattern) => expect(findingsIn(text)).toEqual([expect.stringMatching(pattern)]));

  test.each([
    ["a variable with two layouts", "t = {a:1} & t = {b:1} & print, t.b"],
    ["a variable that a routine may replace", "pro fill, t\nend\nt = {a:1} & fill, t & print, t.b"],
    ["a parameter", "pro p, t\nif 0 then t = {a:1}\nprint, t.b\nend"],
    ["a continuum field", "c = data_new(/continuum) & print, *c.utc"],
  ])("does not doubt %s", (_, text) => expect(findingsIn(text)).toEqual([]));

  test("names the mixed-case file that needs .compile", () => {
    expect(findingsIn("gettau", { "getTau.pro": says("getTau", "") })).toEqual([
      expect.stringMatching(/Unknown procedure gettau.*\.compile .*getTau\.pro/),
    ]);
  });
});

test("a file that only defines routines says how to call them", () => {
  const cwd = folderWith({ "lib/Reduce.pro": `${says("helper", "")}pro reduce, scan, quiet=q\nend` });
  const { stderr, status } = runGbt(["lib/Reduce.pro"], { cwd });
  expect([stderr, status]).toEqual([expect.stringContaining('gbt -e ".compile lib/Reduce.pro" -e "reduce, SCAN"'), 0]);
});

test("query_gif and doc_library read the start of a file", () => {
  const folder = folderWith({ "a.gif": "GIF89a\x02\x01\x05\x00", "b.pro": ";+\n; Adds.\n;-\npro b\n; private\nend" });
  const { run } = createGuideSession();
  const queries = `query_gif('${folder}/a.gif', info), query_gif('${folder}/b.pro'), query_gif('${folder}/none')`;
  expect(words(run(`found = [${queries}] & print, found, info.dimensions`))).toBe("1 0 0 258 5");
  expect(run(`doc_library, 'b', directory='${folder}'`)).toMatch(/b\.pro -----\n Adds\.\n$/);
});

describe("tables in text", () => {
  const folder = folderWith({
    "a.csv": 'made by hand\nname,scan,flux\n"A, b",1,1.5\n\nC,,2d3\n',
    "semicolons.csv": "a;b\n1;2\n",
    "a.txt": "heading\n1 2 ; remark\n\n3 none\n",
  });
  const print = (text) => words(createGuideSession().run(text.replaceAll("DIR", folder)));

  test("read_csv finds the header and each column's type", () => {
    const read = "t = read_csv('DIR/a.csv', n_table_header=1, header=h, missing_value=-9, count=n)";
    expect(print(`${read} & print, n, h, t.field1, t.field2, t.field3`)).toBe(
      "2 name scan flux A, b C 1 -9 1.5000000 2000.0000",
    );
  });

  test("read_csv warns of empty cells and of other separators", () => {
    const { run, warnings } = createGuideSession();
    run(`t = read_csv('${folder}/a.csv', n_table=1) & t = read_csv('${folder}/semicolons.csv')`);
    expect(warnings).toEqual([expect.stringMatching(/1 empty cell/), expect.stringMatching(/semicolons or tabs/)]);
  });

  test("read_ascii gives floats, and blanks for what is no number", () => {
    const read = "t = read_ascii('DIR/a.txt', data_start=1, comment=';')";
    expect(print(`${read} & print, t.field1[*,1], t.field1[1,0]`)).toBe("3.00000 NaN 2.00000");
  });

  test("write_csv quotes text and keeps every digit", () => {
    print(`write_csv, 'DIR/b.csv', ['a"b', 'c'], [1b, 2b], [1420405751.768d, 2], header=['x','y','z']`);
    expect(fs.readFileSync(path.join(folder, "b.csv"), "utf8")).toBe('"x","y","z"\n"a""b",1,1420405751.768\n"c",2,2\n');
  });
});
