/** Seeded uniform deviates in (0, 1): a Weyl sequence through an integer hash. */
export function uniformDeviates(seed: number): () => number {
  let state = Math.imul(seed, 0x2545f491);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** Seeded deviates of a unit normal distribution, by the method of Box and Muller. */
export function normalDeviates(seed: number): () => number {
  const uniform = uniformDeviates(seed);
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
