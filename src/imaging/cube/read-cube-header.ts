import type { FitsHeader } from "../../fits/header-parser";
import type { CelestialSystem } from "../../sky/coordinates";
import { VELOCITY_DEFINITIONS } from "../../sky/doppler";
import { findFrame, findVelocityDefinition } from "../../sky/frame-names";
import { PROJECTIONS } from "../../sky/projection";
import { findUnit } from "../../sky/quantity";
import { parseDateTime } from "../../sky/time";
import { UserError } from "../../support/user-error";
import type { CubeChannels } from "../plan/cube-channels";
import { CUBE_FORMAT_VERSION, VELOCITY_TYPES, type CubeDescription } from "./cube-header";
import type { SkyGrid } from "../plan/sky-grid";

type Refusal = (why: string) => UserError;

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

function isRotated(header: FitsHeader): boolean {
  const offDiagonal = ["CROTA2", "PC1_2", "PC2_1"].some((keyword) => header.number(keyword));
  return (
    offDiagonal ||
    header.has("CD1_1") ||
    ["PC1_1", "PC2_2", "PC3_3"].some((keyword) => (header.number(keyword) ?? 1) !== 1)
  );
}

function readSky(header: FitsHeader, refusal: Refusal): SkyGrid {
  const [x, y] = [linearAxis(header, 1), linearAxis(header, 2)];
  const projection = PROJECTIONS.find((code) => x.type === `RA---${code}` || x.type === `GLON-${code}`);
  if (!projection) throw refusal(`its first axis is '${x.type}', not RA or GLON in ${PROJECTIONS.join(", ")}`);
  if (isRotated(header) || !(x.step < 0 && y.step > 0)) throw refusal("its pixels are rotated or mirrored");
  const system: CelestialSystem = x.type.startsWith("GLON")
    ? "GALACTIC"
    : header.number("EQUINOX") === 1950
      ? "B1950"
      : "J2000";
  const centre = { system, longitudeDeg: x.value, latitudeDeg: y.value };
  return {
    centre,
    projection,
    size: [x.length, y.length],
    cellDeg: [-x.step, y.step],
    centrePixel: [x.pixel, y.pixel],
  };
}

function readChannels(header: FitsHeader, refusal: Refusal): CubeChannels {
  const { type, length, first, step } = linearAxis(header, 3);
  const ofType = VELOCITY_DEFINITIONS.find((definition) => VELOCITY_TYPES[definition] === type);
  if (type !== "FREQ" && !ofType) throw refusal(`its third axis is '${type}', not FREQ, VRAD, VOPT or VELO`);
  const frame = findFrame(header.text("SPECSYS") ?? "");
  if (!frame) throw refusal("it names no known frame in SPECSYS");
  const size = findUnit(header.text("CUNIT3") ?? "")?.size ?? 1;
  const veldef = ofType ?? findVelocityDefinition(header.text("VELTYPE") ?? "") ?? "RADIO";
  const restHz = header.number("RESTFRQ") ?? header.number("RESTFREQ") ?? 0;
  return {
    quantity: ofType ? "velocity" : "frequency",
    count: length,
    first: first * size,
    step: step * size,
    frame,
    veldef,
    restHz,
  };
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
  return {
    sky: readSky(header, refusal),
    channels: readChannels(header, refusal),
    stokesCodes: Array.from({ length: stokes.length }, (_, plane) => stokes.first + plane * stokes.step),
    unit: header.text("BUNIT") ?? "",
    beamDeg: header.number("BMAJ"),
    telescopeBeamDeg: header.number("TELBEAM"),
    object: header.text("OBJECT") ?? "",
    telescope: header.text("TELESCOP") ?? "",
    mjd: header.number("MJD-OBS") ?? parseDateTime(header.text("DATE-OBS") ?? "")?.mjd ?? 0,
    method: header.text("GRIDDING") ?? "",
    history: header.history,
  };
}
