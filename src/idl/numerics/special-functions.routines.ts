import { besselI, besselJ, besselK, besselY } from "../../numeric/functions/bessel";
import { legendre } from "../../numeric/functions/special-functions";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments, resultType } from "./arguments";

const MAX_ORDER = 10_000;

function checkedOrder(call: Call, order: number): number {
  if (order >= 0 && order <= MAX_ORDER) return order;
  throw call.error(`the order must be from 0 to ${MAX_ORDER}, not ${order}.`);
}

function bessel(name: string, compute: (x: number, order: number) => number): Declaration {
  return func(`${name}(x, [order], /double)`, (call) =>
    mapArguments(call, [...call.args.keys()], resultType(call, 0), (x, order = 0) =>
      compute(x, checkedOrder(call, order)),
    ),
  );
}

export const routines = (): Declaration[] => [
  bessel("beseli", besselI),
  bessel("beselj", besselJ),
  bessel("beselk", besselK),
  bessel("besely", besselY),
  func("legendre(x, degree, [order], /double)", (call) =>
    mapArguments(call, [...call.args.keys()], resultType(call, 0), (x, degree, order = 0) =>
      legendre(x, Math.trunc(checkedOrder(call, degree)), Math.trunc(order)),
    ),
  ),
];
