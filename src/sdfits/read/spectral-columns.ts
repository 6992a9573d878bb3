import { LIGHT_SPEED_MPS, frequencyHz } from "../../sky/doppler";
import { findFrame, findVelocityDefinition, formatVeldef, parseVeldef } from "../../sky/frame-names";
import type { Dimension } from "../../sky/quantity";
import { constant, mapRepeating, numberColumn, textColumn } from "./virtual-columns";
import type { Reader, VirtualColumn, VirtualColumns, Warn } from "./virtual-columns";

const TOLERATED_CURVATURE_CHANNELS = 0.05;

/** The world coordinates of one axis, in Hz, m/s, degrees or as stored. */
export interface AxisColumns {
  readonly value?: Reader<number>;
  readonly pixel?: Reader<number>;
  readonly step?: Reader<number>;
}

/** The frame that a CTYPE such as FREQ-LSR or VELOLSRK names, or else SPECSYS. An unknown one keeps its name. */
function frameName(ctype: string, specsys: string): string {
  const suffix = /^(FREQUENCY|VELOCITY|....-[A-Z]2[A-Z])$/.test(ctype) ? "" : ctype.slice(4).replace(/^-+/, "");
  const name = suffix || specsys || "TOPO";
  return findFrame(name) ?? name;
}

/** A VELDEF of the usual 8 characters, from one that may lack its frame or spell it out. */
function completeVeldef(veldef: string, axisType: string, axisFrame: string): string {
  if (/^[A-Z]{4}(-[A-Z]{3}|LSR[KD])$/.test(veldef)) return veldef;
  const [first, second = ""] = veldef.toUpperCase().split(/[- ]+/);
  const definition = findVelocityDefinition(first) ?? (/^(FELO|VOPT)/.test(axisType) ? "OPTICAL" : "RADIO");
  return formatVeldef(definition, findFrame(second) ?? findFrame(axisFrame) ?? "TOPO");
}

/** Defines CTYPE1, CRVAL1, CRPIX1 and CDELT1 as a frequency axis, and VELDEF. */
export function frequencyColumns(
  columns: VirtualColumns,
  ctype: VirtualColumn | undefined,
  channelCount: Reader<number>,
  warn: Warn,
  axisIn: (dimension: Dimension) => AxisColumns,
): void {
  const typeOf = mapRepeating(ctype?.texts() ?? constant(""), (text) => text.trim().toUpperCase());
  const [type, specsys] = [typeOf(0), columns.firstText("SPECSYS")];
  const frame = frameName(type, specsys);
  const veldef = mapRepeating(columns.texts("VELDEF") ?? constant(""), (text) => completeVeldef(text, type, frame));
  columns.define("VELDEF", textColumn(veldef));
  columns.define("CTYPE1", textColumn(mapRepeating(typeOf, (text) => `FREQ-${frameName(text, specsys)}`)));

  if (type.startsWith("WAVE")) {
    warn("its axis is wavelength, which is not read, so only channels can be shown");
    for (const name of ["CRVAL1", "CDELT1"]) columns.define(name, numberColumn(constant(NaN)));
    return;
  }
  const axis = /^(VELO|FELO|VRAD|VOPT)/.test(type)
    ? fromVelocities(columns, type, axisIn("velocity"), channelCount, warn)
    : axisIn("frequency");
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
