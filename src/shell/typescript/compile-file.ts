import fs from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import path from "node:path";
import * as walk from "acorn-walk";
import * as tsNode from "ts-node";
import typescript from "typescript";
import { writeFileAtomically } from "../../support/disk/atomic-file";
import { gbtHome } from "../../support/paths";
import { readTextFile } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import { located } from "../error-text";
import { SourceEdits, awaitsToYields, explainParseError, parseJavaScript } from "./source-edits";

export interface CompiledFile {
  /** A generator function that runs the module. It hands the value of each top-level call to `$k`. */
  readonly generator: string;
  readonly map: SourceMapPayload;
}

/** Raise this when the output for the same source changes. */
const CACHE_VERSION = 2;
const SOURCE_MAP_COMMENT = /\n\/\/# sourceMappingURL=data:.*base64,(.*)$/;

/** FNV-1a, which saves loading `crypto`. Two paths with one hash merely replace each other's entry. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** Loading the compiler takes several times as long as starting, so its output is kept until the file changes. */
export function compileFile(file: string, shownName: string): CompiledFile {
  const source = readTextFile(file);
  const cacheFile = path.join(gbtHome(), "cache", "typescript", `${hashOf(file)}.json`);
  try {
    const cached = JSON.parse(fs.readFileSync(cacheFile, "utf8"));
    if (cached.version === CACHE_VERSION && cached.source === source) return cached.compiled;
  } catch {
    // A missing or damaged entry is made again.
  }
  const compiled = compile(source, shownName);
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    writeFileAtomically(cacheFile, JSON.stringify({ version: CACHE_VERSION, source, compiled }));
  } catch {
    // Without a writable home the file is compiled each time.
  }
  return compiled;
}

function compile(source: string, shownName: string): CompiledFile {
  const output = transpile(source.replace(/^#!/, "//"), shownName);
  const map = JSON.parse(Buffer.from(SOURCE_MAP_COMMENT.exec(output)?.[1] ?? "", "base64").toString());
  const edits = new SourceEdits(output.replace(SOURCE_MAP_COMMENT, ""));
  const program = parseOutput(edits.source, shownName, map);
  const keyword = awaitsToYields(program, edits);
  walk.simple(program, {
    MetaProperty({ meta, start, end }) {
      if (meta.name === "import") edits.replace(start, end, "$importMeta");
    },
  });
  for (const statement of program.body) {
    if (statement.type !== "ExpressionStatement") continue;
    const { expression } = statement;
    const call =
      expression.type === "UnaryExpression" && expression.operator === "void" ? expression.argument : expression;
    if (call.type === "CallExpression") edits.wrap(call, "$k(", ")");
  }
  return { generator: `${keyword} () {${edits}\n}`, map };
}

/** A few faults, such as a name declared twice, get past a compiler that does not check types. */
function parseOutput(code: string, shownName: string, map: SourceMapPayload) {
  try {
    return parseJavaScript(code);
  } catch (error) {
    const { problem, line, column } = explainParseError(error);
    throw located(syntaxError(problem), placeInSource(shownName, map, line, column));
  }
}

/** `file:line` for a place in the compiled code, whose lines count from 1 and columns from 0. */
export function placeInSource(shownName: string, map: SourceMapPayload, line: number, column: number): string {
  const entry = new SourceMap(map).findEntry(line - 1, column);
  return "originalLine" in entry ? `${shownName}:${entry.originalLine + 1}` : shownName;
}

let service: tsNode.Service | undefined;

function transpile(source: string, shownName: string): string {
  service ??= createService();
  try {
    // The name decides the dialect: .mts and .mjs would come out as ES modules.
    return service.compile(source, "module.ts");
  } catch (error) {
    if (!(error instanceof tsNode.TSError)) throw error;
    const [{ start = 0, messageText }] = error.diagnostics;
    const line = source.slice(0, start).split("\n").length;
    throw located(syntaxError(typescript.flattenDiagnosticMessageText(messageText, " ")), `${shownName}:${line}`);
  }
}

function createService(): tsNode.Service {
  const { prepareStackTrace } = Error;
  const created = tsNode.create({
    transpileOnly: true,
    skipProject: true,
    projectSearchDir: __dirname,
    compiler: require.resolve("typescript"),
    compilerOptions: {
      target: "ES2022",
      module: "CommonJS",
      moduleResolution: "node",
      esModuleInterop: true,
      alwaysStrict: true,
    },
  });
  // ts-node would rewrite stacks, but only in the runs that compile. We map them in every run.
  Error.prepareStackTrace = prepareStackTrace;
  return created;
}

function syntaxError(problem: string): UserError {
  return new UserError(`Syntax error: ${problem}`, "Mend the file and run it again.");
}
