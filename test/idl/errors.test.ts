import fs from "node:fs";
import path from "node:path";
import { assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { createGuideSession, words } from "../support/guide";

const cases = [
  ["an undefined variable", "total = 1 & print, totl", /totl is undefined.*Did you mean total/],
  ["an unknown procedure", "boxcra, 3", /Unknown procedure boxcra.*Did you mean boxcar/],
  ["a function called as a procedure", "sqrt, 4", /sqrt is a function/],
  ["a keyword that a built-in lacks", "x = convol([1,2],[1],/edge_reflect)", /keyword edge_reflect is not supported/],
  ["an ambiguous keyword", "x = smooth([1,2,3],3,/edge)", /ambiguous/],
  ["a keyword given twice", "x = total([1],/nan,/na)", /given twice/],
  ["too many arguments", "x = abs(1,2)", /at most 1/],
  ["too few arguments", "x = strmid('a')", /missing.*strmid\(text, start/],
  ["a subscript out of range", "a=[1,2] & a[2]=0", /2 is out of range.*0 to 1/],
  ["a reversed range", "print, (indgen(5))[3:1]", /3:1 holds no element/],
  ["a store of the wrong length", "a=intarr(5) & a[0:2]=[1,2]", /2 values in 3 elements/],
  ["an insertion past the end", "a=intarr(5) & a[4]=[1,2]", /out of range/],
  ["strictarrsubs", "compile_opt strictarrsubs & print, ([1,2])[[5]]", /5 is out of range/],
  ["parentheses under idl2", "compile_opt idl2 & a=[1,2] & print, a(1)", /Unknown function or array a/],
  ["an array as a condition", "if [1,1] then print, 1", /One value is needed/],
  ["a case with no match", "case 1 of 2: print, 2 & endcase", /No branch/],
  ["a missing field", "print, !g.s[0].tsis", /no field tsis.*tsys/],
  ["mismatched structures", "x = [{a:1},{b:1.}]", /Conflicting/],
  ["an array in a scalar field", "!g.nfit = [1,2]", /Cannot store/],
  ["a null pointer", "print, *ptr_new()", /null/],
  ["an empty container", "print, *!g.s[0].data_ptr", /points to no data/],
  ["a constant", "!pi = 3", /cannot be replaced/],
  ["a fractional step of an integer loop", "for x=0,1,0.1 do print, x", /step.*is 0/],
  ["a missing label", "goto, nowhere", /no label nowhere/],
  ["a jump into a for loop", "goto, in\nfor i=0,1 do begin\nin:\nendfor", /jump to in.*not supported/],
  ["the wrong closer", "if 1 then begin\nendfor", /unexpected 'endfor'.*endif/],
  ["an else on its own line", "if 1 then begin\nendif\nelse print, 1", /unexpected 'else'/],
  ["a C comparison", "if x == 1 then print, 1", /Comparisons are eq/],
  ["message", "pro p\nmessage, 'bad scan'\nend\np", /P: bad scan/],
  ["letters that are no month", "x = bin_date('Sun anF  9 01:46:40 2001')", /cannot read 'Sun anF/],
  ["objects", "x = obj_new('thing')", /class thing is not supported.*thing__define/],
  ["dictionaries", "x = dictionary(1)", /dictionary is not supported/],
  ["a common block that nothing has declared", "common private", /private is not defined/],
  ["a calendar format", "print, 1, format='(C(CYI))'", /code C is not supported/],
  ["a 64-bit integer that would be inexact", "print, 2ll^60", /not supported.*2\^53/],
  ["endless recursion", "pro p\np\nend\np", /more than 500 deep/],
  ["deep brackets", `x = ${"(".repeat(300)}1${")".repeat(300)}`, /nested more than 256/],
  ["deep blocks", `${"if 1 then ".repeat(300)}x = 1`, /nested more than 256/],
  ["a long chain", `x = 1${"+1".repeat(1001)}`, /more than 1000 terms/],
  ["a huge array", "x = fltarr(100000L,100000L)", /at most 268435456 elements/],
  ["an empty array", "x = fltarr(0)", /1 or more/],
  ["a huge format", "print, format='(99999999X)'", /too large/],
  ["a format that takes no value", "print, 1, format='(1X)'", /no code for the values/],
  ["a string that doubles without end", "s='x' & while 1 do s+=s", /ran out of room/],
];

for (const [name, program, pattern] of cases) {
  test(`refused: ${name}`, () => assertUserError(() => createGuideSession().runScript(program), pattern));
}

test("what is just inside the limits runs", () => {
  const { runScript } = createGuideSession();
  const recursion = "function depth, n\nif n gt 0 then begin\nreturn, 1 + depth(n-1)\nendif\nreturn, 0\nend";
  const program = `${recursion}\nprint, depth(490), ${"(".repeat(250)}1${")".repeat(250)}, 0${"+1".repeat(1000)}`;
  expect(words(runScript(program))).toBe("490 1 1000");
});

test("an error gives the file, the line, its text and the call chain, and the session goes on", () => {
  const { runScript, run } = createGuideSession();
  const program = "function inner, a\n  return, a[9]\nend\npro outer\n  x = inner([1])\nend\nkept = 5\nouter\n";
  const expected =
    /job\.pro:2: Subscript 9 .*\n +2 \| return, a\[9\]\n +in inner, called from .*job\.pro:5\n +in outer, called from .*job\.pro:8$/;
  assertUserError(() => runScript(program, "job.pro"), expected);
  expect(words(run("print, kept"))).toBe("5");
});

test("a syntax error anywhere means that nothing runs", () => {
  const { runScript, takeOutput } = createGuideSession();
  assertUserError(() => runScript("print, 1\nfor i=0,1 do begin\nprint, 2\n"), /script\.pro:2: .*never closed/);
  expect(takeOutput()).toBe("");
});

test("text is never written over a FITS file", () => {
  const file = path.join(scratchFolder(), "raw.fits");
  fs.writeFileSync(file, "SIMPLE  =                    T");
  assertUserError(() => createGuideSession().run(`openw, 1, '${file}'`), /is a FITS file/);
  expect(fs.statSync(file).size).toBe(30);
});
