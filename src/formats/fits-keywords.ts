// The keywords that describe a spectrum in the header of an image or a table, such as those that dysh carries along.
import { LIGHT_SPEED_MPS, frequencyHz, velocityMps } from "../sky/doppler";
import { findFrame, parseVeldef, type Frame } from "../sky/frame-names";
import { canComputeFrames, frameVelocityMps } from "../sky/frames";
import { formatDateTime, parseDateTime } from "../sky/time";
import { emptyHeader, type SpectrumHeader } from "../spectrum/header";

export type Keywords = Readonly<Record<string, unknown>>;

const KEYWORDS: { readonly [Field in keyof SpectrumHeader]?: string } = {
  source: "OBJECT",
  projid: "PROJID",
  observer: "OBSERVER",
  telescope: "TELESCOP",
  frontend: "FRONTEND",
  backend: "BACKEND",
  scan_number: "SCAN",
  tsys: "TSYS",
  mean_tcal: "TCAL",
  exposure: "EXPOSURE",
  duration: "DURATION",
  units: "TUNIT7",
  line_rest_frequency: "RESTFREQ",
  source_velocity: "VELOCITY",
  velocity_definition: "VELDEF",
  if_number: "IFNUM",
  polarization_num: "PLNUM",
  feed_num: "FDNUM",
  longitude_axis: "CRVAL2",
  latitude_axis: "CRVAL3",
  target_longitude: "TRGTLONG",
  target_latitude: "TRGTLAT",
  equinox: "EQUINOX",
  radesys: "RADESYS",
  azimuth: "AZIMUTH",
  elevation: "ELEVATIO",
  lst: "LST",
};

/** The keywords that hold a position in a header without celestial axes. */
const POSITION_KEYWORDS = [
  ["RADEC", "RA", "DEC"],
  ["GALACTIC", "GLON", "GLAT"],
  ["GALACTIC", "TARGLON", "TARGLAT"],
];

const COORDINATE_MODES = new Map([
  ["RA", "RADEC"],
  ["GLON", "GALACTIC"],
  ["HA", "HADEC"],
  ["AZ", "AZEL"],
]);

/** dysh takes its velocities from astropy, which agrees with our frames far better than this. */
const FRAME_TOLERANCE_MPS = 150;

const numberOf = (value: unknown) => (typeof value === "number" ? value : NaN);
const textOf = (value: unknown) => (typeof value === "string" ? value.trim() : "");

/** The fields of `header` that `valueOf` has a value of the right type for, replaced. */
export function withFields(header: SpectrumHeader, valueOf: (field: keyof SpectrumHeader) => unknown): SpectrumHeader {
  const entries = Object.entries(header).map(([field, present]) => {
    const value = valueOf(field as keyof SpectrumHeader);
    const isSite = Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
    return [field, (field === "site_location" ? isSite : typeof value === typeof present) ? value : present];
  });
  return Object.fromEntries(entries) as SpectrumHeader;
}

export function headerOfKeywords(keywords: Keywords): SpectrumHeader {
  const derived: Partial<SpectrumHeader> = {
    ...timeOf(keywords),
    ...positionOf(keywords),
    // A sidereal time of 0 would be believed.
    lst: typeof keywords.LST === "number" ? undefined : NaN,
    observed_frequency: numberOf(keywords.OBSFREQ) || undefined,
    equinox: numberOf(keywords.EPOCH) || undefined,
    exposure: numberOf(keywords.OBSTIME) || numberOf(keywords.EXPTIME) || undefined,
    elevation: numberOf(keywords.ELEV) || undefined,
    scan_number: numberOf(keywords["SCAN-NUM"]) || undefined,
    frequency_resolution: numberOf(keywords.FREQRES) || undefined,
    site_location: [keywords.SITELONG, keywords.SITELAT, keywords.SITEELEV ?? 0].map(numberOf),
    line_rest_frequency:
      numberOf(keywords.RESTFRQ) || LIGHT_SPEED_MPS / (numberOf(keywords.RESTWAV) || NaN) || undefined,
    frame_velocity: numberOf(keywords.VFRAME),
  };
  return withFields(
    emptyHeader(),
    (field) => keywords[KEYWORDS[field] ?? ""] || (derived[field] ?? keywords[KEYWORDS[field] ?? ""]),
  );
}

function timeOf(keywords: Keywords) {
  const mjd = numberOf(keywords["MJD-OBS"] ?? keywords["MJD-AVG"]);
  const stated = textOf(keywords["DATE-OBS"]);
  // A date alone would be taken for midnight.
  return parseDateTime(stated.includes("T") || !(mjd > 0) ? stated : formatDateTime(mjd));
}

function positionOf(keywords: Keywords): Partial<SpectrumHeader> {
  const ofAxis = COORDINATE_MODES.get(textOf(keywords.CTYPE2).split("-")[0]);
  if (ofAxis) return { coordinate_mode: ofAxis };
  const [coordinate_mode, longitude, latitude] =
    POSITION_KEYWORDS.find(([, ...names]) => names.every((name) => Number.isFinite(keywords[name]))) ?? [];
  if (!coordinate_mode) return {};
  return {
    coordinate_mode,
    longitude_axis: numberOf(keywords[longitude]),
    latitude_axis: numberOf(keywords[latitude]),
  };
}

/** dysh and Starlink name the scale of a temperature in a keyword of its own. CLASS puts it in brackets. */
export function temperatureScale(unit: string, keywords: Keywords = {}): string {
  const named = /^K \((.+)\)$/.exec(unit)?.[1] ?? (unit === "K" ? textOf(keywords.TSCALE ?? keywords.TEMPSCAL) : "");
  return ["Ta", "Ta*", "Tmb"].find((scale) => scale.toUpperCase() === named.toUpperCase()) ?? unit;
}

export interface KeywordFrame {
  readonly frame?: Frame;
  /** What must change in the header if the frame is this one. */
  readonly changes?: Partial<SpectrumHeader>;
  readonly warning?: string;
}

/**
 * The frame of a column of frequencies that lie `stepHz` apart.
 *
 * When dysh changes a spectrum's frame it rescales the column and renames VELDEF, but leaves CTYPE1, CDELT1, VFRAME and
 * VELOCITY as they were. So the ratio of the column's step to CDELT1 tells whether it was rescaled, and by what velocity.
 */
export function frameOfFrequencies(keywords: Keywords, header: SpectrumHeader, stepHz: number): KeywordFrame {
  const axisFrame = findFrame(textOf(keywords.CTYPE1).slice(4)) ?? findFrame(textOf(keywords.SPECSYS));
  const named = textOf(keywords.VELDEF) ? parseVeldef(header.velocity_definition) : undefined;
  const squaredRatio = (stepHz / numberOf(keywords.CDELT1)) ** 2;
  const shiftMps = (LIGHT_SPEED_MPS * (squaredRatio - 1)) / (squaredRatio + 1);
  if (!named || Math.abs(shiftMps) < 1) return { frame: axisFrame };
  if (Number.isNaN(shiftMps) || !axisFrame) {
    if (axisFrame === named.frame || named.frame === "UNKNOWN") return { frame: axisFrame };
    const frame = axisFrame ?? named.frame;
    return { frame, warning: `its frequencies are taken to be in ${frame}, though its header cannot confirm that` };
  }
  const unanchored = { anchored: false };
  const expectedMps = canComputeFrames(header) ? frameVelocityMps(header, named.frame, axisFrame, unanchored) : NaN;
  const fitsVframe = Math.abs(shiftMps - header.frame_velocity) < FRAME_TOLERANCE_MPS && Number.isNaN(expectedMps);
  if (!(Math.abs(shiftMps - expectedMps) < FRAME_TOLERANCE_MPS) && !fitsVframe) {
    const shift = `${(shiftMps / 1e3).toFixed(2)} km/s`;
    const warning = `its frequencies lie ${shift} from its ${axisFrame} axis, which does not fit ${named.frame} (VELDEF) as gbt defines it`;
    return { frame: "UNKNOWN", warning };
  }
  if (axisFrame !== "TOPO") return { frame: named.frame, changes: { frame_velocity: NaN } };
  // VELOCITY still belongs to the frame that the old VFRAME led to.
  const staleMps = shiftMps - header.frame_velocity || 0;
  const sourceRatio = frequencyHz(header.source_velocity, 1, named.definition) / frequencyHz(staleMps, 1, "TRUE");
  const isSameFrame = Math.abs(staleMps) < 1 || header.frame_velocity === 0;
  const source_velocity = isSameFrame ? header.source_velocity : velocityMps(sourceRatio, 1, named.definition);
  return { frame: named.frame, changes: { frame_velocity: shiftMps, source_velocity } };
}
