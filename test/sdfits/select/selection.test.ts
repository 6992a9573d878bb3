import { openRecords } from "../../../src/sdfits/read/open-records";
import { requireRecords, selectRecords } from "../../../src/sdfits/select/selection";
import { assertUserError } from "../../support/assertions";
import { fitsFile, gbtRow } from "../../support/fits-builder";

const source = openRecords(
  fitsFile([
    gbtRow({ SCAN: 3, OBJECT: "NGC 253", TSYS: 7.34, CAL: "T" }),
    gbtRow({ SCAN: 9, OBJECT: "NGC2415", TSYS: 7.36, CRVAL4: -6, RESTFREQ: 1420405751.77 }),
    gbtRow({ SCAN: 10, OBJECT: "M31, north", TSYS: 7.4, OBSMODE: "SubBeamNod:NONE:TPWCAL" }),
    gbtRow({ SCAN: 14, OBJECT: "W3(OH)", TSYS: 25, IFNUM: 2 }),
  ]),
);

test.each([
  [{}, [0, 1, 2, 3]],
  [{ scan: 9 }, [1]],
  [{ scan: Int32Array.of(14, 3) }, [3, 0]],
  [{ scan: "3:9,14" }, [0, 1, 3]],
  [{ scan: ":9" }, [0, 1]],
  [{ scan: " 10 : " }, [2, 3]],
  [{ scan: "10:4" }, [1, 2]],
  [{ scan: "3,[10:13]" }, [0, 2]],
  [{ scan: "9:", ifnum: 0 }, [1, 2]],
  [{ tsys: "7.4" }, [1, 2]],
  [{ tsys: "7.40" }, [2]],
  [{ tsys: 7.4 }, [2]],
  [{ tsys: "20:25" }, [3]],
  [{ restfreq: "1.4204e9" }, [1]],
  [{ restfreq: 1420405752 }, [1]],
  [{ source: "NGC*" }, [0, 1]],
  [{ source: "*(OH)" }, [3]],
  [{ source: "*2*" }, [0, 1]],
  [{ source: "NGC" }, []],
  [{ source: ["NGC 253", "W3*"] }, [0, 3]],
  [{ source: "M31, north" }, [2]],
  [{ polarization: "YY,LL" }, [1]],
  [{ procedure: "SubBeamNo" }, [2]],
  [{ cal: "T" }, [0]],
  [{ cal: 0 }, [1, 2, 3]],
])("%o selects %j", (selection, expected) => expect([...selectRecords(source, selection)]).toEqual(expected));

test.each([{ scan: "3-9" }, { scan: 2.5 }, { scan: "1:2:3" }, { scan: "" }, { tsys: "warm" }, { cal: "on" }])(
  "%o is refused",
  (selection) => assertUserError(() => selectRecords(source, selection), /Cannot select by/),
);

test.each([
  [{ scan: 4 }, /No record has scan=4\. The values of scan are 3, 9, 10, 14\./],
  [{ ifnum: 0, scan: 14 }, /No record with scan=14 has ifnum=0\. The values of ifnum there are 2\./],
  [{ polarization: "RR" }, /are 'XX', 'YY'\./],
  [{ tsys: "30:" }, /are 7.34 to 25\./],
  [{ numrows: 1 }, /has no column numrows/],
])("trap 6: %o says what exists", (selection, message) =>
  assertUserError(() => requireRecords(source, selection), message),
);

test("trap 6: a list that partly matches goes on with one warning", () => {
  const warn = jest.fn();
  expect([...requireRecords(source, { scan: [3, 4, 5, 6, 9] }, { reporter: { warn } })]).toEqual([0, 1]);
  expect(warn.mock.calls).toEqual([["Nothing matches scan=4:6; the rest is used."]]);
});
