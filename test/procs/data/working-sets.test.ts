import fs from "node:fs";
import path from "node:path";
import { writeSdfits } from "../../../src/index";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { createGuideSession } from "../../support/guide";
import { sampleSpectrum } from "../../support/kept-spectra";

/** Scans 8 to 17, one record each, whose first sample is the scan number. Scan n is on day n of February at (n + 10) h LST. */
function writeScans(scans = [8, 9, 10, 11, 12, 13, 14, 15, 16, 17], file = path.join(scratchFolder(), "scans.fits")) {
  const header = (scan) => ({
    source: scan < 12 ? "W3" : "NGC 2415",
    date: `2021-02-${String(scan).padStart(2, "0")}`,
    mjd: 59245.25 + scan,
    lst: ((scan + 10) % 24) * 3600,
    line_rest_frequency: scan % 2 ? 1420405751.7 : 1665401800,
    tsys: scan === 9 ? 20 : 10,
  });
  writeSdfits(
    file,
    scans.map((scan) => sampleSpectrum(scan, 16, header(scan))),
  );
  return file;
}

function openScans() {
  const session = createGuideSession();
  const file = writeScans();
  session.procs.filein(file);
  return { ...session, file };
}

const scansOf = (set) => [...set].map((spectrum) => spectrum.scan_number);

const selections = [
  { criteria: { scan: "8,[10:13],17" }, scans: [8, 10, 11, 12, 13, 17] },
  { criteria: { object: "NGC*", record: "[0:5]" }, scans: [12, 13] },
  { criteria: { date: "2021-02-08, [2021-02-16:2021-03-01]" }, scans: [8, 16, 17] },
  { criteria: { lst: "22:30-01:00" }, scans: [13, 14, 15] },
  { criteria: { lst: "[7000:11000]" }, scans: [16, 17] },
  { criteria: { restfreq: "1.4204e9", object: "W3" }, scans: [9, 11] },
];

for (const { criteria, scans } of selections) {
  test(`workset selects by ${JSON.stringify(criteria)}`, () => {
    expect(scansOf(openScans().procs.workset(criteria))).toEqual(scans);
  });
}

test("a set can be narrowed, listed and stepped through, whatever is opened later", () => {
  const { g, run, procs } = openScans();
  run("workset, object='W3'");
  procs.filein(writeScans([20]));
  expect(run("workset, 'late', from=set1, scan='10:' & listset, late")).toMatch(
    /^late: 2 records\n.*\n.*W3.* 10 .*\n.*W3.* 11 .*\n$/,
  );
  run("for i=0, setsize(late)-1 do getset, 'late', i, buffer=i");
  expect([g.s[0].data[0], g.s[1].data[0]]).toEqual([10, 11]);
});

test("a set refers to the data: it follows later flags, and notices other records in its place", () => {
  const { run, procs, file } = openScans();
  const set = procs.workset({ scan: 9 });
  run("flag, 9, bchan=0, echan=0");
  expect(set.get(0).data[0]).toBeNaN();
  fs.renameSync(writeScans([1, 2, 3]), file);
  assertUserError(() => set.get(0), /no longer holds the records/);
});

// Scan 9 has twice the Tsys of scan 8, and so a quarter of its weight.
const averages = [
  { weights: "none", expected: 8.5 },
  { weights: "tsys", expected: (4 * 8 + 9) / 5 },
];

for (const { weights, expected } of averages) {
  test(`aveset with weights=${weights} fills buffer 0 and a result`, () => {
    const { g, procs } = openScans();
    procs.aveset(procs.workset({ scan: [8, 9] }), { weights });
    assertClose([g.s[0].data[0], procs.getresult("average1").data[0]], [expected, expected], 1e-6);
  });
}

test("saveset writes the records, and leaves the output file as it was", () => {
  const { procs, workspace } = openScans();
  const saved = path.join(scratchFolder(), "saved.fits");
  procs.saveset(procs.workset({ scan: [9, 15] }), saved);
  expect(workspace.output.state.name).toBe("GBTIDL_KEEP.fits");
  const copy = procs.workset({ data: saved });
  expect(scansOf(copy)).toEqual([9, 15]);
  assertUserError(() => procs.saveset(copy, saved), /is read from/);
});

test("a sequence runs on each member of a set, or once", () => {
  const { g, run } = openScans();
  run(`workset, 'pair', scan=[8,10] & sequence, 'double', ["applyfunc, 'ARR*2'", 'accum']`);
  run("runsequence, double, pair & ave");
  expect(g.s[0].data[0]).toBe(18);
  run("runsequence, 'double'");
  expect(g.s[0].data[0]).toBe(36);
});

const mistakes = [
  { line: "workset, scan=99", message: /values of scan are 8:17/ },
  { line: "workset, date='2020-01-01'", message: /dates are 2021-02-08/ },
  { line: "workset, date='10/2/21'", message: /Write '2021-02-10'/ },
  { line: "getset, 'all', 10", message: /0 to 9/ },
  {
    line: "sequence, 's', ['accum', 'if !g.s[0].scan_number eq 9 then copy, 5, 6'] & runsequence, s, all",
    message: /copy, 5, 6" failed on record 1: Buffer 5/,
  },
  { line: `sequence, 's', "runsequence, 's'" & runsequence, s`, message: /runs itself/ },
];

for (const { line, message } of mistakes) {
  test(`${line} is refused and changes no buffer`, () => {
    const { g, run } = openScans();
    run("workset, 'all'");
    assertUserError(() => run(line), message);
    expect([g.s[0].nchan, g.accumbuf[0].n]).toEqual([0, 0]);
  });
}
