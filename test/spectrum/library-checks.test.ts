// Scripts are only transpiled, so what a compiler would refuse has to be refused when it is called.
import * as gbt from "../../src/index";
import { gaussian, samples, spectrumOf } from "../support/analysis";
import { assertClose, assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { plotted } from "../support/plotted";

const line = () => spectrumOf(samples(64, gaussian(2, 30, 8)));
const channels = (s) => gbt.spectralAxis(s, { unit: "Channels" });

/** Every call that takes options, given them last. */
const WITH_OPTIONS = {
  stats: (s, options) => s.stats(options),
  smooth: (s, options) => s.smooth("boxcar", 3, options),
  velocity_axis_to: (s, options) => s.velocity_axis_to("km/s", options),
  clipSpectrum: (s, options) => gbt.clipSpectrum(s, 0, 1, options),
  transformSpectrum: (s, options) => gbt.transformSpectrum(s, options),
  convolveSpectrum: (s, options) => gbt.convolveSpectrum(s, [1, 2, 1], options),
  resampleSpectrum: (s, options) => gbt.resampleSpectrum(s, 2e4, options),
  shiftSpectrum: (s, options) => gbt.shiftSpectrum(s, 1.5, options),
  spurChannels: (s, options) => gbt.spurChannels(s, s.nchan, options),
  fitGaussians: (s, options) => gbt.fitGaussians(s, [[1, 30, 6]], options),
  fitSinusoids: (s, options) => gbt.fitSinusoids(s, options),
  checkRadiometer: (s, options) => gbt.checkRadiometer(s, options),
  measureProfile: (s, options) => gbt.measureProfile(s.data, s.axis_velocity(), [0, 63], options),
  spectraFigure: (s, options) => gbt.spectraFigure([s], options),
  spectraSvg: (s, options) => gbt.spectraSvg([s], options),
  saveFigure: (s, options) => gbt.saveFigure(gbt.spectraFigure([s]), `${scratchFolder()}/a.svg`, options),
  showWaterfall: (s, options) => gbt.showWaterfall(plotted(s).workspace, options),
  setAxis: (s, options) => plotted(s).plotter.setAxis(options),
  setLook: (s, options) => plotted(s).plotter.setLook(options),
  zoom: (s, options) => plotted(s).plotter.zoom(options),
};

test.each(Object.keys(WITH_OPTIONS))("%s refuses an unknown option, and options that are no object", (name) => {
  assertUserError(() => WITH_OPTIONS[name](line(), { nonsense: 1 }), new RegExp(`${name} has no keyword nonsense`));
  for (const options of [true, "x", [1, 2], null]) {
    assertUserError(() => WITH_OPTIONS[name](line(), options), new RegExp(`${name} cannot take .* as its options`));
  }
});

test.each([
  ["an operator", (s) => gbt.combine(s, "plus", 1), /operator cannot be 'plus'.*add, subtract/],
  ["an operand of text", (s) => s.add(samples(64, () => "1")), /Cannot add 64 channels and \[ '1'/],
  ["an interpolation", (s) => gbt.interpolateBlanks(s, [0, 63], "cubic"), /method cannot be 'cubic'/],
  ["a resampling", (s) => gbt.resampleSpectrum(s, 2e4, { method: "fft" }), /method cannot be 'fft'/],
  ["a spacing with a unit", (s) => gbt.resampleSpectrum(s, "20kHz"), /spacing cannot be '20kHz'/],
  ["a shift's method", (s) => gbt.shiftSpectrum(s, 1, { method: "sinc" }), /method cannot be 'sinc'/],
  ["an edge rule", (s) => gbt.convolveSpectrum(s, [1, 1], { edge: "mirror" }), /truncate, wrap, zero/],
  ["a basis", () => gbt.seriesCoefficients([[1, 0, 0, 1]], "hermite"), /basis cannot be 'hermite'/],
  ["a flag as text", (s) => s.baseline(1, { remove: "false" }), /remove cannot be 'false'.*true or false/],
  ["a number as text", (s) => gbt.transformSpectrum(s, { bdrop: "2" }), /bdrop cannot be '2'/],
  ["an array as imaginary part", (s) => gbt.transformSpectrum(s, { imaginary: s.data }), /must be a spectrum/],
  ["options for a value", (s) => gbt.replaceChannels(s, [1, 2], { zero: true }), /value cannot be/],
  ["options for regions", (s) => gbt.fitBaseline(s, 1, { exclude: [1, 2] }), /regions cannot be/],
  ["flat regions", (s) => gbt.fitBaseline(s, 1, [0, 10, 50, 60]), /\[\[100, 400\], \[600, 900\]\]/],
  [
    "nested ends",
    () =>
      gbt.tidyRegions([
        [0, 10],
        [50, 60],
      ]),
    /flat list/,
  ],
  ["a range with units", (s) => gbt.rangeStatistics(s, ["1GHz", "2GHz"], channels(s)), /channel cannot be '1GHz'/],
  ["a range with four ends", (s) => gbt.rangeMoments(s, [0, 1, 5, 9], channels(s)), /range cannot be/],
  ["a unit for an axis", (s) => gbt.intervalStatistics(s, [0, 9], "km/s"), /spectralAxis/],
  ["a flat component", () => gbt.evaluateGaussians([1, 5, 2], 10), /components cannot be/],
  ["unequal points", () => gbt.fitOrthogonal({ x: [1, 2, 3], y: [1, 2] }, 1), /as many x values/],
  ["a missing fract", (s) => gbt.measureProfile(s.data, s.data, [0, 63], { mode: 2 }), /needs fract/],
  ["too few velocities", (s) => gbt.measureProfile(s.data, [1], [0, 63], { mode: 2, fract: 0.5 }), /one length/],
  ["a plot's unit", (s) => gbt.spectraFigure([s], { unit: "kms" }), /unit cannot be 'kms'/],
  ["a plot's frame", (s) => gbt.spectraSvg([s], { frame: "rest" }), /no frame 'rest'/],
  ["a plot's header", (s) => gbt.spectraFigure([s], { header: "short" }), /full, small, none/],
  ["a plot's range", (s) => gbt.spectraFigure([s], { xRange: ["1GHz", "2GHz"] }), /xRange cannot be/],
  ["a plot's kind of axis", (s) => plotted(s).plotter.setAxis({ kind: "velo" }), /kind cannot be 'velo'/],
  ["a plot's style", (s) => plotted(s).plotter.setLook({ style: "steps" }), /style cannot be 'steps'/],
  ["a misspelt field", (s) => s.with({ unit: "Jy" }), /with has no keyword unit.*Did you mean units/],
  ["other statistics", (s) => gbt.appendIntervalStatistics(`${scratchFolder()}/a.txt`, s.stats()), /have no scan/],
  ["a colour's name for its number", () => gbt.colourFromIdl("red"), /IDL colour cannot be 'red'/],
  ["a step for slice", (s) => s.slice(0, 20, 2), /too many.*slice\(from, to\)/],
  ["a second operand", (s) => s.add(s, s), /too many.*add\(operand\)/],
  ["options after ranges", (s) => s.baseline(1, [20, 40], { remove: true }), /too many/],
  ["a width after the options", (s) => s.smooth("hanning", { decimate: true }, 3), /too many/],
  ["a frame for axis_velocity", (s) => s.axis_velocity("km/s", { toframe: "LSR" }), /too many/],
  ["a convention for with_frame", (s) => s.with_frame("TOPO", "optical"), /too many/],
  ["channels beyond the band", (s) => s.selectChannels(60, 3, 2), /count cannot be 3.*1 to 2/],
  ["channels before the band", (s) => s.selectChannels(1, 3, -1), /count cannot be 3.*1 to 2/],
  ["a roll as long as the band", (s) => s.stats({ roll: 64 }), /roll cannot be 64/],
])("%s is refused", (_, work, message) => assertUserError(() => work(line()), message));

test("words are known in any case", () => {
  const s = spectrumOf([1, 2, 4, 8]);
  assertClose(gbt.combine(s, "ADD", 1).data, [2, 3, 5, 9], 0);
  assertClose(gbt.convolveSpectrum(s, [1, 0, 0], { edge: "Wrap" }).data, [8, 1, 2, 4], 0);
  assertClose(gbt.shiftSpectrum(s, 0.25, { method: "Linear" }).shifted.data, [0.75, 1.75, 3.5, 7], 0);
  const [panel] = gbt.spectraFigure([s], { unit: "KM/S", veldef: "radio" }).panels;
  assertClose(panel.x.range, [-3 * 2.99792458, 0], 1e-9);
});

test("a range may be reversed, fractional or longer than the band", () => {
  const s = spectrumOf([1, 2, 4, 8]);
  expect(gbt.rangeStatistics(s, [99, 1.6], channels(s))).toMatchObject({ bchan: 2, echan: 3, mean: 6 });
  assertClose(gbt.replaceChannels(s, [2, 1], 0).data, [1, 0, 0, 8], 0);
  assertClose(gbt.evaluateBaseline(gbt.fitBaseline(s, 0, [[3, 1.6]]).terms, 1), [6], 1e-12);
});

test("stats with a roll describes the differences between channels that far apart", () => {
  // The differences are 3, 7, blank and 11: their mean is 7 and their deviation √(32/3), over √2.
  const rolled = spectrumOf([0, 1, 3, 8, NaN, 19]).stats({ roll: 2 });
  expect(rolled).toMatchObject({ mean: 7, median: 7, min: 3, max: 11, npt: 4, nan: 1 });
  assertClose(rolled.rms, 4 / Math.sqrt(3), 1e-12);
});
