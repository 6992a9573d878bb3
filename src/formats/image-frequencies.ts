// What the spectral axis of an image means: the standard, and the older conventions of AIPS, CLASS and SALSA.
import type { FitsHeader } from "../fits/header-parser";
import { conversionOf, namesNoUnit } from "../sdfits/read/units";
import { LIGHT_SPEED_MPS, frequencyHz, type VelocityDefinition } from "../sky/doppler";
import { findFrame, findVelocityDefinition, parseVeldef, type Frame } from "../sky/frame-names";
import type { SpectrumHeader } from "../spectrum/header";
import { UserError } from "../support/user-error";
import type { ImageAxes } from "./image-axes";
import { ALGORITHM_CODE, SPECTRAL_QUANTITIES, frequencyAlong, velocityQuantity } from "./spectral-wcs";
import type { SpectralQuantity, WorldAxis } from "./spectral-wcs";
import { NO_REST_FREQUENCY, assumedDefinition, type TableOptions, type Warn } from "./table-spectrum";

/** AIPS's codes, from 1. Code 6 is the source's own frame. 256 is added for radio velocities. */
const VELREF_FRAMES: readonly Frame[] = ["LSR", "HEL", "TOPO", "LSD", "GEO", "UNKNOWN", "GAL"];
/** No telescope moves faster than this share of c in a frame that VELREF can name. */
const LARGEST_FRAME_SHIFT = 1e-3;
/** Channels narrower than this are more often those of a file in km/s that has no CUNIT. */
const NARROWEST_USUAL_MPS = 30;
/** SALSA's VELO-LSR changed sign on this day. */
const SALSA_SIGN_CHANGE = "2015-06-23";
const HYDROGEN_LINE_HZ = 1420405751.77;

export interface ImageFrequencies {
  /** In Hz, at a pixel counted from 1. */
  at(pixel: number): number;
  /** The frame of those frequencies, if the file tells it. */
  readonly frame?: Frame;
  /** Whether the file's axis is a velocity or a redshift. */
  readonly isVelocity?: boolean;
  /** The definition of its velocities, if it has any. */
  readonly veldef?: VelocityDefinition;
  /** What a convention says of the other fields. */
  readonly changes?: Partial<SpectrumHeader>;
}

export interface AxisContext {
  readonly file: string;
  readonly axes: ImageAxes;
  readonly axis: number;
  /** A pixel of the spectrum, from 1 on every axis. */
  readonly pixel: readonly number[];
  /** The file's own rest frequency, or else the one given, or else 0. */
  readonly restHz: number;
  readonly given: TableOptions;
  readonly warn: Warn;
}

export const isSalsa = (header: FitsHeader) =>
  header.has("VLSRUNIT") || /SALSA|Onsala 2m/i.test(header.text("TELESCOP") ?? "");

function velrefOf(header: FitsHeader): { frame?: Frame; veldef?: VelocityDefinition } {
  const code = header.number("VELREF");
  return code ? { frame: VELREF_FRAMES[(code % 256) - 1], veldef: code >= 256 ? "RADIO" : "OPTICAL" } : {};
}

function veldefOf(header: FitsHeader) {
  const text = header.text("VELDEF") ?? header.text("VDEF") ?? "";
  const { definition, frame, understood } = parseVeldef(text);
  return text !== "" && understood ? { veldef: definition, frame: text.includes("-") ? frame : undefined } : {};
}

/** CLASS names the frame in the keyword that holds the velocity of the reference channel. */
function classVelocity(header: FitsHeader): { frame?: Frame; mps?: number } {
  const keyword = ["VELO-LSR", "VLSR", "VELO-HEL", "VELO-OBS", "VELO-EAR", "VELOCITY"].find((key) => header.has(key));
  const frame = keyword === "VLSR" ? "LSR" : keyword === "VELO-EAR" ? "GEO" : findFrame(keyword?.slice(5) ?? "");
  return { frame, mps: keyword ? header.number(keyword) : undefined };
}

function typeParts({ file, axes, axis }: AxisContext) {
  const type = axes.hasSpectralType(axis) ? axes.type(axis) : (axes.typeByUnit(axis) ?? "");
  const [word, suffix = ""] = type.replace(/^(....)(LSR[KD]?)$/, "$1-$2").split(/-+/);
  if (/^(TAB|GR[IA])$/.test(suffix) || axes.header.number("DC-FLAG") === 1) {
    throw new UserError(
      `${file}: its spectral axis, '${axes.type(axis)}', is ${suffix ? `of the kind ${suffix}` : "IRAF's logarithmic one"}, which gbt does not read.`,
      "Save the spectrum as a table of frequencies and samples.",
    );
  }
  const algorithm = ALGORITHM_CODE.test(suffix) ? suffix : word === "FELO" ? "F2W" : undefined;
  return {
    word,
    algorithm,
    frame: findFrame(suffix) ?? (/^V(LSR|HEL)/.test(word) ? findFrame(word.slice(1)) : undefined),
  };
}

/** VELO is relativistic in the standard, but older programs use it for whatever VELREF or VELDEF says. */
function quantityOf({ axes, axis, given, warn }: AxisContext, word: string, algorithm?: string): SpectralQuantity {
  const { header } = axes;
  const name = word === "FELO" ? "VOPT" : word === "LAMBDA" ? "WAVE" : word.slice(0, 4);
  const isVague = /^V(ELO|LSR|HEL)$/.test(name) && (!algorithm || algorithm === "LOG");
  if (!isVague) return SPECTRAL_QUANTITIES[name] ?? velocityQuantity(findVelocityDefinition(name) ?? "RADIO");
  const isStandard = /^VELO(-LOG)?$/.test(axes.type(axis)) && header.has("SPECSYS");
  const isClass = /CLASS|GILDAS/i.test(header.text("ORIGIN") ?? "");
  const stated =
    veldefOf(header).veldef ?? velrefOf(header).veldef ?? (isClass ? "RADIO" : isStandard ? "TRUE" : undefined);
  if (!stated && !given.veldef) warn(assumedDefinition("RADIO"));
  return velocityQuantity(stated ?? given.veldef ?? "RADIO");
}

function worldAxis(context: AxisContext, quantity: SpectralQuantity, algorithm?: string): WorldAxis {
  const { file, axes, axis, pixel, given, warn } = context;
  const { header } = axes;
  const stated = axes.unit(axis) || (header.commentUnit(`CRVAL${axis}`) ?? "");
  const unit = given.unit?.name ?? stated;
  const size = namesNoUnit(unit) ? 1 : quantity.unitSize(unit);
  if (size === undefined) {
    throw new UserError(
      `${file}: its axis '${axes.type(axis)}' cannot be in '${unit}'.`,
      "Give the right unit with unit=, or correct CUNIT in a copy of the file.",
    );
  }
  if (!namesNoUnit(stated) && quantity.unitSize(stated) !== size)
    warn(`its axis is labelled ${stated}, but is taken to be in ${unit}, as unit= says`);
  const rawStep = axes.step(axis);
  if (![`CDELT${axis}`, `CD${axis}_${axis}`, `PC${axis}_${axis}`].some((key) => header.has(key)) || !rawStep)
    throw new UserError(`${file}: its spectral axis has no step.`, `Give it a CDELT${axis} in a copy of the file.`);
  for (const keyword of [`CRVAL${axis}`, `CRPIX${axis}`].filter((key) => header.number(key) === undefined))
    warn(`it has no ${keyword}, so 0 is taken and its axis may be wrong`);
  if (namesNoUnit(unit) && quantity.unitSize("km/s") === 1e3 && Math.abs(rawStep) < NARROWEST_USUAL_MPS)
    warn(`it gives no unit, so its channels are taken to be ${Math.abs(rawStep)} m/s wide; give unit= if they are not`);
  // A matrix may mix the other axes in, which moves the reference pixel.
  const origin = pixel.map((value, at) => (axes.numbers[at] === axis ? 0 : value));
  const reference = -axes.offset(axis, origin) / rawStep;
  const value = (header.number(`CRVAL${axis}`) ?? 0) * size;
  return { quantity, algorithm, value, step: rawStep * size, pixel: reference };
}

/** CLASS counts frequency from the rest frequency in the source's frame, and gives radio velocities beside it. */
function classFrequencies({ axes: { header }, restHz }: AxisContext, axis: WorldAxis): ImageFrequencies | undefined {
  const { frame, mps } = classVelocity(header);
  const stepMps = header.number("DELTAV");
  const isOffset = Math.abs(axis.value) < restHz / 2 && (mps !== undefined || axis.value === 0);
  const isAtRest =
    stepMps !== undefined && mps !== undefined && Math.abs(axis.value - restHz) < Math.abs(axis.step) / 100;
  if (!isOffset && !isAtRest) return undefined;
  // The velocity is that of the reference channel, so it includes any offset.
  const referenceHz = mps === undefined ? restHz + axis.value : frequencyHz(mps, restHz, "RADIO");
  // DELTAV allows for the Doppler factor of the observation, and CDELT does not.
  const stepHz = stepMps ? (-stepMps * restHz) / LIGHT_SPEED_MPS : axis.step;
  const specsys = findFrame(header.text("SPECSYS") ?? "");
  return {
    at: (pixel) => referenceHz + (pixel - axis.pixel) * stepHz,
    frame: veldefOf(header).frame ?? frame ?? specsys ?? velrefOf(header).frame,
    veldef: "RADIO",
    changes: { source_velocity: mps ?? 0 },
  };
}

/**
 * SALSA's frequencies are topocentric, and its VELO-LSR is the VFRAME of the GBT. Its first files have the opposite in
 * VLSR, in m/s, and leave out the rest frequency.
 */
function salsaFrequencies(
  { axes: { header }, given, restHz }: AxisContext,
  at: ImageFrequencies["at"],
): ImageFrequencies {
  const date = header.text("DATE-OBS") ?? "";
  const sign = /^\d{4}-/.test(date) && date < SALSA_SIGN_CHANGE ? -1 : 1;
  const size = conversionOf(header.text("VLSRUNIT") ?? "km/s", "velocity")?.scale ?? NaN;
  const stored = header.number("VELO-LSR");
  const frame_velocity = stored === undefined ? -(header.number("VLSR") ?? NaN) : sign * size * stored;
  const line_rest_frequency = given.restHz ?? (restHz || HYDROGEN_LINE_HZ);
  return { at, frame: "TOPO", changes: { velocity_definition: "RADI-LSR", frame_velocity, line_rest_frequency } };
}

/** AIPS keeps the observed frequencies, and gives one channel's velocity in VELREF's frame as ALTRVAL. */
function aipsFrequencies(
  { axes, restHz, warn }: AxisContext,
  at: ImageFrequencies["at"],
): ImageFrequencies | undefined {
  const { frame, veldef } = velrefOf(axes.header);
  const [mps, pixel] = ["ALTRVAL", "ALTRPIX"].map((keyword) => axes.header.number(keyword));
  if (!frame || !veldef || mps === undefined || pixel === undefined || !(restHz > 0)) return undefined;
  const factor = frequencyHz(mps, restHz, veldef) / at(pixel);
  if (Math.abs(factor - 1) < LARGEST_FRAME_SHIFT) return { at: (each) => at(each) * factor, frame, veldef };
  warn("its ALTRVAL does not fit its frequencies, and is not used");
  return { at };
}

export function imageFrequencies(context: AxisContext): ImageFrequencies {
  const { axes, restHz, given, warn } = context;
  const { header } = axes;
  const { word, algorithm, frame: suffixFrame } = typeParts(context);
  const quantity = quantityOf(context, word, algorithm);
  const axis = worldAxis(context, quantity, algorithm);
  const { veldef } = quantity;
  if (!(restHz > 0) && !veldef && algorithm?.startsWith("V"))
    throw new UserError(`${context.file}: its axis needs a rest frequency, and it has none.`, "Give restfreq=.");
  if (!(restHz > 0) && veldef) warn(NO_REST_FREQUENCY);
  const at = frequencyAlong(axis, restHz || 1);

  const specsys = header.text("SPECSYS")?.trim() ?? "";
  if (veldef && given.veldef && given.veldef !== veldef)
    warn(`its axis holds ${veldef} velocities, which are converted to ${given.veldef}, as veldef= says`);
  const isFrequency = quantity === SPECTRAL_QUANTITIES.FREQ && !algorithm;
  if (isFrequency && isSalsa(header) && axis.value > restHz / 2) return salsaFrequencies(context, at);
  const isObserved = specsys === "" && (suffixFrame ?? "TOPO") === "TOPO";
  const conventional = isFrequency && (classFrequencies(context, axis) ?? (isObserved && aipsFrequencies(context, at)));
  if (conventional) return conventional;

  const named = findFrame(specsys);
  // AIPS's -HEL is also what WCSLIB calls BARYCENT, and its -LSR stands for either LSR.
  const agrees = named === suffixFrame || ["BAR HEL", "LSD LSR"].includes(`${named} ${suffixFrame}`);
  if (named && suffixFrame && !agrees)
    warn(`its CTYPE says ${suffixFrame} but its SPECSYS says ${named}, which is taken`);
  const implied = veldef
    ? (velrefOf(header).frame ?? veldefOf(header).frame ?? classVelocity(header).frame)
    : header.has("VFRAME")
      ? "TOPO"
      : velrefOf(header).frame;
  const frame = named ?? suffixFrame ?? (specsys === "SOURCE" ? undefined : implied);
  if (specsys !== "" && !named)
    warn(
      `its SPECSYS, '${specsys}', is no frame that gbt has${frame ? `, so ${frame} is taken from its other keywords` : ""}`,
    );
  const preferred = header.has("VELDEF") ? undefined : (veldefOf(header).veldef ?? velrefOf(header).veldef);
  return { at, frame, isVelocity: veldef !== undefined, veldef: veldef ?? preferred };
}
