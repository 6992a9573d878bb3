// Julian dates and the Gregorian calendar.
import {
  DEGREES_PER_HOUR,
  JD_OF_MJD_ZERO,
  formatDateTime,
  meanSiderealTimeDeg,
  mjdFromUnixMs,
  parseDateTime,
  unixMsFromMjd,
} from "../../../sky/time";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { giveEach, mapArguments } from "../../numerics/arguments";
import { textsOf } from "../../values/convert";
import { DOUBLE, FLOAT, INT, LONG, STRING } from "../../values/types";
import { countOf, dimsOf, fromNumbers, generate, scalar, truth, typeOf, type Value } from "../../values/values";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const FIRST_GREGORIAN_MJD = -100_840;

const monthNumber = (name: string) =>
  MONTHS.findIndex((month) => month.slice(0, 3).toLowerCase() === name.trim().slice(0, 3).toLowerCase()) + 1;

function mjdOf(year: number, month: number, day: number, hours = 0, minutes = 0, seconds = 0): number {
  return (
    mjdFromUnixMs(new Date(0).setUTCFullYear(year, month - 1, 1)) +
    day -
    1 +
    (hours + minutes / 60 + seconds / 3600) / 24
  );
}

function calendarOf(mjd: number) {
  const midnight = Math.floor(mjd);
  const date = new Date(unixMsFromMjd(midnight));
  const year = date.getUTCFullYear();
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hours: 24 * (mjd - midnight),
    dayOfYear: midnight - mjdOf(year, 1, 0),
  };
}

function reducedJulianDate(call: Call): void {
  const [year, month, day, ...time] = call.numbers(0);
  if (day === undefined || time.length > 3)
    throw call.error("the date needs 3 to 6 elements, from the year to the seconds.");
  const mjd = mjdOf(year, month, day, ...time);
  if (mjd < FIRST_GREGORIAN_MJD)
    throw call.error("dates before 15 October 1582 are not supported.", "Give the year in full, and first.");
  call.give(1, () => scalar(DOUBLE, mjd + 0.5));
  if (!call.variable(1)) call.runtime.console.print(`Reduced Julian date: ${(mjd + 0.5).toFixed(5)}`);
}

/** The time zone counts hours east of Greenwich. It is unused if the time is a Julian date. */
function siderealHours(call: Call): void {
  if (call.args.length === 4)
    return giveEach(call, [1, 3], 0, [DOUBLE], (eastDeg, jd) => [
      meanSiderealTimeDeg(jd - JD_OF_MJD_ZERO, eastDeg) / DEGREES_PER_HOUR,
    ]);
  giveEach(call, [1, 2, 3, 4, 5, 6], 0, [DOUBLE], (eastDeg, zone, hours, day, month, year) => [
    meanSiderealTimeDeg(mjdOf(year, month, Math.trunc(day), hours - zone), eastDeg) / DEGREES_PER_HOUR,
  ]);
}

/** A date in any of date_conv's forms, or NaN. */
function readDate(call: Call): number {
  if (typeOf(call.value(0)) === STRING) {
    const iso = call
      .text(0)
      .trim()
      .replace(/^(\d\d?)-([a-z]{3})-(\d{4})/i, (_, day: string, month: string, year: string) =>
        [year, ...[monthNumber(month), day].map((field) => String(field).padStart(2, "0"))].join("-"),
      );
    return parseDateTime(iso)?.mjd ?? NaN;
  }
  const [first, ...rest] = call.numbers(0);
  const inYear = (year: number, day: number, ...time: number[]) => {
    const fullYear = year < 100 ? 1900 + year : year;
    const mjd = mjdOf(fullYear, 1, day, ...time);
    return calendarOf(mjd).year === fullYear ? mjd : NaN;
  };
  if (rest.length === 4) return inYear(first, rest[0], ...rest.slice(1));
  if (rest.length > 0) return NaN;
  return first >= 2_300_000 ? first - JD_OF_MJD_ZERO : inYear(Math.floor(first / 1000), first % 1000);
}

function convertDate(call: Call): Value {
  const mjd = readDate(call);
  const iso = formatDateTime(mjd);
  call.give("bad_date", () => truth(iso === ""));
  if (iso === "" && call.variable("bad_date")) return scalar(INT, -1);
  if (iso === "")
    throw call.error(
      "it cannot read the date.",
      "Give '2024-02-10T05:00:00', '10-FEB-2024 05:00', a Julian date, yyyyddd or [year, day, h, m, s].",
    );
  const hasTime = typeOf(call.value(0)) !== STRING || call.text(0).includes(":");
  const { year, dayOfYear, hours } = calendarOf(mjd);
  switch (call.text(1, "real").trim().slice(0, 1).toUpperCase()) {
    case "R":
      return scalar(DOUBLE, 1000 * year + dayOfYear + hours / 24);
    case "J":
      return scalar(DOUBLE, mjd + JD_OF_MJD_ZERO);
    case "M":
      return scalar(DOUBLE, mjd);
    case "F":
      return hasTime ? iso : iso.slice(0, 10);
    case "S": {
      const month = MONTHS[Number(iso.slice(5, 7)) - 1].slice(0, 3).toUpperCase();
      return `${iso.slice(8, 10).replace(/^0/, " ")}-${month}-${iso.slice(0, 4)}${hasTime ? ` ${iso.slice(11)}` : ""}`;
    }
    case "V": {
      const ms = Math.min(Math.round(hours * 3_600_000), 86_399_999);
      return fromNumbers(FLOAT, [
        year,
        dayOfYear,
        Math.floor(ms / 3_600_000),
        Math.floor(ms / 60_000) % 60,
        (ms % 60_000) / 1000,
      ]);
    }
    default:
      throw call.error("the form must be REAL, STRING, VECTOR, JULIAN, MODIFIED or FITS.");
  }
}

function convertMonths(call: Call): Value {
  const value = call.value(0);
  const dims = countOf(value) === 1 ? [] : dimsOf(value);
  if (typeOf(value) === STRING)
    return fromNumbers(
      INT,
      textsOf(value).map((name) => monthNumber(name) || -1),
      dims,
    );
  return generate(STRING, dims, (i) => {
    const name = MONTHS[call.numbers(0)[i] - 1]?.slice(0, call.flag("short") ? 3 : undefined);
    if (name === undefined) throw call.error("months are numbered from 1 to 12.");
    return call.flag("up") ? name.toUpperCase() : call.flag("low") ? name.toLowerCase() : name;
  });
}

export const routines = (): Declaration[] => [
  procedure("jdcnv, year, month, day, hours, jd", (call) =>
    giveEach(call, [0, 1, 2, 3], 4, [DOUBLE], (year, month, day, hours) => [
      mjdOf(year, month, Math.trunc(day), hours) + JD_OF_MJD_ZERO,
    ]),
  ),
  procedure("daycnv, jd, year, [month], [day], [hours]", (call) =>
    giveEach(call, [0], 1, [LONG, LONG, LONG, DOUBLE], (jd) => {
      const { year, month, day, hours } = calendarOf(jd - JD_OF_MJD_ZERO);
      return [year, month, day, hours];
    }),
  ),
  procedure("juldate, date, [reduced_jd]", reducedJulianDate),
  procedure("ct2lst, lst, longitude, zone, time, [day], [month], [year]", siderealHours),
  func("date_conv(date, [form], bad_date=)", convertDate),
  func("ymd2dn(year, month, day)", (call) =>
    mapArguments(call, [0, 1, 2], INT, (year, month, day) => mjdOf(year, month, day) - mjdOf(year, 1, 0)),
  ),
  procedure("ydn2md, year, day_of_year, month, day", (call) =>
    giveEach(call, [0, 1], 2, [LONG, LONG], (year, dayOfYear) => {
      const date = calendarOf(mjdOf(year, 1, dayOfYear));
      if (date.year !== year) throw call.error(`${year} has no day ${dayOfYear}.`);
      return [date.month, date.day];
    }),
  ),
  func("month_cnv(month, /up, /low, /short)", convertMonths),
  procedure("get_date, date, /timetag", (call) =>
    call.give(0, () => new Date().toISOString().slice(0, call.flag("timetag") ? 19 : 10)),
  ),
  procedure("get_juldate, jd", (call) =>
    call.give(0, () => scalar(DOUBLE, mjdFromUnixMs(Date.now()) + JD_OF_MJD_ZERO)),
  ),
];
