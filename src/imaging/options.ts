import type { RecordSource } from "../sdfits/record-source";
import { PROJECTIONS, type ProjectionCode } from "../sky/projection";
import { asFileName, asList, asNumber, asReporter, asText, asToggle, asWord, badValue } from "../support/arguments";
import type { Check, Checks } from "../support/arguments";
import type { Reporter } from "../support/reporter";

/** Some records of a data set, such as a working set. */
export interface RecordSubset {
  /** The data set. */
  readonly source: RecordSource;
  /** The numbers of the records, from 0. */
  readonly records: ArrayLike<number>;
}

/** The name of an SDFITS file or folder, or a working set. */
export type ImagingInput = string | RecordSubset;

/** One selection in CASA's syntax for all inputs, or a list with one for each. */
export type SelectionPerInput = string | readonly string[];

/** Which rows to take, in CASA's syntax. */
export interface RowSelection {
  /** Sources, by number or name: `'0,2~4'`, `'3C2*'`. */
  readonly field?: SelectionPerInput;
  /** IFs and their channels: `'0,2'`, `'0:5~61;70~80'`, `'1.4~1.5GHz'`. */
  readonly spw?: SelectionPerInput;
  /** Feeds, by FDNUM: `'0~3'`. */
  readonly antenna?: SelectionPerInput;
  /** Scans: `'21~23,30'`, `'>10'`. */
  readonly scan?: SelectionPerInput;
  /** Times in UTC: `'2020/02/09/22:50:00~22:55:00'`, `'>09:14:00'`. */
  readonly timerange?: SelectionPerInput;
  /** `'OBSERVE_TARGET#ON_SOURCE'` by default; `''` takes Off, vane and sky scans too. */
  readonly intent?: SelectionPerInput;
  /** `'I'` by default, which averages the parallel hands; or `'XX'`, `'XXYY'`, `'RRLL'` and so on. */
  readonly stokes?: string;
}

const MODES = ["channel", "frequency", "velocity"] as const;

/** The spectral axis of a cube. */
export interface SpectralOptions {
  /** What `start` and `width` measure; `'channel'` by default. */
  readonly mode?: (typeof MODES)[number];
  /** Channels in the cube; by default enough to cover the selection. */
  readonly nchan?: number;
  /** The first channel: `'200'`, `'1420.1MHz'` or `'-20km/s'`. */
  readonly start?: string;
  /** The channel width: `'4'`, `'24.2kHz'`, `'1km/s'`, or `'all'` for a total-power map. */
  readonly width?: string;
  /** `'radio'` (the default), `'optical'` or `'true'`. */
  readonly veltype?: string;
  /** The velocity frame, such as `'LSRK'`. By default that of VELDEF, or LSRK for several inputs. */
  readonly outframe?: string;
  /** The rest frequency, in Hz unless it has a unit. By default that of the rows. */
  readonly restfreq?: string;
  /** Compute each row's Doppler correction from its time and pointing, instead of trusting VFRAME. */
  readonly fixvframe?: boolean;
  /** Copy the channels and frame of `template` too, and its rest frequency unless `restfreq` is given. */
  readonly copychannels?: boolean;
}

/** The kernels that `gridfunction` can name. */
export const GRID_FUNCTIONS = ["BOX", "SF", "PB", "GAUSS", "GJINC"] as const;

/** The gridding kernel. Sizes are in pixels unless they have a unit, such as `'20arcsec'`. */
export interface KernelOptions {
  /** `'BOX'` by default. */
  readonly gridfunction?: (typeof GRID_FUNCTIONS)[number];
  /** The radius of SF; 3 by default. */
  readonly convsupport?: number;
  /** The radius of GAUSS or GJINC. */
  readonly truncate?: string;
  /** The half width at half maximum of the Gaussian in GAUSS or GJINC. */
  readonly gwidth?: string;
  /** The width of the jinc in GJINC; 1.55 by default. */
  readonly jwidth?: string;
}

/** The pixels of a cube. */
export interface SkyOptions {
  /** Pixels along x and y, or one number for both. By default enough to cover the rows. */
  readonly imsize?: readonly number[];
  /** The pixel size along x and y, or one for both, in arcmin unless it has a unit. By default a third of the beam. */
  readonly cell?: readonly string[];
  /** The centre, such as `'J2000 17:30:15.0 -25.30.00.0'`, or a field number. By default the middle of the rows. */
  readonly phasecenter?: string;
  /** `'SIN'` by default. */
  readonly projection?: ProjectionCode;
  /** The Sun, the Moon or a planet, to be held still in the map. */
  readonly ephemsrcname?: string;
  /**
   * `'direction'` (CRVAL2 and CRVAL3, the default) or `'target'` (TRGTLONG and TRGTLAT). A MeasurementSet also has
   * `'pointing_offset'`, `'source_offset'` and `'encoder'`.
   */
  readonly pointingcolumn?: string;
  /** A FITS cube or image whose pixels are copied, instead of `imsize`, `cell`, `phasecenter` and `projection`. */
  readonly template?: string;
}

/** The ways of putting a row on the channels of a cube. */
export const INTERPOLATIONS = ["nearest", "linear", "cubic"] as const;
/** How a row is put on the channels of a cube. */
export type CubeInterpolation = (typeof INTERPOLATIONS)[number];

/** Where and how a cube is written. */
export interface CubeOutputOptions {
  /** The cube. Its weights go to the same name plus `.weight`. */
  readonly outfile: string;
  /** Replace existing files. */
  readonly overwrite?: boolean;
  /** A pixel is blanked if its weight is below this times the median weight; 0.1 by default. */
  readonly minweight?: number;
  /** Takes the warnings and the progress. */
  readonly reporter?: Reporter;
}

/** CASA's parameters, then ours. docs/how-to/imaging.md describes them. */
export interface ImagingOptions extends RowSelection, SpectralOptions, KernelOptions, SkyOptions, CubeOutputOptions {
  /** Calibrated SDFITS files, folders, MeasurementSets or working sets. */
  readonly infiles: readonly ImagingInput[];
  /** Relabels the cube `'K'` or `'Jy/beam'`, and converts nothing. */
  readonly brightnessunit?: string;
  /** Leave out the lowest and the highest sample of each pixel and channel. */
  readonly clipminmax?: boolean;
  /** `'linear'` by default. */
  readonly interpolation?: CubeInterpolation;
  /** The telescope's FWHM, in arcmin unless it has a unit. By default 1.2 λ/D. */
  readonly beam?: string;
  /** Give every row the same weight. */
  readonly eqweight?: boolean;
  /** Leave out the rows with a lower Tsys, in K. */
  readonly mintsys?: number;
  /** Leave out the rows with a higher Tsys, in K. */
  readonly maxtsys?: number;
  /** Fit and remove an offset for each sweep in each channel. The map must have been scanned in two directions. */
  readonly destripe?: boolean;
  /** The order, up to 3, of the polynomial that `destripe` fits along each sweep; 0 by default. */
  readonly stripeorder?: number;
  /** Damp the fit of `destripe` in each channel, the more the weaker its stripes are beside its noise. */
  readonly autodamp?: boolean;
  /** The memory for gridding, in MB; 1024 by default. */
  readonly memorymb?: number;
  /** By default all cores, if the job is large enough to use them. */
  readonly threads?: number;
}

export const DEFAULT_MEMORY_MB = 1024;

const asInput: Check<ImagingInput> = (name, given) => {
  if (typeof given === "string") return asFileName(name, given);
  if (typeof given === "object" && given !== null && "source" in given && "records" in given)
    return given as RecordSubset;
  throw badValue(name, given, "SDFITS file names or working sets");
};

export const asInputs = asList(asInput);

const asImageSize: Check<readonly number[]> = (name, given) =>
  given === "" ? [] : asList(asNumber({ min: 1, whole: true }))(name, given);

export const ROW_SELECTION_CHECKS: Checks<RowSelection> = {
  field: asList(asText),
  spw: asList(asText),
  antenna: asList(asText),
  scan: asList(asText),
  timerange: asList(asText),
  intent: asList(asText),
  stokes: asText,
};

export const CUBE_OUTPUT_CHECKS: Checks<CubeOutputOptions> = {
  outfile: asFileName,
  overwrite: asToggle,
  minweight: asNumber({ min: 0 }),
  reporter: asReporter,
};

export const IMAGING_CHECKS: Checks<ImagingOptions> = {
  infiles: asInputs,
  ...CUBE_OUTPUT_CHECKS,
  ...ROW_SELECTION_CHECKS,
  mode: asWord(MODES),
  nchan: asNumber({ min: -1, whole: true }),
  start: asText,
  width: asText,
  veltype: asText,
  outframe: asText,
  restfreq: asText,
  fixvframe: asToggle,
  interpolation: asWord(INTERPOLATIONS),
  gridfunction: asWord(GRID_FUNCTIONS),
  convsupport: asNumber({ min: -1, whole: true }),
  truncate: asText,
  gwidth: asText,
  jwidth: asText,
  imsize: asImageSize,
  cell: asList(asText),
  phasecenter: asText,
  projection: asWord(PROJECTIONS),
  ephemsrcname: asText,
  pointingcolumn: asText,
  brightnessunit: asText,
  clipminmax: asToggle,
  beam: asText,
  eqweight: asToggle,
  template: asFileName,
  copychannels: asToggle,
  mintsys: asNumber({ min: 0 }),
  maxtsys: asNumber({ positive: true }),
  destripe: asToggle,
  autodamp: asToggle,
  stripeorder: asNumber({ min: 0, max: 3, whole: true }),
  memorymb: asNumber({ min: 1 }),
  threads: asNumber({ min: 1, max: 256, whole: true }),
};
