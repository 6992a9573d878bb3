// The fields of `g`, as an editor explains them. guide-state.ts gives them their first values.
import type { CatalogueLine } from "../lines/catalogue";
import type { Accumulator } from "../spectrum/averaging/accumulator";
import type { Spectrum } from "../spectrum/spectrum";
import type { Pointer } from "../support/guide-types";
import type { RecordIo } from "./record-io";

/** The first guess for the height, centre or FWHM of one Gaussian. */
export interface GaussGuess {
  /** The guess: a height in the unit of the data, or a centre or FWHM in channels. */
  value: number;
  /** Kept for GBTIDL's scripts. The fit does not read it. */
  fixed: number;
  /** Kept for GBTIDL's scripts. The fit does not read it. */
  limited: number[];
  /** Kept for GBTIDL's scripts. The fit does not read it. */
  limits: number[];
}

/** `g.gauss`: the set-up and the result of the last Gaussian fit. */
export interface GaussState {
  /** The first and last channel of each of up to 100 regions to fit. A pair that is not in use holds -1. */
  regions: Int32Array[];
  /** How many of `regions` are in use. */
  nregion: number;
  /** How many Gaussians are fitted, from 0 to 100. */
  ngauss: number;
  /** The most iterations that a fit may take. It starts at 0, which means 500. */
  maxiter: number;
  /** The first guesses of each Gaussian, in the order height, centre, FWHM. */
  params: GaussGuess[][];
  /** The fitted height of each Gaussian, in the unit of the data, and its centre and FWHM, in channels. */
  fit: Float64Array[];
  /** The 1-sigma errors of `fit`, in the same order and units. */
  fitrms: Float64Array[];
  /** The covariance matrix of the fitted values, with three rows for each Gaussian. */
  fitcovar: Float64Array[];
}

/**
 * The type of `g`, which is GBTIDL's `!g`: the buffers, the fits and the settings of a workspace. Its switches are 1 or
 * 0, and its colours are IDL's 24-bit integers, 0xBBGGRR.
 */
export interface GuideState {
  /** The 16 buffers of spectra. Commands work on `s[0]`. */
  s: Spectrum[];
  /** The 16 buffers of continuum data, which take the place of `s` in continuum mode. */
  c: Spectrum[];
  /** The 4 running averages that `accum` adds to. */
  accumbuf: Accumulator[];
  /** 1 in line mode, which is the default, and 0 in continuum mode. */
  line: number;
  /** 1 after `freeze`, when the plot does not follow buffer 0. It starts at 0. */
  frozen: number;
  /** What the plot's x axis shows: 0 for channels, 1 for frequency, which is the default, and 2 for velocity. */
  plotter_axis_type: number;
  /** The first and last channel of each of up to 100 baseline regions. A pair that is not in use holds -1. */
  regions: Int32Array[];
  /** How many of `regions` are in use. With none, a baseline is fitted to the whole spectrum. */
  nregion: number;
  /** The order of the baseline polynomial, from 0, which is the default, to 100. */
  nfit: number;
  /** The last baseline fit as orthogonal polynomials in channel number, four values for each order. */
  polyfit: Float64Array[];
  /** The rms that the last baseline fit leaves at each order, in the unit of the data. */
  polyfitrms: Float64Array;
  /** The set-up and the result of the last Gaussian fit. */
  gauss: GaussState;
  /** The storage of the stack, of which only the first `acount` entries count. */
  astack: Pointer<Int32Array>;
  /** How many entries are on the stack. */
  acount: number;
  /** The criterion that `setfind` gave each index column, or `''` where there is none. */
  find: Record<string, string>;
  /** 1, the default, if `nsave` refuses to replace a slot that is in use. */
  sprotect: number;
  /** The slot that `nsave` last wrote, or -1. */
  nsave: number;
  /** A zenith opacity for scripts to keep; it starts at 0. Commands do not read it, and take `tau=` instead. */
  tau0: number;
  /** An aperture efficiency for scripts to keep; it starts at 0.7. Commands do not read it, and take `ap_eff=` instead. */
  ap_eff: number;
  /** 1 if plots can be shown, which is always so, because the terminal can draw them. */
  has_display: number;
  /** 1 if a person is at a terminal, and 0 in a batch run. It is for scripts to test; commands do not read it. */
  interactive: number;
  /** The line catalogue of `molecule`. It is empty until that command or `moleculeread` loads one. */
  molecules: readonly CatalogueLine[];
  /** How many lines are in `molecules`. */
  nmol: number;
  /** The version of GBTIDL whose commands gbt provides, for scripts that test it. */
  version: string;
  /** The printer that `print_ps` uses. It starts as `''`, which means the system's default. */
  printer: string;
  /** The columns that `list, /user` shows, separated by commas. */
  user_list_cols: string;
  /** 1 if the plot shows the baseline regions. It starts at 0. */
  regionboxes: number;
  /** 1, the default, if `write_ps` and `print_ps` use colour, and 0 for black and white. */
  colorpostscript: number;
  /** Kept for GBTIDL's scripts. The theme of the terminal or the page sets the background. */
  background: number;
  /** Kept for GBTIDL's scripts. The theme of the terminal or the page sets the colour of axes and labels. */
  foreground: number;
  /** The colour of the spectrum that `show` draws; red by default. */
  showcolor: number;
  /** The colour of the spectra that `oshow` adds. While it is white, the default, each gets a colour of its own. */
  oshowcolor: number;
  /** The colour of the curves that `gbtoplot` adds; white by default. */
  oplotcolor: number;
  /** The colour of the model that `gshow` draws; white by default. */
  gshowcolor: number;
  /** The colour of the fitted values that `gshow` writes on the plot; white by default. */
  gausstextcolor: number;
  /** Kept for GBTIDL's scripts. The theme of the page sets the colour of the crosshair. */
  crosshaircolor: number;
  /** The colour of the line at zero; green by default. */
  zlinecolor: number;
  /** The colour of the marks of `setmarker`; green by default. */
  markercolor: number;
  /** The colour of the text of `annotate`; green by default. */
  annotatecolor: number;
  /** The colour of the lines of `vline`; green by default. */
  vlinecolor: number;
  /** Kept for GBTIDL's scripts. The theme of the page sets the colour of the zoom box. */
  zoomcolor: number;
  /** The colour in which `fitgauss` shows the regions that were marked; cyan by default. */
  highlightcolor: number;
  /** The input of line mode, as it was typed for `filein`, or `''`. */
  readonly line_filein_name: string;
  /** The input of continuum mode, as it was typed for `filein`, or `''`. */
  readonly cont_filein_name: string;
  /** The file that `keep` appends to, as it was typed for `fileout`; `GBTIDL_KEEP.fits` by default. */
  readonly line_fileout_name: string;
  /** Reads the index and the records of the input of line mode. */
  readonly lineio: RecordIo;
  /** Reads the index and the records of the input of continuum mode. */
  readonly contio: RecordIo;
  /** Reads the index and the records of the file that `keep` appends to. */
  readonly lineoutio: RecordIo;
}
