import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { decodeSaveFile } from "../../src/idl/binary/save/reader";
import { XdrWriter } from "../../src/idl/binary/xdr";
import { assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { fuzz, unlessRefused } from "../support/fuzz";
import { createGuideSession, words } from "../support/guide";

function saved(statements, keywords = "") {
  const file = path.join(scratchFolder(), "a.sav");
  createGuideSession().run(`${statements} & save, filename='${file}'${keywords}`);
  return file;
}
const afterRestoring = (file, statements) => words(createGuideSession().run(`restore, '${file}' & ${statements}`));

test("data containers come back as containers, with their samples", () => {
  const file = saved(
    "dc = data_new([1., 2., 4.]) & dc.source = 'W3' & held = ptr_new(dc) & c = data_new([7.], /continuum)",
  );
  const printed = afterRestoring(
    file,
    "set_data_container, dc & print, getdata(), !g.s[0].source, *(*held).data_ptr, *c.data_ptr",
  );
  expect(printed).toBe("1.00000 2.00000 4.00000 W3 1.00000 2.00000 4.00000 7.00000");
});

test("an accumulator goes on from where it was saved", () => {
  const start = "dc = data_new([1., 3.]) & dc.tsys = 1 & dc.exposure = 1 & dc.frequency_resolution = 1";
  const file = saved(`${start} & sum = {accum_struct} & dcaccum, sum, dc`);
  expect(
    afterRestoring(file, "*dc.data_ptr = [3., 5.] & dcaccum, sum, dc & accumave, sum, mean & print, *mean.data_ptr"),
  ).toBe("Average of 2 spectra 2.00000 4.00000");
});

test("pointers that form a ring stay one", () => {
  const file = saved("p = ptr_new(0) & *p = {n: 5, next: p}", ", /compress");
  expect(afterRestoring(file, "print, (*(*p).next).n, (*p).next eq p")).toBe("5 1");
});

test("a routine saves and restores its own variables, under their names there", () => {
  const file = path.join(scratchFolder(), "a.sav");
  const script = `pro put, inner\nsave, inner, file='${file}'\nend\npro take\nrestore, '${file}'\nprint, inner(1)\nend
    outer = [3, 4]\nput, outer\ntake\nprint, n_elements(inner)\nend`;
  expect(words(createGuideSession().runScript(script))).toBe("4 0");
});

test("system variables, common blocks and the description are restored", () => {
  const file = saved("common block, one & one = 2 & defsysv, '!mine', 'x'", ", /all, description='Why'");
  const script = `pro peek\ncommon block, a\nprint, a\nend\nrestore, '${file}', description=d\npeek\nprint, !mine, d\nend`;
  expect(words(createGuideSession().runScript(script))).toBe("2 xWhy");
});

test("a named structure that differs needs /relaxed_structure_assignment, and nothing is restored without it", () => {
  const file = saved("first = 1 & s = {line, a: 2.7, b: [1, 2, 3], gone: 1}");
  const { run, warnings } = createGuideSession();
  run("model = {line, b: [9, 9], a: 0, added: 'x'}");
  assertUserError(() => run(`restore, '${file}'`), /line is defined otherwise.*relaxed/);
  expect(words(run("print, n_elements(first)"))).toBe("0");
  expect(words(run(`restore, '${file}', /relax & print, s.b, s.a, strlen(s.added)`))).toBe("1 2 2 0");
  expect(warnings).toEqual([expect.stringContaining("line.gone")]);
});

test("compiled routines are refused by name", () => {
  const record = new XdrWriter().words(12, 32, 0, 0).name("GETIT").words(6, 0, 0, 0).bytes();
  assertUserError(
    () => decodeSaveFile(Buffer.concat([Buffer.from("SR\0\x04"), record]), "a.sav"),
    /compiled routine getit/,
  );
  assertUserError(() => saved("x = 1", ", /routines"), /compiled routines/);
});

test("a save that fails leaves the old file", () => {
  const file = saved("x = 1");
  assertUserError(() => createGuideSession().run(`x = 2 & save, x + 1, file='${file}'`), /whole variables/);
  expect(afterRestoring(file, "print, x")).toBe("1");
});

describe.each(["", ", /compress"])("a damaged file%s", (keywords) => {
  const sample = () =>
    fs.readFileSync(
      saved("a = findgen(3) & s = replicate({n, t: ['x', ''], p: ptr_new(1b), i: {j: [1, 2]}}, 2)", keywords),
    );

  test("is refused wherever it is cut", () => {
    const bytes = sample();
    for (let length = 0; length < bytes.length; length += 7)
      assertUserError(() => decodeSaveFile(bytes.subarray(0, length), "a.sav"), /cut short|not an IDL save/);
  });

  test("is read or refused, whatever up to four of its bytes become", () => {
    const bytes = sample();
    const edit = fc.tuple(fc.nat(Math.min(bytes.length, 900) - 1), fc.oneof(fc.nat(20), fc.nat(255)));
    const property = fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const damaged = Buffer.from(bytes);
      for (const [fromEnd, byte] of edits) damaged[damaged.length - 1 - fromEnd] = byte;
      unlessRefused(() => decodeSaveFile(damaged, "a.sav"));
    });
    fuzz(property, 1500);
  });
});
