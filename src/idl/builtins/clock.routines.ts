import { MS_PER_DAY } from "../../sky/time";
import { inLocalTime, timeText } from "../../support/time-text";
import { elementReader, resultDims } from "../values/operators";
import { toNumber } from "../values/convert";
import { readField, structureOf } from "../values/structures";
import { DOUBLE, LONG } from "../values/types";
import { dimsOf, fromNumbers, generate, scalar, type Value } from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";

const UNIX_EPOCH_JD = 2440587.5;
const FIRST_GREGORIAN_JD = 2299160.5;

function systemTime(call: Call): Value {
  const nowMs = call.has(1) ? call.number(1) * 1000 : performance.timeOrigin + performance.now();
  if (call.flag("seconds") || call.number(0, 0) !== 0) return scalar(DOUBLE, nowMs / 1000);
  const shownMs = call.flag("utc") ? nowMs : inLocalTime(nowMs);
  return call.flag("julian") ? scalar(DOUBLE, UNIX_EPOCH_JD + shownMs / MS_PER_DAY) : timeText(shownMs);
}

function requireGregorian(call: Call, julianDay: number): number {
  if (julianDay >= FIRST_GREGORIAN_JD) return julianDay;
  throw call.error("dates before 15 October 1582 are not supported.", "Check the order: month, day, year.");
}

function julianDay(call: Call): Value {
  const values = call.values();
  const parts = values.map((value) => elementReader(value, DOUBLE));
  const shortest = values.reduce((a, b) => (resultDims(a, b) === dimsOf(a) ? a : b));
  const type = values.length > 3 ? DOUBLE : LONG;
  return generate(type, dimsOf(shortest), (i) => {
    const [month, day, year, hour = 12, minute = 0, second = 0] = parts.map((part) => toNumber(part(i)));
    const midnight = UNIX_EPOCH_JD + new Date(0).setUTCFullYear(year, month - 1, day) / MS_PER_DAY;
    return scalar(type, requireGregorian(call, midnight + (hour + minute / 60 + second / 3600) / 24));
  });
}

function calendarDate(call: Call): void {
  // A Julian day in a double is good to 40 microseconds, so a whole minute must not come out as 59.99998 s.
  const timesMs = Array.from(
    call.numbers(0),
    (day) => Math.round((requireGregorian(call, day) - UNIX_EPOCH_JD) * MS_PER_DAY * 10) / 10,
  );
  const dates = timesMs.map((ms) => new Date(Math.floor(ms)));
  const dims = dimsOf(call.value(0));
  const readers = [
    (date: Date) => date.getUTCMonth() + 1,
    (date: Date) => date.getUTCDate(),
    (date: Date) => date.getUTCFullYear(),
    (date: Date) => date.getUTCHours(),
    (date: Date) => date.getUTCMinutes(),
  ];
  readers.forEach((read, i) => call.give(i + 1, () => fromNumbers(LONG, dates.map(read), dims)));
  call.give(6, () =>
    fromNumbers(
      DOUBLE,
      timesMs.map((ms) => (ms - Math.floor(ms / 60_000) * 60_000) / 1000),
      dims,
    ),
  );
}

const nowSeconds = () => performance.now() / 1000;

function elapsedSeconds(call: Call): number {
  const started = call.has(0) ? toNumber(readField(call.value(0), "time")) : call.runtime.ticSeconds;
  if (started === undefined) throw call.error("no clock has been started.", "Call tic first.");
  return nowSeconds() - started;
}

export const routines = (): Declaration[] => [
  func("systime([seconds], [elapsed], /seconds, /julian, /utc)", systemTime),
  func("julday(month, day, year, [hour], [minute], [second])", julianDay),
  procedure("caldat, julian, month, [day], [year], [hour], [minute], [second]", calendarDate),
  procedure("wait, seconds", (call) => {
    call.runtime.context.workspace.plotter.flush();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, call.number(0) * 1000 || 0);
  }),
  procedure("tic", (call) => (call.runtime.ticSeconds = nowSeconds())),
  func("tic([name])", (call) =>
    structureOf([
      ["name", call.text(0, "")],
      ["time", scalar(DOUBLE, (call.runtime.ticSeconds = nowSeconds()))],
    ]),
  ),
  procedure("toc, [clock]", (call) =>
    call.runtime.console.print(`% Time elapsed: ${elapsedSeconds(call).toFixed(6)} seconds.`),
  ),
  func("toc([clock])", (call) => scalar(DOUBLE, elapsedSeconds(call))),
];
