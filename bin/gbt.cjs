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
/** In bytes. It allows for every piece. */
const LONGEST_SPAN_LIST = 2 ** 16;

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

/** Fresh memory is slow to touch, so all that is read passes through this. */
let scratch = Buffer.allocUnsafeSlow(2 ** 20);

/** By default the whole file. The bytes are valid until the next read. */
function readBytes(descriptor, start = 0, end = Infinity) {
  for (let count = 0; ; ) {
    if (count === scratch.length) scratch = Buffer.concat([scratch], 2 * count);
    const more = fs.readSync(descriptor, scratch, count, Math.min(scratch.length, end - start) - count, start + count);
    count += more;
    if (more === 0 || start + count === end) return scratch.subarray(0, count);
  }
}

function readAndClose(descriptor) {
  try {
    return readBytes(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** What `use` makes of the cache's descriptor, or undefined if there is no cache. */
function fromCache(name, use) {
  for (const folder of [cacheFolder(), DIST]) {
    try {
      if (fs.existsSync(path.join(folder, name))) return use(fs.openSync(path.join(folder, name), "r"));
    } catch {
      // An unreadable or damaged cache counts as none.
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

/** Returns a function that gives the compiled code of a piece, if there is any. */
function unpackPieces(descriptor) {
  const head = readBytes(descriptor, 0, LONGEST_SPAN_LIST);
  const first = head.indexOf("\n") + 1;
  const spans = JSON.parse(head.toString("latin1", 0, first));
  if (fs.fstatSync(descriptor).size !== first + spans.length) throw new Error("The cache is damaged.");
  return (start) => spans[start] && readBytes(descriptor, first + spans[start][0], first + spans[start][1]);
}

/**
 * Returns the function by which the start bundle gets at the pieces. That takes a function that gives the names that the
 * start bundle holds itself. `scripts` collects what is compiled.
 */
function piecesOf(startSource, cacheName, scripts) {
  // It is opened now, so that a session outlasts an upgrade.
  const descriptor = fs.openSync(BUNDLE, "r");
  const loaded = [];
  let list;
  let codeOf;
  let size;

  function compile(start, end, lineOffset, column, parameters) {
    size ??= fs.fstatSync(descriptor).size;
    if (readBytes(descriptor, size - DIGEST_LENGTH, size).toString("latin1") !== startSource.slice(-DIGEST_LENGTH)) {
      throw new Error("gbt was rebuilt while it was running. Start it again.");
    }
    const opening = `(function (${parameters}) {`;
    const source = `${opening}${readBytes(descriptor, start, end).toString("latin1")}})`;
    codeOf ??= fromCache(cacheName, unpackPieces) ?? (() => undefined);
    const options = { filename: BUNDLE, lineOffset, columnOffset: column - opening.length, cachedData: codeOf(start) };
    const script = new vm.Script(source, options);
    scripts.set(start, script);
    return script.runInThisContext();
  }

  return (outerNames) => {
    let outer;
    const load = (number) => {
      list ??= startSource.slice(0, startSource.lastIndexOf("\n")).split("\n//piece ").slice(1);
      outer ??= outerNames();
      const [start, end, lineOffset, column, parameters, needs] = JSON.parse(list[number]);
      const module = { exports: {} };
      const scope = needs.map((need) => (typeof need === "number" ? piece(need) : outer[need]));
      compile(start, end, lineOffset, column, parameters)(module.exports, module, ...scope);
      return module;
    };
    const piece = (number) => () => (loaded[number] ??= load(number)).exports;
    return piece;
  };
}

function loadBundle() {
  const source = readAndClose(fs.openSync(START_BUNDLE, "r")).toString("latin1");
  const digest = source.slice(-DIGEST_LENGTH);
  const startCache = `${digest}.start${ENGINE}`;
  const piecesCache = `${digest}.pieces${ENGINE}`;
  const cachedData = fromCache(startCache, readAndClose);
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
  script.runInThisContext()(bundle, require, BUNDLE, DIST, piecesOf(source, piecesCache, pieces));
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
