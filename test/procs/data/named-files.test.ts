// Promises that hold for every command that takes the name of a file.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { writeSdfits } from "../../../src/index";
import { SMALL_MAP, fileOf, grid, strewnRows } from "../../imaging/maps";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtScan } from "../../support/fits-builder";
import { createGuideSession } from "../../support/guide";
import { sampleSpectrum } from "../../support/kept-spectra";
import { runGbt } from "../../support/processes";

const rows = fileOf(strewnRows(40, 64));
const cube = grid([rows], SMALL_MAP).outfile;
const observation = fs.readFileSync(fitsFile(gbtScan(1)));
const OPENING = `filein, '${rows}' & getrec, 0 & show & workset, 'all', scan=1`;

/** `@` stands for the file. `rewrites` is set where running it again replaces or extends its own output unasked. */
const WRITERS = [
  { name: "kept.fits", line: "fileout, @ & keep", rewrites: true, lacksOverwrite: true },
  { name: "fresh.fits", line: "fileout, @, /new & nsave, 1", rewrites: true, lacksOverwrite: true },
  { name: "set.fits", line: "saveset, 'all', @", rewrites: true, lacksOverwrite: true },
  { name: "lines.txt", line: "intervalstats, /full, file=@", rewrites: true, lacksOverwrite: true },
  { name: "summary.txt", line: "summary, @", rewrites: true },
  { name: "list.txt", line: "list, columns='tsys,e2escan,pol', file=@", rewrites: true },
  { name: "plot.ascii", line: "write_ascii, @", rewrites: true },
  { name: "plot.ps", line: "write_ps, @", rewrites: true },
  { name: "plot.svg", line: "savefig, @", rewrites: true },
  { name: "work.gbtstate", line: "savestate, @", rewrites: true },
  { name: "report.html", line: "quicklook, outfile=@", rewrites: true },
  { name: "one.csv", line: "write_spectrum, @" },
  { name: "one.fits", line: "write_spectrum, @" },
  { name: "cube.fits", line: "sdimaging, outfile=@" },
  { name: "both.fits", line: `combinecubes, '${cube}', outfile=@` },
  { name: "moment.fits", line: `momentmap, '${cube}', /noshow, outfile=@` },
  { name: "plane.fits", line: `channelmap, '${cube}', 0, /noshow, outfile=@` },
];

describe.each(WRITERS)("$line, to $name", ({ name, line, rewrites, lacksOverwrite }) => {
  function writeOver(content, more = "") {
    const file = path.join(scratchFolder(), name);
    if (content) fs.writeFileSync(file, content);
    const { run } = createGuideSession();
    run(OPENING);
    return { file, write: () => run(line.replace("@", `'${file}'`) + more) };
  }

  function expectRefusal(content, more) {
    const { file, write } = writeOver(content, more);
    assertUserError(write, name);
    const scraps = fs.readdirSync(path.dirname(file)).filter((other) => other.startsWith("."));
    expect([fs.readFileSync(file).equals(content), scraps]).toEqual([true, []]);
  }

  test("leaves a file of the user's", () => expectRefusal(Buffer.from("my notes\n")));

  test("leaves an observation, even when told to overwrite", () => {
    for (const content of [observation, gzipSync(observation)])
      expectRefusal(content, lacksOverwrite ? "" : ", /overwrite");
  });

  test(rewrites ? "runs again over its own output" : "replaces its own output only when told to", () => {
    const { file, write } = writeOver();
    write();
    if (rewrites) write();
    else assertUserError(write, /exists/);
    expect(fs.statSync(file).size).toBeGreaterThan(0);
  });
});

test("paths may hold spaces and accents, and start with ~", () => {
  const HOME = scratchFolder();
  const folder = path.join(HOME, "nuit d'été");
  const named = (name) => `"~/nuit d'été/à ${name}"`;
  fs.mkdirSync(folder);
  fs.copyFileSync(rows, path.join(folder, "à rows.fits"));
  fs.writeFileSync(path.join(folder, "à lines.csv"), "Species,Freq-GHz\nXY,1.42\n");
  fs.writeFileSync(path.join(folder, "à more.gbt"), "print, 'loaded'\n");
  const lines = [
    `filein, ${named("rows.fits")} & getrec, 0 & show & flag, 1, chans=3`,
    `workset, 'all', data=${named("rows.fits")}`,
    ...WRITERS.map(({ name, line }) => line.replace("@", named(name))),
    `read_spectrum, ${named("one.csv")} & restorestate, ${named("work.gbtstate")} & moleculeread, ${named("lines.csv")}`,
    `cubespectrum, ${named("cube.fits")}, 'J2000 10deg 0deg' & momentmap, ${named("cube.fits")}, /noshow`,
    `combinecubes, [${named("cube.fits")}], outfile=${named("both.fits")}, /overwrite`,
    `sdimaging, ${named("rows.fits")}, outfile=${named("cube.fits")}, /overwrite`,
    `quicklook, ${named("rows.fits")}, outfile=${named("report.html")}`,
    `online, ${named("kept.fits")} & dirin, ${named("set.fits")} & ls, ${named("k*.fits")}`,
    `Spectrum.read(${named("one.fits")}).write(${named("two.ecsv")})`,
    `writeSdfits(${named("three.fits")}, [g.s[0]])`,
    `.load ${named("more.gbt")}`,
    `.save ${named("typed.gbt")}`,
  ];
  const { status, stdout, stderr } = runGbt([], { env: { HOME }, input: lines.join("\n") });
  expect([status, status ? stderr : ""]).toEqual([0, ""]);
  expect(stdout).toMatch(/été\/à kept\.fits\n(.*\n)*loaded\n/);
  const written = [
    ...WRITERS.map(({ name }) => name),
    "rows.flag",
    "kept.index",
    "two.ecsv",
    "three.fits",
    "typed.gbt",
  ];
  expect(fs.readdirSync(folder)).toEqual(expect.arrayContaining(written.map((name) => `à ${name}`)));
});

describe.each(["<script>alert(1)</script>", "=1+1", "@SUM(A1),-2"])("a source and unit named %s", (source) => {
  const folder = scratchFolder();
  const { run, g } = createGuideSession();
  const written = (line, name) => {
    run(`${line}, '${path.join(folder, name)}'`);
    return fs.readFileSync(path.join(folder, name), "utf8");
  };
  beforeAll(() => {
    writeSdfits(path.join(folder, "data.fits"), [sampleSpectrum(1, 16, { source, units: source, history: [source] })]);
    run(`filein, '${folder}/data.fits' & getrec, 0 & show`);
  });

  test.each([
    ["write_spectrum", "one.vot"],
    ["savefig", "one.svg"],
  ])("adds no markup in %s, %s", (line, name) => expect(written(line, name)).not.toMatch(/<\/?script/));

  test("starts no cell of a CSV file", () => {
    const cells = written("write_spectrum", "one.csv").split(/[,\n]/);
    expect(cells.filter((cell) => /^[=@+<"-]/.test(cell))).toEqual([]);
  });

  test.each(["one.ecsv", "one.txt", "one.fits"])("comes back from %s as it was", (name) => {
    written("write_spectrum", name);
    run(`read_spectrum, '${path.join(folder, name)}', buffer=1`);
    expect(g.s[1]).toMatchObject({ source, units: source });
  });
});
