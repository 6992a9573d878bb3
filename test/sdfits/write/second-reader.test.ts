// What we write, read by fitsjs. It misreads D exponents in headers, which we never write.
import fs from "node:fs";
import path from "node:path";
import { writeSdfits } from "../../../src/sdfits/write/writer";
import { scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

/** fitsjs is written for browsers. It gets stand-ins for their classes, and a request that is answered from disk. */
function readWithFitsjs(file) {
  let answer;
  class FileRequest {
    status = 200;
    open(_method, name) {
      this.response = Uint8Array.from(fs.readFileSync(name)).buffer;
    }
    send() {
      answer = () => this.onload();
    }
  }
  const astro = {};
  const script = fs.readFileSync(require.resolve("fitsjs/lib/fits.js"), "utf8");
  new Function("astro", "File", "Blob", "XMLHttpRequest", script).call({ astro }, astro, Blob, Blob, FileRequest);
  const fits = new astro.FITS(file, () => undefined);
  answer();
  return fits.hdus.map(({ header, data }) => ({ header, rows: data?.getRows(0, data.rows, () => undefined) }));
}

const samples = (scan, nchan) => Array.from({ length: nchan }, (_, i) => (i === 3 ? NaN : scan + i / 4));

test("a keep file that was appended to, overwritten in a slot and given a second table", () => {
  const file = path.join(scratchFolder(), "kept.fits");
  const { procs } = createSession();
  procs.fileout(file);
  procs.keep(sampleSpectrum(1, 16, { history: ["getps, 1"] }));
  procs.nsave(5, { dc: sampleSpectrum(2) });
  procs.keep(sampleSpectrum(3, 8));
  procs.sprotect_off();
  procs.nsave(5, { dc: sampleSpectrum(4) });

  const [primary, first, second] = readWithFitsjs(file);
  expect([primary.header.get("BUNIT"), first.header.get("EXTNAME")]).toEqual(["K", "SINGLE DISH"]);
  expect([...first.rows, ...second.rows].map((row) => [row.SCAN, row.NSAVE, [...row.DATA]])).toEqual([
    [1, -1, samples(1, 16)],
    [4, 5, samples(4, 16)],
    [3, -1, samples(3, 8)],
  ]);
  expect(first.rows[0]).toMatchObject({
    OBJECT: "W3 (OH)",
    "DATE-OBS": "2021-02-10T06:00:00.00",
    TUNIT7: "Ta*",
    CTYPE1: "FREQ-OBS",
    CRVAL1: 1.42e9,
    CRPIX1: 9,
    CDELT1: -1000,
    CRVAL4: -6,
    TSYS: 17.25,
    EXPOSURE: 29.5,
    VFRAME: 6175.3,
    IFNUM: 2,
    PLNUM: 1,
    INT: 4,
  });
});

test("a raw file, with its site in keywords", () => {
  const file = path.join(scratchFolder(), "raw.fits");
  writeSdfits(file, [sampleSpectrum(7)], { style: "raw" });
  const [, { header, rows }] = readWithFitsjs(file);
  expect([header.get("SITELONG"), rows[0].TCAL, [...rows[0].DATA]]).toEqual([-79.83983, 1.5, samples(7, 16)]);
});
