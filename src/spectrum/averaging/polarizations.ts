const CROSS_POLARIZATIONS = new Set(["XY", "YX", "RL", "LR", "Q", "U", "V"]);

/** These correlate two feeds' voltages, and must not be averaged with total intensities. */
export function isCrossPolarization(name: string): boolean {
  return CROSS_POLARIZATIONS.has(name);
}
