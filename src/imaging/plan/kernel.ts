import { parseQuantity } from "../../sky/quantity";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { KernelOptions } from "../options";

/** A gridding function as plain data, so that threads can take it. */
export interface GridKernel {
  readonly name: string;
  /** How far it reaches along x and y. */
  readonly reachPixels: readonly [number, number];
  /** Weights at equal steps of (r / reach)², from 0 to 1. BOX has none: a row goes to the pixel that holds it. */
  readonly table: Float64Array | undefined;
  /** Whether to round as CASA does, which is so for a map of MeasurementSets. */
  readonly followsCasa?: boolean;
}

interface Profile {
  readonly radiusDeg: number;
  at(radiusDeg: number): number;
}

const TABLE_STEPS = 16_384;
/** CASA rounds a row's offsets from a pixel to steps of this many to the pixel, and then their distance down. */
const CASA_STEPS_PER_PIXEL = 100;
const MAX_REACH_PIXELS = 200;
const FIRST_ZERO_OF_J1 = 3.8317059702075125;
const AIRY_HALF_POWER = 1.616339948310703;
const SQRT_LN2 = Math.sqrt(Math.LN2);

const PARAMETERS_USED = {
  BOX: [],
  PB: [],
  SF: ["convsupport"],
  GAUSS: ["truncate", "gwidth"],
  GJINC: ["truncate", "gwidth", "jwidth"],
};

/** 2·J₁(x)/x, from Poisson's integral, on which the midpoint rule is exact once it has more points than x. */
function jinc(x: number): number {
  const points = 12 + Math.ceil(x);
  let sum = 0;
  for (let i = 0; i < points; i++) {
    const cosine = Math.cos((Math.PI * (i + 0.5)) / points);
    sum += (1 - cosine * cosine) * Math.cos(x * cosine);
  }
  return (2 * sum) / points;
}

/** Schwab's (1984) rational approximation to the spheroidal function of m = 6 and α = 1, for 0 ≤ ν ≤ 1. */
function spheroidal(nu: number): number {
  const [end, numerator, denominator] =
    nu < 0.75
      ? [0.75, [8.203343e-2, -3.644705e-1, 6.27866e-1, -5.335581e-1, 2.312756e-1], [1, 8.212018e-1, 2.078043e-1]]
      : [1, [4.028559e-3, -3.697768e-2, 1.021332e-1, -1.201436e-1, 6.412774e-2], [1, 9.599102e-1, 2.918724e-1]];
  const polynomial = (coefficients: number[]) =>
    coefficients.reduceRight((sum, c) => sum * (nu * nu - end * end) + c, 0);
  return polynomial(numerator) / polynomial(denominator);
}

const gaussian = (radius: number, hwhm: number) => Math.exp(-Math.LN2 * (radius / hwhm) ** 2);

/** CASA writes "use the default" as -1. */
const isGiven = (value: string | number | undefined) =>
  value !== undefined && value !== "" && !(parseFloat(String(value)) < 0);

function profileOf(options: KernelOptions, pixelDeg: number, requireBeamDeg: () => number): Profile | undefined {
  function lengthDeg(name: "convsupport" | "truncate" | "gwidth" | "jwidth", defaultDeg: number): number {
    if (!isGiven(options[name])) return defaultDeg;
    const { value, dimension } = parseQuantity(options[name] ?? "", ["pixel", "angle"], "pixel");
    if (value === 0) throw new UserError(`${name} cannot be 0.`, "Give a positive size, or -1 for the default.");
    return dimension === "pixel" ? value * pixelDeg : value;
  }
  switch (options.gridfunction ?? "BOX") {
    case "BOX":
      return undefined;
    case "SF": {
      const radiusDeg = lengthDeg("convsupport", 3 * pixelDeg);
      return { radiusDeg, at: (r) => (1 - (r / radiusDeg) ** 2) * spheroidal(r / radiusDeg) };
    }
    case "PB": {
      const perDeg = (2 * AIRY_HALF_POWER) / requireBeamDeg();
      return { radiusDeg: FIRST_ZERO_OF_J1 / perDeg, at: (r) => jinc(r * perDeg) ** 2 };
    }
    case "GAUSS": {
      const hwhmDeg = lengthDeg("gwidth", SQRT_LN2 * pixelDeg);
      return { radiusDeg: lengthDeg("truncate", 3 * hwhmDeg), at: (r) => gaussian(r, hwhmDeg) };
    }
    case "GJINC": {
      const hwhmDeg = lengthDeg("gwidth", 2.52 * SQRT_LN2 * pixelDeg);
      const perDeg = Math.PI / lengthDeg("jwidth", 1.55 * pixelDeg);
      const radiusDeg = lengthDeg("truncate", FIRST_ZERO_OF_J1 / perDeg);
      if (radiusDeg * perDeg > 100 * Math.PI)
        throw new UserError("truncate is more than 100 times jwidth.", "Check the units of both.");
      return { radiusDeg, at: (r) => jinc(r * perDeg) * gaussian(r, hwhmDeg) };
    }
  }
}

/** The kernel is round on the sky. Where cells are not square, a size in pixels counts their longer side. */
export function gridKernel(
  options: KernelOptions,
  cellDeg: readonly [number, number],
  requireBeamDeg: () => number,
  reporter: Reporter,
): GridKernel {
  const name = options.gridfunction ?? "BOX";
  const used: readonly string[] = PARAMETERS_USED[name];
  const unused = (["convsupport", "truncate", "gwidth", "jwidth"] as const).filter(
    (key) => isGiven(options[key]) && !used.includes(key),
  );
  if (unused.length > 0) reporter.warn(`gridfunction ${name} has no use for ${unused.join(" or ")}.`);

  const profile = profileOf(options, Math.max(...cellDeg), requireBeamDeg);
  if (!profile) return { name, reachPixels: [0.5, 0.5], table: undefined };
  const reachPixels = [profile.radiusDeg / cellDeg[0], profile.radiusDeg / cellDeg[1]] as const;
  if (Math.max(...reachPixels) > MAX_REACH_PIXELS) {
    throw new UserError(
      `The ${name} kernel would reach ${Math.round(Math.max(...reachPixels))} pixels; the limit is ${MAX_REACH_PIXELS}.`,
      "Check the units of cell, gwidth and truncate.",
    );
  }
  const table = new Float64Array(TABLE_STEPS + 2).map((_, i) =>
    profile.at(profile.radiusDeg * Math.sqrt(Math.min(1, i / TABLE_STEPS))),
  );
  return { name, reachPixels, table };
}

/** Gives the weight of a row that lies dx, dy pixels from a pixel's centre. */
export function kernelResponse({
  name,
  table,
  reachPixels,
  followsCasa,
}: GridKernel): (dx: number, dy: number) => number {
  if (!table) return (dx, dy) => (dx >= -0.5 && dx < 0.5 && dy >= -0.5 && dy < 0.5 ? 1 : 0);
  const [reachX, reachY] = reachPixels;
  const exact = (dx: number, dy: number) => {
    const u = dx / reachX;
    const v = dy / reachY;
    const position = (u * u + v * v) * TABLE_STEPS;
    if (!(position <= TABLE_STEPS)) return 0;
    const index = position | 0;
    return table[index] + (position - index) * (table[index + 1] - table[index]);
  };
  // CASA samples PB on another scale, and its kernels are not round on the sky unless the cells are square.
  if (!followsCasa || name === "PB" || reachX !== reachY) return exact;
  return (dx, dy) => {
    const u = Math.round(CASA_STEPS_PER_PIXEL * dx);
    const v = Math.round(CASA_STEPS_PER_PIXEL * dy);
    return exact(Math.floor(Math.sqrt(u * u + v * v)) / CASA_STEPS_PER_PIXEL, 0);
  };
}

/** The FWHM of the Gaussian with the peak and area of a Gaussian beam convolved with the kernel. */
export function effectiveBeamDeg(kernel: GridKernel, cellDeg: readonly [number, number], beamDeg: number): number {
  const steps = 100;
  const weightAt = kernelResponse(kernel);
  let weightSum = 0;
  let responseSum = 0;
  for (let i = 0.5; i < steps; i++) {
    for (let j = 0.5; j < steps; j++) {
      const [dx, dy] = [(i / steps) * kernel.reachPixels[0], (j / steps) * kernel.reachPixels[1]];
      const weight = weightAt(dx, dy);
      weightSum += weight;
      responseSum += weight * gaussian(Math.hypot(dx * cellDeg[0], dy * cellDeg[1]), beamDeg / 2);
    }
  }
  return beamDeg * Math.sqrt(weightSum / responseSum);
}
