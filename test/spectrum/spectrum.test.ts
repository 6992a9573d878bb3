import { inspect } from "node:util";
import { KMPS_PER_CHANNEL, samples, spectrumOf } from "../support/analysis";
import { assertClose, assertUserError } from "../support/assertions";

const C_MPS = 299792458;

test("arithmetic takes spectra, numbers and arrays, changes neither side, and is noted in the history", () => {
  const [a, b] = [spectrumOf([1, 2]), spectrumOf([3, 5], { scan_number: 8 })];
  const result = a.add(b).multiply(2).subtract([0, 2]).divide(4);
  assertClose([...result.data, ...a.data], [2, 3, 1, 2], 0);
  expect([result.history, a.history]).toEqual([
    ["add(<scan 8>)", "multiply(2)", "subtract([ 0, 2 ])", "divide(4)"],
    [],
  ]);
  assertUserError(() => a.add("2"), /2 channels and '2'/);
});

test("a slice keeps its frequencies, and has its own bandwidth and centre", () => {
  const part = spectrumOf(samples(10, (i) => i)).slice("1000.07MHz", 99);
  assertClose([...part.data, ...part.spectral_axis], [7, 8, 9, 1000.07e6, 1000.08e6, 1000.09e6], 1e-6);
  expect(part).toMatchObject({ bandwidth: 3e4, center_frequency: 1000.08e6, history: ["slice('1000.07MHz', 99)"] });
  assertUserError(() => part.slice("2GHz", "3GHz"), /outside the spectrum/);
});

test("stats are dysh's", () => {
  const expected = { mean: 3, median: 2.5, rms: Math.sqrt(3.5), min: 1, max: 6, npt: 5, nan: 1 };
  const stats = spectrumOf([1, 2, NaN, 3, 6]).stats();
  assertClose(
    Object.keys(expected).map((name) => stats[name]),
    Object.values(expected),
    1e-12,
  );
});

test("smooth takes a method, a width in any unit and a step", () => {
  const spectrum = spectrumOf([3, 0, 6, 0]);
  assertClose(spectrum.smooth("boxcar", "9 km/s", { decimate: 2 }).data, [2, 2], 1e-6);
  assertClose(spectrum.smooth("hanning", { decimate: true }).data, [2.25, 3], 1e-6);
  assertUserError(() => spectrum.smooth("median", 3), /method cannot be 'median'.*hanning, boxcar, gaussian/);
  assertUserError(() => spectrum.smooth("boxcar", 3, { decimat: true }), /Did you mean decimate/);
});

describe("baseline", () => {
  // 1 + 2u + 3u², where u² = (T₂ + 1)/2 = (2P₂ + 1)/3, with a line in channels 4 and 5.
  const y = samples(9, (i) => 1 + 2 * (i / 4 - 1) + 3 * (i / 4 - 1) ** 2 + (i === 4 || i === 5 ? 7 : 0));

  test.each([
    { model: "polynomial", coefficients: [1, 2, 3] },
    { model: "chebyshev", coefficients: [2.5, 2, 1.5] },
    { model: "legendre", coefficients: [2, 2, 2] },
  ])("gives the $model coefficients, and leaves the data", ({ model, coefficients }) => {
    const spectrum = spectrumOf(y).baseline(2, { model, exclude: [4, 5] });
    assertClose(spectrum.baseline_model.coefficients, coefficients, 1e-12);
    assertClose(spectrum.data, y, 0);
  });

  test("exclude cuts into include, and bare ranges are excluded", () => {
    const regions = (options) => spectrumOf(y).baseline(1, options).baseline_model.regions;
    expect(regions({ include: [1, "1000.07MHz"], exclude: [[5, 4]] })).toEqual([
      [1, 3],
      [6, 7],
    ]);
    expect(
      regions([
        [0, 1],
        [4, 5],
      ]),
    ).toEqual([
      [2, 3],
      [6, 8],
    ]);
  });

  test("is removed in place, and undone exactly, one removal at a time", () => {
    const spectrum = spectrumOf(y);
    spectrum.baseline(2, { exclude: [4, 5], remove: true });
    spectrum.baseline(0, { remove: true });
    assertClose(spectrum.undo_baseline().data, [0, 0, 0, 0, 7, 7, 0, 0, 0], 1e-6);
    assertUserError(() => spectrum.smooth().undo_baseline(), /no baseline to undo/);
    assertClose(spectrum.undo_baseline().data, y, 0);
    expect(spectrum.baseline_model).toBeUndefined();
    expect(spectrum.history[0]).toBe("baseline(2, { exclude: [ 4, 5 ], remove: true })");
  });

  test.each([
    { options: { exclude: [0, 8] }, message: /Order 1 needs 2/ },
    { options: { exclude: [3] }, message: /exclude must hold pairs/ },
    { options: { model: "spline" }, message: /polynomial, chebyshev, legendre/ },
    { options: { exlude: [1, 2] }, message: /Did you mean exclude/ },
  ])("refuses $options", ({ options, message }) => assertUserError(() => spectrumOf(y).baseline(1, options), message));
});

describe("frames and conventions", () => {
  const header = {
    velocity_definition: "RADI-LSR",
    frame_velocity: 3e4,
    source_velocity: 1e6,
    mjd: 59000,
    coordinate_mode: "RADEC",
    radesys: "FK5",
    longitude_axis: 80,
    latitude_axis: 30,
    site_location: [-79.84, 38.43, 825],
  };
  const tracked = spectrumOf([0, 0], header);

  test("the axis is in the frame of VELDEF, and with_frame changes that frame", () => {
    assertClose(tracked.spectral_axis[0], 1e9 * Math.sqrt((C_MPS + 3e4) / (C_MPS - 3e4)), 1e-5);
    const local = tracked.with_frame("topo");
    assertClose(local.axis_velocity(), [0, KMPS_PER_CHANNEL], 1e-9);
    expect([local.velocity_frame, tracked.velocity_frame, local.history]).toEqual([
      "TOPO",
      "LSR",
      ["with_frame('topo')"],
    ]);
  });

  test("another frame agrees with the converted axis, keeps the source in its channel, and converts back", () => {
    const moved = tracked.with_frame("icrs");
    assertClose(moved.axis_velocity(), tracked.velocity_axis_to("km/s", { toframe: "BAR" }), 1e-9);
    const sourceChannel = (spectrum) => {
      const [first, second] = spectrum.axis_velocity("m/s");
      return (spectrum.source_velocity - first) / (second - first);
    };
    assertClose(sourceChannel(moved), sourceChannel(tracked), 1e-6);
    assertClose(moved.set_frame("lsrk").spectral_axis, tracked.spectral_axis, 1e-3);
  });

  test("a convention changes the velocities and the source's, and not the frequencies", () => {
    const optical = spectrumOf([0, 0], { source_velocity: C_MPS / 2 }).with_velocity_convention("optical");
    assertClose([optical.axis_velocity("m/s")[1], optical.source_velocity], [C_MPS * (1 / 1.00001 - 1), C_MPS], 1e-6);
    expect(optical.set_convention("relativistic").velocity_definition).toBe("RELA-OBS");
    assertUserError(() => optical.with_velocity_convention("fast"), /no velocity definition 'fast'/);
  });
});

test("the prompt shows a summary", () => {
  expect(inspect(spectrumOf([1, NaN, 3], { source: "W3", polarization: "XX" }).add(1)).split("\n")).toEqual([
    "Spectrum W3: scan 7, ifnum 0, fdnum 0 XX",
    "  3 channels (1 blank), 1000 to 1000.02 MHz (TOPO), RADI-OBS",
    "  2 to 4 Ta, Tsys 20 K, exposure 4 s",
    "  history: add(1)",
  ]);
});
