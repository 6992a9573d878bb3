import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../support/files";
import { GBT, runGbt } from "../../support/processes";

const PATIENCE_MS = 60_000;
const socket = path.join(scratchFolder(), "tmux");
const tmux = (...args) => execFileSync("tmux", ["-S", socket, "-f", "/dev/null", ...args], { encoding: "utf8" });
const running = [];
let started = 0;

afterEach(() => running.splice(0).forEach((name) => tmux("kill-session", "-t", name)));

async function until(condition, complaint) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(complaint());
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** The real prompt in a terminal. The screen stays after gbt ends, and shows its status. */
async function openPrompt({ home = scratchFolder(), cwd = scratchFolder(), args = "" } = {}) {
  const name = `prompt${started++}`;
  const command = `trap : INT; GBT_HOME='${home}' GBT_PATH= '${process.execPath}' '${GBT}' ${args}; echo "status $?"; cat`;
  tmux("new-session", "-d", "-s", name, "-x", "120", "-y", "60", "-c", cwd, "sh", "-c", command);
  running.push(name);
  const prompt = {
    home,
    cwd,
    press: (...keys) => tmux("send-keys", "-t", name, ...keys),
    type: (text) => tmux("send-keys", "-t", name, "-l", text.replaceAll("\n", "\r")),
    sees(pattern) {
      const screen = () => tmux("capture-pane", "-p", "-S", "-", "-t", name).trimEnd();
      return until(
        () => pattern.test(screen()),
        () => `The screen never matched ${pattern}:\n${screen()}`,
      );
    },
  };
  await prompt.sees(/gbt>$/);
  return prompt;
}

test("pasted lines run in order, each after its own prompt, and answer questions", async () => {
  const prompt = await openPrompt();
  prompt.type("for i=1,2 do begin\n\tprint, i\nendfor\nnonsense\nn = 0\nread, n, prompt='n? '\n20\n[n,\ni]\n");
  await prompt.sees(
    /gbt> for i=1,2 do begin\n\.\.\.> \s*print, i\n\.\.\.> endfor\n +1\n +2\ngbt> nonsense\n.*nonsense.*\n[^]*n\? 20\n[^]*\[ 20, 3 \]\ngbt>$/,
  );
});

test("Tab completes, and history outlasts the run", async () => {
  const first = await openPrompt();
  first.type("gstat");
  first.press("Tab");
  await first.sees(/gbt> gstatus$/);
  first.type(", /f");
  first.press("Tab");
  await first.sees(/gbt> gstatus, \/full$/);
  first.press("Enter");
  await first.sees(/ap_eff[^]*gbt>$/);
  first.press("C-d");
  await first.sees(/status 0$/);
  const second = await openPrompt({ home: first.home });
  second.press("Up");
  await second.sees(/gbt> gstatus, \/full$/);
});

const longJobs = [
  { name: "a GUIDE loop", line: "print, 'bu'+'sy' & while 1 do x = 1" },
  {
    name: "an awaited promise",
    line: "await new Promise((done) => { setTimeout(done, 1e6); setTimeout(console.log, 1, 'bu'+'sy') })",
  },
  { name: "a question", line: "read, x, prompt='bu'+'sy'" },
  { name: "a question that follows a shell command", line: "spawn, 'true' & read, x, prompt='bu'+'sy'" },
  {
    name: "a command, which shows progress and is rolled back",
    line: "const c = defineCommand({ name: 'slow', run(w) { w.g.nfit = 9; for (;;) w.console.progress('bu'+'sy', 1, 4) } })\nslow",
  },
];

for (const { name, line } of longJobs) {
  test(`Ctrl-C keeps the workspace after ${name}`, async () => {
    const prompt = await openPrompt();
    prompt.type(`!g.nfit = 3\n${line}\n`);
    await prompt.sees(/busy$/);
    prompt.press("C-c");
    await prompt.sees(/Interrupted\.\ngbt>$/);
    prompt.type("g.nfit\n");
    await prompt.sees(/g\.nfit\n3\ngbt>$/);
  });
}

test("Ctrl-C drops an unfinished entry, and a failure in the background leaves the prompt standing", async () => {
  const prompt = await openPrompt();
  prompt.type("[1,\n2");
  await prompt.sees(/\.\.\.> 2$/);
  prompt.press("C-c");
  await prompt.sees(/gbt>$/);
  prompt.type("void setTimeout(() => Promise.reject(new Error('la'+'te')), 1)\n");
  await prompt.sees(/Error: late\ngbt>$/);
  prompt.type("exit\n");
  await prompt.sees(/status 0$/);
});

test("the journal holds every entry, and .save those that succeeded", async () => {
  const prompt = await openPrompt();
  prompt.type("x = 6\ncopy, 5, 6\nx * 7\n.save run.gbt\n");
  await prompt.sees(/Saved run\.gbt/);
  expect(runGbt(["run.gbt"], { cwd: prompt.cwd })).toMatchObject({ status: 0, stdout: "42\n" });
  const [journal] = fs.readdirSync(path.join(prompt.home, "journals"));
  expect(fs.readFileSync(path.join(prompt.home, "journals", journal), "utf8")).toMatch(
    /\nx = 6\n; failed: copy, 5, 6\nx \* 7\n$/,
  );
});

test("typed positions replay, a mistyped one included", async () => {
  const prompt = await openPrompt({ args: "--demo" });
  prompt.type("getps, 152\nchan\nsetregion\n100\noops\n200\n\n.save run.gbt\n");
  await prompt.sees(/Saved run\.gbt/);
  const { stdout } = runGbt(["-e", ".load run.gbt", "-e", "g.regions[0].join()"], { cwd: prompt.cwd });
  expect(stdout).toMatch(/\n100,200\n$/);
});

test("the workspace outlasts the run, .save replays from it, and --fresh leaves it alone", async () => {
  const first = await openPrompt();
  first.type("addresult, 'kept', 6\nexit\n");
  await first.sees(/Saved the workspace[^]*status 0$/);
  const fresh = await openPrompt({ home: first.home, args: "--fresh" });
  fresh.type("results\nexit\n");
  await fresh.sees(/There are no results[^]*status 0$/);
  const second = await openPrompt({ home: first.home });
  second.type("kept * 7\n.save run.gbt\n");
  await second.sees(/Restored the last workspace: 1 result[^]*\n42\n[^]*Saved run\.gbt/);
  expect(runGbt(["run.gbt"], { cwd: second.cwd })).toMatchObject({ status: 0, stdout: "42\n" });
  expect(runGbt(["-e", "kept"], { env: { GBT_HOME: first.home } }).status).toBe(1);
});

test("closing the terminal saves the workspace", async () => {
  const first = await openPrompt();
  first.type("addresult, 'kept', 6\n");
  await first.sees(/'kept', 6\ngbt>$/);
  tmux("kill-session", "-t", running.shift());
  const states = path.join(first.home, "state");
  await until(
    () => fs.existsSync(states) && fs.readdirSync(states).some((name) => name.endsWith(".gbtstate")),
    () => "Nothing was saved.",
  );
  expect(runGbt(["-e", "restorestate", "-e", "kept"], { env: { GBT_HOME: first.home } }).stdout).toBe("6\n");
});
