import { Accumulator } from "../../../spectrum/averaging/accumulator";
import { Spectrum } from "../../../spectrum/spectrum";
import { UserError } from "../../../support/user-error";
import type { Expression } from "../../syntax/tree";
import { concatenate, requireSameTags } from "../../values/concatenate";
import { fromHost } from "../../values/host";
import { fieldsOf, structureOf, writeField, zeroed } from "../../values/structures";
import { INT, isInteger, LONG, LONG64, TYPE_NAMES, UINT, ULONG, ULONG64, BYTE } from "../../values/types";
import { scalar, type Scalar, type Structure, type Value } from "../../values/values";
import type { Compiler } from "./compiler";
import type { Evaluate } from "../frames/frame";
import type { Runtime } from "../runtime";

type NodeOf<Kind> = Extract<Expression, { kind: Kind }>;

/** Signed constants may fill their width, as 'FFFFFFFF'xL does. */
const LITERAL_LIMITS: Record<number, number> = {
  [BYTE]: 2 ** 8,
  [INT]: 2 ** 16,
  [UINT]: 2 ** 16,
  [LONG]: 2 ** 32,
  [ULONG]: 2 ** 32,
};

export function numberLiteral(compiler: Compiler, { value, type, unsigned }: NodeOf<"number">): Scalar {
  if (type !== undefined) {
    if (!isInteger(type) || !(value >= LITERAL_LIMITS[type])) return scalar(type, value);
    throw new UserError(`${value} is too large for a ${TYPE_NAMES[type]}.`, "Use a wider type.");
  }
  const candidates = (unsigned ? [UINT, ULONG] : [INT, LONG]).slice(compiler.has("defint32") ? 1 : 0);
  const fitting = candidates.find((candidate) => scalar(candidate, value).value === value);
  return scalar(fitting ?? (unsigned ? ULONG64 : LONG64), value);
}

/** Brackets within brackets join along the next dimension. */
function axisOf({ elements }: NodeOf<"array">): number {
  const inner = elements.filter((element) => element.kind === "array");
  return inner.length > 0 && inner.length === elements.length
    ? 1 + inner.reduce((axis, element) => Math.max(axis, axisOf(element)), 0)
    : 0;
}

export function compileArray(compiler: Compiler, node: NodeOf<"array">): Evaluate {
  const elements = node.elements.map((element) => compiler.expression(element));
  const axis = axisOf(node);
  return (frame) =>
    concatenate(
      elements.map((element) => element(frame)),
      axis,
    );
}

/** A named structure holding zeros. One not yet seen is defined by the procedure NAME__define. */
export function emptyStructure(runtime: Runtime, name: string): Structure {
  if (name === "accum_struct") return fromHost(new Accumulator()) as Structure;
  if (name === "spectrum_struct") return fromHost(new Spectrum()) as Structure;
  if (!runtime.structures.has(name))
    runtime.routines.find(`${name}__define`, "procedure")?.call(runtime.frame, [], new Map());
  const model = runtime.structures.get(name);
  if (!model) throw new UserError(`The structure ${name} is not defined.`, `Define it first, as {${name}, field: 0}.`);
  return model.copy();
}

/** The first use of a name fixes the fields and their types. */
export function namedStructure(runtime: Runtime, given: Structure): Structure {
  const model = runtime.structures.get(given.name);
  if (!model) {
    runtime.structures.set(given.name, zeroed(given) as Structure);
    return given;
  }
  requireSameTags(model, given);
  return filled(
    model.copy(),
    given.tags.map((tag) => given.get(tag) as Value),
  );
}

function filled(structure: Structure, values: readonly Value[]): Structure {
  const { name, tags } = structure;
  if (values.length > tags.length)
    throw new UserError(`${name} has only ${tags.length} fields.`, "Give one value for each.");
  values.forEach((value, i) => writeField(structure, tags[i], undefined, value));
  return structure;
}

export function compileStructure(compiler: Compiler, { name, fields }: NodeOf<"structure">): Evaluate {
  const { runtime } = compiler;
  const values = fields.map(({ value }) => compiler.owned(value));
  const labelled = fields.filter(({ tag, parent }) => tag !== undefined || parent !== undefined);
  if (name !== undefined && labelled.length === 0)
    return (frame) =>
      filled(
        emptyStructure(runtime, name),
        values.map((value) => value(frame)),
      );
  if (labelled.length < fields.length)
    throw compiler.error("Some fields of the structure have no name.", "Name all of them, or none.");
  const parents = fields.flatMap(({ parent }) => parent ?? []);
  return (frame) => {
    const structure = structureOf(
      fields.flatMap(({ tag }, i) =>
        tag === undefined ? fieldsOf(values[i](frame) as Structure) : [[tag, values[i](frame)] as const],
      ),
      name,
    );
    if (name === undefined) return structure;
    if (!runtime.structures.has(name)) runtime.superclasses.set(name, parents);
    return namedStructure(runtime, structure);
  };
}
