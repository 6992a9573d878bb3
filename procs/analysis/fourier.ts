import {
  UserError,
  bufferNumber,
  container,
  defineCommand,
  integer,
  powerSpectrum,
  toggle,
  transformSpectrum,
} from "../../src/index";
import { buffer } from "../parts/parameters";

const transformOptions = {
  inverse: toggle({ help: "Transform back." }),
  bdrop: integer({ min: 0, default: 0, help: "Channels to leave out at the beginning." }),
  edrop: integer({ min: 0, default: 0, help: "Channels to leave out at the end." }),
};
const BLANK_WARNING = "The data hold blanks, so the whole transform is blank. Fill them first with ginterp.";

export const gfft = defineCommand({
  name: "gfft",
  summary: "Fourier transform a buffer, leaving the real and imaginary parts in two buffers.",
  details:
    "Forward is (1/N)·Σ y·exp(−2πi·jq/N), for any N, with zero frequency first; the inverse is not scaled. Both results have the real buffer's header, whose axis follows bdrop and edrop but is not converted.",
  args: {
    real: bufferNumber({ default: 0, help: "The real part, in and out." }),
    imag: bufferNumber({
      optional: true,
      help: "The imaginary part; 1 if left out, and then an input only with /inverse.",
    }),
  },
  options: transformOptions,
  examples: ["gfft", "gfft & gfft, /inverse"],
  run(workspace, { real, imag, ...options }) {
    const imaginaryBuffer = imag ?? 1;
    if (real === imaginaryBuffer)
      throw new UserError(`real and imag are both buffer ${real}.`, "Name two different buffers.");
    const source = workspace.buffer(real);
    const imaginary = imag !== undefined || options.inverse ? workspace.buffer(imaginaryBuffer) : undefined;
    const parts = transformSpectrum(source, { imaginary, ...options });
    if (Number.isNaN(parts.real[0])) workspace.console.warn(BLANK_WARNING);
    const kept = source.selectChannels(options.bdrop, parts.real.length, 1);
    workspace.setBuffer(imaginaryBuffer, kept.with({ data: parts.imaginary }));
    workspace.setBuffer(real, kept.with({ data: parts.real }));
  },
});

export const dcfft = defineCommand({
  name: "dcfft",
  kind: "function",
  summary: "Return the Fourier transform of a container's data as complex numbers.",
  args: {
    real: container({ help: "The real part." }),
    imag: container({ optional: true, help: "The imaginary part." }),
  },
  options: transformOptions,
  returns: "float32",
  examples: ["terms = dcfft(!g.s[0])"],
  run(workspace, { real, imag, ...options }, { outputs }) {
    // GBTIDL's gfft leaves it to this function to give its undefined bdrop and edrop their defaults.
    Object.assign(outputs, { bdrop: options.bdrop, edrop: options.edrop });
    const parts = transformSpectrum(workspace.buffer(real), { imaginary: imag, ...options });
    if (Number.isNaN(parts.real[0])) workspace.console.warn(BLANK_WARNING);
    return Array.from(parts.real, (re, q) => ({ re, im: parts.imaginary[q] }));
  },
});

export const powspec = defineCommand({
  name: "powspec",
  summary: "Replace the data by the squared modulus of their Fourier transform, at all N points.",
  details: "The header stays as it is, so its frequencies no longer apply; the plot changes to channels.",
  args: { buffer },
  examples: ["powspec"],
  run(workspace, { buffer }) {
    const power = powerSpectrum(workspace.buffer(buffer));
    if (Number.isNaN(power.data[0])) workspace.console.warn(BLANK_WARNING);
    workspace.setBuffer(buffer, power);
    if (buffer === 0 && !workspace.g.frozen) workspace.plotter.setAxis({ kind: "channel" });
  },
});
