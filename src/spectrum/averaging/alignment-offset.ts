import { defaultReporter, type Reporter } from "../../support/reporter";
import type { SpectralAxis } from "../axis";

/**
 * The shift in channels that brings channel 0 of one axis onto the same x on another, for `shiftSpectrum`.
 * Zero, with a warning, if the two run opposite ways.
 */
export function alignmentOffset(
  axis: SpectralAxis,
  target: SpectralAxis,
  reporter: Reporter = defaultReporter,
): number {
  const warning = axis.warning ?? target.warning;
  if (warning) reporter.warn(warning);
  const spacing = axis.toX(1) - axis.toX(0);
  if (spacing * (target.toX(1) - target.toX(0)) > 0) return (axis.toX(0) - target.toX(0)) / spacing;
  reporter.warn("The two axes run opposite ways, so no shift aligns them. Use invert first.");
  return 0;
}
