import fs from "node:fs";
import { assertClose } from "../../support/assertions";
import { fitsFile, gbtRow } from "../../support/fits-builder";
import { columnOf, openWithWarnings, samplesOf } from "../../support/opened-records";

const C = 299792458;
const open = (rows, options) => openWithWarnings(fitsFile(rows, options));
const allSamples = (source) => columnOf(source, "index").map((record) => samplesOf(source, record));
const frequencyAt = (h, channel) => h.reference_frequency + (channel - h.reference_channel) * h.frequency_interval;

test("axes are found by CTYPE, and each plane is a record", () => {
  const keywords = {
    TDIM1: "(2,3,2)",
    CTYPE1: "STOKES",
    CRVAL1: -1,
    CDELT1: -1,
    CTYPE2: "FREQLSRK",
    CRVAL2: 1420,
    CDELT2: 0.5,
    CRPIX2: 2,
    CUNIT2: "MHz",
    CTYPE3: "TIME",
    CRVAL3: 86399,
    CDELT3: 2,
    CTYPE4: "GLAT-CAR",
    CRVAL4: -5,
    CTYPE5: "GLON-CAR",
    CRVAL5: 30,
  };
  const { source } = open(
    [{ DATA: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "DATE-OBS": "1999-12-31", TSYS: [20, 21] }],
    { keywords },
  );
  expect(allSamples(source)).toEqual([
    [0, 2, 4],
    [1, 3, 5],
    [6, 8, 10],
    [7, 9, 11],
  ]);
  expect(source.header(3)).toMatchObject({
    polarization: "LL",
    polarization_num: 1,
    integration: 1,
    if_number: 0,
    tsys: 21,
    date: "2000-01-01",
    utc: 1,
    frequency_type: "LSR",
    velocity_definition: "RADI-LSR",
    reference_frequency: 1420e6,
    frequency_interval: 5e5,
    coordinate_mode: "GALACTIC",
    longitude_axis: 30,
    latitude_axis: -5,
  });
  const bytes = Buffer.alloc(12);
  source.readBigEndian(3, bytes);
  expect([bytes.readFloatBE(8), source.locate(3)]).toEqual([11, undefined]);
});

test("without a Stokes axis the polarization is I", () => {
  expect(open([gbtRow({ CRVAL4: undefined })]).source.header(0).polarization).toBe("I");
});

test.each([
  ["seconds after a date", "20210210", 7200],
  ["seconds after a time", "2021-02-10T01:50:00", 600],
  ["the time of day given twice", "2021-02-10T02:00:00", 7200],
  ["a clock", "2021-02-10", "02:00:00.000"],
])("TIME as %s", (_, date, TIME) => {
  expect(open([gbtRow({ "DATE-OBS": date, TIME })]).source.header(0)).toMatchObject({ date: "2021-02-10", utc: 7200 });
});

test("a TIME axis always counts from DATE-OBS", () => {
  const { source } = open([gbtRow({ "DATE-OBS": "2021-02-10T01:00:00", CTYPE5: "TIME", CRVAL5: 3600 })]);
  expect(source.header(0).utc).toBe(7200);
});

test("a BEAM axis gives feeds", () => {
  const { source } = open([gbtRow({ FEED: undefined, FDNUM: undefined })], {
    keywords: { TDIM7: "(2,1,1,1,2)", CTYPE5: "BEAM", CRVAL5: 3 },
  });
  expect([columnOf(source, "feed"), columnOf(source, "fdnum")]).toEqual([
    [3, 4],
    [0, 1],
  ]);
});

test.each([
  ["padding is dropped", { TDIM7: "(3,1,1,1)" }, 3],
  ["a stale, longer TDIM is ignored", { TDIM7: "(32768,1,1,1)" }, 4],
  ["the GBT never pads", { TDIM7: "(3,1,1,1)", TELESCOP: "NRAO_GBT" }, 4],
])("one spectrum a row: %s", (_, changes, nchan) =>
  expect(open([gbtRow(changes)]).source.readSpectrum(0).nchan).toBe(nchan),
);

describe("velocity axes", () => {
  const axis = (CTYPE1, changes) =>
    open([gbtRow({ CTYPE1, CRVAL1: 3e6, CDELT1: 1e3, CRPIX1: 1, VELDEF: undefined, ...changes })]);

  test("VELO is radio", () => {
    const header = axis("VELO-LSR").source.header(0);
    assertClose(frequencyAt(header, 3), 1.42e9 * (1 - 3.003e6 / C), 1e-3);
    expect([header.frequency_type, header.velocity_definition]).toEqual(["LSR", "RADI-LSR"]);
  });

  test("FELO is optical at the reference pixel", () => {
    const header = axis("FELO-HEL").source.header(0);
    const optical = (channel) => C * (1.42e9 / frequencyAt(header, channel) - 1);
    assertClose([optical(0), optical(0.5) - optical(-0.5)], [3e6, 1e3], 1e-3);
    expect(header.velocity_definition).toBe("OPTI-HEL");
  });

  test("VELO with an optical VELDEF says how far it is from linear", () => {
    const { source, warnings } = axis("VELO-HEL", { VELDEF: "OPTI-HEL", CDELT1: 3e6 });
    assertClose(source.header(0).reference_frequency, 1.42e9 / (1 + 3e6 / C), 1e-3);
    expect(warnings).toEqual([expect.stringMatching(/edge by 0.08\d channels/)]);
  });

  test("without a rest frequency there are only channels", () => {
    const { source, warnings } = axis("VELO-LSR", { RESTFREQ: undefined });
    expect([source.header(0).reference_frequency, warnings]).toEqual([NaN, [expect.stringMatching(/RESTFREQ/)]]);
  });
});

test("CUNIT wins over TUNIT, with a warning", () => {
  const { source, warnings } = open([gbtRow({ CRVAL2: 1 })], {
    units: { CRVAL2: "radian" },
    keywords: { CUNIT2: "degree" },
  });
  expect([source.header(0).longitude_axis, warnings]).toEqual([1, [expect.stringMatching(/CRVAL2 is in radian/)]]);
});

test("a missing VFRAME is computed, not taken as 0", () => {
  // GBT scan 156 of TGBT21A_501_11, whose own VFRAME is 6175.32 m/s.
  const place = { "DATE-OBS": "2021-02-10T07:57:41.00", CRVAL2: 138.52036674, CRVAL3: 40.11335851 };
  const { source } = open([gbtRow({ ...place, VFRAME: undefined, SITELONG: -79.83983, SITELAT: 38.43312 })]);
  assertClose(source.header(0).frame_velocity, 6175.32, 3);
});

test("variable-length rows keep their lengths, and a cut heap costs only its rows", () => {
  const file = fitsFile(
    [[1, 2], [], [3, 4, 5], Array(900).fill(6)].map((DATA) => gbtRow({ DATA })),
    { formats: { DATA: "1PE" } },
  );
  fs.truncateSync(file, fs.statSync(file).size - 2880);
  const { source, warnings } = openWithWarnings(file);
  expect([allSamples(source), columnOf(source, "row")]).toEqual([
    [
      [1, 2],
      [3, 4, 5],
    ],
    [0, 2],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/only 3 of the 4 rows/)]);
});

test("a stored mask blanks its channels unless flags are skipped", () => {
  const { source } = open([gbtRow({ FLAGS: [0, 1, 1, 0] })], { formats: { FLAGS: "4B" } });
  expect([samplesOf(source, 0), source.flaggedChannels(0)]).toEqual([[1, NaN, NaN, 4], [[1, 2]]]);
  expect(samplesOf(source, 0, { skipflag: true })).toEqual([1, 2, 3, 4]);
});
