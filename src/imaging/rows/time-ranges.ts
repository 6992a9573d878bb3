// CASA's timerange: `T0~T1`, `T0+dT`, `>T0`, `<T1`, or one time. A time is `YYYY/MM/DD/hh:mm:ss.s`, in UTC.
import { SECONDS_PER_DAY, formatDateTime, parseDateTime } from "../../sky/time";
import { UserError } from "../../support/user-error";
import { splitTerms, type Term } from "./selection-syntax";

/** An integration, in seconds since MJD 0. */
export interface Integration {
  readonly middleS: number;
  readonly durationS: number;
}

/** Times are written to a hundredth of a second, and one that was copied from a listing must match. */
const TOLERANCE_S = 0.005;
const TIME = /^(?:(?:(?:(\d{4})[/-])?(\d\d?)[/-])?(\d\d?)[/T ])?(\d\d?:\d\d?(?::\d\d?(?:\.\d*)?)?)$/;
const DATE = /^\d{4}[/-]\d\d?[/-]\d\d?$/;

function malformed(text: string): UserError {
  return new UserError(
    `timerange: cannot read '${text.slice(0, 60)}'.`,
    "Write it as '2020/02/09/22:50:00~22:55:00', '22:50:00+0:05:00' or '>22:50:00'.",
  );
}

function clockSeconds(clock: string): number {
  const [hours, minutes, seconds = 0] = clock.split(":").map(Number);
  return minutes < 60 && seconds < 61 ? 3600 * hours + 60 * minutes + seconds : NaN;
}

/** What the text leaves out of the date is taken from `defaultS`. NaN if it is no time. */
function secondsOf(text: string, defaultS: number): number {
  const parts = TIME.exec(DATE.test(text) ? `${text}/0:0` : text);
  if (!parts) return NaN;
  const defaults = formatDateTime(Math.floor(defaultS / SECONDS_PER_DAY)).split(/[-T]/);
  const date = [0, 1, 2].map((i) => (parts[i + 1] ?? defaults[i] ?? "").padStart(2, "0")).join("-");
  const clockS = clockSeconds(parts[4]);
  return clockS <= SECONDS_PER_DAY ? (parseDateTime(date)?.mjd ?? NaN) * SECONDS_PER_DAY + clockS : NaN;
}

function spanOf(text: string, firstS: number): [fromS: number, toS: number] {
  if (text.startsWith(">")) return [secondsOf(text.slice(1).trim(), firstS), Infinity];
  if (text.startsWith("<")) return [-Infinity, secondsOf(text.slice(1).trim(), firstS)];
  const [from, to, ...surplus] = text.split(/[~+]/).map((end) => end.trim());
  const fromS = surplus.length > 0 ? NaN : secondsOf(from, firstS);
  if (to === undefined) return [fromS, fromS];
  if (text.includes("+")) return [fromS, /^\d+:[\d:.]+$/.test(to) ? fromS + clockSeconds(to) : NaN];
  const toS = secondsOf(to, fromS);
  const passesMidnight = toS < fromS && /^\d+:/.test(to);
  return [fromS, passesMidnight ? toS + SECONDS_PER_DAY : toS];
}

/** A time without a date falls on the day of `firstS`. A range takes the integrations whose middles lie in it. */
export function parseTimeRanges(expression: string, firstS: number): Term<Integration>[] {
  return splitTerms("timerange", expression, /,/).map((text) => {
    const [fromS, toS] = spanOf(text, firstS);
    if (!(fromS <= toS)) throw malformed(text);
    const isOneTime = !/[~+<>]/.test(text);
    const matches = ({ middleS, durationS }: Integration) => {
      const marginS = TOLERANCE_S + (isOneTime ? durationS / 2 : 0);
      return middleS >= fromS - marginS && middleS <= toS + marginS;
    };
    return { text, excludes: false, matches };
  });
}

/** The span of some times, as `timerange` would write it. */
export function describeTimes(timesS: readonly number[]): string {
  const ends = [timesS.reduce((a, b) => Math.min(a, b)), timesS.reduce((a, b) => Math.max(a, b))];
  return ends.map((seconds) => formatDateTime(seconds / SECONDS_PER_DAY).replace(/[-T]/g, "/")).join("~");
}
