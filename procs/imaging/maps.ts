import {
  MOMENTS,
  UserError,
  channelMap,
  choice,
  contourFigure,
  cubeSpectrum,
  defineCommand,
  filePath,
  integer,
  mapFigure,
  momentMap,
  output,
  pointingFigure,
  real,
  reals,
  spectraMapFigure,
  text,
  toggle,
} from "../../src/index";
import type { OptionValues, SkyMap, Workspace } from "../../src/index";
import { inputs, measure, measures, openInput, rowSelection, scaleNote } from "./imaging";

const limit = (help: string) =>
  real({ optional: true, help: `${help} offset in arcsec; by default that of the outermost row.` });
const limits = {
  xmin: limit("Least east"),
  xmax: limit("Greatest east"),
  ymin: limit("Least north"),
  ymax: limit("Greatest north"),
};
const range = measures(
  "Two channels, or frequencies or velocities with their unit: ['-20km/s', '20km/s']. By default all.",
);
const levels = reals({ help: "Draw contours at these values." });

const rowOptions = {
  infiles: inputs("SDFITS files or working sets; by default the open input."),
  refscan: integer({ help: "Count offsets from this scan; by default from the middle of the rows." }),
  ...rowSelection,
  stokes: text({ help: "One polarization, such as 'XX'; by default all parallel hands." }),
};

function rowsOf<Values extends OptionValues<typeof rowOptions>>(workspace: Workspace, values: Values) {
  return { ...values, infiles: values.infiles ?? openInput(workspace), reporter: workspace.console };
}

export const lookmap = defineCommand({
  name: "lookmap",
  summary: "Plot where the spectra were taken.",
  args: limits,
  options: { ...rowOptions, numbers: toggle({ help: "Write scan numbers instead of crosses." }) },
  examples: ["lookmap", "lookmap, -180, 180, -180, 180, refscan=410, /numbers"],
  run: (workspace, values) => workspace.plotter.showFigure(pointingFigure(rowsOf(workspace, values))),
});

export const spectramap = defineCommand({
  name: "spectramap",
  summary: "Plot small spectra where they were taken.",
  details: "Rows that share a cell are averaged, and all spectra have the same scale.",
  args: limits,
  options: { ...rowOptions, range, cells: integer({ min: 1, max: 50, default: 7, help: "The most spectra across." }) },
  examples: ["spectramap, infiles='calibrated.fits', range=['-20km/s', '20km/s']"],
  run: (workspace, values) => workspace.plotter.showFigure(spectraMapFigure(rowsOf(workspace, values))),
});

export const contourmap = defineCommand({
  name: "contourmap",
  summary: "Plot contours of integrated intensity, straight from the rows of a regular map.",
  details:
    "Rows are averaged in cells of the map's own spacing, with no kernel. For a cube, use momentmap with /contours.",
  args: limits,
  options: { ...rowOptions, range, levels },
  examples: ["contourmap, infiles='calibrated.fits', range=['-20km/s', '20km/s']"],
  run: (workspace, { levels, ...values }) =>
    workspace.plotter.showFigure(contourFigure({ ...rowsOf(workspace, values), contours: levels && [...levels] })),
});

const cube = filePath({ help: "A cube from sdimaging." });
const stokes = text({ help: "The polarization, if the cube has several; by default the first." });

const mapOptions = {
  stokes,
  outfile: filePath({ help: "Also save the map as FITS." }),
  overwrite: toggle({ help: "Replace an existing outfile." }),
  contours: toggle({ help: "Draw contours at 10%, 30%, ... 90% of the peak." }),
  levels,
  noshow: toggle({ help: "Do not plot." }),
};

function present(
  workspace: Workspace,
  map: SkyMap,
  { outfile, overwrite, contours, levels, noshow }: OptionValues<typeof mapOptions>,
): SkyMap {
  const figure = noshow ? undefined : mapFigure(map, { contours: levels ? [...levels] : contours });
  if (outfile) map.write(outfile, { overwrite });
  if (figure) workspace.plotter.showFigure(figure);
  if (outfile) workspace.console.print(`Wrote ${outfile}`);
  return map;
}

export const channelmap = defineCommand({
  name: "channelmap",
  summary: "Plot one channel of a cube.",
  args: { cube, channel: measure("A channel number, or a frequency or velocity with its unit.") },
  options: mapOptions,
  examples: ["channelmap, 'cube.fits', '12.5km/s', /contours"],
  run: (workspace, values) =>
    present(
      workspace,
      channelMap(values.cube, values.channel, { stokes: values.stokes, reporter: workspace.console }),
      values,
    ),
});

export const momentmap = defineCommand({
  name: "momentmap",
  summary: "Plot a moment of a cube over velocity.",
  details:
    "For moment 0 it prints the flux: the sum over the map in units of the telescope's beam, which is what a point source of that strength would measure.",
  args: {
    cube,
    moment: choice(MOMENTS, {
      default: "0",
      help: "0 integrated intensity, 1 mean velocity, 2 dispersion, or 'peak'.",
    }),
  },
  options: {
    range,
    threshold: real({ help: "Leave out values below this." }),
    ...mapOptions,
    flux: output({ help: "The flux, for moment 0." }),
  },
  examples: [
    "momentmap, 'cube.fits', 0, range=['-20km/s', '20km/s'], outfile='moment0.fits'",
    "momentmap, 'cube.fits', 1, threshold=0.2",
  ],
  run(workspace, values, { outputs }) {
    const { cube, moment, range, threshold, stokes } = values;
    const map = momentMap(cube, moment, { range, threshold, stokes, reporter: workspace.console });
    present(workspace, map, values);
    outputs.flux = moment === "0" ? map.flux : NaN;
    if (Number.isFinite(outputs.flux))
      workspace.console.print(`Flux: ${map.flux.toPrecision(5)} ${map.unit.replace("/beam", "")}${scaleNote(map)}`);
    return map;
  },
});

export const cubespectrum = defineCommand({
  name: "cubespectrum",
  summary: "Put the spectrum at one position of a cube into buffer 0.",
  args: {
    cube,
    position: measure("'J2000 17:30:15.0 -25.30.00.0', 'GALACTIC 14deg 1deg', or a pixel's x, from 0."),
    y: real({ optional: true, help: "The pixel's y." }),
  },
  options: { stokes },
  examples: ["cubespectrum, 'cube.fits', 'J2000 08:00:00 +30.00.00'", "cubespectrum, 'cube.fits', 20, 31"],
  run(workspace, { cube, position, y, stokes }) {
    if (y !== undefined && Number.isNaN(Number(position)))
      throw new UserError(`'${position}' is no pixel number.`, "Give x and y, or one position in quotes.");
    workspace.replaceCurrent(
      cubeSpectrum(cube, y === undefined ? position : [Number(position), y], { stokes, reporter: workspace.console }),
    );
  },
});
