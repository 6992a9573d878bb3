#!/usr/bin/env node
// Loads gbt with V8's compiled code from an earlier run, so that nothing need be parsed. The build leaves such a cache in
// dist/; another version of Node makes its own under $GBT_HOME. Only what every start needs is loaded at once. The other
// source files are in pieces of the whole bundle, each compiled on first use; see scripts/start-bundle.mjs.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const DIST = path.join(__dirname, "../dist");
const BUNDLE = path.join(DIST, "gbt.cjs");
const START_BUNDLE = path.join(DIST, "gbt-start.cjs");
const ENGINE = `-${process.version}-${process.arch}.v8`;
/** The build ends the bundle with a digest of it; V8 itself checks little more than the length. */
const DIGEST_LENGTH = 16;

function cacheFolder() {
  const home = process.env.GBT_HOME || "~/.gbt";
  return path.resolve(
    home.replace(/^~(?=\/|$)/, () => process.env.HOME ?? require("node:os").homedir()),
    "cache",
  );
}

/** The scripts for which there was no compiled code, by the names of their caches. */
const uncached = new Map();

/** It is called at exit, so that the caches also hold the functions that this run needed. */
function writeCaches(digest) {
  try {
    const folder = cacheFolder();
    fs.mkdirSync(folder, { recursive: true });
    for (const old of fs.readdirSync(folder)) {
      if (old.endsWith(ENGINE) && !old.startsWith(digest)) fs.rmSync(path.join(folder, old));
    }
    for (const [name, script] of uncached) {
      const temporary = path.join(folder, `${name}.${process.pid}.part`);
      try {
        // V8 trusts the bytes, so they reach the disk before the name does.
        fs.writeFileSync(temporary, script.createCachedData(), { flush: true });
        fs.renameSync(temporary, path.join(folder, name));
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    }
  } catch {
    // Without a cache, starting is only slower.
  }
}

/** Fresh memory is slow to touch, so all that is read passes through this. */
let scratch = Buffer.allocUnsafeSlow(2 ** 20);

/** By default the whole file. The bytes are valid until the next read. */
function readBytes(descriptor, start = 0, end = Infinity) {
  for (let count = 0; ;) {
    if (count === scratch.length) scratch = Buffer.concat([scratch], 2 * count);
    const more = fs.readSync(descriptor, scratch, count, Math.min(scratch.length, end - start) - count, start + count);
    count += more;
    if (more === 0 || start + count === end) return scratch.subarray(0, count);
  }
}

function readFile(name) {
  const descriptor = fs.openSync(name, "r");
  try {
    return readBytes(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readCache(name) {
  for (const folder of [cacheFolder(), DIST]) {
    try {
      if (fs.existsSync(path.join(folder, name))) return readFile(path.join(folder, name));
    } catch {
      // An unreadable cache counts as none.
    }
  }
  return undefined;
}

function cachedScript(source, lineOffset, digest, part) {
  const name = `${digest}.${part}${ENGINE}`;
  const cachedData = readCache(name);
  const script = new vm.Script(source, { filename: BUNDLE, lineOffset, cachedData });
  if (cachedData && !script.cachedDataRejected) return script;
  if (uncached.size === 0) process.once("exit", () => writeCaches(digest));
  uncached.set(name, script);
  return script;
}

/** A list of functions, one for each file. It starts on the line before the first, and each body is where the bundle has it. */
function sourceOfPiece(descriptor, names, spans) {
  let source = `(function (${names}) { return [`;
  let line = spans[0][2] - 1;
  let lineStart = 0;
  for (const [start, end, firstLine, column, parameters] of spans) {
    source += `function(${parameters}){${"\n".repeat(firstLine - line)}`;
    if (firstLine > line) lineStart = source.length;
    source += " ".repeat(Math.max(0, lineStart + column - source.length));
    const body = readBytes(descriptor, start, end).toString("latin1");
    line = firstLine + body.split("\n").length - 1;
    lineStart = source.length + body.lastIndexOf("\n") + 1;
    source += `${body}},`;
  }
  return `${source}]; })`;
}

/**
 * Returns the function by which the start bundle gets at the pieces. That is told how many of them are worth caching, and
 * is given a function for the names that the start bundle holds itself.
 */
function piecesOf(startSource, digest) {
  // It is opened now, so that a session outlasts an upgrade.
  const descriptor = fs.openSync(BUNDLE, "r");
  let size;
  let list;

  function compile(piece, isCached, valueOf) {
    size ??= fs.fstatSync(descriptor).size;
    if (readBytes(descriptor, size - DIGEST_LENGTH, size).toString("latin1") !== digest) {
      throw new Error("gbt was rebuilt while it was running. Start it again.");
    }
    list ??= startSource.slice(0, startSource.lastIndexOf("\n")).split("\n//piece ").slice(1);
    const [names, needs, spans] = JSON.parse(list[piece]);
    const source = sourceOfPiece(descriptor, names, spans);
    const lineOffset = spans[0][2] - 1;
    const script = isCached
      ? cachedScript(source, lineOffset, digest, piece)
      : new vm.Script(source, { filename: BUNDLE, lineOffset });
    return script
      .runInThisContext()(...needs.map(valueOf))
      .map((run) => ({ run, loaded: undefined }));
  }

  return (cachedCount, outerNames) => {
    const pieces = new Map();
    let outer;
    const valueOf = (need) => (Array.isArray(need) ? fileIn(...need) : (outer ??= outerNames())[need]);
    const fileIn = (piece, place) => () => {
      if (!pieces.has(piece)) pieces.set(piece, compile(piece, piece < cachedCount, valueOf));
      const file = pieces.get(piece)[place];
      if (!file.loaded) {
        const module = { exports: {} };
        file.run.call(undefined, module.exports, module);
        file.loaded = module;
      }
      return file.loaded.exports;
    };
    return fileIn;
  };
}

function loadBundle() {
  const source = readFile(START_BUNDLE).toString("latin1");
  const digest = source.slice(-DIGEST_LENGTH);
  const script = cachedScript(source, 0, digest, "start");
  // A package that requires "gbt" gets this same instance.
  const bundle = (require.cache[BUNDLE] = { id: BUNDLE, filename: BUNDLE, exports: {}, children: [], loaded: true });
  script.runInThisContext()(bundle, require, BUNDLE, DIST, piecesOf(source, digest));
  return bundle.exports;
}

/** Under `ulimit -v`, Node cannot reserve the 10 GB that it puts around each WebAssembly memory without this flag. */
const FRUGAL_FLAG = "--disable-wasm-trap-handler";

function needsFrugalFlag() {
  try {
    return (
      /^Max address space +\d/m.test(fs.readFileSync("/proc/self/limits", "latin1")) &&
      ![...process.execArgv, process.env.NODE_OPTIONS].join().includes(FRUGAL_FLAG) &&
      process.allowedNodeEnvironmentFlags.has(FRUGAL_FLAG)
    );
  } catch {
    // Only Linux has that file, and enforces the limit.
    return false;
  }
}

if (needsFrugalFlag()) require("./restart.cjs").restartWith(FRUGAL_FLAG);
else loadBundle().main(process.argv.slice(2));
