// A spectrum as a FITS image of one axis, with the standard's spectral keywords.
import fs from "node:fs";
import { ImageWriter } from "../fits/write-image";
import type { Card } from "../fits/write-header";
import { frameVelocityMps } from "../sky/frames";
import { convertVelocityMps } from "../sky/doppler";
import { fitsSpecsys, formatVeldef, parseVeldef } from "../sky/frame-names";
import { formatDateTime } from "../sky/time";
import { axisKind, type SpectralAxis } from "../spectrum/axis";
import { inFrame } from "../spectrum/rest-frame";
import type { Spectrum } from "../spectrum/spectrum";
import { writeAtomically } from "../support/disk/atomic-file";
import { fileStart, isFitsFile } from "../support/disk/file-start";
import { UserError } from "../support/user-error";

/** The channels are even in frequency, which the algorithm codes say of the two velocities that are not. */
const VELOCITY_TYPES = { RADIO: "VRAD", OPTICAL: "VOPT-F2W", TRUE: "VELO-F2V" };
const CREATOR = "gbt write_spectrum";
const POSITION_KEYWORDS: Readonly<Record<string, readonly string[]>> = {
  RADEC: ["RA", "DEC"],
  GALACTIC: ["GLON", "GLAT"],
};

const real = (value: number) => ({ real: value });
const ifKnown = (value: number) => (value ? real(value) : undefined);

export function writeImage(file: string, spectrum: Spectrum, axis: SpectralAxis): void {
  if (isFitsFile(file) && !fileStart(file, 2880).includes(`CREATOR = '${CREATOR}'`))
    throw new UserError(`${file} is not an image that gbt wrote, so it is left as it is.`, "Choose another name.");
  const cards: Card[] = [
    ["SIMPLE", true],
    ["BITPIX", -32],
    ["NAXIS", 1],
    ["NAXIS1", spectrum.nchan],
    ["CREATOR", CREATOR],
    ...unitCards(spectrum.units),
    ...axisCards(spectrum, axis),
    ...observationCards(spectrum),
    ...spectrum.history.map((step): Card => ["HISTORY", step]),
  ];
  writeAtomically(file, (descriptor) => {
    if (!fs.fstatSync(descriptor).isFile())
      throw new UserError(`An image cannot be written to ${file}.`, "Name a regular file.");
    const writer = new ImageWriter(descriptor, 0, cards);
    writer.write(spectrum.data);
    writer.finish();
  });
}

/** BUNIT must be a unit that astropy parses, so a temperature scale goes in dysh's TSCALE. */
function unitCards(units: string): Card[] {
  const isScale = /^(Ta\*?|Tmb)$/.test(units);
  return [
    ["BUNIT", isScale ? "K" : units === "Counts" ? "ct" : units],
    ["TSCALE", isScale ? units : undefined, "temperature scale"],
  ];
}

function axisCards(spectrum: Spectrum, axis: SpectralAxis): Card[] {
  const kind = axisKind(axis.unit);
  if (kind === "channel")
    throw new UserError("An image cannot have an axis in channels.", "Give a unit of frequency or velocity.");
  const middle = spectrum.nchan >> 1;
  const tracked = parseVeldef(spectrum.velocity_definition);
  // Observed frequencies keep the VELDEF and VFRAME that lead on from them.
  const keepsVeldef =
    axis.frame === "UNKNOWN" || axis.frame === tracked.frame || (axis.frame === "TOPO" && kind === "frequency");
  const moved = keepsVeldef ? spectrum : inFrame(spectrum, axis.frame);
  const { frame } = parseVeldef(moved.velocity_definition);
  const vframeMps = keepsVeldef ? spectrum.frame_velocity : frameVelocityMps(spectrum, frame);
  // CDELT is a five-point derivative. A straight axis gives it most precisely over a long reach.
  const reach = kind === "frequency" ? middle + 1 : 1;
  const spanOf = (channels: number) => axis.toX(middle + channels) - axis.toX(middle - channels);
  return [
    ["CTYPE1", kind === "frequency" ? "FREQ" : VELOCITY_TYPES[axis.veldef]],
    ["CUNIT1", axis.unit],
    ["CRPIX1", real(middle + 1)],
    ["CRVAL1", real(axis.toX(middle))],
    ["CDELT1", real((8 * spanOf(reach) - spanOf(2 * reach)) / (12 * reach))],
    ["SPECSYS", axis.frame === "UNKNOWN" ? undefined : fitsSpecsys(axis.frame)],
    ["RESTFRQ", ifKnown(spectrum.line_rest_frequency), "[Hz]"],
    ["VELDEF", formatVeldef(axis.veldef, frame)],
    ["VFRAME", axis.frame === "UNKNOWN" ? undefined : real(vframeMps), "[m/s] of the frame in VELDEF"],
    [
      "VELOCITY",
      real(convertVelocityMps(moved.source_velocity, tracked.definition, axis.veldef)),
      "[m/s] of the source",
    ],
    ["FREQRES", real(spectrum.frequency_resolution), "[Hz]"],
  ];
}

function observationCards(spectrum: Spectrum): Card[] {
  const position = [spectrum.longitude_axis, spectrum.latitude_axis];
  const site = spectrum.site_location.some(Boolean) ? ["SITELONG", "SITELAT", "SITEELEV"] : [];
  const isEquatorial = spectrum.coordinate_mode === "RADEC";
  return [
    ["OBJECT", spectrum.source || undefined],
    ["TELESCOP", spectrum.telescope || undefined],
    ["PROJID", spectrum.projid || undefined],
    ["SCAN", spectrum.scan_number],
    ["DATE-OBS", spectrum.mjd > 0 ? formatDateTime(spectrum.mjd) : undefined],
    ...(POSITION_KEYWORDS[spectrum.coordinate_mode] ?? []).map((key, i): Card => [key, real(position[i]), "[deg]"]),
    ["RADESYS", (isEquatorial && spectrum.radesys) || undefined],
    ["EQUINOX", isEquatorial ? real(spectrum.equinox) : undefined],
    ...site.map((key, i): Card => [key, real(spectrum.site_location[i])]),
    ["AZIMUTH", ifKnown(spectrum.azimuth), "[deg]"],
    ["ELEVATIO", ifKnown(spectrum.elevation), "[deg]"],
    ["TSYS", ifKnown(spectrum.tsys), "[K]"],
    ["EXPOSURE", ifKnown(spectrum.exposure), "[s]"],
  ];
}
