import fs from "node:fs";
import fc from "fast-check";
import { formatHeader } from "../../../src/sdfits/listings/header-text";
import { formatListing } from "../../../src/sdfits/listings/listing";
import { scanInfo } from "../../../src/sdfits/listings/scan-info";
import { selectRecords } from "../../../src/sdfits/select/selection";
import { formatSummary, summaryRows } from "../../../src/sdfits/listings/summary";
import { fitsFile, gbtRow, gbtScan } from "../../support/fits-builder";
import { fuzz, unlessRefused } from "../../support/fuzz";
import { openWithWarnings } from "../../support/opened-records";

/** Reads all there is, and checks that no record is larger than its file. */
function exercise(file, size) {
  const { source } = openWithWarnings(file);
  formatSummary(summaryRows(source));
  formatListing(source, selectRecords(source, {}), { verbose: true });
  for (const record of selectRecords(source, {})) {
    const spectrum = source.readSpectrum(record);
    expect(spectrum.nchan).toBeLessThanOrEqual(size);
    formatHeader(spectrum);
  }
  source.close();
  scanInfo(source, source.scans[0].scan);
}

const polarized = {
  TDIM7: "(2,1,1,2)",
  FLAGGED: [0, 1, 0, 0],
  IFNUM: undefined,
  VFRAME: undefined,
  TIME: 5,
  TSYS: [1, 2],
};
const seeds = {
  "a GBT file": () =>
    fitsFile(gbtScan(1, { FEEDXOFF: 0.1 }).slice(0, 3), { primary: { TELESCOP: "NRAO_GBT", FITSVER: "1.2" } }),
  "a file with a heap": () =>
    fitsFile([gbtRow(polarized), gbtRow(polarized)], {
      formats: { DATA: "1PE", FLAGGED: "1PB" },
      keywords: { THEAP: undefined, TSCAL7: 2 },
    }),
};

// prettier-ignore
const VALUES = [
  "0", "-1", "1.5", "999999999", "1E300", "9007199254740993", "T", "", "''", "'0E'", "'99999999999E'", "'1QD'", "'1PA'", "'64X'",
  "'8A'", "'1K'", "'1C'", "'DATA'", "'SPECTRUM'", "'TDIM7'", "'(9999999,9999999)'", "'BDFITS'", "'TIME'", "'unclosed",
];

test.each(Object.keys(seeds))("damage to %s gives a result or a clear error", (name) => {
  const file = seeds[name]();
  const original = fs.readFileSync(file);
  const dataStart = 2880 * Math.ceil(original.lastIndexOf("END     ") / 2880);
  const cardCount = original.lastIndexOf("END     ") / 80;
  const damage = fc.record({
    cards: fc.array(fc.tuple(fc.nat(cardCount), fc.constantFrom(...VALUES)), { maxLength: 2 }),
    bytes: fc.array(fc.tuple(fc.integer({ min: dataStart, max: dataStart + 1600 }), fc.nat(255)), {
      maxLength: 60,
      size: "max",
    }),
    length: fc.oneof(
      { arbitrary: fc.constant(original.length), weight: 5 },
      { arbitrary: fc.nat(original.length), weight: 1 },
    ),
  });
  const property = fc.property(damage, ({ cards, bytes, length }) => {
    const damaged = Buffer.from(original);
    for (const [card, value] of cards) damaged.write(value.padEnd(70), 80 * card + 10, "latin1");
    for (const [at, byte] of bytes) damaged[at] = byte;
    fs.writeFileSync(file, damaged.subarray(0, length));
    unlessRefused(() => exercise(file, length));
  });
  fuzz(property, 400);
});

test("any selection text gives records or a clear error", () => {
  const { source } = openWithWarnings(fitsFile(gbtScan(1)));
  const pieces = fc.constantFrom(..."019:,*.-+ed[] T(\\", "99999999999", "e999", "NaN", "\0");
  const text = fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: "binary" }));
  const property = fc.property(fc.constantFrom(...source.columns), text, (column, criterion) =>
    unlessRefused(() => expect(selectRecords(source, { [column]: criterion }).length).toBeLessThanOrEqual(8)),
  );
  fuzz(property, 2000);
});
