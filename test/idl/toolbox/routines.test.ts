// What the cases from GBTIDL's own code leave out: its quirks, continuum data and bad input.
import fs from "node:fs";
import path from "node:path";
import { catalogueLine } from "../../../src/lines/catalogue";
import { Continuum } from "../../../src/spectrum/continuum";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { createGuideSession, words } from "../../support/guide";
import { simulatedFile } from "../../support/observations";

const file = simulatedFile([{ mode: "OnOff", integrations: 1 }]);

function setUp() {
  const session = createGuideSession();
  session.run(`filein, '${file}' & getrec, 0 & data_copy, !g.s[0], dc & nan = !values.f_nan`);
  const numbers = (expression) =>
    words(session.run(`print, double(${expression}), format='(99E25.16)'`))
      .split(" ")
      .map(Number);
  return { ...session, numbers };
}

test.each([
  ["print, leftjustify('  abcdef', 3, 2)", "abc"],
  ["print, paddedstring([7.9, 100, -1])", "07 ** **"],
  ["print, compress_ints([1, 5, 9, 4], llimit=3, ulimit=6)", "3:6"],
  ["print, dmtodayno(1, 13, 2023)", "335"],
  ["print, makefitsdate(51544d + 86399.999d / 86400, precision=2)", "2000-01-02T00:00:00.00"],
  ["print, count_blanks(dc), count_blanks(!g.s[9]), count_blanks(3)", "0 0 -1"],
  ["print, doboxcar1d([3., nan, 3, 3, 6, 9], 3), format='(6F4.0)'", "3. NaN NaN 4. 6. 9."],
  ["print, doboxcar1d([2., 4, 8, nan, nan, 1], 2, /nan, missing=-9), format='(6F4.0)'", "3. 6. 8. -9. 1. 1."],
  ["print, make_gauss_data([500.], [1., 0, 1, 1, 5, 1], 0, 2), format='(F4.1)'", "2.0"],
  ["gauss_fx, [2., 0, 1], [8., 0, 2], f & print, f, format='(3F4.1)'", "0.5 8.0 4.0"],
  ["dc.beamxoff = 2 & dc.feedeoff = 3 & print, fix(dc.feedxoff), fix(dc.beameoff)", "2 3"],
  ["print, !g.interactive, hastty()", "0 0"],
  ["d = data_new([nan, nan]) & dcinterp, d, /quiet, ok=ok & print, ok", "0"],
  ["print, data_valid(getchunk(scan=1)) eq data_valid(dc)", "1"],
  ["chan & print, getstatsrange('x', 100, 20, 10), getstatsrange('x', 100, /full)", "10 20 0 99"],
  ["sum = {accum_struct} & sum.template = dc & dc.source = 'x' & print, sum.template.source", "LINE"],
  ["which, 'getps'", "getps is built in."],
])("%s", (line, expected) => {
  const { run, warnings } = setUp();
  expect([words(run(line)), warnings]).toEqual([expected, []]);
});

test.each([
  ["x = decompress_ints('5:2')", /descends/],
  ["x = getgal(5)", /needs a data container/],
  ["x = shiftvel([1., 2, 3], [1., 2])", /differ in length/],
  ["x = chdoppler(5., 10., 59000d)", /no place and time/],
  ["x = gauss_fits(findgen(9), findgen(9), 1, [0, 20], [1., 4, 2], 1, 50)", /region cannot be/],
  ["x = frame_velocity(dc, 'XYZ')", /no frame 'XYZ'/],
  ["widget_control, 7, /show", /widgets are not supported/],
  ["common gbtplot_common, mystate & mystate.bdrop = 3", /can be read, but not changed/],
])("%s is refused", (line, message) => expect(() => setUp().run(line)).toThrow(message));

test("offsets that sum to zero still shift, and /light gives v/c", () => {
  const { numbers } = setUp();
  assertClose(numbers("shiftvel([0d, 0], [5d3, -5d3])"), [5000, -5000], 1e-6);
  const [kmps, beta] = ["", ", /light"].map((keyword) => numbers(`chdoppler(5d, 10d, 2459000.5d${keyword})`)[3]);
  assertClose(beta * 299792.458, kmps, 1e-9);
});

test("sidereal time follows UT1, also at Greenwich", () => {
  const { run, numbers } = setUp();
  // At noon UTC on 1 January 2000, UT1 − UTC was 0.355 s; at noon UT1 the sidereal time was 280.46061837°.
  assertClose(numbers("juldaytolmst(2451545d, obslong=0) * 180 / !dpi"), [280.46061837 + (0.355 * 1.0027) / 240], 2e-5);
  run("known = utcinfoinp(2451545d, line)");
  assertClose(numbers("[known, utctout1(2451545d, line) * 86400]"), [1, 0.355], 0.004);
});

test("a position is the same whichever coordinates it is stored in", () => {
  const { run, numbers } = setUp();
  const all = (dc) => numbers(`[getradec(${dc}), getgal(${dc}), getazel(${dc}), gethadec(${dc}), getha(${dc})]`);
  const expected = all("dc");
  assertClose(expected.slice(0, 2), [150, 40], 1e-9);
  for (const [mode, read] of Object.entries({ AZEL: "getazel", GALACTIC: "getgal", HADEC: "gethadec" })) {
    run(`d = dc & p = ${read}(dc) & d.coordinate_mode = '${mode}' & d.equinox = 0`);
    run("d.longitude_axis = p[0] & d.latitude_axis = p[1]");
    assertClose(all("d"), expected, 0.01);
  }
});

test("continuum data give a position for each sample", () => {
  const { g, numbers } = setUp();
  const samples = new Continuum(Float32Array.of(1, 2), { coordinate_mode: "GALACTIC" });
  samples.series.longitude_axis.value = Float64Array.of(0, 0);
  samples.series.latitude_axis.value = Float64Array.of(90, 0);
  g.c[0] = samples;
  // The Galactic pole and centre.
  assertClose(numbers("getradec(!g.c[0])"), [192.85948, 27.12825, 266.40499, -28.93617], 1e-4);
  expect(numbers("size(getgal(!g.c[0]), /dimensions)")).toEqual([2, 2]);
});

test("feed offsets move an element, /remove takes them out again, and undo takes that back", () => {
  const { run, g, numbers } = setUp();
  const [, elevation] = numbers("getazel(!g.s[0])");
  run("!g.s[0].feedeoff = 0.1d & !g.s[0].feedxoff = 0.2d & dcdofeedoffsets, !g.s[0]");
  assertClose(numbers("getazel(!g.s[0])")[1], elevation - 0.1, 1e-5);
  const moved = g.s[0].latitude_axis;
  run("dcdofeedoffsets, !g.s[0], /remove");
  assertClose([g.s[0].longitude_axis, g.s[0].latitude_axis], [150, 40], 1e-5);
  run("undo");
  expect(g.s[0].latitude_axis).toBe(moved);
});

test("gauss_fits takes descending x, and holds what parinfo fixes", () => {
  const { run, numbers } = setUp();
  run("x = 50 - dindgen(50) & y = 3 * exp(-4 * alog(2d) * ((x - 20) / 6)^2)");
  run("f = gauss_fits(x, y, 1, [0, 49], [2., 21, 5], 1, 100, c)");
  assertClose(numbers("c"), [3, 20, 6], 1e-5);
  run("held = replicate({fixed: 0}, 3) & held[2].fixed = 1");
  run("f = gauss_fits(x, y, 1, [0, 49], [2., 21, 5], 1, 100, c, e, parinfo=held, /quiet)");
  // The best height at a wrong width w is 3·√(2·6² / (6² + w²)).
  assertClose(numbers("[c, e[2]]"), [3 * Math.sqrt(72 / 61), 20, 5, 0], 1e-3);
});

test("accumulate keeps each weight with its channel when there are blanks", () => {
  const { run, numbers } = setUp();
  run("sum = {accum_struct} & accumulate, sum, [nan, 2, 3], 1, 10, 1, 1, 1, wt=[1, 2, 4]");
  expect(numbers("[*sum.data_ptr, *sum.wt_ptr]")).toEqual([0, 4, 12, 0, 2, 4]);
});

test("dcspurinterp cleans every spectrum of an array, and counts those without spurs", () => {
  const { run, numbers, warnings } = setUp();
  run("c = [data_new([1., 9, 3]), data_new([1., 9, 5]), data_new([1., 9, 7])]");
  run("for i = 0, 1 do begin & c[i].vsprval = 0 & c[i].vsprpix = 1 & c[i].vspdelt = 10 & endfor & dcspurinterp, c");
  expect([0, 1, 2].flatMap((i) => numbers(`(*c[${i}].data_ptr)[1]`))).toEqual([2, 3, 9]);
  expect(warnings).toEqual([expect.stringMatching(/^1 of 3 spectra/)]);
});

test("a relative axis is taken from the plot's own type of x only", () => {
  const { run, numbers, g } = setUp();
  run("common gbtplot_common, mystate, xarray & show & setxunit, 'MHz' & setframe, 'TOPO'");
  const velocities = numbers("(makeplotx(dc, type=2))[0:1]");
  run("setabsrel, 'Rel' & widget_control, mystate.main, /show");
  const firstMHz = (-g.s[0].reference_channel * g.s[0].frequency_interval) / 1e6;
  assertClose(numbers("[(makeplotx(dc))[0], xarray[0], mystate.xscale]"), [firstMHz, firstMHz, 1e6], 1e-9);
  expect(numbers("(makeplotx(dc, type=2))[0:1]")).toEqual(velocities);
});

test("the old field type marks the unidentified lines of the catalogue", () => {
  const { run, g } = setUp();
  g.molecules = ["Ammonia", "unidentified"].map((name) => catalogueLine({ freq: 23694, formula: "", name }));
  expect(words(run("print, !g.molecules.type eq 'U'"))).toBe("0 1");
});

test("which_routine and get_usage find a user's file", () => {
  const { run, finish, guide } = setUp();
  const own = path.join(scratchFolder(), "twice.pro");
  fs.writeFileSync(own, ";+\n; Doubles.\n; @param x The number.\n;-\nfunction twice, x\nreturn, 2 * x\nend\n");
  expect(run(`print, get_usage('${own}', /verbose), format='(A)'`)).toMatch(
    /^twice\(.*x.*\)\nDoubles.\nx: The number.\n$/,
  );
  finish(guide.runScript(own));
  expect(run("print, which_routine('twice')")).toBe(`${own}\n`);
});
