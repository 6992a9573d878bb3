import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { Spectrum, spectralAxis } from "../../src/index";
import { assertClose, assertUserError } from "../support/assertions";
import { ROOT, SHARED_DATA, describeWithData, scratchFolder } from "../support/files";
import { damagedText, fuzz, unlessRefused } from "../support/fuzz";
import { sampleSpectrum } from "../support/kept-spectra";
import { createSession } from "../support/session";

const folder = scratchFolder();
let fileCount = 0;
const newFile = (extension) => path.join(folder, `${fileCount++} é.${extension}`);
const quiet = { warn: () => undefined, progress: () => undefined };
const xOf = (spectrum, choice) => spectralAxis(spectrum, choice).values(spectrum.nchan);
const awkward = sampleSpectrum(7, 16, {
  source: '=1+1 <script> "x" #y: z',
  history: ["getps, 7", "note, 'é\n🙂'"],
  qd_el: 1e-7,
});

function read(content, options = {}) {
  const file = newFile("txt");
  fs.writeFileSync(file, content);
  return Spectrum.read(file, { reporter: quiet, ...options });
}

test.each(["sdfits", "ecsv", "text", "commented_header", "fixed_width"])(
  "%s gives back the whole spectrum",
  (format) => {
    const file = newFile("out");
    awkward.write(file, { format });
    expect(Spectrum.read(file)).toEqual(awkward);
  },
);

test("the first version of the stored header still opens", () => {
  expect(Spectrum.read(path.join(ROOT, "test/formats/spectrum-1.ecsv"))).toEqual(
    sampleSpectrum(7, 4, { history: ["getps, 7"] }),
  );
});

test("CSV holds the two columns alone, so no text can become a formula", () => {
  const file = newFile("csv");
  awkward.with({ units: '=cmd,"x"', data: Float32Array.of(0.1, NaN) }).write(file);
  expect(fs.readFileSync(file, "utf8")).toBe("frequency_TOPO_Hz,flux_cmdx\n1420008000,0.1\n1420007000,NaN\n");
});

test.each([
  ["csv", { unit: "km/s" }],
  ["csv", { unit: "MHz", frame: "LSR" }],
  ["ecsv", { unit: "km/s", frame: "LSR", veldef: "RADIO" }],
])("%s keeps the axis %j", (extension, choice) => {
  const file = newFile(extension);
  awkward.write(file, { ...choice, reporter: quiet });
  const back = Spectrum.read(file, { reporter: quiet });
  assertClose(xOf(back, choice), xOf(awkward, choice), 1e-6);
  expect([back.data, back.units]).toEqual([awkward.data, "Ta*"]);
});

test("nothing is overwritten unasked, and FITS never by text", () => {
  const [text, fits] = [newFile("csv"), newFile("fits")];
  for (const file of [text, fits]) awkward.write(file);
  for (const file of [text, fits]) assertUserError(() => awkward.write(file), /already exists/);
  assertUserError(() => awkward.write(fits, { format: "csv", overwrite: true }), /FITS file/);
  assertUserError(() => awkward.write(newFile("out")), /does not tell its format/);
  assertUserError(() => awkward.write(newFile("out"), { format: "escv" }), /Did you mean/);
  sampleSpectrum(9).write(text, { overwrite: true });
  expect(Spectrum.read(text).data[0]).toBe(9);
});

const CLEAN = "Frequency (MHz),Ta (K)\n1420.5,1.5\n1420.25,\n1420,-2e-1\n";
const saved = {
  clean: CLEAN,
  "a byte-order mark and CRLF": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
  "UTF-16 with tabs": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
  "Latin-1 with a title and blank rows": Buffer.from(
    `Pléiades, 2024\n\n${CLEAN.replace("1.5\n", "1.5\n,\n\n")}`,
    "latin1",
  ),
  "semicolons and decimal commas": `sep=;\n${CLEAN.replaceAll(",", ";").replaceAll(".", ",")}`,
  quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "spaces and a commented title": "# Frequency (MHz) Ta (K)\n 1420.5  1.5\n 1420.25 nan\n 1420   -0.2",
  "a row of units": "freq,flux\nMHz,K\n1420.5,1.5\n1420.25,NA\n1420,-0.2",
  "more columns": "name,channel,flux [K],freq [MHz],weight\na,0,1.5,1420.5,1\nb,1,NaN,1420.25,1\nc,2,-0.2,1420,1",
  "marks between thousands and an empty column": 'f (MHz),power (K),\n"1,420.5",1.5,\n"1,420.25",,\n"1,420.0",-0.2,',
  "titles in other case": CLEAN.replace(/.*/, "FREQUENCY MHZ,Flux k"),
  gzip: gzipSync(CLEAN),
};

test.each(Object.entries(saved))("reads a table saved with %s", (_, content) => {
  const spectrum = read(content);
  expect([spectrum.data, spectrum.units]).toEqual([Float32Array.of(1.5, NaN, -0.2), "K"]);
  assertClose(xOf(spectrum, { unit: "Hz" }), [1420.5e6, 1420.25e6, 1420e6], 1e-3);
});

test.each([
  ["an empty file", "", /is empty/],
  ["titles alone", "x,y", /no table of numbers/],
  ["an empty column", "f (Hz),y\n1,\n2,", /only one column/],
  ["a word among the numbers", CLEAN.replace("1420.25,", "1420.25,oops"), /line 3 has 'oops'/],
  ["a row with more values", `${CLEAN}1419.75,1,2\n1419.5,1\n1419.25,1\n1419,1`, /line \d has \d value/],
  ["a spoilt first row", CLEAN.replace("1420.5", "#VALUE!"), /line 2 has '#VALUE!'/],
  ["a missing row", "f (Hz),y\n10,1\n20,1\n30,1\n50,1\n60,1\n70,1", /uneven at line 5/],
  ["no unit", "1420.1 1\n1420.2 2\n", /Give unit/],
  ["unclear columns", "f (Hz),a,b\n1,2,3\n2,3,4", /not clear which column/],
  ["a later version", "# gbt_header: 2\n0 1\n1 2", /later release/],
  ["a damaged ECSV header", "# %ECSV 1.0\n# ---\n# datatype: [\nx y\n0 1\n1 2", /not valid YAML/],
])("names the cause for %s", (_, content, error) => assertUserError(() => read(content), error));

test("any damage to a file gives a spectrum or a clear error", () => {
  const ecsv = newFile("ecsv");
  sampleSpectrum(1, 4).write(ecsv);
  const gbtidl =
    "Scan:      7   W43G 2017-09-04 +03 39 51.0\n  RADIO   Ta\n  km/s-LSR  YY\n -503.2 0.03\n -503.1 0.04\n";
  const pieces = ["\n", ",", '"', "#", "[", "*", "e999", "-", " ", "|", "&a", "!!"];
  const texts = damagedText([CLEAN, gbtidl, fs.readFileSync(ecsv, "utf8")], pieces);
  fuzz(
    fc.property(texts, (text) => unlessRefused(() => read(text).nchan > 0)),
    300,
  );
});

test("write_spectrum and read_spectrum go through the buffers, and read what write_ascii wrote", () => {
  const { procs, g, warnings } = createSession();
  const [ecsv, ascii] = [newFile("ecsv"), newFile("ascii")];
  g.s[0] = sampleSpectrum(7).with({ data: Float32Array.of(1.5, NaN, 3608710, -2), frame_velocity: NaN });
  procs.write_spectrum(ecsv);
  procs.read_spectrum(ecsv, { buffer: 3 });
  expect([g.s[3].data, g.s[3].tsys]).toEqual([g.s[0].data, 17.25]);
  procs.show();
  procs.velo();
  procs.write_ascii(ascii);
  procs.read_spectrum(ascii, { buffer: 4, restfreq: "1420.4057517MHz" });
  expect(g.s[4]).toMatchObject({ data: g.s[0].data, scan_number: 7, source: "W3 (OH)", units: "Ta*", mjd: 59_255.25 });
  assertClose(xOf(g.s[4], { unit: "Hz" }), xOf(g.s[0], { unit: "Hz" }), 1e-3);
  procs.read_spectrum(ascii, { buffer: 5 });
  assertClose(xOf(g.s[5], { unit: "km/s" }), xOf(g.s[0], { unit: "km/s" }), 1e-8);
  expect(warnings).toEqual([expect.stringMatching(/no rest frequency/)]);
});

describeWithData("GBTIDL's own text", () => {
  test.each([
    ["onoff-lband/expected/onoff-L_getps_152_OPTI-HEL.ascii.gz", "km/s", 1286.650913115107, -0.1042543, "OPTI-HEL"],
    ["frames/expected/onoff-L_gettp_156_intnum_0_LSR.ascii.gz", "GHz", 1.420104194646448, 3608710, "RADI-LSR"],
  ])("%s", (file, unit, x, y, velocity_definition) => {
    const spectrum = Spectrum.read(path.join(SHARED_DATA, file), { reporter: quiet });
    expect(spectrum).toMatchObject({ nchan: 32_768, polarization: "YY", date: "2021-02-10", velocity_definition });
    assertClose([xOf(spectrum, { unit })[0] / x, spectrum.data[0] / y], [1, 1], 1e-7);
  });
});
