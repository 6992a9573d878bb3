import { KMPS_PER_CHANNEL, samples, sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

describe("gmeasure", () => {
  // Flanks of slope 1 rise from channels 10 and 70 to horns of 10 at 20 and 60; between them lies a floor of 6.
  const horned = samples(81, (i) => (Math.abs(i - 40) < 20 ? 6 : Math.max(0, 30 - Math.abs(i - 40))));
  const area = 39 * 6 + 2 * 55;
  const horns = { lefthorn: 23, righthorn: 55 };
  const kmps = -KMPS_PER_CHANNEL;

  test.each([
    { mode: 1, level: (0.5 * area) / 81, slopeError: 0 },
    { mode: 2, level: 0.5 * (10 - 0.4), slopeError: 0 },
    { mode: 3, level: 0.5 * (10 - 0.4), slopeError: 0 },
    { mode: 4, level: 0.5 * (10 - 0.4), slopeError: 0.4 * Math.SQRT2 },
  ])("mode $mode finds the edges at its level", ({ mode, level, slopeError }) => {
    const { procs, warnings } = sessionWith(horned);
    const width = 2 * (30 - level);
    const inChannels = [area, width, -40, 2 * 0.4 * Math.sqrt(1.4 * width), slopeError, slopeError / 2];
    assertClose(
      procs.gmeasure(mode, 0.5, { rms: 0.4, ...horns }).ret,
      inChannels.map((value) => value * kmps),
      1e-8,
    );
    assertClose(
      procs.awv(
        horned,
        samples(81, (i) => -i),
        0,
        80,
        mode,
        0.5,
        { rms: 0.4, ...horns },
      ),
      inChannels,
      1e-9,
    );
    expect(warnings).toEqual([]);
  });

  test("prints two decimals; blanks and a two-channel spike do not move the edges", () => {
    const { procs, takeOutput } = sessionWith(horned.with(2, 8).with(3, 8).with(5, NaN).with(40, NaN));
    assertClose(procs.gmeasure(2, 0.3, { rms: 0 }).width, 54 * kmps, 1e-8);
    expect(takeOutput()).toMatch(
      /^ {2}Area, Width, Velocity \(followed by errors in same order\) = +[\d.]+ {2}161\.89 -119\.92( {4}none){3}\n$/,
    );
  });

  test("mode 3 sums only out to the first zero, and takes clicked horns", () => {
    const { procs } = sessionWith(horned.with(2, 8), {}, { interactive: true, answers: ["22", "58"] });
    assertClose(procs.gmeasure(3, 0.2, { brange: 0, erange: 80, rms: 0 }).area, area * kmps, 1e-8);
  });

  test("warns when the range cuts the profile, and refuses missing horns", () => {
    const { procs, warnings } = sessionWith(horned);
    procs.gmeasure(2, 0.2, { brange: 30, erange: 80 });
    expect(warnings).toEqual([expect.stringMatching(/width is unreliable/)]);
    assertUserError(() => procs.gmeasure(3, 0.5), /lefthorn= and righthorn=/);
    assertUserError(() => procs.gmeasure(5, 0.5), /mode cannot be 5.*1 to 4/);
  });
});
