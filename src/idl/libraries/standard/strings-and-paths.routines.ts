// Older string routines, and helpers for file names.
import os from "node:os";
import path from "node:path";
import { explainingFileErrors } from "../../../support/file-errors";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { eachText } from "../../builtins/strings.routines";
import type { Runtime } from "../../runtime/runtime";
import { isReserved } from "../../syntax/token-stream";
import { expandFileName } from "../../system/search-path";
import { textsOf } from "../../values/convert";
import { LONG, STRING } from "../../values/types";
import { IdlArray, long, type Value } from "../../values/values";

function separate(call: Call): Value {
  const separator = call.text(1);
  const tidy = (piece: string) => {
    if (call.flag("remove_all")) return piece.replace(/[ \t]/g, "");
    return call.flag("trim") ? piece.trim() : piece;
  };
  return new IdlArray(STRING, (separator === "" ? [call.text(0)] : call.text(0).split(separator)).map(tidy));
}

/** The name as a variable could have it, or an empty string. */
function validName(call: Call, text: string): string {
  if (call.flag("convert_all")) {
    const name = text.replace(/(?!^!)[^\w$]/g, "_");
    return /^([\d$]|$)/.test(name) || isReserved(name.toLowerCase()) ? `_${name}` : name;
  }
  const name = call.flag("convert_spaces") ? text.replaceAll(" ", "_") : text;
  return /^[a-z_!][\w$]*$/i.test(name) && !isReserved(name.toLowerCase()) ? name : "";
}

function filePath(call: Call): Value {
  if (!call.flag("tmp") && !call.has("root_dir"))
    throw call.error("there is no IDL installation to look in.", "Give root_dir, or /tmp.");
  const root = call.flag("tmp") ? os.tmpdir() : call.text("root_dir");
  const folders = [root, ...(call.has("subdirectory") ? textsOf(call.value("subdirectory")) : [])].filter(Boolean);
  const start = folders.map((folder) => (folder.endsWith(path.sep) ? folder : folder + path.sep)).join("");
  return eachText(call, STRING, (name) => start + name);
}

const folderStacks = new WeakMap<Runtime, string[]>();

function enter(folder: string): void {
  explainingFileErrors("read", folder, () => process.chdir(folder));
}

export const routines = (): Declaration[] => [
  func("str_sep(text, separator, /trim, /remove_all)", separate),
  func("rstrpos(text, sought, [end])", (call) =>
    eachText(call, LONG, (text) =>
      long(text.slice(0, Math.max(call.number(2, Infinity), 0)).lastIndexOf(call.text(1))),
    ),
  ),
  func("idl_validname(text, /convert_all, /convert_spaces)", (call) =>
    eachText(call, STRING, (text) => validName(call, text)),
  ),
  func("filepath(name, root_dir=, subdirectory=, /tmp)", filePath),
  procedure("pushd, folder", (call) => {
    const stack = [...(folderStacks.get(call.runtime) ?? []), process.cwd()];
    enter(expandFileName(call.text(0)));
    folderStacks.set(call.runtime, stack);
  }),
  procedure("popd", (call) => {
    const folder = folderStacks.get(call.runtime)?.pop();
    if (folder === undefined) throw call.error("there is no folder to go back to.", "Call pushd first.");
    enter(folder);
  }),
];
