// What a column's title says of its unit, its frame and its velocity definition.
import type { VelocityDefinition } from "../sky/doppler";
import { findFrame, findVelocityDefinition, type Frame } from "../sky/frame-names";
import { findUnit, type Unit } from "../sky/quantity";
import type { Column } from "./table";

export interface AxisLabel {
  readonly unit?: Unit;
  /** What stands in the place of a unit, but is none that an axis can have. */
  readonly strangeUnit?: string;
  readonly frame?: Frame;
  readonly veldef?: VelocityDefinition;
}

type Heading = Pick<Column, "title" | "unit" | "description">;

/** Not mK or mJy, which in capitals could be mega. */
const SCALES = ["Ta", "Ta*", "Tmb", "Counts", "K", "Jy"];
const SAMPLE_UNIT = /^(Ta\*?|Tmb|counts|ct|[muµ]?K|[muµk]?Jy(\/beam)?)$/i;
/** Units of other kinds of axis. The one in exact case is millihertz. */
const STRANGE_UNIT = /^([nuµμmc]m|microns?|angstroms?|å|aa|[kmg]?ev|cm-1|1\/cm|cm\/s)$/i;
const isStrangeUnit = (word: string) => STRANGE_UNIT.test(word) || word === "mHz";
/** In a title these are more often plain words, as in `freq_obs`, than the codes of frames. */
const VAGUE_FRAME = /^(obs|top|lg|cob|unk)$/i;

function axisUnit(word: string): Unit | undefined {
  const unit = isStrangeUnit(word) ? undefined : findUnit(word.replace(/^chan(nel)?s?$/i, "channel"));
  return unit && ["frequency", "velocity", "channel"].includes(unit.dimension) ? unit : undefined;
}

export function isUnitName(word: string): boolean {
  const unit = axisUnit(joinUnits(word));
  return (unit !== undefined && unit.dimension !== "channel") || isStrangeUnit(word) || SAMPLE_UNIT.test(word);
}

/** Writes `km / s`, `km.s-1` and `km_s` as one word. */
function joinUnits(text: string): string {
  return text.replace(/(?<![a-z])([kc]?m)(?: ?\/ ?s(?:ec)?|[ ._]?s(?:\^?-1|⁻¹)|_s|ps|_per_s)(?![a-z])/gi, "$1/s");
}

function wordsOf(text: string): string[] {
  return joinUnits(text.slice(0, 200))
    .replace(/([a-z]{3})(?=[kMGT]Hz)/g, "$1 ")
    .replace(/\b(freq[a-z]*|f|nu|vel[a-z]*|v)\s?\//i, "$1 ")
    .split(/[\s_()[\]{},:]+|-(?!1\b)/)
    .filter(Boolean);
}

/** The value on which all agree; a title that names two frames names none. */
function onlyOne<T>(values: readonly (T | undefined)[]): T | undefined {
  const different = new Set(values.filter((value) => value !== undefined));
  return different.size === 1 ? [...different][0] : undefined;
}

/** A word such as `LSR`, or `Vlsr` with the v of velocity before it. */
function frameIn(word: string): Frame | undefined {
  return VAGUE_FRAME.test(word) ? undefined : (findFrame(word) ?? findFrame(/^v(.{3,})/i.exec(word)?.[1] ?? ""));
}

function definitionIn(word: string): VelocityDefinition | undefined {
  if (/^v?opt(ical)?$|^cz$/i.test(word)) return "OPTICAL";
  // "vrad" may stand for a radial velocity of any definition.
  return /^velo$/i.test(word) ? undefined : findVelocityDefinition(word);
}

/** Reads a title such as `frequency_LSR_Hz`, `Velocity (km / s)`, `km/s-HEL` or `Channels`. */
export function axisLabel({ title, unit: declared, description = "" }: Heading): AxisLabel {
  const words = wordsOf(title);
  const explained = wordsOf(description).filter((word) => /^(lsr[kd]?|cmb|\w+centric|radio|optical)$/i.test(word));
  const frame = /-OBS\b/.test(title) ? "TOPO" : (onlyOne(words.map(frameIn)) ?? onlyOne(explained.map(frameIn)));
  const veldef = onlyOne(words.map(definitionIn)) ?? onlyOne(explained.map(definitionIn));
  if (declared) {
    const unit = axisUnit(joinUnits(declared));
    return { unit, strangeUnit: unit ? undefined : declared, frame, veldef };
  }
  const units = words.flatMap((word) => axisUnit(word) ?? []);
  // "Channel frequency (MHz)" is in MHz.
  const physical = units.filter(({ dimension }) => dimension !== "channel");
  const unit = physical[0] ?? units[0];
  const bracketed = /[([]([^()[\]]+)[)\]]/.exec(title.slice(0, 200))?.[1].trim() ?? "";
  const leftOver = wordsOf(bracketed).filter((word) => !axisUnit(word) && !findFrame(word) && !definitionIn(word));
  // A factor, as in (10^6 Hz), changes the unit; a remark, as in (MHz, corrected), does not.
  const isStrange = unit ? leftOver.some((word) => /\d/.test(word)) && wordsOf(bracketed).some(axisUnit) : leftOver[0];
  const strangeUnit = isStrange
    ? bracketed
    : physical.some(({ name }) => name !== unit.name)
      ? physical.map(({ name }) => name).join(" or ")
      : physical.length === 0
        ? words.find(isStrangeUnit)
        : undefined;
  return { unit: strangeUnit ? undefined : unit, strangeUnit, frame, veldef };
}

/** The unit of a column of samples, from a title such as `flux_Ta`, `Power (K)` or `FLUX JY`. */
export function sampleUnit({ title, unit: declared }: Heading): string {
  const text = title.slice(0, 200);
  const lastWord = text.split(/[\s_]/).at(-1) ?? "";
  const scale = declared ?? /[([](.+)[)\]]$/.exec(text)?.[1] ?? (SAMPLE_UNIT.test(lastWord) ? lastWord : "");
  return SCALES.find((known) => known.toLowerCase() === scale.toLowerCase()) ?? scale;
}

export const hasSampleUnit = (heading: Heading) => SAMPLE_UNIT.test(sampleUnit(heading));
