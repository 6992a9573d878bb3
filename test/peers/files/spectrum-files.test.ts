import path from "node:path";
import "../../../startup";
import { Spectrum } from "../../../src/index";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { runPython } from "../../support/processes";

const SOURCE = `=1+1 <script>&"it's" # a: b`;
const folder = scratchFolder();
const ecsv = path.join(folder, "astropy.ecsv");
const withMeta = { units: ["Hz", "K"], source: SOURCE };
const formats = [
  { format: "csv", theirs: "ascii.csv" },
  { format: "ecsv", theirs: "ascii.ecsv", ...withMeta },
  { format: "ipac", theirs: "ascii.ipac", ...withMeta },
  { format: "votable", theirs: "votable", ...withMeta },
  { format: "text", theirs: "ascii" },
  { format: "basic", theirs: "ascii.basic" },
  { format: "commented_header", theirs: "ascii.commented_header" },
  { format: "fixed_width", theirs: "ascii.fixed_width" },
].map((one, position) => ({ ...one, position, file: path.join(folder, one.format) }));

let tables;
beforeAll(() => {
  const spectrum = sampleSpectrum(7, 4, {
    source: SOURCE,
    observer: "Zoë\n🙂",
    qd_el: 1e-7,
    history: ["get, source='<a>\n'"],
  });
  for (const { format, file } of formats) spectrum.write(file, { format });
  tables = runPython(path.join(__dirname, "spectrum_files.py"), {
    ecsv,
    written: formats.map(({ file, theirs }) => [file, theirs]),
  });
});

test.each(formats)("astropy reads $format", ({ position, units = ["None", "None"], source = null }) => {
  const x = [1_420_008_000, 1_420_007_000, 1_420_006_000, 1_420_005_000];
  expect(tables[position]).toEqual({ x, y: [7, 7.25, 7.5, null], units, source });
});

test("astropy's ECSV, with dysh's column names and keywords, reads here", () => {
  const spectrum = Spectrum.read(ecsv);
  expect(spectrum).toMatchObject({
    data: Float32Array.of(1.5, NaN, -2),
    units: "Jy",
    source: "W43",
    tsys: 20.5,
    line_rest_frequency: 1.4e9,
  });
  assertClose([spectrum.reference_frequency, spectrum.frequency_interval], [1.4e9, 1e6], 1e-3);
});
