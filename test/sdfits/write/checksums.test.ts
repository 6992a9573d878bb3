import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../support/files";
import { fitsParts } from "../../support/fits-parts";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

/** A ones' complement sum is the remainder after dividing by this, so a true CHECKSUM leaves none. */
const MODULUS = 2n ** 32n - 1n;
const remainder = (...parts) => BigInt(`0x0${Buffer.concat(parts).toString("hex")}`) % MODULUS;
const card = (text) => text.padEnd(80);

/** A keep file whose two headers carry checksum cards, and comments as other programs write them. */
function sessionOnSummedFile() {
  const file = path.join(scratchFolder(), "kept.fits");
  const { procs } = createSession();
  procs.fileout(file);
  procs.nsave(1, { dc: sampleSpectrum(1) });
  const { bytes, hdus } = fitsParts(file);
  const cards = card("CHECKSUM= '0000000000000000'") + card("DATASUM = '0       '");
  hdus[0].header.write(cards + card("END"), hdus[0].header.indexOf(card("END")));
  hdus[1].header.write(cards, 80 * Math.ceil(hdus[1].header.indexOf(" ".repeat(160)) / 80));
  hdus[1].header.write(" / number of rows", hdus[1].header.indexOf("NAXIS2") + 30);
  fs.writeFileSync(file, bytes);
  const session = createSession();
  session.procs.fileout(file);
  session.procs.sprotect_off();
  return { procs: session.procs, file };
}

// Each changes the unit, and so the primary header too. Rows are not a whole number of 32-bit words.
const inJanskys = (scan, nchan = 16, history = ["getps"]) => sampleSpectrum(scan, nchan, { units: "Jy", history });

test.each([
  ["keep", (procs) => procs.keep(inJanskys(2))],
  ["several keeps", (procs) => [2, 3, 4, 5].forEach((scan) => procs.keep(inJanskys(scan)))],
  ["keep into a new table", (procs) => procs.keep(inJanskys(2, 8))],
  ["keep that enlarges the header", (procs) => procs.keep(inJanskys(2, 16, Array(150).fill("scale, 2")))],
  ["nsave over a slot", (procs) => procs.nsave(1, { dc: inJanskys(2) })],
])("CHECKSUM and DATASUM are true after %s", (_, write) => {
  const { procs, file } = sessionOnSummedFile();
  write(procs);
  for (const { header, data } of fitsParts(file).hdus.slice(0, 2)) {
    const text = header.toString("latin1");
    expect(text).toMatch(/CHECKSUM= '[0-9A-Za-z]{16}'/);
    expect(BigInt(/DATASUM = '(\d+)/.exec(text)[1]) % MODULUS).toBe(remainder(data));
    expect(remainder(header, data)).toBe(0n);
  }
});
