// The arithmetic of switched observations. A row is float32, padded with blanks to a multiple of 16 bytes;
// `size` is its length in bytes. Whatever is not finite counts as blank.

/** Partial sums are float32 for this many bytes at most, which keeps their error far below that of one sample. */
const PARTIAL_SUM_BYTES: usize = 256;
/** Blanks are rare, so the hottest loop looks for them once in this many bytes, and only then goes vector by vector. */
const GROUP_BYTES: usize = 64;

function loadBigEndian(address: usize): v128 {
  return i8x16.swizzle(v128.load(address), i8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
}

function finiteLanes(values: v128): v128 {
  const zeroIfFinite = f32x4.sub(values, values);
  return f32x4.eq(zeroIfFinite, zeroIfFinite);
}

function sumOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
}

function promoteHigh(values: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f64>(values, values, 1, 1));
}

function addLanes(totals: v128, values: v128): v128 {
  return f64x2.add(totals, f64x2.add(f64x2.promote_low_f32x4(values), promoteHigh(values)));
}

function addTotals(address: usize, totals: v128, count: f64): void {
  addTo(address, f64x2.extract_lane(totals, 0) + f64x2.extract_lane(totals, 1));
  addTo(address + 8, count);
}

function mixed(level: v128, raised: v128, offFactors: v128): v128 {
  return f32x4.add(f32x4.mul(level, offFactors), f32x4.mul(raised, f32x4.splat(0.5)));
}

function relativeDifference(sig: usize, ref: usize): v128 {
  const reference = v128.load(ref);
  return f32x4.div(f32x4.sub(v128.load(sig), reference), reference);
}

function countLanes(counts: v128): i32 {
  return (
    i32x4.extract_lane(counts, 0) +
    i32x4.extract_lane(counts, 1) +
    i32x4.extract_lane(counts, 2) +
    i32x4.extract_lane(counts, 3)
  );
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** JavaScript fills shared memory a byte at a time. */
export function fillBytes(address: usize, byte: u8, size: usize): void {
  memory.fill(address, byte, size);
}

export function swapBytes(row: usize, size: usize): void {
  for (let i: usize = 0; i < size; i += 16) v128.store(row + i, loadBigEndian(row + i));
}

/** How many channels `isPlainPower` looks at, spread evenly over the band. */
const PROBE_COUNT: usize = 64;

/** A quick look at a big-endian row: true if the probed channels are positive, apart from blanks, and not all equal. */
export function isPlainPower(row: usize, channelCount: usize): bool {
  let first: f32 = NaN;
  let varies = false;
  for (let probe: usize = 0; probe < PROBE_COUNT; probe++) {
    const channel = <usize>((<u64>(2 * probe + 1) * channelCount) / (2 * PROBE_COUNT));
    const sample = reinterpret<f32>(bswap<u32>(load<u32>(row + 4 * channel)));
    if (!isFinite(sample)) continue;
    if (sample <= 0) return false;
    if (isNaN(first)) first = sample;
    else if (sample !== first) varies = true;
  }
  return varies;
}

function mixPhases(off: usize, on: usize, from: usize, to: usize, offFactors: v128): void {
  for (let i = from; i < to; i += 16) {
    v128.store(off + i, mixed(loadBigEndian(off + i), loadBigEndian(on + i), offFactors));
  }
}

function sumSingly(off: usize, on: usize, from: usize, to: usize, sums: usize): void {
  for (let i = from; i < to; i += 4) {
    const level = reinterpret<f32>(bswap<u32>(load<u32>(off + i)));
    const step = reinterpret<f32>(bswap<u32>(load<u32>(on + i))) - level;
    if (isFinite(level)) {
      addTo(sums, level);
      addTo(sums + 8, 1);
    }
    if (isFinite(step)) {
      addTo(sums + 16, step);
      addTo(sums + 24, 1);
    }
  }
}

/** For at most PARTIAL_SUM_BYTES. */
function mixAndSumWithBlanks(off: usize, on: usize, from: usize, to: usize, offFactors: v128, sums: usize): void {
  let levels = f32x4.splat(0);
  let steps = f32x4.splat(0);
  let levelCounts = i32x4.splat(0);
  let stepCounts = i32x4.splat(0);
  for (let i = from; i < to; i += 16) {
    const level = loadBigEndian(off + i);
    const raised = loadBigEndian(on + i);
    v128.store(off + i, mixed(level, raised, offFactors));
    const step = f32x4.sub(raised, level);
    levels = f32x4.add(levels, v128.and(level, finiteLanes(level)));
    steps = f32x4.add(steps, v128.and(step, finiteLanes(step)));
    levelCounts = i32x4.sub(levelCounts, finiteLanes(level));
    stepCounts = i32x4.sub(stepCounts, finiteLanes(step));
  }
  addTotals(sums, addLanes(f64x2.splat(0), levels), countLanes(levelCounts));
  addTotals(sums + 16, addLanes(f64x2.splat(0), steps), countLanes(stepCounts));
}

/** Goes on as far as whole groups have no blank, and returns where it stopped. */
function mixAndSumUntilBlank(off: usize, on: usize, from: usize, to: usize, offFactors: v128, sums: usize): usize {
  let levelTotals = f64x2.splat(0);
  let stepTotals = f64x2.splat(0);
  let i = from;
  for (; i + GROUP_BYTES <= to; i += GROUP_BYTES) {
    const a = loadBigEndian(off + i);
    const b = loadBigEndian(off + i + 16);
    const c = loadBigEndian(off + i + 32);
    const d = loadBigEndian(off + i + 48);
    const aOn = loadBigEndian(on + i);
    const bOn = loadBigEndian(on + i + 16);
    const cOn = loadBigEndian(on + i + 32);
    const dOn = loadBigEndian(on + i + 48);
    const steps = sumOfFour(f32x4.sub(aOn, a), f32x4.sub(bOn, b), f32x4.sub(cOn, c), f32x4.sub(dOn, d));
    if (!i32x4.all_true(finiteLanes(steps))) break;
    levelTotals = addLanes(levelTotals, sumOfFour(a, b, c, d));
    stepTotals = addLanes(stepTotals, steps);
    v128.store(off + i, mixed(a, aOn, offFactors));
    v128.store(off + i, mixed(b, bOn, offFactors), 16);
    v128.store(off + i, mixed(c, cOn, offFactors), 32);
    v128.store(off + i, mixed(d, dOn, offFactors), 48);
  }
  addTotals(sums, levelTotals, <f64>((i - from) / 4));
  addTotals(sums + 16, stepTotals, <f64>((i - from) / 4));
  return i;
}

/**
 * One pass over the two big-endian phases of the noise diode. Replaces `off` by offFactor·off + on/2, and returns
 * mean(off) / mean(on − off) over the bytes `from` to `to`. `sums` is 32 bytes of scratch.
 */
export function combineDiodePhases(
  off: usize,
  on: usize,
  size: usize,
  from: usize,
  to: usize,
  offFactor: f32,
  sums: usize,
): f64 {
  const alignedFrom = (from + 15) & ~15;
  const alignedTo = max(alignedFrom, to & ~15);
  memory.fill(sums, 0, 32);
  sumSingly(off, on, from, min(alignedFrom, to), sums);
  sumSingly(off, on, alignedTo, to, sums);
  const offFactors = f32x4.splat(offFactor);
  mixPhases(off, on, 0, alignedFrom, offFactors);
  for (let i = alignedFrom; i < alignedTo; i += PARTIAL_SUM_BYTES) {
    i = mixAndSumUntilBlank(off, on, i, alignedTo, offFactors, sums);
    mixAndSumWithBlanks(off, on, i, min(alignedTo, i + PARTIAL_SUM_BYTES), offFactors, sums);
  }
  mixPhases(off, on, alignedTo, size, offFactors);
  return load<f64>(sums) / load<f64>(sums + 8) / (load<f64>(sums + 16) / load<f64>(sums + 24));
}

/** out = scale·(sig − ref)/ref, or scale·sig if `ref` is 0. Returns how many channels are not blank. */
export function evaluate(out: usize, sig: usize, ref: usize, size: usize, scale: f32): i32 {
  const scales = f32x4.splat(scale);
  const blanks = f32x4.splat(NaN);
  let counts = i32x4.splat(0);
  for (let i: usize = 0; i < size; i += 16) {
    const values = f32x4.mul(ref ? relativeDifference(sig + i, ref + i) : v128.load(sig + i), scales);
    const good = finiteLanes(values);
    v128.store(out + i, v128.bitselect(values, blanks, good));
    counts = i32x4.sub(counts, good);
  }
  return countLanes(counts);
}

function addScaled(at: usize, values: v128, factors: v128): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(f64x2.promote_low_f32x4(values), factors)));
  v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(promoteHigh(values), factors)), 16);
}

/** Goes on as far as whole groups have no blank, and returns where it stopped. */
function addDifferencesUntilBlank(sums: usize, sig: usize, ref: usize, from: usize, to: usize, factors: v128): usize {
  let i = from;
  for (; i + GROUP_BYTES <= to; i += GROUP_BYTES) {
    const a = relativeDifference(sig + i, ref + i);
    const b = relativeDifference(sig + i + 16, ref + i + 16);
    const c = relativeDifference(sig + i + 32, ref + i + 32);
    const d = relativeDifference(sig + i + 48, ref + i + 48);
    if (!i32x4.all_true(finiteLanes(sumOfFour(a, b, c, d)))) break;
    addScaled(sums + 2 * i, a, factors);
    addScaled(sums + 2 * i + 32, b, factors);
    addScaled(sums + 2 * i + 64, c, factors);
    addScaled(sums + 2 * i + 96, d, factors);
  }
  return i;
}

/**
 * sums += factor·(sig − ref)/ref, or factor·sig if `ref` is 0. Blanks are rare, so rather than the weight that
 * each channel gets, `missed` sums the weight that it does not get. Returns how many channels are blank.
 */
export function accumulate(
  sums: usize,
  missed: usize,
  sig: usize,
  ref: usize,
  size: usize,
  factor: f64,
  weight: f64,
): i32 {
  const factors = f64x2.splat(factor);
  let blankCount = 0;
  for (let i: usize = 0; i < size; i += 16) {
    if (ref && i % GROUP_BYTES === 0) i = addDifferencesUntilBlank(sums, sig, ref, i, size, factors);
    if (i === size) break;
    let values = ref ? relativeDifference(sig + i, ref + i) : v128.load(sig + i);
    const good = finiteLanes(values);
    let blankBits = i32x4.bitmask(good) ^ 15;
    if (blankBits) {
      values = v128.and(values, good);
      blankCount += popcnt(blankBits);
      for (; blankBits; blankBits &= blankBits - 1) {
        const lane = missed + 2 * i + 8 * <usize>ctz(blankBits);
        store<f64>(lane, load<f64>(lane) + weight);
      }
    }
    addScaled(sums + 2 * i, values, factors);
  }
  return blankCount;
}

/** Turns `missed` into each channel's weight, and writes the weighted means to `out`; blank where there is no weight. */
export function finishSum(out: usize, sums: usize, missed: usize, size: usize, totalWeight: f64): void {
  const totals = f64x2.splat(totalWeight);
  for (let i: usize = 0; i < 2 * size; i += 16) {
    const weights = f64x2.sub(totals, v128.load(missed + i));
    v128.store(missed + i, weights);
    v128.store64_lane(out + i / 2, f32x4.demote_f64x2_zero(f64x2.div(v128.load(sums + i), weights)), 0);
  }
}

/** out = (1 − share)·a + share·b; where one is blank, the other. */
export function blend(out: usize, a: usize, b: usize, size: usize, share: f32): void {
  const firstShares = f32x4.splat(1 - share);
  const secondShares = f32x4.splat(share);
  for (let i: usize = 0; i < size; i += 16) {
    const first = v128.load(a + i);
    const second = v128.load(b + i);
    const mean = f32x4.add(f32x4.mul(first, firstShares), f32x4.mul(second, secondShares));
    v128.store(out + i, v128.bitselect(v128.bitselect(mean, first, finiteLanes(second)), second, finiteLanes(first)));
  }
}

export function haveSameBlanks(a: usize, b: usize, size: usize): bool {
  let differences = i32x4.splat(0);
  for (let i: usize = 0; i < size; i += 16) {
    differences = v128.or(differences, v128.xor(finiteLanes(v128.load(a + i)), finiteLanes(v128.load(b + i))));
  }
  return !v128.any_true(differences);
}

/** The mean of the channels within `reach` of each one, without blanks. Beyond either end the end channel repeats. */
export function boxcar(out: usize, row: usize, channelCount: i32, reach: i32): void {
  let sum: f64 = 0;
  let count = 0;
  for (let channel = -2 * reach; channel < channelCount; channel++) {
    const entering = load<f32>(row + 4 * <usize>min(max(channel + reach, 0), channelCount - 1));
    if (isFinite(entering)) {
      sum += entering;
      count++;
    }
    if (channel < 0) continue;
    if (!count) sum = 0;
    store<f32>(out + 4 * <usize>channel, <f32>(sum / count));
    const leaving = load<f32>(row + 4 * <usize>max(channel - reach, 0));
    if (isFinite(leaving)) {
      sum -= leaving;
      count--;
    }
  }
}
