// IDL's file routines against GDL with the astronomy library, scipy, astropy and fitsverify.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../../support/assertions";
import { ROOT, scratchFolder } from "../../support/files";
import { createGuideSession, words } from "../../support/guide";
import { runGbt, runPython } from "../../support/processes";

const LIBRARIES = "/usr/share/gnudatalanguage";
const testWithGdl = fs.existsSync(`${LIBRARIES}/astrolib`) ? test : test.skip;
const program = (name) => path.join(ROOT, "test/idl/file-programs", name);

function runGdl(names, cwd) {
  // Debian's library calls these two of Coyote's without depending on it.
  fs.writeFileSync(path.join(cwd, "cgerrormsg.pro"), "function cgerrormsg, quiet=q\nreturn, 0\nend\n");
  fs.writeFileSync(
    path.join(cwd, "setdefaultvalue.pro"),
    "pro setdefaultvalue, a, b\nif ~n_elements(a) then a = b\nend\n",
  );
  const env = { PATH: process.env.PATH, SHELL: "/bin/sh", TERM: "xterm", HOME: cwd, GDL_PATH: `+${LIBRARIES}` };
  const input = names.map((name) => `.run ${program(name)}\n`).join("");
  return words(spawnSync("gdl", ["-quiet"], { cwd, env, input, encoding: "utf8", timeout: 100_000 }).stdout);
}

const ours = scratchFolder();
let peer;
beforeAll(() => {
  for (const name of ["fits.pro", "save.pro"]) runGbt([program(name)], { cwd: ours });
  createGuideSession().run(
    `f = '${ours}/more.fits' & sxaddpar, h, 'EXTEND', 'T' & sxaddpar, h, 'NOTE', strjoin(replicate('ab', 50))` +
      " & writefits, f, [1ul, 4000000000ul], h, /checksum & mwrfits, [{p: ptr_new([1, 2])}, {p: ptr_new([3])}], f",
  );
  peer = runPython(path.join(__dirname, "idl_files.py"), ours);
});

testWithGdl.each(["binary", "fits"])("GDL prints what %s.txt holds", (name) => {
  expect(runGdl([`${name}.pro`], scratchFolder())).toBe(words(fs.readFileSync(program(`${name}.txt`), "utf8")));
});

testWithGdl("gbt and GDL restore each other's save files", () => {
  const theirs = scratchFolder();
  runGdl(["save.pro"], theirs);
  const expected = words(fs.readFileSync(program("restore.txt"), "utf8"));
  expect(runGdl(["restore.pro"], ours)).toBe(expected);
  expect(words(runGbt([program("restore.pro")], { cwd: theirs }).stdout)).toBe(expected);
});

test("scipy reads our save files", () => {
  const values = [
    200,
    -3,
    65000,
    -5e9,
    [
      [0, 1],
      [2, 3],
      [4, 5],
    ],
    [0, 1, 2, 3, 4],
    [1.5, 7],
    [4, 5],
    "abcde",
  ];
  expect(peer.saved).toEqual([values, values]);
});

test("the files by IDL itself that come with scipy are restored with scipy's numbers", () => {
  expect(Object.keys(peer.samples).length).toBeGreaterThan(40);
  for (const [file, totals] of Object.entries(peer.samples)) {
    const { run, warnings } = createGuideSession();
    run(`restore, '${file}'`);
    for (const [name, total] of Object.entries(totals)) {
      if (warnings.join().includes(`${name} holds a 64-bit`)) expect(Math.abs(total)).toBeGreaterThan(2 ** 53);
      else if (total === null) expect(Number(run(`print, n_elements(${name})`))).toBeGreaterThan(0);
      else {
        run(`v = ${name} & while size(v, /type) eq 10 do v = *v`);
        const sum = Number(run("print, total(double(v)), format='(e26.17)'"));
        expect([file, Math.abs(sum - total) <= 1e-12 * Math.abs(total)]).toEqual([file, true]);
      }
    }
  }
});

test("astropy reads our FITS files, and fitsverify passes them", () => {
  expect(peer.table).toEqual([
    [
      [0, 1],
      [2, 3],
      [4, 5],
    ],
    [1, 2, 50000],
    [true, false, true],
    [0.125, 1e10],
  ]);
  expect(peer.more).toEqual([[1, 4e9], 1, "ab".repeat(50), [[1, 2], [3]]]);
  const files = ["i", "u", "s", "t", "b", "more"].map((name) => `${name}.fits`);
  const { stdout } = spawnSync("fitsverify", ["-q", ...files], { cwd: ours, encoding: "utf8" });
  expect(words(stdout)).toBe(files.map((file) => `verification OK: ${file}`).join(" "));
});

test.each(["TAN", "SIN", "CAR", "SFL", "GLS"])("xyad agrees with astropy on oblong pixels in %s", (code) => {
  const line = `xyad, headfits('${ours}/${code}.fits'), 19, 8, l, b & print, l, b, format='(2f20.12)'`;
  const position = words(createGuideSession().run(line)).split(" ").map(Number);
  position.forEach((angleDeg, axis) => assertClose(angleDeg, peer.positions[code][axis], 1e-9));
});

test("mrdfits reads astropy's tables", () => {
  const { run } = createGuideSession();
  run(`f = '${ours}/astropy.fits' & t = mrdfits(f, 'mixed', /dscale) & a = mrdfits(f, 2)`);
  expect(words(run("print, t.date_obs, t.u, fix([t[1].m[2, 0], t.l4_v, t.s]) & print, float([t[1].v, a.x])"))).toBe(
    "ab cdef 1 4000000000 8 1 2 101 102 2.50000 3.50000 1.25000 -2.50000",
  );
});
