// After any cut or transform, the header still describes the numbers.
import { samples, sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose } from "../../support/assertions";

// Each sample is its own channel number, and channel i lies at 1 GHz + i·10 kHz, so a sample says where it came from.
const ramp = () => sessionWith(samples(40, (i) => i));

test.each([
  { name: "decimate", work: (p) => p.decimate(4, { startat: 2 }), nchan: 10, middle: 20, step: 4 },
  { name: "an even boxcar", work: (p) => p.boxcar(4), nchan: 40, middle: 20, step: 1 },
  { name: "boxcar, /decimate", work: (p) => p.boxcar(4, { decimate: true }), nchan: 10, middle: 18.5, step: 4 },
  { name: "hanning, /decimate", work: (p) => p.hanning({ decimate: true }), nchan: 20, middle: 19, step: 2 },
  { name: "gsmooth, /decimate", work: (p) => p.gsmooth(3, { decimate: true }), nchan: 14, middle: 19.5, step: 3 },
  { name: "invert", work: (p) => p.invert(), nchan: 40, middle: 19.5, step: -1 },
  { name: "resample", work: (p) => p.resample(2.5e4), nchan: 16, middle: 18.75, step: 2.5 },
  { name: "a reversing resample", work: (p) => p.resample(-2e4), nchan: 20, middle: 19, step: -2 },
  { name: "regrid", work: (p) => p.regrid(0.5), nchan: 79, middle: 19.5, step: 0.5 },
  { name: "gshift", work: (p) => p.gshift(2.5, { linear: true }), nchan: 40, middle: 17, step: 1 },
  {
    name: "dcextract",
    work: (p, g) => p.set_data_container(p.dcextract(g.s[0], 4, 24, 2)),
    ...{ nchan: 11, middle: 14, step: 2 },
  },
  { name: "slice", work: (p, g) => p.set_data_container(g.s[0].slice(30, 10)), nchan: 21, middle: 20, step: 1 },
])("the axis, centre and bandwidth follow $name", ({ work, nchan, middle, step }) => {
  const { g, procs } = ramp();
  work(procs, g);
  const [s] = g.s;
  const inner = nchan >> 1;
  expect(s.nchan).toBe(nchan);
  assertClose(s.spectral_axis[inner], 1e9 + 1e4 * s.data[inner], 0.1);
  assertClose(
    [s.frequency_interval, s.center_frequency, s.bandwidth],
    [1e4 * step, 1e9 + 1e4 * middle, 1e4 * Math.abs(step) * nchan],
    1e-3,
  );
});

test("both parts of a transform have the axis of the channels that were kept", () => {
  const { g, procs } = ramp();
  procs.gfft({ bdrop: 10, edrop: 5 });
  for (const part of g.s.slice(0, 2)) {
    expect(part).toMatchObject({ nchan: 25, reference_channel: -10, bandwidth: 25e4 });
  }
  assertClose(g.s[0].data[0], 22, 1e-5);
});

test("a power spectrum is plotted against channel, unless it is not plotted", () => {
  const { procs } = ramp();
  procs.velo();
  procs.copy(0, 1);
  procs.powspec(1);
  expect(procs.getxunits()).toBe("km/s");
  procs.powspec();
  expect(procs.getxunits()).toBe("Channels");
});

test("a step that is asked for thins even a spectrum that has the resolution already", () => {
  assertClose(spectrumOf([1, 2, 3, 4]).smooth("gaussian", 1, { decimate: 2 }).data, [1, 3], 0);
});

describe("arithmetic", () => {
  const moved = { reference_frequency: 1e9 + 3e4 };
  const counts = { units: "Counts" };

  function warningsOf(operator, second, first = {}) {
    const session = sessionWith([1, 2, 3, 4], first);
    session.g.s[1] = spectrumOf([1, 1, 1, 1], second);
    session.procs[operator]();
    return session.warnings.join("\n");
  }

  test.each([
    ["unlike units", "add", { units: "Jy" }, {}, /in Ta and the other in Jy.*labelled Ta/],
    ["unlike temperature scales", "subtract", { units: "Ta*" }, {}, /other in Ta\*/],
    ["bands three channels apart", "add", moved, {}, /different frequencies/],
    ["unlike spacings", "divide", { frequency_interval: 2e4 }, {}, /different frequencies/],
    ["opposite directions", "divide", { ...counts, frequency_interval: -1e4 }, counts, /opposite ways/],
  ])("on %s warns", (_, operator, second, first, message) => {
    expect(warningsOf(operator, second, first)).toMatch(message);
  });

  test.each([
    ["like spectra", "add", {}, {}],
    ["a quotient of unlike units", "divide", counts, {}],
    ["bands half a channel apart", "add", { reference_frequency: 1e9 + 5e3 }, {}],
    ["two phases of a frequency switch", "subtract", { ...counts, ...moved }, counts],
    ["two lines at the same velocities", "add", { ...moved, line_rest_frequency: 1e9 + 3e4 }, {}],
  ])("on %s is silent", (_, operator, second, first) => expect(warningsOf(operator, second, first)).toBe(""));
});
