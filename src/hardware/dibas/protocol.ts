// The shapes that pass between a Dealer and a Player.
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";

/** How a Player declines a call, and how a Dealer stands in for a reply that it did not get. */
export type PlayerRefusal = [false, string];

/** The refusal of a Player that has no mode. */
export const NO_MODE = "No backend selected!";

/** The levels of a phase in `set_gbt_ss`, as in `[0.5, SWbits.REF, SWbits.CALON, 0.002]`. */
export const SWbits = Object.freeze({
  /** The signal phase. */
  SIG: 0,
  /** The reference phase. */
  REF: 1,
  /** The noise diode is on. */
  CALON: 1,
  /** The noise diode is off. */
  CALOFF: 0,
});

/** `scan_status` also begins with false, when idle, but has three elements. */
export function isRefusal(reply: unknown): reply is PlayerRefusal {
  return Array.isArray(reply) && reply.length === 2 && reply[0] === false && typeof reply[1] === "string";
}

/** The Python exception that a Player raised. */
export interface PlayerException {
  /** The name of its class, such as `KeyError`. */
  readonly className: string;
  /** Its text. */
  readonly message: string;
  /** The frames of its traceback, as Python prints them. */
  readonly traceback: readonly string[];
}

/** Players before October 2013 send the bare triple, which only its traceback tells from data. */
export function exceptionIn(reply: unknown): PlayerException | undefined {
  const wrapped = isPlainObject(reply) && Object.keys(reply).length === 1 ? reply.EXCEPTION : undefined;
  const triple = wrapped ?? reply;
  if (!Array.isArray(triple) || triple.length !== 3) return undefined;
  const [className, message, traceback]: unknown[] = triple;
  if (typeof className !== "string" || typeof message !== "string" || !Array.isArray(traceback)) return undefined;
  const isTraceback = traceback.length > 0 && traceback.every((frame) => String(frame).startsWith('  File "'));
  return wrapped || isTraceback ? { className, message, traceback: traceback.map(String) } : undefined;
}

/** A call to one Player failed. */
export class PlayerError extends UserError {
  /** @internal The time ran out although the Player was there, as when it is serving another call. */
  busy = false;

  /** @internal */
  constructor(
    /** The name of the bank, such as `BANKA`. */
    readonly bank: string,
    /**
     * How far the call came: `unsent` if it never left, `unanswered` if it left and may have run, and `raised` if the
     * Player threw.
     */
    readonly outcome: "unsent" | "unanswered" | "raised",
    problem: string,
    remedy: string,
    /** What the Player threw, if the outcome is `raised`. */
    readonly exception?: PlayerException,
  ) {
    super(problem, remedy);
  }
}

/** Year, month from 1, day, hour, minute, second and microsecond, in UTC. */
export function timeArray(unixMs: number): number[] {
  const fields = new Date(unixMs).toISOString().split(/\D/, 7).map(Number);
  return [...fields.slice(0, 6), 1000 * fields[6]];
}

/** Undefined unless the value is 3 to 7 integers that name a real moment, as Python's datetime demands. */
export function unixMsOfTimeArray(value: unknown): number | undefined {
  if (!Array.isArray(value) || value.length < 3 || value.length > 7 || !value.every(Number.isInteger)) return undefined;
  const [year, month, day, hour = 0, minute = 0, second = 0, microsecond = 0] = value as number[];
  const unixMs = Date.UTC(year, month - 1, day, hour, minute, second);
  if (!(year >= 1970 && year < 9999 && unixMs >= 0 && microsecond >= 0 && microsecond < 1e6)) return undefined;
  const asGiven = timeArray(unixMs).every((field, position) => position === 6 || field === (value[position] ?? 0));
  return asGiven ? unixMs + Math.ceil(microsecond / 1000) : undefined;
}

export function formatTime(unixMs: number): string {
  return new Date(unixMs).toISOString().slice(0, 19).replace("T", " ");
}

/** A start time as users give it: a Date, ISO 8601 text in UTC, or the protocol's array. */
export function requireStartTime(time: unknown): number {
  const unixMs = unixMsOfTimeArray(fieldsOf(time));
  if (unixMs !== undefined) return unixMs;
  const remedy = "Give a Date, text such as '2026-01-02T03:04:05Z', or [year, month, day, hour, minute, second].";
  throw new UserError(`The start time ${String(time)} is not a time in UTC.`, remedy);
}

function fieldsOf(time: unknown): unknown {
  if (ArrayBuffer.isView(time)) return Array.from(time as Int32Array);
  if (typeof time === "string") {
    const parts = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d)(\.\d+)?)? ?(?:Z|UTC|\+00:?00)?$/.exec(time.trim());
    const fields = parts?.slice(1).map((part) => Number(part ?? 0));
    return fields && [...fields.slice(0, 6), Math.floor(1e6 * fields[6])];
  }
  const unixMs = (time as Partial<Date> | null)?.getTime?.();
  return Number.isFinite(unixMs) ? timeArray(Number(unixMs)) : time;
}
