// The spectral axis of a FITS image, by the standard (Greisen et al. 2006, A&A 446, 747): from pixels to frequencies.
import { conversionOf } from "../sdfits/read/units";
import { LIGHT_SPEED_MPS, frequencyHz, velocityMps, type VelocityDefinition } from "../sky/doppler";

const PLANCK_J_S = 6.62607015e-34;
const JOULES_PER_EV = 1.602176634e-19;

/** A spectral quantity, in SI units. */
export interface SpectralQuantity {
  toHz(value: number, restHz: number): number;
  /** The size of a unit in SI, if it is a unit of this quantity. */
  unitSize(unit: string): number | undefined;
  /** Set for the velocities and the redshift, which need a rest frequency. */
  readonly veldef?: VelocityDefinition;
}

const sizeIn = (sizes: Record<string, number>) => (unit: string) => {
  const word = unit.toLowerCase().replace(/[\s^*()]/g, "");
  return Object.entries(sizes).find(([names]) => names.split(" ").includes(word))?.[1];
};

const lengthSize = sizeIn({
  "m meter meters metre metres": 1,
  cm: 1e-2,
  mm: 1e-3,
  "um micron microns": 1e-6,
  nm: 1e-9,
  "angstrom angstroms": 1e-10,
});

/** The refractive index of standard air at an air wavelength in metres (Cox 2000, Astrophysical Quantities), as in WCSLIB. */
function refractiveIndex(airM: number): number {
  const squaredWavenumber = (1e-6 / airM) ** 2;
  return 1.000064328 + 2.94981e-2 / (146 - squaredWavenumber) + 2.554e-4 / (41 - squaredWavenumber);
}

function airWavelengthM(hz: number): number {
  const vacuumM = LIGHT_SPEED_MPS / hz;
  let airM = vacuumM;
  for (let pass = 0; pass < 4; pass++) airM = vacuumM / refractiveIndex(airM);
  return airM;
}

export function velocityQuantity(veldef: VelocityDefinition): SpectralQuantity {
  return {
    veldef,
    toHz: (mps, restHz) => frequencyHz(mps, restHz, veldef),
    unitSize: (unit) => conversionOf(unit, "velocity")?.scale,
  };
}

/** A velocity over the speed of light, which has no unit. */
function ratioQuantity(veldef: VelocityDefinition): SpectralQuantity {
  return { veldef, toHz: (ratio, restHz) => frequencyHz(ratio * LIGHT_SPEED_MPS, restHz, veldef), unitSize: () => 1 };
}

/** By the first four letters of CTYPE. */
export const SPECTRAL_QUANTITIES: Readonly<Record<string, SpectralQuantity>> = {
  FREQ: { toHz: (hz) => hz, unitSize: (unit) => conversionOf(unit, "frequency")?.scale },
  VRAD: velocityQuantity("RADIO"),
  VOPT: velocityQuantity("OPTICAL"),
  VELO: velocityQuantity("TRUE"),
  WAVE: { toHz: (metres) => LIGHT_SPEED_MPS / metres, unitSize: lengthSize },
  AWAV: { toHz: (metres) => LIGHT_SPEED_MPS / (metres * refractiveIndex(metres)), unitSize: lengthSize },
  WAVN: { toHz: (perM) => LIGHT_SPEED_MPS * perM, unitSize: sizeIn({ "m-1 1/m /m": 1, "cm-1 1/cm /cm": 100 }) },
  ENER: {
    toHz: (joules) => joules / PLANCK_J_S,
    unitSize: sizeIn({ j: 1, erg: 1e-7, ev: JOULES_PER_EV, kev: 1e3 * JOULES_PER_EV }),
  },
  ZOPT: ratioQuantity("OPTICAL"),
  BETA: ratioQuantity("TRUE"),
};

type Conversion = (value: number, restHz: number) => number;

/** The quantity in which the pixels are evenly spaced, by the first letter of an algorithm code such as F2W. */
const SAMPLINGS: Readonly<Record<string, { toHz: Conversion; fromHz: Conversion }>> = {
  F: { toHz: (hz) => hz, fromHz: (hz) => hz },
  W: { toHz: SPECTRAL_QUANTITIES.WAVE.toHz, fromHz: (hz) => LIGHT_SPEED_MPS / hz },
  A: { toHz: SPECTRAL_QUANTITIES.AWAV.toHz, fromHz: airWavelengthM },
  V: { toHz: SPECTRAL_QUANTITIES.VELO.toHz, fromHz: (hz, restHz) => velocityMps(hz, restHz, "TRUE") },
};

export const ALGORITHM_CODE = /^([FWAV]2[FWAV]|LOG)$/;

export interface WorldAxis {
  readonly quantity: SpectralQuantity;
  /** One that fits `ALGORITHM_CODE`, or none for even steps in the quantity itself. */
  readonly algorithm?: string;
  /** The quantity at the reference pixel, in SI units. */
  readonly value: number;
  /** Its derivative there, for each pixel. */
  readonly step: number;
  /** The reference pixel, counted from 1. */
  readonly pixel: number;
}

/** The frequency in Hz at any pixel, counted from 1. */
export function frequencyAlong(axis: WorldAxis, restHz: number): (pixel: number) => number {
  const { quantity, algorithm, value, step, pixel: reference } = axis;
  const toHz = (world: number) => quantity.toHz(world, restHz);
  if (!algorithm) return (pixel) => toHz(value + (pixel - reference) * step);
  if (algorithm === "LOG") return (pixel) => toHz(value * Math.exp(((pixel - reference) * step) / value));
  const sampling = SAMPLINGS[algorithm[0]];
  const sampled = (pixels: number) => sampling.fromHz(toHz(value + pixels * step), restHz);
  // A five-point derivative, whose error is of the fourth order in the relative width of a channel.
  const sampledStep = (8 * (sampled(1) - sampled(-1)) - (sampled(2) - sampled(-2))) / 12;
  const start = sampled(0);
  return (pixel) => sampling.toHz(start + (pixel - reference) * sampledStep, restHz);
}
