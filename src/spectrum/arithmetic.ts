import { quoted, requireWord } from "../support/arguments";
import { defaultReporter, type Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { channelFrequencyHz, spectralAxis, storedFrame } from "./axis";
import { Container } from "./container";

const OPERATORS = ["add", "subtract", "multiply", "divide"] as const;
/** An operation that `combine` can do. */
export type Operator = (typeof OPERATORS)[number];

/** Another spectrum, one number for every channel, or a number for each. */
export type SpectrumOperand = Container | number | ArrayLike<number>;

/**
 * Adds, subtracts, multiplies or divides channel by channel, and keeps the header of `spectrum`.
 * Only the lengths must agree, but another spectrum draws a warning
 * if that header would misdescribe it: a sum of unlike units, or channels that lie at other frequencies.
 */
export function combine<S extends Container>(
  spectrum: S,
  operator: Operator,
  operand: SpectrumOperand,
  reporter: Reporter = defaultReporter,
): S {
  const operation = requireWord("operator", operator, OPERATORS);
  const data = spectrum.data.slice();
  if (typeof operand === "number") {
    combineWithNumber(data, operation, operand);
    return spectrum.with({ data });
  }
  const other = valuesOf(operand);
  if (other?.length !== data.length) {
    throw new UserError(
      `Cannot ${operation} ${data.length} channels and ${other?.length ?? quoted(operand)}.`,
      "Give a number, or a spectrum with as many channels.",
    );
  }
  const mismatch = operand instanceof Container && mismatchWarning(spectrum, operation, operand);
  if (mismatch) reporter.warn(mismatch);
  if (operation === "add") for (let i = 0; i < data.length; i++) data[i] += other[i];
  else if (operation === "subtract") for (let i = 0; i < data.length; i++) data[i] -= other[i];
  else if (operation === "multiply") for (let i = 0; i < data.length; i++) data[i] *= other[i];
  else for (let i = 0; i < data.length; i++) data[i] /= other[i];
  return spectrum.with({ data });
}

function combineWithNumber(data: Float32Array, operation: Operator, number: number): void {
  if (operation === "add") for (let i = 0; i < data.length; i++) data[i] += number;
  else if (operation === "subtract") for (let i = 0; i < data.length; i++) data[i] -= number;
  else if (operation === "multiply") for (let i = 0; i < data.length; i++) data[i] *= number;
  else for (let i = 0; i < data.length; i++) data[i] /= number;
}

function valuesOf(operand: Exclude<SpectrumOperand, number>): ArrayLike<number> | undefined {
  if (operand instanceof Container) return operand.data;
  // With an array of text, += would join digits.
  return typeof operand === "object" && typeof operand?.[0] === "number" ? operand : undefined;
}

/** Why the first spectrum's header would misdescribe the result of combining the two, if it would. */
export function mismatchWarning(first: Container, operator: Operator, second: Container): string | undefined {
  const [firstUnit, secondUnit] = [first, second].map(({ units }) => units.trim());
  const isSum = operator === "add" || operator === "subtract";
  if (isSum && firstUnit && secondUnit && firstUnit.toLowerCase() !== secondUnit.toLowerCase()) {
    return `One spectrum is in ${firstUnit} and the other in ${secondUnit}, yet the result is labelled ${firstUnit}. Bring them to one unit first.`;
  }
  if (!(first.reference_frequency > 0 && second.reference_frequency > 0)) return undefined;
  if (first.frequency_interval * second.frequency_interval < 0) {
    return "The two spectra's channels run opposite ways, so each is combined with another frequency. Use invert first.";
  }
  // Raw counts are combined by channel on purpose: the bandpass stays put when the tuning changes.
  const hasCounts = [firstUnit, secondUnit].some((unit) => /^(counts?)?$/i.test(unit));
  if (hasCounts || areAligned(first, second)) return undefined;
  return "The two spectra's channels lie at different frequencies and velocities, and the result has the first one's axis. Align them first with gshift or resample.";
}

/** Whether both ends of the bands agree to one channel: on the stored axes, or in frequency or velocity in one frame. */
function areAligned(first: Container, second: Container): boolean {
  const agree = (x: (spectrum: Container) => (channel: number) => number) => {
    const [firstX, secondX] = [first, second].map(x);
    const channelWidth = Math.abs(firstX(1) - firstX(0));
    return [0, first.nchan - 1].every((channel) => Math.abs(firstX(channel) - secondX(channel)) <= channelWidth);
  };
  const hasOneFrame = storedFrame(first) === storedFrame(second);
  if (hasOneFrame && agree((spectrum) => (channel) => channelFrequencyHz(spectrum, channel))) return true;
  try {
    const { frame, veldef } = spectralAxis(first, { unit: "Channels" });
    const units = ["Hz", "m/s"] as const;
    return units.some((unit) => agree((spectrum) => spectralAxis(spectrum, { unit, frame, veldef }).toX));
  } catch (error) {
    // Without a pointing or a rest frequency there is no other axis on which they could agree.
    if (error instanceof UserError) return false;
    throw error;
  }
}
