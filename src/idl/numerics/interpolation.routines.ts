import { interpolateBySpline } from "../../numeric/interpolation";
import { splineCurvatures } from "../../numeric/splines";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { dimsOf, fromNumbers, type Value } from "../values/values";
import { alongside, requireRising, resultType } from "./arguments";
import { resample } from "./resampling";

/** IDL takes a slope this large to mean a natural end. */
const NATURAL_SLOPE = 0.99e30;

function interpolateAtSubscripts(call: Call): Value {
  const positions = [...call.args.keys()].slice(1);
  const isGrid = call.flag("grid");
  const axes = isGrid ? positions.map((position) => call.numbers(position)) : alongside(call, positions);
  return resample(call, { axes, isGrid, dims: isGrid ? axes.map(({ length }) => length) : dimsOf(call.value(1)) });
}

export const routines = (): Declaration[] => [
  func("interpolate(array, x, [y], [z], cubic=, /grid, missing=, /double)", interpolateAtSubscripts),
  func("spl_init(x, y, yp0=, ypn_1=, /double)", (call) => {
    const [x, y] = alongside(call, [0, 1], 2);
    requireRising(call, x);
    const [firstSlope, lastSlope] = ["yp0", "ypn_1"].map((key) =>
      call.number(key, Infinity) < NATURAL_SLOPE ? call.number(key) : undefined,
    );
    return fromNumbers(resultType(call, 0, 1), splineCurvatures(x, y, { firstSlope, lastSlope }));
  }),
  func("spl_interp(x, y, y2, wanted, /double)", (call) => {
    const [x, y, curvature] = alongside(call, [0, 1, 2], 2);
    requireRising(call, x);
    const values = interpolateBySpline({ x, y }, call.numbers(3), curvature);
    return fromNumbers(resultType(call, 0, 1, 2, 3), values, dimsOf(call.value(3)));
  }),
];
