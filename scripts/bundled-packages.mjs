// Code and fonts of others that ship inside dist/, and their notices. A package that src/ imports is bundled if
// package.json lists it only for development, so that users get the few files that we use and not the whole package.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { ROOT } from "./files.mjs";

const FONT_PACKAGE = "dejavu-fonts-ttf";
const FONTS = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"];
/** Parts of its standard library are compiled into the WebAssembly kernels. */
const KERNEL_COMPILER = "assemblyscript";

const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
const packageOf = (specifier) => /^(?:@[^/]+\/)?[^/]+/.exec(specifier)[0];
const bundleName = (specifier) => specifier.replace(/\W+/g, "-");
const { devDependencies } = manifestOf(ROOT);

export const isBundled = (specifier) => packageOf(specifier) in devDependencies;

/** The path holds from bin/ too, whose `require` the main bundle is given. */
export const bundledPath = (specifier) => `../dist/packages/${bundleName(specifier)}.cjs`;

/** Each gets a file of its own, so that it costs nothing until it is used. */
export function bundlePackages(specifiers) {
  return build({
    entryPoints: Object.fromEntries([...specifiers].map((specifier) => [bundleName(specifier), specifier])),
    outdir: "dist/packages",
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    target: "node20",
    minify: true,
    metafile: true,
    logLevel: "warning",
  });
}

export function copyFonts() {
  for (const font of FONTS) cpSync(`node_modules/${FONT_PACKAGE}/ttf/${font}`, `dist/fonts/${font}`);
}

function noticeOf(name) {
  const folder = `node_modules/${name}`;
  const files = ["LICENSE", "LICENSE.md", "LICENSE.txt", "NOTICE"]
    .map((file) => `${folder}/${file}`)
    .filter(existsSync);
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  const title = `${name} ${manifestOf(folder).version}`;
  return [`${title}\n${"=".repeat(title.length)}`, ...files.map((file) => readFileSync(file, "utf8").trim())].join(
    "\n\n",
  );
}

/** Finds the packages in what esbuild says that it read, so that none can be bundled without its notice. */
export function writeNotices(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const bundled = inputs.flatMap((file) => /.*node_modules\/(.+)/.exec(file)?.[1] ?? []).map(packageOf);
  const names = [...new Set([...bundled, FONT_PACKAGE, KERNEL_COMPILER])].sort();
  const preface = "The files in this folder hold code, tables or fonts from these packages, under these terms.";
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", `${[preface, ...names.map(noticeOf)].join("\n\n\n")}\n`);
}
