import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { folderWith } from "../../shell/support";
import { ROOT, scratchFolder } from "../../support/files";

const INSTALL_MS = 600_000;
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
Object.assign(env, { GBT_HOME: scratchFolder(), GBT_PATH: "" });
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const CONSUMER = {
  "package.json": "{}",
  "required.cjs": 'console.log(new (require("gbt").Spectrum)(new Float32Array(3)).nchan);',
  "imported.mjs": `import { Spectrum } from "gbt";
    import { createSession } from "gbt/testing";
    console.log(createSession().g.s[0] instanceof Spectrum);`,
  "typed.ts": `/// <reference types="gbt/globals" />
    import { Spectrum } from "gbt";
    getps(152, { plnum: 1, eqweight: true });
    const current: Spectrum = g.s[0];
    const rms: number = stats().rms;
    procs.copy(0, 1);
    // @ts-expect-error there is no such keyword
    getps(152, { plnumber: 1 });
    // @ts-expect-error a width is a number
    boxcar("wide");`,
};

/** The working tree, uncommitted changes included, as a repository of its own. */
function copyOfProject() {
  const folder = scratchFolder();
  const names = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const name of names.filter((file) => file && fs.existsSync(path.join(ROOT, file)))) {
    fs.cpSync(path.join(ROOT, name), path.join(folder, name));
  }
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", ".");
  run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--quiet", "-m", "Copy");
  return folder;
}

const sources = {
  "npm pack"() {
    const project = copyOfProject();
    fs.symlinkSync(fs.realpathSync(path.join(ROOT, "node_modules")), path.join(project, "node_modules"));
    return path.join(project, run(project, "npm", "pack", "--silent").trim().split("\n").at(-1));
  },
  "a git URL": () => `git+file://${copyOfProject()}`,
};

for (const [name, source] of Object.entries(sources)) {
  test(
    `installed from ${name}, gbt runs the main job and the library imports with types`,
    () => {
      const folder = folderWith(CONSUMER);
      run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source());
      const gbt = (...args) => run(folder, "node_modules/.bin/gbt", ...args);
      expect(gbt("--demo", "node_modules/gbt/examples/hi-galaxy.gbt")).toMatch(/RMS/i);
      expect(gbt("node_modules/gbt/examples/hi-pack/test/hi-mass.test.ts")).toBe("himass passes.\n");
      expect(run(folder, process.execPath, "required.cjs")).toBe("3\n");
      expect(run(folder, process.execPath, "imported.mjs")).toBe("true\n");
      const examples = ["hi-mass.ts", "both-polarizations.ts", "test/hi-mass.test.ts"].map(
        (file) => `node_modules/gbt/examples/hi-pack/${file}`,
      );
      expect(
        run(
          folder,
          "node_modules/.bin/tsc",
          "--noEmit",
          "--strict",
          "--module",
          "node16",
          "--lib",
          "es2023",
          "typed.ts",
          ...examples,
        ),
      ).toBe("");
    },
    INSTALL_MS,
  );
}
