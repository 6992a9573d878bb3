import { chirpTransform, fft, interleave, inverseFft, multiplyComplex } from "./fft";

export type RealFilter = (samples: Float64Array) => Float64Array;

/**
 * A circular filter of real samples: transform, multiply by `gains` (complex, zero frequency first, with
 * G[−q] = conj G[q]) and transform back. Making one costs about as much as applying it, so keep it for reuse.
 */
export function realFilter(gains: Float64Array): RealFilter {
  const length = gains.length / 2;
  if (length % 2 === 0) return halfLengthFilter(gains);
  return (samples) => {
    const filtered = inverseFft(multiplyComplex(fft(interleave(samples)), gains));
    return samples.map((_, i) => filtered[2 * i] / length);
  };
}

/**
 * Reads the M real samples as H = M/2 complex ones, which halves the work. With S and D the half sum and half
 * difference of G[k] and G[k+H], and θ = 2πk/M:
 *
 *   Z′[k] = (S − D·sin θ)·Z[k] + i·D·cos θ·conj Z[H−k]
 */
function halfLengthFilter(gains: Float64Array): RealFilter {
  const length = gains.length / 2;
  const direct = new Float64Array(length);
  const crossed = new Float64Array(length);
  for (let i = 0; i < length; i += 2) {
    const sin = Math.sin((Math.PI * i) / length);
    const cos = Math.cos((Math.PI * i) / length);
    // Dividing by M and not 2 also scales the inverse transform.
    const differenceRe = (gains[i] - gains[i + length]) / length;
    const differenceIm = (gains[i + 1] - gains[i + length + 1]) / length;
    direct[i] = (gains[i] + gains[i + length]) / length - differenceRe * sin;
    direct[i + 1] = (gains[i + 1] + gains[i + length + 1]) / length - differenceIm * sin;
    crossed[i] = -differenceIm * cos;
    crossed[i + 1] = differenceRe * cos;
  }
  // Z′ is stored at −k, so that a second forward transform inverts it.
  const reversed = new Float64Array(length);
  return (samples) => {
    const z = fft(samples);
    for (let i = 0; i < length; i += 2) {
      const j = i === 0 ? 0 : length - i;
      reversed[j] = direct[i] * z[i] - direct[i + 1] * z[i + 1] + crossed[i] * z[j] + crossed[i + 1] * z[j + 1];
      reversed[j + 1] = direct[i] * z[i + 1] + direct[i + 1] * z[i] - crossed[i] * z[j + 1] + crossed[i + 1] * z[j];
    }
    return fft(reversed);
  };
}

let lastDelay: { key: string; filter: RealFilter } | undefined;

/**
 * Moves `length` real samples up by `offset` with a phase ramp, tapered on request by the Welch window 1 − (2q/M)².
 * The last filter is kept, since a scan shifts every integration alike.
 */
export function delayFilter(length: number, offset: number, welch: boolean): RealFilter {
  const key = `${length} ${offset} ${welch}`;
  if (lastDelay?.key === key) return lastDelay.filter;
  const gains = new Float64Array(2 * length);
  for (let q = 0; 2 * q <= length; q++) {
    const taper = welch ? 1 - ((2 * q) / length) ** 2 : 1;
    const angle = (2 * Math.PI * offset * q) / length;
    const mirror = (length - q) % length;
    gains[2 * q] = gains[2 * mirror] = taper * Math.cos(angle);
    if (mirror === q) continue;
    gains[2 * mirror + 1] = taper * Math.sin(angle);
    gains[2 * q + 1] = -gains[2 * mirror + 1];
  }
  lastDelay = { key, filter: realFilter(gains) };
  return lastDelay.filter;
}

/**
 * The band-limited curve through the samples at 0, step, 2·step, …, without the frequencies that so coarse a step
 * cannot hold. The chord from the first sample to the last is set aside meanwhile, so that the ends do not ring.
 */
export function fourierResample(samples: Float64Array, step: number, count: number): Float64Array {
  const length = samples.length;
  const slope = (samples[length - 1] - samples[0]) / (length - 1);
  const highest = Math.floor(length / 2 / Math.max(step, 1));
  const terms = fft(interleave(samples.map((value, i) => value - slope * i))).slice(0, 2 * highest + 2);
  for (let q = 0; q <= highest; q++) {
    const weight = (q === 0 || 2 * q === length ? 1 : 2) / length; // Each term also stands for its mirror image.
    terms[2 * q] *= weight;
    terms[2 * q + 1] *= weight;
  }
  const curve = chirpTransform(terms, count, length, -step);
  return new Float64Array(count).map((_, j) => curve[2 * j] + slope * j * step);
}
