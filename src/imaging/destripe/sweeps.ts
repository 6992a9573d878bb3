// Finds the sweeps of a map, and the two directions in which they run, from the rows' times and positions alone.
import { median } from "../../numeric/statistics";
import { RADIANS_PER_DEGREE } from "../../sky/vectors";
import { groupsOf } from "../../support/groups";
import { UserError } from "../../support/user-error";
import type { PlacedRow } from "../plan/place-rows";

/** One pass of one feed across the map. Its polarizations see the same sky, so their offsets cannot be told apart. */
export interface Sweep {
  /** In order of time. */
  readonly rows: readonly PlacedRow[];
  /** Which of the map's two scan directions it belongs to. */
  readonly direction: 0 | 1;
}

type Step = readonly [x: number, y: number];

/** A scan whose rows stray from a line by more than this part of its length holds several sweeps. */
const GREATEST_WANDER = 0.02;
/** The jitter of the pointing, in pixels, that a straight sweep of any length may have. */
const JITTER_PIXELS = 0.4;
const COSINE_OF_A_TURN = Math.cos(60 * RADIANS_PER_DEGREE);
/** In median steps. */
const JUMP = 10;
const LEAST_CROSSING_DEG = 20;

const stepBetween = (from: PlacedRow, to: PlacedRow): Step => [to.x - from.x, to.y - from.y];
const spanOf = (rows: readonly PlacedRow[]) => stepBetween(rows[0], rows[rows.length - 1]);
const lengthOf = ([x, y]: Step) => Math.hypot(x, y);
const cosineBetween = (a: Step, b: Step) => (a[0] * b[0] + a[1] * b[1]) / (lengthOf(a) * lengthOf(b));

/** Whether the rows run from the first to the last along one line, and never turn back. */
function isStraight(rows: readonly PlacedRow[]): boolean {
  const span = spanOf(rows);
  const length = lengthOf(span);
  const tolerance = JITTER_PIXELS + GREATEST_WANDER * length;
  let farthest = 0;
  return rows.every((row) => {
    const [x, y] = stepBetween(rows[0], row);
    const along = (x * span[0] + y * span[1]) / length;
    farthest = Math.max(farthest, along);
    return Math.abs(x * span[1] - y * span[0]) / length <= tolerance && along >= farthest - tolerance;
  });
}

/** At the GBT a scan is one sweep. A daisy, or a raster in one scan, is cut where it turns or jumps. */
function cutAtTurns(rows: readonly PlacedRow[]): (readonly PlacedRow[])[] {
  if (isStraight(rows)) return [rows];
  const steps = rows.slice(1).map((row, i) => stepBetween(rows[i], row));
  const usualLength = median(steps.map(lengthOf).filter((length) => length > 0));
  const sweeps = [[rows[0]]];
  for (const [i, step] of steps.entries()) {
    const current = sweeps[sweeps.length - 1];
    // The cosine is NaN, and so no turn, while either has no length.
    const turns = cosineBetween(spanOf(current), step) < COSINE_OF_A_TURN || lengthOf(step) > JUMP * usualLength;
    if (turns) sweeps.push([rows[i + 1]]);
    else current.push(rows[i + 1]);
  }
  return sweeps;
}

/** A sweep and its reverse run in the same direction, and doubling their angles makes them equal. */
function doubled([x, y]: Step): Step {
  const length = Math.hypot(x, y) || 1;
  return [(x * x - y * y) / length, (2 * x * y) / length];
}

const sumOf = (steps: readonly Step[]) => steps.reduce<Step>(([x, y], step) => [x + step[0], y + step[1]], [0, 0]);

/** Sorts the spans into the two groups that differ most in direction, with long ones counting most. */
function twoDirections(spans: readonly Step[]): { directions: (0 | 1)[]; crossingDeg: number } {
  const axes = spans.map(doubled);
  const bestBy = (score: (axis: Step) => number) => axes.reduce((a, b) => (score(b) > score(a) ? b : a));
  const longest = bestBy(lengthOf);
  let means = [longest, bestBy((axis) => lengthOf(axis) * (1 - cosineBetween(axis, longest)) || 0)];
  let directions: (0 | 1)[] = [];
  for (let round = 0; round < 5; round++) {
    directions = axes.map((axis) => (cosineBetween(axis, means[1]) > cosineBetween(axis, means[0]) ? 1 : 0));
    means = [0, 1].map((direction) => sumOf(axes.filter((_, i) => directions[i] === direction)));
  }
  const crossingDeg = Math.acos(Math.max(-1, cosineBetween(means[0], means[1]))) / 2 / RADIANS_PER_DEGREE;
  return { directions, crossingDeg };
}

export function findSweeps(placed: readonly PlacedRow[]): Sweep[] {
  const sources = [...new Set(placed.map(({ row }) => row.source))];
  const scans = groupsOf(placed, ({ row: { source, record, scan_number } }) => {
    const stream = `${source.numbers("fdnum")[record]} ${source.texts("timestamp")[record]}`;
    return `${sources.indexOf(source)} ${scan_number} ${stream}`;
  });
  const inTimeOrder = (rows: PlacedRow[]) => rows.sort((a, b) => a.row.mjd - b.row.mjd || a.row.record - b.row.record);
  const sweeps = scans.map(inTimeOrder).flatMap(cutAtTurns);
  const spans = sweeps.map(spanOf);
  const remedy = "Add scans that cross the others, or leave out /destripe.";
  if (!(median(spans.map(lengthOf)) >= 1))
    throw new UserError("Destriping needs sweeps across the map, but these scans each stay in one place.", remedy);
  const { directions, crossingDeg } = twoDirections(spans);
  if (!(crossingDeg >= LEAST_CROSSING_DEG))
    throw new UserError("Destriping needs two scan directions, but this map was scanned in only one.", remedy);
  return sweeps.map((rows, i) => ({ rows, direction: directions[i] }));
}
