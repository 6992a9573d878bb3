// Makes every import, of a package or of a file of ours, load on first use, so that the prompt comes up at once.
// Each file is turned into CommonJS, whose few fixed forms are then rewritten. Imports form no circle, so a
// file's exports can be plain properties, and after its first use an import costs no more than reading one.
// The rewriting leaves every line where it was, so that the source map stays true.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { transform } from "esbuild";
import { bundledPath, isBundled } from "./bundled-packages.mjs";

/** Needed at every start, and several times quicker to load from the bundle's code cache. */
const START_UP_PACKAGE = "commander";

/** What the rewritten files call. */
export const LAZY_IMPORT_HELPERS = `"use strict";
const standInTraps = {
  get: ({ load }, name) => load()[name],
  has: ({ load }, name) => name in load(),
  ownKeys: ({ load }) => Reflect.ownKeys(load()),
  getOwnPropertyDescriptor: ({ load }, name) => Reflect.getOwnPropertyDescriptor(load(), name),
};
const lazily = (load) => new Proxy({ load }, standInTraps);
const withDefault = (loaded) => (loaded.__esModule ? loaded : { __proto__: loaded, default: loaded });`;

const ESBUILD_HELPER =
  /^var __(?:create|defProp|getOwnProp\w+|getProtoOf|hasOwnProp|export|copyProps|reExport|toESM|toCommonJS) = (?:.*;|[^]*?^[})]+;)\n/gm;
const EXPORTS =
  /^var \w+_exports = \{\};\n(?:__export\(\w+, \{\n([^]*?)\n\}\);\n)?module\.exports = __toCommonJS\(\w+\);\n/m;
const EXPORT_ALL = /^__reExport\(\w+, (require\(".*"\)), module\.exports\);$/gm;
const IMPORT = /^var (\w+) = (__toESM\()?require\((".*")\)\)?;$/gm;

function lazyImport(_, variable, isWhole, specifier) {
  const loaded = `require(${specifier})`;
  const mayWantDefault = isWhole && !specifier.startsWith('".');
  return `var ${variable} = lazily(() => (${variable} = ${mayWantDefault ? `withDefault(${loaded})` : loaded}));`;
}

const exportedPairs = (commonJs) => [...(EXPORTS.exec(commonJs)?.[1] ?? "").matchAll(/(\w+): \(\) => ([\w.]+)/g)];

function exportsStatement(commonJs) {
  const members = exportedPairs(commonJs).map(([, name, value]) =>
    value.includes(".") ? `get ${name}() { return ${value}; }` : `${name}: ${value}`,
  );
  const others = [...commonJs.matchAll(EXPORT_ALL)].map(
    ([, loaded]) => `Object.defineProperties(module.exports, Object.getOwnPropertyDescriptors(${loaded}));`,
  );
  // Without a prototype V8 makes a dictionary at once, which is far quicker for a long list of getters.
  if (members.every((member) => member.startsWith("get "))) members.unshift("__proto__: null");
  return [`module.exports = { ${members.join(", ")} };`, ...others].join("\n");
}

/** An export is copied once, when its file loads, so importers would never see a later assignment to it. */
function refuseReassignableExports(file, source, commonJs) {
  const exported = new Set(exportedPairs(commonJs).map(([, , value]) => value));
  const declarations = [...source.matchAll(/^(export )?(?:let|var) \W*(\w+)/gm)];
  const [, , name] = declarations.find(([, isExported, name]) => isExported || exported.has(name)) ?? [];
  if (name) throw new Error(`${file} exports the variable ${name}. Make it const, or export a function that reads it.`);
}

const blankLines = (text) => text.replace(/[^\n]/g, "");

export async function lazyModule(file) {
  const source = readFileSync(file, "utf8");
  const { code, map } = await transform(source, {
    loader: "ts",
    format: "cjs",
    target: "node20",
    // Code that is loaded from a cache cannot call import(), so that becomes require.
    supported: { "dynamic-import": false },
    sourcefile: basename(file),
    sourcemap: true,
    sourcesContent: false,
  });
  refuseReassignableExports(file, source, code);
  const body = code
    .replace(ESBUILD_HELPER, blankLines)
    .replace(EXPORTS, blankLines)
    .replace(EXPORT_ALL, "")
    .replace(IMPORT, lazyImport);
  const contents = body.replaceAll("__toESM(", "withDefault(") + exportsStatement(code);
  if (/\b__(export|reExport|toCommonJS|copyProps)\b/.test(contents))
    throw new Error(`Cannot make the imports of ${file} lazy.`);
  return `${contents}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;
}

/** Adds to `packagesToBundle` each import that needs a bundle of its own. */
export const lazyImports = (packagesToBundle) => ({
  name: "lazy-imports",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({ contents: await lazyModule(path), loader: "js" }));
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) => {
      if (kind === "entry-point" || path === START_UP_PACKAGE) return undefined;
      if (isBundled(path)) {
        packagesToBundle.add(path);
        return { path: bundledPath(path), external: true };
      }
      const isSlowAndUnused = importer.includes(`node_modules/${START_UP_PACKAGE}/`) && path === "node:child_process";
      return isSlowAndUnused ? { path, namespace: "lazy" } : { path, external: true };
    });
    build.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `module.exports = lazily(() => require("${path}"));`,
    }));
  },
});
