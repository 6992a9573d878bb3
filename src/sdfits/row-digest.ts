const SPACE = 0x20;

/** Where a row's samples lie among its bytes. */
export interface SampleSpan {
  readonly offset: number;
  readonly bytes: number;
}

/** One round of a multiply-and-rotate hash. The rotation lets a word's high bits reach the low ones. */
function mix(hash: number, word: number): number {
  return Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);
}

/**
 * Eight hexadecimal digits that tell one stored row from another. This is part of the history format, and must not
 * change. Outside the samples a space counts as a NUL, because programs that copy a row pad its text with either.
 */
export function rowDigest(row: Uint8Array, samples: SampleSpan): string {
  const view = new DataView(row.buffer, row.byteOffset, row.length);
  const samplesEnd = samples.offset + samples.bytes - (samples.bytes % 4);
  let hash = row.length;
  for (let at = 0; at < samples.offset; at++) hash = mix(hash, row[at] === SPACE ? 0 : row[at]);
  for (let at = samples.offset; at < samplesEnd; at += 4) hash = mix(hash, view.getInt32(at));
  for (let at = samplesEnd; at < row.length; at++) hash = mix(hash, row[at] === SPACE ? 0 : row[at]);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
