// What `check_math` reports. JavaScript hides the processor's exception flags, so they are worked out from the operands
// and the result of each operation.

export const INTEGER_DIVIDE_BY_ZERO = 1;
const DIVIDE_BY_ZERO = 16;
const UNDERFLOW = 32;
const OVERFLOW = 64;
export const ILLEGAL_OPERAND = 128;

/** The smallest numbers that have all their digits. */
export const SMALLEST_FLOAT = 2 ** -126;
export const SMALLEST_DOUBLE = 2 ** -1022;

/** Like the processor's flags, these belong to the whole process. */
export const mathErrors = {
  /** The errors since they were last cleared. */
  bits: 0,
  /** Watching makes a loop up to twice as slow, so it starts when a call of `check_math` is first compiled. */
  watchesLongArrays: false,
  /** Whether a long array was worked on before then. */
  mayBeIncomplete: false,
};

/** Up to this length, starting a loop costs more than watching it. */
const ALWAYS_WATCHED_LENGTH = 255;

export function watchesLoop(length: number): boolean {
  if (mathErrors.watchesLongArrays || length <= ALWAYS_WATCHED_LENGTH) return true;
  mathErrors.mayBeIncomplete = true;
  return false;
}

type Operation = (a: number, b: number) => number;

/** The operations that can fail, and for each whether a result near 0 means that it has underflowed. */
export const fallibleOperations = new Map<Operation, { underflows: boolean }>();

export function fallible<F extends Operation>(operation: F, { underflows = false } = {}): F {
  fallibleOperations.set(operation, { underflows });
  return operation;
}

/** For a result that is not finite, or is too small for its type. A blank or infinite operand passes on without error. */
export function recordMathError(result: number, a: number, b: number): void {
  if (Number.isNaN(a) || Number.isNaN(b)) return;
  if (Number.isNaN(result)) mathErrors.bits |= ILLEGAL_OPERAND;
  if (Number.isNaN(result) || !Number.isFinite(a) || !Number.isFinite(b)) return;
  const hasZero = a === 0 || b === 0;
  if (!Number.isFinite(result)) mathErrors.bits |= hasZero ? DIVIDE_BY_ZERO : OVERFLOW;
  else if (!hasZero) mathErrors.bits |= UNDERFLOW;
}

/** Looks at the rounded result of one floating-point operation. A function of one number has 1 for `b`. */
export function watchResult(operation: Operation, result: number, a: number, b: number, smallest: number): void {
  const size = Math.abs(result);
  if (size < Infinity && (size >= smallest || a === 0 || b === 0)) return;
  const kind = fallibleOperations.get(operation);
  if (kind && (kind.underflows || !(size < smallest))) recordMathError(result, a, b);
}
