import { bufferOrContainer, defineCommand, filePath, real, saveFigure, text, toggle } from "../../src/index";
import type { Workspace } from "../../src/index";

const range = {
  brange: real({ help: "Where to start, in the units of the plot." }),
  erange: real({ help: "Where to end." }),
};
const overwrite = toggle({ help: "Replace a file that the plotter did not write." });
const prompt = toggle({ help: "Ask for the file's name." });

function chooseFile({ console }: Workspace, file: string, shouldAsk: boolean): string {
  return (shouldAsk && filePath({ help: "" }).coerce(console.ask(`File [${file}]: `).trim())) || file;
}

export const write_ascii = defineCommand({
  name: "write_ascii",
  summary: "Write the shown spectrum as two columns of text.",
  details: "x is in the plot's unit, frame and definition. The rows are in channel order, whatever the zoom.",
  args: { filename: filePath({ default: "gbtidl.ascii", help: "The file to write." }) },
  options: { ...range, prompt, overwrite },
  examples: ["write_ascii, 'spectrum.txt'"],
  run(workspace, { filename, prompt, ...options }) {
    const file = chooseFile(workspace, filename, prompt);
    workspace.plotter.files.writeTable(file, options);
    workspace.console.print(`ASCII file written: ${file}`);
  },
});

export const table = defineCommand({
  name: "table",
  summary: "Print a spectrum as two columns, as write_ascii writes them.",
  details:
    "With no argument it prints the plot. A buffer has the plot's kind of axis, but the frame, definition and unit of its own header.",
  args: {
    buffer: bufferOrContainer({
      optional: true,
      help: "What to print; by default the shown spectrum, or else buffer 0.",
    }),
  },
  options: range,
  examples: ["chan & table, brange=100, erange=110"],
  run(workspace, { buffer, ...limits }) {
    const { shown, files } = workspace.plotter;
    const isOfPlot = buffer === undefined && shown;
    workspace.console.write(isOfPlot ? files.shownTable(limits) : files.table(workspace.buffer(buffer ?? 0), limits));
  },
});

export const savefig = defineCommand({
  name: "savefig",
  summary: "Save the plot as PNG, SVG, PDF or EPS.",
  details: "It needs no display. The figure has the header block, the overlays and a legend, as zoomed.",
  args: { filename: filePath({ help: "Its ending, .png, .svg, .pdf, .eps or .ps, chooses the format." }) },
  options: {
    width: real({ min: 2, max: 50, help: "In inches; 8 by default." }),
    height: real({ min: 1.5, max: 50, help: "In inches; by default in proportion to the width." }),
    dpi: real({ min: 30, max: 1200, help: "Pixels per inch of a PNG; 200 by default." }),
    noheader: toggle({ help: "Leave out the header block." }),
    dark: toggle({ help: "Light on dark, for slides." }),
    overwrite,
  },
  examples: ["savefig, 'spectrum.png'", "savefig, 'figure1.pdf', width=3.5, /noheader"],
  run({ plotter, console }, { filename, width, height, noheader, ...options }) {
    const figure = plotter.requireFigure();
    const withoutHeader = { ...figure, title: undefined, subtitle: undefined, facts: undefined };
    saveFigure(noheader ? withoutHeader : figure, filename, {
      ...options,
      widthInches: width,
      heightInches: height,
    });
    console.note(`Figure written: ${filename}`);
  },
});

const portrait = toggle({ help: "Upright on the page, and smaller." });

export const write_ps = defineCommand({
  name: "write_ps",
  summary: "Write the plot as a page of PostScript.",
  details: "Lines and text are black if !g.colorpostscript is 0.",
  args: { filename: filePath({ default: "gbtidl.ps", help: "The file to write." }) },
  options: { portrait, prompt, overwrite },
  examples: ["write_ps, 'spectrum.ps'"],
  run(workspace, { filename, prompt, ...options }) {
    const file = chooseFile(workspace, filename, prompt);
    workspace.plotter.files.writePage(file, options);
    workspace.console.print(`PostScript file written: ${file}`);
  },
});

export const print_ps = defineCommand({
  name: "print_ps",
  summary: "Print the plot, through the system's lp command.",
  args: { filename: filePath({ optional: true, help: "Also keep the PostScript in this file." }) },
  options: { device: text({ help: "The printer; by default !g.printer, or else the system's." }), portrait, overwrite },
  examples: ["print_ps, device='office', /portrait"],
  run({ plotter }, { filename, device, ...options }) {
    if (filename) plotter.files.writePage(filename, options);
    plotter.files.printPage(options.portrait, device);
  },
});
