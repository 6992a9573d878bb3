// Another multiple of the samples' unit. Going between kelvins and janskys needs a telescope, and is calibration's.
import { UserError } from "../../support/user-error";
import type { Container } from "../container";

const PREFIX_SIZES: Readonly<Record<string, number>> = { "": 1, k: 1e3, m: 1e-3, u: 1e-6, µ: 1e-6, μ: 1e-6 };

interface FluxUnit {
  readonly base: string;
  readonly size: number;
  /** Ta, Ta* or Tmb, or nothing. */
  readonly scale: string;
}

/** A multiple of a temperature scale is written as CLASS does it: `mK (Ta*)`. */
function findFluxUnit(name: string): FluxUnit | undefined {
  if (/^(Ta\*?|Tmb)$/.test(name)) return { base: "K", size: 1, scale: name };
  const [, prefix, base, scale = ""] = /^([kmuµμ]?)(K|Jy|Jy\/beam)(?: \((Ta\*?|Tmb)\))?$/.exec(name) ?? [];
  return base ? { base, size: PREFIX_SIZES[prefix], scale } : undefined;
}

export function inFluxUnit<S extends Container>(spectrum: S, unit: string): S {
  const from = findFluxUnit(spectrum.units);
  const to = findFluxUnit(String(unit).trim());
  if (!from || !to || from.base !== to.base || (to.scale !== "" && to.scale !== from.scale)) {
    throw new UserError(
      `A spectrum in '${spectrum.units}' cannot be rescaled to '${unit}'.`,
      "Give a multiple of its unit, such as 'mK' or 'mJy'. convertUnits goes between Ta, Ta* and Jy.",
    );
  }
  const name = unit.trim().split(" ")[0];
  const units = from.scale === "" ? name : to.size === 1 ? from.scale : `${name} (${from.scale})`;
  const factor = from.size / to.size;
  return spectrum.with({ units, data: spectrum.data.map((sample) => sample * factor) });
}
