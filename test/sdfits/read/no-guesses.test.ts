// What the reader converts, derives, announces or refuses, so that it never guesses in silence.
import path from "node:path";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtRow, primaryBytes, saveBytes, tableBytes } from "../../support/fits-builder";
import { columnOf, openWithWarnings, samplesOf } from "../../support/opened-records";

const open = (changes, options) =>
  openWithWarnings(
    fitsFile(
      [changes].flat().map((row) => gbtRow(row)),
      options,
    ),
  );

describe("units", () => {
  test.each([
    ["EXPOSURE", 500, "ms", "exposure", 0.5],
    ["EXPOSURE", 2, "SECONDS", "exposure", 2],
    ["DURATION", 2, "min", "duration", 120],
    ["RESTFREQ", 1420, "10**6 Hz", "line_rest_frequency", 1.42e9],
    ["RESTFREQ", 1420, "10^(3) kHz", "line_rest_frequency", 1.42e9],
    ["RESTFREQ", 1420, "1e6 Hz", "line_rest_frequency", 1.42e9],
    ["RESTFREQ", 1.42, "[GHZ]", "line_rest_frequency", 1.42e9],
    ["BANDWID", 7, "none", "bandwidth", 7],
    ["CRVAL1", 1.4, "GHz", "reference_frequency", 1.4e9],
    ["CDELT1", 2, "10+3 Hertz", "frequency_interval", 2e3],
    ["VELOCITY", 3, "km.s**-1", "source_velocity", 3e3],
    ["VFRAME", 3, "KM/SEC", "frame_velocity", 3e3],
    ["TSYS", 20e3, "mK", "tsys", 20],
    ["TSYS", 40, "Jy", "tsys", 40],
    ["TCAL", 1.5, "Kelvin", "mean_tcal", 1.5],
    ["TCOLD", -253.15, "deg C", "tcold", 20],
    ["TAMBIENT", 50, "degF", "tambient", 283.15],
    ["PRESSURE", 900, "hPa", "pressure", 9e4],
    ["HUMIDITY", 40, "%", "humidity", 0.4],
    ["LST", 2, "hours", "lst", 7200],
    ["LST", Math.PI, "rad", "lst", 43_200],
    ["ELEVATIO", Math.PI / 4, "radians", "elevation", 45],
    ["QD_XEL", 36, "arcsec", "qd_xel", 0.01],
    ["CRVAL2", 2, "h", "longitude_axis", 30],
    ["TIME", 0.5, "min", "utc", 27_547.5],
  ])("%s = %d %s", (column, stored, unit, field, expected) => {
    const { source, warnings } = open({ [column]: stored }, { units: { [column]: unit } });
    assertClose(source.header(0)[field], expected, 1e-12 * expected);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["EXPOSURE", "fortnight"],
    ["EXPOSURE", "Hz"],
    ["RESTFREQ", "mHz"],
    ["RESTFREQ", "cm"],
    ["CRVAL1", "furlong"],
    ["CRVAL3", "grad"],
    ["TSYS", "dB"],
    ["VFRAME", "c"],
  ])("%s in %s is refused by name", (column, unit) => {
    const named = new RegExp(`data.fits cannot be read: ${column} is in '${unit}'.*Correct the unit`);
    assertUserError(() => open({}, { units: { [column]: unit } }), named);
  });

  test("an unknown CUNIT is refused", () => assertUserError(() => open({ CUNIT1: "eV" }), /axis 1 is in 'eV'/));

  test("CUNIT may differ from row to row", () => {
    const { source } = open([
      { CUNIT1: "MHz", CRVAL1: 1400 },
      { CUNIT1: "GHz", CRVAL1: 5 },
    ]);
    expect([...source.field("reference_frequency")]).toEqual([1.4e9, 5e9]);
  });

  test("an unknown unit of the weather costs only its column", () => {
    const { source, warnings } = open({ PRESSURE: 14 }, { units: { PRESSURE: "psi" } });
    expect([source.header(0).pressure, warnings]).toEqual([NaN, [expect.stringMatching(/PRESSURE is in 'psi'/)]]);
  });

  test("a keyword's unit stands in brackets in its comment", () => {
    const cards = [
      "VELOCITY=                  5.0 / [km/s] of the source",
      "TCAL    =                  2.0 / [see notes]",
    ];
    const { source } = openWithWarnings(
      saveBytes([primaryBytes({}, cards), tableBytes([gbtRow({ VELOCITY: undefined })])]),
    );
    expect(source.header(0)).toMatchObject({ source_velocity: 5e3, mean_tcal: 2 });
  });
});

test.each([
  ["alone", {}],
  ["beside a TDIM that gives only the length", { TDIM7: "(4)" }],
])("MAXISn gives the shape, %s", (_, keywords) => {
  const shape = { MAXIS: 4, MAXIS1: 2, MAXIS2: 1, MAXIS3: 1, MAXIS4: 2, ...keywords };
  const { source } = open({}, { keywords: shape });
  expect([samplesOf(source, 0), samplesOf(source, 1), columnOf(source, "polarization")]).toEqual([
    [1, 2],
    [3, 4],
    ["XX", "YY"],
  ]);
});

describe("files that only look like SDFITS", () => {
  const compressed = { keywords: { ZTABLE: true }, formats: { DATA: "1PB" } };

  test("a tile-compressed table names funpack", () => {
    assertUserError(() => open({}, compressed), /tile-compressed.*funpack/);
  });

  test("in a folder it is reported, unless it has been unpacked", () => {
    const folder = scratchFolder();
    fitsFile([gbtRow()], { file: path.join(folder, "a.fits") });
    for (const name of ["a", "b"]) fitsFile([gbtRow()], { ...compressed, file: path.join(folder, `${name}.fits.fz`) });
    expect(openWithWarnings(folder).warnings).toEqual([expect.stringMatching(/b.fits.fz .* tile-compressed/)]);
  });

  test.each(["VEGAS", "Spectrometer"])("a raw %s file points to the filler", (INSTRUME) => {
    const file = fitsFile([{ DMJD: 61_042, DATA: [1, 2] }], { primary: { INSTRUME }, keywords: { EXTNAME: "DATA" } });
    assertUserError(() => openWithWarnings(file), new RegExp(`raw ${INSTRUME} file.*sdfits program`));
  });

  test("MBFITS is not SDFITS", () => {
    assertUserError(() => open({}, { keywords: { EXTNAME: "ARRAYDATA-MBFITS" } }), /not SDFITS.*MBFITS/);
  });

  test("a table that mixes frequency and velocity axes is refused", () => {
    assertUserError(() => open([{}, { CTYPE1: "VRAD" }]), /mix the spectral axes 'FREQ-OBS' and 'VRAD'/);
  });
});

test.each([
  [{ CTYPE1: "FREQ" }, { frequency_type: "TOPO" }, /TOPO is assumed/],
  [{ CTYPE1: "VRAD", VELDEF: "RADI-LSR", CRVAL1: 0 }, { frequency_type: "LSR" }, /LSR is assumed/],
  [{ CTYPE1: "FREQ", SPECSYS: "SOURCE" }, { frequency_type: "SOURCE" }, /unknown frame 'SOURCE'/],
  [{ CTYPE1: "VELO-LSR", VELDEF: undefined, CRVAL1: 0 }, { velocity_definition: "RADI-LSR" }, /radio .* assumed/],
  [{ VELDEF: "ZOPT-HEL" }, { velocity_definition: "RADI-HEL" }, /VELDEF 'ZOPT-HEL' is not understood/],
  [{ CTYPE1: "CHANNEL" }, { reference_frequency: NaN }, /'CHANNEL', which is not read/],
  [{ CTYPE1: "FREQ-LOG" }, { reference_frequency: NaN }, /'FREQ-LOG', which is not read/],
  [{ CRPIX1: undefined }, { reference_channel: -1 }, /has no CRPIX/],
  [{ "DATE-OBS": "10 Feb 2021" }, { mjd: 0 }, /DATE-OBS '10 Feb 2021' is not understood/],
  [{ CAL: "HI" }, { cal_state: 0 }, /CAL holds 'HI'/],
  [{ TSYS: [20, 21, 22, 23, 24] }, { tsys: 20 }, /TSYS has 5 values/],
  [{ FLAGGED: 1 }, {}, /FLAGGED column is not shaped like its data/],
  [{ CTYPE1: "FREQ", VFRAME: undefined }, { frequency_type: "UNKNOWN" }, /cannot be converted/],
  [{ VELDEF: "RADIO-SOURCE" }, { velocity_definition: "RADI-UNK" }, /VELDEF 'RADIO-SOURCE' is not understood/],
])("%o is announced", (changes, expected, message) => {
  const { source, warnings } = open(changes);
  expect(source.header(0)).toMatchObject(expected);
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ VELDEF: "VOPT-HEL" }, { velocity_definition: "OPTI-HEL" }],
  [{ VELDEF: "LSRK" }, { velocity_definition: "RADI-LSR" }],
  [{ RADESYS: "FK4" }, { equinox: 1950 }],
  [
    { CAL: "on", SIG: "true" },
    { cal_state: 1, sig_state: 1 },
  ],
  [{ CDELT1: undefined, CD1_1: 5 }, { frequency_interval: 5 }],
  [{}, { lst: NaN }],
])("%o is read as it is meant", (changes, expected) => {
  const { source, warnings } = open(changes);
  expect(source.header(0)).toMatchObject(expected);
  expect(warnings).toEqual([]);
});

test("a column wins over a keyword that has its other name", () => {
  const { source } = open({ RESTFREQ: undefined, RESTFRQ: 2e9 }, { keywords: { RESTFREQ: 1e9 } });
  expect(source.header(0).line_rest_frequency).toBe(2e9);
});

test("SPECSYS may differ from row to row", () => {
  const { source } = open(["LSRK", "BARYCENT"].map((SPECSYS) => ({ CTYPE1: "FREQ", SPECSYS })));
  expect(source.textField("frequency_type")).toEqual(["LSR", "BAR"]);
});

test("LST, azimuth and elevation are computed where they are missing", () => {
  // At J2000.0 Greenwich sidereal time is 280.4606 degrees. The source is on the meridian, 30 degrees south.
  const place = { "DATE-OBS": "2000-01-01T12:00:00", SITELONG: -80, SITELAT: 38, CRVAL2: 200.4606, CRVAL3: 8 };
  const header = open({ ...place, AZIMUTH: undefined, ELEVATIO: undefined }).source.header(0);
  assertClose([header.lst / 240, header.azimuth, header.elevation], [200.4606, 180, 60], 0.02);
});

describe("integration numbers", () => {
  /** The numbers of each input, given its start times in seconds. */
  function numbersOf(column, timesOfInputs, durations = []) {
    const rows = timesOfInputs.flatMap((times, input) =>
      times.map((seconds) => ({
        [column]: input,
        DURATION: durations[input] ?? 2,
        "DATE-OBS": `2021-02-10T07:00:${seconds.toFixed(2).padStart(5, "0")}`,
      })),
    );
    const numbers = columnOf(open(rows).source, "int");
    return timesOfInputs.map((times) => numbers.splice(0, times.length).join(""));
  }

  test.each(["PLNUM", "IFNUM", "FDNUM"])("an input that is 10 ms late, by %s", (column) => {
    expect(
      numbersOf(column, [
        [0, 2, 4],
        [0.01, 2.01, 4.01],
      ]),
    ).toEqual(["012", "012"]);
  });

  // prettier-ignore
  test.each([
    ["half an integration late", [[0, 2, 4], [1, 3, 5]], [], ["012", "012"]],
    ["one after the other", [[0, 2], [4, 6]], [], ["01", "01"]],
    ["each lacking another integration", [[2, 4, 6], [0.01, 2.01, 6.01]], [], ["123", "013"]],
    ["with integrations of different lengths", [[0, 1, 2, 3], [0, 2]], [1, 2], ["0123", "01"]],
    ["with one integration each", [[0], [0.01]], [], ["0", "0"]],
  ])("inputs %s", (_, times, durations, expected) => expect(numbersOf("IFNUM", times, durations)).toEqual(expected));
});
