import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { fuzz, unlessRefused } from "../support/fuzz";
import { createGuideSession, words } from "../support/guide";
import { runGbt } from "../support/processes";

const PROGRAMS = path.join(__dirname, "file-programs");

/** A session in which `f` names a file in a scratch folder. */
function sessionWithFile(name = "a.fits") {
  const file = path.join(scratchFolder(), name);
  const session = createGuideSession();
  session.run(`f = '${file}'`);
  return { file, warnings: session.warnings, run: (text) => words(session.run(text)) };
}

const KEEP_ONE =
  "dc = data_new([1., 2., 3.]) & dc.source = 'W3' & dc.mjd = 59000 & set_data_container, dc & fileout, f & keep";

// The peer tests check that GDL prints the same.
test.each(["binary", "fits"])("%s.pro prints what GDL prints", (name) => {
  const { stdout, stderr } = runGbt([path.join(PROGRAMS, `${name}.pro`)]);
  expect(words(stdout + stderr)).toBe(words(fs.readFileSync(path.join(PROGRAMS, `${name}.txt`), "utf8")));
});

test("a keep file that a script changes is read again, and can still be added to", () => {
  const { run } = sessionWithFile();
  run(`${KEEP_ONE} & kgetrec, 0`);
  run("t = mrdfits(f, 1, h) & t.object = 'W49' & t.data *= 2 & modfits, f, t, h, exten_no=1");
  run("h = headfits(f) & for i = 0, 50 do sxaddhist, 'more', h");
  run("modfits, f, 0, h & keep");
  expect(run("kgetrec, 0 & print, !g.s[0].source, getdata(), nrecords(/keep)")).toBe("W49 2.00000 4.00000 6.00000 2");
});

test("an open input is never written, under any name", () => {
  const { run, file } = sessionWithFile();
  run(`${KEEP_ONE} & fileout, f + '.other.fits' & openu, 1, f & filein, f & h = headfits(f) & x = 1`);
  fs.symlinkSync(file, `${file}.soft`);
  fs.linkSync(file, `${file}.hard`);
  const before = fs.readFileSync(file);
  const attempts = [
    "writefits, g, [1]",
    "writefits, g, [1], /append",
    "mwrfits, {a: 1}, g",
    "modfits, g, 0, h",
    "fxhmodify, g, 'A', 1",
    "fxwrite, g, h",
    "fits_write, g, [1]",
    "fits_open, g, b, /write",
    "fxbcreate, u, g, h",
    "save, x, filename=g",
    "openw, 2, g",
    "openu, 2, g",
    "openr, 2, g, /delete",
    "file_copy, f, g, /overwrite",
    "writeu, 1, 0b",
  ];
  for (const suffix of ["", ".soft", ".hard"])
    for (const attempt of attempts) assertUserError(() => run(`g = f + '${suffix}' & ${attempt}`), /open as input/);
  expect(fs.readFileSync(file).equals(before)).toBe(true);
});

test.each([
  [
    "variable-length columns are padded, with their lengths",
    "mwrfits, [{p: ptr_new([1, 2])}, {p: ptr_new([3])}], f & t = mrdfits(f, 1) & print, t.p, t.l1_p, *(mrdfits(f, 1, /pointer_var))[1].p",
    "1 2 3 0 2 1 3",
  ],
  [
    "columns and rows come in the order asked",
    "mwrfits, [{a: 1, b: 2}, {a: 3, b: 4}], f & t = mrdfits(f, 1, columns=['b', 'a'], rows=[1, 0]) & print, tag_names(t), t.(0)",
    "B A 4 2",
  ],
  [
    "a compressed file can be added to",
    "f += '.gz' & writefits, f, [1] & mwrfits, [2, 3], f & print, (read_binary(f))[0], mrdfits(f, 1)",
    "31 2 3",
  ],
  [
    "a long string with quotes survives",
    "s = strjoin(replicate(\"it's\", 40)) & sxaddpar, h, 'NOTE', s & writefits, f, 0, h & print, sxpar(headfits(f), 'NOTE') eq s",
    "1",
  ],
  [
    "a double keeps every digit",
    "sxaddpar, h, 'A', 1d / 3 & sxaddpar, h, 'B', 0.1d & print, sxpar(h, 'A') eq 1d / 3, sxpar(h, 'B') eq 0.1d",
    "1 1",
  ],
  [
    "BLANK becomes NaN in a scaled image",
    "sxaddpar, h, 'BSCALE', 2 & sxaddpar, h, 'BLANK', -1 & writefits, f, [-1, 4], h & print, readfits(f)",
    "NaN 8.00000",
  ],
  [
    "the header from readfits does not unscale the file",
    "sxaddpar, h, 'BSCALE', 2 & writefits, f, [4], h & x = readfits(f, h) & modfits, f, 0, h & print, readfits(f)",
    "8.00000",
  ],
  [
    "axes of length 1 are kept",
    "mkhdr, h, 4, [2, 1, 1] & writefits, f, [1., 2.], h & print, sxpar(headfits(f), 'NAXIS*')",
    "2 1 1",
  ],
  [
    "assoc pads structures as a compiler does",
    "openw, 1, f & r = assoc(1, {a: 0b, b: 0L}) & r[0] = {a: 1b, b: 2L} & close, 1 & print, read_binary(f)",
    "1 0 0 0 2 0 0 0",
  ],
  [
    "rdfloat, readfmt and numlines",
    "openw, 1, f & printf, 1, '12 3.5' & printf, 1, '34 4.5' & close, 1 & rdfloat, f, y, columns=2 & readfmt, f, 'a1,i1,x,f3.1', a, i, /silent & print, y, a, i, numlines(f)",
    "3.50000 4.50000 1 3 2 4 2",
  ],
])("%s", (_, statements, expected) => expect(sessionWithFile().run(statements)).toBe(expected));

test("a long keyword is cut as in IDL, with a warning, unless it is a HIERARCH card", () => {
  const { run, warnings } = sessionWithFile();
  run("sxaddpar, h, 'OBSERVATORY', 1 & sxaddpar, h, 'HIERARCH FEED ANGLE', 2");
  expect(run("print, sxpar(h, 'OBSERVAT'), sxpar(h, 'FEED ANGLE')")).toBe("1 2");
  expect(warnings).toEqual([expect.stringContaining("stored as OBSERVAT")]);
});

test("a real that looks like a NaN in the wrong byte order is recovered exactly", () => {
  const { run, warnings } = sessionWithFile();
  run("x = float([127b, 128b, 128b, 63b], 0) & openw, 1, f, /swap_endian & writeu, 1, x, x, x, x, x & close, 1");
  run("s = {a: 0., b: [0., 0.], c: complex(0)} & openr, 1, f & readu, 1, s & close, 1 & s = swap_endian(s)");
  expect([run("print, [s.a, s.b, real_part(s.c), imaginary(s.c)] eq x"), warnings]).toEqual(["1 1 1 1 1", []]);
});

test("integers beyond 2^53 come as exact strings, with a warning", () => {
  const { run, file, warnings } = sessionWithFile();
  run("mwrfits, {id: 0LL}, f");
  const bytes = fs.readFileSync(file);
  bytes.writeBigInt64BE(1237648720693755918n, 2 * 2880);
  fs.writeFileSync(file, bytes);
  expect(run("print, (mrdfits(f, 1)).id")).toBe("1237648720693755918");
  expect(warnings).toEqual([expect.stringContaining("given as strings")]);
});

test.each([
  ["mwrfits, {a: {b: 1}}, f", /cannot hold STRUCT/],
  ["h = headfits(f, exten=1) & sxaddpar, h, 'NAXIS2', 5 & modfits, f, 0, h, exten_no=1", /does not describe/],
  ["modfits, f, {a: 70000L}, exten_no=1", /cannot hold 70000/],
  ["x = mrdfits(f, 1, rows=[3])", /only 1 row/],
  ["x = mrdfits(f, 2)", /no extension 2/],
  ["openw, 1, f", /is a FITS file/],
  ["x = 1 & save, x, filename=f", /is a FITS file/],
])("%s is refused, and changes nothing", (statements, message) => {
  const { run, file } = sessionWithFile();
  run("mwrfits, {a: 1}, f");
  const before = fs.readFileSync(file);
  assertUserError(() => run(statements), message);
  expect([fs.readFileSync(file).equals(before), fs.readdirSync(path.dirname(file))]).toEqual([true, ["a.fits"]]);
});

test("a table with a damaged header or a missing end is read or refused", () => {
  const { run, file } = sessionWithFile();
  run("mwrfits, replicate({s: ['a', 'b'], m: intarr(2, 2), p: ptr_new([1d])}, 2), f");
  const bytes = fs.readFileSync(file);
  const edit = fc.tuple(fc.nat(16), fc.constantFrom(11, 12, 13, 20, 28, 29), fc.constantFrom(..."0159-.PQAXL "));
  const property = fc.property(fc.array(edit, { maxLength: 3 }), fc.constantFrom(0, 0, 2850), (edits, cut) => {
    const damaged = Buffer.from(bytes.subarray(0, bytes.length - cut));
    for (const [card, column, character] of edits) damaged.write(character, 2880 + 80 * card + column);
    fs.writeFileSync(file, damaged);
    unlessRefused(() => run("t = mrdfits(f, 1)"));
  });
  fuzz(property, 300);
});

describe.each([
  ["CROTA2", { CDELT1: -0.01, CDELT2: 0.02, CROTA2: 25 }],
  ["a CD matrix", { CD1_1: -0.01, CD1_2: 0.003, CD2_1: 0.002, CD2_2: 0.02 }],
  ["part of a PC matrix", { CDELT1: -0.01, CDELT2: 0.02, PC1_2: 0.3 }],
])("with %s", (_, scales) => {
  const cards = Object.entries({ CRVAL1: 83, CRVAL2: -5, CRPIX1: 2, CRPIX2: 0.5, ...scales });
  const setUp = `image = indgen(5, 3) & mkhdr, h, image & ${cards.map(([name, value]) => `sxaddpar, h, '${name}', ${value}d`).join(" & ")}`;
  const turns = [1, 2, 3, 4, 5, 6, 7].map((direction) => [
    `hrotate, image, h, new, newh, ${direction}`,
    `rotate(image, ${direction})`,
  ]);
  const mirrors = [1, 2].map((axis) => [
    `new = image & newh = h & hreverse, new, newh, ${axis}`,
    `reverse(image, ${axis})`,
  ]);

  test("hrotate and hreverse leave each pixel at its place on the sky", () => {
    const { run } = createGuideSession();
    run(`${setUp} & xyad, h, image[*] mod 5, image[*] / 5, ra, dec`);
    for (const [turn, expected] of [...turns, ...mirrors]) {
      run(`${turn} & n = sxpar(newh, 'NAXIS1') & k = indgen(15) & xyad, newh, k mod n, k / n, a, d`);
      const checks = `array_equal(new, ${expected}), max(abs([a - ra[new[*]], d - dec[new[*]]])) lt 1d-10`;
      expect([turn, words(run(`print, ${checks}`))]).toEqual([turn, "1 1"]);
    }
  });
});
