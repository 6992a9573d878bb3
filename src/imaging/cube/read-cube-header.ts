import type { FitsHeader } from "../../fits/header-parser";
import type { CelestialSystem } from "../../sky/coordinates";
import { VELOCITY_DEFINITIONS, type VelocityDefinition } from "../../sky/doppler";
import { findFrame, findVelocityDefinition } from "../../sky/frame-names";
import { PROJECTIONS } from "../../sky/projection";
import { findUnit, type Dimension } from "../../sky/quantity";
import { parseDateTime } from "../../sky/time";
import { UserError } from "../../support/user-error";
import type { CubeChannels } from "../plan/cube-channels";
import { CUBE_FORMAT_VERSION, VELOCITY_TYPES, type CubeDescription } from "./cube-header";
import { isAbsurdRestFrequency } from "../plan/rest-frequency";
import type { SkyGrid } from "../plan/sky-grid";
import { readParts } from "./part-cards";
import { scaleNamed } from "../rows/intensity-scale";

export type Refusal = (why: string) => UserError;

/** Refuses an axis that is not fully described, where FITS would fill in defaults. */
function requireAxis(header: FitsHeader, axis: number, refusal: Refusal): void {
  const missing = ["CRVAL", "CDELT", "CRPIX"].find((name) => header.number(`${name}${axis}`) === undefined);
  if (missing) throw refusal(`it has no ${missing}${axis}`);
  if (!((header.number(`NAXIS${axis}`) ?? 0) > 0) || header.number(`CDELT${axis}`) === 0)
    throw refusal(`its axis ${axis} has no extent`);
}

function linearAxis(header: FitsHeader, axis: number) {
  const [value, step, pixel] = [
    header.number(`CRVAL${axis}`) ?? 0,
    header.number(`CDELT${axis}`) ?? 1,
    (header.number(`CRPIX${axis}`) ?? 0) - 1,
  ];
  return {
    type: header.text(`CTYPE${axis}`) ?? "",
    length: header.number(`NAXIS${axis}`) ?? 1,
    value,
    step,
    pixel,
    first: value - pixel * step,
  };
}

const ROTATION_KEYWORDS = ["CROTA1", "CROTA2", "PV2_1", "PV2_2"];

/** The three spellings that the PC matrix has had. */
const matrixKeywords = (i: number, j: number) => [`PC${i}_${j}`, `PC0${i}_0${j}`, `PC00${i}00${j}`];

function isRotated(header: FitsHeader): boolean {
  const axes = [1, 2, 3];
  const isIdentity = axes.every((i) =>
    axes.every((j) =>
      matrixKeywords(i, j).every((name) => (header.number(name) ?? Number(i === j)) === Number(i === j)),
    ),
  );
  // With north up, LONPOLE is 180 in a zenithal projection. In the others it is 0 north of the equator.
  const isZenithal = /SIN|TAN/.test(header.text("CTYPE1") ?? "");
  const uprightPole = isZenithal || (header.number("CRVAL2") ?? 0) < 0 ? 180 : 0;
  const isUpright = (header.number("LONPOLE") ?? uprightPole) === uprightPole;
  return !isIdentity || !isUpright || header.has("CD1_1") || ROTATION_KEYWORDS.some((name) => header.number(name));
}

/** In degrees, Hz or m/s, which are also what FITS means by no unit. */
function unitSize(header: FitsHeader, axis: number, dimension: Dimension, refusal: Refusal): number {
  const name = header.text(`CUNIT${axis}`) ?? "";
  const unit = findUnit(name);
  if (name === "" || unit?.dimension === dimension) return unit?.size ?? 1;
  throw refusal(`CUNIT${axis} is '${name}', which is no unit of ${dimension} that gbt knows`);
}

function equatorialSystem(header: FitsHeader, refusal: Refusal): CelestialSystem {
  const name = header.text("RADESYS") || header.text("RADECSYS") || "";
  const stated = header.text("EQUINOX") ?? header.text("EPOCH");
  const equinox = stated ? Number(stated.replace(/^[BJ]/, "")) : name.startsWith("FK4") ? 1950 : 2000;
  if (name === "ICRS" || (equinox === 2000 && ["", "FK5"].includes(name))) return "J2000";
  if (equinox === 1950 && ["", "FK4"].includes(name)) return "B1950";
  throw refusal(`its coordinates are ${`${name} ${stated ?? ""}`.trim()}, not J2000 or B1950`);
}

export function readSky(header: FitsHeader, refusal: Refusal): SkyGrid {
  const [x, y] = [linearAxis(header, 1), linearAxis(header, 2)];
  const projection = PROJECTIONS.find((code) => x.type === `RA---${code}` || x.type === `GLON-${code}`);
  if (!projection) throw refusal(`its first axis is '${x.type}', not RA or GLON in ${PROJECTIONS.join(", ")}`);
  const isGalactic = x.type.startsWith("GLON");
  if (y.type !== `${isGalactic ? "GLAT" : "DEC-"}-${projection}`)
    throw refusal(`its second axis, '${y.type}', does not go with '${x.type}'`);
  if (isRotated(header) || !(x.step < 0 && y.step > 0)) throw refusal("its pixels are rotated or mirrored");
  for (const axis of [1, 2]) requireAxis(header, axis, refusal);
  const [xUnitDeg, yUnitDeg] = [1, 2].map((axis) => unitSize(header, axis, "angle", refusal));
  const system = isGalactic ? "GALACTIC" : equatorialSystem(header, refusal);
  const centre: SkyGrid["centre"] = { system, longitudeDeg: x.value * xUnitDeg, latitudeDeg: y.value * yUnitDeg };
  return {
    centre,
    projection,
    size: [x.length, y.length],
    cellDeg: [-x.step * xUnitDeg, y.step * yUnitDeg],
    centrePixel: [x.pixel, y.pixel],
  };
}

/** Ours is in VELTYPE. AIPS and CASA add 256 to VELREF for radio velocities, and leave it out for optical ones. */
function statedDefinition(header: FitsHeader): VelocityDefinition | undefined {
  const velref = header.number("VELREF");
  const ofAips = velref ? (velref >= 256 ? "RADIO" : "OPTICAL") : undefined;
  return findVelocityDefinition(header.text("VELTYPE") ?? "") ?? ofAips;
}

export function readChannels(header: FitsHeader, refusal: Refusal): CubeChannels {
  const { type, length, first, step } = linearAxis(header, 3);
  const ofType = VELOCITY_DEFINITIONS.find((definition) => VELOCITY_TYPES[definition] === type);
  if (type !== "FREQ" && !ofType) throw refusal(`its third axis is '${type}', not FREQ, VRAD, VOPT or VELO`);
  const frame = findFrame(header.text("SPECSYS") ?? "");
  if (!frame) throw refusal("it names no known frame in SPECSYS");
  if (type === "VELO" && header.has("VELREF"))
    throw refusal("its third axis is VELO, which is relativistic in FITS, but VELREF gives it another meaning");
  requireAxis(header, 3, refusal);
  const size = unitSize(header, 3, ofType ? "velocity" : "frequency", refusal);
  const veldef = ofType ?? statedDefinition(header) ?? "RADIO";
  const restHz = header.number("RESTFRQ") ?? header.number("RESTFREQ") ?? 0;
  if (ofType && !(restHz > 0)) throw refusal("it has velocities but no rest frequency in RESTFRQ");
  const isAbsurd = !ofType && isAbsurdRestFrequency(restHz, [first * size, (first + (length - 1) * step) * size]);
  return {
    quantity: ofType ? "velocity" : "frequency",
    count: length,
    first: first * size,
    step: step * size,
    frame,
    veldef,
    restHz: isAbsurd ? 0 : restHz,
  };
}

function readBeam(header: FitsHeader): Pick<CubeDescription, "beamDeg" | "ellipticalBeam"> {
  const beamDeg = header.number("BMAJ") || undefined;
  const minorDeg = header.number("BMIN") || beamDeg;
  if (minorDeg === undefined || minorDeg === beamDeg) return { beamDeg };
  return { beamDeg, ellipticalBeam: { minorDeg, angleDeg: header.number("BPA") ?? 0 } };
}

/** Reads our own cubes, and others that are laid out like them. */
export function readCubeHeader(file: string, header: FitsHeader): CubeDescription {
  const refusal: Refusal = (why) =>
    new UserError(`${file} cannot be read as a cube: ${why}.`, "Name a cube that sdimaging wrote.");
  const axisCount = header.number("NAXIS") ?? 0;
  if (axisCount !== 3 && axisCount !== 4) throw refusal(`its first image has ${axisCount} axes`);
  if (header.number("BITPIX") !== -32 || (header.number("BSCALE") ?? 1) !== 1 || header.number("BZERO"))
    throw refusal("it does not hold plain float32");
  if ((header.number("CUBEVER") ?? 0) > CUBE_FORMAT_VERSION)
    throw new UserError(`${file} was written by a later gbt.`, "Update gbt.");
  const stokes = linearAxis(header, 4);
  if (!(stokes.length <= 4) || [1, 2, 3, 4].some((axis) => header.number(`NAXIS${axis}`) === 0))
    throw refusal("its size is not that of a cube");
  if (stokes.length > 1 && stokes.type !== "STOKES") throw refusal(`its fourth axis is '${stokes.type}', not STOKES`);
  const sky = readSky(header, refusal);
  const channels = readChannels(header, refusal);
  const scale = header.text("INTSCALE") || header.text("TEMPSCAL");
  return {
    sky,
    channels,
    stokesCodes: Array.from({ length: stokes.length }, (_, index) =>
      stokes.type === "STOKES" ? stokes.first + index * stokes.step : NaN,
    ),
    unit: header.text("BUNIT") ?? "",
    scale: scale ? scaleNamed(scale) : undefined,
    ...readBeam(header),
    telescopeBeamDeg: header.number("TELBEAM"),
    object: header.text("OBJECT") ?? "",
    telescope: header.text("TELESCOP") ?? "",
    observer: header.text("OBSERVER") ?? "",
    instrument: header.text("INSTRUME") ?? "",
    mjd: header.number("MJD-OBS") ?? parseDateTime(header.text("DATE-OBS") ?? "")?.mjd ?? 0,
    method: header.text("GRIDDING") ?? "",
    parts: readParts(file, header),
    history: header.history,
  };
}
