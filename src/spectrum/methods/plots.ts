// What `spectrum.plot` takes and returns, under dysh's names. Figures stand above spectra, since they draw them.
import type { VelocityDefinition } from "../../sky/doppler";
import type { Frame } from "../../sky/frame-names";
import type { XUnit } from "../axis";

/** How one spectrum of `spectrum.plot` is drawn. */
export interface SpectrumCurveOptions {
  /** Its colour: a name such as `'blue'`, one of matplotlib's letters, or `'#rrggbb'`. */
  readonly color?: string;
  /** Its entry in the legend. */
  readonly label?: string;
  /** The pattern of its line: `'-'`, `'--'`, `':'` or `'-.'`, or the name of one. */
  readonly linestyle?: string;
  /** The width of its line, as a multiple of the usual width; 1 by default. */
  readonly linewidth?: number;
}

/** The options of `spectrum.plot`. In text, what stands between dollar signs is TeX. */
export interface SpectrumPlotOptions extends SpectrumCurveOptions {
  /** The unit of the x axis; by default a unit of frequency that suits the spectrum. */
  readonly xaxis_unit?: XUnit;
  /** The unit of the y axis: `'K'` or `'mK'` for a temperature, and `'Jy'` or `'mJy'` for a flux density. */
  readonly yaxis_unit?: "K" | "mK" | "Jy" | "mJy";
  /** The rest frame of the x axis; by default the spectrum's. */
  readonly vel_frame?: Frame;
  /** The definition of velocity; by default the spectrum's. */
  readonly doppler_convention?: VelocityDefinition;
  /** The left end of the x axis, in its unit. */
  readonly xmin?: number;
  /** The right end of the x axis, in its unit. */
  readonly xmax?: number;
  /** The bottom of the y axis, in its unit. */
  readonly ymin?: number;
  /** The top of the y axis, in its unit. */
  readonly ymax?: number;
  /** The label of the x axis. */
  readonly xlabel?: string;
  /** The label of the y axis. */
  readonly ylabel?: string;
  /** The heading above the frame. */
  readonly title?: string;
  /** Draws lines across the plot at the major ticks. */
  readonly grid?: boolean;
  /** `'steps'` and `'steps-mid'` draw a step for each channel, and `'default'` a line. */
  readonly drawstyle?: "default" | "steps" | "steps-mid";
  /** The width and height at which the plot is saved, in inches. */
  readonly figsize?: readonly number[];
  /** Whether the header is written above the plot. It is true by default. */
  readonly show_header?: boolean;
}

/** The options of `spectrum.savefig`. */
export interface SpectrumSaveOptions {
  /** The pixels per inch of a PNG; 200 by default. */
  readonly dpi?: number;
  /** Replaces any file of that name. Otherwise only a file that the plotter wrote is replaced. */
  readonly overwrite?: boolean;
}

/** The plot that `spectrum.plot` made. */
export interface SpectrumPlot<Shown> {
  /** Draws another spectrum over the first, and returns the plot. */
  oshow(spectrum: Shown, options?: SpectrumCurveOptions): SpectrumPlot<Shown>;
  /** Writes the plot as PNG, SVG, PDF, EPS or PostScript, according to the ending of the file's name. */
  savefig(file: string, options?: SpectrumSaveOptions): void;
}
