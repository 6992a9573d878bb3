// Which rows go into a result. Each row here holds its own level, so the result shows which were taken.
import path from "node:path";
import { accumulateRecords } from "../../src/calibration/stored-average";
import { openRecords } from "../../src/sdfits/read/open-records";
import { samples } from "../support/analysis";
import { assertClose, assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { fitsFile, gbtRow } from "../support/fits-builder";
import { blankChannels, openDataSet } from "../support/observations";

const rowAt = (level, columns = {}) => gbtRow({ DATA: [0, 1, 2, 3].map((step) => level + step), ...columns });
const open = (rows) => openDataSet(fitsFile(rows)).data;
const levelsOf = (block) => [...block.integrations()].map(({ data }) => data[0]);

describe("gettp by position", () => {
  const rows = [
    rowAt(10, { INT: 0, SUBREF_STATE: 1, CALPOSITION: "Cold1" }),
    rowAt(20, { INT: 1, SUBREF_STATE: -1, CALPOSITION: "Cold1" }),
    rowAt(30, { INT: 2, SUBREF_STATE: 1, CALPOSITION: "Cold2" }),
  ];

  test.each([
    [{ subref: 1 }, [10, 30]],
    [{ wcalpos: "Cold1" }, [10, 20]],
    [{ wcalpos: "Cold1", subref: -1 }, [20]],
    [{ intnum: [1, 2], subref: 1 }, [30]],
    [{ intnum: 1, subref: 1 }, [20]],
    [{ intnum: 2, wcalpos: "Cold1" }, [30]],
  ])("%j takes the rows at %j", (options, levels) => {
    expect(levelsOf(open(rows).gettp(options))).toEqual(levels);
  });

  test.each([
    [{ intnum: 1, subref: 1 }, true],
    [{ intnum: 1, subref: 1, quiet: true }, false],
    [{ intnum: 1 }, false],
  ])("%j warns that the position is ignored: %s", (options, warns) => {
    const { data, warnings } = openDataSet(fitsFile(rows));
    data.gettp(options);
    expect(warnings.some((warning) => warning.includes("subref are ignored"))).toBe(warns);
  });

  test.each([
    [{ subref: 0 }, /no subref=0.*1, -1/],
    [{ wcalpos: "Vane" }, /no wcalpos=Vane.*Cold1, Cold2/],
    [{ intnum: 0.5 }, /intnum cannot be 0.5/],
    [{ tcal: -2 }, /tcal cannot be -2/],
    [{ tcal: "2" }, /tcal cannot be .2./],
    [{ tcal: Infinity }, /tcal cannot be/],
  ])("%j is refused", (options, message) => assertUserError(() => open(rows).gettp(options), message));
});

test("rows that share an integration number are each taken once", () => {
  expect(levelsOf(open([10, 20, 30].map((level) => rowAt(level, { INT: 0 }))).gettp())).toEqual([10, 20, 30]);
});

test.each(["FT", "TF"])("integrations come in order, signal phase first, if SIG goes %s in the file", (states) => {
  const rows = [0, 1, 2].flatMap((INT) => [...states].map((SIG) => rowAt((SIG === "T" ? 10 : 20) + INT, { INT, SIG })));
  expect(levelsOf(open(rows).gettp())).toEqual([10, 20, 11, 21, 12, 22]);
});

test.each(["FTFT", "TFTF"])("the last record read is the last of the scan, if the diode goes %s", (states) => {
  const rows = [...states].map((CAL, i) => rowAt(CAL === "T" ? 11 : 10, { INT: i >> 1, CAL, TCAL: 2 }));
  expect(open(rows).gettp().reduce().record).toBe(3);
});

test.each([
  { name: "a run of zeros is a lost dump, and is blanked", zeros: [40, 41, 42, 43], blanks: [40, 41, 42, 43] },
  { name: "a single zero is a sample", zeros: [41], blanks: [] },
])("in a total power, $name", ({ zeros, blanks }) => {
  const counts = (level) => samples(128, (i) => (zeros.includes(i) ? 0 : level + i));
  const rows = [gbtRow({ DATA: counts(100), TCAL: 2 }), gbtRow({ DATA: counts(110), TCAL: 2, CAL: "T" })];
  expect(blankChannels(open(rows).gettp().timeaverage())).toEqual(blanks);
});

test.each([
  { stored: 35, tsys: 35 },
  { stored: 0.5, tsys: 0.5 },
  { stored: 0, tsys: 1 },
  { stored: -3, tsys: 1 },
])("without a diode, a stored TSYS of $stored gives $tsys K", ({ stored, tsys }) => {
  assertClose(open([rowAt(10, { TSYS: stored })]).gettp().tsys, [tsys], 0);
});

test("differences that were made by hand, and still say Counts, are averaged although negative", () => {
  const source = openRecords(fitsFile([rowAt(-10), rowAt(-20)]));
  assertClose(accumulateRecords({ source, records: [0, 1] }).average().data, [-15, -14, -13, -12], 1e-6);
});

test("among raw counts, a negative row is left out of an average", () => {
  const source = openRecords(fitsFile([rowAt(10), rowAt(-90), rowAt(20)]));
  const warnings = [];
  const reporter = { warn: (text) => warnings.push(text), progress: () => undefined };
  const { data } = accumulateRecords({ source, records: [0, 1, 2] }, { reporter }).average();
  expect([data[0], warnings]).toEqual([15, [expect.stringMatching(/1 of 3/)]]);
});

test("gettp keeps calibrated spectra that are negative", () => {
  const rows = [-10, -20].map((level, INT) => rowAt(level, { INT, TUNIT7: "Ta", TSYS: 20 }));
  expect(levelsOf(open(rows).gettp())).toEqual([-10, -20]);
});

test("a row with the diode on, whose partner is lost, is not paired with the next integration", () => {
  const rows = [
    rowAt(90, { INT: 0, CAL: "T", TCAL: 2 }),
    rowAt(12, { INT: 1, CAL: "T", TCAL: 2 }),
    rowAt(10, { INT: 1, CAL: "F", TCAL: 2 }),
  ];
  expect(levelsOf(open(rows).gettp())).toEqual([11]);
});

test.each([
  [{}, 15],
  [{ plnum: 1 }, 20],
  [{ sampler: "A2_0" }, 20],
])("with %j, the mean over polarizations is %d", (options, level) => {
  const data = open([rowAt(10), rowAt(20, { PLNUM: 1, CRVAL4: -6, SAMPLER: "A2_0" })]);
  expect(data.gettp(options).finalspectrum().data[0]).toBe(level);
});

test("file= takes only the rows of that file", () => {
  const folder = scratchFolder();
  fitsFile([rowAt(10)], { file: path.join(folder, "a.fits") });
  fitsFile([rowAt(20, { IFNUM: 1 }), rowAt(30, { IFNUM: 1, SCAN: 2 })], { file: path.join(folder, "b.fits") });
  const { data } = openDataSet(folder);
  expect(["a.fits", "b.fits"].map((file) => levelsOf(data.gettp({ file })))).toEqual([[10], [20, 30]]);
  assertUserError(() => data.gettp({ scan: 2, file: "a.fits" }), /no scan 2 in a.fits/);
});

describe("against reference scans", () => {
  const scanAt = (SCAN, level) =>
    gbtRow({
      SCAN,
      DATA: [1, 2, 3, 4].map((gain) => gain * level),
      OBSMODE: "RALongMap:NONE:TPNOCAL",
      TIMESTAMP: `2021_02_10_07:0${SCAN}:00`,
      "DATE-OBS": `2021-02-10T07:0${SCAN}:00.00`,
    });
  const rows = [30, 10, 30, 30, 30, 20, 30].map((level, i) => scanAt(i + 1, level));

  test("a map's reference is interpolated between them, and is the nearest one outside", () => {
    const references = [10, 12.5, 15, 17.5, 20];
    const expectedK = references.map((reference) => (20 * (30 - reference)) / reference);
    assertClose(levelsOf(open(rows).getmap({ ref: [6, 2], tsys: 20 })), expectedK, 1e-3);
  });

  test("a reference is not calibrated as a part of the map", () => {
    assertUserError(() => open(rows).getmap({ scan: 2, ref: [2, 6], tsys: 20 }), /is a reference/);
  });

  test.each([0, 1])("smthoff=%d leaves the reference and its exposure as they are", (smthoff) => {
    const { data, exposure } = open(rows).getsigref({ scan: 1, ref: 2, tsys: 20, smthoff }).timeaverage();
    assertClose([...data, exposure], [40, 40, 40, 40, 1.9 / 2], 1e-5);
  });

  test.each([-1, 0.5, 1])("a scan of one integration has none numbered %d", (index) => {
    assertUserError(() => open(rows).gettp({ scan: 1 })[0].calibrated(index), /no integration/);
  });

  test("getsigref without a scan takes all but the reference", () => {
    assertClose(levelsOf(open(rows).getsigref({ ref: 2, tsys: 20 })), [40, 40, 40, 40, 20, 40], 1e-5);
  });
});
