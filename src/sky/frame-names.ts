import { UserError } from "../support/user-error";
import { DEFINITION_CODES, findVelocityDefinition, type VelocityDefinition } from "./doppler";

export { findVelocityDefinition, requireVelocityDefinition } from "./doppler";

/** The rest frames: GBTIDL's seven, then the Local Group and the cosmic microwave background. */
export const FRAMES = ["TOPO", "GEO", "HEL", "BAR", "LSR", "LSD", "GAL", "LGR", "CMB"] as const;
export type KnownFrame = (typeof FRAMES)[number];
/** One of `FRAMES`, or UNKNOWN for an axis whose file names no frame, or one that gbt does not know. */
export type Frame = KnownFrame | "UNKNOWN";

/** What FITS files, CASA and astropy call each frame. The first is the FITS SPECSYS. */
const OTHER_FRAME_NAMES: Record<Frame, readonly string[]> = {
  TOPO: ["TOPOCENT", "OBS", "TOP", "TOPOCENTRIC", "ITRS"],
  GEO: ["GEOCENTR", "GEOCENTRIC", "GCRS"],
  HEL: ["HELIOCEN", "HELIO", "HELIOCENTRIC", "HCRS"],
  BAR: ["BARYCENT", "BARY", "BARYCENTRIC", "ICRS"],
  LSR: ["LSRK"],
  LSD: ["LSRD"],
  GAL: ["GALACTOC", "GALACTO", "GALACTOCENTRIC"],
  LGR: ["LOCALGRP", "LGROUP", "LOCALGROUP", "LG"],
  CMB: ["CMBDIPOL", "COB"],
  UNKNOWN: ["UNKNOWN", "UNK"],
};

/** VELDEF has three characters for the frame. */
const VELDEF_CODES: Partial<Record<Frame, string>> = { TOPO: "OBS", UNKNOWN: "UNK" };

const FRAME_BY_NAME = new Map(
  [...FRAMES, "UNKNOWN" as const].flatMap((frame) =>
    [frame, ...OTHER_FRAME_NAMES[frame]].map((name) => [name, frame] as const),
  ),
);

export function findFrame(name: string): Frame | undefined {
  return FRAME_BY_NAME.get(name) ?? FRAME_BY_NAME.get(name.toUpperCase().replace(/[\s_-]/g, ""));
}

export function requireFrame(name: string): Frame {
  const frame = findFrame(String(name));
  if (frame) return frame;
  throw new UserError(`There is no frame '${name}'.`, `Choose one of ${FRAMES.join(", ")}.`);
}

export function fitsSpecsys(frame: Frame): string {
  return OTHER_FRAME_NAMES[frame][0];
}

export interface Veldef {
  readonly definition: VelocityDefinition;
  readonly frame: Frame;
  /** False if the text names a definition or a frame that we do not know. They are then RADIO and UNKNOWN. */
  readonly understood: boolean;
}

/** Reads a VELDEF such as `OPTI-HEL`, `RADILSRK` or `optical-lsrk`. One that names no frame is topocentric. */
export function parseVeldef(veldef: string): Veldef {
  const text = veldef.trim();
  const dash = text.indexOf("-");
  const definitionEnd = dash >= 0 ? dash : findVelocityDefinition(text) ? text.length : 4;
  const definition = text === "" ? "RADIO" : findVelocityDefinition(text.slice(0, definitionEnd));
  const frame = findFrame(text.slice(dash >= 0 ? dash + 1 : definitionEnd) || "TOPO");
  return {
    definition: definition ?? "RADIO",
    frame: frame ?? "UNKNOWN",
    understood: definition !== undefined && frame !== undefined,
  };
}

export function formatVeldef(definition: VelocityDefinition, frame: Frame): string {
  return `${DEFINITION_CODES[definition]}-${VELDEF_CODES[frame] ?? frame}`;
}
