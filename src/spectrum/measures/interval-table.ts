import fs from "node:fs";
import { withDescriptor, writeFileAtomically } from "../../support/disk/atomic-file";
import { explainingFileErrors } from "../../support/file-errors";
import { expandHome } from "../../support/paths";
import { decodeText } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import type { IntervalStatistics } from "./statistics";

const TITLE = "# gbt interval statistics, version 1";
const COLUMNS = ["scan", "start", "stop", "vpeak", "centroid", "unit", "peak", "area", "min", "rms"] as const;

const line = (cells: readonly string[]) => `${cells.map((cell) => cell.padStart(17)).join(" ")}\n`;
const cellText = (value: string | number) =>
  typeof value === "number" ? String(Number(value.toPrecision(11))) : value;

/**
 * Adds the result of `intervalStatistics` as a line to a text table, which it starts if need be. Any other file is
 * refused.
 */
export function appendIntervalStatistics(file: string, statistics: IntervalStatistics): void {
  const missing = COLUMNS.find((column) => statistics?.[column] === undefined);
  if (missing) throw new UserError(`The statistics have no ${missing}.`, "Give the result of intervalStatistics.");
  const path = expandHome(file);
  const row = line(COLUMNS.map((column) => cellText(statistics[column])));
  explainingFileErrors("write", file, () => {
    const size = fs.statSync(path, { throwIfNoEntry: false })?.size;
    if (!size) return writeFileAtomically(path, `${TITLE}\n${line(COLUMNS)}${row}`);
    withDescriptor(fs.openSync(path, "a+"), (descriptor) => {
      const read = (position: number, count: number) => {
        const bytes = Buffer.alloc(count);
        return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, count, position));
      };
      const head = read(0, 2 * TITLE.length);
      if (head.includes(0) || decodeText(head).split("\n")[0].trim() !== TITLE) {
        throw new UserError(
          `${file} is not a UTF-8 table of interval statistics.`,
          "Name a new file; this one is left as it is.",
        );
      }
      fs.appendFileSync(descriptor, /[\r\n]/.test(read(size - 1, 1).toString()) ? row : `\n${row}`);
    });
  });
}
