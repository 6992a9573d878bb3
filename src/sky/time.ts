import { wrap } from "./vectors";

export const SECONDS_PER_DAY = 86_400;
export const MS_PER_DAY = 1000 * SECONDS_PER_DAY;
export const DEGREES_PER_HOUR = 15;
export const MJD_OF_J2000 = 51_544.5;
export const JD_OF_MJD_ZERO = 2_400_000.5;
const MJD_OF_UNIX_EPOCH = 40_587;

/** Every day counts 86,400 s, as in Unix time, so a leap second has no MJD of its own. */
export function mjdFromUnixMs(unixMs: number): number {
  return MJD_OF_UNIX_EPOCH + unixMs / MS_PER_DAY;
}

export function unixMsFromMjd(mjd: number): number {
  return (mjd - MJD_OF_UNIX_EPOCH) * 1000 * SECONDS_PER_DAY;
}

export interface ObservationTime {
  /** YYYY-MM-DD */
  readonly date: string;
  /** Seconds since 0h UTC. */
  readonly utc: number;
  readonly mjd: number;
}

const DATE_TIME = /^(\d{4})[-_/](\d\d)[-_/](\d\d)(?:[T_ /](\d\d?):(\d\d)(?::(\d\d(?:\.\d*)?))?Z?)?$/;

/** The rows of a file nearly all share their day. */
let latestDay = { date: "", mjd: 0 };

/** Reads `YYYY-MM-DD[Thh:mm:ss.s]`, a GBT timestamp `YYYY_MM_DD_hh:mm:ss`, or old FITS's `DD/MM/YY`. */
export function parseDateTime(text: string): ObservationTime | undefined {
  const parts = DATE_TIME.exec(text) ?? DATE_TIME.exec(withFullYear(text.trim()));
  if (!parts) return undefined;
  const date = `${parts[1]}-${parts[2]}-${parts[3]}`;
  if (date !== latestDay.date) {
    const month = Number(parts[2]) - 1;
    const midnight = new Date(Date.UTC(Number(parts[1]), month, Number(parts[3])));
    if (midnight.getUTCMonth() !== month) return undefined;
    latestDay = { date, mjd: mjdFromUnixMs(midnight.getTime()) };
  }
  const utc = 3600 * Number(parts[4] ?? 0) + 60 * Number(parts[5] ?? 0) + Number(parts[6] ?? 0);
  return { date: latestDay.date, utc, mjd: latestDay.mjd + utc / SECONDS_PER_DAY };
}

/** `YYYY-MM-DDThh:mm:ss.ss`, or nothing for a time that has no such form. */
export function formatDateTime(mjd: number): string {
  const date = new Date(10 * Math.round(unixMsFromMjd(mjd) / 10));
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999 ? date.toISOString().slice(0, 22) : "";
}

/** The GBT's `YYYY_MM_DD_hh:mm:ss`. */
export function formatTimestamp(mjd: number): string {
  return formatDateTime(mjd).slice(0, 19).replace(/[-T]/g, "_");
}

export function julianYear(mjd: number): number {
  return 2000 + (mjd - MJD_OF_J2000) / 365.25;
}

/**
 * Local mean sidereal time by the IAU 1982 formula (Aoki et al. 1982), which it gives to 0.001″ for a date in UT1.
 * Positions need `apparentSiderealTimeDeg`, which can differ by 2 s of time (30″).
 */
export function meanSiderealTimeDeg(mjd: number, eastLongitudeDeg: number): number {
  const days = mjd - MJD_OF_J2000;
  const centuries = days / 36_525;
  const greenwichDeg = 280.46061837 + 360.98564736629 * days + centuries ** 2 * (0.000387933 - centuries / 38_710_000);
  return wrap(greenwichDeg + eastLongitudeDeg, 360);
}

/** FITS meant DD/MM/YY for the 1900s, but CLASS's tables still use it, and no spectrum was taken before 1950. */
function withFullYear(text: string): string {
  return text.replace(
    /^(\d\d)\/(\d\d)\/(\d\d)$/,
    (_, day, month, year) => `${year < 50 ? 20 : 19}${year}-${month}-${day}`,
  );
}
