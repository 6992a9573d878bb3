// Days of the year, FITS dates and sidereal time.
import { clamp } from "../../numeric/rounding";
import { isUt1Measured, ut1MinusUtcSeconds } from "../../sky/earth-rotation";
import { JD_OF_MJD_ZERO, MS_PER_DAY, SECONDS_PER_DAY, meanSiderealTimeDeg, unixMsFromMjd } from "../../sky/time";
import { RADIANS_PER_DEGREE } from "../../sky/vectors";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments } from "../numerics/arguments";
import { toNumber } from "../values/convert";
import { readField, structureOf } from "../values/structures";
import { DOUBLE, FLOAT, INT, LONG, STRING } from "../values/types";
import { dimsOf, fromNumbers, generate, long, longs, scalar, typeOf, type Value } from "../values/values";
import { int, note } from "./arguments";
import { GREEN_BANK } from "./site";

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const MAX_DECIMALS = 6;

const isLeapYear = (year: number) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const daysBefore = (month: number, year: number) =>
  DAYS_BEFORE_MONTH[month - 1] + Number(month > 2 && isLeapYear(year));

function dayAndMonth(call: Call): Value {
  const year = call.integer(1);
  const day = clamp(call.integer(0), 1, isLeapYear(year) ? 366 : 365);
  const month = 1 + DAYS_BEFORE_MONTH.findLastIndex((_, i) => daysBefore(i + 1, year) < day);
  return longs([day - daysBefore(month, year), month]);
}

function parseFitsDate(call: Call): Value {
  const given = call.value(0);
  const text = typeof given === "string" ? given.trim().replace(/^(\d\d)\/(\d\d)\/(\d\d)$/, "19$3-$2-$1") : "";
  const date = /^(\d{4})-(\d\d)-(\d\d)(.*)$/.exec(text);
  if (!date) {
    note(call, "it needs one string such as '2021-02-10T07:38:37.5', and gives -1");
    return long(-1);
  }
  const time = /^T(\d\d):(\d\d):(\d\d(?:\.\d*)?)Z?$/.exec(date[4] || "T00:00:00");
  if (!time) note(call, `the time in '${text}' is not of the form Thh:mm:ss, so it is taken as 0`);
  return fromNumbers(DOUBLE, [...date.slice(1, 4), ...(time?.slice(1) ?? [0, 0, 0])].map(Number));
}

/** Whole seconds are truncated. Decimals are rounded, and carry into the minute and the day. */
function makeFitsDate(call: Call): Value {
  const decimals = clamp(call.integer("precision", 0), 0, MAX_DECIMALS);
  if (typeOf(call.value(0)) === FLOAT) note(call, "a single-precision MJD is good to only 6 minutes; give a double");
  const mjds = call.numbers(0);
  return generate(STRING, dimsOf(call.value(0)), (i) => {
    const day = Math.floor(mjds[i]);
    // A double holds an MJD to a microsecond, so a whole second may be stored just short of itself.
    const seconds = (mjds[i] - day) * SECONDS_PER_DAY + (decimals > 0 ? 0 : 1e-6);
    const [whole, fraction] = (decimals > 0 ? seconds : Math.floor(seconds)).toFixed(decimals).split(".");
    const date = new Date(unixMsFromMjd(day) + 1000 * Number(whole));
    if (!(date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999))
      throw call.error(`${mjds[i]} is not a modified Julian date.`, "Subtract 2400000.5d from a Julian date.");
    return date.toISOString().slice(0, 19) + (fraction ? `.${fraction}` : "");
  });
}

function siderealTime(call: Call): Value {
  const longitudeDeg = call.number("obslong", GREEN_BANK[0]);
  return mapArguments(call, [0], DOUBLE, (jd) => {
    const mjd = jd - JD_OF_MJD_ZERO;
    return meanSiderealTimeDeg(mjd + ut1MinusUtcSeconds(mjd) / SECONDS_PER_DAY, longitudeDeg) * RADIANS_PER_DEGREE;
  });
}

/** UT1 − UTC as a straight line through one day. Its slope is taken up to noon, which no leap second precedes. */
function ut1Line(call: Call): Value {
  const midnight = Math.floor(call.number(0) - JD_OF_MJD_ZERO);
  const isKnown = isUt1Measured(midnight + 0.5);
  const offsetMs = (mjd: number) => (isKnown ? 1000 * ut1MinusUtcSeconds(mjd) : 0);
  const line = {
    juldatatoff: midnight + JD_OF_MJD_ZERO,
    offset: offsetMs(midnight),
    rate: 2 * (offsetMs(midnight + 0.5) - offsetMs(midnight)),
  };
  call.give(1, () => structureOf(Object.entries(line).map(([tag, value]) => [tag, scalar(DOUBLE, value)])));
  return int(isKnown);
}

function ut1MinusUtcDays(call: Call): Value {
  const [start, offsetMs, rate] = ["juldatatoff", "offset", "rate"].map((tag) =>
    toNumber(readField(call.value(1), tag)),
  );
  return mapArguments(call, [0], DOUBLE, (jd) => (offsetMs + rate * (jd - start)) / MS_PER_DAY);
}

export const routines = (): Declaration[] => [
  func("isleapyear(year)", (call) => mapArguments(call, [0], INT, (year) => Number(isLeapYear(year)))),
  func("daynotodm(day_number, year)", dayAndMonth),
  func("dmtodayno(day, month, year)", (call) =>
    mapArguments(call, [0, 1, 2], LONG, (day, month, year) => day + daysBefore(clamp(Math.trunc(month), 1, 12), year)),
  ),
  func("fitsdateparse(text)", parseFitsDate),
  func("makefitsdate(mjd, precision=)", makeFitsDate),
  func("juldaytolmst(jd, obslong=)", siderealTime),
  func("utcinfoinp(jd, info)", ut1Line),
  func("utctout1(jd, info)", ut1MinusUtcDays),
];
