// The units that a table may name for its columns, and how each converts to the unit of a container's field.
import { findUnit } from "../../sky/quantity";

export const PASCALS_PER_MMHG = 133.322368;
const ZERO_CELSIUS_K = 273.15;

/** The field's value is `stored × scale + offset`. */
export interface Conversion {
  readonly scale: number;
  readonly offset?: number;
}

/** Each key holds spellings in lower case, without spaces. */
type UnitTable = Readonly<Record<string, number | Conversion>>;

const HOUR = "h hr hrs hour hours hourangle";
const RADIAN = "rad radian radians";
const KELVIN = { "k kelvin kelvins degk degreesk": 1, "mk millikelvin": 1e-3 };
const TIME = {
  "s sec secs second seconds": 1,
  "ms msec millisecond milliseconds": 1e-3,
  "us usec microsecond microseconds": 1e-6,
  "ns nsec": 1e-9,
  "min minute minutes": 60,
  [HOUR]: 3600,
  "d day days": 86_400,
};

/** Frequencies, velocities and angles also have the spellings that users may type; see sky/quantity.ts. */
const MEASURES = {
  frequency: { unit: "Hz", spellings: { "hertz s-1 1/s /s": 1, kilohertz: 1e3, megahertz: 1e6, gigahertz: 1e9 } },
  velocity: {
    unit: "m/s",
    spellings: {
      "m.s-1 m/sec mps meter/second meters/second metres/second meters/sec": 1,
      "km.s-1 km/sec kmps": 1e3,
      "cm/s cms-1 cm.s-1": 1e-2,
    },
  },
  angle: {
    unit: "deg",
    spellings: {
      degs: 1,
      [HOUR]: 15,
      [RADIAN]: 180 / Math.PI,
      arcminutes: 1 / 60,
      arcseconds: 1 / 3600,
      mas: 1 / 3.6e6,
    },
  },
  time: { unit: "s", spellings: TIME },
  // UT and UTC name a time scale, and some files give them in place of a unit.
  "time of day": {
    unit: "s",
    spellings: { ...TIME, "ut utc": 1, "deg degree degrees": 240, [RADIAN]: 43_200 / Math.PI },
  },
  temperature: {
    unit: "K",
    spellings: {
      ...KELVIN,
      "c degc deg_c degreesc celsius": { scale: 1, offset: ZERO_CELSIUS_K },
      "f degf deg_f degreesf fahrenheit": { scale: 5 / 9, offset: ZERO_CELSIUS_K - (32 * 5) / 9 },
    },
  },
  // Parkes gives Tsys and Tcal in janskys, which only a gain could turn into kelvins. They stay as they are.
  "noise temperature": { unit: "K", spellings: { ...KELVIN, "jy jansky jy/beam count counts ct": 1 } },
  length: { unit: "m", spellings: { "m meter meters metre metres": 1, km: 1e3, "ft feet": 0.3048 } },
  pressure: {
    unit: "Pa",
    spellings: {
      "pa pascal pascals": 1,
      "hpa mbar mb millibar millibars": 100,
      kpa: 1e3,
      bar: 1e5,
      atm: 101_325,
      "mmhg torr": PASCALS_PER_MMHG,
      inhg: 25.4 * PASCALS_PER_MMHG,
    },
  },
  humidity: { unit: "%", spellings: { "fraction 1": 1, "% percent": 0.01 } },
} as const satisfies Record<string, { unit: string; spellings: UnitTable }>;

export type Measure = keyof typeof MEASURES;

/** Some programs write a word for "no unit". */
export function namesNoUnit(unit: string): boolean {
  return /^(|-+|none|n\/a|null|unknown|undefined|unitless|dimensionless)$/i.test(unit.trim());
}

/** One unit that a message can suggest. */
export function usualUnit(measure: Measure): string {
  return MEASURES[measure].unit;
}

export function isKnownUnit(unit: string): boolean {
  return Object.keys(MEASURES).some((measure) => conversionOf(unit, measure as Measure));
}

/** Undefined if the unit is unknown, or measures something else. A power of ten may come first: `10**6 Hz`. */
export function conversionOf(unit: string, measure: Measure): Conversion | undefined {
  const bare = unit.trim().replace(/^[[(](.*)[\])]$/, "$1");
  const [, power = "0", name] =
    /^(?:(?:10(?:\*\*|\^|(?=[+-]))|1(?:\.0*)?[eE])\(?([+-]?\d+)\)?[ .*]*)?(.*)$/s.exec(bare) ?? [];
  // Case is ignored, as old files are in capitals. These spellings could be either milli or mega.
  if (name === "mHz" || name === "MK") return undefined;
  const word = name.toLowerCase().replace(/[\s^*()]/g, "");
  const spellings: UnitTable = MEASURES[measure].spellings;
  const typed = findUnit(word);
  const found =
    Object.entries(spellings).find(([names]) => names.split(" ").includes(word))?.[1] ??
    (typed?.dimension === measure ? typed.size : undefined);
  if (found === undefined) return undefined;
  const conversion = typeof found === "number" ? { scale: found } : found;
  return { ...conversion, scale: conversion.scale * Number(`1e${power}`) };
}
