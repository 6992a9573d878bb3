// The keywords with which commands label a plot and style its lines.
import { colour, integer, real, text, type OptionValues, type PlotCaptions, type SpectrumLook } from "../../src/index";

/** In the order of IDL's LINESTYLE. */
const DASHES = ["solid", "dotted", "dashed", "dashdot", "dashdotdot", "longdash"] as const;

export const lineOptions = {
  color: colour({ help: "The colour of its line." }),
  label: text({ help: "Its entry in the legend." }),
  linestyle: integer({
    min: 0,
    max: 5,
    help: "0 solid, 1 dotted, 2 dashed, 3 dash-dot, 4 dash-dot-dot, 5 long dashes.",
  }),
  thick: real({ min: 0, max: 50, help: "A multiple of the usual line width." }),
};

export function lookOf({ color, label, linestyle, thick }: OptionValues<typeof lineOptions>): SpectrumLook {
  const look = {
    colour: color,
    label,
    dash: linestyle === undefined ? undefined : DASHES[linestyle],
    thickness: thick || undefined,
  };
  return Object.fromEntries(Object.entries(look).filter(([, value]) => value !== undefined));
}

export const captionOptions = {
  title: text({ help: "Above the frame." }),
  xtitle: text({ help: "The label of the x axis." }),
  ytitle: text({ help: "The label of the y axis." }),
};

export function captionsOf({ title, xtitle, ytitle }: OptionValues<typeof captionOptions>): PlotCaptions {
  return { title, xlabel: xtitle, ylabel: ytitle };
}
