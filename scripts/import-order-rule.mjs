// The ESLint rule that holds the layering of docs/architecture.md: imports point down and form no circle.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

const LAYERS = [
  "procs",
  "index.ts",
  "api",
  "shell",
  "idl",
  "quicklook",
  "plotter-page",
  "commands",
  "workspace",
  "plot",
  "imaging",
  "hardware",
  "simulate",
  "calibration",
  "formats",
  "sdfits",
  "lines",
  "spectrum",
  "sky",
  "fits",
  "numeric",
  "support",
];

function layerOf(file) {
  const [top, below] = path.relative(ROOT, file).split(path.sep);
  return top === "src" ? below : top;
}

function resolveImport(fromFile, specifier) {
  if (!specifier.startsWith(".")) return undefined;
  const stem = path.resolve(path.dirname(fromFile), specifier);
  return [`${stem}.ts`, path.join(stem, "index.ts")].find(existsSync);
}

const importsByFile = new Map();

/** Type-only imports vanish at run time, so they cannot close a circle. */
function runtimeImports(file) {
  if (!importsByFile.has(file)) {
    const statements = readFileSync(file, "utf8").matchAll(/^(?:import|export) (?!type\b)[^;"]*?"(\.[^"]*)";/gm);
    importsByFile.set(
      file,
      [...statements].flatMap(([, specifier]) => resolveImport(file, specifier) ?? []),
    );
  }
  return importsByFile.get(file);
}

function reaches(file, target, seen = new Set()) {
  if (file === target) return true;
  if (seen.has(file)) return false;
  seen.add(file);
  return runtimeImports(file).some((next) => reaches(next, target, seen));
}

function violation(file, target, typeOnly) {
  const [from, to] = [layerOf(file), layerOf(target)];
  if (!LAYERS.includes(from)) return `${from} is not a layer; add it to the list in import-order-rule.mjs.`;
  if (from === "procs" && to !== "procs" && to !== "index.ts") return "procs/ may import only src/index.ts.";
  if (LAYERS.indexOf(to) < LAYERS.indexOf(from)) return `${from} may not import ${to}, which stands above it.`;
  return !typeOnly && reaches(target, file) ? "This import closes a circle." : undefined;
}

export const importOrder = {
  meta: { type: "problem", schema: [] },
  create(context) {
    function check(node) {
      const target = node.source?.value && resolveImport(context.filename, node.source.value);
      const typeOnly = node.importKind === "type" || node.exportKind === "type";
      const message = target && violation(context.filename, target, typeOnly);
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      ImportExpression: check,
    };
  },
};
