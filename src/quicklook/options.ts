import { requireInteger, requireKnownOptions } from "../support/arguments";
import { UserError } from "../support/user-error";
import type { ReductionOptions } from "./reduce";

/** What `quickLook` reduces, how, and where it writes. */
export interface QuickLookOptions extends ReductionOptions {
  /** Files, folders or projects. */
  readonly data: readonly string[];
  /** The report, ending in `.html`. The script has the same name, ending in `.gbt`. */
  readonly outfile: string;
  /** Replace files that were edited, or that a quick look did not write. */
  readonly overwrite: boolean;
}

const KNOWN = ["data", "outfile", "overwrite", "scan", "ifnum", "nchan", "tau", "tatm", "tsys"];
const MIN_CHANNELS = 64;

const isName = (value: unknown) => typeof value === "string" && value !== "";
const isNumberFrom = (min: number, max: number) => (value: unknown) =>
  typeof value === "number" && Number.isFinite(value) && value >= min && value <= max;
const areIntegers = (value: unknown) =>
  (Array.isArray(value) || ArrayBuffer.isView(value)) && Array.from(value as number[]).every(Number.isInteger);

/** Scripts are not type-checked, so the library checks what the command's declaration would. */
export function checkOptions(options: QuickLookOptions): void {
  requireKnownOptions("quickLook", options, KNOWN);
  const { data, outfile, overwrite, scan, ifnum, nchan, tau, tatm, tsys } = options;
  const refuse = (name: string, value: unknown, expected: string): never => {
    throw new UserError(`${name} cannot be ${JSON.stringify(value)}.`, `It must be ${expected}.`);
  };
  const optional = (name: string, value: unknown, isSound: (value: unknown) => boolean, expected: string) =>
    value === undefined || isSound(value) || refuse(name, value, expected);
  if (!Array.isArray(data) || data.length === 0 || !data.every(isName))
    refuse("data", data, "an array of files, folders or projects");
  if (!isName(outfile)) refuse("outfile", outfile, "a file name that ends in .html");
  if (nchan !== undefined) requireInteger("nchan", nchan, MIN_CHANNELS, Number.MAX_SAFE_INTEGER);
  optional("overwrite", overwrite, (value) => [true, false, 1, 0].includes(value as boolean), "true or false");
  optional("scan", scan, areIntegers, "an array of integers");
  optional("ifnum", ifnum, areIntegers, "an array of integers");
  optional("tau", tau, isNumberFrom(0, 1), "a number from 0 to 1");
  optional("tatm", tatm, isNumberFrom(0, Infinity), "a number of at least 0 K");
  optional("tsys", tsys, isNumberFrom(1, Infinity), "a number of at least 1 K");
  if ((tau === undefined) !== (tatm === undefined))
    throw new UserError("A vane's temperature needs both tau= and tatm=.", "Give both, or neither.");
}
