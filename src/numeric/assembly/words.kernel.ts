// Single passes over 32-bit words. `size` is in bytes, and is a multiple of 16.

/** Mixes each fourth word into one of the four hashes at `lanes`. */
export function hashWords(lanes: usize, words: usize, size: usize): void {
  let hashes = v128.load(lanes);
  for (let at = words; at < words + size; at += 16) {
    const rotated = v128.or(i32x4.shl(hashes, 13), i32x4.shr_u(hashes, 19));
    hashes = i32x4.mul(v128.xor(rotated, v128.load(at)), i32x4.splat(<i32>0x9e3779b1));
  }
  v128.store(lanes, hashes);
}

/** Makes floats big-endian, and widens the four least and four greatest values at `limits`. Blanks are passed over. */
export function swapAndWiden(limits: usize, floats: usize, size: usize): void {
  let least = v128.load(limits);
  let greatest = v128.load(limits, 16);
  for (let at = floats; at < floats + size; at += 16) {
    const values = v128.load(at);
    least = f32x4.pmin(least, values);
    greatest = f32x4.pmax(greatest, values);
    v128.store(at, i8x16.swizzle(values, i8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)));
  }
  v128.store(limits, least);
  v128.store(limits, greatest, 16);
}
