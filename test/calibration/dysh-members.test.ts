// The members of dysh's API that have no command behind them.
import "../../startup";
import { DataSet, Spectrum, exclude_to_mask, find_non_blanks, region_to_axis_indices } from "../../src/index";
import { assertClose, assertUserError } from "../support/assertions";
import { copyOfData, describeWithData } from "../support/files";
import { simulatedFile } from "../support/observations";

const C_KMS = 299_792.458;
const HEADER = { tsys: 10, exposure: 1, units: "Ta", line_rest_frequency: 1.1e9, velocity_definition: "OPTI-OBS" };
const made = (samples, changes = {}) =>
  new Spectrum(Float32Array.from(samples), {
    ...HEADER,
    reference_frequency: 1e9,
    frequency_interval: 1e3,
    ...changes,
  });

describe("a spectrum", () => {
  test.each([
    ["by Tsys", {}, [1.8, 1.8]],
    ["equally", { weights: null }, [3, 3]],
    ["by a list", { weights: [1, 3] }, [4, 4]],
    ["by channel", { weights: [Float64Array.of(1, 0), [0, 1]] }, [1, 5]],
  ])("is averaged with another %s", (_, options, expected) => {
    assertClose(made([1, 1]).average(made([5, 5], { tsys: 20 }), options).data, expected, 1e-6);
  });

  test("needs a weight for each spectrum", () => {
    assertUserError(() => made([1]).average([made([2]), made([3])], { weights: [1, 1] }), /2 weights for 3 spectra/);
  });

  test("takes a redshift without moving, and then moves to another", () => {
    const spectrum = made([1, 2]).set_redshift_to(0.1);
    assertClose([spectrum.source_velocity / 1e3, spectrum.spectral_axis[0]], [0.1 * C_KMS, 1e9], 1e-6);
    assertClose(spectrum.radial_velocity, (C_KMS * 0.21) / 2.21, 1e-6);
    spectrum.shift_spectrum_to({ redshift: 0 });
    assertClose([spectrum.redshift, ...spectrum.spectral_axis], [0, 1.1e9, 1.1e9 + 1100], 1e-5);
    assertClose(spectrum.set_radial_velocity_to(`${0.6 * C_KMS} km/s`).redshift, 1, 1e-12);
    assertUserError(() => spectrum.shift_spectrum_to({}), /either redshift or radial_velocity/);
    assertUserError(() => spectrum.set_redshift_to(-1), /above -1/);
  });

  test("changes the multiple of its unit, and keeps its scale", () => {
    const milli = made([2]).new_flux_unit("mK");
    expect([milli.unit, milli.flux[0], milli.to("K").unit, milli.to("K").flux[0]]).toEqual(["mK (Ta)", 2000, "Ta", 2]);
    assertUserError(() => milli.to("Jy"), /convertUnits/);
  });

  test("has a mask, statistics and the regions of its last fit", () => {
    const spectrum = made([1, NaN, 9, 3, 8]);
    spectrum.mask = [0, 0, 1, 0, 0];
    expect(spectrum.mask).toEqual([false, true, true, false, false]);
    expect(["mean", "median", "min", "max", "sum"].map((name) => spectrum[name]())).toEqual([4, 3, 1, 8, 12]);
    assertUserError(() => (spectrum.mask[1] = false), /cannot be unmasked/);
    assertUserError(() => (spectrum.redshift = 1), /cannot be assigned.*set_redshift_to/);
    const copy = spectrum.with();
    copy.mask.fill(true, 3);
    expect([...copy.data]).toEqual([1, NaN, NaN, NaN, NaN]);
    expect(spectrum.exclude_regions).toBeUndefined();
    spectrum.baseline(0, { exclude: [3, 4], model: "poly" });
    expect([spectrum.exclude_regions, spectrum.baseline_model.model]).toEqual([[[3, 4]], "polynomial"]);
    assertClose(made([0, 0, 3, 0, 0]).smooth("box", 3).data, [0, 1, 1, 1, 0], 1e-7);
  });

  test("gives its axis in dysh's units", () => {
    const { wavelength, energy, frequency, bin_edges, obstime } = made([1], { mjd: 51_544.5 });
    assertClose([wavelength[0] / 1e9, energy[0] * 1e6, frequency[0]], [2.99792458, 4.135667697, 1], 1e-9);
    expect([...bin_edges, obstime]).toEqual([1e9 - 500, 1e9 + 500, "2000-01-01T12:00:00.00"]);
  });

  test("measures its line along the chosen axis", () => {
    const spectrum = made([0, 0, 0, 0, 1, 2, 3, 2, 1, 0, 0, 0, 0]);
    const { flux, vel } = spectrum.cog({ xunit: "kHz", vc: "1000.006MHz", rms: 0.01 });
    assertClose([flux, vel], [9, 1_000_006], 1e-6);
    assertClose([spectrum.snr({ rms: 0.5 }), made([3, -1]).sratio()], [2 * (3 - 9 / 13), 0.5], 1e-12);
  });

  test("is made from keywords, and binned", () => {
    const meta = { CTYPE1: "FREQ-LSR", CRVAL1: 100, CDELT1: 2, CRPIX1: 2, CUNIT1: "GHz", OBJECT: "W3", BUNIT: "K" };
    const bins = Spectrum.make_spectrum([1, 3, NaN, 5, 9], meta).rebin(2);
    expect([...bins.data, ...bins.frequency, bins.velocity_frame, bins.source]).toEqual([2, 5, 99, 103, "LSR", "W3"]);
    assertUserError(() => Spectrum.make_spectrum([1], { ...meta, CTYPE1: "VRAD" }), /no axis of frequencies/);
  });

  test("ranges become masks and channels", () => {
    expect(exclude_to_mask(["1000.001MHz", 2], made([0, 0, 0, 0]))).toEqual([false, true, true, false]);
    expect(region_to_axis_indices([9, 1], made([0, 0, 0, 0]))).toEqual([1, 3]);
    expect(find_non_blanks([[NaN, 1], [NaN, NaN], Float32Array.of(0, 0)])).toEqual([0, 2]);
  });
});

describe("a block", () => {
  const open = () => new DataSet(simulatedFile(["OnOff", "OnOff"], { channelCount: 64, noise: true }));
  const data = open();

  test("extended from another data set averages as one call does", () => {
    const block = data.getps({ scan: 1 });
    const copy = block.copy().extend(open().getps({ scan: 3 }));
    expect([block.scan, copy.scan, copy[1].scans, copy.nchan]).toEqual([[1], [1, 3], { ON: 3, OFF: 4 }, 64]);
    const whole = data.getps({ scan: [1, 3] }).timeaverage();
    expect([copy.timeaverage().data, copy.timeaverage().exposure]).toEqual([whole.data, whole.exposure]);
    expect([...copy.integrations()].length).toBe(2 * block.nint);
  });

  test("has the methods of a list", () => {
    const block = data.getps({ scan: [1, 3] });
    const [first, second] = block;
    expect(block.append(first).insert(0, second).scan).toEqual([3, 1, 3, 1]);
    expect([block.count(first), block.index(first), block.sort().reverse().scan]).toEqual([2, 1, [3, 3, 1, 1]]);
    expect([block.remove(second).pop(), block.length, block[2]]).toEqual([first, 2, undefined]);
    assertUserError(() => block.append(block), /extend/);
    assertUserError(() => block.clear().timeaverage(), /no scans/);
  });

  test("takes a weight for each integration", () => {
    const block = data.getps({ scan: 1 });
    const weights = Array.from({ length: block.nint }, (_, i) => (i === 1 ? 2 : 0));
    expect(block.timeaverage({ weights }).data).toEqual(block.calibrated(1).data);
  });

  test("is calibrated against a spectrum", () => {
    const ref = data.gettp({ scan: 2 }).timeaverage().with({ tsys: 30 });
    const signal = data.gettp({ scan: 1 }).calibrated(0).data;
    const expected = signal.map((counts, channel) => 30 * (counts / ref.data[channel] - 1));
    assertClose(data.getsigref({ scan: 1, ref }).calibrated(0).data, expected, 1e-4);
    assertUserError(() => data.getsigref({ scan: 1, ref: ref.slice(0, 9) }), /has 10 channels/);
  });
});

describeWithData("against the numbers of dysh 1.1.0", () => {
  const open = () => new DataSet(copyOfData("onoff-lband/TGBT21A_501_11_ifnum_0_int_0-2.fits"));

  test("a spectrum as the reference, and an array of weights", () => {
    const data = open();
    const { data: taK, tsys } = data
      .getsigref({ scan: 152, ref: data.gettp({ scan: 153 }).timeaverage() })
      .timeaverage();
    assertClose([taK[0], taK[1000], taK[16000], tsys], [0.39364134, 0.49415553, 0.73329349, 17.18923322], 1e-5);
    assertClose(data.getps({ scan: 152 }).timeaverage({ weights: [1, 1, 1] }).data[0], 0.39626459, 1e-5);
  });

  test("the shift between frames is the change in the source's velocity", () => {
    const spectrum = open().getps({ scan: 152 }).timeaverage();
    // In foreign/expected.json the peak is at 3839.3563 km/s in HEL and 3832.0362 in LSR, which are optical and so stretched by 1 + z.
    assertClose(spectrum.get_velocity_shift_to("lsrk"), (3832.0362 - 3839.3563) / (1 + 3836 / C_KMS), 0.01);
  });

  test("the rest frame, once VELOCITY is taken as relativistic, as dysh takes it", () => {
    const spectrum = open().getps({ scan: 152 }).timeaverage().set_radial_velocity_to(3784);
    // 50 Hz is 10 m/s, within which astropy's frame agrees with the file's VFRAME.
    assertClose(spectrum.shift_spectrum_to({ radial_velocity: 1000 }).spectral_axis[0], 1427531969.694, 50);
  });
});
