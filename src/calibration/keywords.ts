// Every calibration keyword, declared once. The library's option types and checks (options.ts) and the commands'
// parameters (procs/parts/calibration-keywords.ts) all come from here.
import type { IntensityUnit } from "../spectrum/intensity-units";
import type { TcalInput } from "./tcal/tcal-curves";

/** What a keyword accepts. */
export interface KeywordRule<Type extends string = string, Value = unknown> {
  /** "integer", "real", "switch" or "text". */
  readonly type: Type;
  /** The lowest number allowed. */
  readonly min?: number;
  /** The highest number allowed. */
  readonly max?: number;
  /** Whether 0 is refused as well, as it is for a temperature. */
  readonly isPositive?: boolean;
  /** Never set. It gives TypeScript the type of the keyword's value. */
  readonly value?: Value;
}

const integer = (min?: number, max?: number): KeywordRule<"integer", number> => ({ type: "integer", min, max });
const positive: KeywordRule<"real", number> = { type: "real", min: 0, isPositive: true };
const fraction: KeywordRule<"real", number> = { type: "real", min: 0, max: 1 };
const toggle: KeywordRule<"switch", boolean> = { type: "switch" };
const text = <Word extends string = string>(): KeywordRule<"text", Word> => ({ type: "text" });

/** The type and range of each keyword of the calibration commands and of `DataSet`'s methods. */
export const CALIBRATION_KEYWORDS = {
  /** The scan's number. Where a list is allowed, leaving it out takes every suitable scan. */
  scan: integer(),
  /** Which occurrence of a repeated scan number, counted from 0. */
  instance: integer(0),
  /** Only scans in this FITS file. */
  file: text(),
  /** When the scan began, as `YYYY_MM_DD_HH:MM:SS`. It picks a scan by itself. */
  timestamp: text(),
  /** The IF. By default the lowest that has data. */
  ifnum: integer(0),
  /** The feed. A nod takes two: the one on the source in the first scan, then the one in the second. */
  fdnum: integer(0),
  /** The polarization. By default the lowest that has data. */
  plnum: integer(0),
  /** The sampler, such as "A1_0", instead of `ifnum`, `fdnum` and `plnum`. */
  sampler: text(),
  /** Only these integrations, counted from 0. */
  intnum: integer(0),
  /** Weight integrations, and the beams of a nod, equally. */
  eqweight: toggle,
  /** Do not warn of options that play no part. */
  quiet: toggle,

  /** The noise diode's temperature, instead of the header's: see `TcalInput`. With a vane it is the vane's Tcal, in K. */
  tcal: positive as KeywordRule<"real", TcalInput>,
  /** The system temperature in K. With a noise diode it is a zenith value, scaled by exp(tau / sin el); without, it is used as it is. */
  tsys: positive,
  /** The VANE scan that gives the system temperature. The result is then in Ta*. */
  vane: integer(),
  /** The CALSEQ scan that gives the system temperature. */
  calseq: integer(),
  /** The zenith opacity. By default it is that of `modelOpacity`, except for a vane, which then ignores the weather. */
  tau: fraction,
  /** The atmosphere's mean temperature in K, which with `tau` gives a vane's Tcal. */
  tatm: positive,
  /** The temperature in K of the vane or warm load, instead of the header's TWARM. */
  twarm: positive,
  /** The temperature in K of the cold load of a calibration sequence. */
  tcold: positive,
  /** The units of the result. By default Ta, or Ta* with a vane. */
  units: text<IntensityUnit>(),
  /**
   * The aperture efficiency, from 0 to 1, or "gbt" for the observatory's model by date and elevation, with its air mass.
   * By default it is GBTIDL's, that of `modelApertureEfficiency`.
   */
  ap_eff: fraction as KeywordRule<"real", number | "gbt">,
  /** The rms error of the dish's surface in µm, for the observatory's model, instead of that of the date. */
  surface_error: { type: "real", min: 1, max: 5000 } as KeywordRule<"real", number>,
  /** The main-beam efficiency, for Tmb. By default it is 1.28 times `ap_eff`, which for Tmb is "gbt" unless given. */
  beam_eff: { ...positive, max: 1 } as KeywordRule<"real", number>,
  /** A saved forecast, or the folder of the observatory's archive, which gives the opacity and Tatm of each integration. */
  weather: text(),
  /** As `weather`, from the observatory's program getForecastValues. */
  forecast: toggle,
  /** The width in channels of a boxcar that smooths the reference. */
  smthoff: integer(0),

  /** Only the signal phase (1) or the reference phase (0). */
  sig_state: integer(0, 1),
  /** Only the rows with the noise diode on (1) or off (0). */
  cal_state: integer(0, 1),
  /** Only integrations at this CALPOSITION, such as "Cold1". */
  wcalpos: text(),
  /** A SUBREF_STATE: for total power the one to take, and for a sub-beam nod the one that is on the source. */
  subref: integer(-1, 1),

  /** The reference scan. A map may have several, between which the reference is interpolated in time. */
  ref: integer(),
  /** As `instance`, for the reference scan. */
  refinstance: integer(0),
  /** As `file`, for the reference scan. */
  reffile: text(),
  /** As `timestamp`, for the reference scan. */
  reftimestamp: text(),
  /** Calibrate every integration against the average of the reference scan. */
  avgref: toggle,
  /** Instead of `ref`: this many integrations at each end of a map's scan are its reference. */
  rowends: integer(0),
  /** Fit a straight line in time through the row's ends, instead of taking their mean. */
  fitoff: toggle,
  /** A factor for each feed of `fdnum`, or for each polarization of each feed, that multiplies spectra and Tsys. */
  gain: positive,
  /** The order of the baseline that is taken from each spectrum of a map. −1 is none. */
  nfit: integer(-1, 15),
  /** Blank both channels of any step of over 10 times the noise. It erases narrow lines too. */
  despike: toggle,
  /** Reject spectra whose noise is more than this times that of the radiometer equation. */
  maxnoise: positive,
  /** Reject spectra whose scatter about the baseline is more than this times their noise. */
  maxripple: positive,
  /** Reject spectra with a lower system temperature, in K. */
  mintsys: { type: "real", min: 0 } as KeywordRule<"real", number>,
  /** Reject spectra with a higher system temperature, in K. */
  maxtsys: positive,

  /** Leave the two phases of frequency switching unfolded. */
  nofold: toggle,
  /** Which phase is calibrated against the other and gives the axis. By default the signal phase. */
  phase: text<"sig" | "ref">(),
  /** Interpolate over blank channels before folding. */
  blankinterp: toggle,
  /** Let one phase supply the channels that are blank in the other. */
  nomask: toggle,

  /** The feed that is on the source in the first scan of a nod. By default found from the feed offsets. */
  trackfdnum: integer(0),
  /** 1 takes only the SIG F state and 2 only SIG T. By default both are taken. */
  bswitch: integer(0, 2),
  /** For a sub-beam nod, "cycle" (the default) or "scan". For a calibration sequence, "median" (the default) or "mean". */
  method: text(),
  /** The flux calibrator, if the scan's source name does not say. */
  name: text(),
  /** The calibrator's flux density in Jy, instead of the catalogue's. */
  flux: positive,
} as const;

export type KeywordName = keyof typeof CALIBRATION_KEYWORDS;

const SCAN = ["scan", "instance", "file", "timestamp", "ifnum", "fdnum", "plnum", "intnum", "eqweight"] as const;
const COUNTS = [...SCAN, "sampler", "tcal", "quiet"] as const;
const OPACITY = ["tau", "weather", "forecast"] as const;
const APERTURE = ["ap_eff", "surface_error"] as const;
const LOADS = ["vane", "calseq", ...OPACITY, "tatm", "twarm", "tcold"] as const;
const SWITCHED = [...COUNTS, ...LOADS, "tsys", "units", ...APERTURE, "beam_eff", "smthoff"] as const;
const FOLDING = ["nofold", "blankinterp", "nomask"] as const;
const CLEANING = ["gain", "nfit", "despike", "maxnoise", "maxripple", "mintsys", "maxtsys"] as const;
const LISTS = ["scan", "plnum", "intnum"] as const;

/** The keywords that each call takes, and those among them that may be lists. All take `useflag` and `skipflag` too. */
export const MODE_KEYWORDS = {
  gettp: { takes: [...COUNTS, "sig_state", "cal_state", "wcalpos", "subref"], lists: LISTS },
  getcal: { takes: [...COUNTS, "sig_state"], lists: LISTS },
  getps: { takes: SWITCHED, lists: LISTS },
  getsigref: { takes: [...SWITCHED, "ref", "refinstance", "reffile", "reftimestamp", "avgref"], lists: LISTS },
  getmap: {
    takes: [...SWITCHED, ...FOLDING, ...CLEANING, "ref", "rowends", "fitoff"],
    lists: [...LISTS, "ref", "ifnum", "fdnum", "gain"],
  },
  getfs: { takes: [...SWITCHED, ...FOLDING, "phase"], lists: LISTS },
  getnod: { takes: [...SWITCHED, "trackfdnum"], lists: [...LISTS, "fdnum", "tsys"] },
  getbs: { takes: [...SWITCHED, "trackfdnum", "bswitch"], lists: [...LISTS, "fdnum", "tsys"] },
  subbeamnod: { takes: [...SWITCHED, "method", "subref"], lists: LISTS },
  snodka: { takes: [...SWITCHED, "subref"], lists: LISTS },
  vanecal: { takes: [...SCAN, "tcal", ...OPACITY, "tatm", "twarm"], lists: ["fdnum", "intnum"] },
  calseq: { takes: [...SCAN, "twarm", "tcold", "method"], lists: ["intnum"] },
  gettcal: { takes: [...SCAN, "sampler", "ref", ...OPACITY, ...APERTURE, "flux", "name"], lists: ["intnum"] },
} as const satisfies Record<string, Record<"takes" | "lists", readonly KeywordName[]>>;
