import { dependingOn, distinctValues } from "../../fits/column-values";
import { LIGHT_SPEED_MPS, frequencyHz, type VelocityDefinition } from "../../sky/doppler";
import { findFrame, findVelocityDefinition, formatVeldef, parseVeldef, type Frame } from "../../sky/frame-names";
import type { Planes } from "./planes";
import type { Measure } from "./units";
import { UnreadableTable, constant, mapRepeating, numberColumn, textColumn } from "./virtual-columns";
import type { Reader, VirtualColumn, VirtualColumns, Warn } from "./virtual-columns";

const TOLERATED_CURVATURE_CHANNELS = 0.05;
const VELOCITY_AXIS = /^(VELO|FELO|VRAD|VOPT)/;
/** A whole word, or a FITS algorithm code such as F2W, where a frame could stand. */
const NO_FRAME_SUFFIX = /^(FREQUENCY|VELOCITY|....-[A-Z]2[A-Z])$/;
/** The names of velocity axes, which some programs also put in VELDEF. */
const AXIS_DEFINITIONS = new Map<string, VelocityDefinition>([
  ["VRAD", "RADIO"],
  ["VOPT", "OPTICAL"],
  ["FELO", "OPTICAL"],
]);

/** The world coordinates of one axis, in Hz, m/s, degrees or as stored. */
export interface AxisColumns {
  readonly value?: Reader<number>;
  readonly pixel?: Reader<number>;
  readonly step?: Reader<number>;
}

/** The frame that a CTYPE such as FREQ-LSR or VELOLSRK names, or else SPECSYS. Empty if neither names one. */
function statedFrame(ctype: string, specsys: string): string {
  const hasSuffix = (ctype.startsWith("FREQ") || VELOCITY_AXIS.test(ctype)) && !NO_FRAME_SUFFIX.test(ctype);
  const name = (hasSuffix && ctype.slice(4).replace(/^-+/, "")) || specsys;
  return findFrame(name) ?? name;
}

/** What a VELDEF says. It may lack either part, or spell them out. */
function veldefParts(veldef: string) {
  const words = veldef
    .toUpperCase()
    .replace(/^(....)(LSR[KD])$/, "$1-$2")
    .split(/[-_ ]+/)
    .filter((word) => word !== "");
  const definitionOf = (word: string) => findVelocityDefinition(word) ?? AXIS_DEFINITIONS.get(word);
  return {
    definition: words.map(definitionOf).find(Boolean),
    frame: words.map(findFrame).find(Boolean),
    isUnderstood: words.every((word) => definitionOf(word) ?? findFrame(word)),
  };
}

/** A VELDEF of the usual 8 characters. One that names an unknown frame stays, to be reported where it is used. */
function completeVeldef(veldef: string, axisType: string, axisFrame: string, warn: Warn): string {
  if (/^(RADI|OPTI|RELA|VELO|TRUE)(-[A-Z]{3}|LSR[KD])$/.test(veldef)) return veldef;
  const { definition, frame, isUnderstood } = veldefParts(veldef);
  const complete = formatVeldef(
    definition ?? AXIS_DEFINITIONS.get(axisType.slice(0, 4)) ?? "RADIO",
    frame ?? (isUnderstood ? findFrame(axisFrame) : undefined) ?? "UNKNOWN",
  );
  if (!isUnderstood) warn(`its VELDEF '${veldef}' is not understood, and is taken as ${complete}`);
  return complete;
}

/** Undefined for an axis that cannot be turned into even steps of frequency. */
function axisKind(ctype: string): "frequency" | "velocity" | undefined {
  if (/-(LOG|TAB)$|^FREQ-[WVA]2F$/.test(ctype)) return undefined;
  if (VELOCITY_AXIS.test(ctype)) return "velocity";
  return ctype === "" || ctype.startsWith("FREQ") ? "frequency" : undefined;
}

/** For an axis that names no frame. Velocities are in that of VELDEF; a VFRAME is there to correct observed frequencies. */
function impliedFrame(columns: VirtualColumns, ctype: string): Frame {
  if (axisKind(ctype) === "velocity") return veldefParts(columns.firstText("VELDEF")).frame ?? "UNKNOWN";
  return columns.find("VFRAME") || columns.firstText("TELESCOP") === "NRAO_GBT" ? "TOPO" : "UNKNOWN";
}

/** The frame of each record's axis. Where the file names none, or one that we do not know, it says what is taken. */
function axisFrames(columns: VirtualColumns, typeOf: Reader<string>, planes: Planes, warn: Warn): Reader<string> {
  const specsysOf = columns.texts("SPECSYS") ?? constant("");
  const stated = dependingOn([typeOf, specsysOf], (record) => statedFrame(typeOf(record), specsysOf(record).trim()));
  const assumed = impliedFrame(columns, typeOf(0));
  const unknown = "so it is shown as stored and cannot be converted until you set the spectrum's frequency_type";
  for (const frame of planes.channelCount(0) > 1 ? distinctValues(stated, planes.recordCount) : []) {
    const outcome = assumed === "UNKNOWN" ? unknown : `so ${assumed} is assumed`;
    if (frame === "") warn(`neither CTYPE nor SPECSYS names the frame of its spectral axis, ${outcome}`);
    else if (!findFrame(frame)) warn(`its spectral axis is in the unknown frame '${frame}', ${unknown}`);
  }
  return mapRepeating(stated, (frame) => frame || assumed);
}

/** Defines CTYPE1, CRVAL1, CRPIX1 and CDELT1 as a frequency axis, and VELDEF. */
export function frequencyColumns(
  columns: VirtualColumns,
  ctype: VirtualColumn | undefined,
  planes: Planes,
  warn: Warn,
  axisIn: (measure: Measure) => AxisColumns,
): void {
  const typeOf = mapRepeating(ctype?.texts() ?? constant(""), (text) => text.trim().toUpperCase());
  const types = distinctValues(typeOf, planes.recordCount);
  const type = typeOf(0);
  const kind = axisKind(type);
  const quantityOf = (other: string) => (axisKind(other) === "frequency" ? "FREQ" : other.slice(0, 4));
  const otherType = types.find((other) => quantityOf(other) !== quantityOf(type));
  if (otherType !== undefined) {
    throw new UnreadableTable(
      `its rows mix the spectral axes '${type}' and '${otherType}'`,
      "Split the table by CTYPE.",
    );
  }

  const stored = kind ? axisIn(kind) : {};
  const hasAxis = kind !== undefined && stored.value !== undefined;
  const frameOf = hasAxis ? axisFrames(columns, typeOf, planes, warn) : constant("TOPO");
  const storedVeldef = columns.texts("VELDEF") ?? constant("");
  const veldef = mapRepeating(storedVeldef, (text) => completeVeldef(text, type, frameOf(0), warn));
  columns.define("VELDEF", textColumn(veldef));
  columns.define("CTYPE1", textColumn(mapRepeating(frameOf, (frame) => `FREQ-${frame}`)));

  if (!kind) {
    warn(`its spectral axis is '${type}', which is not read, so only channels can be shown`);
    for (const name of ["CRVAL1", "CDELT1"]) columns.define(name, numberColumn(constant(NaN)));
    return;
  }
  const missing = Object.entries({ CRVAL: stored.value, CRPIX: stored.pixel, CDELT: stored.step })
    .filter(([, reader]) => !reader)
    .map(([name]) => name);
  if (missing.length > 0 && planes.channelCount(0) > 1) {
    warn(`its spectral axis has no ${missing.join(" or ")}, so 0 is taken and its frequencies may be wrong`);
  }
  const axis = kind === "velocity" ? fromVelocities(columns, type, stored, planes.channelCount, warn) : stored;
  const isVelocityAssumed = type.startsWith("VELO") && !veldefParts(storedVeldef(0)).definition;
  if (isVelocityAssumed && Number.isFinite(axis.value?.(0))) {
    warn("no VELDEF says which velocities its axis holds, so radio velocities are assumed");
  }
  columns.define("CRVAL1", axis.value && numberColumn(axis.value));
  columns.define("CRPIX1", axis.pixel && numberColumn(axis.pixel));
  columns.define("CDELT1", axis.step && numberColumn(axis.step));
}

function fromVelocities(
  columns: VirtualColumns,
  type: string,
  { value = constant(0), pixel = constant(0), step = constant(0) }: AxisColumns,
  channelCount: Reader<number>,
  warn: Warn,
): AxisColumns {
  const restHz = columns.quantity("frequency", "RESTFREQ", "RESTFRQ");
  if (!restHz || !(restHz(0) > 0)) {
    warn("its axis is velocity but it has no rest frequency (RESTFREQ), so only channels can be shown");
    return { value: constant(NaN), pixel, step: constant(NaN) };
  }
  if (type.startsWith("FELO") || type === "VOPT-F2W") {
    // Even steps in frequency, given as the optical velocity step at the reference pixel.
    const at = (record: number) => frequencyHz(value(record), restHz(record), "OPTICAL");
    return { value: at, pixel, step: (record) => (-step(record) * at(record)) / (LIGHT_SPEED_MPS + value(record)) };
  }

  const definition = type.startsWith("VELO")
    ? parseVeldef(columns.firstText("VELDEF")).definition
    : type.startsWith("VOPT")
      ? "OPTICAL"
      : "RADIO";
  const at = (record: number, fitsPixel: number) =>
    frequencyHz(value(record) + (fitsPixel - pixel(record)) * step(record), restHz(record), definition);
  // Only radio velocity is linear in frequency; the others get the tangent at the reference pixel.
  const stepHz = (record: number) => at(record, pixel(record) + 0.5) - at(record, pixel(record) - 0.5);
  const errors = [1, channelCount(0)].map((edge) => (at(0, edge) - at(0, pixel(0))) / stepHz(0) - (edge - pixel(0)));
  const worst = Math.max(...errors.map(Math.abs));
  if (worst > TOLERATED_CURVATURE_CHANNELS) {
    warn(
      `its even steps in ${definition.toLowerCase()} velocity are read as even steps in frequency, ` +
        `which misplaces the band's edge by ${worst.toPrecision(2)} channels`,
    );
  }
  return { value: (record) => at(record, pixel(record)), pixel, step: stepHz };
}
