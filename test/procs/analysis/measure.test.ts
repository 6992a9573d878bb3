import fs from "node:fs";
import path from "node:path";
import { KMPS_PER_CHANNEL, gaussian, samples, sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";
import { ROOT, scratchFolder } from "../../support/files";

describe("stats", () => {
  const Y = [100, 1, 2, NaN, 3, 6, 100];

  test("prints GBTIDL's two rows, in the plot's unit", () => {
    const { procs, takeOutput } = sessionWith(Y, { frequency_interval: 1e7 });
    procs.setxunit("GHz");
    expect(procs.stats(1.01, 1.05)).toMatchObject({ bchan: 1, echan: 5, nchan: 4, mean: 3, median: 3 });
    expect(takeOutput().split("\n")).toEqual([
      "    Chans    bchan    echan        Xmin        Xmax        Ymin        Ymax",
      "        4        1        5      1.0100      1.0500      1.0000      6.0000",
      "",
      "                       Mean      Median         RMS    Variance        Area",
      "                     3.0000      3.0000      2.1602      4.6667     0.12000",
      "",
    ]);
  });

  test("takes the range in channels with /chan, and with nothing plotted", () => {
    const { procs, takeOutput } = sessionWith(Y);
    procs.velo();
    assertClose(procs.stats(1, 2, { chan: true, quiet: true }).area, -3 * KMPS_PER_CHANNEL, 1e-9);
    procs.clear();
    expect(procs.stats(1, 2, { quiet: true })).toMatchObject({ xmin: 1, xmax: 2, area: 3 });
    expect(takeOutput()).toBe("");
  });

  test("under freeze, converts the range by the spectrum last shown", () => {
    const { procs, warnings } = sessionWith(samples(16, (i) => i));
    procs.setxunit("MHz");
    procs.freeze();
    procs.scale(1);
    procs.stats(1000.01, 1000.03);
    procs.decimate(2);
    procs.stats({ full: true, quiet: true });
    expect(warnings).toEqual([]);
    expect(procs.stats(1000.01, 1000.03)).toMatchObject({ bchan: 1, echan: 3, mean: 4 });
    procs.gmoment({ full: true });
    expect(warnings).toEqual([expect.stringMatching(/axis differs/)]);
    assertClose(procs.intervalstats({ full: true }).stop, 1000.14, 1e-9);
  });

  test("warns that a range is in channels when velocity is chosen and nothing is plotted", () => {
    const { procs, warnings } = sessionWith(Y);
    procs.velo();
    procs.clear();
    procs.stats(1, 2);
    expect(warnings).toEqual([expect.stringMatching(/x is the channel/)]);
  });

  test("with no range uses every channel in a batch run, and two clicks at a terminal", () => {
    expect(sessionWith(Y).procs.stats()).toMatchObject({ bchan: 0, echan: 6 });
    const { procs } = sessionWith(Y, {}, { interactive: true, answers: ["4", "2"] });
    expect(procs.stats()).toMatchObject({ bchan: 2, echan: 4 });
  });

  test("a single channel prints its value", () => {
    const { procs, takeOutput } = sessionWith([0, 0.00001234]);
    procs.stats(1, 1);
    expect(takeOutput()).toBe("Channel 1: 1.2340E-05\n");
  });

  test.each([
    { args: [10, 20], message: /outside the spectrum.*0 to 6/ },
    { args: [3, 3], message: /all blank/ },
    { args: [3], message: /only one end/ },
  ])("refuses $args", ({ args, message }) => assertUserError(() => sessionWith(Y).procs.stats(...args), message));
});

test("gmoment gives a Gaussian's area, centre and dispersion", () => {
  const { procs, takeOutput } = sessionWith(samples(200, gaussian(2, 90.5, 20)));
  procs.velo();
  const sigma = (20 * -KMPS_PER_CHANNEL) / Math.sqrt(8 * Math.LN2);
  const { moments, moment_units } = procs.gmoment({ full: true });
  assertClose(moments, [2 * sigma * Math.sqrt(2 * Math.PI), 90.5 * KMPS_PER_CHANNEL, sigma], 1e-5);
  expect(moment_units).toEqual(["Ta.km/s", "km/s", "km/s"]);
  expect(takeOutput()).toMatch(/127\.65 Ta\.km\/s +-271\.31 km\/s +25\.462 km\/s/);
});

test("gmoment warns when it has no dispersion to give", () => {
  const { procs, warnings } = sessionWith([-1, 3, -1]);
  expect([procs.gmoment().moments[2], warnings]).toEqual([NaN, [expect.stringMatching(/swamp/)]]);
});

test("gmeasure says so when freeze makes it measure an older spectrum", () => {
  const { procs, warnings } = sessionWith([0, 0, 2, 2, 2, 0, 0]);
  procs.freeze();
  const { area } = procs.gmeasure(2, 0.5, { rms: 0 });
  expect(warnings).toEqual([]);
  procs.scale(2);
  expect([procs.gmeasure(2, 0.5, { rms: 0 }).area, warnings]).toEqual([area, [expect.stringMatching(/frozen/)]]);
});

describe("intervalstats", () => {
  const stored = fs.readFileSync(path.join(ROOT, "test/formats/interval-statistics-1.txt"), "utf8");
  const storedRow = `${stored.trimEnd().split("\n").at(-1)}\n`;

  function appendedTo(content) {
    const file = path.join(scratchFolder(), "lines.txt");
    if (content !== undefined) fs.writeFileSync(file, content);
    sessionWith([1, 1, 4]).procs.intervalstats({ file });
    return fs.readFileSync(file, "utf8");
  }

  test("the centroid halves the area", () => {
    expect(sessionWith([1, 1, 4]).procs.intervalstats()).toMatchObject({
      peak: 4,
      vpeak: 2,
      area: 6,
      centroid: 1.75,
      min: 1,
    });
  });

  test("starts a table, and adds to a stored one, also if an editor took its last newline", () => {
    expect(appendedTo(undefined)).toBe(stored);
    expect(appendedTo(stored)).toBe(stored + storedRow);
    expect(appendedTo(stored.trimEnd())).toBe(stored + storedRow);
  });

  test("will not add to another kind of file", () =>
    assertUserError(() => appendedTo("SIMPLE  = T"), /not a UTF-8 table/));
});
