// Finds the rows that lie apart from a map, such as a lost pointing or a calibrator, so that they do not set its size.
import { beamFwhmDeg } from "../../sky/beam";
import { projectionAbout } from "../../sky/projection";
import { RADIANS_PER_DEGREE, addScaled, directionOf, separationDeg, unitVector, wrap } from "../../sky/vectors";
import type { Direction, Vector } from "../../sky/vectors";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import type { MapRow } from "./map-rows";

// A gap parts rows from the map if it is wider than all three of these.
const GAP_IN_BEAMS = 3;
const GAP_IN_MAP_STEPS = 3;
/** The middle half of the rows spans about half of the map. */
const GAP_IN_MIDDLE_SPANS = 0.5;

/** If more of the rows than this lie apart, they are the pattern of the observation. */
const MOST_APART = 1 / 3;
/** Rows of several scans that are more than this fraction of all are taken for a second field, and stay in the map. */
const MOST_LEFT_OUT = 0.05;

type Span = readonly [least: number, greatest: number];

/** Near enough to the map to project it, as long as most rows belong to it. */
function roughCentre(positions: readonly Direction[]): Direction {
  const step = Math.ceil(positions.length / 256);
  const probes = positions.filter((_, i) => i % step === 0);
  const mean = directionOf(probes.reduce<Vector>((sum, probe) => addScaled(sum, unitVector(probe), 1), [0, 0, 0]));
  // Far-off rows pull the mean away from the map, so the row nearest to the mean stands in for it.
  return probes.reduce((a, b) => (separationDeg(b, mean) < separationDeg(a, mean) ? b : a));
}

/** From the middle half of the rows outwards, along east and along north, up to the first wide gap. */
function connectedSpans(offsetsDeg: readonly Float64Array[], beamDeg: number): Span[] {
  const sorted = offsetsDeg.map((offsets) => offsets.toSorted());
  const count = sorted[0].length;
  const lower = Math.ceil((count - 2) / 4);
  const upper = count - 1 - lower;
  let mapStepDeg = 0;
  for (const offsets of sorted)
    for (let i = lower; i < upper; i++) mapStepDeg = Math.max(mapStepDeg, offsets[i + 1] - offsets[i]);
  return sorted.map((offsets) => {
    const middleSpanDeg = offsets[upper] - offsets[lower];
    const gapDeg = Math.max(GAP_IN_BEAMS * beamDeg, GAP_IN_MAP_STEPS * mapStepDeg, GAP_IN_MIDDLE_SPANS * middleSpanDeg);
    let first = lower;
    while (first > 0 && offsets[first] - offsets[first - 1] <= gapDeg) first--;
    let last = upper;
    while (last < count - 1 && offsets[last + 1] - offsets[last] <= gapDeg) last++;
    return [offsets[first], offsets[last]];
  });
}

/** Offsets to the east and north. Away from the poles plain differences will do, and they are far cheaper. */
function offsetsFrom(centre: Direction): (position: Direction) => [eastDeg: number, northDeg: number] {
  if (Math.abs(centre.latitudeDeg) > 70) return projectionAbout(centre, "CAR").toPlaneDeg;
  const shrinkage = Math.cos(centre.latitudeDeg * RADIANS_PER_DEGREE);
  return ({ longitudeDeg, latitudeDeg }) => [
    (wrap(longitudeDeg - centre.longitudeDeg + 180, 360) - 180) * shrinkage,
    latitudeDeg - centre.latitudeDeg,
  ];
}

/** The box around the connected rows, and the indices of the others. */
function outlineOf(positions: readonly Direction[], beamDeg: number) {
  const centre = roughCentre(positions);
  const offsetsOf = offsetsFrom(centre);
  const eastDeg = new Float64Array(positions.length);
  const northDeg = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i++) {
    const offsets = offsetsOf(positions[i]);
    eastDeg[i] = offsets[0];
    northDeg[i] = offsets[1];
  }
  const [east, north] = connectedSpans([eastDeg, northDeg], beamDeg);
  const holds = (x: number, y: number, marginDeg: number) =>
    x >= east[0] - marginDeg && x <= east[1] + marginDeg && y >= north[0] - marginDeg && y <= north[1] + marginDeg;
  const apart: number[] = [];
  for (let i = 0; i < positions.length; i++) if (!holds(eastDeg[i], northDeg[i], 0)) apart.push(i);
  return { centre, apart, contains: (position: Direction) => holds(...offsetsOf(position), beamDeg / 10) };
}

/** A size for the beam that serves when the telescope is unknown. */
const typicalBeamDeg = ([row]: readonly MapRow[]) => (row.firstHz > 0 ? beamFwhmDeg(row.firstHz) : 0.1);

/** Whether the position (0, 0) lies within the map that the other rows make, in their own coordinates. */
export function surroundsOrigin(others: readonly MapRow[]): boolean {
  if (others.length === 0) return false;
  const positions = others.map((row) => ({ longitudeDeg: row.longitude_axis, latitudeDeg: row.latitude_axis }));
  return outlineOf(positions, typicalBeamDeg(others)).contains({ longitudeDeg: 0, latitudeDeg: 0 });
}

/** The positions that a map should cover, with a warning that names the far-off scans and ends in `remedy`. */
export function positionsToCover(
  rows: readonly MapRow[],
  positions: readonly Direction[],
  { beamDeg = typicalBeamDeg(rows), remedy }: { readonly beamDeg?: number; readonly remedy: string },
  reporter: Reporter,
): readonly Direction[] {
  const { centre, apart } = outlineOf(positions, beamDeg);
  if (apart.length === 0 || apart.length > MOST_APART * rows.length) return positions;
  const scans = new Set(apart.map((i) => rows[i].scan_number));
  const farthestDeg = apart.reduce((most, i) => Math.max(most, separationDeg(positions[i], centre)), 0);
  const finding =
    `${apart.length} of ${rows.length} rows (scan ${describeIntegers(scans)}) ${apart.length === 1 ? "lies" : "lie"} ` +
    `far off, up to ${Number(farthestDeg.toPrecision(2))} degrees from the others.`;
  if (scans.size > 1 && apart.length > MOST_LEFT_OUT * rows.length) {
    reporter.warn(`${finding} If they do not belong in the map, leave them out with scan or field.`);
    return positions;
  }
  reporter.warn(`${finding} The map is not stretched to reach them. ${remedy}`);
  const leftOut = new Set(apart);
  return positions.filter((_, i) => !leftOut.has(i));
}
