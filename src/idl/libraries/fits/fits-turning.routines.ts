// Turning and mirroring an image, with a header by which every pixel keeps its place on the sky.
import { procedure, type Call, type Declaration } from "../../builtins/builtin";
import { rotated, ROTATIONS } from "../../builtins/shapes.routines";
import { DOUBLE } from "../../values/types";
import { dimsOf, scalar } from "../../values/values";
import { Cards, keywordOf } from "./cards";
import { reporting } from "./fits-file";

/** The directions of `rotate` that reverse the first and the second axis. */
const MIRRORS = [5, 7];
const QUARTER_TURN_DEG = 90;

function turnHeader(cards: Cards, dims: readonly number[], direction: number): void {
  const [swaps, ...backwards] = ROTATIONS[direction];
  const old = cards.parsed();
  const set = (keyword: string, value: number) => cards.set(keyword, scalar(DOUBLE, value));
  const matrix = ["PC", "CD"].find((stem) => cards.lines.some((line) => new RegExp(`^${stem}[12]_[12]\\b`).test(line)));
  for (const axis of [1, 2]) {
    const oldAxis = swaps ? 3 - axis : axis;
    const sign = backwards[axis - 1] ? -1 : 1;
    cards.set(`NAXIS${axis}`, dims[oldAxis - 1]);
    if (old.number("CRVAL1") === undefined) continue;
    const reference = old.number(`CRPIX${oldAxis}`) ?? 0;
    set(`CRPIX${axis}`, sign < 0 ? dims[oldAxis - 1] + 1 - reference : reference);
    if (matrix) {
      for (const row of [1, 2]) {
        const cell = old.number(`${matrix}${row}_${oldAxis}`) ?? Number(matrix === "PC" && row === oldAxis);
        set(`${matrix}${row}_${axis}`, sign * cell);
      }
    } else {
      // Swapping the axes is a quarter turn with the second one reversed.
      set(`CDELT${axis}`, (swaps && axis === 2 ? -sign : sign) * (old.number(`CDELT${oldAxis}`) ?? 1));
      if (swaps) set("CROTA2", ((old.number("CROTA2") ?? 0) + QUARTER_TURN_DEG) % 360);
    }
  }
}

/** With three arguments it works in place. */
function turn(call: Call, directionOf: (given: number) => number | undefined): void {
  if (call.args.length === 4) throw call.error("give either 3 or 5 arguments.");
  const last = call.args.length - 1;
  const direction = directionOf(call.integer(last));
  if (direction === undefined) throw call.error("the last argument is out of range.");
  const dims = dimsOf(call.value(0));
  if (dims.length !== 2) throw call.error("the image must have two dimensions.");
  const cards = Cards.from(call.value(1));
  const unhandled = cards.lines
    .map(keywordOf)
    .find((name) => /^(CRPIX[12][A-Z]|A_ORDER|CPDIS\d|PC00\d+|CD00\d+)$/.test(name));
  if (unhandled)
    throw call.error(`the header has ${unhandled}, which is not supported.`, "Use astropy for this image.");
  const image = rotated(call, call.value(0), direction);
  turnHeader(cards, dims, direction);
  cards.addCommentary("HISTORY", `${call.builtin.name.toUpperCase()}: ${call.integer(last)}`);
  call.give(last - 2, () => image);
  call.give(last - 1, () => cards.toValue());
}

export const routines = (): Declaration[] => [
  procedure(
    "hrotate, image, header, [newimage], [newheader], direction, errmsg=",
    reporting((call) => turn(call, (direction) => (direction >= 0 ? direction % ROTATIONS.length : undefined))),
  ),
  procedure(
    "hreverse, image, header, [newimage], [newheader], axis, /silent, errmsg=",
    reporting((call) => turn(call, (axis) => MIRRORS[axis - 1])),
  ),
];
