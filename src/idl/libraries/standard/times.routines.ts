import { localTimeText } from "../../../support/time-text";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { LONG } from "../../values/types";
import { fromNumbers, type Value } from "../../values/values";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** Year, month, day, hour, minute and second of a time as `systime` writes it. */
function binaryDate(call: Call): Value {
  const text = call.text(0, localTimeText());
  const [, month, ...fields] = /^\w+ +(\w{3}) +(\d+) +(\d+):(\d+):(\d+) +(\d+)$/.exec(text.trim()) ?? [];
  if (!MONTHS.includes(month)) throw call.error(`cannot read '${text}'.`, "Write it like 'Sun Sep  9 01:46:40 2001'.");
  const [day, hour, minute, second, year] = fields.map(Number);
  return fromNumbers(LONG, [year, MONTHS.indexOf(month) + 1, day, hour, minute, second]);
}

export const routines = (): Declaration[] => [func("bin_date([time])", binaryDate)];
