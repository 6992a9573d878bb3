import {
  GRID_FUNCTIONS,
  INTERPOLATIONS,
  PROJECTIONS,
  anything,
  choice,
  combineCubes,
  defineCommand,
  filePath,
  gridToCube,
  integer,
  integers,
  parameter,
  real,
  text,
  texts,
  toggle,
} from "../../src/index";
import type { ImagingInput, Workspace, WrittenCube } from "../../src/index";

function toInputs(given: unknown): readonly ImagingInput[] | undefined {
  const inputs: unknown[] = Array.isArray(given) ? given : [given];
  const isInput = (input: unknown) =>
    typeof input === "string"
      ? input !== ""
      : typeof input === "object" && input !== null && "source" in input && "records" in input;
  return inputs.every(isInput) ? (inputs as ImagingInput[]) : undefined;
}

export function inputs(help: string) {
  const settings = { help, optional: true } as const;
  const kind = { expects: "SDFITS file names or working sets", coerce: toInputs, completes: "path" } as const;
  return parameter<readonly ImagingInput[], typeof settings, ImagingInput | readonly ImagingInput[]>(kind, settings);
}

export function openInput(workspace: Workspace): ImagingInput[] {
  const { source } = workspace.input;
  return [{ source, records: Array.from({ length: source.recordCount }, (_, record) => record) }];
}

/** Text or a number, as CASA takes them. */
export function measure(help: string) {
  const { coerce } = text({ help });
  return parameter<string, { help: string }, string | number>(
    { expects: "a number, or text with a unit", coerce },
    { help },
  );
}

export function measures(help: string) {
  const { coerce } = texts({ help });
  type Given = string | number | readonly (string | number)[];
  return parameter<readonly string[], { help: string }, Given>(
    { expects: "numbers or text, one or several", coerce },
    { help },
  );
}

function imageSize(help: string) {
  const sizes = integers({ min: 1, help });
  return { ...sizes, coerce: (given: unknown) => (given === "" ? [] : sizes.coerce(given)) };
}

export const rowSelection = {
  field: measures("Sources, by number or name: '0,2~4', '3C2*'. An array gives one expression per input."),
  spw: measures("IFs and their channels: '0,2', '<2', '0:5~61;70~80', '1.4~1.5GHz'."),
  antenna: measures("Feeds by FDNUM, or a MeasurementSet's antennas: '0~3', 'PM03'."),
  scan: measures("Scans: '21~23,30', '>10'."),
  timerange: measures("Times in UTC: '2020/02/09/22:50:00~22:55:00', '>09:14:00'."),
  intent: measures("'OBSERVE_TARGET#ON_SOURCE' unless given; '' takes Off, vane and sky scans too."),
};

const cubeOutput = {
  outfile: filePath({ default: "cube.fits", help: "The cube. Its weights go to the same name plus .weight." }),
  overwrite: toggle({ help: "Replace existing output files." }),
  minweight: real({ min: 0, default: 0.1, help: "Blank the pixels whose weight is below this times the median." }),
};

const infiles = inputs("Calibrated SDFITS files, folders, MeasurementSets or working sets; by default the open input.");

function describeCube({ outfile, weightfile, shape: [nx, ny, channels, polarizations] }: WrittenCube): string {
  const planes = `${channels} channel${channels > 1 ? "s" : ""}${polarizations > 1 ? ` x ${polarizations} polarizations` : ""}`;
  return `Wrote ${outfile} and ${weightfile}: ${nx} x ${ny} pixels x ${planes}`;
}

/** Names a temperature scale, such as " (Ta*)". Other units say what they measure. */
export function scaleNote({ unit, scale }: { readonly unit: string; readonly scale: string }): string {
  return /^K\b/.test(unit) && scale !== "K" ? ` (${scale})` : "";
}

function printBlanking(workspace: Workspace, { shape: [nx, ny], blankedPixels, partlyBlankedPixels }: WrittenCube) {
  if (blankedPixels + partlyBlankedPixels === 0) return;
  const partly = partlyBlankedPixels > 0 ? `, and ${partlyBlankedPixels} more in some channels` : "";
  workspace.console.print(`minweight blanked ${blankedPixels} of the ${nx * ny} pixels${partly}`);
}

export const sdimaging = defineCommand({
  name: "sdimaging",
  summary: "Grid calibrated spectra into a FITS cube and its weight cube, as CASA's task does.",
  details:
    "Each row is weighted by the kernel times exposure · resolution / Tsys², channel by channel, so a blank channel costs no other channel any weight. " +
    "For raw scans, use getmap first, or makecubes for the whole way.",
  args: { infiles },
  options: {
    infiles,
    ...cubeOutput,
    ...rowSelection,
    mode: choice(["channel", "frequency", "velocity"], { default: "channel", help: "The unit of start and width." }),
    nchan: integer({ min: -1, default: -1, help: "Channels in the cube; -1 covers the selection." }),
    start: measure("The first channel: 200, '1420.1MHz' or '-20km/s'. By default the first one selected."),
    width: measure("Channel width: 4, '24.2kHz' or '1km/s'; 'all' makes a total-power map. By default the data's."),
    veltype: choice(["radio", "optical", "true", "relativistic"], {
      default: "radio",
      help: "The velocity definition.",
    }),
    outframe: text({
      help: "LSRK, LSRD, BARY, HEL, GEO, TOPO, GALACTO, LGROUP or CMB. By default that of VELDEF, or LSRK for several inputs.",
    }),
    restfreq: measure("Rest frequency: '114.5GHz', or a number in Hz. By default the data's."),
    fixvframe: toggle({ help: "Compute each row's Doppler correction instead of trusting VFRAME." }),
    interpolation: choice(INTERPOLATIONS, { default: "linear", help: "How rows are put on the cube's channels." }),
    stokes: text({ help: "'I' (the default: all parallel hands), 'XX', 'XXYY', 'RRLL' and so on." }),
    gridfunction: choice(GRID_FUNCTIONS, { default: "BOX", help: "The gridding kernel." }),
    convsupport: integer({ min: -1, help: "SF: radius in pixels; 3 by default." }),
    truncate: measure("GAUSS, GJINC: radius in pixels or as an angle. By default 3 gwidth, or the first null."),
    gwidth: measure("GAUSS, GJINC: the Gaussian's half width at half maximum, in pixels or as an angle."),
    jwidth: measure("GJINC: the width c of the jinc; 1.55 pixels by default."),
    imsize: imageSize("Pixels along x and y, or one number for both. By default enough to cover the rows."),
    cell: measures("Pixel size along x and y, in arcmin unless a unit is given. By default a third of the beam."),
    phasecenter: measure(
      "'J2000 17:30:15.0 -25.30.00.0', 'GALACTIC 14deg 1deg' or a field number. By default the middle of the rows.",
    ),
    projection: choice(PROJECTIONS, { help: "The map projection; SIN by default." }),
    template: filePath({
      help: "A FITS cube or image whose pixels are copied, instead of imsize, cell, phasecenter and projection.",
    }),
    copychannels: toggle({ help: "Copy the template's channels and velocity frame too." }),
    ephemsrcname: text({ help: "Hold the Sun, the Moon or a planet still in the map." }),
    pointingcolumn: text({
      help: "'direction' (CRVAL2, CRVAL3; the default) or 'target' (TRGTLONG, TRGTLAT); for a MeasurementSet also 'pointing_offset', 'source_offset' or 'encoder'.",
    }),
    brightnessunit: text({ help: "Relabel the cube 'K' or 'Jy/beam'." }),
    clipminmax: toggle({ help: "Leave out the lowest and the highest sample of each pixel and channel." }),
    enablecache: anything({ help: "Has no meaning in gbt, and says so." }),
    convertfirst: choice(["never", "auto", "always"], { help: "Has no meaning in gbt, and says so." }),
    beam: measure("The telescope's FWHM, in arcmin unless a unit is given. By default 1.2 λ/D."),
    eqweight: toggle({ help: "Give every row the same weight." }),
    mintsys: real({ min: 0, help: "Leave out the rows with a lower Tsys, in K." }),
    maxtsys: real({ min: 0, help: "Leave out the rows with a higher Tsys, in K." }),
    destripe: toggle({ help: "Remove stripes by basket weaving. The map must have been scanned in two directions." }),
    stripeorder: integer({ min: 0, max: 3, help: "The order of the offset along each sweep; 0 by default." }),
    autodamp: toggle({
      help: "Destripe gently in channels whose stripes are weaker than their noise, to add less noise.",
    }),
    memorymb: real({
      min: 1,
      default: 1024,
      help: "The memory for gridding, in MB. A larger cube is made in slabs of channels.",
    }),
    threads: integer({ min: 1, max: 256, help: "By default all cores, if the job is large enough to use them." }),
  },
  examples: [
    "sdimaging, infiles='calibrated.fits', outfile='cube.fits', gridfunction='GAUSS'",
    "sdimaging, ['a.fits', 'b.fits'], outfile='hi.fits', mode='velocity', start='-50km/s', width='1km/s', nchan=101",
    "sdimaging, ['ra.fits', 'dec.fits'], outfile='woven.fits', template='cube.fits', maxtsys=300, /destripe",
  ],
  run(workspace, { enablecache, convertfirst, infiles = openInput(workspace), ...options }) {
    if (enablecache !== undefined)
      workspace.console.warn("enablecache has no meaning here: the cube and its weights are made in one pass.");
    if (convertfirst !== undefined)
      workspace.console.warn(
        "convertfirst has no meaning here: pointings are interpolated, if at all, before they are converted.",
      );
    const cube = gridToCube({ ...options, infiles, reporter: workspace.console });
    const beam = cube.beamDeg === undefined ? "" : `, beam ${(3600 * cube.beamDeg).toFixed(1)}"`;
    const cell = [...new Set(cube.cellDeg)].map((sizeDeg) => `${(3600 * sizeDeg).toFixed(1)}"`).join(" x ");
    const unit = scaleNote(cube) ? `${cube.scale} in ${cube.unit}` : cube.unit;
    workspace.console.print(`${describeCube(cube)}, from ${cube.spectra} spectra (cell ${cell}${beam}, ${unit})`);
    if (cube.spectraOffMap > 0) workspace.console.print(`Spectra that lie off the map: ${cube.spectraOffMap}`);
    printBlanking(workspace, cube);
    return cube;
  },
});

const parts = {
  ...texts({ optional: true, help: "The cubes, each with its weight file beside it." }),
  completes: "path",
} as const;

export const combinecubes = defineCommand({
  name: "combinecubes",
  summary: "Join cubes gridded from parts of the data into the cube that one run gives.",
  details:
    "The cubes must have the same pixels, channels, kernel, intensity scale and beam, and no part may go in twice.",
  args: { infiles: parts, outfile: filePath({ optional: true, help: cubeOutput.outfile.settings.help }) },
  options: {
    infiles: parts,
    ...cubeOutput,
    outfile: filePath({ help: "The same as a keyword; cube.fits by default." }),
  },
  examples: ["combinecubes, ['night1.fits', 'night2.fits'], outfile='both.fits'"],
  run(workspace, { infiles = [], outfile = "cube.fits", ...options }) {
    const cube = combineCubes({ ...options, infiles, outfile, reporter: workspace.console });
    workspace.console.print(`${describeCube(cube)}, from ${infiles.length} cubes`);
    printBlanking(workspace, cube);
    return cube;
  },
});
