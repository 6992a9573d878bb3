import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { selectRecords } from "../../../src/sdfits/select/selection";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtRow, gbtScan } from "../../support/fits-builder";
import { createGuideSession, words } from "../../support/guide";

// Within a scan, record 4 × int + 2 × (1 − plnum) + cal. Scan 3 has only record 16.
const file = fitsFile([...gbtScan(1), ...gbtScan(2), gbtRow({ SCAN: 3, TSYS: 30 })]);
const source = openRecords(file);
const one = { int: 0, plnum: 0, cal: "F" };

test.each([
  ["a list keeps its order", { ...one, scan: [2, 1] }, [10, 2]],
  ["the list latest in the sequence varies slowest", { int: [1, 0], scan: [2, 1], plnum: 0, cal: "F" }, [14, 6, 10, 2]],
  ["plnum varies slower than scan", { plnum: [0, 1], scan: [2, 1], int: 0, cal: "F" }, [10, 2, 8, 0]],
  ["scan varies slower than index", { index: [7, 2, 5, 14], scan: [2, 1] }, [14, 7, 2, 5]],
  ["text only filters", { scan: 1, int: 0, cal: ["T", "F", "T"], polarization: ["YY", "XX"] }, [0, 1, 2, 3]],
  ["ranges come in turn", { ...one, scan: "2:3,1" }, [10, 16, 2]],
  ["a range does not sort", { index: [16, 2, 10], scan: "1:3" }, [16, 2, 10]],
  ["a repeated number repeats its records", { scan: [3, 3] }, [16, 16]],
  ["in text, a record never follows itself", { scan: "3,3" }, [16]],
  ["but it may come again later", { int: 0, plnum: 0, scan: "1,1:2" }, [2, 3, 2, 3, 10, 11]],
  ["real numbers order too", { ...one, tsys: [30, 1] }, [16, 2, 10]],
])("%s", (_, selection, expected) => expect([...selectRecords(source, selection)]).toEqual(expected));

test.each([
  ["c=getchunk(scan=[2,1],int=0,plnum=0,cal='F',indicies=i) & print,c.scan_number,i", "2 1 10 2"],
  ["c=!g.lineio->get_spectra(scan=[2,1],int=0,plnum=0,cal='F') & print,c.scan_number", "2 1"],
  ["print,!g.lineio->get_index_values('scan',index=[16,0])", "3 1"],
  ["get,scan=[2,1] & print,lastrec()", "8"],
  ["select,index=[7,2,5],/quiet & print,astack()", "7 2 5"],
  ["setfind,'index',[7,2] & find & print,astack()", "Indices added to stack : 2 7 2"],
  ["print,get_scan_numbers(scan=[3,1]),get_scan_numbers(scan=[3,1],/unique)", "3 1 1 3"],
  ["workset,'s',record='9,8:9' & getset,'s',0 & print,getdata(0,0)", "s: 2 records 201.000"],
  ["s=scan_info(1) & print,s.n_sampints,long(s.bandwidths)", "2 2 4000"],
])("%s", (line, expected) => {
  const { procs, run } = createGuideSession();
  procs.filein(file);
  procs.freeze();
  expect(words(run(line))).toBe(expected);
});

test("reading groups the records by file, and select does not", () => {
  const folder = scratchFolder();
  for (const [IFNUM, bank] of ["A", "B"].entries()) {
    fitsFile(
      [1, 2].map((SCAN) => gbtRow({ SCAN, IFNUM })),
      { file: path.join(folder, `${bank}.fits`) },
    );
  }
  const { procs, run } = createGuideSession();
  procs.filein(folder);
  expect(words(run("c=getchunk(scan=[2,1],ifnum=[1,0],indicies=i) & print,i"))).toBe("1 0 3 2");
  expect(words(run("select,scan=[2,1],ifnum=[1,0],/quiet & print,astack()"))).toBe("3 2 1 0");
});
