// The language against GDL, an independent implementation. Where GDL departs from what IDL documents, the case is in
// test/idl/documented.test.ts instead.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { assertAgree, PROGRAM, RESULTS, shownValues } from "../../idl/libraries/gdl-cases";
import { scratchFolder } from "../../support/files";
import { expressionText, expressionTrees, programs, withoutTrailingBlanks } from "../../support/idl-programs";
import { runGbt } from "../../support/processes";

const describeWithGdl = spawnSync("gdl", ["--version"]).error ? describe.skip : describe;

/** Where Debian's gdl-astrolib and gdl-mpfit go, beside GDL's own library. */
const LIBRARIES = "/usr/share/gnudatalanguage";
const testWithLibrary = (...names) =>
  names.every((name) => fs.existsSync(path.join(LIBRARIES, name))) ? test : test.skip;

/** Not inherited: GDL's `spawn` halts without $SHELL, and its `print` wraps by $TERM and $COLUMNS. */
const GDL_ENV = {
  PATH: process.env.PATH,
  SHELL: "/bin/sh",
  TERM: "xterm",
  ...(fs.existsSync(LIBRARIES) && { GDL_PATH: `+${LIBRARIES}` }),
};

function runGdl(file, cwd = scratchFolder()) {
  const options = {
    cwd,
    env: { ...GDL_ENV, HOME: cwd },
    input: `.run ${file}\n`,
    encoding: "utf8",
    timeout: 60_000,
    maxBuffer: 2 ** 24,
  };
  const { stdout, stderr, status } = spawnSync("gdl", ["-quiet"], options);
  expect({ status, halted: /Execution halted|syntax error/.test(stderr) && stderr }).toEqual({
    status: 0,
    halted: false,
  });
  return withoutTrailingBlanks(stdout);
}

/** GDL's median(/even) is wrong. This folder holds the library's robust routines, changed to call a right one. */
function folderWithMendedMedian() {
  const folder = scratchFolder();
  const median = `function even_median, x, even=even, double=double
    n = n_elements(x) & sorted = x[sort(x)]
    return, (sorted[(n - 1) / 2] + sorted[n / 2]) / 2.
    end\n`;
  fs.writeFileSync(path.join(folder, "even_median.pro"), median);
  for (const name of fs.readdirSync(path.join(LIBRARIES, "astrolib"))) {
    if (!/^(rob|resistant_mean|biweight_mean|meanclip)/.test(name)) continue;
    const text = fs.readFileSync(path.join(LIBRARIES, "astrolib", name), "latin1");
    fs.writeFileSync(path.join(folder, name), text.replace(/\bmedian\((?=.*\/even)/gi, "even_median("), "latin1");
  }
  return folder;
}

/** Runs statements that print one line each through both, and pairs each with its line. */
function compareLines(setUp, statements) {
  const file = path.join(scratchFolder(), "generated.pro");
  fs.writeFileSync(file, [setUp, ...statements, "end\n"].join("\n"));
  const labelled = (text) =>
    text
      .trimEnd()
      .split("\n")
      .map((line, i) => `${statements[i]} => ${line.replace(/-(NaN|0\.0+\b)/g, "$1").replace(/\s+/g, " ")}`);
  const theirs = labelled(runGdl(file));
  expect(theirs).toHaveLength(statements.length);
  expect(labelled(withoutTrailingBlanks(runGbt([file]).stdout))).toEqual(theirs);
}

describeWithGdl("GDL", () => {
  for (const { name, file, printed } of programs) {
    const testIfAble = name === "astrolib.pro" ? testWithLibrary("astrolib") : test;
    testIfAble(`${name} prints the same in both, and as recorded`, () => {
      const theirs = runGdl(file);
      expect(withoutTrailingBlanks(runGbt([file]).stdout)).toBe(theirs);
      expect(theirs).toBe(printed);
    });
  }

  testWithLibrary("astrolib", "mpfit")("the built-in libraries agree with the astronomy library and MPFIT", () => {
    const file = path.join(scratchFolder(), "libraries.pro");
    fs.writeFileSync(file, PROGRAM);
    const theirs = shownValues(runGdl(file, folderWithMendedMedian()));
    const ours = shownValues(runGbt([file]).stdout);
    for (const { label, tolerance } of RESULTS) assertAgree(ours.get(label), theirs.get(label), tolerance);
  });

  testWithLibrary("mpfit")("MPFIT runs from $IDL_PATH as it is, and fits the same", () => {
    const file = path.join(scratchFolder(), "fit.pro");
    fs.writeFileSync(
      file,
      `function bump, x, p
        return, p[0]*exp(-0.5*((x-p[1])/p[2])^2) + p[3]
      end
      x = dindgen(200) & y = bump(x, [3d,90,12,1]) + 0.1*sin(x*x)
      print, mpfitfun('bump', x, y, y*0+0.1, [2d,80,10,0], perror=errors, /quiet), format='(4F12.5)'
      print, errors, format='(4F12.5)'
      limits = replicate({fixed:0, limited:[0,0], limits:[0d,0d]}, 4)
      limits[3].fixed = 1 & limits[2].limited[1] = 1 & limits[2].limits[1] = 11
      print, mpfitfun('bump', x, y, y*0+0.1, [2d,80,10,1], parinfo=limits, /quiet), format='(4F12.5)'
      end\n`,
    );
    const theirs = runGdl(file);
    expect(theirs).toMatch(/^(( +\d+\.\d{5}){4}\n){3}$/);
    expect(runGbt([file], { env: { IDL_PATH: path.join(LIBRARIES, "mpfit") } }).stdout).toBe(theirs);
  });

  const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 2024, numRuns });
  const ARITHMETIC = ["+", "-", "*", "<", ">", "lt", "ge", "eq"];

  test("random integer expressions have the same type and value", () => {
    const leaves = ["3b", "200b", "7", "(-12)", "300", "32767", "9L", "(-70000L)", "123456789L", "(k/7)", "(k mod 7)"];
    const trees = sample(expressionTrees(leaves, [...ARITHMETIC, "and", "or"]), 1000);
    compareLines(
      "k = -45",
      trees.map((tree) => `help, ${expressionText(tree)}`),
    );
  });

  test("random mixed expressions have the same type and value", () => {
    const leaves = [
      "3b",
      "7",
      "(-12)",
      "16777217L",
      "0.1",
      "2.5",
      "(-1e-3)",
      "3e7",
      "0.1d",
      "1d9",
      "(1/3.)",
      "!pi",
      "(1.1^2)",
    ];
    const trees = sample(expressionTrees(leaves, ARITHMETIC), 1000);
    compareLines(
      "",
      trees.map((tree) => `x = ${expressionText(tree)} & print, size(x,/type), double(x), format='(I2,E26.16)'`),
    );
  });

  test("random expressions of long arrays have the same type, length and elements", () => {
    const setUp = "f = findgen(600)/7 & d = dindgen(500)*0.3d - 20 & k = indgen(550)*70 & l = lindgen(700)*50021L";
    const trees = sample(expressionTrees(["f", "f", "d", "k", "l", "0.1", "3", "(f/3)", "(k/3)"], ARITHMETIC), 500);
    const show = "print, size(x,/type), n_elements(x), double(x[[1,333,499]]), format='(2I4,3E26.16)'";
    compareLines(
      setUp,
      trees.map((tree) => `x = ${expressionText(tree)} & ${show}`),
    );
  });

  test("random numbers are written the same in each format", () => {
    const numbers = fc.tuple(
      fc.noBias(fc.integer({ min: -99999999, max: 99999999 })),
      fc.integer({ min: -14, max: 6 }),
      fc.constantFrom("e", "d"),
    );
    const formats = fc.constantFrom("", "F12.3", "F0.2", "F8.0", "E14.5", "e10.2", "G16.8", "F-12.1", "F012.4");
    const statements = sample(fc.tuple(numbers, formats), 1000).map(
      ([[digits, exponent, letter], format]) =>
        `print, '|', ${digits}${letter}${exponent}, '|'${format && `, format='(A,${format},A)'`}`,
    );
    compareLines("", statements);
  });
});
