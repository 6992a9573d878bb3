import { KMPS_PER_CHANNEL, overplotted, samples, sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const curve = (i) => 2 - 0.5 * i + i ** 2 / 64;
const line = (i) => (i >= 12 && i <= 19 ? 4 : 0);
const regionsOf = (g) => g.regions.slice(0, g.nregion).map((region) => [...region]);

function fitted(terminal = {}) {
  const session = sessionWith(
    samples(32, (i) => (i === 3 ? NaN : curve(i) + line(i))),
    {},
    terminal,
  );
  session.procs.nregion([0, 11, 20, 31]);
  session.procs.nfit(2);
  return session;
}

test("nregion orders, sorts, merges and truncates", () => {
  const { g, procs } = fitted();
  procs.nregion([30.9, 25, 0, 5, 5, 9, 1, 2, 99]);
  expect(regionsOf(g)).toEqual([
    [0, 9],
    [25, 30],
  ]);
  expect([...g.regions[2]]).toEqual([-1, -1]);
});

test("setregion takes pairs of clicks", () => {
  const { g, procs } = fitted({ answers: ["20", "30.6", "9", "2", ""] });
  procs.setregion();
  expect(regionsOf(g)).toEqual([
    [2, 9],
    [20, 31],
  ]);
});

test("baseline leaves the line, and the model in a buffer", () => {
  const { g, procs } = fitted();
  procs.baseline({ modelbuffer: 4 });
  assertClose(
    g.s[0].data,
    samples(32, (i) => (i === 3 ? NaN : line(i))),
    1e-6,
  );
  assertClose(g.s[4].data, samples(32, curve), 1e-6);
});

test("bshape stores and overplots a fit, which bmodel, getbasemodel and bsubtract apply to other data", () => {
  const session = fitted();
  const { g, procs } = session;
  procs.bshape({ nfit: 3 });
  procs.bshow();
  expect([g.nfit, g.s[0].data[0], overplotted(session).length]).toEqual([3, 2, 1]);
  assertClose(overplotted(session)[0].y, samples(32, curve), 1e-9);
  procs.setdata(samples(32, () => 0));
  procs.bmodel();
  procs.bsubtract();
  assertClose(procs.getbasemodel(), samples(32, curve), 1e-9);
  assertClose(g.s[1].data, samples(32, curve), 1e-6);
  assertClose(
    g.s[0].data,
    samples(32, (i) => -curve(i)),
    1e-6,
  );
});

test("nfit= on the stored fit gives the best fit of that order, 0 included", () => {
  const { procs } = sessionWith([0, 1, 4]);
  procs.bshape({ nfit: 2, noshow: true });
  assertClose(procs.getbasemodel({ nfit: 1 }), [-1 / 3, 5 / 3, 11 / 3], 1e-12);
  assertClose(procs.getbasemodel({ nfit: 0 }), [5 / 3, 5 / 3, 5 / 3], 1e-12);
});

test("ortho_fit returns GBTIDL's recurrence, and ortho_poly evaluates it", () => {
  // On x = −1, 0, 1: p₀ = 1/√3, p₁ = x/√2, a = −√6/2, b = 0 and s = 1/√2, so p₂ = (2 − 3x²)/√6.
  const { procs } = fitted();
  const terms = procs.ortho_fit([-1, 0, 1, 5], [0, 1, 4, NaN], 2);
  assertClose(terms[0], [3 ** -0.5, 0, 0, 5 / 3 ** 0.5], 1e-12);
  assertClose(terms[1], [0, 2 ** -0.5, 0, 4 / 2 ** 0.5], 1e-12);
  assertClose(terms[2], [2 ** 0.5, 0, -(3 ** 0.5), -2 / 6 ** 0.5], 1e-12);
  assertClose(procs.ortho_poly([2, 3], terms), [9, 16], 1e-12);
});

test("order 100 stays accurate across a gap", () => {
  const wave = (i) => Math.sin(i / 40);
  const { g, procs } = sessionWith(samples(4096, wave));
  procs.nregion([0, 2000, 2100, 4095]);
  procs.baseline({ nfit: 100 });
  assertClose(
    g.s[0].data,
    samples(4096, () => 0),
    1e-6,
  );
});

test("dcbaseline fits a container without touching !g", () => {
  const { g, procs } = fitted();
  expect(procs.dcbaseline(g.s[0], 2, g.regions, g.nregion)).toBe(1);
  expect(g.polyfit[0][0]).toBe(0);
});

test("get_chans keeps the regions' order and overlaps, skips a reversed one, and gives all without any", () => {
  const { g, procs } = sessionWith([0, 0, 0, 0, 0]);
  assertClose(procs.get_chans(g.s[0], 4, [3, 9, -5, 1, 4, 2, 1, 2, 0, 0]), [3, 4, 0, 1, 1, 2], 0);
  assertClose(procs.get_chans(g.s[0]), [0, 1, 2, 3, 4], 0);
  expect([procs.get_chans(g.s[0], 1, [7, 9]), procs.get_chans(g.s[1])]).toEqual([-1, -1]);
});

test("polyfitrms divides the squared residuals of each order by the number of good points", () => {
  // Through 0, 1, 4 and 9 the mean leaves 49 and the best line ±1 at each point. The parabola is exact.
  const { g, procs } = sessionWith([0, 1, 4, 9, NaN, 99]);
  procs.nregion([0, 4]);
  procs.bshape({ nfit: 2 });
  assertClose(g.polyfitrms.slice(0, 4), [3.5, 1, 0, 0], 1e-12);
  assertClose(spectrumOf([0, 1, 4, 9]).baseline(1).baseline_model.rms, 1, 1e-12);
});

test("before any nfit the baseline is a constant", () => {
  const { g, procs } = sessionWith([1, 2, 6]);
  procs.baseline();
  assertClose(g.s[0].data, [-2, -1, 3], 1e-6);
});

test("regions that a script assigns count twice where they overlap", () => {
  const { g, procs } = sessionWith([0, 4, 0]);
  g.regions[0].set([1, 2]);
  g.regions[1].set([0, 1]);
  g.nregion = 2;
  procs.baseline({ nfit: 0 });
  assertClose(g.s[0].data, [-2, 2, -2], 1e-6);
});

test("an end without a partner is left out with a warning", () => {
  const { procs, warnings } = fitted();
  procs.nregion([0, 5, 9]);
  expect(warnings).toEqual(["The last channel, 9, has no partner and is left out."]);
});

test.each([
  { name: "an unset order", work: (procs) => (procs.nfit(-1), procs.baseline()), message: /order is not set/ },
  { name: "too few channels", work: (procs) => (procs.nregion([4, 5]), procs.baseline()), message: /Order 2 needs 3/ },
  { name: "no stored fit", work: (procs) => procs.bsubtract(), message: /No baseline has been fitted/ },
  { name: "a fractional order", work: (procs) => procs.nfit(2.5), message: /order cannot be 2.5.*to 100/ },
  { name: "one end", work: (procs) => procs.nregion([5]), message: /1 to 100 pairs/ },
  { name: "points all at one x", work: (procs) => procs.ortho_fit([2, 2, 2], [1, 2, 3], 1), message: /distinct/ },
])("$name is refused", ({ work, message }) => {
  const { g, procs } = fitted();
  assertUserError(() => work(procs), message);
  expect(g.s[0].data[0]).toBe(2);
});

describe("trap 15: the axis descends, or a region is reversed or runs off the band", () => {
  const ramp = samples(32, (i) => i);

  test.each([
    { name: "channels", ends: [4, 9] },
    { name: "frequency", ends: ["999.96MHz", "999.91 MHz"] },
    { name: "velocity", ends: [4, 9].map((channel) => `${-channel * KMPS_PER_CHANNEL} km/s`) },
  ])("either order selects the same channels by $name, ends included", ({ ends }) => {
    const spectrum = spectrumOf(ramp, { frequency_interval: -1e4 });
    for (const range of [ends, ends.toReversed()]) {
      assertClose(spectrum.slice(...range).data, [4, 5, 6, 7, 8, 9], 0);
      expect(spectrum.baseline(0, { include: range }).baseline_model.regions).toEqual([[4, 9]]);
    }
  });

  test("stats takes a range in either order, and clips it to the band", () => {
    const { procs } = sessionWith(ramp, { frequency_interval: -1e4 });
    procs.setxunit("MHz");
    for (const range of [
      [999.8, 900],
      [900, 999.8],
    ])
      expect(procs.stats(...range)).toMatchObject({ bchan: 20, echan: 31 });
  });

  test("regions are clipped, one off the band draws a warning, and with none left nothing is fitted", () => {
    const { g, procs, warnings } = fitted();
    procs.nregion([11, -50, 60, 20, 100, 200]);
    procs.bshape();
    assertClose(procs.getbasemodel(), samples(32, curve), 1e-9);
    expect(warnings).toEqual([expect.stringMatching(/100:200 lie outside/)]);
    procs.nregion([100, 200]);
    assertUserError(() => procs.baseline(), /100:200 lie outside the spectrum.*0 to 31/);
    expect(g.s[0].data[0]).toBe(2);
  });

  test("clearing the regions really clears them", () => {
    const { g, procs } = sessionWith([0, 0, 9]);
    procs.nregion([0, 1]);
    procs.clearregion();
    procs.baseline({ nfit: 0 });
    assertClose([...g.s[0].data, ...g.regions[0]], [-3, -3, 6, -1, -1], 1e-6);
  });
});
