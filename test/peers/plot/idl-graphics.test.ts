// IDL's graphics against GDL for numbers, and against Ghostscript for the files.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { runGbt } from "../../support/processes";

const LIBRARIES = "/usr/share/gnudatalanguage";
const describeWithGdl = fs.existsSync(path.join(LIBRARIES, "astrolib")) ? describe : describe.skip;

const PROGRAM = `pro say, name, values
  print, name, double(values[*]), format='(a, 800(1x, g0.8))'
end
set_plot, 'z'
for i = 1, 60 do begin
  low = 37d * sin(i * 1.7d) * 10d^(i mod 7 - 3)
  span = 10d^(i / 13d - 2)
  plot, low + [0, span], abs(low) + [0, span], ynozero=i mod 2
  say, 'ranges', [!x.crange, !y.crange] / span
endfor
plot, [3, 970], [0.02, 14.3], /xlog, /ylog, position=[0.2, 0.3, 0.7, 0.9]
say, 'scales', [!x.crange, !y.crange, !x.s, !y.s, (convert_coord([10, 500], [1, 3], /data, /to_normal))[*]]
!p.multi = [0, 3, 2]
for i = 1, 7 do begin
  plot, [0, 1], xmargin=[0, 0], ymargin=[0, 0]
  say, 'cells', [!p.multi[0], !x.window, !y.window]
endfor
say, 'bytes', [bytscl([-1.0, 0.3, 2.5, 7]), bytscl([0, 3, 50, 77], top=99), bytscl([1.0, 2, 3, 4], min=1.5, max=3.5)]
plothist, sin(findgen(200)) * 3, x, y, bin=0.7, /noplot
say, 'histogram', [x, y]
plothist, indgen(30)^2 mod 11, x, y, bin=2, /noplot
say, 'histogram', [x, y]
tables = [indgen(23), 24, 25, 33, 34, 38, 39, 40]
for i = 0, n_elements(tables) - 1 do begin
  loadct, tables[i], /silent
  tvlct, r, g, b, /get
  say, 'table', [r, g, b]
endfor
end
`;

const numbersIn = (printed, name) =>
  printed
    .split("\n")
    .flatMap((line) => (line.startsWith(`${name} `) ? line.trim().split(/\s+/).slice(1).map(Number) : []));

describeWithGdl("beside GDL", () => {
  let ours;
  let theirs;

  beforeAll(() => {
    const cwd = scratchFolder();
    fs.writeFileSync(path.join(cwd, "cases.pro"), PROGRAM);
    const env = { PATH: process.env.PATH, SHELL: "/bin/sh", TERM: "xterm", HOME: cwd, GDL_PATH: `+${LIBRARIES}` };
    theirs = spawnSync("gdl", ["-quiet"], { cwd, env, input: ".run cases.pro\n", encoding: "utf8" }).stdout;
    ours = runGbt(["cases.pro"], { cwd }).stdout;
  });

  // Ranges are in spans of the data, and printed to 8 digits. The tables are straight lines through a few levels.
  test.each([
    ["ranges", 0.01],
    ["scales", 1e-5],
    ["cells", 1e-4],
    ["bytes", 0],
    ["histogram", 1e-5],
    ["table", 8],
  ])("%s", (name, tolerance) => {
    expect(numbersIn(theirs, name).length).toBeGreaterThan(0);
    assertClose(numbersIn(ours, name), numbersIn(theirs, name), tolerance);
  });
});

test("Ghostscript reads every page of a file that the script never closed", () => {
  const cwd = scratchFolder();
  const lines = [
    "set_plot, 'ps' & device, filename='a.ps', /landscape",
    "plot, [1, 2], title='First (50%)', xtitle='km s!U-1!N' & polyfill, [0, 1, 1], [0, 0, 1], color=100",
    "tvscl, findgen(4, 4)",
    "plot, [1, 2], title='Second !4a'",
  ];
  expect(
    runGbt(
      lines.flatMap((line) => ["-e", line]),
      { cwd },
    ),
  ).toMatchObject({ status: 0, stdout: "" });
  execFileSync("gs", ["-q", "-dSAFER", "-sDEVICE=pdfwrite", "-o", "a.pdf", "a.ps"], { cwd });
  const pages = execFileSync("pdftotext", ["a.pdf", "-"], { cwd, encoding: "utf8" }).split("\f");
  expect(pages).toEqual([expect.stringMatching(/First \(50%\)[^]*km s/), expect.stringContaining("Second α"), ""]);
});
