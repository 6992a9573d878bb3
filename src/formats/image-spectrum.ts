// A spectrum that is stored as a FITS image: one spectral axis, and any others of length 1 or a few rows.
import type { ByteSource } from "../fits/byte-source";
import type { Hdu } from "../fits/hdu-list";
import { decodeElement, type ElementType, type TableColumn } from "../fits/table-columns";
import { POLARIZATIONS } from "../sdfits/read/header-fields";
import { parseVeldef, type Frame } from "../sky/frame-names";
import { storedFrame } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import { tellChoice } from "../support/text/column-titles";
import { UserError } from "../support/user-error";
import { withFrequencies, withVeldef } from "./column-axis";
import { sampleUnit } from "./column-labels";
import { evenChannels } from "./even-channels";
import { headerOfKeywords, temperatureScale, type Keywords } from "./fits-keywords";
import { ImageAxes } from "./image-axes";
import { imageFrequencies, isSalsa, type ImageFrequencies } from "./image-frequencies";
import { requireNearBand, unknownFrame, type TableOptions, type Warn } from "./table-spectrum";

const ELEMENT_TYPES: Readonly<Record<number, ElementType>> = {
  8: "B",
  16: "I",
  32: "J",
  64: "K",
  [-32]: "E",
  [-64]: "D",
};
const MAX_CHANNELS = 2 ** 24;

/** One spectrum of an image. */
export interface ImageRow {
  readonly hdu: Hdu;
  /** Counted from 0 through the axes that are not spectral. */
  readonly row: number;
  readonly keywords: Keywords;
}

/** How many spectra an image holds. It is 0 for a picture, and a cube is refused. */
export function imageRowCount(file: string, { header, dataBytes }: Hdu): number {
  const axes = new ImageAxes(header);
  const long = axes.numbers.filter((axis) => axes.length(axis) > 1);
  const spectral = spectralAxisOf(axes);
  if (dataBytes === 0 || !spectral || header.value("GROUPS") === true) return 0;
  const others = long.filter((axis) => axis !== spectral);
  if (others.includes(axes.longitude ?? 0) && others.includes(axes.latitude ?? 0)) {
    throw new UserError(
      `${file} is a cube of ${long.map((axis) => axes.length(axis)).join(" × ")} pixels, not a spectrum.`,
      "Save the spectrum of one position as a file of its own.",
    );
  }
  return others.reduce((count, axis) => count * axes.length(axis), 1);
}

/** A bare array of one dimension is a spectrum in channels. */
function spectralAxisOf(axes: ImageAxes): number | undefined {
  const isBare = axes.numbers.length === 1 && /^(|CHAN.*|PIXEL.*|LINEAR)$/.test(axes.type(1));
  return axes.spectral ?? (isBare && axes.length(1) > 1 ? 1 : undefined);
}

export function imageSpectrum(file: string, source: ByteSource, image: ImageRow, given: TableOptions): Spectrum {
  const warnings: string[] = [];
  const warn: Warn = (remark) => warnings.push(`${file}: ${remark}.`);
  const axes = new ImageAxes(image.hdu.header);
  const axis = spectralAxisOf(axes) ?? 1;
  const pixel = firstPixel(axes, axis, image.row);
  let data = readSamples(file, source, image.hdu, axes, axis, pixel);
  let header = describedHeader(axes, pixel, image.keywords);

  if (axes.spectral) {
    const restHz = header.line_rest_frequency || (given.restHz ?? 0);
    const found = imageFrequencies({ file, axes, axis, pixel, restHz, given, warn });
    const frequenciesHz = new Float64Array(data.length).map((_, channel) => found.at(channel + 1));
    if (!frequenciesHz.every(Number.isFinite) || frequenciesHz[0] === frequenciesHz.at(-1))
      throw new UserError(`${file}: its spectral axis has impossible values.`, "Check its CUNIT, or give unit=.");
    const even = evenChannels(frequenciesHz, data, warn);
    data = even.data;
    const line_rest_frequency = given.restHz ?? (restHz || (found.isVelocity ? 1 : 0));
    header = { ...header, line_rest_frequency, ...found.changes };
    const frame = frameOf(found, header, given, warn);
    const hasVeldef = typeof image.keywords.VELDEF === "string" || found.changes?.velocity_definition !== undefined;
    header = withDefinition(withFrequencies(header, even.steps, frame), found, hasVeldef, given);
    if (given.restHz) requireNearBand(file, given.restHz, header);
    else if (restHz > 0 && !(Math.abs(Math.log10(restHz / header.center_frequency)) < 2 && restHz > 1e6))
      warn(`its rest frequency of ${restHz} Hz is not plausible for its band; check its units, or give restfreq=`);
  } else {
    warn("it describes no spectral axis, so only channels can be shown");
    header = { ...withVeldef(header, "RADIO", "UNKNOWN"), frequency_type: "UNKNOWN" };
  }

  const { definition, frame } = parseVeldef(header.velocity_definition);
  const described = axes.spectral ? `'${axes.type(axis)}', frame ${frame}, ${definition}` : "in channels";
  tellChoice(
    given.reporter,
    `${file}: x is axis ${axis}, ${described}${header.units && `; y is in ${header.units}`}.`,
    false,
  );
  for (const text of warnings) given.reporter.warn(text);
  return new Spectrum(data, header);
}

/** The pixel of a row's first channel, counted from 1 on every axis. */
function firstPixel(axes: ImageAxes, spectral: number, row: number): number[] {
  let rest = row;
  return axes.numbers.map((axis) => {
    const length = axis === spectral ? 1 : axes.length(axis);
    const pixel = (rest % length) + 1;
    rest = Math.floor(rest / length);
    return pixel;
  });
}

function readSamples(
  file: string,
  source: ByteSource,
  { header, dataOffset, dataBytes }: Hdu,
  axes: ImageAxes,
  spectral: number,
  pixel: readonly number[],
): Float32Array {
  if (dataOffset + dataBytes > source.size) throw new UserError(`${file} is cut short.`, "Fetch or write it again.");
  if (axes.length(spectral) > MAX_CHANNELS)
    throw new UserError(`${file} has more than ${MAX_CHANNELS} channels.`, "Save a part of the band.");
  const bits = header.number("BITPIX") ?? 0;
  const size = Math.abs(bits) / 8;
  const strideOf = (axis: number) =>
    axes.numbers.reduce((stride, j) => (j < axis ? stride * axes.length(j) : stride), size);
  const start = axes.numbers.reduce((sum, axis, at) => sum + (pixel[at] - 1) * strideOf(axis), dataOffset);
  const stride = strideOf(spectral);
  const bytes = new Uint8Array(size * axes.length(spectral));
  if (stride === size) source.read(bytes, start);
  else for (let at = 0; at < bytes.length; at += size) source.read(bytes, start + (at / size) * stride, at, size);
  const coding = {
    type: ELEMENT_TYPES[bits],
    scale: header.number("BSCALE") ?? 1,
    zero: header.number("BZERO") ?? 0,
    blank: bits > 0 ? header.number("BLANK") : undefined,
  } as TableColumn;
  const view = new DataView(bytes.buffer);
  return new Float32Array(axes.length(spectral)).map((_, channel) => decodeElement(coding, view, 0, channel));
}

function describedHeader(axes: ImageAxes, pixel: readonly number[], keywords: Keywords): SpectrumHeader {
  const { header, longitude = 0, latitude = 0 } = axes;
  // SALSA's CRVAL is the position itself, whatever CRPIX and CDELT make of it.
  const position = axes.position(isSalsa(header) ? axes.numbers.map((axis) => axes.referencePixel(axis)) : pixel);
  const placed = { CTYPE2: latitude ? axes.type(longitude) : "", CRVAL2: position?.[0], CRVAL3: position?.[1] };
  const described = headerOfKeywords({ ...keywords, ...placed });
  const stokes = axes.numbers.find((axis) => axes.type(axis) === "STOKES");
  const code = stokes && (header.number(`CRVAL${stokes}`) ?? 0) + axes.offset(stokes, pixel);
  const unit = sampleUnit({
    title: "",
    unit: String(keywords.BUNIT ?? "")
      .trim()
      .replace(/^ct$/, "Counts"),
  });
  return {
    ...described,
    units: temperatureScale(unit, keywords),
    polarization: (code && POLARIZATIONS[code + 8]) || described.polarization,
  };
}

function frameOf(found: ImageFrequencies, header: SpectrumHeader, given: TableOptions, warn: Warn): Frame {
  const stated = found.frame === "UNKNOWN" ? undefined : found.frame;
  if (given.frame && stated && given.frame !== stated)
    warn(`its axis is labelled ${stated}, but is taken to be ${given.frame}, as frame= says; nothing is converted`);
  const frame = given.frame ?? stated;
  if (frame) return frame;
  if (found.isVelocity && found.veldef === "RADIO" && header.coordinate_mode === "GALACTIC") {
    warn("it names no frame, so LSR is assumed, as is usual at Galactic coordinates; give frame= if that is wrong");
    return "LSR";
  }
  warn(unknownFrame("it names no frame that gbt knows"));
  return "UNKNOWN";
}

/** VELDEF keeps its frame if a VFRAME leads there from observed frequencies, and otherwise follows the axis. */
function withDefinition(header: SpectrumHeader, found: ImageFrequencies, hasVeldef: boolean, given: TableOptions) {
  const own = parseVeldef(header.velocity_definition);
  const stored = storedFrame(header);
  const definition = given.veldef ?? found.veldef ?? own.definition;
  const leadsToVeldef =
    hasVeldef && stored === "TOPO" && own.frame !== "UNKNOWN" && Math.abs(header.frame_velocity) > 0;
  return withVeldef(header, definition, leadsToVeldef ? own.frame : stored);
}
