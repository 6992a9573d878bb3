import { gaussian, samples, sessionWith, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const N = NaN;
const TWINS = { gconvol: "dcconvol", gsmooth: "dcsmooth" };

// prettier-ignore
const cases = [
  { name: "boxcar", how: "repeats the ends", args: [3], y: [3, 0, 6, 0], expected: [2, 3, 2, 2] },
  { name: "boxcar", how: "thins from channel 0", args: [3, { decimate: 1 }], y: [3, 0, 6, 0], expected: [2, 2] },
  { name: "hanning", how: "weighs ¼ ½ ¼", args: [], y: [4, 0, 8, 0], expected: [3, 3, 4, 2] },
  { name: "hanning", how: "thins by two", args: [{ decimate: 1 }], y: [4, 0, 8, 0], expected: [3, 4] },
  { name: "gsmooth", how: "does nothing at the present resolution", args: [1], y: [4, 0, 8], expected: [4, 0, 8] },
  { name: "decimate", how: "starts where told", args: [2, { startat: 1 }], y: [0, 1, 2, 3, 4], expected: [1, 3] },
  { name: "gconvol", how: "does not reverse the kernel", args: [[1, 0, 3], 2], y: [2, 4, 6, 8], expected: [0, 10, 14, 0] },
  { name: "gconvol", how: "wraps", args: [[1, 0, 0], { edge_wrap: 1 }], y: [1, 2, 3, 4], expected: [4, 1, 2, 3] },
  { name: "gconvol", how: "trails with center=0", args: [[1, 10], { center: 0 }], y: [1, 2, 3], expected: [0, 12, 23] },
  { name: "gconvol", how: "spreads a blank", args: [[1, 1], { edge_truncate: 1 }], y: [1, N, 3, 4], expected: [2, N, N, 7] },
  { name: "gconvol", how: "normalises round blanks", args: [[1, 3], { nan: 1, normalize: 1, missing: -1 }], y: [4, 8, N, N, 2], expected: [0, 7, 8, -1, 2] },
  { name: "resample", how: "halves the channels", args: [5e3], y: [0, 2, 6], expected: [0, 1, 2, 4, 6] },
  { name: "resample", how: "keeps the key channel", args: [2e4, 1], y: [0, 1, 2, 3, 4], expected: [1, 3] },
  { name: "resample", how: "reverses", args: [-1e4], y: [0, 2, 6], expected: [6, 2, 0] },
  { name: "resample", how: "takes the nearest", args: [1.4e4, { nearest: 1 }], y: [0, 1, 2, 3], expected: [0, 1, 3] },
  { name: "resample", how: "blanks one channel for a blank", args: [5e3], y: [0, N, 4], expected: [0, 1, N, 3, 4] },
  { name: "regrid", how: "follows a natural spline", args: [0.5], y: [0, 1, 1, 0], expected: [0, 0.575, 1, 1.15, 1, 0.575, 0] },
  { name: "regrid", how: "takes a unit", args: ["20kHz", { fourier: 1 }], y: [0, 1, 2, 3, 4], expected: [0, 2, 4] },
];

test.each(cases)("$name $how, as does its twin", ({ name, args, y, expected }) => {
  const { g, procs } = sessionWith(y);
  const dc = spectrumOf(y);
  procs[name](...args);
  procs[TWINS[name] ?? `dc${name}`](dc, ...args);
  assertClose(g.s[0].data, expected, 1e-6);
  assertClose(dc.data, expected, 1e-6);
});

test.each([
  { name: "boxcar", args: [5], channels: 4.444324 },
  { name: "hanning", args: [], channels: 1.882353 },
  { name: "gsmooth", args: ["65kHz"], channels: 6.5 },
])("$name makes the resolution $channels channels", ({ name, args, channels }) => {
  const { g, procs } = sessionWith(samples(64, () => 1));
  procs[name](...args);
  assertClose([g.s[0].frequency_resolution / 1e4, g.s[0].exposure], [channels, 4], 1e-6);
});

test.each([10, 100])("gsmooth to %i channels widens a line in quadrature", (newres) => {
  const { g, procs } = sessionWith(samples(1000, gaussian(1, 500, 20)), { frequency_resolution: 6e4 });
  procs.gsmooth(newres);
  const fwhm = Math.sqrt(20 ** 2 + newres ** 2 - 6 ** 2);
  assertClose(g.s[0].data, samples(1000, gaussian(20 / fwhm, 500, fwhm)), 2e-4); // The kernel ends at 4σ.
});

test("Fourier regridding keeps a slow wave, and drops one that the new channels would alias", () => {
  const wave = (cycles) => (i) => Math.cos((2 * Math.PI * cycles * (i + 0.5)) / 64);
  const { g, procs } = sessionWith(samples(64, (i) => wave(3)(i) + wave(25)(i)));
  procs.regrid(2.5, { fourier: true });
  assertClose(
    g.s[0].data,
    samples(26, (j) => wave(3)(2.5 * j)),
    1e-6,
  );
});

describe("trap 16: smoothing meets blanked channels, or decimates", () => {
  test.each([
    { name: "boxcar", args: [5] },
    { name: "hanning", args: [] },
    { name: "gsmooth", args: [4] },
    { name: "gsmooth", args: [40] },
  ])("$name$args weighs the good channels only, and leaves the source alone", ({ name, args }) => {
    const y = samples(600, (i) => (i === 50 || (i > 200 && i < 400) ? NaN : 3));
    const { g, procs } = sessionWith(y);
    const source = g.s[0].data;
    procs[name](...args);
    assertClose([g.s[0].data[49], g.s[0].data[50], g.s[0].data[201], g.s[0].data[300]], [3, 3, 3, NaN], 1e-6);
    assertClose(source, y, 0);
  });

  test.each([
    { name: "boxcar", args: [4] },
    { name: "boxcar", args: [6, { decimate: 1 }] },
    { name: "boxcar", args: [7, { decimate: 1 }] },
    { name: "hanning", args: [{ decimate: 1 }] },
    { name: "gsmooth", args: [5.4, { decimate: 1 }] },
    { name: "decimate", args: [5, { startat: 3 }] },
    { name: "resample", args: [2.7e4, 77, { spline: 1 }] },
    { name: "regrid", args: [3.3, { fourier: 1 }] },
  ])("$name$args moves no line", ({ name, args }) => {
    const { g, procs } = sessionWith(samples(400, gaussian(1, 200.3, 30)), {
      reference_channel: 17,
      frequency_interval: -1e4,
    });
    procs[name](...args);
    const { data, spectral_axis, bandwidth, frequency_interval } = g.s[0];
    const centreHz = spectral_axis.reduce((sum, hz, i) => sum + hz * data[i], 0) / data.reduce((sum, y) => sum + y);
    assertClose(centreHz, 1e9 - 1e4 * (200.3 - 17), 10); // A thousandth of a channel.
    assertClose(bandwidth, Math.abs(frequency_interval) * data.length, 1e-6);
  });

  test("decimating another buffer leaves buffer 0 alone", () => {
    const { g, procs } = sessionWith([1, 2, 3, 4]);
    procs.copy(0, 2);
    procs.hanning({ buffer: 2, decimate: true });
    expect([g.s[0].nchan, g.s[2].nchan]).toEqual([4, 2]);
  });
});

test.each([
  { name: "boxcar", args: [9], message: /width cannot be 9.*1 to 8/ },
  { name: "gsmooth", args: [0.5], message: /cannot be 0.5 channels.*at least the present one, 1/ },
  { name: "gsmooth", args: ["5 parsec"], message: /is no channel or frequency or velocity/ },
  { name: "decimate", args: [2, { startat: 8 }], message: /startat cannot be 8.*0 to 7/ },
  { name: "gconvol", args: [samples(8, () => 1)], message: /1 to 7 values/ },
  { name: "gconvol", args: [[1, 1], 0], message: /divide by zero/ },
  { name: "resample", args: [0], message: /spacing cannot be 0 Hz/ },
  { name: "resample", args: [2], message: /in Hz, not channels/ },
  { name: "resample", args: [1e9], message: /between 2 and 16777216 channels/ },
  { name: "regrid", args: [100], message: /between 2 and/ },
])("$name$args is refused", ({ name, args, message }) => {
  assertUserError(() => sessionWith(samples(8, (i) => i)).procs[name](...args), message);
});

test("gconvol, /edge_zero computes the end channels from zeros beyond the band", () => {
  const { g, procs } = sessionWith([1, 2, 4, 8]);
  procs.gconvol([1, 10, 100], { edge_zero: true });
  assertClose(g.s[0].data, [210, 421, 842, 84], 0);
});

test("resample, /nearest has only the blanks that it picks, and the present spacing changes nothing", () => {
  const { g, procs } = sessionWith([1, N, 4, 9, 3]);
  procs.resample(1e4, { lsquadratic: true });
  assertClose(g.s[0].data, [1, N, 4, 9, 3], 0);
  procs.resample(2e4, { nearest: true });
  assertClose(g.s[0].data, [1, 4, 3], 0);
});
