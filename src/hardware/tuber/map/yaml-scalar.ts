// Maps are shared with Python programs, so an unquoted word must have the type that PyYAML gives it. That is stricter
// than YAML 1.1: y and n are text, a float needs a point, and its exponent needs a sign.
import { UserError } from "../../../support/user-error";

const NULL = /^(~|null|Null|NULL|)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^[+-]?(0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(:[0-5]?\d)*)$/;
const FLOAT = /^([+-]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][+-]\d+)?$|^[+-]?\d[\d_]*(:[0-5]?\d)+\.[\d_]*$/;
const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const DATE_AND_TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d(?:\.\d*)?)(?:[ \t]*(?:Z|([+-])(\d\d?)(?::(\d\d))?))?$/;

/** The value of a scalar that has neither quotes nor a tag. An integer too large for a number is a bigint. */
export function plainScalar(text: string): unknown {
  if (NULL.test(text)) return null;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  if (/^[+-]?\.(inf|Inf|INF)$/.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^\.(nan|NaN|NAN)$/.test(text)) return NaN;
  const digits = text.replace(/^[+-]|_/g, "");
  const sign = text.startsWith("-") ? -1 : 1;
  if (FLOAT.test(text)) return sign * digits.split(":").reduce((total, part) => 60 * total + Number(part), 0);
  if (INTEGER.test(text) && !/^0[bx]$/.test(digits)) {
    const parts = digits.replace(/^0(?=\d)/, "0o").split(":");
    const value = BigInt(sign) * parts.reduce((total, part) => 60n * total + BigInt(part), 0n);
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }
  const time = DATE.exec(text) ?? DATE_AND_TIME.exec(text);
  return time ? dateOf(time) : text;
}

/** A time without a zone is UTC. */
function dateOf(parts: RegExpExecArray): Date {
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = Array.from({ length: 9 }, (_, i) =>
    Number(parts[i + 1] ?? 0),
  );
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  if (midnight.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second >= 60)
    throw new UserError(`${parts[0]} is no valid date.`, "Mend it, or put it in quotes if it is text.");
  const zone = (parts[7] === "-" ? -1 : 1) * (60 * zoneHours + zoneMinutes);
  return new Date(midnight.getTime() + Math.round(1000 * (60 * (60 * hour + minute - zone) + second)));
}

/** The value of an unquoted scalar of a .json file, where 1e5 is a number. */
export function jsonScalar(text: string): unknown {
  return /^(-?(0|[1-9]\d*)(\.\d+)?[eE][+-]?\d+|NaN|-?Infinity)$/.test(text) ? Number(text) : plainScalar(text);
}
