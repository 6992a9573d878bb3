// Closed-shell linear molecules, whose lines follow from two constants. Hyperfine structure is not resolved.
import { KELVIN_PER_MHZ, catalogueLine, type CatalogueLine } from "./catalogue";

/** B and D in MHz, then the first and last upper J to list. */
type Rotor = readonly [formula: string, name: string, b: number, d: number, firstJ: number, lastJ: number];

const ROTORS: readonly Rotor[] = [
  ["CO", "Carbon monoxide", 57635.9683, 0.183506, 1, 3],
  ["13CO", "Carbon monoxide", 55101.0126, 0.16773, 1, 3],
  ["C18O", "Carbon monoxide", 54891.4206, 0.16648, 1, 3],
  ["C17O", "Carbon monoxide", 56179.99, 0.17436, 1, 1],
  ["CS", "Carbon monosulfide", 24495.5576, 0.04007, 1, 3],
  ["C34S", "Carbon monosulfide", 24103.548, 0.0388, 1, 2],
  ["13CS", "Carbon monosulfide", 23123.853, 0.0357, 1, 2],
  ["SiO", "Silicon monoxide", 21711.975, 0.0298, 1, 2],
  ["SiS", "Silicon monosulfide", 9077.454, 0.00603, 1, 6],
  ["HCO+", "Formylium", 44594.4287, 0.08284, 1, 1],
  ["H13CO+", "Formylium", 43377.3019, 0.0784, 1, 1],
  ["DCO+", "Formylium", 36019.7677, 0.0558, 1, 1],
  ["HNC", "Hydrogen isocyanide", 45331.984, 0.0998, 1, 1],
  ["HC15N", "Hydrogen cyanide", 43027.648, 0.0823, 1, 1],
  ["HCS+", "Thioformylium", 21337.14, 0.0215, 1, 2],
  ["OCS", "Carbonyl sulfide", 6081.49212, 0.00130143, 1, 9],
  ["HC3N", "Cyanoacetylene", 4549.0586, 0.0005442, 4, 12],
  ["HC5N", "Cyanobutadiyne", 1331.33269, 0.00003011, 4, 35],
  ["HC7N", "Cyanohexatriyne", 564.00112, 0.00000404, 8, 40],
  ["HC9N", "Cyanooctatetrayne", 290.51832, 0.000000874, 14, 44],
  ["C3S", "Tricarbon monosulfide", 2890.37959, 0.00022416, 1, 12],
  ["C3O", "Tricarbon monoxide", 4810.8864, 0.000777, 1, 5],
];

/** E(J) = B·J(J+1) − D·J²(J+1)², so that ν(J → J−1) = 2BJ − 4DJ³. */
export function linearMoleculeLines(): CatalogueLine[] {
  return ROTORS.flatMap(([formula, name, b, d, firstJ, lastJ]) =>
    Array.from({ length: lastJ - firstJ + 1 }, (_, i) => firstJ + i).map((j) =>
      catalogueLine({
        freq: Number((2 * b * j - 4 * d * j ** 3).toFixed(4)),
        formula,
        name,
        qnums: `J=${j}-${j - 1}`,
        upperstatee: Number((KELVIN_PER_MHZ * (b * j * (j + 1) - d * (j * (j + 1)) ** 2)).toFixed(2)),
      }),
    ),
  );
}
