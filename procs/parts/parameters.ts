import {
  ALIGNMENTS,
  Accumulator,
  Spectrum,
  UserError,
  bufferNumber,
  choice,
  container,
  output,
  parameter,
  reals,
  toggle,
} from "../../src/index";

export const MAX_ORDER = 100;

export const buffer = bufferNumber({ default: 0, help: "The buffer to work on." });
export const modelbuffer = bufferNumber({ help: "A buffer to put the model in." });
export const dc = container({ help: "The container." });
export const quiet = toggle({ help: "Print nothing." });
export const noremove = toggle({ help: "Overplot the baseline, and leave the data alone." });
export const ret = output({ help: "The results, as a structure." });
export const elements = reals({ optional: true, help: "One channel, or [first, last]; all if left out." });

/** One data container or an array of them, as a list. */
export function containers(help: string) {
  const coerce = (value: unknown): Spectrum[] | undefined => {
    const list: unknown[] = [value].flat();
    return list.length > 0 && list.every((one) => one instanceof Spectrum) ? list : undefined;
  };
  return parameter<Spectrum[], { help: string }, Spectrum | readonly Spectrum[]>(
    { expects: "a data container or an array of them", coerce },
    { help },
  );
}

export const accumbuf = parameter(
  {
    expects: "an accumulator, such as !g.accumbuf[0] or {accum_struct}",
    coerce: (value) => (value instanceof Accumulator ? value : undefined),
  },
  { help: "The running average." },
);

export const align = choice(ALIGNMENTS, {
  default: "none",
  help: "Line each spectrum up with the first: by velocity or frequency in its frame, stored axis, or rest frequency.",
});

const asNumber = reals({ help: "" }).coerce;

/** A width in channels, or with a unit. */
export function width<const S extends { help: string; optional?: true }>(settings: S) {
  const coerce = (value: unknown): number | string | undefined => {
    const numbers = asNumber(value);
    if (!numbers) return typeof value === "string" ? value : undefined;
    return numbers.length === 1 && numbers[0] > 0 && numbers[0] < Infinity ? numbers[0] : undefined;
  };
  return parameter(
    { expects: "a positive number of channels, or a width such as '5 km/s' or '20kHz'", coerce },
    settings,
  );
}

export const interpolationFlags = {
  linear: toggle({ help: "Interpolate on a straight line." }),
  quadratic: toggle({ help: "Interpolate on a parabola through 3 channels." }),
  lsquadratic: toggle({ help: "Interpolate on a least-squares parabola over 4 channels." }),
  spline: toggle({ help: "Interpolate on a cubic spline through 4 channels." }),
};

export const INTERPOLATIONS = ["linear", "quadratic", "lsquadratic", "spline"] as const;

/** Which of some flags that exclude each other is set, if any. */
export function chosenFlag<Name extends string>(
  values: Record<NoInfer<Name>, boolean>,
  names: readonly Name[],
): Name | undefined {
  const chosen = names.filter((name) => values[name]);
  if (chosen.length <= 1) return chosen[0];
  throw new UserError(`/${chosen.join(" and /")} exclude each other.`, `Choose one of /${names.join(", /")}.`);
}

export const gaussianOutputs = {
  fit: output({ fallback: -1, help: "Height, centre and FWHM of each component, in channels; -1 on failure." }),
  fitrms: output({ fallback: -1, help: "Their errors." }),
};
