#!/usr/bin/env node
// Loads dist/gbt.cjs with V8's compiled code from an earlier run, so that nothing need be parsed.
// The build leaves such a cache in dist/; another version of Node makes its own under $GBT_HOME.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const DIST = path.join(__dirname, "../dist");
const BUNDLE = path.join(DIST, "gbt.cjs");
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

function writeCache(script, name) {
  try {
    const folder = cacheFolder();
    const temporary = path.join(folder, `${name}.${process.pid}.part`);
    fs.mkdirSync(folder, { recursive: true });
    for (const old of fs.readdirSync(folder)) if (old.endsWith(ENGINE)) fs.rmSync(path.join(folder, old));
    try {
      // V8 trusts the bytes, so they reach the disk before the name does.
      fs.writeFileSync(temporary, script.createCachedData(), { flush: true });
      fs.renameSync(temporary, path.join(folder, name));
    } finally {
      fs.rmSync(temporary, { force: true });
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

function loadBundle() {
  const source = fs.readFileSync(BUNDLE, "latin1");
  const name = source.slice(-DIGEST_LENGTH) + ENGINE;
  const cachedData = readCache(name);
  const script = new vm.Script(source, { filename: BUNDLE, cachedData });
  // At exit the cache also holds the functions that this run needed.
  if (!cachedData || script.cachedDataRejected) process.once("exit", () => writeCache(script, name));
  // A package that requires "gbt" gets this same instance.
  const bundle = (require.cache[BUNDLE] = { id: BUNDLE, filename: BUNDLE, exports: {}, children: [], loaded: true });
  script.runInThisContext()(bundle, require, BUNDLE, DIST);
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
