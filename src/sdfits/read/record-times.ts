import { distinctValues } from "../../fits/column-values";
import { parseSexagesimal } from "../../sky/sexagesimal";
import { SECONDS_PER_DAY, formatDateTime, formatTimestamp, parseDateTime, type ObservationTime } from "../../sky/time";
import { constant, mapReader, mapRepeating, type Reader, type VirtualColumns, type Warn } from "./virtual-columns";

const UNKNOWN_TIME: ObservationTime = { date: "", utc: 0, mjd: 0 };

export interface RecordTimes {
  readonly start: Reader<ObservationTime>;
  /** DATE-OBS, with its time of day. */
  readonly text: Reader<string>;
  /** The start of the scan. */
  readonly timestamp: Reader<string>;
}

function later({ utc, mjd }: ObservationTime, seconds: number): ObservationTime {
  const midnight = Math.round(mjd - utc / SECONDS_PER_DAY);
  const days = Math.floor((utc + seconds) / SECONDS_PER_DAY);
  return {
    date: formatDateTime(midnight + days).slice(0, 10),
    utc: utc + seconds - days * SECONDS_PER_DAY,
    mjd: midnight + (utc + seconds) / SECONDS_PER_DAY,
  };
}

/** A TIME axis counts from DATE-OBS. So does a TIME column, unless both give the time of day. */
function secondsAfterDate(columns: VirtualColumns, date: Reader<ObservationTime>): Reader<number> | undefined {
  const column = columns.find("TIME");
  if (!column) return undefined;
  const seconds = column.texts()(0).includes(":")
    ? mapReader(column.texts(), (clock) => 3600 * (parseSexagesimal(clock) ?? 0))
    : (columns.quantity("time of day", "TIME") ?? constant(0));
  const isTimeOfDay = !columns.find("TIME_AXIS") && date(0).utc > 120 && Math.abs(seconds(0) - date(0).utc) < 60;
  return isTimeOfDay ? (record) => seconds(record) - date(record).utc : seconds;
}

/** Without TIMESTAMP, a scan is a run of records with one number and one source, and starts with the first. */
function scanStarts(columns: VirtualColumns, start: Reader<ObservationTime>, recordCount: number): string[] {
  const [scan, source] = ["SCAN", "OBJECT"].map((name) => columns.texts(name) ?? constant(""));
  let current = { scan: "", source: "", timestamp: "" };
  return Array.from({ length: recordCount }, (_, record) => {
    if (record === 0 || scan(record) !== current.scan || source(record) !== current.source) {
      const { mjd } = start(record);
      current = { scan: scan(record), source: source(record), timestamp: mjd === 0 ? "" : formatTimestamp(mjd) };
    }
    return current.timestamp;
  });
}

export function recordTimes(columns: VirtualColumns, recordCount: number, warn: Warn): RecordTimes {
  const system = columns.firstText("TIMESYS").toUpperCase();
  if (!["", "UTC", "UT", "UT1"].includes(system)) warn(`its times are ${system}, and are read as though they were UTC`);

  const dateText = columns.texts("DATE-OBS") ?? constant("");
  const date = mapRepeating(
    dateText,
    (text) =>
      parseDateTime(text.length === 8 ? text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3") : text) ?? UNKNOWN_TIME,
  );
  if (dateText(0).trim() !== "" && date(0) === UNKNOWN_TIME) {
    warn(`its DATE-OBS '${dateText(0)}' is not understood, so nothing that needs the time can be computed`);
  }
  const seconds = secondsAfterDate(columns, date);
  const start: Reader<ObservationTime> = seconds
    ? (record) => (date(record) === UNKNOWN_TIME ? UNKNOWN_TIME : later(date(record), seconds(record) || 0))
    : date;

  const stored = columns.texts("TIMESTAMP") ?? constant("");
  let starts: string[] | undefined;
  const storedOrStart = (record: number) =>
    stored(record) || (starts ??= scanStarts(columns, start, recordCount))[record];
  return {
    start,
    text: seconds ? mapRepeating((record) => start(record).mjd, formatDateTime) : dateText,
    timestamp: distinctValues(stored, recordCount).includes("") ? storedOrStart : stored,
  };
}
