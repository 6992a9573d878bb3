import fs from "node:fs";
import path from "node:path";
import { folderWith } from "../../shell/support";
import { describeOnEachNode, testOnLinux } from "../../support/nodes";
import { runGbt } from "../../support/processes";
import { openPrompt } from "../../support/terminal";

const close = (prompt) => prompt.close();
const terminate = (prompt) => prompt.signal("SIGTERM");
const busyWith = (work) => `addresult, 'kept', 7 & print, 'bu'+'sy' & ${work}`;
const IDLE = "print, 'bu'+'sy'";
// The closed terminal may be noticed before its signal arrives, as the end of the input or a lack of readers.
const HUNG_UP = /^(0|129|141)$/;

const endings = [
  { name: "the terminal closes at the prompt", line: IDLE, end: close, status: HUNG_UP },
  { name: "the terminal closes in a loop", line: busyWith("while 1 do x = 1"), end: close, status: HUNG_UP },
  { name: "the terminal closes in a wait", line: busyWith("wait, 1000"), end: close, status: HUNG_UP },
  { name: "the terminal closes in a question", line: busyWith("read, x, prompt=''"), end: close, status: HUNG_UP },
  { name: "SIGTERM comes at the prompt", line: IDLE, end: terminate, status: /^143$/ },
  { name: "SIGTERM comes in a loop", line: busyWith("while 1 do x = 1"), end: terminate, status: /^143$/ },
];

describeOnEachNode((node) => {
test("pasted lines run in order, each after its own prompt, and answer questions", async () => {
  const prompt = await openPrompt({ node });
  prompt.type("for i=1,2 do begin\n\tprint, i\nendfor\nnonsense\nn = 0\nread, n, prompt='n? '\n20\n[n,\ni]\n");
  await prompt.sees(
    /gbt> for i=1,2 do begin\n\.\.\.> \s*print, i\n\.\.\.> endfor\n +1\n +2\ngbt> nonsense\n.*nonsense.*\n[^]*n\? 20\n[^]*\[ 20, 3 \]\ngbt>$/,
  );
});

test("Tab completes, and history outlasts the run", async () => {
  const first = await openPrompt({ node });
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
  const second = await openPrompt({ node, home: first.home });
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
    const prompt = await openPrompt({ node });
    prompt.type(`!g.nfit = 3\n${line}\n`);
    await prompt.sees(/busy$/);
    prompt.press("C-c");
    await prompt.sees(/Interrupted\.\ngbt>$/);
    prompt.type("g.nfit\n");
    await prompt.sees(/g\.nfit\n3\ngbt>$/);
  });
}

test("Ctrl-C drops an unfinished entry, and a failure in the background leaves the prompt standing", async () => {
  const prompt = await openPrompt({ node });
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
  const prompt = await openPrompt({ node });
  prompt.type("x = 6\ncopy, 5, 6\nx * 7\n.save run.gbt\n");
  await prompt.sees(/Saved run\.gbt/);
  expect(runGbt(["run.gbt"], { cwd: prompt.cwd })).toMatchObject({ status: 0, stdout: "42\n" });
  const [journal] = fs.readdirSync(path.join(prompt.home, "journals"));
  expect(fs.readFileSync(path.join(prompt.home, "journals", journal), "utf8")).toMatch(
    /\nx = 6\n; failed: copy, 5, 6\nx \* 7\n$/,
  );
});

test("typed positions replay, a mistyped one included", async () => {
  const prompt = await openPrompt({ node, args: "--demo" });
  prompt.type("getps, 152\nchan\nsetregion\n100\noops\n200\n\n.save run.gbt\n");
  await prompt.sees(/Saved run\.gbt/);
  const { stdout } = runGbt(["-e", ".load run.gbt", "-e", "g.regions[0].join()"], { cwd: prompt.cwd });
  expect(stdout).toMatch(/\n100,200\n$/);
});


test("Up recalls a whole block, which can be edited, also after a restart", async () => {
  const first = await openPrompt({ node });
  first.type("for i=1,2 do begin\nprint, i\nendfor\n");
  await first.sees(/ 2\ngbt>$/);
  first.press("Up");
  await first.sees(/ 2\ngbt> for i=1,2 do begin\n.*print, i\n.*endfor$/);
  first.press(...Array("\nendfor".length).fill("Left"));
  first.type("*11\n");
  await first.sees(/ 11\n +22\ngbt>$/);
  first.press("C-d");
  await first.sees(/status 0$/);
  const second = await openPrompt({ node, home: first.home });
  second.press("Up", "Enter");
  await second.sees(/ 11\n +22\ngbt>$/);
});

test("Ctrl-R searches a history of release 0.1, and can be given up", async () => {
  const home = folderWith({ history: "print, 6*7\nprint, 6*8\nx = 1\n" });
  const prompt = await openPrompt({ node, home });
  prompt.type("\x126*\x12");
  await prompt.sees(/print, 6\*7\nsearch: 6\*$/);
  prompt.press("Enter");
  await prompt.sees(/leave\.\ngbt> print, 6\*7\n +42\ngbt>$/);
  prompt.type("half\x12zz");
  await prompt.sees(/nothing found: zz$/);
  prompt.press("C-g");
  await prompt.sees(/42\ngbt> half$/);
});

test("a warning is said once for a line, and again for the next", async () => {
  const prompt = await openPrompt({ node });
  prompt.type("const low = () => workspace.console.warn('Lo'+'w.')\n[1, 2, 3].forEach(low)\nlow()\n");
  await prompt.sees(/\)\nWarning: Low\.\nThe warning above was repeated 2 more times\.\ngbt> low\(\)\nWarning: Low\.\ngbt>$/);
});

test("our colours reach the screen, and those in the data do not", async () => {
  const prompt = await openPrompt({ node, args: "--demo" });
  prompt.type("getps, 152\ng.s[0].source = 'A\\x1b[8mB'; 6 * 7\ng.s[0]\n");
  await prompt.sees(/\n42\n[^]*A.\[8mB[^]*gbt>$/);
  const styled = prompt.screen("-e");
  expect(styled).toContain("\x1b[33m42");
  expect(styled).not.toContain("\x1b[8m");
  expect(styled).not.toMatch(/\?\[3\d/);
});

testOnLinux("under ulimit -v the prompt reduces data, takes Ctrl-C and gives its status", async () => {
  const prompt = await openPrompt({ node, args: "--demo", before: "ulimit -v 8000000;" });
  prompt.type("freeze & getps, 152 & print, 'bu'+'sy' & while 1 do x = 1\n");
  await prompt.sees(/Tsys[^]*busy$/);
  prompt.press("C-c");
  await prompt.sees(/Interrupted\.\ngbt>$/);
  prompt.type("exit, status=7\n");
  await prompt.sees(/status 7$/);
});

for (const { name, line, end, status } of endings) {
  test(`the workspace is saved as it was before the line when ${name}`, async () => {
    const prompt = await openPrompt({ node });
    prompt.type(`addresult, 'kept', 6\n${line}\n`);
    await prompt.sees(/busy(\ngbt>)?$/);
    end(prompt);
    expect(await prompt.exitStatus()).toMatch(status);
    const place = { cwd: prompt.cwd, env: { GBT_HOME: prompt.home } };
    expect(runGbt(["-e", "restorestate", "-e", "kept"], place).stdout).toBe("6\n");
  });
}
});
