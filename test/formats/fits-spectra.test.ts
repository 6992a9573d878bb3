import fs from "node:fs";
import path from "node:path";
import { Spectrum } from "../../src/index";
import { listenToReports } from "../../src/support/reporter";
import { assertClose, assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { fitsFile, headerBytes, padded, primaryBytes, saveBytes } from "../support/fits-builder";
import { createSession } from "../support/session";

const C_KMS = 299_792.458;
const REST_HZ = 1e9;
const RAMP = Array.from({ length: 101 }, (_, channel) => channel);
const floats = (values) => padded(Buffer.from(Float32Array.from(values).buffer).swap32());
const shape = (samples) => ({ BITPIX: -32, NAXIS: 1, NAXIS1: samples.length });
const image = (keywords, samples = RAMP) =>
  saveBytes([primaryBytes({ ...shape(samples), ...keywords }), floats(samples)]);
const textFile = (text) => saveBytes([Buffer.from(text, "latin1")], path.join(scratchFolder(), "a.txt"));

function read(file, options = {}) {
  const warnings = [];
  const reporter = { note: () => undefined, warn: (text) => warnings.push(text), progress: () => undefined };
  return { spectrum: Spectrum.read(file, { reporter, ...options }), warning: warnings.join("\n") };
}

/** 100 km/s at channel 50, and 2 km/s a channel. */
const VELOCITIES = { CRPIX1: 51, CRVAL1: 100, CDELT1: 2, CUNIT1: "km/s", RESTFRQ: REST_HZ };
const VRAD = { ...VELOCITIES, CTYPE1: "VRAD", SPECSYS: "LSRK" };
/** The rest frequency at channel 50, and a step of -1e-5 of it. */
const FREQUENCIES = { CTYPE1: "FREQ", CRPIX1: 51, CRVAL1: REST_HZ, CDELT1: -1e4, RESTFREQ: REST_HZ };

describe("the axis of an image", () => {
  test.each([
    ["VRAD", VRAD, 0, "RADI-LSR"],
    ["m/s by default", { ...VRAD, CUNIT1: undefined, CRVAL1: 1e5, CDELT1: 2e3 }, 0, "RADI-LSR"],
    ["CD over CDELT", { ...VRAD, CD1_1: 1 }, 50, "RADI-LSR"],
    ["PC times CDELT", { ...VRAD, PC1_1: -1 }, 200, "RADI-LSR"],
    ["a frame in CTYPE", { ...VELOCITIES, CTYPE1: "RADI-HEL" }, 0, "RADI-HEL"],
    ["VELREF", { ...VELOCITIES, CTYPE1: "VELO", VELREF: 258 }, 0, "RADI-HEL"],
    ["FREQ", { ...FREQUENCIES, SPECSYS: "BARYCENT" }, -5e-4 * C_KMS, "RADI-BAR"],
    // 1 / (1 + z) is linear: it changes by -dz / (1 + z)² a channel.
    ["FELO", { ...VELOCITIES, CTYPE1: "FELO-HEL", CRVAL1: 0 }, C_KMS * (1 / (1 + 100 / C_KMS) - 1), "OPTI-HEL"],
    ["CLASS", { ...FREQUENCIES, CRVAL1: 0, "VELO-LSR": 45e3, DELTAV: 3e3 }, 45 - 150, "RADI-LSR"],
    ["an offset that repeats VLSR", { ...FREQUENCIES, CRVAL1: -1e4, VLSR: 1e-2 * C_KMS }, -4.9e-4 * C_KMS, "RADI-LSR"],
    ["CLASS without DELTAV", { ...FREQUENCIES, CRVAL1: 0, "VELO-HEL": 45e3 }, 45 - 5e-4 * C_KMS, "RADI-HEL"],
    ["ALTRVAL", { ...FREQUENCIES, VELREF: 257, ALTRPIX: 1, ALTRVAL: -120e3 }, -120, "RADI-LSR"],
  ])("%s", (_, keywords, firstKms, veldef) => {
    const { spectrum, warning } = read(image(keywords));
    assertClose(spectrum.velocity[0], firstKms, 1e-6);
    expect([spectrum.velocity_definition, warning, [...spectrum.data]]).toEqual([veldef, "", RAMP]);
  });

  test.each([
    ["2015-06-23T12:00:00", 28],
    ["2015-06-22T12:00:00", -28],
  ])("SALSA on %s puts the rest frequency at %d km/s", (date, expectedKms) => {
    const { spectrum } = read(image({ ...FREQUENCIES, TELESCOP: "SALSA 2m", "VELO-LSR": -28, "DATE-OBS": date }));
    const stop = listenToReports({ warn() {}, progress() {} });
    // The relativistic term is v² / 2c.
    assertClose(spectrum.velocity[50], expectedKms, 2e-3);
    stop();
  });

  test("even steps of optical velocity are resampled, and each sample keeps its velocity", () => {
    const velocities = RAMP.map((channel) => 100 + 200 * (channel - 50));
    const { spectrum, warning } = read(image({ ...VRAD, CTYPE1: "VOPT", CDELT1: 200 }, velocities));
    expect(warning).toMatch(/resampled/);
    // Linear interpolation errs by up to (200 km/s)² / 4c.
    spectrum.velocity.forEach((kms, channel) => assertClose(spectrum.data[channel], kms, 0.04));
  });

  test("keywords supply what is omitted, and each guess is announced", () => {
    const file = image({ ...VELOCITIES, CTYPE1: "VELOCITY", RESTFRQ: undefined });
    expect(read(file).warning).toMatch(/taken as RADIO.*\n.*no rest frequency.*\n.*UNKNOWN/);
    const { spectrum, warning } = read(file, { veldef: "RADIO", frame: "HEL", restfreq: "2GHz" });
    expect([spectrum.velocity_definition, warning]).toEqual(["RADI-HEL", ""]);
    assertClose(spectrum.spectral_axis[0], 2e9, 1e-3);
    const galactic = read(image({ ...VRAD, SPECSYS: undefined, GLON: 30, GLAT: 0 }));
    expect([galactic.spectrum.velocity_frame, galactic.warning]).toEqual([
      "LSR",
      expect.stringMatching(/LSR is assumed/),
    ]);
  });

  test.each([
    [{ ...VRAD, CTYPE1: "FREQ-TAB" }, /of the kind TAB/],
    [{ ...VRAD, CUNIT1: "Hz" }, /cannot be in 'Hz'/],
    [{ ...VRAD, CDELT1: 0 }, /has no step/],
    [{ ...VRAD, NAXIS1: 5000 }, /cut short/],
    [{ ...VRAD, NAXIS: 3, NAXIS1: 5, NAXIS2: 4, NAXIS3: 5, CTYPE2: "GLON", CTYPE3: "GLAT" }, /cube of 5 × 4 × 5/],
  ])("a faulty one is refused: %#", (keywords, message) => assertUserError(() => read(image(keywords)), message));
});

describe("the samples of an image", () => {
  test("scaled integers with blanks, along the last axis of an extension", () => {
    const extension = headerBytes({
      ...{ XTENSION: "IMAGE", BITPIX: 16, NAXIS: 3, NAXIS1: 1, NAXIS2: 2, NAXIS3: 3, PCOUNT: 0, GCOUNT: 1 },
      ...{ BSCALE: 0.5, BZERO: 10, BLANK: -1, CTYPE1: "RA", CTYPE2: "STOKES", CRVAL2: -5, CDELT2: -1, CRPIX2: 1 },
      ...{ CTYPE3: "FREQ", CRVAL3: 1, CRPIX3: 1, CDELT3: 0.5, CUNIT3: "GHz", SPECSYS: "LSRK", BUNIT: "JY" },
    });
    const samples = padded(Buffer.from(Int16Array.of(0, 2, 4, -1, 8, 10).buffer).swap16());
    const file = saveBytes([primaryBytes({ OBJECT: "W3" }), extension, samples]);
    expect(read(file).warning).toMatch(/holds 2 spectra/);
    const { spectrum } = read(file, { record: 1 });
    expect([...spectrum.data, ...spectrum.frequency]).toEqual([11, NaN, 15, 1, 1.5, 2]);
    expect(spectrum).toMatchObject({ source: "W3", polarization: "YY", units: "Jy" });
  });

  test.each([{}, { unit: "km/s" }, { veldef: "OPTICAL" }, { veldef: "TRUE" }])(
    "come back as written with %j",
    (axis) => {
      const { spectrum } = read(image({ ...VRAD, CDELT1: 50, BUNIT: "K", TSCALE: "Tmb", GLON: 30, GLAT: 1 }));
      const file = path.join(scratchFolder(), "a.fits");
      spectrum.write(file, { format: "image", ...axis });
      spectrum.write(file, { format: "image", overwrite: true, ...axis });
      const back = read(file);
      expect([back.warning, back.spectrum.units, back.spectrum.data]).toEqual(["", "Tmb", spectrum.data]);
      expect(back.spectrum.target).toEqual({ system: "GALACTIC", longitude: 30, latitude: 1 });
      back.spectrum.spectral_axis.forEach((hz, channel) => assertClose(hz, spectrum.spectral_axis[channel], 0.01));
    },
  );

  test("someone else's image is never replaced", () => {
    const file = image(VRAD);
    assertUserError(() => read(file).spectrum.write(file, { format: "image", overwrite: true }), /left as it is/);
  });
});

describe("tables of x and y", () => {
  const opticalKms = (hz) => C_KMS * (REST_HZ / hz - 1);
  const frequenciesHz = RAMP.map((channel) => 0.97e9 + 1e5 * channel);

  test("a row for each channel, with a column called DATA", () => {
    const rows = frequenciesHz.map((FREQUENCY, DATA) => ({ FREQUENCY, DATA }));
    const file = fitsFile(rows, { units: { FREQUENCY: "Hz" }, keywords: { EXTNAME: "A", SPECSYS: "LSRK" } });
    const { spectrum, warning } = read(file);
    expect([[...spectrum.data], spectrum.spectral_axis[100], warning]).toEqual([RAMP, 0.98e9, ""]);
  });

  test.each([
    [0, "OPTI-HEL"],
    [20, "RADI-UNK"],
  ])("frequencies %d km/s from their velocities are %s", (offsetKms, veldef) => {
    const row = { VHELIO: frequenciesHz.map((hz) => opticalKms(hz) + offsetKms), FREQ: frequenciesHz, FLUX: RAMP };
    const options = { formats: { FREQ: "101D" }, units: { VHELIO: "KM/S", FREQ: "Hz" } };
    const file = fitsFile([row], { ...options, keywords: { RESTFRQ: REST_HZ } });
    expect(read(file).spectrum.velocity_definition).toBe(veldef);
  });

  test("optical velocities that are even in frequency show their definition", () => {
    const text = frequenciesHz.map((hz, channel) => `${opticalKms(hz).toFixed(2)} ${channel}`).join("\n");
    const { spectrum, warning } = read(textFile(`velocity flux\n${text}`));
    expect([warning, [...spectrum.data]]).toEqual([
      expect.stringMatching(/taken as km\/s.*\n.*taken as OPTICAL/),
      RAMP,
    ]);
    assertClose(spectrum.velocity_axis_to("km/s", { toframe: "UNKNOWN" })[0], opticalKms(0.97e9), 0.005);
  });

  test.each([
    ["even in optical velocity", (row) => 5000 + 30 * row, "OPTICAL"],
    ["smoothly bent", (row) => 5000 + 30 * row - 0.02 * row ** 2, "RADIO"],
  ])("velocities that are %s are resampled, but not across a missing row", (_, kmsAt, veldef) => {
    const rows = RAMP.map((row) => `${kmsAt(row).toFixed(2)} ${kmsAt(row)}`);
    const options = { unit: "km/s", veldef, frame: "HEL", restfreq: REST_HZ };
    const { spectrum, warning } = read(textFile(rows.join("\n")), options);
    expect(warning).toMatch(/resampled/);
    spectrum.velocity.forEach((kms, channel) => assertClose(spectrum.data[channel], kms, 0.01));
    assertUserError(() => read(textFile(rows.toSpliced(70, 1).join("\n")), options), /uneven/);
  });

  test("a journal's table of several sources has a record for each", () => {
    const rule = "-".repeat(40);
    const rows = [1234, 5678].flatMap((name) => RAMP.slice(10, 20).map((row) => `${name} ${row} ${name + row}`));
    const fields = [" 1- 4 I4 --- AGC Name", " 6- 7 I2 km/s Vel Heliocentric velocity", " 9-12 I4 mJy S Flux density"];
    const file = textFile(["Byte-by-byte Description of file: a.txt", rule, ...fields, rule, ...rows].join("\n"));
    expect(read(file).warning).toMatch(/holds 2 spectra; record 0, of 1234/);
    const { spectrum } = read(file, { record: 1 });
    expect([spectrum.source, spectrum.nchan, spectrum.data[0], spectrum.velocity_frame]).toEqual([
      "5678",
      10,
      5688,
      "HEL",
    ]);
  });

  test("the library's choice of columns is a note, and no warning", () => {
    const listener = { warn: jest.fn(), note: jest.fn(), progress() {} };
    const stop = listenToReports(listener);
    Spectrum.read(textFile("f_LSR_MHz,flux,weight\n1,2,3\n2,3,4\n"));
    stop();
    expect([listener.warn.mock.calls.length, listener.note.mock.calls.length]).toEqual([0, 1]);
  });
});

describe("filein", () => {
  test("opens an image as one record, and again when it changes", () => {
    const { procs, g } = createSession();
    const file = image(VRAD);
    procs.filein(file);
    procs.getrec(0);
    assertClose(g.s[0].velocity[0], 0, 1e-6);
    fs.copyFileSync(image(VRAD, Array(1000).fill(7)), file);
    procs.getrec(0);
    expect(g.s[0].nchan).toBe(1000);
  });

  test("points to read_spectrum when a keyword is needed", () => {
    assertUserError(() => createSession().procs.filein(textFile("5 1\n6 2\n7 3\n")), /no unit.*read_spectrum.*unit=/);
  });

  test.each([
    ["2A  \0\x04\0\0".padEnd(4096, "\0"), /CLASS binary.*FITS WRITE/],
    [`${"SIMPLE  =                    F".padEnd(80)}FORMAT  =               RPFITS`.padEnd(5120), /RPFITS.*rp2sdfits/],
  ])("names a format that it refuses, as read_spectrum does: %#", (content, message) => {
    const { procs } = createSession();
    assertUserError(() => procs.filein(textFile(content)), message);
    assertUserError(() => procs.read_spectrum(textFile(content)), message);
  });
});
