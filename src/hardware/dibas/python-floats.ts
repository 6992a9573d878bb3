// A Player is written in Python 2, where 1001 / 2 is 500. JavaScript cannot tell 1001.0 from 1001, so the Dealer knows
// which arguments are real numbers. Counts, flags and register values stay integers.
import { PythonFloat } from "../python-json";
import type { Arguments } from "../remote";

const REAL_PARAMETERS = [
  ...["exposure", "scan_length", "hwexposr", "subband_freq", "obs_frequency", "integration_time", "tfold", "dm"],
  ...["scale", "scale_i", "scale_q", "scale_u", "scale_v", "scale_p0", "scale_p1"],
];

/** For each method, the position and the keywords of its real arguments. */
const REAL_ARGUMENTS = new Map<string, { positions: readonly number[]; keywords: readonly string[] }>([
  ["bank.set_mode", { positions: [1], keywords: ["bandwidth"] }],
  ["bank.set_param", { positions: [], keywords: REAL_PARAMETERS }],
  ["bank.add_switching_state", { positions: [0], keywords: ["duration"] }],
  ["bank.set_gbt_ss", { positions: [0], keywords: ["period"] }],
  ["bank.valon.set_frequency", { positions: [1, 2], keywords: ["freq", "frequency", "chan_spacing"] }],
]);

export function withPythonFloats(object: string, proc: string, given: Arguments): Arguments {
  const real = REAL_ARGUMENTS.get(`${object}.${proc}`);
  if (!real) return given;
  const args = given.args.map((value, position) => (real.positions.includes(position) ? asFloats(value) : value));
  const keywords = Object.entries(given.kwargs).map(([name, value]) => [
    name,
    real.keywords.includes(name) ? asFloats(value) : value,
  ]);
  return { args, kwargs: Object.fromEntries(keywords) };
}

function asFloats(value: unknown): unknown {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], asFloats);
  return typeof value === "number" || typeof value === "bigint" ? new PythonFloat(Number(value)) : value;
}
