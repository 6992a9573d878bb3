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

function random(call: Call, isNormal: boolean): Value {
  const state = stateFrom(call);
  const type = call.flag("long") ? LONG : call.flag("double") ? DOUBLE : FLOAT;
  const next = type === LONG ? nextLong : isNormal ? nextNormal : type === DOUBLE ? nextDouble : nextFloat;
  const array = allocate(type, dimensionsFrom(call.values(1)));
  const numbers = array.data as Numbers;
  for (let i = 0; i < numbers.length; i++) numbers[i] = next(state);
  call.give(0, () => new IdlArray(ULONG, state));
  return unwrapped(array);
}

export const routines = (): Declaration[] => [
  func("randomu(seed, ..., /double, /long, /normal, /uniform)", (call) => random(call, call.flag("normal"))),
  func("randomn(seed, ..., /double, /long, /normal, /uniform)", (call) => random(call, !call.flag("uniform"))),
];
