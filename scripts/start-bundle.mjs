// Writes dist/gbt-start.cjs: the bundle without the files that a start does not load. Those are listed in comments at its
// end, from which bin/gbt.cjs compiles each piece of dist/gbt.cjs when it is needed. All else keeps its line and column,
// so one source map serves.
import { readFileSync, writeFileSync } from "node:fs";

/** How esbuild opens and closes one file of ours. It may break a line between any two tokens. */
const FILE_OPENING = /var\s+(require_\w+)\s*=\s*__commonJS\(\s*\{\s*"[^"]+"\(([\w,\s]*)\)\s*\{/g;
const FILE_CLOSING = /\}\s*\}\s*\)\s*;\s*$/;
/** What a file can use of the bundle's own scope. */
const OUTER_NAME = /\b(?:require(?:_\w+)?|lazily|withDefault|__\w+)\b/g;
const DECLARED_NAME = /(?:\bvar\s+|,\s*)((?:require_|__)\w+)\s*=/g;

/** Opens each entry of the list, which `piecesOf` in bin/gbt.cjs reads. */
const LIST_MARK = "\n//piece ";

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
    if (parameters.length !== 2) parameters.push(...["_exports", "_module"].slice(parameters.length));
    const [whole, name] = [bundle.slice(opening.index, openings[i + 1].index), opening[1]];
    return { name, whole, at: opening.index, start, end: tailStart + closing.index, line, column: start - lineStart, parameters };
  });
}

/** As many lines, of which the last is as long. */
function blankedOut(text, firstLine) {
  const lines = text.split("\n");
  return firstLine + "\n".repeat(lines.length - 1) + " ".repeat(lines.at(-1).length);
}

/** `keptStarts` holds the places in the bundle of the files that stay. */
export function writeStartBundle(keptStarts) {
  const bundle = readFileSync("dist/gbt.cjs", "latin1");
  const declared = new Set(["require", "lazily", "withDefault", "__filename", "__dirname"]);
  for (const [, name] of bundle.matchAll(DECLARED_NAME)) declared.add(name);
  const namesIn = (text) => [...new Set(text.match(OUTER_NAME))].filter((name) => declared.has(name));
  const pieces = filesIn(bundle).filter(({ start, end }) => {
    const body = bundle.slice(start, end);
    return !keptStarts.has(start) && body.includes("\n") && /^\s*"use strict"/.test(body);
  });
  const numbers = new Map(pieces.map(({ name }, number) => [name, number]));
  const gaps = pieces.map(({ at }, i) => bundle.slice(i === 0 ? 0 : pieces[i - 1].at + pieces[i - 1].whole.length, at));
  const tail = bundle.slice(pieces.at(-1).at + pieces.at(-1).whole.length);
  const usedAtStart = new Set(namesIn(gaps.join(" ") + tail));

  const outerNames = new Set();
  const list = pieces.map(({ start, end, line, column, parameters }) => {
    const names = namesIn(bundle.slice(start, end));
    for (const name of names) if (!numbers.has(name)) outerNames.add(name);
    const needs = names.map((name) => numbers.get(name) ?? name);
    return `${LIST_MARK}${JSON.stringify([start, end, line, column, [...parameters, ...names].join(), needs])}`;
  });
  const parts = pieces.map(({ name, whole }, number) => {
    const prelude = number === 0 ? `var piece=piecesWith(()=>({${[...outerNames]}}));` : "";
    return gaps[number] + blankedOut(whole, prelude + (usedAtStart.has(name) ? `var ${name}=piece(${number});` : ""));
  });
  const digestAt = tail.lastIndexOf("\n");
  const text = parts.join("") + tail.slice(0, digestAt) + list.join("") + tail.slice(digestAt);
  writeFileSync("dist/gbt-start.cjs", text, "latin1");
}
