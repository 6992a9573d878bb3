// Models of the GBT and its sky: GBTIDL's rough ones, and the observatory's present ones.
import { LIGHT_SPEED_MPS } from "../../sky/doppler";
import { RADIANS_PER_DEGREE } from "../../sky/vectors";

export const HIGHEST_MODEL_GHZ = 115;
/** The GBT's geometric area over 2k. */
export const KELVIN_PER_JANSKY = 2.844308;
/** The main-beam over the aperture efficiency, 0.8899 κ², for a Gaussian beam of width κλ/D with κ = 1.2. */
export const BEAM_OVER_APERTURE_EFFICIENCY = 1.28;
const LONG_WAVE_EFFICIENCY = 0.71;
const GBTIDL_SURFACE_ERROR_M = 390e-6;

/** GBT Memo 301. Each surface held until the start of `endMjd`, and its gain is a polynomial in the zenith angle. */
const SURFACES = [
  { endMjd: 52334 /* 2002-03-01 */, errorMicrons: 490, gain: [0.4543, 0.02855, -3.7353e-4] },
  { endMjd: 54070 /* 2006-12-01 */, errorMicrons: 440, gain: [0.815, 0.0097, -1.273e-4] },
  { endMjd: 55105 /* 2009-10-01 */, errorMicrons: 418, gain: [0.91, 0.00434, -5.22e-5] },
  { endMjd: 56778 /* 2014-05-01 */, errorMicrons: 240, gain: [0.8618, 0.007737, -1.0838e-4] },
  { endMjd: Infinity, errorMicrons: 230, gain: [0.971, 0.00124, -1.31e-5] },
];

/** GBTIDL's rough zenith opacity for Green Bank, with the water line at 22.2 GHz. 0 above its range. */
export function modelOpacity(frequencyGHz: number): number {
  if (frequencyGHz > HIGHEST_MODEL_GHZ) return 0;
  if (frequencyGHz > 52) return 0.2;
  const water = frequencyGHz > 18 && frequencyGHz < 26 ? Math.exp(-((frequencyGHz - 22.2) ** 2) / 2) / 40 : 0;
  return 0.008 + Math.exp(Math.sqrt(frequencyGHz)) / 8000 + water;
}

function ruzeEfficiency(frequencyGHz: number, surfaceErrorM: number): number {
  return (
    LONG_WAVE_EFFICIENCY * Math.exp(-(((4 * Math.PI * surfaceErrorM * frequencyGHz * 1e9) / LIGHT_SPEED_MPS) ** 2))
  );
}

/**
 * GBTIDL's aperture efficiency: Ruze's law, 0.71 · exp(−(4πε/λ)²), for the 390 µm surface of the GBT's early years. It
 * is 0 above 115 GHz.
 */
export function modelApertureEfficiency(frequencyGHz: number): number {
  return frequencyGHz > HIGHEST_MODEL_GHZ ? 0 : ruzeEfficiency(frequencyGHz, GBTIDL_SURFACE_ERROR_M);
}

/** The observatory's aperture efficiency: Ruze's law times the gain curve, both for the surface of that date. */
export function observatoryEfficiency(frequencyGHz: number, elevationDeg: number, mjd: number, errorMicrons?: number) {
  const surface = SURFACES.find(({ endMjd }) => mjd < endMjd);
  if (!surface) return NaN;
  const zenithDeg = Math.abs(90 - elevationDeg);
  const gain = surface.gain.reduceRight((sum, coefficient) => sum * zenithDeg + coefficient);
  return gain * ruzeEfficiency(frequencyGHz, 1e-6 * (errorMicrons ?? surface.errorMicrons));
}

/** The air mass of Maddalena (2007), which holds down to the horizon. */
export function observatoryAirMass(elevationDeg: number): number {
  return -0.0234 + 1.014 / Math.sin((elevationDeg + 5.18 / (elevationDeg + 3.35)) * RADIANS_PER_DEGREE);
}
