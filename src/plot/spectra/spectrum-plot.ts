// dysh's `spectrum.plot` and `spectrum.savefig`.
import type {
  SpectrumCurveOptions,
  SpectrumPlot,
  SpectrumPlotOptions,
  SpectrumSaveOptions,
} from "../../spectrum/methods/plots";
import { Spectrum } from "../../spectrum/spectrum";
import {
  asList,
  asNumber,
  asText,
  asToggle,
  asWord,
  badValue,
  checkedOptions,
  requireWord,
  type Checks,
} from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { SpectrumLook } from "../captions";
import { saveFigure } from "../export/figure-files";
import { DASHES, type DashStyle, type Figure, type PanelAxis, type PlotRange } from "../figure";
import { asColour } from "../figure-checks";
import { AXIS_CHOICE_CHECKS } from "../plot-state";
import { yLabel } from "../spectrum-labels";
import { isUsableRange } from "../viewport";
import { spectraFigure, type SpectraFigureOptions } from "./spectra-figure";

const LETTER_COLOURS = new Map(
  Object.entries({ k: "black", r: "red", g: "green", b: "blue", c: "cyan", m: "magenta", y: "yellow" }),
);
const LINE_STYLES = new Map<string, DashStyle>([
  ["-", "solid"],
  ["--", "dashed"],
  [":", "dotted"],
  ["-.", "dashdot"],
]);

const CURVE_CHECKS: Checks<SpectrumCurveOptions> = {
  color: (name, given) => asColour(name, LETTER_COLOURS.get(given as string) ?? given),
  label: asText,
  linestyle: (name, given) => LINE_STYLES.get(given as string) ?? requireWord(name, given, DASHES),
  linewidth: asNumber({ min: 0 }),
};

const PLOT_CHECKS: Checks<SpectrumPlotOptions> = {
  ...CURVE_CHECKS,
  xaxis_unit: AXIS_CHOICE_CHECKS.unit,
  yaxis_unit: asWord(["K", "mK", "Jy", "mJy"]),
  vel_frame: AXIS_CHOICE_CHECKS.frame,
  doppler_convention: AXIS_CHOICE_CHECKS.veldef,
  xmin: asNumber(),
  xmax: asNumber(),
  ymin: asNumber(),
  ymax: asNumber(),
  xlabel: asText,
  ylabel: asText,
  title: asText,
  grid: asToggle,
  drawstyle: asWord(["default", "steps", "steps-mid"]),
  figsize(name, given) {
    const sizes = asList(asNumber({ positive: true }))(name, given);
    if (sizes.length === 2) return sizes;
    throw badValue(name, given, "a width and a height in inches");
  },
  show_header: asToggle,
};

const SAVE_CHECKS: Checks<SpectrumSaveOptions> = { dpi: asNumber({ positive: true }), overwrite: asToggle };

const lookOf = ({ color, label, linestyle, linewidth }: SpectrumCurveOptions) =>
  ({ colour: color, label, dash: linestyle, thickness: linewidth }) as SpectrumLook;

class Plot implements SpectrumPlot<Spectrum> {
  readonly #options: SpectrumPlotOptions;
  readonly #show?: (figure: Figure) => void;
  #curves: readonly { spectrum: Spectrum; look: SpectrumLook }[] = [];
  #figure: Figure = { panels: [] };

  constructor(spectrum: Spectrum, options: SpectrumPlotOptions, show?: (figure: Figure) => void) {
    this.#options = options;
    this.#show = show;
    this.#add(spectrum, options);
  }

  oshow(spectrum: Spectrum, options: SpectrumCurveOptions = {}): this {
    if (!(spectrum instanceof Spectrum)) throw badValue("The spectrum", spectrum, "a spectrum");
    this.#add(spectrum, checkedOptions("oshow", options, CURVE_CHECKS));
    return this;
  }

  savefig(file: string, options: SpectrumSaveOptions = {}): void {
    const [widthInches, heightInches] = this.#options.figsize ?? [];
    saveFigure(this.#figure, file, { ...checkedOptions("savefig", options, SAVE_CHECKS), widthInches, heightInches });
  }

  #add(spectrum: Spectrum, options: SpectrumCurveOptions): void {
    const curves = [...this.#curves, { spectrum: inUnit(spectrum, this.#options.yaxis_unit), look: lookOf(options) }];
    this.#figure = figureOf(curves, this.#options);
    this.#curves = curves;
    this.#show?.(this.#figure);
  }
}

/** A copy whose `units` are the label of the y axis, where another unit is asked for. */
function inUnit(spectrum: Spectrum, wanted: string | undefined): Spectrum {
  const copy = spectrum.with();
  if (wanted === undefined) return copy;
  const label = yLabel(spectrum.units);
  const own = /\((m?(?:K|Jy))\)$/.exec(label)?.[1];
  if (own?.at(-1) !== wanted.at(-1))
    throw new UserError(
      `A spectrum in ${spectrum.units || "counts"} cannot be plotted in ${wanted}.`,
      "Calibrate it with units= first.",
    );
  const size = (unit = "") => (unit.startsWith("m") ? 1e-3 : 1);
  return Object.assign(copy.multiply(size(own) / size(wanted)), { units: label.replace(/\(\w+\)$/, `(${wanted})`) });
}

function figureOf(curves: readonly { spectrum: Spectrum; look: SpectrumLook }[], options: SpectrumPlotOptions): Figure {
  const { title, xlabel, ylabel, drawstyle = "default", show_header = true } = options;
  const chosen: SpectraFigureOptions = {
    ...{
      unit: options.xaxis_unit,
      frame: options.vel_frame,
      veldef: options.doppler_convention,
      title,
      xlabel,
      ylabel,
    },
    header: show_header ? "full" : "none",
    style: drawstyle === "default" ? "line" : "histogram",
    looks: curves.map(({ look }) => look),
  };
  const drawn = (limits: SpectraFigureOptions) =>
    spectraFigure(
      curves.map(({ spectrum }) => spectrum),
      { ...chosen, ...limits },
    );
  // A limit that is left out is that of the data, and y fits what the limits of x leave in view.
  const xRange = limited(drawn({}).panels[0].x, options.xmin, options.xmax);
  const figure = drawn({ xRange });
  const [panel] = figure.panels;
  const grid = options.grid ? ({ tickLength: 1, tickDash: "dotted" } as const) : {};
  const y = { ...panel.y, ...grid, range: limited(panel.y, options.ymin, options.ymax) };
  return { ...figure, panels: [{ ...panel, x: { ...panel.x, ...grid }, y }] };
}

function limited(axis: PanelAxis, from = axis.range[0], to = axis.range[1]): PlotRange {
  if (isUsableRange([from, to])) return [from, to];
  throw new UserError(`The limits ${from} and ${to} enclose nothing.`, "Give two different numbers.");
}

const lastPlots = new WeakMap<Spectrum, Plot>();

/** `show` draws the figure, where there is a plotter. */
export function plotSpectrum(
  spectrum: Spectrum,
  given: SpectrumPlotOptions = {},
  show?: (figure: Figure) => void,
): SpectrumPlot<Spectrum> {
  const plot = new Plot(spectrum, checkedOptions("plot", given, PLOT_CHECKS), show);
  lastPlots.set(spectrum, plot);
  return plot;
}

/** Saves the spectrum's last plot, or a plain one if it has none. */
export function saveSpectrumPlot(spectrum: Spectrum, file: string, options?: SpectrumSaveOptions): void {
  (lastPlots.get(spectrum) ?? new Plot(spectrum, {})).savefig(file, options);
}
