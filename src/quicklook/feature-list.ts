import { clamp } from "../numeric/rounding";
import { spectralAxis } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import { html, type Html } from "./html";
import type { Baseline } from "./measure";
import { digits, fixed, reducedUnit, unitOf } from "./report-text";

const MAX_FEATURES = 5;
/** A narrower width is mostly that of the channels. */
const RESOLVED_CHANNELS = 2;

export function featureList(reduced: Spectrum, { features, rms }: Baseline): Html {
  if (features.length === 0) return html`<p>Nothing stands out from the baseline.</p>`;
  const { toX, unit, frame, veldef } = spectralAxis(reduced, { unit: reducedUnit(reduced) });
  const axisName = unit === "km/s" ? `${unit} (${frame}, ${veldef})` : `${unit} (${frame})`;
  // Enough decimals to tell neighbouring channels apart.
  const decimals = clamp(Math.ceil(-Math.log10(Math.abs(toX(1) - toX(0)))) || 1, 1, 9);
  const items = features
    .slice(0, MAX_FEATURES)
    .map(({ channels, peak, peakChannel, halfPeakChannels, sum, sumError }) => {
      const [low, high] = channels.map(toX).sort((a, b) => a - b);
      const range = `${fixed(low, decimals)} to ${fixed(high, decimals)} ${axisName}`;
      const height = `${digits(peak)} ${unitOf(reduced)} at ${fixed(toX(peakChannel), decimals)}`;
      const step = Math.abs(toX(peakChannel + 0.5) - toX(peakChannel - 0.5));
      const span = halfPeakChannels ? halfPeakChannels[1] - halfPeakChannels[0] : NaN;
      const width = span < RESOLVED_CHANNELS ? `under ${digits(RESOLVED_CHANNELS * step, 2)}` : digits(span * step);
      const area = `${digits(sum * step)} ± ${digits(sumError * step, 2)} ${unitOf(reduced).replace(/ \(.*/, "")} ${unit}`;
      const strength = `${fixed(Math.abs(peak) / rms, 1)} × rms`;
      return html`<li>${range}: peak ${height}, ${strength}; width at half peak ${width} ${unit}; area ${area}</li>`;
    });
  const more = features.length > MAX_FEATURES && html`<li>and ${features.length - MAX_FEATURES} weaker ones</li>`;
  return html`<p>Left out of the baseline, as lines or interference:</p>
    <ul>
      ${items}${more}
    </ul>`;
}
