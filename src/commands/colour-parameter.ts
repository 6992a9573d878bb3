import { COLOUR_NAMES, parseColour, type Colour } from "../plot/colours";
import { standardParameter, type Parameter, type ParameterSettings } from "./parameters";

/** Declares a parameter that takes a colour, like GBTIDL's `color=`: a name, `'#rrggbb'` or IDL's 24-bit integer. */
export function colour<const S extends ParameterSettings<Colour>>(settings: S): Parameter<Colour, S, number | string> {
  const expects = `a colour such as !red, 'red' or '#ff8800' (the names are ${COLOUR_NAMES.join(", ")})`;
  return standardParameter<Colour, S, number | string>(
    { expects, coerce: parseColour, completes: COLOUR_NAMES },
    settings,
  );
}
