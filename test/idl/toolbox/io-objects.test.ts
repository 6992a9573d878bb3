import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../support/files";
import { createGuideSession, words } from "../../support/guide";
import { simulatedFile } from "../../support/observations";
import { readFitsRows } from "../../support/reference-fits";

// Each scan has 2 integrations, 2 polarizations and 2 states of the diode.
const twoScans = simulatedFile([{ mode: "OnOff", integrations: 2 }]);
const fourScans = simulatedFile([1, 2].map(() => ({ mode: "OnOff", integrations: 2 })));

function setUp() {
  const session = createGuideSession();
  session.run(`freeze & filein, '${twoScans}' & other = sdfitsin('${fourScans}')`);
  return { ...session, printed: (text) => words(session.run(text)) };
}

test.each([
  ["print, other->get_num_index_rows(), nrecords()", "32 16"],
  ["print, select_data(other, scan=[4, 3], int=0, plnum=0, cal='T', count=n) / 8, n", "3 2 2"],
  ["print, other->get_index_scans(_extra={procseqn: 2})", "2 4"],
  [
    "d = other->get_spectra(n, at, index=[9, 30]) & print, n, at, d.scan_number, other->get_last_record()",
    "2 9 30 2 4 30",
  ],
  ["print, (other->get_scan_info(3, count=n)).nrecords, n", "8 1"],
  ["other->list, 22, 25, columns='index,scan', cal='T'", expect.stringMatching(/SCAN 2[23] 3 2[45] 4$/)],
  ["obj_destroy, [!g.lineio, other] & print, obj_valid(!g.lineio), obj_valid(other)", "1 0"],
  ["print, get_scan_numbers(plnum=[0, 1]), get_scan_numbers(scan=[2, 1, 2])", "1 2 1 2 2 1 2"],
])("%s", (line, expected) => expect(setUp().printed(line)).toEqual(expected));

test("an unknown criterion selects nothing, with a warning", () => {
  const { printed, warnings } = setUp();
  expect(printed("print, select_data(other, sacn=3, count=n), n")).toBe("-1 0");
  expect(warnings).toEqual([expect.stringMatching(/Did you mean scan/)]);
});

test("!g.lineio can be replaced and put back", () => {
  const { printed, g } = setUp();
  expect(printed("old = !g.lineio & !g.lineio = other & print, nrecords(), old->get_num_index_rows()")).toBe("32 16");
  expect(g.line_filein_name).toBe(fourScans);
  expect(printed("!g.lineio = old & !g.line_filein_name = 'mine' & print, nrecords(), ' ', !g.line_filein_name")).toBe(
    "16 mine",
  );
});

test("a writer has a file of its own, which is never the input", () => {
  const { run, g } = setUp();
  const file = path.join(scratchFolder(), "part.fits");
  run("writer = obj_new('io_sdfits_writer') & rows = other->get_spectra(scan=4, int=1)");
  expect(() => run("writer->write_spectra, rows")).toThrow(/no file to write to/);
  expect(() => run(`writer->set_output_file, '${twoScans}'`)).toThrow(/open as input/);
  run(`writer->set_output_file, '${file}' & writer->write_spectra, rows & obj_destroy, [writer, other]`);
  expect(readFitsRows(file).map((row) => row.SCAN)).toEqual([4, 4, 4, 4]);
  expect([g.line_fileout_name, fs.existsSync("GBTIDL_KEEP.fits")]).toEqual(["GBTIDL_KEEP.fits", false]);
});

test("gbt check knows which methods the objects have", () => {
  const file = path.join(scratchFolder(), "methods.pro");
  fs.writeFileSync(file, "!g.lineoutio->write_spectra, !g.s[0]\n!g.lineio->set_online, 'x'\n");
  const problems = createGuideSession().guide.checkFiles([file]);
  expect(problems.map(({ line }) => line)).toEqual([2]);
});

test("a file is not written to while an object has it open", () => {
  const { run } = setUp();
  const file = simulatedFile(["OnOff"]);
  const size = fs.statSync(file).size;
  run(`third = sdfitsin('${file}')`);
  for (const line of [`openw, 1, '${file}'`, `writefits, '${file}', [1, 2]`, `fileout, '${file}', /new`])
    expect(() => run(line)).toThrow(/open as input/);
  expect(fs.statSync(file).size).toBe(size);
  run(`obj_destroy, third & writefits, '${file}', [1, 2]`);
  expect(fs.statSync(file).size).toBe(2 * 2880);
});

test("sdfitsin refuses the output file", () => {
  const { printed, warnings } = setUp();
  const file = path.join(scratchFolder(), "kept.fits");
  expect(printed(`fileout, '${file}' & getrec, 0 & keep & print, sdfitsin('${file}')`)).toBe("-1");
  expect(warnings).toEqual([expect.stringMatching(/is the output file/)]);
});
