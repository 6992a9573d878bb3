import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import {
  Bolometer,
  CRS,
  Dfmux,
  IceBoard,
  IceCrate,
  ReadoutChannel,
  UserError,
  load_session,
} from "../../../../src/index";
import { assertUserError } from "../../../support/assertions";
import { ROOT, scratchFolder } from "../../../support/files";

const EXAMPLE = path.join(ROOT, "examples/hardware/map");

let warn;
beforeEach(() => (warn = jest.spyOn(process, "emitWarning").mockImplementation(() => undefined)));
afterEach(() => warn.mockRestore());

/** Writes the files to a new folder, and loads the first. */
function load(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return load_session(path.join(folder, Object.keys(files)[0]));
}

const waferFrom = (table) =>
  load({ "m.yaml": "!HardwareMap [!Wafer {name: w, bolometers: !Bolometers t.csv}]", "t.csv": table }).query(Bolometer);

test("the example map links crate to channel, and bolometers to channels", () => {
  const { tuning, hardware_map: map } = load_session(path.join(EXAMPLE, "hwm.yaml"));
  expect(tuning).toEqual({ fir_stage: 6, bias_amplitude: 0.01 });
  const board = map.query(IceBoard).one();
  expect([board.serial, board.slot, board.crate.serial, board instanceof Dfmux]).toEqual(["021", 3, "001", true]);
  expect(map.query(IceCrate).one().slot[3]).toBe(board);
  expect(map.query(ReadoutChannel).count()).toBe(4 * 128);
  const mezzanine = "IceCrate('001').Dfmux('021').MGMEZZ04(2, 'B7')";
  expect(map.query(Bolometer).readout_channel.map(String)).toEqual(
    ["1).ReadoutChannel(1)", "1).ReadoutChannel(2)", "4).ReadoutChannel(3)"].map(
      (end) => `${mezzanine}.ReadoutModule(${end}`,
    ),
  );
  expect(board.mezzanine[2].module[4].channel[3].bolometer.name).toBe("b3");
});

test("a map of rfmux loads, and its flavour is not run", () => {
  const map = load({
    "m.yaml": `!HardwareMap
- !flavour "module.that.is.not.there"
- !Crate {serial: "1", slots: [~, !CRS {serial: "0042"}]}
- !Wafer {name: w, resonators: !Resonators "r.csv"}
- !ChannelMappings "c.csv"`,
    "r.csv": "# comment\nname\nr1\nr2\n",
    "c.csv": "Resonator\tReadout Channel\nw/r1\t0042/8/1024\nw/r2\t1/2/1/1\n",
  });
  expect(map.query(Bolometer).readout_channel.map((c) => [c.module.module, c.channel])).toEqual([
    [8, 1024],
    [1, 1],
  ]);
  expect(map.query(CRS).tuber_hostname).toEqual(["rfmux0042.local"]);
});

test("host names follow from hostname, then serial, then crate and slot", () => {
  const boards = load_session(`!HardwareMap
- !Dfmux {serial: 1, hostname: "127.0.0.1:81"}
- !IceBoard {serial: 004}
- !IceCrate {serial: 02, slots: {5: !Dfmux {}}}
- !Dfmux {serial: "a/b"}
- !Dfmux`)
    .query(IceBoard)
    .all();
  expect(boards.slice(0, 3).map((board) => board.tuber_hostname)).toEqual([
    "127.0.0.1:81",
    "iceboard004.local",
    "slot5.crate02.local",
  ]);
  for (const board of boards.slice(3)) assertUserError(() => board.tuber_hostname, /has no address/);
});

test("aliases share an object, merges keep the source text, and YAML reads as Python reads it", () => {
  const session = load_session(`
logging: !logging {handlers: !!python/name:os.system x}
base: &base {serial: 010, slot: 2}
board: &b !Dfmux {<<: *base, slot: 4}
hardware_map: !HardwareMap [*b]
words: [yes, off, y, ~, 010]`);
  expect(session.hardware_map.query(Dfmux).one()).toBe(session.board);
  expect([session.board.serial, session.board.slot, session.logging]).toEqual(["010", 4, null]);
  expect(session.words).toEqual([true, false, "y", null, 8]);
});

test("a long map given as text with CRLF is not taken for a deep one", () => {
  const boards = Array.from({ length: 100 }, (_, n) => `- !Dfmux\r\n  serial: ${n}\r\n`);
  expect(
    load_session(`!HardwareMap\r\n${boards.join("")}`)
      .query(Dfmux)
      .count(),
  ).toBe(100);
});

const bomb = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`).join("\n");
const mistakes = [
  [
    "an unknown key",
    "!HardwareMap\n- !Dfmux\n  serial: 1\n  hostnme: x",
    /:4: !Dfmux has no attribute hostnme. Did you mean hostname/,
  ],
  ["an unknown tag", "!HardwareMap\n- !Dfmux {}\n- !Dfmx {}", /:3: The tag !Dfmx is not known. Did you mean !Dfmux/],
  ["Python code", "a: 1\nb: !!python/object/apply:os.system [ls]", /:2: The tag !!python.* is not known/],
  ["bad syntax", "!HardwareMap\n- !Dfmux {serial: 1}\n\t- x: [", /:3: /],
  [
    "a serial twice",
    "!HardwareMap\n- !Dfmux {serial: 1}\n- !IceBoard {serial: '1'}",
    /:3: .*already has a board with the serial 1/,
  ],
  ["a key twice", "a: 1\na: 2", /:2: the key a appears twice/],
  ["a third mezzanine", "!HardwareMap\n- !Dfmux {mezzanines: [~, ~, !MGMEZZ04 {}]}", /:2: mezzanines has no place 3/],
  ["a wafer in a slot", "a: 1\nb: !IceCrate {slots: [!Wafer {name: w}]}", /:2: slots cannot hold Wafer\('w'\)/],
  ["a board in two slots", "a: &b !Dfmux {}\nc: !IceCrate {slots: [*b, *b]}", /:2: .*already has its place/],
  ["a URL as host", "a: 1\nb: !Dfmux {hostname: 'http://x/'}", /:2: .*not a host name/],
  ["an entry with no tag", "!HardwareMap\n- !Dfmux {}\n- serial: 4", /:3: this entry is not hardware/],
  [
    "a lookup that fails",
    "m: &m !MGMEZZ04 {}\nc: !HWMLookup [*m, {module: 5}]",
    /:2: .*has no module 5. It has 1, 2, 3, 4/,
  ],
  [
    "a lookup of something else",
    "m: &m !Dfmux {}\nc: !HWMLookup [*m, {constructor: name}]",
    /:2: A step of !HWMLookup/,
  ],
  ["a reference before its target", "a: *b\nb: &b 1", /:1: The alias \*b has no target/],
  ["an alias inside its anchor", "x: 1\na: &a [*a]", /:2: The alias \*a has no target/],
  ["an alias bomb", `a0: &a0 x\n${bomb}`, /:8: Aliases and includes multiply/],
  ["deep nesting", `a:\n ${"[".repeat(100_000)}`, /:2: the YAML is nested more than 64/],
  ["deep mappings", `a:\n ${"{a: ".repeat(5000)}${"}".repeat(5000)}`, /:2: the YAML is nested more than 64/],
  ["deep keys", `a: 1\n${"? ".repeat(100_000)}`, /:2: the YAML is nested more than 64/],
  ["a million values", `a: 1\nb: [${"1,".repeat(600_000)}]`, /:2: .*more than 1,000,000 YAML words/],
  ["too many channels", `!HardwareMap\n${"- !CRS\n".repeat(600)}`, /:490: .*more than 4,000,000 readout channels/],
  ["a no-break space", "a: 1\nb:\u00a02", /:2: a no-break space/],
  ["a Markdown fence", "```yaml\na: 1\n```", /:1: a Markdown fence/],
  ["a bare list", "- 1\n- 2", /:1: this is not a hardware map/],
  ["a missing include", "a: 1\nb: !include absent.yaml", /:2: Cannot read absent.yaml/],
  ["an include of a folder", "a: 1\nb: !include .", /:2: \. is not an ordinary file/],
  ["a missing file", "absent.yaml", /Cannot read absent.yaml/],
];

test.each(mistakes)("%s is reported with its line", (_, text, error) =>
  assertUserError(() => load_session(text), error),
);

describe("includes", () => {
  test("are relative to the including file, in any encoding, YAML or JSON", () => {
    const session = load({
      "m.yaml": "\uFEFFa: !include sub é/b.yaml\r\n",
      "sub é/b.yaml": Buffer.from("\uFEFFname: é\r\nc: !include c.json\r\n", "utf16le"),
      "sub é/c.json": '{\n\t"d": [1e-3, 2.5, null]\n}',
    });
    expect(session).toEqual({ a: { name: "é", c: { d: [0.001, 2.5, null] } } });
  });

  test("may not form a circle, hold hardware, or multiply", () => {
    assertUserError(
      () => load({ "a.yaml": "x: !include b.yaml", "b.yaml": "\ny: !include ./a.yaml" }),
      /b.yaml:2: The includes form a circle/,
    );
    assertUserError(
      () => load({ "a.yaml": "x: !include b.yaml", "b.yaml": "\n!Dfmux {}" }),
      /b.yaml:2: !Dfmux cannot be used in an included/,
    );
    const layers = Array.from({ length: 12 }, (_, n) => [`f${n}`, `[${`!include f${n + 1}, `.repeat(9)}]`]);
    assertUserError(() => load({ ...Object.fromEntries(layers), f12: "1" }), /multiply/);
  });
});

describe("a table", () => {
  const CLEAN = 'name\tband\tnote\ttune\n007\t95.5\t"é, ok"\ttrue\nb2\t\t\tFALSE\n';
  const forms = {
    "with tabs": CLEAN,
    "with commas": CLEAN.replaceAll("\t", ","),
    "with semicolons and CRLF": CLEAN.replaceAll("\t", ";").replaceAll("\n", "\r\n"),
    "as UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
    "as Latin-1": Buffer.from(CLEAN, "latin1"),
    "under a title, with comments and empty rows": `Wafer name list\n\n${CLEAN.replace("\nb2", '\n# "x\n\t\t\t\nb2')}\n\n`,
    "with a capital in its header": CLEAN.replace("name", "Name "),
  };

  test.each(Object.keys(forms))("saved %s gives typed attributes", (form) => {
    const { name, band, note, tune } = waferFrom(forms[form]);
    expect({ name, band, note, tune }).toEqual({
      name: ["007", "b2"],
      band: [95.5, null],
      note: ["é, ok", null],
      tune: [true, false],
    });
  });

  test("with one spoilt number says why the column is text", () => {
    expect(waferFrom("name\tband\nb1\t95\nb2\t#DIV/0!\nb3\t150").band).toEqual(["95", "#DIV/0!", "150"]);
    expect(warn.mock.calls[0][0]).toMatch(/t.csv:3: '#DIV\/0!' is not a number, so all of band is read as text/);
  });

  test.each([
    ["units in its cells", "name\tband\nb1\t95 GHz\nb2\t150GHz", /t.csv:2: '95 GHz' is not a number/],
    ["a row of totals", "name\tband\nb1\t95\nTotal\t95", /t.csv:3: 'Total' is read as a bolometer/],
    ["no rows", "name\tband\n", /t.csv has a header but no rows/],
  ])("with %s is warned of", (_, table, warning) => {
    waferFrom(table);
    expect(warn.mock.calls[0][0]).toMatch(warning);
  });

  test("has one decimal mark for all its columns, or is refused", () => {
    expect(waferFrom("name;band;hz\nb1;1,5;1.500\nb2;95;900").hz).toEqual([1500, 900]);
    expect(warn.mock.calls[0][0]).toMatch(/'1.500' at line 2 is read as 1500/);
    assertUserError(() => waferFrom("name\tband\nb1\t1,500"), /t.csv: '1,500' at line 2 is ambiguous/);
    assertUserError(() => waferFrom("name\ta\tb\nb1\t1,5\t2.5"), /needs a decimal point, but '1,5'/);
  });

  test("keeps addresses, codes and powers as text", () => {
    const { host, code, area } = waferFrom("name\thost\tcode\tarea\nb1\t192.168.100.200\t1D2\t10²");
    expect([host, code, area]).toEqual([["192.168.100.200"], ["1D2"], ["10²"]]);
  });

  test("cannot be named without end", () => {
    const files = { "m.yaml": `a: [${"!Bolometers t.csv, ".repeat(2001)}]`, "t.csv": "name\nb1" };
    assertUserError(() => load(files), /m.yaml:1: .*more than 2,000 includes and tables/);
  });

  test.each([
    ["no name column", "label\tband\nb1\t1", /t.csv:1: there is no header row with a column 'name'/],
    ["a name twice", "name\nb1\n\nb1", /t.csv:4: b1 is listed twice/],
    ["no name", "name\tband\nb1\t1\n\t2", /t.csv:3: this row has no name/],
    ["a surplus cell", "name\tband\nb1\t1\t2", /t.csv:2: a cell has no column name/],
    ["a stray quote", 'name\tnote\nb1\ta"b', /t.csv:2: a quotation mark/],
    ["a quote left open", 'name\tnote\nb1\tok\nb2\t"a\nb3\tc\n', /t.csv:3: a quotation mark/],
    ["a header of no end", `name${"\tc".repeat(1000)}`, /t.csv:1: there are more than 1,000 columns/],
    ["a line of no end", `name\n${"b".repeat(100_001)}`, /t.csv:2: the line is over 100,000/],
    ["too many rows", `name\n${"b\n".repeat(500_001)}`, /t.csv:1: .*more than 500,000 table rows/],
    [
      "short rows under a wide header",
      `name\t${Array.from({ length: 999 }, (_, n) => `c${n}`).join("\t")}\n${"b\n".repeat(4001)}`,
      /t.csv:1: .*more than 4,000,000 table cells/,
    ],
    ["a column that hides a link", "name\twafer\nb1\tx", /t.csv:1: a Bolometer has its own wafer/],
  ])("with %s is reported with its line", (_, table, error) => assertUserError(() => waferFrom(table), error));

  test.each([
    ["w/b1\t9/1/1/1", /c.csv:2: '9\/1\/1\/1' matches 0 channels/],
    ["w/b9\t1/1/1/1", /c.csv:2: 'w\/b9' matches no bolometer/],
    ["w/b1\t1/1/1/1\nw/b1\t1/1/1/2", /c.csv:3: .*b1.* is mapped twice/],
  ])("of mappings with %j is reported with its line", (rows, error) => {
    const map =
      "!HardwareMap [!Dfmux {serial: 1, mezzanines: [!MGMEZZ04 {}]}, !Wafer {name: w, bolometers: [!Bolometer {name: b1}]}, !ChannelMappings c.csv]";
    assertUserError(() => load({ "m.yaml": map, "c.csv": `bolometer\treadout_channel\n${rows}` }), error);
  });
});

test("a damaged map, include or table gives a result or a UserError", () => {
  const folder = scratchFolder();
  const originals = fs.readdirSync(EXAMPLE).map((name) => [name, fs.readFileSync(path.join(EXAMPLE, name), "utf8")]);
  const words = [
    "[",
    "]",
    "{",
    "}",
    ": ",
    "? ",
    "- ",
    "\n",
    "\t",
    '"',
    "*m2",
    "&w1 ",
    "<<: ",
    "~",
    "!Dfmux ",
    "!HWMLookup ",
    "!!set ",
    "!!omap ",
    "---\n",
    "__proto__",
    "items",
  ];
  const edit = fc.tuple(
    fc.constantFrom(0, 0, 0, 0, 1, 2, 3),
    fc.nat(),
    fc.nat(8),
    fc.oneof(fc.constantFrom(...words), fc.string({ maxLength: 4 })),
  );
  const outcomes = new Set();
  for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), { seed: 7, numRuns: 400 })) {
    originals.forEach(([name, original], index) => {
      const change = (text, [, at, cut, put]) =>
        text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut);
      fs.writeFileSync(path.join(folder, name), edits.filter(([file]) => file === index).reduce(change, original));
    });
    try {
      load_session(path.join(folder, "hwm.yaml"));
      outcomes.add("read");
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      expect(error.message).toMatch(/\.(yaml|csv):\d+: /);
      outcomes.add("refused");
    }
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
