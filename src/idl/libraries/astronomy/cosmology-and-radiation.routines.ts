// Distances and ages follow Hogg (1999, astro-ph/9905116), without radiation. The default is H0 = 70, Ωm = 0.3, ΩΛ = 0.7.
import { integrateAdaptively } from "../../../numeric/functions/calculus";
import { LIGHT_SPEED_MPS } from "../../../sky/doppler";
import { func, procedure, type Call, type Declaration, type Key } from "../../builtins/builtin";
import { mapArguments, resultType } from "../../numerics/arguments";
import { DOUBLE } from "../../values/types";
import { scalar, type Value } from "../../values/values";

/** The Hubble time in years, for H0 = 1 km/s/Mpc. */
const HUBBLE_YEARS = 3.085678e19 / 3.15567e7;
/** The radiation constants 2πhc² (erg cm²/s) and hc/k (cm K), as the library has them. */
const FIRST_RADIATION = 3.7417749e-5;
const SECOND_RADIATION = 1.4387687;

/** Any two of Ωm, ΩΛ, Ωk and q0 fix the others, since the three sum to 1 and q0 = Ωm/2 − ΩΛ. One alone means a flat universe. */
function cosmologyOf(call: Call, keys: readonly Key[]) {
  const [givenMatter, givenLambda, givenCurvature, givenQ0] = keys.map((key) => call.optionalNumber(key));
  const flatUnlessGiven = givenCurvature ?? 0;
  let matter = givenMatter;
  if (matter === undefined && givenQ0 !== undefined && (givenLambda === undefined || givenCurvature === undefined))
    matter = givenLambda === undefined ? (2 * (1 + givenQ0 - flatUnlessGiven)) / 3 : 2 * (givenQ0 + givenLambda);
  matter ??= 1 - (givenLambda ?? 0.7) - flatUnlessGiven;
  const lambda =
    givenLambda ??
    (givenQ0 !== undefined && givenCurvature === undefined ? matter / 2 - givenQ0 : 1 - matter - flatUnlessGiven);
  const all = [matter, lambda, 1 - matter - lambda, matter / 2 - lambda];
  if (keys.some((key, k) => call.has(key) && Math.abs(call.number(key) - all[k]) > 1e-3))
    throw call.error("the cosmological parameters contradict each other.", "Give only two of them.");
  return all;
}

const PARAMETER_KEYS = ["omega_m", "lambda0", "k", "q0"];

function universeOf(call: Call) {
  const [matter, lambda, curvature, q0] = cosmologyOf(call, PARAMETER_KEYS);
  const h0 = call.number("h0", 70);
  if (!call.flag("silent")) {
    const shown = (value: number) => (Math.abs(value) < 0.005 ? 0 : value).toFixed(2).padStart(5);
    call.runtime.console.print(
      `${call.builtin.name.toUpperCase()}: H0:${String(h0).padStart(3)} Omega_m:${shown(matter)} Lambda0${shown(lambda)} q0: ${shown(q0)} k: ${shown(curvature)}`,
    );
  }
  /** ∫ (1+z)^power dz / E(z), taken in ln(1+z). */
  const integral = (from: number, to: number, power: number) => {
    const integrand = (logScale: number) => {
      const scale = Math.exp(logScale);
      return scale ** (power + 1) / Math.sqrt((matter * scale + curvature) * scale * scale + lambda);
    };
    return integrateAdaptively(integrand, Math.log1p(from), Math.log1p(to), 1e-10).value;
  };
  return { h0, curvature, integral };
}

/** In Mpc. */
function luminosityDistance(call: Call): Value {
  const { h0, curvature, integral } = universeOf(call);
  const root = Math.sqrt(Math.abs(curvature));
  return mapArguments(call, [0], DOUBLE, (z) => {
    const radial = z <= 0 ? 0 : integral(0, z, 0);
    const transverse = root === 0 ? radial : (curvature > 0 ? Math.sinh : Math.sin)(root * radial) / root;
    return (LIGHT_SPEED_MPS / 1000 / h0) * (1 + z) * transverse;
  });
}

export const routines = (): Declaration[] => [
  func("lumdist(z, h0=, omega_m=, lambda0=, k=, q0=, /silent)", luminosityDistance),
  func("galage(z, z_formed, h0=, omega_m=, lambda0=, k=, q0=, /silent)", (call) => {
    const { h0, integral } = universeOf(call);
    return mapArguments(call, [0, 1], resultType(call, 0), (z, formed) =>
      z >= formed ? 0 : (integral(z, formed, -1) * HUBBLE_YEARS) / h0,
    );
  }),
  procedure("cosmo_param, omega_m, omega_lambda, omega_k, [q0]", (call) => {
    const type = resultType(call, 0, 1, 2, 3);
    cosmologyOf(call, [0, 1, 2, 3]).forEach((value, k) => call.has(k) || call.give(k, () => scalar(type, value)));
  }),
  // In erg/s/cm²/Å.
  func("planck(angstroms, kelvin)", (call) =>
    mapArguments(call, [0, 1], resultType(call, 0), (angstroms, kelvin) => {
      const cm = angstroms * 1e-8;
      return (1e-8 * FIRST_RADIATION) / (cm ** 5 * Math.expm1(SECOND_RADIATION / (cm * kelvin)));
    }),
  ),
];
