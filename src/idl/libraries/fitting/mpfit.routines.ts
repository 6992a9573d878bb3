// The calls of Markwardt's MPFIT (2009, ASP Conf. Ser. 411, 251), on our own Levenberg-Marquardt fitter.
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { doubles, resultType } from "../../numerics/arguments";
import { expressionOf, routineNamed } from "../../numerics/callbacks";
import { readField } from "../../values/structures";
import { DOUBLE, type TypeCode } from "../../values/types";
import { copyOf, dimsOf, fromNumbers, scalar, type Value } from "../../values/values";
import { floatingType } from "../../builtins/math.routines";
import { MPFIT_KEYWORDS, inWorkingPrecision, residualScales, residualsFrom, runMpfit } from "./mpfit-run";
import { startingValues } from "./parinfo";

const NO_FIT = scalar(DOUBLE, NaN);

function startType(call: Call, position: number): TypeCode {
  return floatingType(call, call.optional(position) ?? readField(call.value("parinfo"), "value"));
}

const userFunction = (call: Call) => routineNamed(call, call.text(0), "function", call.optional("functargs")).run;

function fitResiduals(call: Call): Value {
  const start = startingValues(call, 1);
  const { valuesAt, asGiven, isSingle, type } = inWorkingPrecision(userFunction(call), start, startType(call, 1));
  const fit = runMpfit(call, { residualsAt: valuesAt, isSingle }, start, { type });
  return fit ? asGiven(fit.parameters) : NO_FIT;
}

/** The data stand at `position`, and the errors and the starting values follow. */
function fitData(call: Call, position: number, model: (parameters: Value) => Value): Value {
  const y = doubles(call, position);
  const start = startingValues(call, position + 2);
  const given = resultType(call, position) === DOUBLE ? DOUBLE : startType(call, position + 2);
  const { valuesAt, asGiven, isSingle, type } = inWorkingPrecision(model, start, given);
  const residualsAt = residualsFrom(call, y, residualScales(call, y.length, "weights", position + 1), valuesAt);
  const fit = runMpfit(call, { residualsAt, isSingle }, start, { type });
  if (!fit) return NO_FIT;
  call.give("yfit", () => {
    const values = valuesAt(fit.parameters);
    return fromNumbers(
      type,
      y.map((_, i) => values[i % values.length]),
      dimsOf(call.value(position)),
    );
  });
  return asGiven(fit.parameters);
}

const DATA_KEYWORDS = `weights=, yfit=, functargs=, /nan, ${MPFIT_KEYWORDS}`;

export const routines = (): Declaration[] => [
  func(`mpfit(function, [start], functargs=, ${MPFIT_KEYWORDS})`, fitResiduals),
  func(`mpfitfun(function, x, y, [errors], [start], ${DATA_KEYWORDS})`, (call) => {
    const run = userFunction(call);
    return fitData(call, 2, (parameters) => run(copyOf(call.value(1)), parameters));
  }),
  func(`mpfit2dfun(function, x, y, z, [errors], [start], ${DATA_KEYWORDS})`, (call) => {
    const run = userFunction(call);
    return fitData(call, 3, (parameters) => run(copyOf(call.value(1)), copyOf(call.value(2)), parameters));
  }),
  func(`mpfitexpr(expression, x, y, [errors], [start], ${DATA_KEYWORDS})`, (call) => {
    const run = expressionOf(call, call.text(0), ["x", "p", "private"]);
    return fitData(call, 2, (parameters) => run(call.value(1), parameters, call.optional("functargs")));
  }),
  func("mpevalexpr(expression, x, parameters, functargs=)", (call) =>
    expressionOf(call, call.text(0), ["x", "p", "private"])(call.value(1), call.value(2), call.optional("functargs")),
  ),
];
