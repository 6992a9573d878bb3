import path from "node:path";
import { checkedOptions } from "../support/arguments";
import { defaultReporter, type Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { cubeFrequencyHz } from "./plan/cube-channels";
import type { CubeDescription } from "./cube/cube-header";
import { readTemplate } from "./cube/template";
import { withWovenPlanes } from "./destripe/woven-planes";
import { requireSaneSize } from "./plan/cube-size";
import { withGriddedPlanes, type GridPlan } from "./gridder/grid-cube";
import { withInputs } from "./rows/inputs";
import { effectiveBeamDeg, gridKernel, type GridKernel } from "./plan/kernel";
import { chooseRows } from "./rows/choose-rows";
import { brightnessUnit, scaleOf } from "./rows/intensity-scale";
import { leadingRow, pointingColumnNamed } from "./rows/map-rows";
import { IMAGING_CHECKS, type ImagingOptions, type RecordSubset } from "./options";
import { placeRows } from "./plan/place-rows";
import { planChannels } from "./plan/plan-channels";
import { planSkyGrid, type TelescopeBeam } from "./plan/plan-sky";
import { telescopeBeamDeg } from "./plan/telescope-beam";
import { withinTsysLimits } from "./plan/tsys-limits";
import { usableRows } from "./rows/usable-rows";
import { DEFAULT_MINWEIGHT, requireFreeNames, weightFileOf, writeCube, type WrittenCube } from "./cube/write-cube";

/** What `gridToCube` wrote. */
export interface ImagingResult extends WrittenCube {
  /** How many spectra went into the cube. */
  readonly spectra: number;
  /** How many usable spectra lie beyond the edges of the map. */
  readonly spectraOffMap: number;
  /** The size of a pixel along x and y. */
  readonly cellDeg: readonly number[];
  /** The FWHM of the beam after gridding, if the telescope's is known. */
  readonly beamDeg: number | undefined;
  /** BUNIT, such as `K` or `Jy/beam`. */
  readonly unit: string;
}

function describeMethod({ name, reachPixels, table }: GridKernel, options: ImagingOptions): string {
  const shape = table
    ? [`reach=${reachPixels[0].toFixed(4)}`, `midway=${table[(table.length - 2) / 4].toFixed(5)}`]
    : [];
  const steps = { eqweight: options.eqweight, clipped: options.clipminmax, destriped: options.destripe };
  return [name, ...shape, ...Object.entries(steps).flatMap(([word, isTaken]) => (isTaken ? word : []))].join(" ");
}

function refuseClashes({ destripe, stripeorder, autodamp, clipminmax }: ImagingOptions): void {
  if ((stripeorder !== undefined || autodamp) && !destripe)
    throw new UserError("stripeorder and autodamp are of no use without destripe.", "Add /destripe.");
  if (destripe && clipminmax)
    throw new UserError("destripe cannot model a map whose extremes are clipped.", "Leave out /clipminmax.");
}

function historyOf(options: ImagingOptions, inputs: readonly RecordSubset[]): string[] {
  const parameters = Object.entries(options).filter(
    ([name, value]) => !["infiles", "outfile", "reporter"].includes(name) && value !== undefined && value !== "",
  );
  return [
    ...inputs.map(({ source }) => `sdimaging infile ${path.basename(source.path)}`),
    ...parameters.map(([name, value]) => `sdimaging ${name}=${String(value)}`),
  ];
}

function beamOf(knownDeg: number | undefined, telescope: string): TelescopeBeam {
  const requiredDeg = () => {
    if (knownDeg !== undefined) return knownDeg;
    throw new UserError(
      `The beam of the telescope '${telescope}' is not known.`,
      "Give its FWHM, as in beam='9arcmin'.",
    );
  };
  return { knownDeg, requiredDeg };
}

function planCube(inputs: readonly RecordSubset[], options: ImagingOptions, reporter: Reporter) {
  const template = readTemplate(options);
  const {
    rows: chosen,
    parts,
    polarizations,
  } = chooseRows(inputs, options, pointingColumnNamed(options.pointingcolumn), reporter);
  const usable = usableRows(withinTsysLimits(chosen, options, reporter), options.eqweight ?? false, reporter);
  // A VFRAME that is not a number is computed.
  const rows = options.fixvframe ? usable.map((row) => ({ ...row, frame_velocity: NaN })) : usable;
  const scale = scaleOf(rows);
  const { channels, axes } = planChannels(rows, options, reporter, template?.channels);
  const middleHz = cubeFrequencyHz(channels, (channels.count - 1) / 2);
  const beam = beamOf(telescopeBeamDeg(options.beam, rows, middleHz, reporter), rows[0].telescope);
  const { grid: sky, positions } = planSkyGrid(rows, options, beam, reporter, template?.sky);
  const planeCount = channels.count * polarizations.codes.length;
  requireSaneSize(sky, planeCount, rows.length, !template && !options.imsize?.length, options.outfile);
  const followsCasa = rows.every((row) => row.inSet);
  const kernel = { ...gridKernel(options, sky.cellDeg, beam.requiredDeg, reporter), followsCasa };
  const { placed, offMapCount } = placeRows({ rows, axes, positions }, { sky, channels, kernel }, reporter);

  const lead = leadingRow(placed.map(({ row }) => row));
  const cube: CubeDescription = {
    sky,
    channels,
    stokesCodes: polarizations.codes,
    unit: brightnessUnit(scale, options.brightnessunit ?? "", reporter),
    scale,
    beamDeg: beam.knownDeg && effectiveBeamDeg(kernel, sky.cellDeg, beam.knownDeg),
    telescopeBeamDeg: beam.knownDeg,
    object: lead.source.value("source", lead.record),
    telescope: lead.telescope,
    observer: lead.source.value("observer", lead.record),
    instrument: lead.source.value("frontend", lead.record),
    mjd: lead.mjd,
    method: describeMethod(kernel, options),
    parts,
    history: historyOf(options, inputs),
  };
  warnOfBeam(cube, reporter);
  const byPolarization = polarizations.codes.map((_, index) =>
    polarizations.codes.length === 1
      ? placed
      : placed.filter(({ row }) => polarizations.indexOf(row.polarization) === index),
  );
  const plan: GridPlan = { cube, kernel, rows: byPolarization };
  return { plan, spectra: placed.length, spectraOffMap: offMapCount };
}

function warnOfBeam(
  { beamDeg, telescopeBeamDeg: ownBeamDeg, unit, telescope }: CubeDescription,
  reporter: Reporter,
): void {
  if (beamDeg === undefined || ownBeamDeg === undefined)
    return reporter.warn(`The beam of the telescope '${telescope}' is not known, so the cube has none. Give beam=.`);
  const areaRatio = (beamDeg / ownBeamDeg) ** 2;
  if (!unit.endsWith("Jy/beam") || areaRatio < 1.01) return;
  reporter.warn(
    `As in CASA, the values stay in Jy per telescope beam; multiply by ${areaRatio.toFixed(4)} for Jy per effective beam (BMAJ, BMIN).`,
  );
}

/** Grids calibrated spectra into a FITS cube and its weight cube, with the parameters of CASA's task. */
export function gridToCube(given: ImagingOptions): ImagingResult {
  const options = checkedOptions("gridToCube", given, IMAGING_CHECKS, ["infiles", "outfile"]);
  const { outfile, overwrite = false, minweight = DEFAULT_MINWEIGHT, reporter = defaultReporter } = options;
  refuseClashes(options);
  return withInputs(options.infiles, reporter, (inputs) => {
    requireFreeNames(
      [outfile, weightFileOf(outfile)],
      overwrite,
      inputs.flatMap(({ source }) => source.files),
    );
    const { plan, ...counts } = planCube(inputs, options, reporter);
    const { cube } = plan;
    const withPlanes = options.destripe ? withWovenPlanes : withGriddedPlanes;
    const written = withPlanes(plan, options, reporter, (planes) =>
      writeCube(outfile, cube, planes, minweight, reporter),
    );
    return { ...written, ...counts, cellDeg: cube.sky.cellDeg, beamDeg: cube.beamDeg, unit: cube.unit };
  });
}
