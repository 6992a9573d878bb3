// The keywords that the graphics routines share, and the system variables that stand behind them.
import { fromIdlCodes } from "../../../plot/text/idl-codes";
import { withTex } from "../../../plot/text/tex";
import { Call, procedure, type Declaration } from "../../builtins/builtin";
import { asStrings, numbersOf, textsOf, toNumber } from "../../values/convert";
import { DOUBLE, STRING } from "../../values/types";
import { fromNumbers, scalar, typeOf, Variable, type Value } from "../../values/values";
import { graphicsOf, type AxisName, type ColourChoice, type Graphics } from "../state/graphics";

const AXIS_SETTINGS =
  "charsize gridstyle margin minor range style thick tickformat tickinterval ticklen tickname ticks tickv tick_get title type";
const forAxis = (name: AxisName) => [...AXIS_SETTINGS.split(" ").map((tag) => `${name}${tag}=`), `/${name}log`];

export const COORDINATES = "/data, /normal, /device";
export const CLIPPING = "clip=, noclip=";
export const LINE_LOOK = "color=, linestyle=, thick=";
export const CURVE_LOOK = `${LINE_LOOK}, psym=, symsize=`;
export const TEXT_LOOK = "charsize=, charthick=, font=";
export const CURVE_VALUES = "min_value=, max_value=, nsum=, /polar, label=";
export const AXES = [...forAxis("x"), ...forAxis("y"), "/ynozero, ticklen=", TEXT_LOOK].join(", ");
export const FRAME = `${AXES}, title=, subtitle=, position=, background=, /noerase, /nodata, /isotropic, ${COORDINATES}`;

type Given = Value | number | readonly number[] | Float64Array | undefined;

function valueOf(given: Given): Value | undefined {
  if (typeof given === "number") return scalar(DOUBLE, given);
  return Array.isArray(given) || given instanceof Float64Array
    ? fromNumbers(DOUBLE, given)
    : (given as Value | undefined);
}

/** A call of a graphics routine. */
export class Drawing {
  readonly graphics: Graphics;

  constructor(readonly call: Call) {
    this.graphics = graphicsOf(call.runtime);
  }

  /** The same call with some keywords replaced, or with undefined taken away. */
  with(changes: Record<string, Given>): Drawing {
    const { builtin, runtime, frame, args, keywords } = this.call;
    const changed = Object.entries(changes).map(([name, given]) => [name, new Variable("", valueOf(given))] as const);
    return new Drawing(new Call(builtin, runtime, frame, args, new Map([...keywords, ...changed])));
  }

  withDefaults(defaults: Record<string, Given>): Drawing {
    return this.with(Object.fromEntries(Object.entries(defaults).filter(([name]) => !this.call.has(name))));
  }

  /** A keyword, or else the field of !p that has its name. With an axis, it is that axis's keyword and field. */
  setting(tag: string, axis?: AxisName): Value {
    return this.call.optional((axis ?? "") + tag) ?? this.graphics[axis ?? "p"].field(tag);
  }

  number(tag: string, axis?: AxisName): number {
    return this.numbers(tag, axis)[0];
  }

  numbers(tag: string, axis?: AxisName): number[] {
    return this.finite((axis ?? "") + tag, this.setting(tag, axis));
  }

  /** A keyword that holds one number or several, with a default. */
  list(name: string, usual: number): number[] {
    return this.call.has(name) ? this.finite(name, this.call.value(name)) : [usual];
  }

  private finite(name: string, value: Value): number[] {
    const numbers = Array.from(numbersOf(value));
    const bad = numbers.find((number) => !Number.isFinite(number));
    if (bad === undefined) return numbers;
    throw this.call.error(
      `${name} cannot be ${bad}.`,
      "Check the values that it was worked out from. min and max take /nan.",
    );
  }

  /** A size or a thickness, for which 0 means 1. */
  factor(tag: string, axis?: AxisName): number {
    const factor = this.number(tag, axis);
    return factor > 0 ? factor : 1;
  }

  /** An argument or keyword as numbers. */
  samples(key: number | string): Float64Array {
    return Float64Array.from(this.call.numbers(key));
  }

  /** Strings or numbers as a figure holds text. */
  texts(value: Value): string[] {
    const deviceFonts = toNumber(this.setting("font")) >= 0;
    return textsOf(asStrings(value)).map((text) => fromIdlCodes(withTex(text), { deviceFonts }));
  }

  /** One colour or several; none if the keyword is not given. */
  colours(key = "color"): ColourChoice[] {
    const value = this.call.optional(key);
    if (value === undefined) return [];
    return typeOf(value) === STRING ? [...textsOf(value)] : Array.from(numbersOf(value), Math.trunc);
  }
}

/** The element for the nth thing, where a short list is used over again. */
export const cyclic = <T>(list: ArrayLike<T>, index: number): T => list[index % Math.max(1, list.length)];

/** Declares a procedure that draws. */
export const drawing = (signature: string, run: (given: Drawing) => void): Declaration =>
  procedure(signature.replace(/\s+/g, " "), (call) => run(new Drawing(call)));

/** Every figure can be redrawn and saved, so the Coyote library's resizable window is the same as any other. */
export const WINDOW = "/window, /addcmd";

/** The Coyote library draws on white. */
export const onWhite = (given: Drawing) => given.withDefaults({ background: "white" });
