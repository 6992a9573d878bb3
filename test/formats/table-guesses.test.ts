import fs from "node:fs";
import path from "node:path";
import { Spectrum, spectralAxis, withStoredFrame } from "../../src/index";
import { assertClose, assertUserError } from "../support/assertions";
import { SHARED_DATA, describeWithData, scratchFolder } from "../support/files";
import { createSession } from "../support/session";

const folder = scratchFolder();
let fileCount = 0;
const newFile = (extension = "txt") => path.join(folder, `${fileCount++}.${extension}`);
const fileWith = (content) => {
  const file = newFile();
  fs.writeFileSync(file, content);
  return file;
};

function read(content, options = {}) {
  const notes = [];
  const warnings = [];
  const reporter = { note: (text) => notes.push(text), warn: (text) => warnings.push(text), progress: () => undefined };
  const spectrum = Spectrum.read(fileWith(content), { reporter, ...options });
  return { spectrum, data: [...spectrum.data], note: notes.join(), warning: warnings.join("\n") };
}

/** Column n, counted from 1, holds 10n + 0, 1, 2. */
const table = (titles) =>
  [titles, ...[0, 1, 2].map((row) => titles.split(",").map((_, i) => 10 * (i + 1) + row))].join("\n");

describe("the choice of columns", () => {
  test.each([
    ["freq_MHz,flux_err,flux", 1, 3],
    ["freq_MHz,level,weight", 1, 2],
    ["freq_MHz,fluxError,e_Flux,dT,sigma (K),XX", 1, 6],
    ["freq_err_MHz,freq_MHz,Tsys (K),Ta (K)", 2, 4],
    ["flux,Frequency/MHz", 2, 1],
    ["freq（MHz）,flux", 1, 2],
    [",velocity (km/s),flux", 2, 3],
    ["chan,freqMHz,vlsr (km/s),flux per channel,baseline", 2, 4],
    ["freq_MHz,metadata,elevation,spectral flux density", 1, 4],
    ["freq_MHz,azimuth,XX (mJy)", 1, 3],
  ])("%s has x in %d and y in %d", (titles, x, y) => {
    const { data, note } = read(table(titles));
    expect(data).toEqual([10 * y, 10 * y + 1, 10 * y + 2]);
    expect(note).toMatch(new RegExp(`x is [^;]*column ${x}.*; y is .*column ${y}`));
  });

  test.each([
    [
      "freq_MHz,flux_XX,flux_YY",
      /not clear which column holds the spectrum: 'flux_XX' \(column 2\), 'flux_YY'.*ycolumn=/,
    ],
    ["freq_TOPO_MHz,freq_LSR_MHz,flux", /not clear which column holds the axis.*xcolumn=/],
    ["freq_MHz,flux_err,weight", /no column is titled as a spectrum/],
    ["wavelength (nm),flux", /unit 'nm'/],
    ["wavelength,flux", /not a frequency/],
    ["freq (10^6 Hz),flux", /unit '10\^6 Hz'/],
    ["freq_mHz,flux", /unit 'mHz'/],
    ["freq [cm-1],flux", /unit 'cm-1'/],
    ["freq_GHz (MHz),flux", /unit 'GHz or MHz'/],
  ])("%s is refused", (titles, error) => assertUserError(() => read(table(titles)), error));

  test("a flux column of words or of nothing does not give way to its neighbour", () => {
    for (const cell of ["x", ""])
      assertUserError(() => read(`f (MHz),flux,other\n1,${cell},5\n2,${cell},6`), /'flux' .* holds no numbers/);
    assertUserError(() => read("freq,n,flux\n1 MHz,0,5\n2 MHz,1,6"), /'freq' .* holds no numbers/);
    assertUserError(() => read("f(MHz) flux other\n1 5 7\n2 7\n3 5 7\n4 5 7"), /line 3 has 2 value/);
  });

  test("xcolumn and ycolumn take a title in any case, or a number from 1", () => {
    const text = table("a (MHz),b (MHz),XX (K),weight");
    expect(read(text, { xcolumn: "B", ycolumn: "weight" }).spectrum).toMatchObject({ reference_frequency: 20e6 });
    expect(read(text, { xcolumn: 1, ycolumn: 4 }).data).toEqual([40, 41, 42]);
    assertUserError(() => read(text, { xcolumn: 0 }), /no column '0'.*count from 1.*'XX \(K\)' \(column 3\)/);
    assertUserError(() => read(text, { xcolumn: 1, ycolumn: "a" }), /are both/);
    const { procs, g, notes } = createSession();
    procs.read_spectrum(fileWith(text), { xcolumn: 2, ycolumn: "xx" });
    expect([g.s[0].data[0], notes.at(-1)]).toEqual([30, expect.stringMatching(/y is 'XX \(K\)'/)]);
  });

  test("a reporter that takes no notes is warned of a pick among several columns", () => {
    const warn = jest.fn();
    for (const titles of ["f_LSR_MHz,flux", "f_LSR_MHz,flux,weight"])
      Spectrum.read(fileWith(table(titles)), { reporter: { warn } });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/y is 'flux' \(column 2\)/)]]);
  });

  test.each([
    ["flux_density", ""],
    ["flux_density_mJy", "mJy"],
  ])("%s has the unit '%s'", (title, units) => expect(read(table(`f_MHz,${title}`)).spectrum.units).toBe(units));
});

describe("the decimal mark", () => {
  test.each([
    ['1420.0,"1,500"\n1420.1,900', [1500, 900], /'1,500' at line 2 is read as 1500/],
    ["1420,0;1.500\n1420,1;900", [1500, 900], /'1.500' at line 2 is read as 1500/],
    ['1420.0,"1,500.25"\n1420.1,"25,000"', [1500.25, 25_000], /'25,000' at line 3 is read as 25000/],
    ["1420,0;1,500\n1420,1;2,250", [1.5, 2.25], /^$/],
    ["1420,0 123,5\n1420,1 124,5", [123.5, 124.5], /^$/],
    ["1420\t1.500\n1421\t2.250", [1.5, 2.25], /^$/],
    ["1'420.0;1\u202f500\n1'420.1;2", [1500, 2], /^$/],
  ])("%j", (rows, expected, warning) => {
    const result = read(`# a note: no titles\n${rows}`, { unit: "MHz", frame: "LSR" });
    expect([result.data, result.spectrum.reference_frequency]).toEqual([expected, expect.closeTo(1420e6, 3)]);
    expect(result.warning).toMatch(warning);
  });

  test.each([
    ["1420;1,500\n1421;900", /'1,500' at line 1 is ambiguous: it may be 1500 or 1.5.*decimal=/],
    ["1420;1.500\n1421;900", /'1.500' at line 1 is ambiguous/],
    ["1420.0;1.5\n1420.1;2,5", /'1420.0' at line 1 needs a decimal point, but '2,5' at line 2/],
    ["1420.0;1.233\n1420.1;1,234", /'1,234' at line 2 is ambiguous/],
  ])("%j is refused", (rows, error) => assertUserError(() => read(rows, { unit: "MHz" }), error));

  test("decimal= settles it", () => {
    const firsts = [".", ","].map((decimal) => read("1420;1,500\n1421;900", { unit: "MHz", decimal }).data[0]);
    expect(firsts).toEqual([1500, 1.5]);
  });
});

describe("a machine-readable table", () => {
  const rule = "-".repeat(80);
  const MRT = `Title: An invented line
Byte-by-byte Description of file: line.dat
${rule}
 Bytes Format Units  Label   Explanations
${rule}
  1-  4  A4    ---    Name    Source
  6- 10  F5.1  km.s-1 V       Heliocentric optical
                              velocity
 12- 14  F3.1  mJy    e_S     ? Uncertainty
 15- 19  F5.1  mJy    S       ?=-99 Flux density
${rule}
Note (1): The last two columns touch.
${rule}
A  1 100.0 0.5-12.5
A  1 110.0    -99.0
A  1 120.0 0.5  3.0
`;

  test("is cut by its byte-by-byte description", () => {
    const { spectrum, data, warning } = read(MRT, { restfreq: "1420.4MHz" });
    expect([data, spectrum.units, spectrum.velocity_definition, warning]).toEqual([
      [-12.5, NaN, 3],
      "mJy",
      "OPTI-HEL",
      "",
    ]);
    assertClose(spectralAxis(spectrum, { unit: "km/s" }).values(3), [100, 110, 120], 1e-3);
  });

  test("is refused if a row has slipped, or if its unit is unknown", () => {
    assertUserError(() => read(MRT.replace("1 120.0", "1  120.0")), /line 16 does not fit/);
    assertUserError(() => read(MRT.replace("km.s-1", "10+3Hz")), /unit '10\+3Hz'/);
  });
});

describe("dysh's ECSV", () => {
  // Scan 156 of TGBT21A_501_11. GBTIDL gives 1420063122.775 Hz at channel 0, and 1420104194.646 Hz in LSR.
  const TO_LSR = 1420104194.646 / 1420063122.775;
  const ecsv = (veldef, factor, mask = 0) => `# %ECSV 1.0
# ---
# datatype:
# - {name: spectral_axis, unit: Hz}
# - {name: flux, unit: K}
# meta: {CTYPE1: FREQ-OBS, CDELT1: -1000000.0, VELDEF: ${veldef}, VFRAME: 6175.3231314, RESTFREQ: 1420405751.7,
#   DATE-OBS: '2021-02-10T07:57:41.00', CTYPE2: RA, CRVAL2: 138.52036674, CRVAL3: 40.11335851,
#   SITELONG: -79.83983, SITELAT: 38.43312}
spectral_axis flux weight mask
${1420063122.775 * factor} 1 5 0
${1419063122.775 * factor} 2 5 ${mask}`;
  const firstHz = ({ spectrum }, frame) => spectralAxis(spectrum, { unit: "Hz", frame }).toX(0);

  test.each([
    ["as observed", "OPTI-HEL", 1, "TOPO"],
    ["after set_frame, with its stale VFRAME", "OPTI-LSR", TO_LSR, "LSR"],
  ])("%s gives GBTIDL's frequencies in every frame", (_, veldef, factor, frequency_type) => {
    const result = read(ecsv(veldef, factor));
    expect([result.spectrum, result.warning]).toMatchObject([{ frequency_type, velocity_definition: veldef }, ""]);
    const frequencies = ["TOPO", "HEL", "LSR"].map((frame) => firstHz(result, frame));
    assertClose(frequencies, [1420063122.775, 1420092374.475, 1420104194.646], 1);
  });

  test("a shift that fits no frame leaves the frame unknown", () => {
    const { spectrum, warning } = read(ecsv("OPTI-LSR", 1.0001));
    expect([spectrum.frequency_type, warning]).toEqual(["UNKNOWN", expect.stringMatching(/29.98 km\/s.*not fit LSR/)]);
  });

  test("masked channels are blank, and counted", () => {
    expect(read(ecsv("OPTI-HEL", 1, 1))).toMatchObject({ data: [1, NaN], warning: expect.stringMatching(/1 masked/) });
  });
});

describe("a table that names no frame", () => {
  const unknown = () => read(table("freq_MHz,flux"), { restfreq: "11MHz" });

  test("says so, and is not converted", () => {
    const { spectrum, warning } = unknown();
    expect(warning).toMatch(/names no frame.*frame=/);
    expect([spectrum.frequency_type, spectrum.velocity_frame]).toEqual(["UNKNOWN", "UNKNOWN"]);
    const asTopo = spectralAxis(spectrum, { unit: "MHz", frame: "TOPO" });
    expect([asTopo.frame, asTopo.warning]).toEqual(["UNKNOWN", expect.stringMatching(/may not be TOPO/)]);
    assertUserError(() => spectralAxis(spectrum, { unit: "Hz", frame: "LSR" }), /unknown.*cannot be converted/);
    assertUserError(() => withStoredFrame(spectrum, "TOPO"), /cannot be converted/);
    assertUserError(() => spectrum.with_frame("TOPO"), /cannot be converted/);
    expect(spectrum.with_velocity_convention("optical").velocity_definition).toBe("OPTI-UNK");
  });

  test.each(["csv", "ecsv", "txt", "fits"])("is still unknown when saved as .%s", (extension) => {
    const file = newFile(extension);
    unknown().spectrum.write(file);
    const back = Spectrum.read(file, { reporter: { warn: () => undefined, progress: () => undefined } });
    expect([back.frequency_type, back.velocity_definition]).toEqual(["UNKNOWN", "RADI-UNK"]);
  });

  test("takes frame= and veldef=, and says when they overrule a title", () => {
    const given = read(table("velocity (km/s),flux"), { frame: "lsrk", veldef: "optical", restfreq: "1GHz" });
    expect([given.spectrum.velocity_definition, given.warning]).toEqual(["OPTI-LSR", ""]);
    expect(read(table("vlsr (km/s),flux"), { frame: "HEL" }).warning).toMatch(/labelled LSR.*\n.*taken as RADIO/);
    assertUserError(() => read(table("freq_MHz,flux"), { restfreq: 11 }), /11 Hz is far from its band/);
  });
});

describeWithData("other programs' tables", () => {
  const FAST = { unit: "km/s", veldef: "OPTICAL", frame: "HEL", restfreq: "1420.405751MHz" };
  test.each([
    ["dysh.mrt", { restfreq: "1420.4057517MHz" }],
    ["dysh-lsrk.ecsv", {}],
    ["7815-12705_FASTfinal.csv", FAST],
  ])("%s", (name, options) => {
    const inFolder = (file) => fs.readFileSync(path.join(SHARED_DATA, "foreign", file));
    const expected = JSON.parse(inFolder("expected.json").toString()).find(({ file }) => file === name);
    const { spectrum, data } = read(inFolder(name), options);
    assertClose(
      data.reduce((sum, value) => sum + value),
      expected.sum,
      1e-5,
    );
    const peakKmps = spectralAxis(spectrum, { unit: "km/s" }).toX(expected.peak_channel);
    assertClose(peakKmps, expected.peak_velocity_kms, expected.velocity_tolerance_kms);
  });
});
