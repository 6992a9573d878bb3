// Writes dist/gbt-start.cjs: the bundle without the files that a start does not load. Those are listed in comments at its
// end, in pieces, and bin/gbt.cjs compiles each piece from dist/gbt.cjs when it is needed. Everything keeps its line and
// column, so one source map serves.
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
    const parameters = (opening[2].match(/\w+/g) ?? []).join();
    const whole = bundle.slice(opening.index, openings[i + 1].index);
    const place = { start, end: tailStart + closing.index, line, column: start - lineStart };
    return { name: opening[1], whole, at: opening.index, parameters, ...place };
  });
}

/** As many lines, of which the last is as long. */
function blankedOut(text, firstLine) {
  const lines = text.split("\n");
  return firstLine + "\n".repeat(lines.length - 1) + " ".repeat(lines.at(-1).length);
}

/**
 * Each of `stages` lists the names of the files that some kind of work loads. Those of the first stay in the start bundle.
 * What each of the others adds is one piece, which is quicker to load than its files one by one. Any other file is a piece
 * of its own.
 */
export function writeStartBundle(stages) {
  const bundle = readFileSync("dist/gbt.cjs", "latin1");
  const declared = new Set(["require", "lazily", "withDefault", "__filename", "__dirname"]);
  for (const [, name] of bundle.matchAll(DECLARED_NAME)) declared.add(name);
  const namesIn = (text) => [...new Set(text.match(OUTER_NAME))].filter((name) => declared.has(name));
  const bodyOf = ({ start, end }) => bundle.slice(start, end);
  const stageOf = ({ name }) => stages.findIndex((names) => names.includes(name));
  const files = filesIn(bundle).filter(
    (file) => stageOf(file) !== 0 && bodyOf(file).includes("\n") && /^\s*"use strict"/.test(bodyOf(file)),
  );
  const pieces = [
    ...stages.slice(1).map((_, i) => files.filter((file) => stageOf(file) === i + 1)),
    ...files.filter((file) => stageOf(file) < 0).map((file) => [file]),
  ];
  const places = new Map(pieces.flatMap((members, piece) => members.map(({ name }, i) => [name, [piece, i]])));

  const outerNames = new Set();
  const list = pieces.map((members) => {
    const names = namesIn(members.map(bodyOf).join(" "));
    for (const name of names) if (!places.has(name)) outerNames.add(name);
    const spans = members.map(({ start, end, line, column, parameters }) => [start, end, line, column, parameters]);
    return LIST_MARK + JSON.stringify([names.join(), names.map((name) => places.get(name) ?? name), spans]);
  });

  const endOf = (file) => (file ? file.at + file.whole.length : 0);
  const kept = [...files, { at: bundle.length }].map(({ at }, i) => bundle.slice(endOf(files[i - 1]), at));
  const usedAtStart = new Set(namesIn(kept.join(" ")));
  const prelude = `var fileIn=piecesWith(${Math.max(0, stages.length - 1)},()=>({${[...outerNames]}}));`;
  const parts = files.map(({ name, whole }, i) => {
    const standIn = usedAtStart.has(name) ? `var ${name}=fileIn(${places.get(name)});` : "";
    return kept[i] + blankedOut(whole, (i === 0 ? prelude : "") + standIn);
  });
  const tail = kept.at(-1);
  const digestAt = tail.lastIndexOf("\n");
  const text = parts.join("") + tail.slice(0, digestAt) + list.join("") + tail.slice(digestAt);
  writeFileSync("dist/gbt-start.cjs", text, "latin1");
}

/** The names of the files whose bodies start on these lines of the bundle, where they are pieces of their own. */
export function filesOnLines(lines) {
  const files = filesIn(readFileSync("dist/gbt.cjs", "latin1"));
  return lines.map((line) => files.findLast((file) => file.line === line).name);
}
