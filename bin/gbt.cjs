#!/usr/bin/env node
// Loads gbt with V8's compiled code from an earlier run, so that nothing need be parsed. The build leaves such a cache in
// dist/; another version of Node makes its own under $GBT_HOME. Only what every start needs is loaded at once. Any other
// source file is a piece of the whole bundle, and is compiled on first use; see scripts/start-bundle.mjs.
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

/** `contents` gives the bytes of each file by its name. */
function writeCaches(contents) {
  try {
    const folder = cacheFolder();
    fs.mkdirSync(folder, { recursive: true });
    for (const old of fs.readdirSync(folder)) if (old.endsWith(ENGINE)) fs.rmSync(path.join(folder, old));
    for (const [name, bytes] of Object.entries(contents)) {
      const temporary = path.join(folder, `${name}.${process.pid}.part`);
      try {
        // V8 trusts the bytes, so they reach the disk before the name does.
        fs.writeFileSync(temporary, bytes, { flush: true });
        fs.renameSync(temporary, path.join(folder, name));
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    }
  } catch {
    // Without a cache, starting is only slower.
  }
}

function readCache(name) {
  for (const folder of [cacheFolder(), DIST]) {
    try {
      if (fs.existsSync(path.join(folder, name))) return fs.readFileSync(path.join(folder, name));
    } catch {
      // An unreadable cache counts as none.
    }
  }
  return undefined;
}

/** A line of JSON gives, by where each piece starts in the bundle, the span of its compiled code in the bytes that follow. */
function packPieces(scripts) {
  const spans = {};
  let length = 0;
  const codes = Array.from(scripts, ([start, script]) => {
    const code = script.createCachedData();
    spans[start] = [length, (length += code.length)];
    return code;
  });
  return Buffer.concat([Buffer.from(`${JSON.stringify({ ...spans, length })}\n`), ...codes]);
}

/** Gives the compiled code of a piece, if there is any. */
function unpackPieces(packed) {
  try {
    const codes = packed.subarray(packed.indexOf("\n") + 1);
    const spans = JSON.parse(packed.toString("latin1", 0, packed.length - codes.length));
    return (start) => (spans.length === codes.length && spans[start] ? codes.subarray(...spans[start]) : undefined);
  } catch {
    // A missing or damaged cache counts as none.
    return () => undefined;
  }
}

/** Returns the function by which the start bundle runs a piece. `scripts` collects what it compiles. */
function pieceRunner(digest, cacheName, scripts) {
  // It is opened now, so that a session outlasts an upgrade.
  const descriptor = fs.openSync(BUNDLE, "r");
  let source;
  let codeOf;
  return (start, end, lineOffset, column, scope) => {
    source ??= fs.readFileSync(descriptor);
    codeOf ??= unpackPieces(readCache(cacheName));
    if (source.toString("latin1", source.length - DIGEST_LENGTH) !== digest) {
      throw new Error("gbt was rebuilt while it was running. Start it again.");
    }
    const opening = `(function (${Object.keys(scope)}) {`;
    const options = { filename: BUNDLE, lineOffset, columnOffset: column - opening.length, cachedData: codeOf(start) };
    const script = new vm.Script(`${opening}${source.toString("latin1", start, end)}})`, options);
    scripts.set(start, script);
    script.runInThisContext()(...Object.values(scope));
  };
}

function loadBundle() {
  const source = fs.readFileSync(START_BUNDLE, "latin1");
  const digest = source.slice(-DIGEST_LENGTH);
  const startCache = `${digest}.start${ENGINE}`;
  const piecesCache = `${digest}.pieces${ENGINE}`;
  const cachedData = readCache(startCache);
  const script = new vm.Script(source, { filename: BUNDLE, cachedData });
  const pieces = new Map();
  if (!cachedData || script.cachedDataRejected) {
    // At exit the caches also hold the functions that this run needed.
    process.once("exit", () =>
      writeCaches({ [piecesCache]: packPieces(pieces), [startCache]: script.createCachedData() }),
    );
  }
  // A package that requires "gbt" gets this same instance.
  const bundle = (require.cache[BUNDLE] = { id: BUNDLE, filename: BUNDLE, exports: {}, children: [], loaded: true });
  script.runInThisContext()(bundle, require, BUNDLE, DIST, pieceRunner(digest, piecesCache, pieces));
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
