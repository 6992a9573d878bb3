/**
 * Boxcar: the mean of the finite samples from i − floor((width − 1)/2) to i + floor(width/2), so an even window
 * leans upwards. Samples beyond an end repeat it, and only a wholly blank window gives a blank.
 *
 * Each window is the tail of one block of `width` samples plus the head of the next. That takes linear time and,
 * unlike a running sum, subtracts nothing, so a huge spike leaves no rounding error behind it.
 */
export function runningMean(samples: ArrayLike<number>, width: number): Float64Array {
  const last = samples.length - 1;
  const before = (width - 1) >> 1;
  const means = new Float64Array(samples.length);
  const tailSums = new Float64Array(width);
  const tailCounts = new Int32Array(width);
  for (let block = 0; block <= last; block += width) {
    let sum = 0;
    let count = 0;
    for (let k = width - 1; k >= 0; k--) {
      const value = samples[Math.max(0, Math.min(block - before + k, last))];
      if (Number.isFinite(value)) {
        sum += value;
        count++;
      }
      tailSums[k] = sum;
      tailCounts[k] = count;
    }
    sum = count = 0;
    for (let k = 0; k < width && block + k <= last; k++) {
      means[block + k] = (tailSums[k] + sum) / (tailCounts[k] + count);
      const value = samples[Math.min(block - before + width + k, last)];
      if (Number.isFinite(value)) {
        sum += value;
        count++;
      }
    }
  }
  return means;
}
