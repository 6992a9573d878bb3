// Files, folders and other programs.
import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../../support/file-errors";
import { wildcardTest } from "../../support/wildcards";
import { InputOutputError } from "../errors";
import { expandFileName, expandPath, findOnPath } from "../system/search-path";
import { convert, textsOf } from "../values/convert";
import { mapElements } from "../values/operators";
import { structureOf } from "../values/structures";
import { LONG, LONG64, STRING, type TypeCode } from "../values/types";
import { IdlArray, long, scalar, truth, type Element, type Value } from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";
import { asInputOutput, linesOf, readLines } from "../system/file-units";
import { requireNotInput } from "../system/output-guard";
import { runShellCommand } from "../system/shell-command";

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

const statOf = (file: string) => attempt(() => fs.statSync(file));
const allows = (file: string, mode: number) => attempt(() => fs.accessSync(file, mode) ?? true) === true;
const joined = (folder: string, name: string) =>
  folder === "" || folder.endsWith("/") ? folder + name : `${folder}/${name}`;

function entriesOf(folder: string, pattern: string, foldCase: boolean): string[] {
  const matches = wildcardTest(pattern, { foldCase });
  const names = attempt(() => fs.readdirSync(folder || ".")) ?? [];
  return names
    .filter((name) => matches(name) && (pattern.startsWith(".") || !name.startsWith(".")))
    .map((name) => joined(folder, name));
}

function expandBraces(pattern: string): string[] {
  const braces = /\{([^{}]*,[^{}]*)\}/.exec(pattern);
  if (!braces || pattern.split("{").length > 8) return [pattern];
  return braces[1].split(",").flatMap((choice) => expandBraces(pattern.replace(braces[0], () => choice)));
}

/** The existing files that a name with wildcards stands for. */
function glob(pattern: string, foldCase = false): string[] {
  return expandBraces(expandFileName(pattern)).flatMap((name) => {
    const descend = (folders: string[], part: string) =>
      folders.flatMap((folder) =>
        /[*?[]/.test(part) || (foldCase && /\w/.test(part)) ? entriesOf(folder, part, foldCase) : joined(folder, part),
      );
    return statOf(name) && !foldCase
      ? name
      : name
          .split("/")
          .filter(Boolean)
          .reduce(descend, [name.startsWith("/") ? "/" : ""])
          .filter(statOf);
  });
}

function passes(call: Call, file: string, prefix = ""): boolean {
  const stat = statOf(file);
  const tests = {
    directory: () => stat?.isDirectory(),
    regular: () => stat?.isFile(),
    zero_length: () => stat?.size === 0,
    read: () => allows(file, fs.constants.R_OK),
    write: () => allows(file, fs.constants.W_OK),
    symlink: () => fs.lstatSync(file).isSymbolicLink(),
    executable: () => allows(file, fs.constants.X_OK),
  };
  return stat !== undefined && Object.entries(tests).every(([name, test]) => !call.flag(prefix + name) || test());
}

/** With a second argument, the first names folders to search all the way down. */
function fileSearch(call: Call): Value {
  const foldCase = call.flag("fold_case");
  const starts = textsOf(call.optional(0) ?? "").flatMap((pattern) =>
    pattern === "" && call.has(1) ? "." : glob(pattern || "*", foldCase).sort(),
  );
  const under = (folder: string) =>
    expandPath(`+${folder}`)
      .flatMap((inner) => entriesOf(inner === "." ? "" : inner, call.text(1), foldCase))
      .sort();
  const found = (call.has(1) ? starts.flatMap(under) : starts)
    .filter((file) => passes(call, file, "test_"))
    .map(
      (file) =>
        (call.flag("fully_qualify_path") ? path.resolve(file) : file) +
        (call.flag("mark_directory") && statOf(file)?.isDirectory() ? "/" : ""),
    );
  call.give("count", () => long(found.length));
  return found.length > 0 ? new IdlArray(STRING, found) : "";
}

function eachName(call: Call, type: TypeCode, operation: (name: string) => Element): Value {
  return mapElements(convert(call.value(0), STRING), type, operation);
}

const expanded = (call: Call, name: string) => (call.flag("noexpand_path") ? name : expandFileName(name));
const namesGiven = (call: Call) =>
  call
    .values()
    .flatMap(textsOf)
    .map((name) => expanded(call, name));

function deleteFiles(call: Call): void {
  for (const file of namesGiven(call)) {
    const remove = () => {
      if (!fs.lstatSync(file).isDirectory()) fs.unlinkSync(file);
      else if (call.flag("recursive") || fs.readdirSync(file).length === 0) fs.rmSync(file, { recursive: true });
      else throw call.error(`the folder ${file} is not empty.`, "Add /recursive to delete what is in it too.");
    };
    if (!attempt(() => fs.lstatSync(file))) {
      // Scripts delete the index that GBTIDL writes beside each input, and that we do not.
      if (call.flag("allow_nonexistent") || call.flag("quiet") || file.endsWith(".index")) continue;
      throw new InputOutputError(`file_delete: there is no ${file}.`, "Add /allow_nonexistent if it may be absent.");
    }
    if (!call.flag("quiet")) asInputOutput("write", file, remove);
    else attempt(remove);
    if (call.flag("verbose")) call.runtime.console.note(`Deleted ${file}.`);
  }
}

function transfer(call: Call, move: (from: string, to: string) => void): void {
  const sources = textsOf(call.value(0)).flatMap((name) => (glob(name).length > 0 ? glob(name) : name));
  const destination = expandFileName(call.text(1));
  const intoFolder = statOf(destination)?.isDirectory();
  if (sources.length > 1 && !intoFolder)
    throw call.error(`${destination} is not a folder.`, "Several files need a folder to go to.");
  for (const source of sources) {
    const target = intoFolder ? path.join(destination, path.basename(source)) : destination;
    asInputOutput("read", source, () => fs.accessSync(source));
    if (statOf(target) && !call.flag("overwrite"))
      throw call.error(`${target} exists.`, "Add /overwrite to replace it.");
    requireNotInput(call.runtime.context.workspace, target);
    asInputOutput("write", target, () => move(source, target));
  }
}

function moveFile(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    fs.copyFileSync(from, to);
    fs.unlinkSync(from);
  }
}

function fileInfo(call: Call): Value {
  const name = expandFileName(call.text(0));
  const stat = statOf(name);
  const flags = {
    exists: stat !== undefined,
    read: allows(name, fs.constants.R_OK),
    write: allows(name, fs.constants.W_OK),
    execute: allows(name, fs.constants.X_OK),
    regular: stat?.isFile(),
    directory: stat?.isDirectory(),
    symlink: attempt(() => fs.lstatSync(name))?.isSymbolicLink(),
  };
  return structureOf([
    ["name", name],
    ...Object.entries(flags).map(([tag, flag]) => [tag, truth(flag === true)] as const),
    ["mode", long((stat?.mode ?? 0) & 0o7777)],
    ...(["atime", "ctime", "mtime"] as const).map(
      (tag) => [tag, scalar(LONG64, (stat?.[`${tag}Ms`] ?? 0) / 1000)] as const,
    ),
    ["size", scalar(LONG64, stat?.size ?? 0)],
  ]);
}

function spawn(call: Call): void {
  const command = call.flag("noshell") ? textsOf(call.value(0)) : call.text(0) + (call.flag("stderr") ? "\n" : "");
  const merged = call.flag("stderr") && typeof command === "string" ? `{ ${command}} 2>&1` : command;
  const { stdout, stderr, status, pid } = runShellCommand(call.runtime.console, merged, {
    stdout: call.args.length > 1,
    stderr: call.args.length > 2,
  });
  const asLines = (text: string) => (text === "" ? "" : new IdlArray(STRING, linesOf(text)));
  call.give(1, () => asLines(stdout));
  call.give(2, () => asLines(stderr));
  call.give("count", () => long(linesOf(stdout).length));
  call.give("exit_status", () => long(status));
  call.give("pid", () => long(pid));
}

/** With two arguments, the first is the path to search. */
function whichFile(call: Call): Value {
  if (!call.has(1)) return findOnPath([call.text(0)], call.runtime.searchPath) ?? "";
  const folders = [...(call.flag("include_current_dir") ? [process.cwd()] : []), ...expandPath(call.text(0))];
  return folders.map((folder) => joined(folder, call.text(1))).find(statOf) ?? "";
}

/** Below a folder marked with +, only those with programs or save files count, unless /all_dirs is set. */
function expandedFolders(call: Call): Value {
  const holdsPrograms = (folder: string) =>
    ["*.pro", "*.sav"].some((pattern) => entriesOf(folder, pattern, false).length > 0);
  const folders = call
    .text(0)
    .split(path.delimiter)
    .flatMap((entry) =>
      expandPath(expandFileName(entry)).filter(
        (folder) => !entry.startsWith("+") || call.flag("all_dirs") || holdsPrograms(folder),
      ),
    );
  call.give("count", () => long(folders.length));
  return call.flag("array") && folders.length > 0 ? new IdlArray(STRING, folders) : folders.join(path.delimiter);
}

const TESTS = ["directory", "regular", "zero_length", "read", "write", "executable", "symlink"];

export const routines = (): Declaration[] => [
  func(`file_test(file, ${TESTS.map((test) => `/${test}`).join(", ")})`, (call) =>
    eachName(call, LONG, (name) => long(+(name !== "" && glob(name).some((file) => passes(call, file))))),
  ),
  func(
    `file_search([pattern], [name], count=, /fold_case, /fully_qualify_path, /mark_directory, /expand_environment, /expand_tilde, ${TESTS.map((test) => `/test_${test}`).join(", ")})`,
    fileSearch,
  ),
  func("findfile([pattern], count=)", fileSearch),
  func("file_info(file)", fileInfo),
  func("file_lines(file, /compress, /noexpand_path)", (call) =>
    eachName(call, LONG64, (name) => scalar(LONG64, readLines(expanded(call, name)).length)),
  ),
  func("file_basename(file, [suffix], /fold_case)", (call) =>
    eachName(call, STRING, (name) => {
      const suffix = call.text(1, "");
      const ending = path.basename(name).slice(-suffix.length);
      const matchesFolded = call.flag("fold_case") && ending.toLowerCase() === suffix.toLowerCase();
      return name === "/" ? name : path.basename(name, matchesFolded ? ending : suffix);
    }),
  ),
  func("file_dirname(file, /mark_directory)", (call) =>
    eachName(call, STRING, (name) =>
      call.flag("mark_directory") ? joined(path.dirname(name), "") : path.dirname(name),
    ),
  ),
  func("file_expand_path(file)", (call) => eachName(call, STRING, (name) => path.resolve(expandFileName(name)))),
  func("file_which(path, [file], /include_current_dir)", whichFile),
  func("expand_path(path, count=, /array, /all_dirs)", expandedFolders),
  func("path_sep(/search_path, /parent_directory)", (call) =>
    call.flag("parent_directory") ? ".." : call.flag("search_path") ? path.delimiter : path.sep,
  ),
  procedure("file_delete, file, ..., /allow_nonexistent, /quiet, /recursive, /noexpand_path, /verbose", deleteFiles),
  procedure("file_mkdir, folder, ...", (call) =>
    namesGiven(call).forEach((folder) =>
      asInputOutput("write", folder, () => fs.mkdirSync(folder, { recursive: true })),
    ),
  ),
  procedure("file_copy, from, to, /overwrite", (call) => transfer(call, fs.copyFileSync)),
  procedure("file_move, from, to, /overwrite", (call) => transfer(call, moveFile)),
  procedure("cd, [folder], current=", (call) => {
    const folder = call.args.length > 0 ? expandFileName(call.text(0) || "~") : undefined;
    call.give("current", () => process.cwd());
    if (folder !== undefined) asInputOutput("read", folder, () => process.chdir(folder));
  }),
  func("getenv(name)", (call) =>
    eachName(call, STRING, (name) => (Object.hasOwn(process.env, name) ? (process.env[name] ?? "") : "")),
  ),
  procedure("setenv, assignment", (call) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(call.text(0)) ?? [];
    if (name === undefined) throw call.error("write it as 'NAME=value'.");
    process.env[name] = value;
  }),
  procedure("spawn, command, [output], [errors], count=, exit_status=, pid=, /stderr, /noshell, /sh", spawn),
];
