// The marks of psym, of the astronomy library's plotsym and of the Coyote library's symcat.
import type { CurveLayer, PointSymbol, SymbolShape } from "../../../plot/figure";

/** By psym, from 1. */
export const IDL_SYMBOLS: readonly PointSymbol[] = [
  "plus",
  "asterisk",
  "dot",
  "diamond",
  "triangle",
  "square",
  "cross",
];

/** A closed outline with its first corner at the top. `radii` are used in turn. */
function regular(count: number, radii = [1]): number[] {
  return Array.from({ length: count + 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [Math.sin(angle), Math.cos(angle)].map((part) => Number((part * radii[i % radii.length]).toFixed(3)));
  }).flat();
}

/** Turns an outline anticlockwise by quarters. */
function turned(corners: readonly number[], quarters: number): readonly number[] {
  return quarters === 0
    ? corners
    : turned(
        corners.map((_, i) => (i % 2 ? corners[i - 1] : -corners[i + 1])),
        quarters - 1,
      );
}

export const CIRCLE = regular(24);
const STAR = regular(10, [1.3, 0.5]);
const DIAMOND = regular(4);
const SQUARE = [-1, -1, 1, -1, 1, 1, -1, 1, -1, -1];
const TRIANGLE = [-1, -1, 0, 1, 1, -1, -1, -1];
const ARROW = [0, 0, 0, 2, -0.5, 1.4, 0, 2, 0.5, 1.4];
const HOURGLASS = [-1, -1, 1, -1, -1, 1, 1, 1, -1, -1];
const BAR = [-0.5, -1, 0.5, -1, 0.5, 1, -0.5, 1, -0.5, -1];
const HALF_CIRCLE = [...CIRCLE.slice(0, 26), 0, 1];
const THICK_PLUS = [0, 1, 2, 3].flatMap((quarters) => turned([0.3, 0.3, 0.3, 1, -0.3, 1], quarters)).concat(0.3, 0.3);
const THICK_CROSS = THICK_PLUS.map(
  (part, i) => (i % 2 ? THICK_PLUS[i - 1] + part : part - THICK_PLUS[i + 1]) * Math.SQRT1_2,
);
const HEXAGON = regular(6);
const CIRCLED_PLUS = [...CIRCLE, 0, -1, 0, 0, -1, 0, 1, 0];
const CIRCLED_CROSS = [...CIRCLE, ...CIRCLE.slice(2, 8), -0.707, -0.707, 0, 0, -0.707, 0.707, 0.707, -0.707];

/** By plotsym's number. */
export const PLOTSYM_OUTLINES = [
  CIRCLE,
  turned(ARROW, 2),
  ARROW,
  STAR,
  TRIANGLE,
  turned(TRIANGLE, 2),
  turned(ARROW, 1),
  turned(ARROW, 3),
  SQUARE,
];

const open = (corners: readonly number[]): SymbolShape => ({ corners });
const filled = (corners: readonly number[]): SymbolShape => ({ corners, filled: true });
const both = (corners: readonly number[]) => [open(corners), filled(corners)];

/** By symcat's number, from 11. */
const COYOTE_SHAPES: readonly SymbolShape[] = [
  ...[2, 3, 1].map((quarters) => open(turned(TRIANGLE, quarters))),
  ...[DIAMOND, SQUARE, CIRCLE].map(filled),
  ...[0, 2, 3, 1].map((quarters) => filled(turned(TRIANGLE, quarters))),
  ...[HOURGLASS, turned(HOURGLASS, 1), BAR, turned(BAR, 1)].flatMap(both),
  ...[HEXAGON, THICK_PLUS, THICK_CROSS].flatMap(both),
  open(CIRCLED_PLUS),
  open(CIRCLED_CROSS),
  ...[1, 3, 2, 0].flatMap((quarters) => both(turned(HALF_CIRCLE, quarters))),
  ...both(STAR),
];

/** The shape of a symbol that IDL itself lacks. */
export function coyoteShape(number: number): CurveLayer["shape"] {
  return number === 9 ? open(CIRCLE) : COYOTE_SHAPES[number - 11];
}
