import path from "node:path";
import { defaultReporter, type Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { cubeFrequencyHz } from "./plan/cube-channels";
import type { CubeDescription } from "./cube/cube-header";
import { requireSaneSize } from "./plan/cube-size";
import { withGriddedPlanes, type GridPlan } from "./gridder/grid-cube";
import type { PlacedRow } from "./gridder/grid-rows";
import { withInputs } from "./rows/inputs";
import { effectiveBeamDeg, gridKernel, type GridKernel } from "./plan/kernel";
import { leadingRow, mapRows, type MapRow } from "./rows/map-rows";
import type { ImagingOptions, RecordSubset } from "./options";
import { planChannels } from "./plan/plan-channels";
import { polarizationPlanes } from "./rows/polarization-planes";
import { selectRows } from "./rows/select-rows";
import { pixelLocator, planSkyGrid } from "./plan/sky-grid";
import { telescopeBeamDeg } from "./plan/telescope-beam";
import { brightnessUnit, usableRows } from "./rows/usable-rows";
import { DEFAULT_MINWEIGHT, requireFreeNames, weightFileOf, writeCube, type WrittenCube } from "./cube/write-cube";

export interface ImagingResult extends WrittenCube {
  /** How many spectra reached the map. */
  readonly spectra: number;
  readonly cellDeg: readonly number[];
  readonly beamDeg: number | undefined;
  readonly unit: string;
}

function pointingOf({ pointingcolumn = "direction" }: ImagingOptions): "direction" | "target" {
  const column = pointingcolumn.toLowerCase();
  if (column === "direction" || column === "target") return column;
  throw new UserError(
    `pointingcolumn '${pointingcolumn}' has no meaning for SDFITS.`,
    "Use 'direction' (CRVAL2, CRVAL3) or 'target' (TRGTLONG, TRGTLAT).",
  );
}

function describeMethod({ name, reachPixels, table }: GridKernel, options: ImagingOptions): string {
  const shape = table
    ? [`reach=${reachPixels[0].toFixed(4)}`, `midway=${table[(table.length - 2) / 4].toFixed(5)}`]
    : [];
  return [name, ...shape, options.eqweight ? "eqweight" : "", options.clipminmax ? "clipped" : ""]
    .filter(Boolean)
    .join(" ");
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

function planCube(inputs: readonly RecordSubset[], options: ImagingOptions, reporter: Reporter): GridPlan {
  const selected = selectRows(inputs, options, reporter).flatMap((rows) => mapRows(rows, pointingOf(options)));
  const polarizations = polarizationPlanes(
    options.stokes ?? "",
    new Set(selected.map((row) => row.polarization)),
    reporter,
  );
  const rows = usableRows(
    selected.filter((row) => polarizations.planeOf(row.polarization) >= 0),
    options.eqweight ?? false,
    reporter,
  );
  const { channels, axes } = planChannels(rows, options, reporter);

  const lead = leadingRow(rows);
  const [object, telescope] = (["source", "telescope"] as const).map((name) => lead.source.value(name, lead.record));
  const ownBeamDeg = telescopeBeamDeg(options.beam, telescope, cubeFrequencyHz(channels, (channels.count - 1) / 2));
  const requireBeamDeg = () => {
    if (ownBeamDeg !== undefined) return ownBeamDeg;
    throw new UserError(
      `The beam of the telescope '${telescope}' is not known.`,
      "Give its FWHM, as in beam='9arcmin'.",
    );
  };
  const { grid: sky, positions } = planSkyGrid(rows, options, requireBeamDeg);
  requireSaneSize(
    sky,
    channels.count * polarizations.codes.length,
    rows.length,
    !options.imsize?.length,
    options.outfile,
  );
  const kernel = gridKernel(options, sky.cellDeg, requireBeamDeg, reporter);
  const cube: CubeDescription = {
    sky,
    channels,
    stokesCodes: polarizations.codes,
    unit: brightnessUnit(rows, options.brightnessunit ?? "", reporter),
    beamDeg: ownBeamDeg && effectiveBeamDeg(kernel, sky.cellDeg, ownBeamDeg),
    telescopeBeamDeg: ownBeamDeg,
    object,
    telescope,
    mjd: lead.mjd,
    method: describeMethod(kernel, options),
    history: historyOf(options, inputs),
  };
  warnOfBeam(cube, reporter);

  const pixelOf = pixelLocator(sky);
  const placed = rows.map((row: MapRow, i): PlacedRow => {
    const [x, y] = pixelOf(positions[i]);
    return { row, axis: axes[i], x, y };
  });
  const reaches = (pixel: number, axis: 0 | 1) =>
    pixel >= -kernel.reachPixels[axis] && pixel <= sky.size[axis] - 1 + kernel.reachPixels[axis];
  const onMap = placed
    .filter(({ x, y }) => reaches(x, 0) && reaches(y, 1))
    .sort((a, b) => a.y - b.y || a.x - b.x || a.row.weight - b.row.weight);
  if (onMap.length === 0)
    throw new UserError(
      `None of the ${rows.length} selected rows falls on the map.`,
      "Check phasecenter, imsize and cell, or leave them out.",
    );
  return {
    cube,
    kernel,
    rows: polarizations.codes.map((_, plane) =>
      onMap.filter(({ row }) => polarizations.planeOf(row.polarization) === plane),
    ),
  };
}

function warnOfBeam(
  { beamDeg, telescopeBeamDeg: ownBeamDeg, unit, telescope }: CubeDescription,
  reporter: Reporter,
): void {
  if (beamDeg === undefined || ownBeamDeg === undefined)
    return reporter.warn(`The beam of the telescope '${telescope}' is not known, so the cube has none. Give beam=.`);
  const areaRatio = (beamDeg / ownBeamDeg) ** 2;
  if (unit !== "Jy/beam" || areaRatio < 1.01) return;
  reporter.warn(
    `As in CASA, the values stay in Jy per telescope beam; multiply by ${areaRatio.toFixed(4)} for Jy per effective beam (BMAJ, BMIN).`,
  );
}

/** Grids calibrated spectra into a FITS cube and its weight cube, with the parameters of CASA's task. */
export function gridToCube(options: ImagingOptions): ImagingResult {
  const { outfile, overwrite = false, minweight = DEFAULT_MINWEIGHT, reporter = defaultReporter } = options;
  return withInputs(options.infiles, reporter, (inputs) => {
    requireFreeNames(
      [outfile, weightFileOf(outfile)],
      overwrite,
      inputs.flatMap(({ source }) => source.files),
    );
    const plan = planCube(inputs, options, reporter);
    const { cube } = plan;
    const written = withGriddedPlanes(plan, options, reporter, (planes) =>
      writeCube(outfile, cube, planes, minweight, reporter),
    );
    const spectra = plan.rows.reduce((count, rows) => count + rows.length, 0);
    return { ...written, spectra, cellDeg: cube.sky.cellDeg, beamDeg: cube.beamDeg, unit: cube.unit };
  });
}
