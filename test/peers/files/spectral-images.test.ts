import path from "node:path";
import "../../../startup";
import { Spectrum, spectralAxis } from "../../../src/index";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { runPython } from "../../support/processes";

const folder = scratchFolder();
const kinds = (types, ...numbers) => types.split(" ").map((type) => [type, ...numbers]);
const AXES = [
  ...kinds("FREQ FREQ-LOG FREQ-W2F FREQ-V2F", 1400, -0.1, "MHz"),
  ...kinds("VRAD VOPT VOPT-F2W VOPT-LOG VELO VELO-F2V VELO-W2V", 9000, 20, "km/s"),
  ...kinds("ZOPT ZOPT-F2W BETA BETA-F2V", 0.03, 1e-4, ""),
  ...kinds("WAVE WAVE-F2W WAVE-LOG WAVE-V2W AWAV AWAV-F2A", 21.5, 1e-3, "cm"),
  ["WAVN", 4.7, 1e-4, "m-1"],
].map((axis) => [path.join(folder, `${axis[0]}.fits`), ...axis]);
const WRITTEN = [{ unit: "Hz" }, { unit: "MHz" }, ...["RADIO", "OPTICAL", "TRUE"].map((veldef) => ({ veldef }))];

const spectrum = sampleSpectrum(7, 64, { units: "Ta*", frequency_interval: -1e5 });
spectrum.data = spectrum.data.map((_, channel) => channel / 4);
let peer;
beforeAll(() => {
  const written = WRITTEN.map((axis, i) => {
    const file = path.join(folder, `${i}.fits`);
    spectrum.write(file, { format: "image", frame: "TOPO", ...axis });
    return file;
  });
  peer = runPython(path.join(__dirname, "spectral_images.py"), { axes: AXES, written });
});

test.each(AXES.map(([file, type], i) => [type, file, i]))(
  "each sample of %s lies where WCSLIB puts it",
  (_, file, i) => {
    const read = Spectrum.read(file, { reporter: { warn() {}, progress() {} } });
    const hertz = peer.hertz[i];
    const expectedHz = Array.from(read.data, (pixel) => {
      const below = Math.min(Math.floor(pixel), hertz.length - 2);
      return hertz[below] + (pixel - below) * (hertz[below + 1] - hertz[below]);
    });
    assertClose(read.spectral_axis, expectedHz, 0.01 * Math.abs(read.frequency_interval));
  },
);

test.each(WRITTEN.map((axis, i) => [axis, i]))("specutils reads an image written with %j", ({ veldef }, i) => {
  const { x, y, unit } = peer.spectra[i];
  const axis = spectralAxis(spectrum, { unit: veldef ? "km/s" : "Hz", frame: "TOPO", veldef });
  assertClose(x, axis.values(spectrum.nchan), veldef ? 1e-6 : 1e-3);
  expect([y, unit]).toEqual([[...spectrum.data], "K"]);
});
