import fs from "node:fs";
import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { formatSummary, summaryRows } from "../../../src/sdfits/listings/summary";
import { formatHeader } from "../../../src/sdfits/listings/header-text";
import { assertUserError } from "../../support/assertions";
import { SHARED_DATA, describeWithData } from "../../support/files";
import { fitsFile, gbtRow } from "../../support/fits-builder";
import { openWithWarnings } from "../../support/opened-records";

// prettier-ignore
const INDEX_WIDTHS = {
  index: 6, project: 16, file: 64, extension: 3, row: 6, source: 32, procedure: 9, obsid: 32, e2escan: 5, procseqn: 5,
  scan: 10, polarization: 3, plnum: 5, ifnum: 5, feed: 5, fdnum: 5, int: 10, numchn: 6, sig: 3, cal: 3, sampler: 12,
  azimuth: 16, elevation: 16, longitude: 16, latitude: 16, trgtlong: 16, trgtlat: 16, subref: 3, lst: 16, centfreq: 16,
  restfreq: 16, velocity: 16, freqint: 16, freqres: 16, dateobs: 22, timestamp: 22, bandwidth: 16, exposure: 16, tsys: 16,
};

function indexRows(name) {
  const lines = fs.readFileSync(path.join(SHARED_DATA, name), "latin1").trimEnd().split("\n");
  return lines.slice(lines.findIndex((line) => line.startsWith("#INDEX#")) + 1).map((line) => {
    let end = -1;
    return Object.fromEntries(
      Object.entries(INDEX_WIDTHS).map(([column, width]) => [column, line.slice(end + 1, (end += width + 1)).trim()]),
    );
  });
}

const fitsNames = () => fs.readdirSync(SHARED_DATA, { recursive: true }).filter((name) => /\.(sd)?fits$/.test(name));

/** Told from the bytes, not by the reader. The others are images, or tables with a row for each channel. */
function isSdfits(name) {
  return /TTYPE\d+ *= '(DATA|SPECTRUM) *'/.test(fs.readFileSync(path.join(SHARED_DATA, name), "latin1"));
}

describeWithData("real observations", () => {
  test("every other FITS file is refused as not SDFITS", () => {
    const others = fitsNames().filter((name) => !isSdfits(name));
    expect(others.length).toBeGreaterThan(5);
    for (const name of others) assertUserError(() => openRecords(path.join(SHARED_DATA, name)), /is not SDFITS/);
  });

  test("Mopra's hour angle comes from a derived LST", () => {
    const header = openRecords(path.join(SHARED_DATA, "foreign/mopra_g327.3-0.6.sdfits")).header(0);
    expect(formatHeader(header)).toMatch(/LST\/HA: .* 3\.81 /);
  });

  test("every SDFITS file opens without a warning, and its last record reads", () => {
    const files = fitsNames().filter(isSdfits);
    expect(files.length).toBeGreaterThan(40);
    for (const name of files) {
      const { source, warnings } = openWithWarnings(path.join(SHARED_DATA, name));
      const { data, reference_frequency } = source.readSpectrum(source.recordCount - 1);
      expect([name, data.some(Number.isFinite), reference_frequency > 1e8, warnings]).toEqual([name, true, true, []]);
    }
  });

  test.each([
    ["argus-two-banks/AGBT22A_325_15.raw.vegas.B", ["centfreq"]],
    ["nod-kfpa/TGBT22A_503_02.raw.vegas.testtrim", ["dateobs"]],
    ["calibrated-hi/AGBT05B_047_01.getps.acs", ["dateobs", "file"]],
  ])("the columns of %s are those of its index", (name, differing) => {
    const source = openRecords(path.join(SHARED_DATA, `${name}.fits`));
    const rows = indexRows(`${name}.index`);
    expect(source.recordCount).toBe(rows.length);
    for (const column of Object.keys(INDEX_WIDTHS).filter((other) => !differing.includes(other))) {
      const values = Array.from(source.column(column), (v) => (typeof v === "number" ? Number(v.toPrecision(10)) : v));
      const expected = rows.map((row) => (typeof values[0] === "number" ? Number(row[column]) : row[column]));
      expect({ column, values }).toEqual({ column, values: expected });
    }
  });

  test("derived numbers and the summary are GBTIDL's, for the rows of a real index", () => {
    const index = indexRows("text-formats/AGBT05B_047_01.raw.acs.index");
    const rows = index.map((row) =>
      gbtRow({
        IFNUM: undefined,
        PLNUM: undefined,
        FDNUM: undefined,
        OBJECT: row.source,
        SCAN: +row.scan,
        OBSMODE: row.procedure,
        PROCSEQN: +row.procseqn,
        CRVAL4: row.polarization === "XX" ? -5 : -6,
        SAMPLER: row.sampler,
        CAL: row.cal,
        "DATE-OBS": row.dateobs,
        TIMESTAMP: row.timestamp,
        VELOCITY: +row.velocity,
        RESTFREQ: +row.restfreq,
        AZIMUTH: +row.azimuth,
        ELEVATIO: +row.elevation,
        CRVAL1: +row.centfreq,
      }),
    );
    const source = openRecords(fitsFile(rows));
    for (const name of ["int", "ifnum", "plnum", "fdnum"]) {
      expect([...source.numbers(name)]).toEqual(index.map((row) => Number(row[name])));
    }
    const expected = fs.readFileSync(path.join(SHARED_DATA, "text-formats/AGBT05B_047_01.summary"), "latin1");
    expect(formatSummary(summaryRows(source))).toBe(expected.trimEnd());
  });
});
