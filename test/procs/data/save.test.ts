import fs from "node:fs";
import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { writeSdfits } from "../../../src/sdfits/write/writer";
import { assertUserError } from "../../support/assertions";
import { SHARED_DATA, copyOfData, describeWithData, scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

function sessionKeepingTo(file = path.join(scratchFolder(), "kept.fits")) {
  const session = createSession();
  session.procs.fileout(file);
  const index = file.replace(/fits$/, "index");
  const kept = (column) => Array.from(openRecords(file).numbers(column));
  const indexLines = () => fs.readFileSync(index, "latin1").split("[rows]")[1].split("\n").slice(2, -1);
  return { ...session, file, index, kept, indexLines };
}

describe("fileout", () => {
  test("creates nothing until the first keep, which takes a buffer or a container", () => {
    const { procs, g, file, kept } = sessionKeepingTo();
    expect(fs.readdirSync(path.dirname(file))).toEqual([]);
    [g.s[0], g.s[5]] = [sampleSpectrum(1), sampleSpectrum(2)];
    procs.keep();
    procs.keep(5);
    procs.keep(sampleSpectrum(3));
    expect(kept("scan")).toEqual([1, 2, 3]);
    expect(fs.readdirSync(path.dirname(file))).toEqual(["kept.fits", "kept.index"]);
    assertUserError(() => procs.keep(6), /Buffer 6 is empty/);
  });

  test("appends to an existing file, and with /new deletes it, its index and its flags", () => {
    const { procs, file, kept } = sessionKeepingTo();
    procs.keep(sampleSpectrum(1));
    sessionKeepingTo(file).procs.keep(sampleSpectrum(2));
    procs.keep(sampleSpectrum(3));
    expect(kept("scan")).toEqual([1, 2, 3]);
    openRecords(file).flags.flagRecords([0]);
    procs.fileout(file, { new: true });
    expect(fs.readdirSync(path.dirname(file))).toEqual([]);
  });

  const foreign = [
    { name: "text", make: (file) => fs.writeFileSync(file, "my notes"), error: /not written by gbt or GBTIDL/ },
    { name: "raw data", make: (file) => writeSdfits(file, [sampleSpectrum()], { style: "raw" }), error: /not a keep/ },
  ];
  test.each(foreign)("refuses a file of $name, also with /new", ({ make, error }) => {
    const { procs, file } = sessionKeepingTo();
    make(file);
    const before = fs.readFileSync(file);
    assertUserError(() => procs.keep(sampleSpectrum()), error);
    assertUserError(() => procs.fileout(file), error);
    assertUserError(() => procs.fileout(file, { new: true }), error);
    expect(fs.readFileSync(file)).toEqual(before);
  });

  test("refuses a bad name, a missing folder, and the input under any name", () => {
    const { procs, file, workspace } = sessionKeepingTo();
    assertUserError(() => procs.fileout("result.txt"), /must end in \.fits/);
    assertUserError(() => procs.fileout(`${file}/none/a.fits`), /no such file or folder/);
    procs.keep(sampleSpectrum());
    procs.filein(file);
    fs.symlinkSync(file, `${file}.link.fits`);
    assertUserError(() => procs.fileout(`${file}.link.fits`, { new: true }), /open as input/);
    assertUserError(() => procs.keep(sampleSpectrum()), /open as input/);
    expect(workspace.output.state.path).toBe(file);
  });
});

describe("keep", () => {
  test("stores each spectrum's history, in one table however much there is", () => {
    const { procs, file, kept } = sessionKeepingTo();
    const historyOf = (scan) => [`getps, ${scan}`, `note, 'é \\u0041 ${"long ".repeat(scan)}'`].slice(scan % 3);
    const scans = Array.from({ length: 120 }, (_, scan) => scan);
    for (const scan of scans) procs.keep(sampleSpectrum(scan, 16, { history: historyOf(scan) }));
    const source = openRecords(file);
    expect(scans.map((record) => source.readSpectrum(record).history)).toEqual(scans.map(historyOf));
    expect(new Set(kept("extension"))).toEqual(new Set([1]));
  });

  test("a flood of history starts new tables, and never outgrows a header", () => {
    const { procs, file, kept } = sessionKeepingTo();
    const historyOf = (scan) => Array.from({ length: 250 }, (_, i) => `scale, ${scan}.${i}`);
    procs.putchunk(Array.from({ length: 200 }, (_, scan) => sampleSpectrum(scan, 4, { history: historyOf(scan) })));
    const { history } = openRecords(file).readSpectrum(199);
    expect([history.length, history[100], history.at(-1)]).toEqual([200, "; 51 commands left out", "scale, 199.249"]);
    expect(kept("extension").at(-1)).toBe(2);
  });

  test("overwriting a slot again and again does not grow the file", () => {
    const { procs, file } = sessionKeepingTo();
    procs.sprotect_off();
    const sizes = [1, 2, 3, 4].map((scan) => {
      procs.nsave(1, { dc: sampleSpectrum(scan, 4, { history: Array(100).fill(`scale, ${scan}`) }) });
      return fs.statSync(file).size;
    });
    expect([new Set(sizes).size, openRecords(file).readSpectrum(0).history[99]]).toEqual([1, "scale, 4"]);
  });

  test("keeps the index in step across tables, and rebuilds it when it is lost or cut", () => {
    const { procs, index, indexLines } = sessionKeepingTo();
    procs.putchunk([sampleSpectrum(1), sampleSpectrum(2, 8), sampleSpectrum(3, 8)]);
    const places = () =>
      indexLines().map((line) => [line.slice(0, 7), line.slice(88, 92), line.slice(92, 99)].map(Number));
    expect(places()).toEqual([
      [0, 1, 0],
      [1, 2, 0],
      [2, 2, 1],
    ]);
    const before = indexLines();
    fs.truncateSync(index, fs.statSync(index).size - 100);
    procs.keep(sampleSpectrum(4, 8));
    fs.rmSync(index);
    procs.keep(sampleSpectrum(5, 8));
    expect(indexLines().slice(0, 3)).toEqual(before);
    expect(indexLines().map((line) => line.length)).toEqual([632, 632, 632, 632, 632]);
  });

  test("names the file's unit for dysh only while every row has it", () => {
    const { procs, file } = sessionKeepingTo();
    const unitAfter = (units) => {
      procs.keep(sampleSpectrum(1, 16, { units }));
      return /BUNIT += '(\w+)/.exec(fs.readFileSync(file, "latin1"))?.[1];
    };
    expect(["Ta", "Ta*", "Jy", "Ta"].map(unitAfter)).toEqual(["K", "K", undefined, undefined]);
  });

  test("leaves alone another file that has the index's name", () => {
    const { procs, index, kept, warnings } = sessionKeepingTo();
    fs.writeFileSync(index, "my notes");
    procs.keep(sampleSpectrum(1));
    expect([fs.readFileSync(index, "utf8"), kept("scan")]).toEqual(["my notes", [1]]);
    expect(warnings).toEqual([expect.stringMatching(/is not an index/)]);
  });

  test("refuses to add to a file that was cut short", () => {
    const { procs, file } = sessionKeepingTo();
    procs.putchunk([sampleSpectrum(1, 2048), sampleSpectrum(2, 2048)]);
    fs.truncateSync(file, fs.statSync(file).size - 5000);
    assertUserError(() => procs.keep(sampleSpectrum(3, 2048)), /cut short/);
  });
});

describe("reading back", () => {
  test("kget, kgetrec and kgetscan see what was just kept", () => {
    const { procs, g } = sessionKeepingTo();
    assertUserError(() => procs.kgetrec(0), /Nothing has been kept/);
    for (const scan of [4, 5, 6]) {
      procs.keep(sampleSpectrum(scan, 16, { source: `S${scan}` }));
      procs.kgetscan(scan);
      expect(g.s[0].data[0]).toBe(scan);
    }
    procs.kgetrec(1);
    expect(g.s[0].scan_number).toBe(5);
    procs.kget({ source: "S4" });
    expect(g.s[0].scan_number).toBe(4);
    assertUserError(() => procs.kgetscan(9), /4:6/);
  });

  test("nsave guards a slot until sprotect_off, and nget reads it", () => {
    const { procs, g, kept, indexLines } = sessionKeepingTo();
    procs.nsave(10, { dc: sampleSpectrum(1, 16, { history: ["old"] }) });
    g.s[2] = sampleSpectrum(2);
    procs.nsave(11, { buffer: 2 });
    assertUserError(() => procs.nsave(10, { buffer: 2 }), /in use.*sprotect_off/);
    expect(g.nsave).toBe(11);
    procs.sprotect_off();
    assertUserError(() => procs.nsave(10, { dc: sampleSpectrum(3, 8) }), /holds 16 channels, not 8/);
    procs.nsave(10, { dc: sampleSpectrum(3, 16, { history: ["new"] }) });
    procs.nget(10, { buffer: 4 });
    expect([g.s[4].data[0], g.s[4].nsave, g.s[4].history[0]]).toEqual([3, 10, "new"]);
    expect(indexLines()[0]).toMatch(/ 3 {2}YY /);
    procs.keep(4);
    expect(kept("nsave")).toEqual([10, 11, -1]);
    procs.sprotect_on();
    assertUserError(() => procs.nsave(11, { buffer: 2 }), /in use/);
    assertUserError(() => procs.nget(12), /12/);
  });

  test("nget, /infile reads a slot of the input", () => {
    const { procs, file } = sessionKeepingTo();
    procs.nsave(3, { dc: sampleSpectrum(9) });
    const other = createSession();
    other.procs.filein(file);
    other.procs.nget(3, { infile: true });
    expect(other.g.s[0].scan_number).toBe(9);
  });
});

describeWithData("beside GBTIDL's own output", () => {
  const NAME = "TGBT22A_503_02.cal.vegas.fits";
  const original = path.join(SHARED_DATA, "nod-kfpa/expected", NAME);

  test("its spectra, kept again, give its index line for line", () => {
    const { procs, index } = sessionKeepingTo(path.join(scratchFolder(), NAME));
    for (const record of [0, 1]) procs.keep(openRecords(original).readSpectrum(record));
    const undated = (file) =>
      fs
        .readFileSync(file, "latin1")
        .split(/last_modified.*/)[1]
        .split("\n");
    expect(undated(index)).toEqual(undated(original.replace(/fits$/, "index")));
  });

  test("a row added to its keep file joins its table and has the bytes that it wrote", () => {
    const { procs, file, kept, indexLines } = sessionKeepingTo(path.join(copyOfData("nod-kfpa/expected"), NAME));
    procs.keep(
      openRecords(original)
        .readSpectrum(1)
        .with({ history: ["getnod, 62"] }),
    );
    expect([kept("extension"), indexLines().length]).toEqual([[1, 1, 1], 3]);
    const source = openRecords(file);
    expect(source.readSpectrum(2)).toEqual(source.readSpectrum(1).with({ history: ["getnod, 62"] }));
    const bytesToEndOfData = (record) =>
      fs
        .readFileSync(file)
        .subarray(source.locate(record).byteOffset - 86)
        .subarray(0, 131_158);
    expect(bytesToEndOfData(2).equals(bytesToEndOfData(1))).toBe(true);
  });

  test("a file from GBTIDL 2.8 gets a second table and a new index", () => {
    const { procs, kept, indexLines } = sessionKeepingTo(path.join(copyOfData("old-gbtidl"), "3C286.fits"));
    procs.keep(sampleSpectrum(1, 16_384));
    expect([kept("extension"), indexLines().length]).toEqual([[1, 1, 1, 1, 2], 5]);
  });
});
