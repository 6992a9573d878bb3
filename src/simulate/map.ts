// Where the feeds of a simulated map point, and what goes wrong on the way.
import { RADIANS_PER_DEGREE, wrap, type Direction } from "../sky/vectors";
import { uniformDeviates } from "./noise";
import type { Look } from "./telescope";

/** A map made on the fly: a scan for each row, centred on the source. */
export interface SimulatedMap {
  /** The mode. */
  readonly mode: "Map";
  /** How many rows there are. */
  readonly rows: number;
  /** The distance between rows, and between the integrations of a row, in degrees. */
  readonly spacingDeg: number;
  /** Whether the rows run in right ascension, as they do by default, or in declination. */
  readonly direction?: "RA" | "Dec";
  /** The feeds, which stand in a square array; only FDNUM 0 by default. */
  readonly fdnums?: readonly number[];
  /** The distance between neighbouring feeds, in degrees. By default it is 1.25 times `spacingDeg`. */
  readonly feedSpacingDeg?: number;
  /** Switches in frequency, with the reference phase tuned this much higher. */
  readonly throwHz?: number;
  /** Each row of each feed gets a false signal of its own, in K of this rms: a level with a standing wave on it. */
  readonly stripeK?: number;
  /** The fraction of each feed's integrations that are bad: all zeros, too noisy, or rippled, in equal parts. */
  readonly badFraction?: number;
}

const DEFECTS = ["zeros", "noise", "ripple"] as const;

export function offsetBy(centre: Direction, eastDeg: number, northDeg: number): Direction {
  const latitudeDeg = centre.latitudeDeg + northDeg;
  return {
    longitudeDeg: wrap(centre.longitudeDeg + eastDeg / Math.cos(latitudeDeg * RADIANS_PER_DEGREE), 360),
    latitudeDeg,
  };
}

/** For each row, the looks of all feeds in an integration. */
export function mapLooks(
  map: SimulatedMap,
  centre: Direction,
  integrations: number,
  seed: number,
): ((integration: number) => Look[])[] {
  const { rows, spacingDeg, fdnums = [0], feedSpacingDeg = 1.25 * spacingDeg, stripeK = 0, badFraction = 0 } = map;
  const isInDeclination = map.direction === "Dec";
  const uniform = uniformDeviates(2 * seed + Number(isInDeclination) + 1000);
  const side = Math.ceil(Math.sqrt(fdnums.length));
  const feedOffsetDeg = (place: number) => (place - (side - 1) / 2) * feedSpacingDeg;
  return Array.from({ length: rows }, (_, row) => {
    const acrossDeg = (row - (rows - 1) / 2) * spacingDeg;
    const stepDeg = (row % 2 ? -1 : 1) * spacingDeg;
    const stripesK = fdnums.map(() => stripeK * Math.sqrt(12) * (uniform() - 0.5));
    return (integration) => {
      const alongDeg = (integration - (integrations - 1) / 2) * stepDeg;
      const [eastDeg, northDeg] = isInDeclination ? [acrossDeg, alongDeg] : [alongDeg, acrossDeg];
      return fdnums.map((feed_num, i) => {
        const feedxoff = feedOffsetDeg(i % side);
        const feedeoff = feedOffsetDeg(Math.floor(i / side));
        return {
          pointing: offsetBy(centre, eastDeg + feedxoff, northDeg + feedeoff),
          header: { feed_num, feedxoff, feedeoff },
          stripeK: stripesK[i],
          defect: DEFECTS[Math.floor((DEFECTS.length * uniform()) / badFraction)],
        };
      });
    };
  });
}
