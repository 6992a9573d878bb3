import { didYouMean } from "../../support/names";
import { UserError } from "../../support/user-error";
import { fromHost } from "../values/host";
import { fieldsOf, structureOf } from "../values/structures";
import { fitted } from "../values/subscripts";
import { DOUBLE, FLOAT, INT } from "../values/types";
import { copyOf, FALSE, long, longs, NULL, scalar, Structure, TRUE, type Value } from "../values/values";
import { startingSearchPath } from "./search-path";

/** 0xBBGGRR. */
const COLOURS = {
  black: 0x000000,
  white: 0xffffff,
  red: 0x0000ff,
  green: 0x00ff00,
  blue: 0xff0000,
  cyan: 0xffff00,
  magenta: 0xff00ff,
  yellow: 0x00ffff,
  orange: 0x007fff,
  purple: 0xdb70db,
  forest: 0x238e23,
  gray: 0x7f7f7f,
};

/** GBTIDL's values, in cgs but for the speeds of light in m/s and km/s. */
const GBTIDL_CONSTANTS = {
  light_speed: 2.99792458e8,
  light_c: 2.99792458e5,
  plank_h: 6.6260755e-27,
  newt_g: 6.67259e-8,
  boltz_k: 1.380658e-16,
  ev2erg: 1.60217733e-12,
  au: 1.496e13,
  m_h: 1.673534e-24,
  m_e: 9.1093897e-28,
  pc: 3.0857e18,
  rad_sig: 5.67051e-5,
};

/** The SI's exact values. */
const SI_CONSTANTS = {
  c: 299792458,
  h: 6.62607015e-34,
  k: 1.380649e-23,
  pi: Math.PI,
  dtor: Math.PI / 180,
  rtod: 180 / Math.PI,
  e: 1.602176634e-19,
  na: 6.02214076e23,
  au: 149597870700,
  parsec: (149597870700 * 648000) / Math.PI,
  ly: 9460730472580800,
  euler: Math.E,
};

const doubles = (table: Record<string, number>) =>
  structureOf(Object.entries(table).map(([tag, value]) => [tag, scalar(DOUBLE, value)]));
const errorState = (message: string) =>
  structureOf([
    ["name", message ? "IDL_M_USER_ERR" : "IDL_M_SUCCESS"],
    ["block", "IDL_MBLK_CORE"],
    ["code", long(message ? -1 : 0)],
    ["sys_code", longs([0, 0])],
    ["sys_code_type", ""],
    ["msg", message],
    ["sys_msg", ""],
    ["msg_prefix", MESSAGE_PREFIX],
  ]);

const MESSAGE_PREFIX = "% ";

function constants(): Record<string, Value> {
  return {
    pi: scalar(FLOAT, Math.PI),
    dpi: scalar(DOUBLE, Math.PI),
    dtor: scalar(FLOAT, Math.PI / 180),
    radeg: scalar(FLOAT, 180 / Math.PI),
    null: NULL,
    true: TRUE,
    false: FALSE,
    values: structureOf([
      ["f_infinity", scalar(FLOAT, Infinity)],
      ["f_nan", scalar(FLOAT, NaN)],
      ["d_infinity", scalar(DOUBLE, Infinity)],
      ["d_nan", scalar(DOUBLE, NaN)],
    ]),
    version: structureOf(
      Object.entries({
        arch: process.arch === "x64" ? "x86_64" : process.arch,
        os: process.platform,
        os_family: "unix",
        os_name: process.platform,
        release: "8.0",
        build_date: "",
        memory_bits: scalar(INT, 64),
        file_offset_bits: scalar(INT, 64),
      }),
    ),
    const: doubles(SI_CONSTANTS),
    gc: doubles(GBTIDL_CONSTANTS),
    ...Object.fromEntries(Object.entries(COLOURS).map(([name, colour]) => [name, long(colour)])),
  };
}

/** Scripts set these to tune messages and paging. */
function settingsWithoutEffect(): Record<string, Value> {
  return {
    except: long(1),
    more: long(1),
    edit_input: long(1),
    prompt: "gbt> ",
    msg_prefix: MESSAGE_PREFIX,
    syserr_string: "",
  };
}

/** The variables that groups of routines declare. */
interface Declared {
  names(kind: "system"): string[];
  systemVariable(name: string): { value: Value; readOnly: boolean } | undefined;
}

/** The variables written with `!`. Each keeps its type. */
export class SystemVariables {
  private readonly fixed = new Map(Object.entries(constants()));
  private readonly variable: Map<string, Value>;

  constructor(
    private readonly g: object,
    private readonly declared: Declared,
  ) {
    const settings = { path: startingSearchPath(), quiet: long(0) };
    this.variable = new Map(Object.entries({ g: fromHost(g) as Value, ...settings, ...settingsWithoutEffect() }));
    this.recordError("");
  }

  /** It shares the values, but assigning a whole variable changes only the copy. */
  copy(): SystemVariables {
    const copy = new SystemVariables(this.g, this.declared);
    for (const [name, value] of this.fixed) copy.fixed.set(name, value);
    for (const [name, value] of this.variable) copy.variable.set(name, value);
    return copy;
  }

  /** The variables that can be assigned to, and that have been made. */
  names(): string[] {
    return [...this.variable.keys()];
  }

  has(name: string): boolean {
    return this.variable.has(name) || this.fixed.has(name) || this.declared.names("system").includes(name);
  }

  /** A constant structure is copied, so that its fields cannot be assigned to. */
  read(name: string): Value {
    const value = this.variable.get(name) ?? copyOf(this.fixed.get(name));
    if (value !== undefined) return value;
    const made = this.declared.systemVariable(name);
    if (made) {
      (made.readOnly ? this.fixed : this.variable).set(name, made.value);
      return this.read(name);
    }
    const names = [...this.variable.keys(), ...this.fixed.keys(), ...this.declared.names("system")];
    const known = names.map((key) => `!${key}`);
    throw new UserError(
      `The system variable !${name} is not supported.`,
      `${didYouMean(`!${name}`, known)}defsysv makes one of your own.`,
    );
  }

  write(name: string, value: Value): void {
    if (name === "null") return;
    const existing = this.read(name);
    if (name === "g" || this.fixed.has(name))
      throw new UserError(`!${name} cannot be replaced.`, "Assign to a variable, or to a field of !g.");
    const replacement = fitted(existing, value);
    if (!(existing instanceof Structure)) return void this.variable.set(name, replacement);
    // The structure may stand for state that is kept elsewhere, so it is filled and not replaced.
    for (const [tag, field] of fieldsOf(replacement as Structure)) existing.set(tag, field);
  }

  define(name: string, value: Value, { readOnly }: { readOnly: boolean }): void {
    if (!this.has(name)) (readOnly ? this.fixed : this.variable).set(name, value);
    else if (!readOnly) this.write(name, value);
  }

  recordError(message: string): void {
    const code = long(message ? -1 : 0);
    this.variable.set("error_state", errorState(message)).set("err_string", message);
    this.variable.set("error", code).set("err", code);
  }

  /** `!err`, where old programs look for the count of `where`. */
  recordCount(count: number): void {
    this.variable.set("err", long(count));
  }
}
