import fs from "node:fs";
import path from "node:path";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtRow, gbtScan } from "../../support/fits-builder";
import { createSession } from "../../support/session";

/** Records 0-7: scan 5. 8-15: scan 3. 16-23: scan 5 again, with another source. */
function session() {
  const started = createSession();
  const file = fitsFile([
    ...gbtScan(5),
    ...gbtScan(3, { IFNUM: 2 }),
    ...gbtScan(5, { OBJECT: "a name of twenty chr", DATA: [9, 9, 9, 9] }, 30),
  ]);
  started.procs.filein(file);
  return { ...started, file };
}

test("trap 2: a repeated scan number is listed twice, chosen by instance, and never merged", () => {
  const { procs, g, takeOutput, warnings } = session();
  procs.summary();
  expect(takeOutput().split("\n").slice(2)).toEqual([
    "     5          NGC2415   3784.0   OnOff   1    1.420   1    2   1  286.2  41.6",
    "     3          NGC2415   3784.0   OnOff   1    1.420   1    2   1  286.2  41.6",
    "     5 a name of twent*   3784.0   OnOff   1    1.420   1    2   1  286.2  41.6",
    "",
  ]);
  procs.getscan(5);
  expect([g.s[0].data[0], warnings]).toEqual([500, [expect.stringMatching(/occurs 2 times.*2021_02_10_07:05:00/)]]);
  procs.getscan(5, { instance: 1 });
  expect([g.s[0].data[0], procs.lastrec(), procs.lastscan()]).toEqual([9, 16, 5]);
  expect(procs.scan_info(5).map((info) => [info.index_start, info.nrecords])).toEqual([
    [0, 8],
    [16, 8],
  ]);
  assertUserError(() => procs.getscan(5, { instance: 2 }), /instances are 0 \(2021_02_10_07:05:00\), 1 \(/);

  procs.fileout(path.join(scratchFolder(), "second.fits"));
  procs.putchunk(procs.getchunk({ scan: 5, timestamp: "2021_02_10_07:30:00" }));
  expect([procs.nrecords({ keep: true }), ...new Set(g.lineoutio.get_index_values("source"))]).toEqual([
    8,
    "a name of twenty chr",
  ]);
});

test("summary takes a range of scans and a file, but never writes over data", () => {
  const { procs, file, takeOutput } = session();
  const listing = path.join(scratchFolder(), "scans.txt");
  expect(procs.summary(listing, { bscan: 1, escan: 4 }).map((row) => row.scan)).toEqual([3]);
  expect([fs.readFileSync(listing, "utf8").split("\n").length, takeOutput()]).toEqual([4, ""]);
  assertUserError(() => procs.summary({ bscan: 6 }), /values of scan are 3, 5/);
  fs.copyFileSync(file, listing);
  for (const target of [file, listing]) assertUserError(() => procs.summary(target), /names a FITS file/);
});

test("list has GBTIDL's layout, and takes columns and an order", () => {
  const { procs, g, takeOutput, notes } = session();
  procs.list(9, 9);
  expect(takeOutput()).toBe(
    " #INDEX           SOURCE       SCAN PROCEDURE POL IFNUM FDNUM        INT SIG CAL\n" +
      "      9          NGC2415          3     OnOff  XX     2     0          0   T   T\n",
  );
  g.user_list_cols = "scan, long,restfreq,dateobs";
  expect([...procs.list(0, 15, { user: true, sortcol: "scan", pol: "YY", int: 1, cal: "T" })]).toEqual([7, 15]);
  expect(takeOutput().split("\n")[1]).toBe("         3   07 36 48.0  1.420000000e+09  07:03:01.00 2021-02-10");
  procs.list({ scan: 4 });
  expect([takeOutput(), notes]).toEqual(["", [expect.stringMatching(/values of scan are 3, 5/)]]);
  assertUserError(() => procs.list({ columns: "sorce" }), /Did you mean source/);
  expect(procs.listcols()).toEqual(expect.arrayContaining(["INDEX", "TSYS", "WCALPOS"]));
});

test("header has GBTIDL's layout", () => {
  const { procs, takeOutput } = createSession();
  // The north Galactic pole.
  const row = {
    CRVAL2: 192.85948,
    CRVAL3: 27.12825,
    LST: 50400,
    TCAL: 1.456,
    PROJID: "AGBT1",
    OBSERVER: "Ada",
    OBSFREQ: 8.4e8,
  };
  procs.filein(fitsFile([gbtRow(row)]));
  procs.getrec(0);
  procs.header();
  expect(
    takeOutput()
      .replace(/(Gal {3}: {2}).{7}/, "$1    any")
      .split("\n")
      .slice(1, 10),
  ).toEqual([
    "Proj: AGBT1            Src   : NGC2415                     Obs : Ada            ",
    "",
    "Scan:         1        RADec :  12 51 26.3  +27 07 42     Fsky: 840.000000 MHz",
    "Int :         0        Eqnx  :  2000.0                    Frst:   1.420000 GHz",
    "Pol :        XX        V     :  3784.0       OPTI-HEL     BW  :   4.000    kHz",
    "IF  :         0        AzEl  :  286.200      41.600       delF:   1.000    kHz",
    "Feed:         1        Gal   :      any      90.000       Exp :  1.9       s",
    "Proc:     OnOff        UT    : +07 38 37.5   2021-02-10   Tcal:    1.46    K",
    "Seqn:         1        LST/HA: +14 00 00.0   1.14         Tsys:    1.00    K",
  ]);
});

test("get and getrec fill buffer 0, and a failure leaves it", () => {
  const { procs, g, notes } = session();
  expect([procs.nrecords(), procs.lastrec(), procs.lastscan({ keep: true })]).toEqual([24, -1, -1]);
  procs.get({ scan: 3, pol: "YY", cal: "T" });
  expect([g.s[0].data[0], notes]).toEqual([303, ["2 records match; the first, 11, is taken."]]);
  procs.getrec(6);
  assertUserError(() => procs.getrec(24), /no record 24\. Its records are 0 to 23/);
  assertUserError(() => procs.get({ scan: 3, ifnum: 0 }), /ifnum there are 2/);
  expect([g.s[0].data[0], procs.lastrec()]).toEqual([506, 6]);
});

test("retrieval applies the flag file unless told not to", () => {
  const { procs, g, file } = session();
  fs.writeFileSync(file.replace(".fits", ".flag"), "[header]\nversion = 1.0\n[flags]\n*|3|*|*|*|*|1|2|rfi\n");
  procs.getrec(8);
  expect([...g.s[0].data]).toEqual([300, NaN, NaN, 4]);
  expect([...procs.getchunk({ index: 8, skipflag: "rfi" })[0].data]).toEqual([300, 2, 3, 4]);
  assertUserError(() => procs.getrec(8, { useflag: true, skipflag: true }), /both/);
});

test("getchunk and the I/O objects return records and leave the buffers", () => {
  const { procs, g } = session();
  expect(procs.getchunk({ scan: 3, int: 1, plnum: 0 }).map((dc) => dc.data[0])).toEqual([306, 307]);
  expect(procs.getchunk({ scan: 4 })).toBe(-1);
  expect(g.lineio.get_spectra({ srow: 8, nrow: 8, POL: "XX", int: 0 }).map((dc) => dc.data[0])).toEqual([300, 301]);
  expect(g.lineio.get_index_values("SCAN", { index: "7:8" })).toEqual(Int32Array.of(5, 3));
  expect([[...g.lineio.get_index_scans()], g.contio.is_data_loaded(), g.s[0].nchan]).toEqual([[3, 5], false, 0]);
  assertUserError(() => g.lineio.get_spectra({ sacn: 3 }), /Did you mean scan/);
});

test("scan_info and its relatives describe a scan", () => {
  const { procs, takeOutput, warnings } = session();
  const info = procs.scan_info(3);
  expect(info).toMatchObject({
    procedure: "OnOff",
    file: "data.fits",
    n_integrations: 2,
    n_ifs: 1,
    n_feeds: 1,
    n_polarizations: 2,
    n_channels: 4,
    n_cal_states: 2,
    n_sig_states: 1,
    n_switching_states: 2,
    n_samplers: 2,
    polarizations: ["YY", "XX"],
    bandwidth: 4e3,
    ifnums: Int32Array.of(2),
    index_start: 8,
    nrecords: 8,
    count: 1,
  });
  expect([...info.iftable[1][0]]).toEqual([0, 0, 1]);
  expect([...procs.get_scan_numbers()]).toEqual([5, 3, 5]);
  expect([...procs.get_scan_numbers({ unique: true })]).toEqual([3, 5]);
  expect([procs.whichsampler(3, 2, 0, 0), [...procs.samplerinfo(3, "A1_0")]]).toEqual(["A2_0", [2, 1, 0]]);
  procs.showiftab(3);
  expect(takeOutput()).toMatch(/ 2 +0 +0 +YY +A2_0\n +2 +0 +1 +XX +A1_0\n$/);

  const quiet = { quiet: true };
  const absent = [
    procs.scan_info(4, quiet),
    procs.whichsampler(3, 0, 0, 0, quiet),
    ...procs.samplerinfo(3, "Z", quiet),
  ];
  expect([absent, procs.get_scan_numbers({ source: "M31" }), warnings]).toEqual([[-1, "", -1, -1, -1], -1, []]);
  procs.scan_info(4);
  expect(warnings).toEqual([expect.stringMatching(/values of scan are 3, 5/)]);
});

describe("the stack", () => {
  test.each([
    [[4], [4]],
    [
      [1, 7, 3],
      [1, 4, 7],
    ],
    [
      [3, 1],
      [1, 2, 3],
    ],
    [
      [1, 2, 0],
      [1, 2],
    ],
    [
      [9, 4, -2],
      [9, 7, 5],
    ],
  ])("addstack %j gives %j", (args, expected) => {
    const { procs } = createSession();
    procs.addstack(...args);
    expect([...procs.astack()]).toEqual(expected);
  });

  test("delete removes values, not positions", () => {
    const { procs, g, takeOutput } = createSession();
    procs.appendstack([7, 0, 7, 2]);
    procs.delete([7, 1]);
    procs.tellstack();
    expect([takeOutput(), g.acount, procs.astack(1), procs.astack(2)]).toEqual(["[0, 2]\n", 2, 2, -1]);
    assertUserError(() => procs.addstack(0, 2e9), /cannot hold more than/);
    procs.emptystack({ reset: true });
    expect(procs.astack()).toBe(-1);
  });

  test("select appends, deselect removes, and liststack goes by position", () => {
    const { procs } = session();
    expect(procs.select({ scan: 3, int: 1 })).toEqual({ count: 4 });
    procs.select({ index: [0, 1] });
    procs.deselect({ cal: "T" });
    expect([[...procs.astack()], [...procs.liststack(1, 2)]]).toEqual([
      [12, 14, 0],
      [14, 0],
    ]);
  });

  test("find uses what setfind remembered", () => {
    const { procs, g, takeOutput } = session();
    procs.setfind("ind", 1, 3);
    procs.setfind("index", 10, { append: true });
    procs.setfind("pol", "YY");
    procs.setfind("exp", Math.fround(1.9));
    assertUserError(() => procs.setfind("scan", "x"), /Cannot select by scan/);
    procs.listfind();
    expect([takeOutput(), g.find.scan]).toEqual(["INDEX 1:3,10\nPOLARIZATION YY\nEXPOSURE 1.9\n", ""]);
    procs.addstack(20);
    procs.find();
    procs.clearfind("pol");
    procs.find({ append: true });
    expect([...procs.astack()]).toEqual([2, 3, 10, 1, 2, 3, 10]);
    procs.clearfind();
    expect(procs.find()).toBe(24);
  });

  test("setfind asks for what is missing", () => {
    const { procs, g } = createSession({ answers: ["scan", "3:9"] });
    procs.setfind();
    expect(g.find.scan).toBe("3:9");
  });
});
