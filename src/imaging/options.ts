import type { RecordSource } from "../sdfits/record-source";
import type { ProjectionCode } from "../sky/projection";
import type { Reporter } from "../support/reporter";

/** Some records of a data set, such as a working set. */
export interface RecordSubset {
  readonly source: RecordSource;
  readonly records: ArrayLike<number>;
}

export type ImagingInput = string | RecordSubset;

/** One expression for all inputs, or one for each. */
export type PerInput = string | readonly string[];

export interface RowSelection {
  readonly field?: PerInput;
  readonly spw?: PerInput;
  readonly antenna?: PerInput;
  readonly scan?: PerInput;
  readonly intent?: PerInput;
  readonly stokes?: string;
}

export interface SpectralOptions {
  readonly mode?: "channel" | "frequency" | "velocity";
  readonly nchan?: number;
  readonly start?: string;
  readonly width?: string;
  readonly veltype?: string;
  readonly outframe?: string;
  readonly restfreq?: string;
}

export const GRID_FUNCTIONS = ["BOX", "SF", "PB", "GAUSS", "GJINC"] as const;

export interface KernelOptions {
  readonly gridfunction?: (typeof GRID_FUNCTIONS)[number];
  readonly convsupport?: number;
  readonly truncate?: string;
  readonly gwidth?: string;
  readonly jwidth?: string;
}

export interface SkyOptions {
  readonly imsize?: readonly number[];
  readonly cell?: readonly string[];
  readonly phasecenter?: string;
  readonly projection?: ProjectionCode;
  readonly ephemsrcname?: string;
  readonly pointingcolumn?: string;
}

export const INTERPOLATIONS = ["nearest", "linear", "cubic"] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

export interface CubeOutputOptions {
  readonly outfile: string;
  readonly overwrite?: boolean;
  readonly minweight?: number;
  readonly reporter?: Reporter;
}

/** CASA's parameters, then ours. docs/how-to/imaging.md describes them. */
export interface ImagingOptions extends RowSelection, SpectralOptions, KernelOptions, SkyOptions, CubeOutputOptions {
  readonly infiles: readonly ImagingInput[];
  readonly brightnessunit?: string;
  readonly clipminmax?: boolean;
  readonly interpolation?: Interpolation;
  readonly beam?: string;
  readonly eqweight?: boolean;
  readonly memorymb?: number;
  readonly threads?: number;
}
