import path from "node:path";
import type { Program } from "../syntax/tree";

const MAX_NAMES_SHOWN = 6;
const DECLARATIONS = ["compile_opt", "forward_function", "common"];

/** For a file that only defines routines, how to call the main one. Undefined for a file that does something. */
export function adviceOnCalling(file: string, { routines, main }: Program): string | undefined {
  const plain = routines.filter(({ name }) => !name.includes("::"));
  if (plain.length === 0 || main.some(({ kind }) => !DECLARATIONS.includes(kind))) return undefined;
  const stem = path.basename(file, path.extname(file));
  // By IDL's custom the main routine has the name of the file, or else comes last.
  const { name, kind, parameters } =
    plain.find((routine) => routine.name === stem.toLowerCase()) ?? plain[plain.length - 1];
  const given = parameters.map((parameter) => parameter.toUpperCase());
  const call = kind === "function" ? `print, ${name}(${given.join(", ")})` : [name, ...given].join(", ");
  const loadsItself = path.resolve(file) === path.resolve(`${name}.pro`);
  const lines = loadsItself ? [call] : [`.compile ${/\s/.test(file) ? `'${file}'` : file}`, call];
  const names = plain.map((routine) => routine.name);
  const listed = names.slice(0, MAX_NAMES_SHOWN).join(", ") + (names.length > MAX_NAMES_SHOWN ? " and others" : "");
  const command = lines.map((line) => `-e "${line}"`).join(" ");
  return `${file} only defines ${listed}, so nothing ran. To call ${name}: gbt ${command}`;
}
