// The wheel that `npm run wheel` built, installed as a user would. The package's own tests are in python/tests.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import peer from "../../../scripts/peer-python.cjs";
import { ROOT, scratchFolder } from "../../support/files";

const LONG_MS = 900_000;
const folder = scratchFolder();
const bin = path.join(folder, "venv/bin");

function run(program, args, env = process.env) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, env, encoding: "utf8" });
  expect(status === 0 ? "" : `${stdout}${stderr}`).toBe("");
  expect(status).toBe(0);
  return stdout;
}

/** Offline, and with nothing on the path but the environment's own programs. */
const runWithoutNode = (program, ...args) =>
  run(path.join(bin, program), args, { ...peer.PYTHON_ENV, PATH: bin, HOME: folder, GBT_HOME: "", GBT_PATH: "" });

function install(extras = "") {
  const [wheel] = fs.readdirSync(path.join(ROOT, "python/dist"));
  run(path.join(bin, "pip"), ["install", "--quiet", path.join(ROOT, "python/dist", wheel) + extras]);
}

beforeAll(() => {
  run("python3", ["-m", "venv", "venv"]);
  install();
}, LONG_MS);

test("pip install alone gives the command and the package", () => {
  expect(fs.existsSync(path.join(bin, "node"))).toBe(false);
  expect(runWithoutNode("gbt", "--demo", path.join(ROOT, "examples/hi-galaxy.gbt"))).toMatch(/RMS/i);
  const program = "import gbt; s = gbt.Session(demo=True, quiet=True); s.getps(152); print(s.spectrum().flux.shape)";
  expect(runWithoutNode("python", "-c", program)).toBe("(32768,)\n");
});

test("a type checker knows the commands", () => {
  const lines = ["import gbt", "s = gbt.Session()", "s.getps([1, 2], plnum=0, eqweight=True)"];
  // In strict mode, mypy also fails on a comment that silences nothing.
  const mistakes = ["s.boxcar('wide')  # type: ignore[arg-type]", "s.getps(1, plnumber=0)  # type: ignore[call-arg]"];
  fs.writeFileSync(path.join(folder, "typed.py"), [...lines, ...mistakes].join("\n"));
  const flags = ["--strict", "--python-executable", path.join(bin, "python"), "--no-incremental"];
  expect(run(peer.PYTHON, ["-m", "mypy", ...flags, "typed.py"])).toMatch(/Success/);
});

test(
  "its own tests pass, the example notebook among them",
  () => {
    install("[test]");
    const report = runWithoutNode(
      "python",
      "-B",
      "-m",
      "pytest",
      "-q",
      "-p",
      "no:cacheprovider",
      `${ROOT}/python/tests`,
    );
    expect(report).toMatch(/\d+ passed/);
  },
  LONG_MS,
);
