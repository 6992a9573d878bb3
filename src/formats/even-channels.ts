// A container's channels are evenly spaced in frequency. This fits such channels to others, or resamples onto them.

/** Channels that stray further than this from even steps in frequency are resampled. */
export const CURVATURE_TOLERANCE_CHANNELS = 0.01;

export interface EvenSteps {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export interface EvenChannels {
  /** In Hz. */
  readonly steps: EvenSteps;
  readonly data: Float32Array;
}

/** The least-squares line through the values, which averages their rounding away, and their largest miss in steps. */
export function fitSteps(values: Float64Array): EvenSteps & { readonly worstMiss: number } {
  const count = values.length;
  if (count === 1) return { first: values[0], step: 1, count, worstMiss: 0 };
  const middle = (count - 1) / 2;
  const mean = values.reduce((sum, value) => sum + (value - values[0]), 0) / count;
  const moment = values.reduce((sum, value, i) => sum + (i - middle) * (value - values[0] - mean), 0);
  const step = moment / ((count * (count ** 2 - 1)) / 12);
  const first = values[0] + mean - middle * step;
  const worst = values.reduce((most, value, i) => Math.max(most, Math.abs(value - first - i * step)), 0);
  return { first, step, count, worstMiss: worst / Math.abs(step) };
}

/**
 * `frequenciesHz` must be free of rounding, and must rise or fall throughout. Resampling is linear, and keeps the number
 * of channels and the two at the ends. A new channel is blank if the nearest old one was.
 */
export function evenChannels(
  frequenciesHz: Float64Array,
  data: Float32Array,
  warn: (remark: string) => void,
): EvenChannels {
  const fitted = fitSteps(frequenciesHz);
  if (fitted.worstMiss <= CURVATURE_TOLERANCE_CHANNELS) return { steps: fitted, data };
  warn(
    `its channels stray from even steps in frequency by up to ${Number(fitted.worstMiss.toPrecision(2))} channels, ` +
      "so it was resampled onto even ones by linear interpolation",
  );
  const count = data.length;
  const first = frequenciesHz[0];
  const step = (frequenciesHz[count - 1] - first) / (count - 1);
  const places = frequenciesHz.map((hz) => (hz - first) / step);
  let below = 0;
  const resampled = data.map((_, channel) => {
    while (below < count - 2 && places[below + 1] <= channel) below++;
    const share = (channel - places[below]) / (places[below + 1] - places[below]);
    const between = data[below] + share * (data[below + 1] - data[below]);
    return Number.isFinite(between) ? between : data[below + Math.round(share)];
  });
  return { steps: { first, step, count }, data: resampled };
}
