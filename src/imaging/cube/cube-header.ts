import type { Card } from "../../fits/write-header";
import type { VelocityDefinition } from "../../sky/doppler";
import { fitsSpecsys, type Frame } from "../../sky/frame-names";
import { formatDateTime } from "../../sky/time";
import type { CubeChannels } from "../plan/cube-channels";
import type { SkyGrid } from "../plan/sky-grid";
import type { Part } from "../rows/parts";
import { partCards } from "./part-cards";

/** Of the cube and its weight file together: the CUBEVER keyword. */
export const CUBE_FORMAT_VERSION = 2;

/** All that a cube's header says. */
export interface CubeDescription {
  readonly sky: SkyGrid;
  readonly channels: CubeChannels;
  readonly stokesCodes: readonly number[];
  readonly unit: string;
  /** The intensity scale of the rows, such as Ta*. A cube of format 1 does not record it. */
  readonly scale: string | undefined;
  /** FWHM after gridding, if the telescope's is known. */
  readonly beamDeg: number | undefined;
  /** Only other programs' cubes have a beam that is not round. `beamDeg` is then its major axis. */
  readonly ellipticalBeam?: { readonly minorDeg: number; readonly angleDeg: number };
  /** FWHM before gridding: the beam that temperatures and Jy/beam refer to. */
  readonly telescopeBeamDeg: number | undefined;
  readonly object: string;
  readonly telescope: string;
  readonly observer: string;
  /** The receiver. */
  readonly instrument: string;
  readonly mjd: number;
  /** The kernel, its reach, the weighting and the clipping: what cubes must agree in to be combined. */
  readonly method: string;
  readonly parts: readonly Part[];
  readonly history: readonly string[];
}

export const VELOCITY_TYPES: Record<VelocityDefinition, string> = { RADIO: "VRAD", OPTICAL: "VOPT", TRUE: "VELO" };

export function planeCount({ channels, stokesCodes }: CubeDescription): number {
  return channels.count * stokesCodes.length;
}

export function imageCards(shape: readonly number[], extension?: string): Card[] {
  const axes = shape.map((length, i): Card => [`NAXIS${i + 1}`, length]);
  const layout: Card[] = [["BITPIX", -32], ["NAXIS", shape.length], ...axes];
  return extension
    ? [["XTENSION", "IMAGE"], ...layout, ["PCOUNT", 0], ["GCOUNT", 1], ["EXTNAME", extension]]
    : [["SIMPLE", true], ...layout, ["EXTEND", true]];
}

function axisCards(axis: number, type: string, value: number, step: number, pixel: number, unit?: string): Card[] {
  return [
    [`CTYPE${axis}`, type],
    [`CRVAL${axis}`, { real: value }],
    [`CDELT${axis}`, { real: step }],
    [`CRPIX${axis}`, { real: pixel + 1 }],
    [`CUNIT${axis}`, unit],
  ];
}

/** The cards that a cube has in common with the maps made from it. */
export function skyCards(cube: CubeDescription): Card[] {
  const { sky, beamDeg, ellipticalBeam, telescopeBeamDeg, object, telescope, mjd } = cube;
  const { centre, projection, cellDeg, centrePixel } = sky;
  const [longitude, latitude] = centre.system === "GALACTIC" ? ["GLON", "GLAT"] : ["RA--", "DEC-"];
  const system: Card[] =
    centre.system === "B1950"
      ? [
          ["RADESYS", "FK4"],
          ["EQUINOX", { real: 1950 }],
        ]
      : [
          ["RADESYS", "FK5"],
          ["EQUINOX", { real: 2000 }],
        ];
  const beam: Card[] =
    beamDeg === undefined
      ? []
      : [
          ["BMAJ", beamDeg, "[deg] effective beam, after gridding"],
          ["BMIN", ellipticalBeam?.minorDeg ?? beamDeg],
          ["BPA", { real: ellipticalBeam?.angleDeg ?? 0 }],
        ];
  const dated = mjd > 0 && formatDateTime(mjd) !== "";
  return [
    ...axisCards(1, `${longitude}-${projection}`, centre.longitudeDeg, -cellDeg[0], centrePixel[0], "deg"),
    ...axisCards(2, `${latitude}-${projection}`, centre.latitudeDeg, cellDeg[1], centrePixel[1], "deg"),
    ...(centre.system === "GALACTIC" ? [] : system),
    ...beam,
    ["TELBEAM", telescopeBeamDeg, "[deg] the telescope's own beam"],
    ["OBJECT", object],
    ["TELESCOP", telescope],
    ["INSTRUME", cube.instrument || undefined],
    ["OBSERVER", cube.observer || undefined],
    ["DATE-OBS", dated ? formatDateTime(mjd) : undefined],
    ["MJD-OBS", dated ? { real: mjd } : undefined],
    ["DATE", new Date().toISOString().slice(0, 19), "when this file was made, UTC"],
    ["ORIGIN", "gbt"],
  ];
}

export function historyCards(lines: readonly string[]): Card[] {
  return lines.map((line) => ["HISTORY", line]);
}

/** What gives a meaning to velocities, in a cube and in the maps made from it. */
export function velocityCards({ frame, veldef, restHz }: CubeChannels): Card[] {
  return [
    ["SPECSYS", fitsSpecsys(frame)],
    ["RESTFRQ", restHz > 0 ? { real: restHz } : undefined, "[Hz]"],
    ["VELTYPE", veldef, "definition of velocities"],
  ];
}

/** The first three are those of AIPS, and the others are CASA's. */
const VELREF_FRAMES: Partial<Record<Frame, number>> = { LSR: 1, HEL: 2, BAR: 2, TOPO: 3, LSD: 4, GEO: 5, GAL: 7 };

/** VELREF cannot name relativistic velocities, and would make readers take a VELO axis for a radio or optical one. */
function velrefCard({ frame, veldef }: CubeChannels): Card {
  const code = veldef === "TRUE" ? undefined : VELREF_FRAMES[frame];
  return ["VELREF", code && code + (veldef === "RADIO" ? 256 : 0), "1 LSR, 2 HEL, 3 OBS; +256 radio"];
}

export function scaleCard(scale: string | undefined): Card {
  return ["INTSCALE", scale, "intensity scale of the spectra"];
}

export function cubeCards(cube: CubeDescription): Card[] {
  const { quantity, count, first, step, veldef } = cube.channels;
  const [type, unit] = quantity === "frequency" ? ["FREQ", "Hz"] : [VELOCITY_TYPES[veldef], "m/s"];
  const [code, nextCode = code + Math.sign(code)] = cube.stokesCodes;
  return [
    ...imageCards([...cube.sky.size, count, cube.stokesCodes.length]),
    ...skyCards(cube),
    ...axisCards(3, type, first, step, 0, unit),
    ...axisCards(4, "STOKES", code, nextCode - code, 0),
    ...velocityCards(cube.channels),
    velrefCard(cube.channels),
    scaleCard(cube.scale),
    ["GRIDDING", cube.method],
    ["CUBEVER", CUBE_FORMAT_VERSION, "version of gbt's cube and weight files"],
    ...partCards(cube.parts),
  ];
}
