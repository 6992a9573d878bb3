// What `Spectrum.read` and `spectrum.write` take. The file formats stand above spectra, since they make them.
import type { VelocityDefinition } from "../sky/doppler";
import type { Frame } from "../sky/frame-names";
import type { Reporter } from "../support/reporter";
import type { XUnit } from "./axis";

/** `text` is astropy's `basic`, and `fits` is `sdfits`. */
export const WRITE_FORMATS = [
  ...(["sdfits", "fits", "csv", "ecsv", "ipac", "votable"] as const),
  ...(["text", "basic", "commented_header", "fixed_width"] as const),
] as const;
export const READ_FORMATS = [
  "sdfits",
  "fits",
  "csv",
  "ecsv",
  "gbtidl",
  "text",
  "basic",
  "commented_header",
  "fixed_width",
] as const;

export type WriteFormat = (typeof WRITE_FORMATS)[number];

export interface WriteOptions {
  /** By default the one that the file's extension names. */
  readonly format?: WriteFormat;
  readonly overwrite?: boolean;
  /** Of the x column of a text format. With none of these three it is the stored axis, in Hz. */
  readonly unit?: XUnit;
  readonly frame?: Frame;
  readonly veldef?: VelocityDefinition;
  readonly reporter?: Reporter;
}

export interface ReadOptions {
  /** By default it is told from the contents. */
  readonly format?: (typeof READ_FORMATS)[number];
  /** Which spectrum of an SDFITS file that holds several, from 0. */
  readonly record?: number;
  /** Of the x column, where a text file does not say. */
  readonly unit?: XUnit;
  /** Such as `'1420.4058MHz'`, or a number in Hz; for a text file that has none. */
  readonly restfreq?: string | number;
  readonly reporter?: Reporter;
}
