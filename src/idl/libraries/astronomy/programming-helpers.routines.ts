import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { textsOf } from "../../values/convert";
import { fieldsOf, structuresIn, writeField } from "../../values/structures";
import { INT, STRUCT } from "../../values/types";
import {
  copyOf,
  countOf,
  describe,
  dimsOf,
  generate,
  long,
  scalar,
  truth,
  typeOf,
  type Structure,
  type Value,
} from "../../values/values";

function tagIndex(value: Value | undefined, tag: string, looksInside: boolean): number {
  if (value === undefined || typeOf(value) !== STRUCT) return -1;
  const [structure] = structuresIn(value);
  const index = structure.tags.indexOf(tag);
  if (index >= 0 || !looksInside) return index;
  return structure.tags.map((inner) => tagIndex(structure.get(inner), tag, true)).find((found) => found >= 0) ?? -1;
}

/** Copies the fields that both have. The target takes the number of elements of the source. */
function copyFields(call: Call): void {
  const sources = structuresIn(call.value(0));
  const given = structuresIn(call.value(1));
  const isListed = (keyword: string, tag: string) =>
    textsOf(call.value(keyword)).some((name) => name.trim().toLowerCase() === tag);
  const isWanted = (tag: string) =>
    given[0].tags.includes(tag) &&
    (call.has("select_tags")
      ? isListed("select_tags", tag)
      : !(call.has("except_tags") && isListed("except_tags", tag)));
  const filled = (source: Structure, i: number) => {
    const target = (given[i] ?? given[0]).copy();
    for (const [tag, value] of fieldsOf(source)) if (isWanted(tag)) writeField(target, tag, undefined, copyOf(value));
    return target;
  };
  const dims = sources.length === given.length ? dimsOf(call.value(1)) : [sources.length];
  call.give(1, () => generate(STRUCT, dims, (i) => filled(sources[i], i)));
  call.give(2, () => long(sources[0].tags.filter(isWanted).length));
}

function checkParameter(call: Call): void {
  const value = call.optional(1);
  const hasRank = !call.has(4) || call.numbers(4).includes(dimsOf(value).length);
  if (countOf(value) > 0 && hasRank && call.numbers(3).includes(typeOf(value))) return;
  throw call.error(
    `parameter ${call.integer(2)}${call.has(5) ? ` (${call.text(5)})` : ""} of ${call.text(0)} cannot be ${describe(value)}.`,
    `Its type code must be one of ${call.numbers(3).join(", ")}${call.has(4) ? `, with ${call.numbers(4).join(" or ")} dimensions` : ""}.`,
  );
}

const SYSTEM_DEFAULTS = { debug: 0, priv: 0, textunit: 0, textout: 1 };

export const routines = (): Declaration[] => [
  func("tag_exist(structure, tag, index=, /top_level, /recurse, /quiet)", (call) => {
    const index = tagIndex(call.optional(0), call.text(1).toLowerCase(), !call.flag("top_level"));
    call.give("index", () => long(index));
    return truth(index >= 0);
  }),
  procedure("copy_struct, from, to, [count], except_tags=, select_tags=", copyFields),
  procedure("zparcheck, routine, parameter, number, types, [ranks], [label]", checkParameter),
  func("isarray(value)", (call) => truth(dimsOf(call.optional(0)).length > 0)),
  procedure("astrolib", ({ runtime: { system } }) => {
    for (const [name, value] of Object.entries(SYSTEM_DEFAULTS))
      if (!system.has(name)) system.define(name, scalar(INT, value), { readOnly: false });
  }),
];
