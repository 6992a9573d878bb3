// Distances on a grid, and changes between rectangular and angular coordinates.
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { floatingType } from "../../builtins/math.routines";
import { FLOAT, type Numbers } from "../../values/types";
import { allocate, dimsOf, fromNumbers, type Value } from "../../values/values";

/** Each element's distance from the nearest corner, which is its frequency in a Fourier transform. */
function cornerDistances(call: Call): Value {
  const columns = call.integer(0);
  const rows = call.integer(1, columns);
  const result = allocate(FLOAT, [columns, rows]);
  const wrapped = (index: number, size: number) => Math.min(index, size - index);
  (result.data as Numbers).forEach((_, i, distances) => {
    distances[i] = Math.hypot(wrapped(i % columns, columns), wrapped(Math.floor(i / columns), rows));
  });
  return result;
}

type Point = readonly number[];

/** Each system lists its angles first, in radians. */
const SYSTEMS: Record<string, { angleCount: number; toRect(point: Point): Point; fromRect(point: Point): Point }> = {
  rect: { angleCount: 0, toRect: (point) => point, fromRect: (point) => point },
  polar: {
    angleCount: 1,
    toRect: ([angle, radius]) => [radius * Math.cos(angle), radius * Math.sin(angle)],
    fromRect: ([x, y]) => [Math.atan2(y, x), Math.hypot(x, y)],
  },
  cylin: {
    angleCount: 1,
    toRect: ([angle, radius, z]) => [radius * Math.cos(angle), radius * Math.sin(angle), z],
    fromRect: ([x, y, z = 0]) => [Math.atan2(y, x), Math.hypot(x, y), z],
  },
  sphere: {
    angleCount: 2,
    toRect: ([longitude, latitude, radius]) => [
      radius * Math.cos(latitude) * Math.cos(longitude),
      radius * Math.cos(latitude) * Math.sin(longitude),
      radius * Math.sin(latitude),
    ],
    fromRect: ([x, y, z = 0]) => [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y)), Math.hypot(x, y, z)],
  },
};

function convertCoordinates(call: Call): Value {
  const from = Object.keys(SYSTEMS).filter((name) => call.has(`from_${name}`));
  const to = Object.keys(SYSTEMS).filter((name) => call.flag(`to_${name}`));
  if (from.length !== 1 || to.length !== 1) throw call.error("give one from_ keyword and one to_ keyword.");
  const given = call.value(`from_${from[0]}`);
  const [width = 1, ...others] = dimsOf(given);
  const widths = { rect: [2, 3], polar: [2] }[from[0]] ?? [3];
  if (!widths.includes(width)) throw call.error(`each point needs ${widths.join(" or ")} coordinates.`);
  const source = SYSTEMS[from[0]];
  const target = SYSTEMS[to[0]];
  const radiansPerUnit = call.flag("degrees") ? Math.PI / 180 : 1;
  const numbers = [...call.numbers(`from_${from[0]}`)];
  const points = Array.from({ length: numbers.length / width }, (_, i) => {
    const point = numbers.slice(i * width, (i + 1) * width);
    const rect = source.toRect(point.map((value, axis) => (axis < source.angleCount ? value * radiansPerUnit : value)));
    return target.fromRect(rect).map((value, axis) => (axis < target.angleCount ? value / radiansPerUnit : value));
  });
  return fromNumbers(floatingType(call, given), points.flat(), [points[0].length, ...others]);
}

export const routines = (): Declaration[] => [
  func("dist(columns, [rows])", cornerDistances),
  func(
    "cv_coord(from_rect=, from_polar=, from_cylin=, from_sphere=, /to_rect, /to_polar, /to_cylin, /to_sphere, /degrees, /double)",
    convertCoordinates,
  ),
];
