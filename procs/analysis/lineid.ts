import {
  choice,
  chooseLines,
  commonLines,
  defineCommand,
  filePath,
  integer,
  linesInBand,
  output,
  readLineCatalogue,
  real,
  recombinationLines,
  texts,
  toggle,
  type CatalogueLine,
  type RestLine,
  type Workspace,
} from "../../src/index";
import { decimal, tableColumn } from "../parts/table-options";

const doprint = toggle({ help: "Also list the lines." });
const PLACEMENT = "The axis is switched to frequency, and each line is moved by the source's velocity.";

type PlacedLine = RestLine & { readonly channel: number; readonly note?: string };

function shownSpectrum(workspace: Workspace) {
  workspace.requireLineMode("Line identification");
  return workspace.plotter.requireShown();
}

/** Draws the lines in place of earlier ones with the id, and returns them with their x on the plot. */
function markLines<Line extends PlacedLine>(
  { plotter, console }: Workspace,
  lines: readonly Line[],
  marking: { id: string; doprint: boolean },
) {
  plotter.setAxis({ kind: "frequency" });
  const axis = plotter.axis();
  const found = lines.map((line) => ({ ...line, x: axis.toX(line.channel) }));
  plotter.overlays.remove("vlines", { id: marking.id });
  plotter.overlays.addVerticalLines(
    found.map(({ channel, label }) => ({ channel, label })),
    { id: marking.id },
  );
  if (found.length === 0) console.note("None of these lines falls in the plotted spectrum.");
  else if (marking.doprint) {
    const row = (label: string, rest: string, x: string, note = "") =>
      `${label.padEnd(16)} ${rest.padStart(14)} ${x.padStart(18)}  ${note}`.trimEnd();
    const rows = found.map(({ label, restHz, x, note }) =>
      row(label, (restHz / 1e6).toFixed(4), x.toPrecision(10), note),
    );
    console.print([row("Line", "Rest (MHz)", `Plotted (${axis.unit})`), ...rows].join("\n"));
  }
  return found;
}

function recombinationCommand(element: Parameters<typeof recombinationLines>[0], atom: string) {
  const name = `recomb${element.toLowerCase()}`;
  return defineCommand({
    name,
    summary: `Mark the recombination lines of ${atom} on the plot.`,
    details: `${PLACEMENT} The lines end on levels 1 to 350.`,
    args: {
      dn: integer({ default: 1, min: 1, max: 24, help: "The change of level: 1 for α lines, 2 for β, and so on." }),
    },
    options: { doprint },
    examples: [name, `${name}, 2, /doprint`],
    run: (workspace, { dn, doprint }) =>
      markLines(workspace, linesInBand(shownSpectrum(workspace), recombinationLines(element, dn)), {
        id: `__recomb${element}${dn}`,
        doprint,
      }),
  });
}

export const recombh = recombinationCommand("H", "hydrogen");
export const recombhe = recombinationCommand("He", "helium");
export const recombc = recombinationCommand("C", "carbon");
export const recombn = recombinationCommand("N", "nitrogen");
export const recombo = recombinationCommand("O", "oxygen");

export const recomball = defineCommand({
  name: "recomball",
  summary: "Mark the H α, β and γ, He α and β, and C α recombination lines on the plot.",
  details: PLACEMENT,
  options: { doprint },
  examples: ["recomball, /doprint"],
  run(workspace, { doprint }) {
    const series = [
      ["H", 1],
      ["H", 2],
      ["H", 3],
      ["He", 1],
      ["He", 2],
      ["C", 1],
    ] as const;
    const lines = series.flatMap(([element, dn]) => recombinationLines(element, dn));
    return markLines(workspace, linesInBand(shownSpectrum(workspace), lines), { id: "__recomball", doprint });
  },
});

function useCatalogue({ g }: Workspace, lines: readonly CatalogueLine[]): void {
  g.molecules = lines;
  g.nmol = lines.length;
}

function describeLine({ name, qnums, upperstatee }: CatalogueLine): string {
  return [name, qnums, Number.isNaN(upperstatee) ? "" : `${upperstatee.toFixed(1)} K`].filter(Boolean).join("  ");
}

export const molecule = defineCommand({
  name: "molecule",
  summary: "Mark the catalogue's molecular lines on the plot.",
  details: `${PLACEMENT} The catalogue is the built-in table of commonly observed lines, unless moleculeread has loaded another.`,
  options: {
    formula: texts({ help: "Only these formulas. Case is ignored, and * and ? are wildcards." }),
    name: texts({ help: "Only these chemical names, as well as those formulas." }),
    elimit: real({ default: 50, min: 0, help: "The highest upper-state energy, in K; 0 for no limit." }),
    novsource: toggle({ help: "Mark the rest frequencies, not moved by the source's velocity." }),
    doprint,
    indices: output({ help: "The lines' positions in !g.molecules, or -1.", type: "int32" }),
  },
  examples: ["molecule, /doprint", "molecule, formula=['NH3', 'H2O'], elimit=1000"],
  run(workspace, { formula, name, elimit, novsource, doprint }, call) {
    if (workspace.g.molecules.length === 0) useCatalogue(workspace, commonLines());
    const { molecules } = workspace.g;
    const chosen = chooseLines(molecules, { formula, name }).map((index) => ({
      index,
      restHz: molecules[index].freq * 1e6,
    }));
    const inBand = linesInBand(shownSpectrum(workspace), chosen, {
      atRestIn: novsource ? workspace.plotter.choices() : undefined,
    });
    const lines = inBand.flatMap((placed) => {
      const line = molecules[placed.index];
      return elimit > 0 && line.upperstatee > elimit
        ? []
        : { ...line, ...placed, label: line.formula, note: describeLine(line) };
    });
    const found = markLines(workspace, lines, { id: "__molecule", doprint });
    const hidden = inBand.length - lines.length;
    if (hidden > 0) workspace.console.note(`${hidden} line(s) in this band lie above elimit=${elimit} K.`);
    call.outputs.indices = found.length > 0 ? Int32Array.from(found, ({ index }) => index) : -1;
    return found;
  },
});

export const moleculeread = defineCommand({
  name: "moleculeread",
  summary: "Load a line catalogue into !g.molecules, for molecule.",
  details:
    "The file may be GBTIDL's catalogue, a table with titles such as Splatalogue exports, or a JPL or CDMS .cat file, gzipped or not. " +
    "With no file, the built-in table is loaded unless a catalogue is loaded already.",
  args: { file: filePath({ optional: true, help: "The catalogue." }) },
  options: {
    append: toggle({ help: "Add the file's lines to the present catalogue." }),
    builtin: toggle({ help: "Go back to the built-in table first." }),
    freqcolumn: tableColumn("rest frequencies"),
    speciescolumn: tableColumn("species"),
    unit: choice(["Hz", "kHz", "MHz", "GHz", "THz"], {
      help: "The unit of the frequencies, if their title names none.",
    }),
    decimal,
  },
  examples: ["moleculeread", "moleculeread, 'splatalogue.csv'", "moleculeread, 'c032504.cat', /append"],
  run(workspace, { file, append, builtin, ...options }) {
    const { g, console } = workspace;
    const present = builtin || g.molecules.length === 0 ? commonLines() : g.molecules;
    if (file === undefined) return useCatalogue(workspace, present);
    const lines = readLineCatalogue(file, { ...options, reporter: console });
    useCatalogue(workspace, append ? [...present, ...lines].sort((a, b) => a.freq - b.freq) : lines);
    console.note(`${lines.length} line(s) read from ${file}.`);
  },
});
