// What `Spectrum.read` and `spectrum.write` take. The file formats stand above spectra, since they make them.
import type { VelocityDefinition } from "../../sky/doppler";
import type { Frame } from "../../sky/frame-names";
import type { ChoiceReporter } from "../../support/text/column-titles";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { XUnit } from "../axis";

/** The file is not a faulty spectrum, but something else altogether. */
export class NoSpectrumError extends UserError {}

/**
 * The formats that `spectrum.write` can write. `text` is astropy's `basic`, `fits` is `sdfits`, and `image` is a FITS
 * image of one axis.
 */
export const WRITE_FORMATS = [
  ...(["sdfits", "fits", "csv", "ecsv", "ipac", "votable"] as const),
  ...(["text", "basic", "commented_header", "fixed_width", "image"] as const),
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
  "image",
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
   * The unit of x in a text format or an image. Without `unit`, `frame` and `veldef`, x is the stored axis, in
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
  /** Which spectrum of a file that holds several, from 0. */
  readonly record?: number;
  /** The column of frequencies, velocities or channels: its title, or its number counted from 1. */
  readonly xcolumn?: string | number;
  /** The column of samples: its title, or its number counted from 1. */
  readonly ycolumn?: string | number;
  /** The unit that x is in, where the file does not say. */
  readonly unit?: XUnit;
  /** The frame that x is in, where the file does not say. Nothing is converted. */
  readonly frame?: Frame;
  /** The definition of the velocities, where the file does not say. */
  readonly veldef?: VelocityDefinition;
  /** The rest frequency, such as `'1420.4058MHz'` or a number in Hz. It replaces the file's own. */
  readonly restfreq?: string | number;
  /** The decimal mark, where the numbers do not show it. */
  readonly decimal?: "." | ",";
  /** Receives the warnings, and through `note` the names of the columns taken. */
  readonly reporter?: ChoiceReporter;
}
