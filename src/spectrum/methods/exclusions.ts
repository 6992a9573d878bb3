// dysh's functions for the ranges that a fit leaves out, and for blank rows.
import { defaultReporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { Container } from "../container";
import { clipRegions, regionMask, regionsAt, type Region, type SpectralPlaceRanges } from "../regions";

/** Ranges of channels, frequencies or velocities, as ranges of a spectrum's channels that are cut to its band. */
export function exclude_to_region(exclude: SpectralPlaceRanges, refspec: Container): Region[] {
  if (!(refspec instanceof Container) || typeof exclude !== "object" || exclude === null)
    throw new UserError("Ranges and a spectrum are needed.", "Give them in that order, such as ([11, 51], g.s[0]).");
  return clipRegions(regionsAt(refspec, exclude, "exclude"), refspec.nchan, defaultReporter);
}

/** True for each channel of the spectrum that lies in one of the ranges. */
export function exclude_to_mask(exclude: SpectralPlaceRanges, refspec: Container): boolean[] {
  return Array.from(regionMask(exclude_to_region(exclude, refspec), refspec.nchan), Boolean);
}

/** The first and last channel of one range of channels, frequencies or velocities. */
export function region_to_axis_indices(region: SpectralPlaceRanges, refspec: Container): Region {
  const regions = exclude_to_region(region, refspec);
  if (regions.length === 1) return regions[0];
  throw new UserError(
    `There are ${regions.length} ranges within the band.`,
    "Give one, such as ['-20km/s', '30km/s'].",
  );
}

/** The indices of the rows that are not wholly blank. */
export function find_non_blanks(data: readonly ArrayLike<number>[]): number[] {
  if (!Array.isArray(data) || data.some((row) => typeof row?.length !== "number" || typeof row === "string"))
    throw new UserError("find_non_blanks needs rows of numbers.", "Give a list of arrays; of spectra, their data.");
  return [...data.keys()].filter((index) => !Array.from(data[index]).every(Number.isNaN));
}
