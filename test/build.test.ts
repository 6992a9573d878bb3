import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { sourceTrace } from "../src/support/source-trace";
import { ROOT, scratchFolder } from "./support/files";

const runNode = (...args) => spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });

function rewrite(source) {
  const file = path.join(scratchFolder(), "example.ts");
  fs.writeFileSync(file, source);
  const program = '(await import("./scripts/lazy-imports-plugin.mjs")).lazyModule(process.argv[1])';
  return runNode("--input-type=module", "-e", program, file);
}

test.each([
  "export let count = 0;",
  "export var count = 0;",
  "export let { count } = { count: 0 };",
  "let count = 0;\nexport { count as total };",
])("the build refuses an export that could be assigned to later: %s", (source) => {
  const { status, stderr } = rewrite(source);
  expect(stderr).toContain("example.ts exports the variable count");
  expect(status).toBe(1);
});

test("the build accepts a variable that stays in its file", () => {
  expect(rewrite("let count = 0;\nexport const next = () => count++;").status).toBe(0);
});

test("a trace through the bundle names the source file and line", () => {
  const program = 'try { require("./dist/index.cjs").defineCommand({ name: "1" }) } catch (e) { console.log(e.stack) }';
  const lines = fs.readFileSync(path.join(ROOT, "src/commands/command.ts"), "utf8").split("\n");
  const thrownAt = lines.findIndex((line) => line.includes("throw new UserError")) + 1;
  expect(sourceTrace(runNode("-e", program).stdout)).toContain(`(src/commands/command.ts:${thrownAt}:`);
});
