import { fft, interleave, inverseFft } from "../numeric/fft";
import { requireInteger } from "../support/arguments";
import { quoted, requireOptions } from "../support/option-kinds";
import { UserError } from "../support/user-error";
import { Container } from "./container";

export interface TransformOptions {
  readonly imaginary?: Container;
  readonly inverse?: boolean;
  /** Channels to leave out at the beginning and at the end. */
  readonly bdrop?: number;
  readonly edrop?: number;
}

/** IDL's FFT of the data: the forward transform is divided by N, and zero frequency comes first. */
export function transformSpectrum(
  real: Container,
  options: TransformOptions = {},
): { real: Float32Array; imaginary: Float32Array } {
  requireOptions("transformSpectrum", options, {
    imaginary: "other",
    inverse: "flag",
    bdrop: "number",
    edrop: "number",
  });
  const { imaginary, inverse = false, bdrop = 0, edrop = 0 } = options;
  if (imaginary !== undefined && !(imaginary instanceof Container)) {
    throw new UserError(`imaginary cannot be ${quoted(imaginary)}.`, "It must be a spectrum.");
  }
  if (imaginary && imaginary.nchan !== real.nchan) {
    throw new UserError(
      `The real part has ${real.nchan} channels and the imaginary part ${imaginary.nchan}.`,
      "Give two of the same length.",
    );
  }
  requireInteger("bdrop", bdrop, 0, real.nchan - 1);
  const end = real.nchan - requireInteger("edrop", edrop, 0, real.nchan - 1 - bdrop);
  const input = interleave(real.data.subarray(bdrop, end), imaginary?.data.subarray(bdrop, end));
  const output = input.some(Number.isNaN) ? input.fill(NaN) : (inverse ? inverseFft : fft)(input);
  const scale = inverse ? 1 : 1 / (end - bdrop);
  const part = (offset: number) => new Float32Array(end - bdrop).map((_, q) => output[2 * q + offset] * scale);
  return { real: part(0), imaginary: part(1) };
}

/** The squared modulus of the forward transform, at all N points. */
export function powerSpectrum<S extends Container>(spectrum: S): S {
  const { real, imaginary } = transformSpectrum(spectrum);
  return spectrum.with({ data: real.map((re, q) => re * re + imaginary[q] * imaginary[q]) });
}
