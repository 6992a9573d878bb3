// A valid call of each export of the lower layers that takes words or options. The sweep derives the wrong calls.
import fs from "node:fs";
import "../../startup";
import { Accumulator, DataSet, Spectrum, commonLines, fitBaseline } from "../../src/index";
import { WorkingSet, fingerprintOf } from "../../src/sdfits/select/working-set";
import { sampleSpectrum } from "../support/kept-spectra";
import { SOURCE, simulatedFile } from "../support/observations";
import type { Exemptions, MakeSample, SampleCalls } from "./sample-call";

const NCHAN = 64;
const ripple = (i) => Math.exp(-(((i - 30) / 4) ** 2)) + 0.2 * Math.sin(i / 2) + 0.01 * Math.cos(i * i);
const spectrum = (changes = {}) =>
  sampleSpectrum(7, NCHAN, { units: "Ta", ...changes }).with({
    data: Float32Array.from({ length: NCHAN }, (_, i) => ripple(i)),
  });
const counts = (level) => spectrum().with({ data: spectrum().data.map((y) => y + level) });

const CALIBRATOR = { ...SOURCE, name: "3C286", lines: [], continuumK: 30 };
/** Their first scans are 1, 3, 4, 6, 8, 9, 11, 12 and 14. */
const PROCEDURES = [
  "OnOff",
  { mode: "FSwitch", throwHz: 2e5 },
  "Nod",
  "BeamSwitch",
  { mode: "SubBeamNod", integrations: 8 },
  "Vane",
  "Calseq",
  { mode: "OnOff", source: CALIBRATOR },
  { mode: "Map", rows: 1, spacingDeg: 0.1 },
];
const observed = simulatedFile(PROCEDURES, { channelCount: NCHAN, noise: true });
const shared = new DataSet(observed);
const RECORDS = Int32Array.of(0, 1);

/** For calls that write flags. */
function ownData(scratch) {
  fs.copyFileSync(observed, scratch("own.fits"));
  return new DataSet(scratch("own.fits"));
}

const call =
  (...args) =>
  () => ({ args });
const onSpectrum =
  (...args) =>
  () => ({ self: spectrum(), args });
const onData = (options) => () => ({ self: shared, args: [options] });
const calibrating = (options) => () => ({ self: shared, args: [options], outcome: (block) => block.timeaverage() });
const onRecords =
  (...args) =>
  () => ({ self: shared.recordSource, args });
const onBlock =
  (...args) =>
  () => ({ self: shared.getps({ scan: 1 }), args });
const onScan = () => ({ self: shared.getps({ scan: 1 })[0], args: [] });
const withWords = (make, words) => () => ({ ...make(), words });
const FRAME_WORDS = ["LSR", "icrs"];
const CONVENTIONS = ["radio", "relativistic"];

function flagging(selfAndArgs): MakeSample {
  return (scratch) => {
    const data = ownData(scratch);
    return { ...selfAndArgs(data), cleanUp: () => data.close() };
  };
}

function accumulating(given) {
  const self = new Accumulator();
  self.add(spectrum({ tsys: 30, frame_velocity: 6500 }));
  return { self, args: [given], outcome: () => self.average() };
}

function onWorkingSet(...args) {
  const source = shared.recordSource;
  const reference = { path: source.path, records: RECORDS, fingerprint: fingerprintOf(source, RECORDS) };
  return () => ({ self: new WorkingSet(reference, () => source), args });
}

function textFile(file, text) {
  fs.writeFileSync(file, text);
  return file;
}

const SPECTRA: SampleCalls = {
  "Spectrum.read": (scratch) => ({ args: [textFile(scratch("a.csv"), "x,y\n1,4\n2,5\n3,7\n"), { unit: "MHz" }] }),
  "Spectrum.plot": (scratch) => ({ self: spectrum(), args: [{}], outcome: (plot) => savedPlot(plot, scratch) }),
  "Spectrum.savefig": (scratch) => ({ self: spectrum(), args: [scratch("a.svg"), {}] }),
  "SpectrumPlot.oshow": (scratch) => ({
    self: spectrum().plot(),
    args: [spectrum(), {}],
    outcome: (plot) => savedPlot(plot, scratch),
  }),
  "SpectrumPlot.savefig": (scratch) => ({ self: spectrum().plot(), args: [scratch("a.svg"), {}] }),
  "Spectrum.write": (scratch) => ({
    self: spectrum(),
    args: [scratch("a.csv")],
    outcome: () => fs.readFileSync(scratch("a.csv"), "latin1").replace(/DATE .*?\/|\d\d:\d\d:\d\d/g, ""),
  }),
  "Spectrum.smooth": [onSpectrum("boxcar", 3), onSpectrum("hanning")],
  "Spectrum.average": onSpectrum([counts(1).with({ tsys: 30 })]),
  "Spectrum.get_velocity_shift_to": withWords(onSpectrum("LSR"), { toframe: FRAME_WORDS }),
  "Spectrum.shift_spectrum_to": onSpectrum({ redshift: 0.1 }),
  "Spectrum.snr": onSpectrum(),
  "Spectrum.cog": () => ({
    self: spectrum().with({ data: Float32Array.of(0, 0, 0, 1, 2, 2, 1, 0, 0, 0) }),
    args: [{ rms: 0.01 }],
    words: { "options.vframe": FRAME_WORDS, "options.doppler_convention": CONVENTIONS },
  }),
  "Spectrum.stats": onSpectrum(),
  "Spectrum.baseline": () => ({ self: spectrum(), args: [2], outcome: (fitted) => fitted.baseline_model }),
  "Spectrum.axis_velocity": onSpectrum(),
  "Spectrum.velocity_axis_to": withWords(onSpectrum(), {
    "options.toframe": FRAME_WORDS,
    "options.doppler_convention": CONVENTIONS,
  }),
  "Spectrum.with_frame": withWords(onSpectrum("LSR"), { toframe: FRAME_WORDS }),
  "Spectrum.set_frame": withWords(onSpectrum("LSR"), { toframe: FRAME_WORDS }),
  "Spectrum.with_velocity_convention": withWords(onSpectrum("radio"), { convention: CONVENTIONS }),
  "Spectrum.set_convention": withWords(onSpectrum("radio"), { convention: CONVENTIONS }),
  "Spectrum.with": onSpectrum(),
  writeSdfits: (scratch) => ({
    args: [scratch("a.fits"), [spectrum()]],
    outcome: () => Spectrum.read(scratch("a.fits")),
  }),
};

const ANALYSIS: SampleCalls = {
  "Accumulator.add": () => accumulating(spectrum()),
  "Accumulator.addAll": () => accumulating([spectrum()]),
  accumulateRecords: () => ({ args: [{ source: shared, records: RECORDS }], outcome: (sum) => sum.average() }),
  average: call([1, 2, 4]),
  averageSpectra: call([spectrum(), counts(1).with({ tsys: 30 })]),
  checkRadiometer: call(spectrum(), { regions: [[0, 20]] }),
  curveOfGrowth: call([0, 0, 0, 1, 2, 2, 1, 0, 0, 0], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], { rms: 0.01 }),
  signalToNoise: call([0, 1, 5, 1, 0], { peak: true }),
  clipSpectrum: call(spectrum(), 0, 0.5),
  combine: call(spectrum(), "add", 2),
  convolveSpectrum: call(spectrum(), [1, 2, 1]),
  findBaseline: call(spectrum()),
  findGaussians: call(spectrum()),
  fitGaussians: call(spectrum(), [[1, 30, 6]]),
  fitSinusoids: call(spectrum(), { period: 12.5 }),
  interpolateBlanks: call(sampleSpectrum()),
  measureProfile: call(
    spectrum().data,
    spectrum().data.map((_, channel) => 5 * channel),
    [20, 40],
    { mode: 2, fract: 0.5 },
  ),
  regridSpectrum: call(spectrum(), 2),
  resampleSpectrum: call(spectrum(), -1500),
  seriesCoefficients: call(fitBaseline(spectrum(), 2).terms, "legendre"),
  shiftSpectrum: call(spectrum(), 1.3),
  smoothSpectrum: [call(spectrum(), "boxcar", 3), call(spectrum(), "hanning")],
  spurChannels: call(spectrum(), 1024),
  sq_weighted_avg: call([1, 2, 4]),
  transformSpectrum: call(spectrum()),
};

const AXES_AND_LINES: SampleCalls = {
  chooseLines: call(commonLines()),
  convertVelocityMps: call(8e6, "RADIO", "OPTICAL"),
  frameFactor: call(spectrum(), "LSR"),
  frameVelocityMps: call(spectrum(), "LSR"),
  frequencyHz: call(8e6, 1420e6, "RADIO"),
  linesInBand: call(spectrum({ source_velocity: 0 }), [{ restHz: 1.42e9 }]),
  readLineCatalogue: (scratch) => ({
    args: [textFile(scratch("a.csv"), "species,frequency\nOH,1665.4\n"), { unit: "MHz" }],
  }),
  recombinationLines: call("H"),
  spectralAxis: () => ({ args: [spectrum(), { unit: "km/s" }], outcome: (axis) => axis.values(2) }),
  velocityMps: call(1380e6, 1420e6, "RADIO"),
  withComputedVframe: call(spectrum({ frequency_type: "LSR" }), { axis: "keep" }),
  withStoredFrame: call(spectrum()),
};

const CALIBRATION: SampleCalls = {
  "new DataSet": () => ({ args: [observed], cleanUp: (data) => data?.close() }),
  "DataSet.gettp": calibrating({ scan: 1 }),
  "DataSet.getcal": calibrating({ scan: 1 }),
  "DataSet.getps": calibrating({ scan: 1 }),
  "DataSet.getsigref": calibrating({ scan: 1, ref: 2 }),
  "DataSet.getmap": calibrating({ scan: 14, ref: 2 }),
  "DataSet.getfs": calibrating({ scan: 3 }),
  "DataSet.getnod": calibrating({ scan: 4 }),
  "DataSet.getbs": calibrating({ scan: 6 }),
  "DataSet.subbeamnod": calibrating({ scan: 8 }),
  "DataSet.snodka": calibrating({ scan: 8 }),
  "DataSet.vanecal": onData({ scan: 9 }),
  "DataSet.calseq": onData({ scan: 11 }),
  "DataSet.gettcal": onData({ scan: 12 }),
  "Scan.timeaverage": onScan,
  "Scan.polaverage": onScan,
  "Scan.finalspectrum": onScan,
  "ScanBlock.timeaverage": onBlock(),
  "ScanBlock.polaverage": onBlock(),
  "ScanBlock.finalspectrum": onBlock(),
  "ScanBlock.reduce": onBlock(),
  combineDiodeStates: call(counts(20), counts(22), "totalPower"),
  convertUnits: call(spectrum(), "Jy"),
  apertureEfficiency: call(spectrum(), { ap_eff: 0.5 }),
  zenithOpacity: call(spectrum(), { tau: 0.1 }),
  foldSpectra: call(spectrum(), spectrum({ reference_channel: 20 })),
  mean_tsys: call(counts(22).data, counts(20).data, 2),
  withZenithTsys: call(spectrum(), { tsys: 20 }),
};

const RECORDS_AND_FLAGS: SampleCalls = {
  "RecordSource.column": onRecords("scan"),
  "RecordSource.numbers": onRecords("scan"),
  "RecordSource.texts": onRecords("source"),
  "RecordSource.field": onRecords("tsys"),
  "RecordSource.textField": onRecords("source"),
  "RecordSource.value": onRecords("tsys", 0),
  "RecordSource.readSpectrum": onRecords(0),
  "RecordSource.flaggedChannels": onRecords(0),
  "WorkingSet.get": onWorkingSet(0),
  "WorkingSet.spectra": onWorkingSet(),
  "DataSetFlags.channels": () => ({ self: shared.flags, args: [0] }),
  "DataSetFlags.flagScans": flagging((data) => ({ self: data.flags, args: [{ scans: [1] }] })),
  "DataSetFlags.flagRecords": flagging((data) => ({ self: data.flags, args: [[0]] })),
  chooseScan: call(shared, { scan: 1 }),
  flagPointing: flagging((data) => ({ args: [data] })),
  flagRfi: flagging((data) => ({ args: [data, { scans: [1] }] })),
  flagSpurs: flagging((data) => ({ args: [data] })),
  formatFlags: call([]),
  formatListing: call(shared, RECORDS),
  requireRecords: call(shared, { scan: 1 }),
  saveListing: (scratch) => ({ args: [scratch("list.txt"), "A listing"] }),
  scanNumbers: call(shared),
  selectRecords: call(shared, { scan: 1 }),
};

export const CORE_CALLS: SampleCalls = {
  ...SPECTRA,
  ...ANALYSIS,
  ...AXES_AND_LINES,
  ...CALIBRATION,
  ...RECORDS_AND_FLAGS,
};

const WHOLE_HEADER = "It is a header, and may be any object that has the fields that are needed among others.";

export const CORE_EXEMPTIONS: Exemptions = {
  "new Spectrum(header)": WHOLE_HEADER,
  "new Continuum(header)": WHOLE_HEADER,
  "frameFactor(header)": WHOLE_HEADER,
  "frameVelocityMps(header)": WHOLE_HEADER,
  "new UserError(options)": "They are JavaScript's own options of an Error.",
};

function savedPlot(plot, scratch) {
  plot.savefig(scratch("a.svg"));
  return fs.readFileSync(scratch("a.svg"), "utf8");
}
