import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtRow, gbtScan, primaryBytes, saveBytes, tableBytes, tableParts } from "../../support/fits-builder";
import { columnOf, openWithWarnings, samplesOf } from "../../support/opened-records";

const headerOf = (changes, options) => openRecords(fitsFile([gbtRow(changes)], options)).header(0);

test.each([
  ["CRPIX1 counts from 1", {}, { reference_channel: 2, center_frequency: 1.4e9 + 500, frequency_type: "TOPO" }],
  ["OBSMODE has three parts", {}, { procedure: "OnOff", switch_state: "PSWITCHON", switch_sig: "TPWCAL" }],
  ["or is all procedure", { OBSMODE: "a:b" }, { procedure: "a:b", switch_state: "unknown", switch_sig: "unknown" }],
  ["DATE-OBS", {}, { date: "2021-02-10", utc: 27517.5, mjd: 59255 + 27517.5 / 86400 }],
  ["mmHg become Pa", { PRESSURE: 700 }, { pressure: 700 * 133.322368 }],
  ["VSPRPIX counts from 1", { VSPRPIX: 16385 }, { vsprpix: 16384 }],
  ["SIG U is signal", { SIG: "U", CAL: "T" }, { sig_state: 1, cal_state: 1 }],
  ["logicals", { SIG: false, CAL: true }, { sig_state: 0, cal_state: 1 }],
  ["missing states count as T", { SIG: undefined, CAL: undefined }, { sig_state: 1, cal_state: 1 }],
  ["Galactic axes", { CTYPE2: "GLON", CTYPE3: "GLAT" }, { coordinate_mode: "GALACTIC", radesys: "" }],
  ["unknown axes", { CTYPE2: "", CTYPE3: "" }, { coordinate_mode: "OTHER", longitude_axis: 114.2 }],
  ["1950 is FK4", { EQUINOX: 1950 }, { radesys: "FK4" }],
  ["Stokes codes", { CRVAL4: -2 }, { polarization: "LL" }],
  ["the GBT is west", { TELESCOP: "NRAO_GBT", SITELONG: 79.8 }, { site_location: [-79.8, 0, 0] }],
  ["defaults", {}, { observer: "default", tsysref: 0, srfeed: -1, twarm: NaN, procscan: "Unknown", nsave: -1 }],
])("header: %s", (_, changes, expected) => expect(headerOf(changes)).toMatchObject(expected));

test("a keyword stands for a column, and a column wins", () => {
  const keywords = { PROJID: "AGBT1", TSYS: 30, OBJECT: "keyword" };
  expect(headerOf({ TSYS: undefined }, { keywords })).toMatchObject({ projid: "AGBT1", tsys: 30, source: "NGC2415" });
});

test("trap 1: tables with different channel counts keep their own channels and integrations", () => {
  const long = gbtScan(2, { DATA: [9, 8, 7, 6, 5, 4] });
  const empty = tableParts([gbtRow()], { keywords: { NAXIS2: 0 } }).header;
  const source = openRecords(saveBytes([primaryBytes(), tableBytes(gbtScan(1)), empty, tableBytes(long)]));
  const place = (record) => ["extension", "row", "int", "numchn"].map((name) => source.numbers(name)[record]);
  expect([place(7), place(8), place(12)]).toEqual([
    [1, 7, 1, 4],
    [3, 0, 0, 6],
    [3, 4, 1, 6],
  ]);
  expect([samplesOf(source, 7), samplesOf(source, 8)]).toEqual([
    [107, 2, 3, 4],
    [9, 8, 7, 6, 5, 4],
  ]);
});

test("trap 3: an old file falls back on the columns that it has", () => {
  const old = { TIMESTAMP: undefined, DURATION: undefined, RADECSYS: "FK4", OBJECT: "W3\0junk", BEAMXOFF: 0.1 };
  const source = openRecords(fitsFile([...gbtScan(1, old), ...gbtScan(2, old), ...gbtScan(1, old, 9)]));
  expect(source.header(7)).toMatchObject({
    timestamp: "2021_02_10_07:01:00",
    duration: 1.9,
    frequency_resolution: 1e3,
    target_longitude: 114.2,
    target_latitude: 35.2,
    radesys: "FK4",
    source: "W3",
    feedxoff: 0.1,
    integration: 1,
  });
  expect(source.scans.map(({ scan }) => scan)).toEqual([1, 2, 1]);
});

describe("numbers that a file lacks", () => {
  const bare = { IFNUM: undefined, PLNUM: undefined, FDNUM: undefined };
  const open = (rows) => openWithWarnings(fitsFile(rows.map((row) => gbtRow({ ...bare, ...row }))));

  test("feeds, polarizations and times are ranked", () => {
    const later = "2021-02-10T07:39:00.00";
    const { source } = open([
      { FEED: 7, "DATE-OBS": later },
      { FEED: 3, CRVAL4: -6 },
      { FEED: 7, CRVAL4: -6 },
      { FEED: 7 },
    ]);
    expect(["fdnum", "plnum", "int"].map((name) => columnOf(source, name))).toEqual([
      [1, 0, 1, 1],
      [1, 0, 0, 1],
      [1, 0, 0, 0],
    ]);
  });

  test("IFs follow tunings; a second set of samplers takes the next; the reference phase inherits", () => {
    const { source } = open([
      { SAMPLER: "A", CRVAL1: 2e9 },
      { SAMPLER: "B" },
      { SAMPLER: "C", CRVAL1: 2e9, CRVAL4: -6 },
      { SAMPLER: "D" },
      { SAMPLER: "E", FEED: 2 },
      { SAMPLER: "B", SIG: "F", CRVAL1: 1.5e9 },
      { SAMPLER: "B", CRVAL1: 1.41e9, "DATE-OBS": "2021-02-10T07:39:00.00" },
    ]);
    expect(columnOf(source, "ifnum")).toEqual([0, 1, 0, 2, 0, 1, 1]);
  });

  test("without sampler names, Doppler tracking makes no new IFs", () => {
    const row = (CRVAL1, second) => ({ SAMPLER: undefined, CRVAL1, "DATE-OBS": `2021-02-10T07:39:0${second}` });
    expect(columnOf(open([row(1e9, 0), row(2e9, 0), row(1e9 + 5, 1), row(2e9 + 9, 1)]).source, "ifnum")).toEqual([
      0, 1, 0, 1,
    ]);
  });

  test("a sampler with no signal phase gets -1 and a warning", () => {
    const { source, warnings } = open([{}, { SAMPLER: "Z", SIG: "F" }]);
    expect(columnOf(source, "ifnum")).toEqual([0, -1]);
    expect(warnings).toEqual([expect.stringMatching(/scan 1 .* IFNUM is -1/)]);
  });
});

describe("positions before FITSVER 1.7", () => {
  // On the meridian at latitude 38: elevation 60 is declination 8, and east is towards higher right ascension.
  const row = { AZIMUTH: 180, ELEVATIO: 60, CRVAL3: 8, CRVAL2: 280.46, "DATE-OBS": "2000-01-01T12:00:00", SITELAT: 38 };
  const filler = { TELESCOP: "NRAO_GBT", FITSVER: "1.6" };

  test("an elevation offset moves the declination", () => {
    const header = headerOf({ ...row, FEEDEOFF: 0.1 }, { primary: filler });
    assertClose([header.elevation, header.latitude_axis, header.longitude_axis], [59.9, 7.9, 280.46], 1e-5);
  });

  test("a cross-elevation offset moves the right ascension", () => {
    const header = headerOf({ ...row, FEEDXOFF: 0.05 }, { primary: filler });
    assertClose([header.azimuth, header.longitude_axis], [179.9, 280.46 + 0.05 / Math.cos((8 * Math.PI) / 180)], 1e-5);
  });

  test.each([{ FITSVER: "1.7" }, { FITSVER: "1.10" }, { GUIDEVER: "GBTIDL ver2.1" }])("%o is left alone", (changes) => {
    expect(headerOf({ ...row, FEEDEOFF: 0.1 }, { primary: { ...filler, ...changes } }).elevation).toBe(60);
  });
});

test("the banks of a directory share their scans, a bad file is left out, and nothing is written", () => {
  const folder = scratchFolder();
  for (const [bank, IFNUM] of [
    ["B", 1],
    ["A", 0],
  ]) {
    fitsFile([...gbtScan(1, { IFNUM }), ...gbtScan(2, { IFNUM })], { file: path.join(folder, `p.${bank}.fits`) });
  }
  for (const name of ["notes.fits", "._p.A.fits", "p.A.index"]) fs.writeFileSync(path.join(folder, name), "some text");
  fs.chmodSync(folder, 0o555);
  const { source, warnings } = openWithWarnings(folder);
  source.readSpectrum(31);
  fs.chmodSync(folder, 0o755);
  expect([...source.scans[0].records]).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23]);
  expect([source.texts("file")[16], source.numbers("ifnum")[16]]).toEqual(["p.B.fits", 1]);
  expect(warnings).toEqual([expect.stringMatching(/notes.fits is not a FITS file.* left out/)]);
  expect(fs.readdirSync(folder)).toHaveLength(5);
});

test("trap 5: rows beyond 4 GB are found and read alone", () => {
  const channels = 2 ** 22;
  const rows = Array.from({ length: 260 }, (_, i) => ({ SCAN: i, DATA: [i], TSYS: 20 + i }));
  const rowBytes = 16 + 4 * channels;
  const parts = tableParts(rows, { keywords: { NAXIS1: rowBytes, TFORM2: `${channels}E` } });
  const file = saveBytes([primaryBytes(), parts.header]);
  const descriptor = fs.openSync(file, "r+");
  parts.rowBytes.forEach((bytes, i) => {
    fs.writeSync(descriptor, bytes, 0, 12, 5760 + i * rowBytes);
    fs.writeSync(descriptor, bytes, 12, 8, 5760 + (i + 1) * rowBytes - 8);
  });
  fs.closeSync(descriptor);
  const { source } = openWithWarnings(file);
  const last = source.readSpectrum(259);
  expect(source.locate(259).byteOffset).toBeGreaterThan(2 ** 32);
  expect([last.scan_number, last.tsys, last.data[0], last.nchan]).toEqual([259, 279, 259, channels]);
});

test("a gzipped file reads the same, and has no place on disk for threads", () => {
  const source = openRecords(saveBytes([gzipSync(fs.readFileSync(fitsFile(gbtScan(1))))]));
  expect([samplesOf(source, 5), source.locate(5)]).toEqual([[105, 2, 3, 4], undefined]);
});

describe("bad input", () => {
  const whole = Buffer.concat([primaryBytes(), tableBytes(gbtScan(1))]);
  const { header, rowBytes } = tableParts(gbtScan(1));
  const cutAt = (rows) => whole.subarray(0, 2880 + header.length + rows * rowBytes[0].length);
  const withKeywords = (keywords) => Buffer.concat([primaryBytes(), tableBytes(gbtScan(1), { keywords })]);

  test.each([
    ["empty", Buffer.alloc(0), /data.fits is empty/],
    ["not FITS", Buffer.from("<html>"), /data.fits is not a FITS file/],
    ["cut in the primary header", whole.subarray(0, 1000), /cut short or damaged inside its primary header/],
    ["cut in a table's header", whole.subarray(0, 4000), /inside the header of extension 1/],
    ["cut in the first row", cutAt(0.5), /only 0 of the 8 rows/],
    ["no table", primaryBytes(), /not SDFITS.*only a primary header/],
    [
      "a catalogue",
      Buffer.concat([primaryBytes(), tableBytes([{ RA: 1 }], { keywords: { EXTNAME: "STARS" } })]),
      /STARS/,
    ],
    ["a wrong row width", withKeywords({ NAXIS1: 12 }), /NAXIS1 is 12/],
    ["a negative size", withKeywords({ NAXIS2: -1 }), /impossible sizes/],
    ["an unknown format", withKeywords({ TFORM2: "1Z" }), /TFORM2 is '1Z'/],
    ["a shape beyond the array", withKeywords({ TDIM7: "(4,2)" }), /shape \(4,2\) but only 4 values/],
    ["damaged gzip", Buffer.from([0x1f, 0x8b, 1, 2, 3, 4, 5, 6, 7, 8, 9]), /damaged gzip/],
  ])("%s", (_, bytes, message) => assertUserError(() => openRecords(saveBytes([bytes])), message));

  test("a file cut inside its data gives its complete rows, with one warning", () => {
    const { source, warnings } = openWithWarnings(saveBytes([cutAt(5.5)]));
    expect([source.recordCount, samplesOf(source, 4)[0]]).toEqual([5, 104]);
    expect(warnings).toEqual([expect.stringMatching(/cut short: only 5 of the 8 rows/)]);
  });

  test("a damaged table costs only itself", () => {
    const { source, warnings } = openWithWarnings(saveBytes([withKeywords({ TFORM2: "?" }), tableBytes(gbtScan(2))]));
    expect([source.scans.map(({ scan }) => scan), warnings.length]).toEqual([[2], 1]);
  });

  test("trap 6: a missing file, or a folder without data, says what is there", () => {
    const folder = scratchFolder();
    fitsFile([gbtRow()], { file: path.join(folder, "night1/w3.fits") });
    assertUserError(
      () => openRecords(`${folder}/night1/w4.fits`),
      /no file .*w4.fits.*Did you mean w3.fits\? .*holds w3.fits/,
    );
    assertUserError(() => openRecords(folder), /no FITS files .* holds night1\//);
    assertUserError(() => openRecords(`${folder}/night1/w3.fits/x`), /not a folder/);
  });
});
