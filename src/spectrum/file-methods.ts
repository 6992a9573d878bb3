// What `Spectrum.read` and `spectrum.write` take. The file formats stand above spectra, since they make them.
import type { VelocityDefinition } from "../sky/doppler";
import type { Frame } from "../sky/frame-names";
import type { ChoiceReporter } from "../support/text/column-titles";
import type { Reporter } from "../support/reporter";
import type { XUnit } from "./axis";

/** The formats that `spectrum.write` can write. `text` is astropy's `basic`, and `fits` is `sdfits`. */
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
  "mrt",
  "text",
  "basic",
  "commented_header",
  "fixed_width",
] as const;

/** One of `WRITE_FORMATS`. */
export type WriteFormat = (typeof WRITE_FORMATS)[number];

/** The options of `spectrum.write`. */
export interface WriteOptions {
  /** The file's format, by default the one that its extension names. */
  readonly format?: WriteFormat;
  /** Replace the file if it exists. */
  readonly overwrite?: boolean;
  /**
   * The unit of the x column of a text format. Without `unit`, `frame` and `veldef` that column is the stored axis, in
   * Hz.
   */
  readonly unit?: XUnit;
  /** The frame of the x column. */
  readonly frame?: Frame;
  /** The velocity definition of the x column. */
  readonly veldef?: VelocityDefinition;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/** The options of `Spectrum.read`. */
export interface ReadOptions {
  /** The file's format. By default it is told from the contents. */
  readonly format?: (typeof READ_FORMATS)[number];
  /** Which spectrum of an SDFITS file that holds several, from 0. */
  readonly record?: number;
  /** The column of frequencies, velocities or channels: its title, or its number counted from 1. */
  readonly xcolumn?: string | number;
  /** The column of samples: its title, or its number counted from 1. */
  readonly ycolumn?: string | number;
  /** The unit that the x column is in, where a text file does not say. */
  readonly unit?: XUnit;
  /** The frame that the x column is in, where a text file does not say. Nothing is converted. */
  readonly frame?: Frame;
  /** The definition of the velocities, where a text file does not say. */
  readonly veldef?: VelocityDefinition;
  /** The rest frequency, such as `'1420.4058MHz'` or a number in Hz. It replaces the file's own. */
  readonly restfreq?: string | number;
  /** The decimal mark, where the numbers do not show it. */
  readonly decimal?: "." | ",";
  /** Receives the warnings, and through `note` the names of the columns taken. */
  readonly reporter?: ChoiceReporter;
}
