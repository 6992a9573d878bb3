// save and restore: which variables go into a file, and how those of a file join the session.
import fs from "node:fs";
import { Continuum } from "../../../spectrum/continuum";
import { writeAtomically } from "../../../support/disk/atomic-file";
import { UserError } from "../../../support/user-error";
import { procedure, type Call, type Declaration } from "../../builtins/builtin";
import { emptyStructure } from "../../runtime/compile/literals";
import { asInputOutput } from "../../system/open-file";
import { requireNotInput } from "../../system/output-guard";
import { expandFileName } from "../../system/search-path";
import { fromHost } from "../../values/host";
import { fieldsOf, structuresIn, zeroed } from "../../values/structures";
import { fitted } from "../../values/subscripts";
import { OBJECT, STRUCT } from "../../values/types";
import { asArray, countOf, describe, generate, IdlArray, NULL, Structure, typeOf, Variable } from "../../values/values";
import type { Value } from "../../values/values";
import type { SavedContents } from "./format";
import { decodeSaveFile } from "./reader";
import { encodeSaveFile } from "./writer";

const DEFAULT_FILE = "idlsave.dat";
/** They describe this session and machine, not the user's work. */
const SESSION_VARIABLES = ["g", "path", "error_state", "err_string"];
const OWN_STRUCTURES = ["spectrum_struct", "continuum_struct", "accum_struct"];

/** The caller's variable of this name, which is made if need be. */
function localVariable({ frame, runtime }: Call, name: string): Variable {
  if (frame.scope === runtime.variables.scope) runtime.variables.lend(name);
  const slot = frame.scope.slotOf(name);
  return frame.scope.fill(frame.variables)[slot];
}

function chosenContents(call: Call): SavedContents {
  const { frame, runtime } = call;
  const variables = new Map<string, Value>();
  const wants = (keyword: string) => call.flag(keyword) || call.flag("all");
  for (const variable of call.args) {
    // A parameter is saved under the name that it has here, not the one that it has in the caller.
    const name = frame.scope.names[frame.variables.indexOf(variable)] as string | undefined;
    if (name === undefined) throw call.error("only whole variables can be saved.", "Assign the value to one first.");
    if (countOf(variable.value) > 0) variables.set(name, variable.value as Value);
    else runtime.console.warn(`save: ${name} is undefined, and is not saved.`);
  }
  if (wants("variables") || (call.args.length === 0 && !wants("comm") && !wants("system_variables"))) {
    const shared = frame.scope === runtime.variables.scope ? runtime.variables.names() : [];
    for (const name of new Set([...frame.scope.names, ...shared.map((name) => name.toLowerCase())])) {
      const { value = NULL } = localVariable(call, name);
      if (typeOf(value) === OBJECT) runtime.console.warn(`save: ${name} is an object, and is not saved.`);
      else if (value !== NULL) variables.set(name, value);
    }
  }
  for (const name of wants("system_variables") ? runtime.system.names() : [])
    if (!SESSION_VARIABLES.includes(name)) variables.set(`!${name}`, runtime.system.read(name));
  const commons = new Map<string, string[]>();
  for (const [name, block] of wants("comm") ? runtime.commons : []) {
    if (!block.some((member) => frame.variables.includes(member))) continue;
    const members = block.map((member) => frame.scope.names[frame.variables.indexOf(member)] ?? member.name);
    commons.set(name, members);
    block.forEach(({ value = NULL }, i) => value !== NULL && variables.set(members[i], value));
  }
  return { variables, commons, description: call.text("description", "") };
}

function save(call: Call): void {
  if (call.flag("routines"))
    throw call.error("compiled routines are not supported.", "Keep their .pro source instead.");
  const file = expandFileName(call.text("filename", DEFAULT_FILE));
  const contents = chosenContents(call);
  const pieces = encodeSaveFile(contents, call.flag("compress"));
  asInputOutput("write", file, () => {
    requireNotInput(call.runtime.context.workspace, file);
    writeAtomically(file, (descriptor) => pieces.forEach((piece) => fs.writeFileSync(descriptor, piece)));
  });
  if (call.flag("verbose"))
    call.runtime.console.note(`Saved in ${file}: ${[...contents.variables.keys()].join(", ")}.`);
}

/** Fits restored structures to the session's definitions of their names. */
class StructureAdopter {
  /** The names that the file defines for the first time. */
  readonly defined = new Map<string, Structure>();
  readonly droppedFields = new Set<string>();

  constructor(private readonly call: Call) {}

  adopt(value: Value): Value {
    if (typeOf(value) !== STRUCT) return value;
    if (value instanceof IdlArray) return generate(STRUCT, value.dims, (i) => this.adopt(value.at(i)) as Structure);
    const stored = value as Structure;
    for (const [tag, field] of fieldsOf(stored)) if (typeOf(field) === STRUCT) stored.set(tag, this.adopt(field));
    const { name } = stored;
    if (name === "") return stored;
    const { runtime } = this.call;
    if (name === "continuum_struct") return this.assigned(fromHost(new Continuum()) as Structure, stored);
    if (OWN_STRUCTURES.includes(name)) return this.assigned(emptyStructure(runtime, name), stored);
    const model = runtime.structures.get(name);
    if (!model && !this.defined.has(name)) this.defined.set(name, zeroed(stored) as Structure);
    if (!model || layoutOf(model) === layoutOf(stored)) return stored;
    if (this.call.flag("relaxed_structure_assignment")) return this.assigned(model.copy(), stored);
    throw this.call.error(
      `the structure ${name} is defined otherwise in this session.`,
      "Add /relaxed_structure_assignment.",
    );
  }

  /** Field by field: missing ones stay empty, and arrays are cut or left short. */
  assigned(target: Structure, source: Structure): Structure {
    for (const [tag, field] of fieldsOf(source)) {
      const existing = target.get(tag);
      if (existing === undefined) this.droppedFields.add(target.name === "" ? tag : `${target.name}.${tag}`);
      else if (existing instanceof Structure && typeOf(field) === STRUCT)
        target.set(tag, this.assigned(existing.copy(), structuresIn(field)[0]));
      else {
        const { type, data } = asArray(field);
        const isLonger = existing !== NULL && data.length > countOf(existing);
        target.set(tag, fitted(existing, isLonger ? new IdlArray(type, data.slice(0, countOf(existing))) : field));
      }
    }
    return target;
  }
}

function layoutOf(value: Value): string {
  if (typeOf(value) !== STRUCT) return describe(value);
  return `${countOf(value)}{${fieldsOf(structuresIn(value)[0]).map(([tag, field]) => `${tag}:${layoutOf(field)}`)}}`;
}

function restoreSystemVariable(call: Call, adopter: StructureAdopter, name: string, value: Value): boolean {
  const { system } = call.runtime;
  if (SESSION_VARIABLES.includes(name)) return false;
  try {
    const existing = system.has(name) ? system.read(name) : undefined;
    const fits = existing instanceof Structure && value instanceof Structure;
    system.define(name, fits ? adopter.assigned(existing.copy(), value) : value, { readOnly: false });
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** Nothing in the session changes until the whole file has been read. */
function restore(call: Call): void {
  const { runtime, frame } = call;
  const file = expandFileName(call.has(0) ? call.text(0) : call.text("filename", DEFAULT_FILE));
  const contents = asInputOutput("read", file, () => decodeSaveFile(fs.readFileSync(file), file));
  const adopter = new StructureAdopter(call);
  for (const target of contents.heap) if (target.value !== undefined) target.value = adopter.adopt(target.value);
  const variables = [...contents.variables].map(
    ([name, value]) => [name, name.startsWith("!") ? value : adopter.adopt(value)] as const,
  );
  for (const [name, members] of contents.commons) {
    if (members.length > (runtime.commons.get(name)?.length ?? Infinity))
      throw call.error(`the common block ${name} has fewer variables in this session.`, "Start gbt again.");
  }

  for (const [name, model] of adopter.defined) runtime.structures.set(name, model);
  for (const [name, members] of contents.commons) {
    const block = runtime.commons.get(name) ?? members.map((member) => new Variable(member));
    runtime.commons.set(name, block);
    members.forEach((member, i) => {
      localVariable(call, member);
      frame.variables[frame.scope.slotOf(member)] = block[i];
    });
  }
  const keptAsTheyAre: string[] = [];
  for (const [name, value] of variables) {
    if (!name.startsWith("!")) localVariable(call, name).value = value;
    else if (!restoreSystemVariable(call, adopter, name.slice(1), value)) keptAsTheyAre.push(name);
  }
  call.give("description", () => contents.description ?? "");

  const { console } = runtime;
  if (contents.skipped.length > 0) console.warn(`restore: left out of ${file}: ${contents.skipped.join("; ")}.`);
  if (keptAsTheyAre.length > 0) console.warn(`restore: these keep their present values: ${keptAsTheyAre.join(", ")}.`);
  if (adopter.droppedFields.size > 0)
    console.warn(`restore: this session's structures lack, and so drop, ${[...adopter.droppedFields].join(", ")}.`);
  if (call.flag("verbose")) console.note(`Restored from ${file}: ${variables.map(([name]) => name).join(", ")}.`);
}

export const routines = (): Declaration[] => [
  procedure(
    "save, ..., filename=, description=, /all, /variables, /comm, /system_variables, /compress, /verbose, /xdr, /routines",
    save,
  ),
  procedure("restore, [file], filename=, description=, /relaxed_structure_assignment, /verbose", restore),
];
