// dysh's make_spectrum: a spectrum from samples and the keywords of an SDFITS row.
import { conversionOf } from "../sdfits/read/units";
import { findFrame, parseVeldef } from "../sky/frame-names";
import { Spectrum } from "../spectrum/spectrum";
import { isPlainObject } from "../support/plain-object";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { withFrequencies, withVeldef } from "./column-axis";
import { headerOfKeywords, temperatureScale, type Keywords } from "./fits-keywords";

export function spectrumOfKeywords(data: ArrayLike<number>, meta: Keywords): Spectrum {
  if (typeof data?.[0] !== "number" || !isPlainObject(meta))
    throw new UserError("make_spectrum needs samples and keywords.", "Give an array of numbers, and then an object.");
  const type = String(meta.CTYPE1).trim();
  const size = conversionOf(String(meta.CUNIT1 ?? "Hz"), "frequency")?.scale;
  const [value, step, pixel] = [meta.CRVAL1, meta.CDELT1, meta.CRPIX1].map((each) =>
    typeof each === "number" ? each : NaN,
  );
  if (
    !/^FREQ(-[A-Z]{3,4})?$/.test(type) ||
    /LOG|TAB/.test(type) ||
    !size ||
    !step ||
    !Number.isFinite(value + step + pixel)
  ) {
    throw new UserError(
      "The keywords describe no axis of frequencies.",
      "Give a CTYPE1 such as 'FREQ-OBS', and numbers for CRVAL1, CDELT1 and CRPIX1.",
    );
  }
  const frame = findFrame(type.slice(4)) ?? findFrame(String(meta.SPECSYS)) ?? "UNKNOWN";
  if (frame === "UNKNOWN")
    defaultReporter.warn("Neither CTYPE1 nor SPECSYS names a frame, so the axis is labelled UNKNOWN.");
  const steps = { first: (value + (1 - pixel) * step) * size, step: step * size, count: data.length };
  const header = withFrequencies(headerOfKeywords(meta), steps, frame);
  const units = temperatureScale(header.units || String(meta.BUNIT ?? ""), meta);
  const named =
    meta.VELDEF && frame !== "UNKNOWN"
      ? header
      : withVeldef(header, parseVeldef(header.velocity_definition).definition, frame);
  return new Spectrum(Float32Array.from(data), { ...named, units });
}
