// Writes dist/gbt-start.cjs: the bundle without the files that a start does not load. In place of each stands a call
// that has bin/gbt.cjs compile that piece of dist/gbt.cjs. All else keeps its line and column, so one source map serves.
import { readFileSync, writeFileSync } from "node:fs";

/** How esbuild opens and closes one file of ours. It may break a line between any two tokens. */
const FILE_OPENING = /var\s+require_\w+\s*=\s*__commonJS\(\s*\{\s*"([^"]+)"\(([\w,\s]*)\)\s*\{/g;
const FILE_CLOSING = /\}\s*\}\s*\)\s*;\s*$/;
/** What a file can use of the bundle's own scope. */
const OUTER_NAME = /\b(?:require(?:_\w+)?|lazily|withDefault|__\w+)\b/g;
const DECLARED_NAME = /(?:\bvar\s+|,\s*)((?:require_|__)\w+)\s*=/g;

/** The body of each file but the last, which runs on into the entry point. */
function filesIn(bundle) {
  const openings = [...bundle.matchAll(FILE_OPENING)];
  let line = 0;
  let lineStart = 0;
  return openings.slice(0, -1).map((opening, i) => {
    const start = opening.index + opening[0].length;
    const tailStart = openings[i + 1].index - 20;
    const closing = FILE_CLOSING.exec(bundle.slice(tailStart, openings[i + 1].index));
    if (!closing) throw new Error(`Cannot find the end of ${opening[1]} in the bundle.`);
    for (let next; (next = bundle.indexOf("\n", lineStart)) >= 0 && next < start; line++) lineStart = next + 1;
    const parameters = opening[2].match(/\w+/g) ?? [];
    return { start, end: tailStart + closing.index, line, column: start - lineStart, parameters };
  });
}

/** `keptStarts` holds the places in the bundle of the files that stay. */
export function writeStartBundle(keptStarts) {
  const bundle = readFileSync("dist/gbt.cjs", "latin1");
  const declared = new Set(["require", "lazily", "withDefault", "__filename", "__dirname"]);
  for (const [, name] of bundle.matchAll(DECLARED_NAME)) declared.add(name);
  const parts = [];
  let copiedUpTo = 0;
  for (const { start, end, line, column, parameters } of filesIn(bundle)) {
    const body = bundle.slice(start, end);
    const lines = body.split("\n");
    if (keptStarts.has(start) || lines.length === 1 || !/^\s*"use strict"/.test(body)) continue;
    const names = [...parameters, ...new Set(body.match(OUTER_NAME)?.filter((name) => declared.has(name)))];
    const call = `runPiece(${start},${end},${line},${column},{${names}})`;
    parts.push(bundle.slice(copiedUpTo, start), call, "\n".repeat(lines.length - 1), " ".repeat(lines.at(-1).length));
    copiedUpTo = end;
  }
  writeFileSync("dist/gbt-start.cjs", parts.join("") + bundle.slice(copiedUpTo), "latin1");
}
