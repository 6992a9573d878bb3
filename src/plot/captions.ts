// What users write around a plot, and the look of its curves.
import { X_UNITS, type XUnit } from "../spectrum/axis";
import { asList, asNumber, asText, asWord, type Checks } from "../support/arguments";
import type { Colour } from "./colours";
import { DASHES, LEGEND_PLACES, type DashStyle, type LegendPlace, type Panel } from "./figure";
import { asColour } from "./figure-checks";
import { fromIdlCodes } from "./text/idl-codes";
import { withTex } from "./text/tex";

/** The words around a plot. What stands between dollar signs is TeX, as in `'$T_{mb}$ (K)'`. */
export interface PlotCaptions {
  /** The heading above the frame. */
  readonly title?: string;
  /** The label of the x axis, in place of the one that names its unit and frame. */
  readonly xlabel?: string;
  /** The label of the y axis. */
  readonly ylabel?: string;
  /** The legend's entries for the spectra, in the order in which they were added. An empty one is left out. */
  readonly labels?: readonly string[];
  /** Where the legend stands. By default it takes a free corner, or else stands above the frame. */
  readonly legend?: LegendPlace;
  /** The unit of a second x axis, along the top. */
  readonly topUnit?: XUnit;
  /** The label of that axis. */
  readonly topLabel?: string;
}

/** How one spectrum is drawn. */
export interface SpectrumLook {
  /** Its colour. */
  readonly colour?: Colour;
  /** Its entry in the legend. By default that names the scan, if there are several spectra. */
  readonly label?: string;
  /** The pattern of its line; solid by default. */
  readonly dash?: DashStyle;
  /** The width of its line, as a multiple of the usual width; 1 by default. */
  readonly thickness?: number;
}

export const CAPTION_CHECKS: Checks<PlotCaptions> = {
  title: asText,
  xlabel: asText,
  ylabel: asText,
  labels: asList(asText),
  legend: asWord(LEGEND_PLACES),
  topUnit: asWord(X_UNITS),
  topLabel: asText,
};

export const SPECTRUM_LOOK_CHECKS: Checks<SpectrumLook> = {
  colour: asColour,
  label: asText,
  dash: asWord(DASHES),
  thickness: asNumber({ min: 0 }),
};

/** A user's text as a figure holds it. Only what stands between dollar signs is read as anything but itself. */
export function captionText(text: string): string;
export function captionText(text: string | undefined): string | undefined;
export function captionText(text: string | undefined): string | undefined {
  return text && fromIdlCodes(withTex(text, (plain) => plain.replaceAll("!", "!!")));
}

export function captioned(panel: Panel, { title, xlabel, ylabel, legend }: PlotCaptions = {}): Panel {
  return {
    ...panel,
    ...(title !== undefined && { title: captionText(title) }),
    ...(legend && { legend }),
    x: { ...panel.x, label: captionText(xlabel) ?? panel.x.label },
    y: { ...panel.y, label: captionText(ylabel) ?? panel.y.label },
  };
}
