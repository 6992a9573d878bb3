import { asToggle, checkedOptions } from "../support/arguments";
import { UserError } from "../support/user-error";
import { j2000Position, toJ2000, type Pointing } from "./coordinates";
import { dopplerFactor, subtractVelocitiesMps } from "./doppler";
import { roughEarthVelocityMps } from "./earth-orbit";
import { earthHeliocentricVelocityMps, sunBarycentricVelocityMps } from "./earth-velocity";
import { parseVeldef, requireFrame, type Frame, type KnownFrame } from "./frame-names";
import { meanSiderealTimeDeg } from "./time";
import { RADIANS_PER_DEGREE, dot, unitVector, type Direction } from "./vectors";

/** The header fields from which the velocity of a frame follows. A spectrum has them all. */
export interface FrameHeader extends Pointing {
  /** The scan's number, for messages. */
  readonly scan_number: number;
  /** The VELDEF, such as OPTI-HEL, which names the frame that `frame_velocity` belongs to. */
  readonly velocity_definition: string;
  /** The VFRAME: that frame's velocity relative to the telescope, in m/s. */
  readonly frame_velocity: number;
  /** The target's longitude or right ascension, in degrees. */
  readonly target_longitude?: number;
  /** The target's latitude or declination, in degrees. */
  readonly target_latitude?: number;
}

const EQUATOR_SPEED_MPS = 465;
const EPHEMERIS_SPAN_MJD = [15_020, 124_593]; // 1900 to 2200

/** Good headers stray up to 31 m/s from our value, because one VFRAME serves all the feeds of a receiver. */
const VFRAME_TOLERANCE_MPS = 150;
/** The rough orbit's 30 m/s, and the Sun's 16 m/s about the barycentre. */
const ROUGH_ERROR_MPS = 50;

const equatorial = (hours: number, latitudeDeg: number): Direction => ({ longitudeDeg: 15 * hours, latitudeDeg });
const galactic = (longitudeDeg: number, latitudeDeg: number) => toJ2000({ longitudeDeg, latitudeDeg }, "GALACTIC");

/**
 * How the frame `of` moves within each frame beyond the barycentre. These are conventions, and so exact: LSR, LSD and
 * GAL are GBTIDL's, and LGR and CMB are CASA's. The apex of LSR is 18h, +30° of 1900, precessed to J2000.
 */
const SOLAR_MOTIONS = {
  LSR: { of: "BAR", speedMps: 20_000, apex: { longitudeDeg: 270.95933, latitudeDeg: 30.00466 } },
  LSD: { of: "BAR", speedMps: 16_600, apex: equatorial(17 + 49 / 60 + 58.7 / 3600, 28 + 7 / 60 + 4 / 3600) },
  GAL: { of: "LSD", speedMps: 220_000, apex: equatorial(21 + 12 / 60 + 1.1 / 3600, 48 + 19 / 60 + 47 / 3600) },
  LGR: { of: "BAR", speedMps: 308_000, apex: galactic(105, -7) },
  CMB: { of: "BAR", speedMps: 369_500, apex: galactic(264.4, 48.4) },
} as const;

/**
 * The observer's speed away from a J2000 direction, within a frame. As in GBTIDL, the Earth is a sphere that turns about
 * the J2000 pole, and UTC stands in for ephemeris time, so the result is within 3 m/s of astropy's. The `rough` one
 * needs no series of the planets, and is within ROUGH_ERROR_MPS of that.
 */
function recessionMps(header: Pointing, source: Direction, frame: KnownFrame, rough = false): number {
  const { mjd, site_location } = header;
  const towardsSource = unitVector(source);
  switch (frame) {
    case "TOPO":
      return 0;
    case "GEO": {
      const hourAngleDeg = meanSiderealTimeDeg(mjd, site_location[0]) - source.longitudeDeg;
      const [hourAngle, latitude, declination] = [hourAngleDeg, site_location[1], source.latitudeDeg].map(
        (deg) => deg * RADIANS_PER_DEGREE,
      );
      return EQUATOR_SPEED_MPS * Math.cos(latitude) * Math.cos(declination) * Math.sin(hourAngle);
    }
    case "HEL": {
      const earthMps = rough ? roughEarthVelocityMps(mjd) : earthHeliocentricVelocityMps(mjd);
      return recessionMps(header, source, "GEO") - dot(earthMps, towardsSource);
    }
    case "BAR": {
      const sunMps = rough ? 0 : dot(sunBarycentricVelocityMps(mjd), towardsSource);
      return recessionMps(header, source, "HEL", rough) - sunMps;
    }
    default: {
      const { of, speedMps, apex } = SOLAR_MOTIONS[frame];
      return recessionMps(header, source, of, rough) - speedMps * dot(unitVector(apex), towardsSource);
    }
  }
}

function hasTime({ mjd }: Pointing): boolean {
  return mjd > EPHEMERIS_SPAN_MJD[0] && mjd < EPHEMERIS_SPAN_MJD[1];
}

function hasSite({ site_location }: Pointing): boolean {
  return site_location[0] !== 0 || site_location[1] !== 0;
}

/** Whether the header has the date and the direction that the ephemeris needs. */
export function canComputeFrames(header: Pointing): boolean {
  return hasTime(header) && j2000Position(header) !== undefined;
}

function computedVelocityMps(header: FrameHeader, frame: KnownFrame): number {
  if (frame === "TOPO") return 0;
  const source = hasTime(header) ? j2000Position(header) : undefined;
  if (source) return recessionMps(header, source, frame);
  throw new UserError(
    `Scan ${header.scan_number} has no valid ${hasTime(header) ? "pointing" : "date"}, so the frame ${frame} cannot be computed.`,
    "Use the frame of its stored axis (frequency_type), or channels.",
  );
}

/** The frame whose velocity VFRAME gives, if it gives one. */
function anchorFrame(header: FrameHeader): KnownFrame | undefined {
  const { frame } = parseVeldef(header.velocity_definition);
  return frame === "TOPO" || frame === "UNKNOWN" || !Number.isFinite(header.frame_velocity) ? undefined : frame;
}

/** As computed, but shifted so that the frame named in VELDEF has exactly the header's VFRAME. */
function anchoredVelocityMps(header: FrameHeader, frame: KnownFrame): number {
  const tracked = frame === "TOPO" ? undefined : anchorFrame(header);
  if (!tracked) return computedVelocityMps(header, frame);
  if (frame === tracked) return header.frame_velocity;
  const errorMps = subtractVelocitiesMps(computedVelocityMps(header, tracked), header.frame_velocity);
  return subtractVelocitiesMps(computedVelocityMps(header, frame), errorMps);
}

/** The options of `frameVelocityMps`. */
export interface FrameVelocityOptions {
  /** Rest on the header's VFRAME, which is the default. With false, everything comes from the ephemeris. */
  readonly anchored?: boolean;
}

/**
 * The line-of-sight velocity (m/s) between two frames, for a header's time and direction. Unless `anchored` is false it
 * rests on the header's VFRAME. It is NaN if just one of the frames is UNKNOWN.
 */
export function frameVelocityMps(
  header: FrameHeader,
  to: Frame,
  from: Frame = "TOPO",
  options: FrameVelocityOptions = {},
): number {
  const { anchored = true } = checkedOptions("frameVelocityMps", options, { anchored: asToggle });
  const target = requireFrame(to);
  const origin = requireFrame(from);
  if (target === origin) return 0;
  if (target === "UNKNOWN" || origin === "UNKNOWN") return NaN;
  const velocityMps = anchored ? anchoredVelocityMps : computedVelocityMps;
  return subtractVelocitiesMps(velocityMps(header, target), velocityMps(header, origin));
}

/**
 * What a frequency in the frame `from` is multiplied by to give the frequency in `to`. Any axis may be called UNKNOWN as
 * it stands, but an UNKNOWN one cannot be converted.
 */
export function frameFactor(header: FrameHeader, to: Frame, from: Frame = "TOPO"): number {
  const origin = requireFrame(from);
  if (requireFrame(to) === "UNKNOWN") return 1;
  if (origin !== "UNKNOWN") return dopplerFactor(frameVelocityMps(header, to, origin));
  throw new UserError(
    `The frame of scan ${header.scan_number} is unknown, so its axis cannot be converted to ${to}.`,
    "If you know the frame, give it to read_spectrum as frame=, or set the spectrum's frequency_type.",
  );
}

/** The velocity (m/s) that the ephemeris gives for VFRAME, if the header's own is too far from it to be right. */
function disputedVframeMps(header: FrameHeader): number | undefined {
  const frame = anchorFrame(header);
  const pointing = frame && hasTime(header) ? j2000Position(header) : undefined;
  if (!frame || !pointing) return undefined;
  const toleranceMps = VFRAME_TOLERANCE_MPS + (hasSite(header) ? 0 : 2 * EQUATOR_SPEED_MPS);
  // During an Off scan the telescope may go on tracking the velocity of its target.
  const { target_longitude: longitude_axis = 0, target_latitude: latitude_axis = 0 } = header;
  const agrees = (source: Direction | undefined, rough: boolean) =>
    source !== undefined &&
    Math.abs(recessionMps(header, source, frame, rough) - header.frame_velocity) <=
      toleranceMps - (rough ? ROUGH_ERROR_MPS : 0);
  if (agrees(pointing, true)) return undefined;
  const hasTarget = longitude_axis !== 0 || latitude_axis !== 0;
  // The header may be a spectrum, whose whole history a spread would list.
  const onTarget = () => Object.assign(Object.create(header) as typeof header, { longitude_axis, latitude_axis });
  const target = hasTarget ? j2000Position(onTarget()) : undefined;
  if (agrees(target, true) || agrees(pointing, false) || agrees(target, false)) return undefined;
  const computedMps = recessionMps(header, pointing, frame);
  return Number.isFinite(computedMps) ? computedMps : undefined;
}

const kmps = (mps: number) => `${(mps / 1e3).toFixed(2)} km/s`;

/** Why a conversion between two frames cannot be trusted for this header, if there is a reason. */
export function frameWarning(
  header: FrameHeader,
  to: Frame,
  from: Frame,
  vframeRemedy = "To use the computed value, run fixvframe on the spectrum.",
): string | undefined {
  const scan = `Scan ${header.scan_number}`;
  const { definition, understood } = parseVeldef(header.velocity_definition);
  if (!understood) {
    return `${scan} names an unknown frame or definition (${header.velocity_definition}). Its axis is given in ${to}, and by default its velocities are ${definition}.`;
  }
  if (to === from || to === "UNKNOWN" || from === "UNKNOWN") return undefined;
  const doubt = `so its axis in ${to} cannot be trusted`;
  if (!j2000Position(header) || (header.longitude_axis === 0 && header.latitude_axis === 0))
    return `${scan} has no valid pointing, ${doubt}.`;
  // Between two other frames VFRAME cancels.
  const anchor = anchorFrame(header);
  const involvesSite = to === "TOPO" || from === "TOPO";
  const restsOnVframe = involvesSite && anchor !== undefined;
  const vframe =
    header.frame_velocity === 0 ? "VFRAME 0 (no Doppler tracking)" : `VFRAME ${kmps(header.frame_velocity)}`;
  const computedMps = restsOnVframe ? disputedVframeMps(header) : undefined;
  if (computedMps !== undefined) {
    const error = kmps(Math.abs(computedMps - header.frame_velocity));
    return `${scan} has ${vframe}, but its time and pointing give ${kmps(computedMps)}, so its axis in ${to} may be ${error} off. ${vframeRemedy}`;
  }
  if (header.coordinate_mode === "AZEL" || header.coordinate_mode === "HADEC") {
    return `${scan} is a drift or parked scan (${header.coordinate_mode}): the sky moved while it was taken, ${doubt} beyond its first moment.`;
  }
  // The reader of a file without VFRAME computes one, and then it is no better than the site that it was given.
  const isComputed = () => !anchor || header.frame_velocity === computedVelocityMps(header, anchor);
  if (involvesSite && hasTime(header) && !hasSite(header) && isComputed())
    return `${scan} does not give the telescope's site, so its axis in ${to} may be up to 0.9 km/s off. Set its site_location.`;
  const isUnchecked = restsOnVframe && header.frame_velocity === 0 && !hasTime(header);
  return isUnchecked ? `${scan} has ${vframe} and no date, ${doubt}.` : undefined;
}
