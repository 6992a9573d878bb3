// The Mersenne Twister MT19937 (Matsumoto and Nishimura, 1998), which IDL has used since 8.2.2.
import { DOUBLE, FLOAT, LONG, ULONG, type Numbers } from "../values/types";
import { allocate, countOf, IdlArray, unwrapped, type Value } from "../values/values";
import { func, type Call, type Declaration } from "./builtin";
import { dimensionsFrom } from "./creation.routines";

const WORDS = 624;
const MIDDLE = 397;
const LARGEST_FLOAT_BELOW_ONE = 1 - 2 ** -24;

/** The words, and then the position among them. The seed variable carries it from call to call. */
function stateFrom(call: Call): Uint32Array {
  if (countOf(call.optional(0)) === WORDS + 1) return Uint32Array.from(call.numbers(0));
  const state = new Uint32Array(WORDS + 1);
  state[0] = call.has(0) ? call.numbers(0)[0] : Math.random() * 2 ** 32;
  for (let i = 1; i < WORDS; i++) state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  state[WORDS] = WORDS;
  return state;
}

function nextWord(state: Uint32Array): number {
  if (state[WORDS] >= WORDS) {
    for (let i = 0; i < WORDS; i++) {
      const joined = (state[i] & 0x80000000) | (state[(i + 1) % WORDS] & 0x7fffffff);
      state[i] = state[(i + MIDDLE) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    }
    state[WORDS] = 0;
  }
  let word = state[state[WORDS]++];
  word ^= word >>> 11;
  word ^= (word << 7) & 0x9d2c5680;
  word ^= (word << 15) & 0xefc60000;
  return (word ^ (word >>> 18)) >>> 0;
}

const nextDouble = (state: Uint32Array) => ((nextWord(state) >>> 5) * 2 ** 26 + (nextWord(state) >>> 6)) / 2 ** 53;
const nextFloat = (state: Uint32Array) => Math.min(nextWord(state) / 2 ** 32, LARGEST_FLOAT_BELOW_ONE);
const nextLong = (state: Uint32Array) => nextWord(state) >>> 1;

/** Box and Muller's transform. */
const nextNormal = (state: Uint32Array) =>
  Math.sqrt(-2 * Math.log(1 - nextDouble(state))) * Math.cos(2 * Math.PI * nextDouble(state));

/** Marsaglia and Tsang's method (2000), for an order of 1 or more. */
function nextGamma(state: Uint32Array, order: number): number {
  const d = order - 1 / 3;
  for (;;) {
    const x = nextNormal(state);
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(1 - nextDouble(state)) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** Up to this size, trials and events are counted one by one. Larger problems are halved first (Knuth, 3.4.1). */
const MAX_COUNTED = 16;

function nextBinomial(state: Uint32Array, trials: number, chance: number): number {
  if (trials <= MAX_COUNTED) return Array.from({ length: trials }).filter(() => nextDouble(state) < chance).length;
  const rank = 1 + Math.floor(trials / 2);
  const below = nextGamma(state, rank);
  const middle = below / (below + nextGamma(state, trials + 1 - rank));
  if (middle >= chance) return nextBinomial(state, rank - 1, chance / middle);
  return rank + nextBinomial(state, trials - rank, (chance - middle) / (1 - middle));
}

function nextPoisson(state: Uint32Array, mean: number): number {
  if (mean > MAX_COUNTED) {
    const events = Math.floor((7 / 8) * mean);
    const time = nextGamma(state, events);
    return time < mean ? events + nextPoisson(state, mean - time) : nextBinomial(state, events - 1, mean / time);
  }
  let count = 0;
  for (let product = nextDouble(state); product > Math.exp(-mean); product *= nextDouble(state)) count++;
  return count;
}

const MAX_PARAMETER = 2 ** 53;

function otherDistribution(call: Call): ((state: Uint32Array) => number) | undefined {
  const parameter = (name: string, value: number, lowest: number, highest = MAX_PARAMETER) => {
    if (value >= lowest && value <= highest) return value;
    throw call.error(`${name} cannot be ${value}.`, `It must be from ${lowest} to ${highest}.`);
  };
  if (call.has("poisson")) {
    const mean = parameter("poisson", call.number("poisson"), 0);
    return (state) => nextPoisson(state, mean);
  }
  if (call.has("gamma")) {
    const order = parameter("gamma", call.integer("gamma"), 1);
    return (state) => nextGamma(state, order);
  }
  if (!call.has("binomial")) return undefined;
  const trials = parameter("the number of trials", Math.trunc(call.numbers("binomial")[0]), 0);
  const chance = parameter("the chance of a trial", call.numbers("binomial")[1], 0, 1);
  return (state) => nextBinomial(state, trials, chance);
}

function random(call: Call, isNormal: boolean): Value {
  const state = stateFrom(call);
  const type = call.flag("long") ? LONG : call.flag("double") ? DOUBLE : FLOAT;
  const uniform = type === DOUBLE ? nextDouble : nextFloat;
  const next = type === LONG ? nextLong : (otherDistribution(call) ?? (isNormal ? nextNormal : uniform));
  const array = allocate(type, dimensionsFrom(call.values(1)));
  const numbers = array.data as Numbers;
  for (let i = 0; i < numbers.length; i++) numbers[i] = next(state);
  call.give(0, () => new IdlArray(ULONG, state));
  return unwrapped(array);
}

export const routines = (): Declaration[] => [
  func("randomu(seed, ..., /double, /long, /normal, /uniform, poisson=, gamma=, binomial=)", (call) =>
    random(call, call.flag("normal")),
  ),
  func("randomn(seed, ..., /double, /long, /normal, /uniform, poisson=, gamma=, binomial=)", (call) =>
    random(call, !call.flag("uniform")),
  ),
];
