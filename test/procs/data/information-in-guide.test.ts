import { fitsFile, gbtRow, gbtScan } from "../../support/fits-builder";
import { createGuideSession } from "../../support/guide";

/** The words that a GUIDE line prints. */
function printed(rows, line) {
  const session = createGuideSession();
  session.g.line = Number(rows[0].DATA.length > 1);
  session.procs.filein(fitsFile(rows));
  session.takeOutput();
  return session.run(line).trim().split(/\s+/).join(" ");
}

test.each([
  ["counts are integers", "i = scan_info(3, count=n) & print, n, i.n_integrations / 4", "1 0"],
  ["iftable is [ifnum, fdnum, plnum]", "t = (scan_info(3)).iftable & print, t[1,0,1], t[0,0,1]", "1 0"],
  ["a repeated scan is an array", "i = scan_info(5) & print, i[1].index_start", "16"],
  [
    "getchunk sets its outputs",
    "d = getchunk(scan=3, int=1, pl=0, count=n, indicies=k) & print, n, k, d[1].cal_state",
    "2 14 15 1",
  ],
  ["no match is -1", "print, getchunk(scan=4, count=n), n, get_scan_numbers(m, source='x'), m", "-1 0 -1 0"],
  ["get_index_values", "print, !g.lineio->get_index_values('SCAN', index='7:8')", "5 3"],
  ["get_spectra", "d = !g.lineio->get_spectra(n, scan=3) & print, n, d[7].integration", "8 1"],
  ["the stack is in !g", "select, n, scan=3, /quiet & print, n, !g.acount, (*!g.astack)[1]", "8 8 9"],
  ["file names", "print, !g.line_fileout_name, !g.cont_filein_name eq ''", "GBTIDL_KEEP.fits 1"],
])("%s", (_, line, expected) => {
  expect(printed([...gbtScan(5), ...gbtScan(3, { IFNUM: 1 }), ...gbtScan(5, {}, 30)], line)).toBe(expected);
});

test("a continuum container points to a value for each sample", () => {
  const rows = [10, 20, 30].map((AZIMUTH) => gbtRow({ DATA: [1], AZIMUTH }));
  expect(printed(rows, "getrec, 0 & print, *!g.c[0].azimuth eq [10, 20, 30]")).toBe("1 1 1");
});
