import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import url from "node:url";
import util from "node:util";
import vm from "node:vm";
import { readTextFile } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import type { Steps } from "../interrupt";
import { compileFile, placeInSource, type CompiledFile } from "./compile-file";
import { AWAIT_HELPERS } from "./source-edits";

export const MODULE_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

interface UserModule {
  exports: object;
}

/** The modules of one load. Each load starts afresh, and so picks up edits to imported files too. */
type Loaded = Map<string, UserModule>;

/** A file's name for messages: relative if it lies under the current folder. */
export function shownName(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith("..") ? file : relative;
}

/** Runs the user's TypeScript files. Wherever they lie, "gbt" is the running library. */
export class UserModules {
  private readonly maps = new Map<string, CompiledFile["map"]>();

  constructor(private readonly library: object) {}

  /** Runs a file, waits for the promises of its top-level calls (such as `main()`), and returns its exports. */
  *load(file: string): Generator<unknown, object, unknown> {
    const calls: unknown[] = [];
    const { module, steps } = this.start(path.resolve(file), new Map(), calls);
    if (Symbol.asyncIterator in steps) yield drain(steps);
    else yield* steps;
    const promises = calls.filter(util.types.isPromise);
    if (promises.length > 0) yield Promise.all(promises);
    return module.exports;
  }

  /** The `require` of code in `file`. */
  requireFrom(file: string, loaded?: Loaded, entry?: UserModule): (specifier: string) => unknown {
    const nodeRequire = createRequire(file);
    const userRequire = (specifier: string): unknown => {
      if (specifier === "gbt") return this.library;
      if (specifier.startsWith("gbt/")) return createRequire(__filename)(specifier);
      if (!specifier.startsWith(".") && !path.isAbsolute(specifier)) return nodeRequire(specifier);
      const target = resolveLocal(path.resolve(path.dirname(file), specifier));
      if (target?.endsWith(".json")) return JSON.parse(readTextFile(target));
      if (target && MODULE_EXTENSIONS.includes(path.extname(target))) return this.import(target, loaded ?? new Map());
      return nodeRequire(specifier);
    };
    return Object.assign(userRequire, { resolve: nodeRequire.resolve, main: entry });
  }

  /** The innermost line of a user's file on the error's stack, as `file:line`. */
  placeOf(error: unknown): string | undefined {
    const stack = util.types.isNativeError(error) ? (error.stack ?? "") : "";
    for (const frame of stack.split("\n")) {
      const [, start = "", line, column] = /^\s+at (.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
      for (const [file, map] of this.maps) {
        if (start !== file && !start.endsWith(`(${file}`) && !start.endsWith(` ${file}`)) continue;
        return placeInSource(shownName(file), map, Number(line), Number(column) - 1);
      }
    }
    return undefined;
  }

  private import(file: string, loaded: Loaded): object {
    const known = loaded.get(file);
    if (known) return known.exports;
    const { module, steps } = this.start(file, loaded, []);
    if (Symbol.asyncIterator in steps || !steps.next().done) {
      throw new UserError(
        `${shownName(file)} is imported but has a top-level await.`,
        "Move the await into a function.",
      );
    }
    return module.exports;
  }

  private start(file: string, loaded: Loaded, calls: unknown[]): { module: UserModule; steps: Steps<void> } {
    const { generator, map } = compileFile(file, shownName(file));
    const module = { exports: {} };
    this.maps.set(file, map);
    loaded.set(file, module);
    const [entry] = loaded.values();
    const scope = {
      ...AWAIT_HELPERS,
      $k: (value: unknown) => calls.push(value),
      $importMeta: { url: url.pathToFileURL(file).href, filename: file, dirname: path.dirname(file) },
      module,
      exports: module.exports,
      require: this.requireFrom(file, loaded, entry),
      __filename: file,
      __dirname: path.dirname(file),
    };
    const make = vm.compileFunction(`return ${generator}`, Object.keys(scope), { filename: file });
    return { module, steps: make(...Object.values(scope))() };
  }
}

/** TypeScript's rules: the extension may be left out, and `.js` may stand for `.ts`. */
function resolveLocal(stem: string): string | undefined {
  const endings = MODULE_EXTENSIONS.flatMap((extension) => [extension, `/index${extension}`]);
  const candidates = [stem, stem.replace(/js$/, "ts"), ...endings.map((ending) => stem + ending)];
  return candidates.find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
}

async function drain(steps: AsyncGenerator<unknown, void, unknown>): Promise<void> {
  for (let step = await steps.next(); !step.done;) step = await steps.next(step.value);
}
