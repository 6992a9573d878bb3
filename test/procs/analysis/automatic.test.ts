import path from "node:path";
import { findBaseline, findGaussians } from "../../../src/index";
import { gaussian, overplotted, samples, seededRandom, sessionWith } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";
import { SHARED_DATA, describeWithData } from "../../support/files";
import { createSession } from "../../support/session";
import { BASELINE_SCENES, simulateScene } from "../../support/simulated-lines";

const NCHAN = 2000;
const curve = (i) => 3 + 4 * (i / 1000 - 1) ** 3;
const line = gaussian(2, 1200, 40);

/** The header's Tsys, resolution and exposure call for a noise of 0.1. */
function noisy(valueAt, header = {}) {
  const { normal } = seededRandom(11);
  return sessionWith(
    samples(NCHAN, (i) => valueAt(i) + 0.1 * normal()),
    header,
  );
}

describe("autobaseline", () => {
  test("subtracts the baseline, and prints commands that give the same result", () => {
    const { g, procs, guide, takeOutput } = noisy((i) => curve(i) + line(i));
    procs.copy(0, 5);
    const { nfit, nlines, lines } = procs.autobaseline({ modelbuffer: 1 });
    expect([nfit, nlines, lines[0][0] < 1150, lines[0][1] > 1250]).toEqual([3, 1, true, true]);
    assertClose(g.s[1].data, samples(NCHAN, curve), 0.03);
    const flattened = g.s[0].data;
    Array.from(guide.runLine(`copy,5,0 & clearregion & nfit,0 & ${/by hand: (.*)/.exec(takeOutput())[1]}`));
    assertClose(g.s[0].data, flattened, 0);
  });

  test("/noremove only overplots, and nfit= fixes the order", () => {
    const session = noisy(curve);
    const before = session.g.s[0];
    expect(session.procs.autobaseline({ noremove: true, nfit: 6 })).toMatchObject({ nfit: 6, nlines: 0 });
    expect(session.g.s[0]).toBe(before);
    assertClose(overplotted(session)[0].y, samples(NCHAN, curve), 0.05);
    expect(session.takeOutput()).toMatch(/No line found/);
  });

  test("calls ripple ripple, and not lines", () => {
    const { procs, warnings } = noisy((i) => 0.5 * Math.sin(i / 30));
    expect(procs.autobaseline().nlines).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/ripple/)]);
  });

  test.each([
    { name: "zeros", valueAt: () => 0, expected: () => 0 },
    { name: "a line with no noise", valueAt: (i) => curve(i) + line(i), expected: line },
    {
      name: "a huge spike",
      valueAt: (i) => (i === 9 ? 1e30 : curve(i)),
      expected: (i) => (i === 9 ? Math.fround(1e30) : 0),
    },
  ])("copes with $name", ({ valueAt, expected }) => {
    const { g, procs } = sessionWith(samples(NCHAN, valueAt));
    procs.autobaseline();
    assertClose(g.s[0].data, samples(NCHAN, expected), 1e-4);
  });

  test("leaves out 150 spikes as far as 100 regions allow", () => {
    const { g, procs } = noisy((i) => (i % 13 === 6 ? 50 : 1));
    assertClose([procs.autobaseline().rms, g.nregion], [0.1, 100], 0.01);
  });

  test("does not swing through a wide gap to follow the band's edges", () => {
    // With this seed, a limit on the gap's width alone gives order 10 and an error of 2.5 times the noise.
    const { spectrum, baseline } = simulateScene(BASELINE_SCENES["band edges that fall away"], 1029, 2048);
    assertClose(findBaseline(spectrum).values.subarray(400, 1650), baseline.subarray(400, 1650), 0.3);
  });

  test("warns of an order that was asked for and can swing", () => {
    const { procs, warnings } = noisy(gaussian(30, 700, 200));
    procs.autobaseline({ nfit: 14 });
    expect(warnings).toContainEqual(expect.stringMatching(/order 14 can swing freely in channels/));
  });

  test.each([
    [findBaseline, { maxorder: 3 }, /no keyword maxorder/],
    [findBaseline, { maxOrder: 2.5 }, /maxOrder cannot be 2.5/],
    [findBaseline, { threshold: "high" }, /threshold cannot be 'high'/],
    [findGaussians, { maxgauss: 2 }, /no keyword maxgauss/],
    [findGaussians, { threshold: -1 }, /threshold cannot be -1/],
  ])("%p refuses %j", (find, options, message) => assertUserError(() => find(noisy(line).g.s[0], options), message));

  test("refuses a blank spectrum", () =>
    assertUserError(() => noisy(() => NaN).procs.autobaseline(), /0 usable channel/));
});

describe("autogauss", () => {
  test("stores its components so that gauss reproduces them", () => {
    const { g, procs } = noisy((i) => line(i) + gaussian(-1, 500, 10)(i));
    const { fit } = procs.autogauss();
    assertClose([...fit[0], ...fit[1]], [-1, 500, 10, 2, 1200, 40], 1.5);
    procs.gregion([0, NCHAN - 1]);
    assertClose([g.gauss.ngauss, ...procs.gauss().fit[1]], [2, ...fit[1]], 1e-3);
  });

  test("keeps to gregion, or else to the span of the baseline regions", () => {
    const { procs } = noisy((i) => line(i) + gaussian(1, 500, 10)(i) + gaussian(1, 40, 10)(i));
    procs.nregion([100, 400, 1500, 1900]);
    expect(procs.autogauss().fit).toHaveLength(2);
    procs.gregion([1000, 1400]);
    expect([procs.autogauss().fit.length, procs.autogauss({ full: true }).fit.length]).toEqual([1, 3]);
  });

  test("says when it finds nothing, passes over a spike, or runs out of components", () => {
    const { procs, takeOutput, warnings } = noisy((i) => (i === 300 ? 30 : 0));
    expect(procs.autogauss().fit).toBe(-1);
    expect([takeOutput(), ...warnings]).toEqual([
      expect.stringMatching(/^No line stands out/),
      expect.stringMatching(/passed over/),
    ]);
    const crowded = noisy((i) => line(i) + line(i + 500));
    crowded.procs.autogauss({ maxgauss: 1 });
    expect(crowded.warnings).toEqual([expect.stringMatching(/More remains than 1/)]);
  });
});

describe("radiometer", () => {
  test.each([
    { name: "kelvins", header: {}, options: {}, level: 0 },
    { name: "counts, against their level", header: { units: "Counts", tsys: 1 }, options: {}, level: 20 },
    { name: "janskys, with a scale", header: { units: "Jy", tsys: 40 }, options: { scale: 0.5 }, level: 0 },
  ])("checks $name", ({ header, options, level }) => {
    const { procs, takeOutput } = noisy((i) => level + line(i), header);
    const { measured, expected } = procs.radiometer(options);
    assertClose([measured, expected], [0.1, 0.1], 0.005);
    expect(takeOutput()).toMatch(/consistent with the radiometer equation/);
  });

  test("/regions measures where it is told to", () => {
    const { procs } = noisy(line);
    procs.nregion([1000, 1399]);
    expect(procs.radiometer({ regions: true })).toMatchObject({ nchan: 400, verdict: "noisier" });
  });

  test.each([
    { header: { units: "Jy" }, message: /Give scale=/ },
    { header: { exposure: 0 }, message: /exposure=0/ },
  ])("refuses $header", ({ header, message }) =>
    assertUserError(() => noisy(line, header).procs.radiometer(), message),
  );
});

describeWithData("on real observations", () => {
  function reduced(file) {
    const { procs, g } = createSession();
    procs.filein(path.join(SHARED_DATA, file));
    procs.getrec(0);
    return { procs, velocities: g.s[0].axis_velocity(), sourceKmps: g.s[0].source_velocity / 1000 };
  }

  test.each([
    { galaxy: "NGC 5291", file: "calibrated-hi/AGBT05B_047_01.getps.acs.fits" },
    { galaxy: "NGC 2415", file: "onoff-lband/expected/TGBT21A_501_11_ifnum_0_int_0-2_getps_152_plnum_0.fits" },
  ])("$galaxy is found at its catalogue velocity, in noise that the radiometer equation explains", ({ file }) => {
    const { procs, velocities, sourceKmps } = reduced(file);
    expect(procs.radiometer().verdict).toBe("consistent");
    const { lines } = procs.autobaseline();
    expect(lines.some(([first, last]) => (velocities[first] - sourceKmps) * (velocities[last] - sourceKmps) < 0)).toBe(
      true,
    );
  });

  test("ammonia in W3 comes out as the five groups of its (1,1) hyperfine pattern", () => {
    const { procs, velocities } = reduced("nod-kfpa/expected/TGBT22A_503_02.cal.vegas.fits");
    procs.autobaseline();
    const centres = procs.autogauss().fit.map(([, channel]) => velocities[Math.round(channel)]);
    assertClose(
      centres.map((kmps) => kmps - centres[2]),
      [19.5, 7.6, 0, -7.6, -19.5],
      0.6,
    );
  });
});
