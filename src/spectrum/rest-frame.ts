import {
  DEFINITION_CODES,
  convertVelocityMps,
  frequencyHz,
  velocityMps,
  type VelocityDefinition,
} from "../sky/doppler";
import { formatVeldef, parseVeldef, type Frame } from "../sky/frame-names";
import { frameFactor, frameVelocityMps, frameWarning } from "../sky/frames";
import { asWord, checkedOptions } from "../support/arguments";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { storedFrame, withStoredFrame } from "./axis";
import type { Container } from "./container";

/** The same samples with both the stored axis and VELDEF in another frame. The source stays in its channel. */
export function inFrame<S extends Container>(spectrum: S, frame: Frame): S {
  const { definition, frame: tracked } = parseVeldef(spectrum.velocity_definition);
  const converted = withStoredFrame(spectrum, frame);
  const warning = frameWarning(spectrum, frame, storedFrame(spectrum));
  if (warning) defaultReporter.warn(warning);
  // A velocity in an unknown frame cannot be restated in a known one.
  const factor = tracked === "UNKNOWN" ? NaN : frameFactor(spectrum, frame, tracked);
  const sourceRatio = frequencyHz(spectrum.source_velocity, 1, definition) * factor;
  return converted.with({
    velocity_definition: formatVeldef(definition, frame),
    frame_velocity: frameVelocityMps(spectrum, frame, "TOPO"),
    source_velocity: frame === tracked ? spectrum.source_velocity : velocityMps(sourceRatio, 1, definition),
  });
}

/** The same samples with another velocity definition in VELDEF. The source stays in its channel. */
export function inDefinition<S extends Container>(spectrum: S, definition: VelocityDefinition): S {
  const { velocity_definition: veldef } = spectrum;
  const { definition: present, frame } = parseVeldef(veldef);
  const keepsFrameName = frame === "UNKNOWN" && veldef[4] === "-";
  return spectrum.with({
    velocity_definition: keepsFrameName
      ? DEFINITION_CODES[definition] + veldef.slice(4)
      : formatVeldef(definition, frame),
    source_velocity: convertVelocityMps(spectrum.source_velocity, present, definition),
  });
}

/** The options of `withComputedVframe`. */
export interface VframeOptions {
  /** What becomes of a stored axis that is no longer topocentric. There is no default. */
  readonly axis?: "keep" | "rescale";
}

/**
 * A copy whose VFRAME (`frame_velocity`, m/s) is computed from its date, site and pointing.
 *
 * If the stored axis is no longer topocentric, `axis` must say what becomes of it: `'rescale'` if it was converted with
 * the old VFRAME, or `'keep'` if it is right as it stands.
 */
export function withComputedVframe<S extends Container>(spectrum: S, options: VframeOptions = {}): S {
  const { axis } = checkedOptions("withComputedVframe", options, { axis: asWord(["keep", "rescale"]) });
  const scan = `Scan ${spectrum.scan_number}`;
  const stored = storedFrame(spectrum);
  const { frame } = parseVeldef(spectrum.velocity_definition);
  if (frame === "UNKNOWN" || stored === "UNKNOWN") {
    throw new UserError(
      `${scan} has an unknown frame, so its VFRAME cannot be computed.`,
      "Set its velocity_definition and frequency_type first.",
    );
  }
  if (spectrum.longitude_axis === 0 && spectrum.latitude_axis === 0) {
    throw new UserError(
      `${scan} has no valid pointing, so its VFRAME cannot be computed.`,
      "Set its longitude_axis and latitude_axis first.",
    );
  }
  const frame_velocity = frameVelocityMps(spectrum, frame, "TOPO", { anchored: false });
  if (stored === "TOPO" || axis === "keep") return spectrum.with({ frame_velocity });
  if (axis === "rescale") return withStoredFrame(withStoredFrame(spectrum, "TOPO").with({ frame_velocity }), stored);
  throw new UserError(
    `The stored axis of scan ${spectrum.scan_number} is already in ${stored}.`,
    "Give axis='rescale' if it was converted with the old VFRAME, as setfframe does, or axis='keep' if it is right.",
  );
}
