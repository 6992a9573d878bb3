import fs from "node:fs";
import path from "node:path";
import { defineCommand } from "../../src/index";
import { assertUserError } from "../support/assertions";
import { ROOT, scratchFolder } from "../support/files";
import { blankChannels, simulatedFile } from "../support/observations";
import { createSession } from "../support/session";
import { differingChannels, noisyFile, readBack, recipeOf, replayed, sessionWithData } from "./replaying";

function expectReplay(session, options = {}) {
  const script = recipeOf(session, options);
  expect(differingChannels(session.g.s[0], replayed(script).g.s[0])).toEqual([]);
  return script;
}

test("the history of an average lists both polarizations, and that of a difference both scans", () => {
  const { g, run } = sessionWithData();
  run("getps, 1 & accum & getps, 1, plnum=1 & accum & ave");
  expect(g.s[0].history).toEqual(["getps, 1", "getps, 1, plnum=1", "ave"]);
  run("getps, 1 & copy, 0, 1 & getps, 3 & subtract");
  expect(g.s[0].history).toEqual(["getps, 1", "copy, 0, 1", "getps, 3", "subtract"]);
});

test("a script has only the steps that matter, with their settings", () => {
  const session = sessionWithData();
  session.run("getps, 3 & hanning & getps, 1 & stats, 0, 9, /chan & nregion, [0, 40, 90, 127] & baseline, nfit=2");
  expect(expectReplay(session).split("\n").slice(5, -2)).toEqual([
    `recipe_flags, '${session.file}'`,
    `filein, '${session.file}'`,
    "getps, 1",
    "recipe_set, 'regions', [0,40,90,127]",
    "recipe_set, 'nregion', 2",
    "baseline, nfit=2",
  ]);
});

test("a command that reads the plot gets the axis that it had, even if what was plotted has no recipe", () => {
  const session = sessionWithData();
  session.run("unfreeze & getps, 1 & velo & setvoffset, 20 & autobaseline & chan");
  expect(expectReplay(session)).toMatch(/recipe_plot, !g.s.0., kind='velocity'/);
  session.run("setdata, 0, 3 & freeze & getps, 3 & autobaseline");
  expect(expectReplay(session)).toMatch(/recipe_plot, kind='channel'/);
});

test("a row of a map is made again without writing the map", () => {
  const session = sessionWithData();
  session.run("getmap, [1, 3], refscan=2, nfit=1");
  expect(expectReplay(readBack(session, 5))).toContain("recipe_catch, [5]");
  expect(fs.existsSync("GBTIDL_KEEP.fits")).toBe(false);
});

test("a spectrum that a script made has a recipe of its own", () => {
  const session = sessionWithData();
  session.run("getps, 1, /keepints & kgetrec, 1");
  const again = replayed(`${recipeOf(session)}hanning`);
  expect(expectReplay(again)).toContain("\nhanning\n");
});

test("an average of kept rows is made from the raw data", () => {
  const session = sessionWithData();
  session.run("getps, 1, /keepints & getps, 3 & keep & addstack, 0, 2 & avgstack, /keep, byweight='rms' & hanning");
  expect(expectReplay(session)).not.toContain("kept.fits");
  session.run(`workset, 'rows', data='${session.workspace.output.state.path}' & aveset, rows`);
  expect(expectReplay(session)).not.toContain("kept.fits");
  expect(session.warnings).toEqual([]);
});

test("an average of kept rows that have no recipe starts from the keep file, and says so", () => {
  const session = sessionWithData();
  session.run("getps, 1 & keep & setdata, 0, 3 & keep & addstack, 0, 1 & avgstack, /keep & keep");
  expectReplay(session);
  expect(session.warnings).toEqual([expect.stringMatching(/starts from the spectra kept in/)]);
  expect(session.notes.join()).toMatch(/not traced to raw data. Cause: "setdata/);
});

test("the user's flags are in force again after a script, also if it fails", () => {
  const session = sessionWithData();
  session.run("flag, 1, chans=7 & getps, 1 & unflag, /all & flag, 1, chans=9");
  const script = recipeOf(session);
  replayed(script, session);
  expect(blankChannels(session.g.s[0])).toEqual([7]);
  assertUserError(() => replayed(script.replace("getps, 1", "getps, 99"), session), /99/);
  session.run("getps, 1");
  expect(blankChannels(session.g.s[0])).toEqual([9]);
});

test("flags that could not be saved are in the recipe", () => {
  const session = sessionWithData();
  const edit = { added: ["*|1|*|*|*|*|5|6|unsaved"], removed: [] };
  session.workspace.input.unsavedFlags.state = { [session.file.replace(/fits$/, "flag")]: edit };
  session.run("getps, 1");
  expect(blankChannels(replayed(recipeOf(session)).g.s[0])).toEqual([5, 6]);
});

test("toolbox commands are followed, whether they get a variable or an element", () => {
  const session = sessionWithData();
  session.run("rows = getchunk(scan=1, int=0, plnum=0) & dototalpower, power, rows[0], rows[1] & dcshift, power, 1.5");
  session.run("set_data_container, power & dcshift, !g.s[0], 2.5");
  const [again] = replayed(expectReplay(session)).g.s;
  expect(again.reference_channel).toBe(session.g.s[0].reference_channel);
});

test("there is no recipe for a fit that was set up with the cursor", () => {
  const session = sessionWithData();
  session.run("getps, 1 & show & chan");
  const clicks = [[40], [90], [64, 2, "middle"], [68, 1, "middle"], [0, 0, "right"]];
  session.workspace.plotter.display.click = () => {
    const [x, y = 0, button = "left"] = clicks.shift();
    return { x, y, button };
  };
  session.run("fitgauss, modelbuffer=0");
  assertUserError(() => recipeOf(session), /"fitgauss, modelbuffer=0" took positions from the cursor/);
});

test("continuum data have recipes too", () => {
  const asSample = (row) => row.with({ data: row.data.slice(0, 1), backend: "DCR" });
  const file = simulatedFile([{ mode: "Track", integrations: 20 }], { noise: true, firstScan: 1, edit: asSample });
  const session = replayed(`cont & filein, '${file}' & getrec, 0 & copy, 0, 1 & getrec, 1 & subtract & scale, 2`);
  expect(session.g.c[0].nchan).toBe(20);
  expect(differingChannels(session.g.c[0], replayed(recipeOf(session)).g.c[0])).toEqual([]);
});

const unrecorded = {
  "setdata, 0, [0, 3]": /"setdata, 0, \[0,3\]" filled a buffer/,
  "(*!g.s[0].data_ptr)[5] = 9": /changed at or after "getps, 1" by an assignment/,
  "!g.s[0].tsys = 30": /changed at or after "getps, 1" by an assignment/,
  "sum = {accum_struct} & dcaccum, sum, !g.s[0] & dcaccum, !g.accumbuf[0], !g.s[0]": /filled by dcaccum/,
  "set_data_container, data_new(findgen(128)) & !g.s[0].tsys = 9 & !g.s[0].exposure = 1": /not recorded/,
};

for (const [text, message] of Object.entries(unrecorded)) {
  test(`there is no recipe, even from the keep file, after ${text}`, () => {
    const session = sessionWithData();
    session.run(`getps, 1 & ${text} & accum & ave & hanning & keep`);
    for (const each of [session, readBack(session)]) assertUserError(() => recipeOf(each), message);
  });
}

test("a user's command is followed if it calls commands, and named if it computes by itself", () => {
  const file = noisyFile();
  const tidy = defineCommand({ name: "tidy", summary: "Calls.", run: () => void session.procs.hanning() });
  const double = defineCommand({
    name: "double",
    summary: "Computes.",
    run: (workspace) => workspace.replaceCurrent(workspace.current.multiply(2)),
  });
  const session = createSession({ modules: [{ tidy, double }] });
  replayed(`filein, '${file}' & getps, 1 & tidy`, session);
  expect(expectReplay(session)).toContain("\nhanning\n");
  session.procs.double();
  assertUserError(() => recipeOf(session), /"double" filled a buffer/);
});

test("a raw file that has changed, gone or moved is found out", () => {
  const session = sessionWithData();
  const { file } = session;
  session.run("getps, 1 & hanning");
  const script = recipeOf(session);
  const elsewhere = path.join(scratchFolder(), "moved.fits");
  fs.renameSync(file, elsewhere);
  assertUserError(() => recipeOf(session), /which "getps, 1" read, is missing/);
  assertUserError(() => replayed(script), /is missing/);
  expectReplay(session, { moved: [file, elsewhere] });
  fs.copyFileSync(noisyFile(2), file);
  assertUserError(() => recipeOf(session), /"getps, 1" now gives other samples, and .* was written again/);
  assertUserError(() => replayed(script), /not the spectrum that this recipe was written for; .* was written again/);
});

const forgeries = [
  { name: "a shell command", body: { command: "spawn", given: { 0: "true" } }, message: /not one of the built-in/ },
  { name: "a command that writes", body: { command: "savestate", given: {} }, message: /not one of the built-in/ },
  { name: "the weather program", body: { given: { scan: 1, forecast: 1 } }, message: /asked the weather program/ },
  { name: "a second line", body: { given: { scan: 1, sampler: "a\nspawn" } }, message: /control character/ },
  { name: "a backslash", body: { given: { scan: 1, sampler: "a\\'" } }, message: /backslash/ },
  { name: "code as a keyword", body: { given: { "quiet & spawn": 1 } }, message: /has no keyword/ },
  { name: "an abbreviated keyword", body: { given: { scan: 1, keepi: 1 } }, message: /has no keyword/ },
  {
    name: "rows for the keep file",
    body: { command: "getmap", given: { scan: 1, refscan: 2 } },
    message: /would write/,
  },
  { name: "code as a value", body: { given: { scan: { holder: "spawn()" } } }, message: /damaged/ },
  { name: "no arguments at all", body: { given: null }, message: /damaged/ },
];

for (const { name, body, message } of forgeries) {
  test(`a forged recipe is refused: ${name}`, () => {
    const session = sessionWithData();
    session.run("getps, 1");
    const { origin } = session.g.s[0];
    session.g.s[0].origin = { ...origin, node: { ...origin.node, body: { ...origin.node.body, ...body } } };
    session.run("keep");
    assertUserError(() => recipeOf(readBack(session)), message);
  });
}

test("a file that is not a recipe is not replaced", () => {
  const session = sessionWithData();
  const file = path.join(scratchFolder(), "mine.gbt");
  fs.writeFileSync(file, "getps, 3\n");
  session.run("getps, 1");
  assertUserError(() => session.procs.recipe(file), /exists and is not a recipe/);
});

test("a keep file holds each step once, however long the chain and however often it is kept", () => {
  const session = sessionWithData();
  const size = () => fs.readFileSync(session.workspace.output.state.path, "latin1").split("HISTORY * ").length;
  session.run("getps, 1 & for i = 1, 3000 do bias, sqrt(i)");
  session.run("keep");
  const first = size();
  session.run("for i = 1, 10 do begin & scale, 1.1 & keep & endfor");
  expect(size() - first).toBeLessThan(first / 10);
  expect(recipeOf(readBack(session, 10)).match(/^(bias|scale)/gm)).toHaveLength(3010);
});

/** A session with a stored sample in buffer 0. The samples were made from scan 1 of a file that is not at hand. */
function withSample(name) {
  const session = createSession();
  const copy = path.join(scratchFolder(), name);
  fs.copyFileSync(path.join(ROOT, "test/formats", name), copy);
  return replayed(name.endsWith(".fits") ? `filein, '${copy}' & getrec, 0` : `restorestate, '${copy}'`, session);
}

const samples = {
  "kept-history-1.fits": /version 1 history, which has no recipe/,
  "kept-history-2.fits": /version 2 history, which has no recipe/,
  "kept-history-3.fits": /\/data\/simulated.fits, which "getps, 1" read, is missing/,
  "workspace-1.gbtstate": /version 1 saved workspace/,
  "workspace-2.gbtstate": /\/data\/simulated.fits, which "getps, 1" read, is missing/,
};

for (const [name, message] of Object.entries(samples)) {
  test(`the stored sample ${name} opens, with what it knows of its origin`, () =>
    assertUserError(() => recipeOf(withSample(name)), message));
}

for (const name of ["kept-history-3.fits", "workspace-2.gbtstate"]) {
  test(`the recipe in ${name} still runs`, () => {
    const script = expectReplay(withSample(name), { moved: ["/data/simulated.fits", noisyFile()] });
    expect(script).toContain("*|1|*|*|*|*|7|7|radar");
  });
}
