import { mismatchWarning } from "../../src/spectrum/arithmetic";
import { averageSpectra } from "../../src/spectrum/averaging/average";
import { spectralAxis } from "../../src/spectrum/axis";
import { interpolateBlanks, interpolateSpurs, replaceChannels } from "../../src/spectrum/edit";
import { intervalStatistics } from "../../src/spectrum/measures/statistics";
import { withComputedVframe } from "../../src/spectrum/rest-frame";
import { convolveSpectrum, smoothSpectrum } from "../../src/spectrum/smooth";
import { spurChannels } from "../../src/spectrum/spurs";
import { KMPS_PER_CHANNEL, samples, spectrumOf } from "../support/analysis";
import { assertClose, assertUserError } from "../support/assertions";

const DATA = [1, 2, 9, 9, 8, 32];

test.each([
  { range: [2, 3], replaced: [1, 2, 4, 6, 8, 32] },
  { range: [0, 1], replaced: [9, 9, 9, 9, 8, 32] },
  { range: [2, 5], replaced: [1, 2, 2, 2, 2, 2] },
  { range: [1, 4], replaced: [1, 7.2, 13.4, 19.6, 25.8, 32] },
])("replacing channels $range draws a line between the neighbours that exist", ({ range, replaced }) => {
  assertClose(replaceChannels(spectrumOf(DATA), range).data, replaced, 1e-5);
});

// The header's bandwidth need not be the channels' total width, which here is 60 kHz.
test.each([
  { name: "reversing keeps", choice: [5, 6, -1], bandwidthHz: 55e3, centreHz: 1e9 + 25e3 },
  { name: "slicing narrows", choice: [1, 3, 1], bandwidthHz: 30e3, centreHz: 1e9 + 20e3 },
  { name: "thinning recomputes", choice: [0, 3, 2], bandwidthHz: 60e3, centreHz: 1e9 + 20e3 },
])("$name the bandwidth", ({ choice, bandwidthHz, centreHz }) => {
  const { bandwidth, center_frequency } = spectrumOf(DATA, { bandwidth: 55e3 }).selectChannels(...choice);
  assertClose([bandwidth, center_frequency], [bandwidthHz, centreHz], 1e-6);
});

test("an interval on a falling axis starts at its lower x", () => {
  const spectrum = spectrumOf(DATA);
  const { start, stop } = intervalStatistics(spectrum, [1, 4], spectralAxis(spectrum, { unit: "km/s" }));
  assertClose([start, stop], [4 * KMPS_PER_CHANNEL, KMPS_PER_CHANNEL], 1e-9);
});

test("a normalized kernel may hold zeros", () => {
  const { data } = convolveSpectrum(spectrumOf(DATA), [1, 0, 1], { normalize: true, edge: "truncate" });
  assertClose(data, [1.5, 5, 5.5, 8.5, 20.5, 20], 1e-6);
});

test.each([
  ["a Hanning window of 5 channels", (spectrum) => smoothSpectrum(spectrum, "hanning", 5), /width of 5/],
  ["normalizing a kernel of zeros", (spectrum) => convolveSpectrum(spectrum, [0, 0], { normalize: true }), /by zero/],
  ["a kernel's scale of 0", (spectrum) => convolveSpectrum(spectrum, [1, 1], { scale: 0 }), /by zero/],
  ["computing VFRAME without a pointing", (spectrum) => withComputedVframe(spectrum), /no valid pointing/],
])("%s is refused", (_, work, message) => {
  const header = { velocity_definition: "RADI-LSR", coordinate_mode: "RADEC", mjd: 59_000 };
  assertUserError(() => work(spectrumOf(DATA, header)), message);
});

test.each([
  { vsprval: 16, vsprpix: 3, vspdelt: 0 },
  { vsprval: 16, vsprpix: 3, vspdelt: 0.5 },
  { vsprval: -1, vsprpix: 3, vspdelt: 2 },
  { vsprval: 33, vsprpix: 9, vspdelt: 2 },
])("%j, which no VEGAS mode gives, names no spurs", (fields) => expect(spurChannels(fields, 16)).toEqual([]));

test("blanks around a unit do not make it another", () => {
  expect(mismatchWarning(spectrumOf(DATA, { units: "Ta  " }), "add", spectrumOf(DATA))).toBeUndefined();
});

test("aligning by velocity passes on a doubt about the frame", () => {
  const warnings = [];
  const spectrum = spectrumOf(DATA, { velocity_definition: "RADI-LSR", frame_velocity: 1e4 });
  averageSpectra([spectrum, spectrum], { align: "velocity", reporter: { warn: (text) => warnings.push(text) } });
  expect(warnings).toEqual([expect.stringMatching(/no valid pointing/)]);
});

test.each([
  [["XX", "XX"], "XX"],
  [["XX", "YY"], "I"],
  [["XX", "YY", "XX"], "I"],
])("the average of %j is labelled %s", (polarizations, label) => {
  expect(averageSpectra(polarizations.map((polarization) => spectrumOf(DATA, { polarization }))).polarization).toBe(
    label,
  );
});

test("blanks are interpolated over the whole band unless a range is given", () => {
  assertClose(interpolateBlanks(spectrumOf([1, NaN, 3, 5, NaN, 9])).data, [1, 2, 3, 5, 7, 9], 1e-6);
});

test("interpolating over a spur leaves the original as it was", () => {
  const spectrum = spectrumOf(DATA, { vsprval: 3, vsprpix: 2, vspdelt: 100 });
  expect([[...interpolateSpurs(spectrum).data], [...spectrum.data]]).toEqual([[1, 2, 5.5, 9, 8, 32], DATA]);
});

test.each([
  [false, DATA],
  [true, DATA],
  [3, [1, 9]],
])("smoothing to the present resolution, with decimate=%j, gives %j", (decimate, data) => {
  const spectrum = spectrumOf(DATA, { frequency_resolution: 2e4 });
  expect([...smoothSpectrum(spectrum, "gaussian", 2, decimate).data]).toEqual(data);
});

test.each([undefined, "TOPO"])("an axis in an unknown frame is given as stored, if %s is asked for", (frame) => {
  const spectrum = spectrumOf(DATA, {
    frequency_type: "UNKNOWN",
    velocity_definition: "RADI-LSR",
    frame_velocity: 1e4,
  });
  const axis = spectralAxis(spectrum, { unit: "Hz", frame });
  expect([axis.frame, axis.toX(1)]).toEqual(["UNKNOWN", 1e9 + 1e4]);
});

test("a header without a resolution is smoothed as if that were one channel", () => {
  // Going from 1 to √5 channels takes a kernel of FWHM 2, which falls to a half at the neighbours.
  const spike = spectrumOf(
    samples(31, (i) => Number(i === 15)),
    { frequency_resolution: 0 },
  );
  const { data } = smoothSpectrum(spike, "gaussian", Math.sqrt(5));
  assertClose(data[14] / data[15], 0.5, 1e-6);
});

test("the centroid of two equal lines lies midway between them", () => {
  const spectrum = spectrumOf([0, 4, 0, 0, 4, 0, 0]);
  expect(intervalStatistics(spectrum, [0, 6], spectralAxis(spectrum, { unit: "Channels" })).centroid).toBe(2.5);
});

test("a source's velocity in an unknown frame is not restated in a known one", () => {
  const header = { frequency_type: "LSR", velocity_definition: "RADI-UNK", source_velocity: 5e4 };
  const pointing = { coordinate_mode: "RADEC", longitude_axis: 150, latitude_axis: 40, mjd: 59_000 };
  expect(spectrumOf(DATA, { ...header, ...pointing }).with_frame("LSR").source_velocity).toBeNaN();
});
