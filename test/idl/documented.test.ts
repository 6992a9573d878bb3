// What GDL 1.0 lacks or does otherwise. The expected values follow IDL's documentation, worked by hand.
import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { createGuideSession, words } from "../support/guide";

const cases = [
  ["an unclosed string ends with its line", "print, 'open ; still text\nprint, 2", "open ; still text 2"],
  ["a string may start with a digit", 'print, "12 K", "17', "12 K 15"],
  ["strings that start as octal constants do", `print, ["1, 2","3, 4"], "1) a" + "7)"`, "1, 2 3, 4 1) a7)"],
  ["two octal constants in two statements", 'a = "101B & b = "102B & print, string([a, b])', "AB"],
  ["two octal constants in one sum", 'print, string("100B + "1B)', "A"],
  ["an octal constant before a string", 'print, string("101B) + "b"', "Ab"],
  ["a scalar named like an unused function has element 0", "dist=2.5 & print, dist(0)", "2.50000"],
  [
    "message speaks for the caller with level",
    "pro inner\nmessage, 'bad', level=-1\nend\npro outer\ninner\nend\ncatch, e\nif e eq 0 then outer\nhelp, /last_message",
    "OUTER: bad",
  ],
  [
    "scope_varfetch creates a variable in the caller, and stores into a field",
    "pro fill\n(scope_varfetch('n', level=-1, /enter)) = 4\n(scope_varfetch('s', level=-1)).a = 5\nend\ns={a:0} & fill & ok=execute('print, n, s.a')",
    "4 5",
  ],
  [
    "scope_varname names what was passed",
    "pro show_name, x\nprint, scope_varname(x, level=-1), arg_present(x)\nend\nflux=1 & show_name, flux & show_name, 2",
    "FLUX 1 0",
  ],
  [
    "heap_free follows structures",
    "p=ptr_new(1) & s={q:ptr_new({p:p})} & heap_free, s & print, ptr_valid([p,s.q])",
    "0 0",
  ],
  ["print leaves out colour codes", "print, string(27b) + '[31;3mred' + string(27b) + '[0m'", "red"],
  [
    "anonymous structures of one layout need not share their names",
    "x=[{a:1},replicate({b:2},2)] & s={p:{a:1,c:2.}} & s.p={z:3,y:4.} & print, x.a, s.p.c",
    "1 2 2 4.00000",
  ],
  ["file_basename /fold_case", "print, file_basename(['a/B.PRO', 'c.txt'], '.pro', /fold_case)", "B c.txt"],
  ["cv_coord", "print, round(cv_coord(from_rect=[0,3.,3], /to_sphere, /degrees))", "90 45 4"],
  ["a sign may follow an operator", "print, 2*-3, 2.^-1, 4--1", "-6 0.500000 5"],
  ["a comment may stand inside a continued line", "print, 1, $\n; note\n\n 2", "1 2"],
  ["empty statements", "& print, 1 & & print, 2 &", "1 2"],
  ["a float loop", "for x=0.,1.,0.5 do print, x", "0.00000 0.500000 1.00000"],
  ["a loop index widens for a large limit", "for i=0,40000 do n=i & help, n", "N LONG = 40000"],
  ["a negative stride", "print, (indgen(9))[8:2:-3]", "8 5 2"],
  [
    "!null in concatenation and subscripts",
    "a=[] & a=[a,4,5] & a[where(a gt 9,/null)]=0 & print, a, a eq !null",
    "4 5 0",
  ],
  ["parentheses pass by value", "pro twice, x\nx *= 2\nend\nx=1 & twice, (x) & print, x", "1"],
  ["logical_predicate", "compile_opt logical_predicate\nif 2 then print, 'yes'", "yes"],
  [
    "a subscript with a call is worked out once",
    "function next\ncommon c, n\nreturn, n++\nend\ncommon c, n\nn=0 & a=[0,0] & a[next()] += 5 & print, a, n",
    "5 0 1",
  ],
  [
    "a call cannot change what the expression has read",
    "function wipe, a\na[*]=0\nreturn, 1\nend\na=fltarr(999)+2 & print, (a*3 + wipe(a))[0]",
    "7.00000",
  ],
  [
    "a variable is not overwritten by arithmetic on it",
    "a=findgen(999) & b=(a)*2+float(a)+reform(a) & print, a[1], b[1]",
    "1.00000 4.00000",
  ],
  [
    "an array hides a library function, and a scalar does not",
    "avg=[5,6] & mean=mean(avg) & print, avg(1), mean([1,3])",
    "6 2.00000",
  ],
  [
    "an index array subscripts an array named like an unused function",
    "variance=[5,6,7] & print, variance([0,2])",
    "5 7",
  ],
  ["a function that has been used goes on being called", "minmax=minmax([4,1,2]) & print, minmax([1,0,0])", "0 1"],
  ["bin_date", "print, bin_date('Sun Sep  9 01:46:40 2001')", "2001 9 9 1 46 40"],
  ["int_tabulated is exact for a cubic on an even grid", "x=dindgen(9) & print, int_tabulated(x, x^3)", "1024.0000"],
  ["int_tabulated on an uneven grid", "x=[7.,0,1,3] & print, int_tabulated(x, 2*x+1, /sort)", "56.0000"],
  ["settings for the look of a plot are accepted", "!p.charsize=2 & !more=0 & print, !p.charsize", "2.00000"],
  ["a jump into an if block", "goto, in\nif 0 then begin\nprint, 1\nin: print, 2\nendif\nprint, 3", "2 3"],
  ["catch inside a loop", "for i=0,2 do begin\ncatch, e\nif e ne 0 then continue\nprint, ([7,8])[2-i]\nendfor", "8 7"],
  [
    "on_ioerror takes a failed conversion",
    "on_ioerror, bad\nx=float('none')\nprint, 'no'\nbad: print, 'taken'",
    "taken",
  ],
  ["an exponent in text that becomes an integer", "print, long('1e3')", "1000"],
  ["a format stops at the first code without a value", `print, 1, format='(I2," and ",I2," more")'`, "1 and"],
  ["T moves to a column", `print, 'a', 'b', format='(A,T4,A)'`, "a b"],
  ["F0.0 keeps the point", "print, 3.4, format='(F0.0)'", "3."],
  ["median /even", "print, median([1,2,3,4],/even)", "2.50000"],
  ["a running median leaves the ends", "print, fix(median([1,5,2,8,3,9],3))", "1 2 5 3 8 9"],
  ["stddev of blanked data", "print, stddev([1,!values.f_nan,3])", "NaN"],
  ["a blank spoils only its own windows", "print, finite(smooth([1.,2,!values.f_nan,4,5,6,7],3))", "1 0 0 0 1 1 1"],
  ["smooth leaves the border of an image", "print, fix(smooth(findgen(3,3)^2,3))", "0 1 4 9 22 25 36 49 64"],
  ["interpol on a falling axis", "print, interpol([3.,1,4],[2,1,0],0.5)", "2.50000"],
  ["poly_fit reports too few points through status", "print, poly_fit([1.],[2.],1,status=s), s", "NaN 1"],
  ["poly_fit gives a column", "help, poly_fit([0,1,2],[1,3,5],1)", "<Expression> FLOAT = Array[1, 2]"],
  [
    "avg counts dimensions from 0",
    "print, avg([1,2]), avg(indgen(2,2),0), minmax([3,1,2])",
    "1.50000 0.500000 2.50000 1 3",
  ],
  ["signum and gaussint", "print, signum([-2,0,3]), gaussint(1.)", "-1 0 1 0.841345"],
  // The first outputs of MT19937 from seed 1 are 1791095845 and 4282876139.
  [
    "randomu is the Mersenne Twister",
    "s=1 & print, randomu(s), randomu(s), randomu(1,/long)",
    "0.417022 0.997185 895547922",
  ],
  [
    "systime of a given moment",
    "print, systime(0, 86400*4, /utc), systime(0, 0, /julian, /utc), format='(A,F11.1)'",
    "Mon Jan 5 00:00:00 1970 2440587.5",
  ],
  ["wait, tic and toc", "tic & wait, 0.01 & print, toc() ge 0.009", "1"],
  [
    "isa and typename",
    "print, isa(1,/integer), isa(1,/float), isa([1.],'float',/array), isa(no), typename({a:1})",
    "1 0 1 0ANONYMOUS",
  ],
  [
    "GBTIDL's constants and colours",
    "print, !gc.light_c, !gc.eV2erg, !red, !blue",
    "299792.46 1.6021773e-12 255 16711680",
  ],
];

for (const [name, program, expected] of cases) {
  test(name, () => expect(words(createGuideSession().runScript(program))).toBe(expected));
}

const numericCases = [
  ["savgol, 5-point quadratic", "x = savgol(2,2,0,2)*35", [-3, 12, 17, 12, -3], 1e-5],
  ["savgol, first derivative", "x = savgol(2,2,1,2)*10", [-2, -1, 0, 1, 2], 1e-5],
  ["savgol, one-sided", "x = savgol(2,0,0,1,/double)*6", [-1, 2, 5], 1e-12],
  [
    "poly_fit far from the origin",
    "t = 1d9+dindgen(50) & c = poly_fit(t,3+2*(t-1d9),1) & x = [c[0]/1d9, c[1]]",
    [-2 + 3e-9, 2],
    1e-10,
  ],
  // The residuals are (1, -2, 1)/6, so the variance is 1/6; the inverse normal matrix has 5/6 and 1/2 on its diagonal.
  [
    "linfit's errors are scaled by the scatter",
    "c = linfit([0,1,2],[0,0,1],sigma=x)",
    [Math.sqrt(5 / 36), Math.sqrt(1 / 12)],
    1e-6,
  ],
  [
    "gaussfit",
    "t = dindgen(80) & y = gaussfit(t, 3*exp(-((t-30)/4)^2/2)+1+t/100, x, nterms=5)",
    [3, 30, 4, 1, 0.01],
    1e-6,
  ],
  // GDL's median(/even) is wrong on these floats. The value is the biweight formula in numpy.
  ["robust_sigma", "x = [robust_sigma([0.3,-0.1,0.2,25,-0.4,0.1,0,-0.2,0.5,-0.3,0.7,0.15])]", [0.3653102], 1e-6],
  // Each pair is the mean and the variance, over their true values.
  ["Poisson deviates", "r = randomu(7,40000,poisson=50) & x = [mean(r), variance(r)]/50", [1, 1], 0.03],
  ["binomial deviates", "r = randomu(7,40000,binomial=[100,.2]) & x = [mean(r)/20, variance(r)/16]", [1, 1], 0.03],
  ["gamma deviates", "r = randomu(7,40000,gamma=3) & x = [mean(r), variance(r)]/3", [1, 1], 0.03],
  ["randomn", "r = randomn(7,100000) & x = [mean(r), stddev(r)]", [0, 1], 0.01],
];

for (const [name, program, expected, tolerance] of numericCases) {
  test(name, () => {
    const { run, guide } = createGuideSession();
    run(program);
    assertClose(guide.variables.get("x"), expected, tolerance);
  });
}

describe("readcol", () => {
  const table = "name  scan flux\n# 1 2 3\nA, 1, 1.5\n\nB\t40000\t2d3 extra\nC 3 none\nD 4 NaN\n";
  const cases = [
    [
      "skips lines that do not parse",
      "a, b, c, f='A,L,F', comment='#'",
      "a, b, c",
      "A B D 1 40000 4 1.50000 2000.00 NaN",
    ],
    [
      "X skips a column, and the rest are floats",
      "b, c, format='(X)', skipline=2, numline=1",
      "b, c",
      "1.00000 1.50000",
    ],
    ["count and delimiter", "a, b, format='A10,I', delim=',', count=n", "n, a, b", "1 A 1"],
  ];
  for (const [name, args, shown, expected] of cases) {
    test(name, () => {
      const file = path.join(scratchFolder(), "a table é.txt");
      fs.writeFileSync(file, table.replaceAll("\n", "\r\n"));
      expect(words(createGuideSession().run(`readcol, '${file}', ${args} & print, ${shown}`))).toBe(expected);
    });
  }
});

test("read takes the type of its variable, or float", () => {
  const { run } = createGuideSession({ answers: ["2.5", "NGC 1", "7.9, 8", "yes"] });
  const program = "s='' & n=[0,0] & read, x, prompt='?' & read, 'Name', s & read, n & print, x, s, n, get_kbrd(1)";
  expect(words(run(program))).toBe("2.50000NGC 1 7 8 y");
});

test("a failed conversion and a division by zero warn once, and go on", () => {
  const { run, warnings } = createGuideSession();
  expect(words(run("for i=0,2 do x = [fix('a'), 5/0] & print, x"))).toBe("0 5");
  expect(warnings).toEqual(["Cannot convert 'a' to INT; 0 is used.", "Integer divide by 0."]);
});

test("a function that ends without return gives 0, with a warning", () => {
  const { runScript, warnings } = createGuideSession();
  expect(words(runScript("function menu\nend\nhelp, menu()"))).toBe("<Expression> INT = 0");
  expect(warnings).toEqual([expect.stringMatching(/menu ended without returning/)]);
});
