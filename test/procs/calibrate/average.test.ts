import { Accumulator, Spectrum, averageSpectra } from "../../../src/index";
import { assertClose, assertUserError } from "../../support/assertions";
import { PEAK_K, peakOf, sessionOn, simulatedFile } from "../../support/observations";
import { createSession } from "../../support/session";

const spectrum = (samples, header = {}) =>
  new Spectrum(Float32Array.from(samples), { tsys: 10, exposure: 1, duration: 2, polarization: "XX", ...header });

function accumulated(entries) {
  const session = createSession();
  session.procs.freeze();
  for (const [dc, options] of entries) session.procs.accum({ dc, ...options });
  return session;
}

describe("accum and ave", () => {
  const a = spectrum([1, 1, NaN, NaN], { scan_number: 7 });
  const b = spectrum([6, NaN, 6, NaN], { tsys: 20, polarization: "YY" });
  const cases = [
    { name: "weights of time over Tsys²", entries: [[a], [b]], data: [2, 1, 6, NaN], tsys: Math.sqrt(160) },
    {
      name: "equal weights",
      entries: [
        [a, { byweight: "none" }],
        [b, { weight: 1 }],
      ],
      data: [3.5, 1, 6, NaN],
      tsys: Math.sqrt(250),
    },
    {
      name: "a vector counts as its largest",
      entries: [
        [a, { weight: [1, 3, 0, 0] }],
        [b, { weight: [1, 1, 1, 1] }],
      ],
      data: [3.5, 1, 6, NaN],
      tsys: Math.sqrt(175),
    },
    {
      name: "a blank spectrum adds nothing",
      entries: [[spectrum([NaN, NaN, NaN, NaN])], [a], [b]],
      data: [2, 1, 6, NaN],
      tsys: Math.sqrt(160),
    },
    {
      name: "nor does one without Tsys",
      entries: [[a], [b], [a.with({ tsys: 0 })], [a.with({ tsys: NaN })]],
      data: [2, 1, 6, NaN],
      tsys: Math.sqrt(160),
    },
  ];
  test.each(cases)("$name", ({ entries, data, tsys }) => {
    const { procs, g, takeOutput, warnings } = accumulated(entries);
    expect(procs.ave().count).toBe(2);
    assertClose([...g.s[0].data, g.s[0].tsys], [...data, tsys], 1e-6);
    expect(g.s[0]).toMatchObject({ exposure: 2, duration: 4, polarization: "I", scan_number: 7 });
    expect([takeOutput(), warnings]).toEqual(["Average of 2 spectra\n", []]);
  });

  test("RMS weights are the inverse variances", () => {
    const { procs, g } = accumulated(
      [
        [0, 2],
        [10, 14],
      ].map((samples) => [spectrum(samples), { byweight: "rms" }]),
    );
    procs.ave();
    assertClose(g.s[0].data, [2, 4.4], 1e-6);
  });

  test("ave clears unless told not to, and an empty accumulator leaves buffer 0", () => {
    const { procs, g } = accumulated([[a], [b]]);
    assertClose(procs.ave({ noclear: true }).wtarray, [0.0125, 0.01, 0.0025, 0], 1e-15);
    procs.ave();
    assertUserError(() => procs.ave(), /nothing to average/);
    expect(g.s[0].exposure).toBe(2);
  });

  test.each([
    ["spacing", { frequency_interval: 1.3 }, /frequency_interval of 1.3 Hz.*resample/],
    ["resolution", { frequency_resolution: 2 }, /frequency_resolution of 2 Hz.*gsmooth/],
    ["units", { units: "Jy" }, /is in 'Jy'/],
    ["frequencies", { reference_frequency: 2 }, /lies 2.0 channels from the average/],
  ])("other %s are added, with one warning", (_, header, message) => {
    const { g, warnings } = accumulated([[a], [b.with(header)], [b.with(header)]]);
    expect([g.accumbuf[0].n, warnings]).toEqual([3, [expect.stringMatching(message)]]);
  });

  test("no exposure counts as 1 s, with a warning", () => {
    const { g, warnings } = accumulated([[a.with({ exposure: 0, duration: 0 })]]);
    expect([g.accumbuf[0].teff, g.accumbuf[0].tint, warnings.length]).toEqual([1, 1, 1]);
  });

  test.each([
    ["another length", { dc: spectrum([1, 2]) }, /2 channels cannot be averaged with those of 4/],
    ["too few weights", { dc: a, weight: [1, 2] }, /2 weights for 4 channels/],
    ["a negative weight", { dc: a, weight: -1 }, /negative/],
    ["an empty buffer", { dc: 5 }, /Buffer 5 is empty/],
  ])("%s is refused, and the sum stays", (_, options, message) => {
    const { procs, g } = accumulated([[a]]);
    assertUserError(() => procs.accum(options), message);
    expect(g.accumbuf[0].n).toBe(1);
  });

  test("an accumulator of one's own", () => {
    const { procs, g } = createSession();
    const sum = new Accumulator();
    procs.dcaccum(sum, b);
    procs.accumclear(sum);
    for (const dc of [a, b]) procs.dcaccum(sum, dc);
    assertClose(procs.accumave(sum).dc.data, [2, 1, 6, NaN], 1e-6);
    expect([sum.n, g.accumbuf[0].n]).toEqual([0, 0]);
  });
});

describe("alignment", () => {
  const REST_HZ = 1e9;
  const line = (centre, header, width = 4) =>
    spectrum(
      Array.from({ length: 200 }, (_, i) => Math.exp(-(((i - centre) / width) ** 2))),
      {
        reference_frequency: REST_HZ,
        reference_channel: 100,
        frequency_interval: 1000,
        line_rest_frequency: REST_HZ,
        velocity_definition: "RADI-LSR",
        coordinate_mode: "RADEC",
        longitude_axis: 150,
        latitude_axis: 40,
        frame_velocity: 1e-3,
        ...header,
      },
    );
  // The template has its line 20 kHz above the rest frequency. Each case has the same line by its own measure.
  const cases = [
    {
      name: "frequency, by a fraction of a channel",
      align: "frequency",
      other: line(112.5, { reference_frequency: REST_HZ + 7500 }),
    },
    { name: "frequency, in the frame", align: "frequency", other: line(110, { frame_velocity: 2997.865 }) },
    { name: "frequency, on a reversed axis", align: "frequency", other: line(80, { frequency_interval: -1000 }) },
    { name: "the stored axis", align: "xaxis", other: line(115, { frame_velocity: 9000, reference_channel: 95 }) },
    {
      name: "velocity, of another transition",
      align: "velocity",
      other: line(140, { line_rest_frequency: 2e9, reference_frequency: 2e9 }, 8),
    },
    {
      name: "rest frequency",
      align: "restfreq",
      other: line(117, { line_rest_frequency: 2e9, reference_frequency: 2e9 + 3000 }),
    },
  ];
  test.each(cases)("by $name", ({ align, other }) => {
    const template = line(120);
    const { procs, g, warnings } = accumulated([[template], [other, { align }]]);
    procs.ave();
    assertClose(g.s[0].data, template.data, 1e-4);
    expect([g.s[0].exposure, g.s[0].reference_frequency, warnings]).toEqual([2, REST_HZ, []]);
  });

  test("weights move with their channels, and channels out of reach get none", () => {
    const weight = new Float64Array(200).fill(1).fill(5, 10, 11);
    const { procs } = accumulated([
      [line(0), { weight: 1 }],
      [line(0, { reference_channel: 97 }), { weight, align: "frequency" }],
    ]);
    expect([...procs.ave().wtarray.subarray(0, 15)]).toEqual([1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 6, 2]);
  });

  test("spectra that do not overlap are refused", () => {
    const far = line(0, { reference_frequency: 2e9 });
    assertUserError(() => averageSpectra([line(0), far], { align: "frequency" }), /does not overlap/);
  });
});

describe("on a file", () => {
  // Record n is flat at 10^n, except that record 1 lacks channel 0.
  let records = 0;
  const numbered = (row) => void row.data.fill(10 ** records).fill(NaN, 0, records++ === 1 ? 1 : 0);
  let file;
  beforeAll(() => (file = simulatedFile(["Off"], { edit: numbered, channelCount: 16 })));

  test("two records", () => {
    const { run, g } = sessionOn(file);
    run("sclear & getrec,1 & accum & getrec,2 & accum & ave");
    expect([...g.s[0].data.subarray(0, 2)]).toEqual([100, 55]);
  });

  test("averages of averages, with their weights, equal one average", () => {
    const { run, g } = sessionOn(file);
    run("sclear & getrec,1 & accum & getrec,2 & accum & ave, wtarray=first & copy, 0, 10");
    run("sclear & getrec,3 & accum & getrec,4 & accum & ave, wtarray=second & copy, 0, 11");
    run("sclear & accum, dc=10, weight=first & accum, dc=11, weight=second & ave, wtarray=all");
    expect([...g.s[0].data.subarray(0, 2)]).toEqual([11100 / 3, 11110 / 4]);
  });

  test("two polarizations in two accumulators", () => {
    const edit = (row) => void (row.mean_tcal *= 1 + row.polarization_num);
    const { run, g } = sessionOn(simulatedFile(["OnOff", "OnOff"], { edit, firstScan: 32 }));
    run("sclear & sclear, 1");
    for (const scan of [32, 34]) run(`getps,${scan},plnum=0 & accum, 0 & getps,${scan},plnum=1 & accum, 1`);
    run("ave,1 & copy,0,1 & ave, 0");
    assertClose([peakOf(g.s[0]), peakOf(g.s[1]), g.s[0].exposure], [PEAK_K, 2 * PEAK_K, 6], 1e-4);
  });

  test("avgstack averages the stack afresh, or adds to the accumulator", () => {
    const { run, g } = sessionOn(file);
    assertUserError(() => run("avgstack"), /stack is empty/);
    run("getrec, 0 & accum & addstack, 2, 3 & avgstack");
    expect([g.s[0].data[0], g.accumbuf[0].n]).toEqual([550, 0]);
    run("getrec, 0 & accum & avgstack, /noclear");
    expect([g.s[0].data[0], g.accumbuf[0].n]).toEqual([367, 3]);
    run("keep & getrec, 0 & keep & emptystack & addstack, 0, 1 & avgstack, /keep, byweight='none'");
    expect(g.s[0].data[0]).toBe(184);
  });
});

test.each([
  [{ wieght: 2 }, /no keyword wieght/],
  [{ align: "velo" }, /align cannot be 'velo'/],
  [{ weight: 2, weights: "best" }, /weights cannot be 'best'/],
  [{ weight: "2" }, /weight cannot be '2'/],
  [2, /cannot take 2 as its options/],
])("an accumulator refuses the options %j, even for its first spectrum", (options, message) => {
  assertUserError(() => new Accumulator().add(spectrum([1, 2]), options), message);
});
