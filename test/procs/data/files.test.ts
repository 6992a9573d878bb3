import fs from "node:fs";
import path from "node:path";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtRow, gbtScan, primaryBytes, saveBytes, tableParts } from "../../support/fits-builder";
import { createSession } from "../../support/session";

afterEach(() => delete process.env.SDFITS_DATA);

test("a failed filein keeps the input, and saved state alone reopens it", () => {
  const { procs, workspace, g } = createSession();
  assertUserError(() => procs.summary(), /No input data are open.*filein/);
  const file = fitsFile(gbtScan(1), { file: path.join(scratchFolder(), "été 1/a b.fits") });
  procs.dirin(path.dirname(file));
  assertUserError(() => procs.filein(`${file}x`), /no file/);
  expect([procs.nrecords(), g.line_filein_name]).toEqual([8, path.dirname(file)]);
  expect(procs.files()).toEqual({ line: "été 1", continuum: "", keep: "GBTIDL_KEEP.fits" });

  const other = createSession();
  other.workspace.input.state = JSON.parse(JSON.stringify(workspace.input.state));
  other.procs.getrec(3);
  expect(other.g.s[0].data[0]).toBe(103);
});

test("filein asks for a name, and closes the file before", () => {
  const { procs } = createSession({ answers: [fitsFile(gbtScan(1))] });
  const next = fitsFile(gbtScan(2));
  const [opened, closed] = [jest.spyOn(fs, "openSync"), jest.spyOn(fs, "closeSync")];
  procs.filein();
  procs.getrec(0);
  procs.filein(next);
  expect(closed.mock.calls.length).toBe(opened.mock.calls.length);
  jest.restoreAllMocks();
});

test("an input that is rewritten is opened again, with a warning", () => {
  const { procs, g, warnings } = createSession();
  const file = fitsFile(gbtScan(1));
  procs.filein(file);
  fitsFile([...gbtScan(2), ...gbtScan(3)], { file });
  procs.getrec(0);
  expect([g.s[0].scan_number, g.s[0].data[0], warnings]).toEqual([2, 200, [expect.stringMatching(/changed on disk/)]]);
});

test("ls matches patterns", () => {
  const { procs, takeOutput } = createSession();
  const folder = scratchFolder();
  for (const name of ["b.fits", "a.fits", "a.flag", "sub/c.fits"]) saveBytes([], path.join(folder, name));
  const names = (pattern) => procs.ls(path.join(folder, pattern)).map((name) => path.relative(folder, name));
  expect(["*.fits", "a.f???", "*/*.fits", "sub", "z*"].map(names)).toEqual([
    ["a.fits", "b.fits"],
    ["a.fits", "a.flag"],
    ["sub/c.fits"],
    ["sub/c.fits"],
    [],
  ]);
  takeOutput();
  procs.ls(path.join(folder, "b*"), { options: "-l" });
  expect(takeOutput()).toMatch(/^-rw.* 0 .*b\.fits\n$/);
});

describe("the data area", () => {
  function dataArea() {
    const area = (process.env.SDFITS_DATA = scratchFolder());
    const names = ["P1/P1.raw.acs.fits", "P2/P2.raw.vegas/P2.raw.vegas.A.fits", "P1/P1.raw.vegas/P1.raw.vegas.A.fits"];
    names.forEach((name, i) =>
      fs.utimesSync(fitsFile(gbtScan(i + 1), { file: path.join(area, name) }), 0, [10, 30, 20][i]),
    );
    return area;
  }

  test.each([
    ["offline", ["P1"], 1],
    ["offline", ["P1", { vegas: true }], 3],
    ["online", [], 2],
    ["online", [{ acs: true }], 1],
    ["online", ["P2"], 2],
  ])("%s %j opens scan %i", (command, args, scan) => {
    dataArea();
    const { procs } = createSession();
    procs[command](...args);
    expect([...procs.get_scan_numbers()]).toEqual([scan]);
  });

  test("what is absent is named", () => {
    const area = dataArea();
    const { procs } = createSession();
    assertUserError(() => procs.offline("P3"), /holds P1, P2/);
    assertUserError(() => procs.offline("P2", { sp: true }), /has P2.raw.vegas/);
    process.env.SDFITS_DATA = path.join(area, "absent");
    assertUserError(() => procs.online(), /SDFITS_DATA/);
  });
});

test("trap 5: online, commands see the newest complete rows and new banks, and records keep their numbers", () => {
  const { procs, g, warnings } = createSession();
  const folder = scratchFolder();
  const rows = (bank) => Array.from({ length: 300 }, (_, i) => gbtRow({ SCAN: i >> 3, DATA: [1000 * bank + i] }));
  const write = (bank, count) => {
    const { header, rowBytes } = tableParts(rows(bank));
    const body = Buffer.concat(rowBytes).subarray(0, count * rowBytes[0].length);
    saveBytes([primaryBytes(), header, body], path.join(folder, `${bank}.fits`));
  };
  const firstSamples = () =>
    Array.from({ length: procs.nrecords() }, (_, index) => procs.getchunk({ index })[0].data[0]);
  const run = (first, count) => Array.from({ length: count }, (_, i) => first + i);

  procs.online(folder);
  fs.writeFileSync(path.join(folder, "1.fits"), "");
  expect(procs.nrecords()).toBe(0);
  write(2, 2.5);
  expect(firstSamples()).toEqual([2000, 2001]);
  write(1, 130);
  write(2, 3);
  expect(procs.nrecords()).toBe(133);
  write(1, 300);
  expect(firstSamples()).toEqual([2000, 2001, ...run(1000, 130), 2002, ...run(1130, 170)]);
  procs.getscan(37);
  expect([g.s[0].data[0], warnings]).toEqual([1296, []]);
});

describe("continuum mode", () => {
  const dcrFile = () => {
    const rows = Array.from({ length: 24 }, (_, i) =>
      gbtRow({
        DATA: [i],
        "DATE-OBS": `2021-02-10T07:00:0${i >> 2}.00`,
        CRVAL2: 100 + (i >> 2),
        CAL: i & 1 ? "T" : "F",
        SAMPLER: i & 2 ? "A3" : "A1",
        CRVAL4: i & 2 ? -6 : -5,
        IFNUM: undefined,
        PLNUM: undefined,
      }),
    );
    return fitsFile(rows, { keywords: { BACKEND: "DCR" } });
  };

  function continuumSession() {
    const started = createSession();
    started.procs.filein(fitsFile(gbtScan(1)));
    started.procs.cont();
    started.procs.filein(dcrFile());
    started.procs.get({ pol: "YY", cal: "T" });
    return started;
  }

  test("a record is one input and phase through a scan", () => {
    const { procs, g } = continuumSession();
    expect([procs.nrecords(), [...g.c[0].data]]).toEqual([4, [3, 7, 11, 15, 19, 23]]);
    expect([...g.c[0].series.longitude_axis.value]).toEqual([100, 101, 102, 103, 104, 105]);
    expect(["firstrow", "numrows", "stride"].map((name) => g.contio.get_index_values(name)[3])).toEqual([3, 6, 4]);
  });

  test("decimate and invert take times and positions along", () => {
    const { procs, g } = continuumSession();
    procs.decimate(2);
    const thinned = g.c[0];
    procs.invert();
    const longitudes = (dc) => [...dc.series.longitude_axis.value];
    expect([longitudes(thinned), [...g.c[0].data]]).toEqual([
      [100, 102, 104],
      [19, 11, 3],
    ]);
    expect([longitudes(g.c[0]), g.c[0].utc]).toEqual([[104, 102, 100], 7 * 3600 + 4]);
  });

  test("each mode keeps its input and buffers", () => {
    const { procs, g } = continuumSession();
    procs.line();
    expect([procs.nrecords(), g.s[0].nchan, g.c[0].nchan]).toEqual([8, 0, 6]);
  });

  test("commands for spectra, and data of the other kind, are refused", () => {
    const { procs } = continuumSession();
    for (const command of ["summary", "header", "keep"]) assertUserError(() => procs[command](), /continuum/);
    assertUserError(() => procs.filein(fitsFile(gbtScan(1))), /Type line/);
    procs.line();
    assertUserError(() => procs.filein(dcrFile()), /Type cont/);
  });
});
