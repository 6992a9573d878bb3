import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { UserError, writeSdfits } from "../../../src/index";
import { Continuum } from "../../../src/spectrum/continuum";
import { stateFileText } from "../../../src/workspace/saved/state-file";
import { assertUserError } from "../../support/assertions";
import { ROOT, scratchFolder } from "../../support/files";
import { createGuideSession } from "../../support/guide";
import { atEachStep } from "../../support/disk/interrupted-writes";
import { sampleSpectrum } from "../../support/kept-spectra";

let folder, file;
beforeEach(() => {
  folder = process.env.GBT_HOME = scratchFolder();
  file = path.join(folder, "work.gbtstate");
});

function savedSession(value = 1, name = undefined) {
  const session = createGuideSession();
  session.procs.addresult("mark", value);
  session.procs.savestate(name);
  return session;
}

test("another run carries on exactly where the saved one stood", () => {
  const data = path.join(folder, "data.fits");
  writeSdfits(data, [sampleSpectrum(7), sampleSpectrum(9)]);
  const first = createGuideSession();
  first.run(`filein, '${data}' & fileout, '${folder}/out.fits' & getrec, 0 & accum, 2 & copy, 0, 15 & addstack, 1`);
  first.run("nregion, [0,2,8,15] & nfit, 1 & baseline & velo & sety, -1, 1 & oshow, 15 & freeze & setfind, 'scan', 9");
  first.run(
    "addresult, 'info', {n: 7, x: !values.f_nan} & workset, 'late', scan=9 & sequence, 'sum', 'accum, 2' & rpn, '#15 2'",
  );
  first.g.c[1] = new Continuum(Float32Array.of(1, Infinity));
  first.workspace.input.unsavedFlags.state = { "/read/only.flag": { added: ["a rule"], removed: [] } };
  first.procs.savestate(file);

  const second = createGuideSession();
  second.procs.restorestate(file);
  expect(second.g).toEqual(first.g);
  expect(second.g.c[1]).toBeInstanceOf(Continuum);
  for (const [name, part] of Object.entries(first.workspace.parts))
    expect(second.workspace.parts[name].state).toEqual(part.state);
  expect(second.run("runsequence, sum, late & ave, 2, /quiet & print, info.n/2, fix((*!g.s[0].data_ptr)[0])")).toMatch(
    / 3 +8\n$/,
  );
});

test("restoring replaces what was there", () => {
  const { g, run, guide } = savedSession(1, file);
  g.s[0] = sampleSpectrum();
  run(`scale, 2 & addresult, 'later' & mark = 5 & restorestate, '${file}'`);
  expect([g.s[0].nchan, guide.variables.names(), guide.variables.get("mark")]).toEqual([0, ["mark"], 1]);
  assertUserError(() => run("undo"), /nothing to undo/);
});

test("a result that is code is left out, with a warning", () => {
  expect(savedSession(() => 1, file).warnings).toEqual([expect.stringMatching(/mark is not saved/)]);
});

test("two runs that continue one workspace each keep their own", () => {
  savedSession(1);
  const runs = [createGuideSession(), createGuideSession()];
  for (const { procs } of runs) procs.restorestate();
  runs.forEach(({ procs }, i) => procs.addresult("mark", 10 + i));
  for (const { procs } of [...runs, ...runs]) procs.savestate();
  const { procs, workspace } = createGuideSession();
  const marks = workspace.saved.list().map((saved) => (procs.restorestate(saved), procs.getresult("mark")));
  expect(marks.sort()).toEqual([10, 11]);
});

test("on exit only a workspace that has changed is saved, however deep the change", () => {
  expect(createGuideSession().workspace.saved.saveIfChanged()).toBe(false);
  const first = createGuideSession();
  first.g.s[0] = sampleSpectrum();
  first.run("scale, 2 & accum & addresult, 'a', {n: 1} & velo & savestate");
  const { run, workspace } = createGuideSession();
  run("restorestate");
  expect(workspace.saved.saveIfChanged()).toBe(false);
  run("(*!g.s[0].data_ptr)[1] = 0");
  expect(workspace.saved.saveIfChanged()).toBe(true);
});

/** The mark in the workspace that the next start would restore. */
function newestMark() {
  const { procs } = createGuideSession();
  procs.restorestate();
  return procs.getresult("mark");
}

test("a kill at any step of a save leaves the old workspace or the new", () => {
  const { procs } = savedSession(1);
  procs.addresult("mark", 2);
  const marks = [];
  atEachStep(
    () => procs.savestate(),
    () => marks.push(newestMark()),
  );
  expect([...marks, newestMark()].join("")).toMatch(/^1{3,}2+$/);
});

test("a full disk leaves the old workspace, and nothing half-written", () => {
  const { procs, workspace } = savedSession(1);
  procs.addresult("mark", 2);
  const failToWrite = (step) => {
    if (step === "writeFileSync") throw Object.assign(new Error("full"), { code: "ENOSPC" });
  };
  assertUserError(() => atEachStep(() => procs.savestate(), failToWrite), /disk is full/);
  expect([newestMark(), fs.readdirSync(path.dirname(workspace.saved.list()[0])).length]).toEqual([1, 1]);
});

test("a damaged automatic save is set aside whole", () => {
  const [saved] = savedSession().workspace.saved.list();
  fs.truncateSync(saved, 500);
  assertUserError(() => createGuideSession().procs.restorestate(), /cut short.*set aside as .*\.damaged/);
  expect([fs.existsSync(saved), fs.statSync(`${saved}.damaged`).size]).toEqual([false, 500]);
});

const occupants = [
  { name: "a file of the user's", text: "notes", message: /is not a saved workspace/ },
  { name: "a later release's state", text: '{"format":"gbt workspace","version":3}\n{}\n', message: /later release/ },
];

for (const { name, text, message } of occupants) {
  test(`savestate leaves ${name}`, () => {
    fs.writeFileSync(file, text);
    assertUserError(() => savedSession(1, file), message);
    expect(fs.readFileSync(file, "utf8")).toBe(text);
  });
}

test("any changed byte is refused, and the workspace stays", () => {
  const { procs } = savedSession(1, file);
  const sound = fs.readFileSync(file);
  procs.addresult("mark", 2);
  const refusesDamage = (position) => {
    fs.writeFileSync(
      file,
      Uint8Array.from(sound, (byte, i) => (i === position ? byte ^ 0x40 : byte)),
    );
    expect(() => procs.restorestate(file)).toThrow(UserError);
  };
  fc.assert(fc.property(fc.nat(sound.length - 1), refusesDamage), { seed: 1, numRuns: 40 });
  expect(procs.getresult("mark")).toBe(2);
});

test("well-formed files of any other shape give a result or a clear error", () => {
  const { procs } = createGuideSession();
  const record = (value) => ({ $: "record", value });
  const tagged = fc.record({
    $: fc.constantFrom("record", "spectrum", "Float64Array", "map", "working set", "constructor"),
    value: fc.jsonValue(),
  });
  const survives = (field, value) => {
    fs.writeFileSync(
      file,
      stateFileText(record({ g: record({ [field]: value }), parts: record({ results: record({ [field]: value }) }) })),
    );
    try {
      procs.restorestate(file);
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
    }
    procs.gstatus();
    procs.results();
  };
  const values = fc.oneof(fc.jsonValue(), tagged, fc.array(tagged));
  fc.assert(fc.property(fc.constantFrom("s", "accumbuf", "nfit", "gauss", "entries"), values, survives), {
    seed: 1,
    numRuns: 80,
  });
});

test("a workspace is found by its data, through a link too, and in the place where release 0.1 kept it", () => {
  const [data, link] = ["data.fits", "link.fits"].map((name) => path.join(folder, name));
  writeSdfits(data, [sampleSpectrum()]);
  fs.symlinkSync(data, link);
  const { procs, workspace } = createGuideSession();
  procs.filein(data);
  const saved = workspace.saved.save();
  const found = () => [link, folder].map((name) => workspace.saved.newestOn(name));
  expect(found()).toEqual([saved, undefined]);
  const oldPlace = path.join(folder, "state/2026-01-01T00-00-00.000Z-1.gbtstate");
  fs.renameSync(saved, oldPlace);
  expect(found()).toEqual([oldPlace, undefined]);
});

test("a workspace of format 1 opens", () => {
  const { g, procs, workspace } = createGuideSession();
  procs.restorestate(path.join(ROOT, "test/formats/workspace-1.gbtstate"));
  expect([[...g.s[0].data], g.accumbuf[0].n, g.nfit, workspace.calculator.stack]).toEqual([[1, NaN, 3], 1, 2, [4.5]]);
  expect(procs.results().map(({ name, kind }) => `${name} ${kind}`)).toEqual(["first spectrum", "tidy sequence"]);
});
