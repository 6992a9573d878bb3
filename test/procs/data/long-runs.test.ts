// A call must not cost more because of the calls before it. The cost is counted in bytes read and written.
import fs from "node:fs";
import path from "node:path";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtScan } from "../../support/fits-builder";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

function bytesMoved(work) {
  const spies = ["readSync", "writeSync", "readFileSync", "writeFileSync"].map((name) => jest.spyOn(fs, name));
  work();
  const [reads, writes, wholeReads, wholeWrites] = spies.map(({ mock }) => ({ ...mock }));
  spies.forEach((spy) => spy.mockRestore());
  const sizes = [
    ...[...reads.results, ...writes.results].map(({ value }) => value),
    ...wholeReads.results.map(({ value }) => value.length),
    ...wholeWrites.calls.map(([, content]) => content.length),
  ];
  return sizes.reduce((sum, size) => sum + size, 0);
}

function sessionWithFiles(input = fitsFile(gbtScan(1)), output = path.join(scratchFolder(), "kept.fits")) {
  const session = createSession();
  session.procs.filein(input);
  session.procs.fileout(output);
  session.procs.freeze();
  return { ...session, input, output };
}

const spectrum = sampleSpectrum(1, 16, { history: ["getps, 1"] });

test.each([
  ["keep", (procs) => procs.keep(spectrum)],
  ["nsave", (procs, i) => procs.nsave(i, { dc: spectrum })],
  ["keep and nsave", (procs, i) => [procs.keep(spectrum), procs.nsave(i, { dc: spectrum })]],
  ["flag", (procs, i) => procs.flag(1, { intnum: 1000 + i })],
  ["flagrec and getrec", (procs) => [procs.flagrec(0, { chans: 1 }), procs.getrec(0)]],
])("%s moves no more bytes late in a run than early", (_, call) => {
  const { procs } = sessionWithFiles();
  const costs = Array.from({ length: 60 }, (_, i) => bytesMoved(() => call(procs, i)));
  // A header is enlarged now and then, so the cheapest of a few calls is taken.
  expect(Math.min(...costs.slice(-5))).toBe(Math.min(...costs.slice(3, 8)));
});

test("a slot that another session took meanwhile is seen", () => {
  const { procs, input, output } = sessionWithFiles();
  for (const slot of [1, 2, 3]) procs.nsave(slot, { dc: spectrum });
  sessionWithFiles(input, output).procs.nsave(4, { dc: spectrum });
  procs.keep(spectrum);
  for (const slot of [4, 3]) assertUserError(() => procs.nsave(slot, { dc: spectrum }), /in use/);
});

test("each rule of a run applies at once, with those that another session adds", () => {
  const { procs, g, input } = sessionWithFiles(fitsFile(gbtScan(1, { DATA: Array(6).fill(1) })));
  const other = sessionWithFiles(input);
  for (const channel of [0, 1, 2, 3, 4, 5]) {
    (channel === 3 ? other.procs : procs).flag(1, { chans: channel });
    procs.getrec(0);
    expect(g.s[0].data.filter(Number.isNaN)).toHaveLength(channel + 1);
  }
  expect(procs.listflags().map(({ bchan }) => bchan)).toEqual(["0", "1", "2", "3", "4", "5"]);
});
