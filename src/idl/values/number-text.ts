// C's %f, %e and %g, which IDL prints with.

const MAX_DIGITS = 100;
const TIE_DIGITS = 30;
const TIE = /50{29}(e|$)/;

/** JavaScript rounds an exact tie away from zero and C to the even digit. */
function roundedToEven(write: (digits: number) => string, digits: number): string {
  const exact = write(Math.min(digits + TIE_DIGITS, MAX_DIGITS));
  const tie = digits + TIE_DIGITS <= MAX_DIGITS ? TIE.exec(exact) : null;
  if (tie) {
    const truncated = exact.slice(0, tie.index).replace(/\.$/, "");
    if (Number(truncated.at(-1)) % 2 === 0) return truncated + exact.slice(tie.index + TIE_DIGITS);
  }
  return write(Math.min(digits, MAX_DIGITS));
}

const signOf = (value: number) => (value < 0 || Object.is(value, -0) ? "-" : "");

function nonFiniteText(value: number): string {
  return Number.isNaN(value) ? "NaN" : `${signOf(value)}Inf`;
}

export function fixedText(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return nonFiniteText(value);
  const size = Math.abs(value);
  if (size >= 1e21) return `${BigInt(value)}${decimals > 0 ? "." : ""}${"0".repeat(decimals)}`;
  return signOf(value) + roundedToEven((digits) => size.toFixed(digits), decimals);
}

export function exponentialText(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return nonFiniteText(value);
  const text = roundedToEven((digits) => Math.abs(value).toExponential(digits), decimals);
  return signOf(value) + text.replace(/(?<=e[+-])(?=\d$)/, "0");
}

/** Keeps trailing zeros and the point. */
export function generalText(value: number, significantDigits: number): string {
  const digits = Math.max(significantDigits, 1);
  const exponential = exponentialText(value, digits - 1);
  const exponent = Number(exponential.split("e")[1]);
  if (!(exponent >= -4 && exponent < digits)) return exponential;
  return fixedText(value, digits - 1 - exponent) + (exponent === digits - 1 ? "." : "");
}
