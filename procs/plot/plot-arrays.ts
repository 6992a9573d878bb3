import { anything, colour, defineCommand, integer, real, reals, text, toggle } from "../../src/index";
import { lineOptions } from "../parts/plot-looks";

const args = {
  x: reals({ help: "The x values. Given alone, these are the y values, and x counts from 0." }),
  y: reals({ optional: true, help: "The y values." }),
};

const unused = anything({ help: "It acts in GUIDE. From TypeScript the layout is automatic." });
const ignoring = <const Name extends string>(...names: Name[]) =>
  Object.fromEntries(names.map((name) => [name, unused])) as Record<Name, typeof unused>;

const curveOptions = {
  psym: integer({
    min: -10,
    max: 10,
    help: "1 plus, 2 asterisk, 3 dot, 4 diamond, 5 triangle, 6 square, 7 cross, 8 disc, 10 steps. Negative joins the points.",
  }),
  linestyle: lineOptions.linestyle,
  thick: lineOptions.thick,
  symsize: real({ min: 0, max: 50, help: "A multiple of the usual symbol size." }),
  color: colour({ help: "The curve's colour." }),
  label: text({ help: "Its entry in the legend." }),
  min_value: real({ help: "Leave out lower y values." }),
  max_value: real({ help: "Leave out higher y values." }),
};

export const plot = defineCommand({
  name: "plot",
  summary: "Plot plain arrays, as IDL does.",
  details:
    "The plot stands in front of the shown spectrum, which measurements go on using, until the next show. In GUIDE, plot is IDL's own, with all its keywords: see docs/idl-graphics.md.",
  args,
  options: {
    ...curveOptions,
    title: text({ help: "Above the plot." }),
    subtitle: text({ help: "Beside the title." }),
    xtitle: text({ help: "The label of the x axis." }),
    ytitle: text({ help: "The label of the y axis." }),
    xrange: reals({ help: "The left and right ends of the x axis." }),
    yrange: reals({ help: "The bottom and top of the y axis." }),
    xlog: toggle({ help: "A logarithmic x axis." }),
    ylog: toggle({ help: "A logarithmic y axis." }),
    nodata: toggle({ help: "Draw only the axes." }),
    isotropic: toggle({ help: "The same scale on both axes." }),
    ...ignoring("xstyle", "ystyle", "ynozero", "charsize", "charthick", "xthick", "ythick", "background", "font"),
    ...ignoring("xmargin", "ymargin", "position", "xticks", "yticks", "xminor", "yminor", "xtickformat", "ytickformat"),
  },
  examples: ["plot, getxarray(), getyarray(), xtitle='x', ytitle='K'", "plot, [1, 2, 3], [1, 4, 9], psym=-4, /ylog"],
  run: ({ plotter }, { x, y, ...keywords }) => plotter.plotArrays(x, y, keywords),
});

export const oplot = defineCommand({
  name: "oplot",
  summary: "Add plain arrays to the last plot, as IDL does.",
  details: "If there has been no plot command, the curve goes over the shown spectrum, in the units of its axes.",
  args,
  options: curveOptions,
  examples: ["plot, [1, 4, 9] & oplot, [2, 4, 6], linestyle=2, color=!blue"],
  run: ({ plotter }, { x, y, ...keywords }) => plotter.overlays.addArrays(x, y, keywords),
});
