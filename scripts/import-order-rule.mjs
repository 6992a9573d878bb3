// The ESLint rule that holds the layering of docs/architecture.md: imports point down the layers, and within a
// layer its files and subfolders import one way, even for types.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { ROOT, filesUnder } from "./files.mjs";

const RELATIVE_IMPORT = /^(?:import|export) (type\b)?[^;"]*?"(\.[^"]*)";/gm;

const LAYERS = [
  "procs",
  "index.ts",
  "api",
  "python-bridge",
  "shell",
  "idl",
  "quicklook",
  "plotter-page",
  "recipe",
  "commands",
  "workspace",
  "plot",
  "imaging",
  "hardware",
  "simulate",
  "calibration",
  "formats",
  "sdfits",
  "measurement-set",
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

const FOLDERS_WITH_TYPE_CIRCLES = [
  // Statements compile expressions and expressions call routines, so the compiler's parts name each other's types.
  "src/idl/runtime",
  "src/idl/runtime/compile",
  // A board has its modules and a module its board, as in pydfmux.
  "src/hardware/tuber/map",
];

/** What an import joins: the two files or folders, side by side in one folder, that hold its ends. */
function siblingsJoined(file, target) {
  const [from, to] = [file, target].map((end) => path.relative(ROOT, end).split(path.sep));
  const depth = from.findIndex((name, i) => name !== to[i]) + 1;
  return [from, to].map((names) => names.slice(0, depth).join("/"));
}

const mayCloseCircle = (sibling, typeOnly) => typeOnly && FOLDERS_WITH_TYPE_CIRCLES.includes(path.dirname(sibling));

let siblingImports;

/** For each file and folder, the siblings that it imports. */
function readSiblingImports() {
  const imports = new Map();
  for (const name of ["src", "procs"].flatMap(filesUnder).filter((name) => name.endsWith(".ts"))) {
    const file = path.join(ROOT, name);
    for (const [, typeOnly, specifier] of readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT)) {
      const target = resolveImport(file, specifier);
      if (!target) continue;
      const [from, to] = siblingsJoined(file, target);
      if (!imports.has(from)) imports.set(from, new Set());
      if (!mayCloseCircle(from, typeOnly)) imports.get(from).add(to);
    }
  }
  return imports;
}

function reaches(sibling, goal, seen = new Set()) {
  if (sibling === goal) return true;
  if (seen.has(sibling)) return false;
  seen.add(sibling);
  siblingImports ??= readSiblingImports();
  return [...(siblingImports.get(sibling) ?? [])].some((next) => reaches(next, goal, seen));
}

function violation(file, target, typeOnly) {
  const [from, to] = [layerOf(file), layerOf(target)];
  if (!LAYERS.includes(from)) return `${from} is not a layer; add it to the list in import-order-rule.mjs.`;
  if (from === "procs" && to !== "procs" && to !== "index.ts") return "procs/ may import only src/index.ts.";
  if (LAYERS.indexOf(to) < LAYERS.indexOf(from)) return `${from} may not import ${to}, which stands above it.`;
  const [importer, imported] = siblingsJoined(file, target);
  if (mayCloseCircle(importer, typeOnly) || !reaches(imported, importer)) return undefined;
  return `This import closes a circle: ${imported} already depends on ${importer}.`;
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
