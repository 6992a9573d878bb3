import { fft, interleave, inverseFft } from "../numeric/filters/fft";
import { asToggle, badValue, checkedOptions, requireInteger, requireNumber, type Check } from "../support/arguments";
import { UserError } from "../support/user-error";
import { Container } from "./container";

/** The options of `transformSpectrum`. */
export interface FourierOptions {
  /** The imaginary part, as a spectrum of the same length. By default it is zero. */
  readonly imaginary?: Container;
  /** Do the inverse transform. */
  readonly inverse?: boolean;
  /** How many channels to leave out at the beginning; none unless given. */
  readonly bdrop?: number;
  /** How many channels to leave out at the end; none unless given. */
  readonly edrop?: number;
}

const asContainer: Check<Container> = (name, given) => {
  if (given instanceof Container) return given;
  throw badValue(name, given, "a spectrum");
};

/** IDL's FFT of the data: the forward transform is divided by N, and zero frequency comes first. */
export function transformSpectrum(
  real: Container,
  options: FourierOptions = {},
): { real: Float32Array; imaginary: Float32Array } {
  const {
    imaginary,
    inverse = false,
    bdrop = 0,
    edrop = 0,
  } = checkedOptions("transformSpectrum", options, {
    imaginary: asContainer,
    inverse: asToggle,
    bdrop: requireNumber,
    edrop: requireNumber,
  });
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
