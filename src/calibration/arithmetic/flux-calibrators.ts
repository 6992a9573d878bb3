import { UserError } from "../../support/user-error";

interface Calibrator {
  /** The catalogue name, then the J2000 and B1950 designations. */
  readonly names: readonly string[];
  /** log₁₀(S/Jy) = Σ aₙ · log₁₀(ν/GHz)ⁿ */
  readonly coefficients: readonly number[];
  readonly lowestGHz: number;
}

const HIGHEST_GHZ = 50;

/** The compact sources of the flux density scale of Perley and Butler (2017). */
const CALIBRATORS: readonly Calibrator[] = [
  { names: ["3C48", "0137+3309", "0134+329"], coefficients: [1.3253, -0.7553, -0.1914, 0.0498], lowestGHz: 0.05 },
  {
    names: ["3C123", "0437+2940", "0433+295"],
    coefficients: [1.8017, -0.7884, -0.1035, -0.0248, 0.009],
    lowestGHz: 0.05,
  },
  {
    names: ["3C138", "0521+1638", "0518+165"],
    coefficients: [1.0088, -0.4981, -0.1552, -0.0102, 0.0223],
    lowestGHz: 0.2,
  },
  {
    names: ["3C147", "0542+4951", "0538+498"],
    coefficients: [1.4516, -0.6961, -0.2007, 0.064, -0.0464, 0.0289],
    lowestGHz: 0.05,
  },
  {
    names: ["3C196", "0813+4813", "0809+483"],
    coefficients: [1.2872, -0.853, -0.1534, -0.02, 0.0201],
    lowestGHz: 0.05,
  },
  { names: ["3C286", "1331+3030", "1328+307"], coefficients: [1.2481, -0.4507, -0.1798, 0.0357], lowestGHz: 0.05 },
  {
    names: ["3C295", "1411+5212", "1409+524"],
    coefficients: [1.4701, -0.7658, -0.278, -0.0347, 0.0399],
    lowestGHz: 0.05,
  },
  {
    names: ["3C380", "1829+4844", "1828+487"],
    coefficients: [1.232, -0.7909, 0.0947, 0.0976, -0.1794, -0.1566],
    lowestGHz: 0.05,
  },
];

/** The flux density in Jy, as a function of frequency, of a calibrator that is observed near `centreHz`. */
export function calibratorSpectrum(name: string, centreHz: number): (frequencyHz: number) => number {
  const spelling = name.toUpperCase().replace(/[\s_]/g, "").replace(/^[JB]/, "").replace(/^3C0*/, "3C");
  const calibrator = CALIBRATORS.find(({ names }) => names.includes(spelling));
  if (!calibrator) {
    const known = CALIBRATORS.map(({ names }) => names[0]).join(", ");
    throw new UserError(`${name} is not a known flux calibrator.`, `Give flux= in Jy, or name= one of ${known}.`);
  }
  const { coefficients, lowestGHz } = calibrator;
  if (!(centreHz >= lowestGHz * 1e9 && centreHz <= HIGHEST_GHZ * 1e9)) {
    throw new UserError(
      `The flux of ${name} is known only from ${lowestGHz} to ${HIGHEST_GHZ} GHz.`,
      "Give flux= in Jy.",
    );
  }
  return (frequencyHz) => 10 ** coefficients.reduceRight((sum, a) => sum * Math.log10(frequencyHz / 1e9) + a, 0);
}
