import { execFileSync, spawnSync } from "node:child_process";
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

describe("installed without the optional packages", () => {
  let folder;
  beforeAll(() => {
    folder = folderWith({ "package.json": "{}" });
    run(folder, "npm", "install", "--omit=optional", "--prefer-offline", "--no-audit", sources["npm pack"]());
  }, INSTALL_MS);
  const gbt = (...args) => spawnSync("node_modules/.bin/gbt", args, { cwd: folder, env, encoding: "utf8" });

  test("it takes under 75 MB of disk", () => {
    expect(parseInt(run(folder, "du", "-sk", "node_modules")) * 1024).toBeLessThan(75e6);
  });

  test.each(["pdf", "eps", "svg"])("it converts frames, and writes %s with the fonts that it ships", (format) => {
    const { status, stderr } = gbt("--demo", "-e", `getps, 152 & setframe, 'LSR' & savefig, 'galaxy.${format}'`);
    expect(status === 0 ? "" : stderr).toBe("");
    expect(fs.statSync(path.join(folder, `galaxy.${format}`)).size).toBeGreaterThan(1000);
  });

  test.each([
    [
      ["--demo", "-e", "getps, 152 & savefig, 'galaxy.png'"],
      /Writing PNG needs the optional package @resvg\/resvg-js.*PDF/,
    ],
    [["-e", "new Dealer({ BANKA: 'tcp://127.0.0.1:1' })"], /needs the optional package zeromq.*--include=optional/],
    [["player", "BANKA", "--url", "tcp://127.0.0.1:*"], /needs the optional package zeromq.*--include=optional/],
  ])("gbt %j says what is missing", (args, expected) => {
    const { status, stderr } = gbt(...args);
    expect(stderr).toMatch(expected);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(1);
  });

  test("the tsconfig.json of the manual accepts the examples beside it, and refuses a misspelt keyword", () => {
    const page = fs.readFileSync(path.join(ROOT, "docs/procedures.md"), "utf8");
    const examples = [...page.matchAll(/^```ts\n(\/\/ (\S+\.ts)[^]*?)^```/gm)];
    expect(examples.length).toBeGreaterThan(1);
    for (const [, text, name] of examples) fs.writeFileSync(path.join(folder, name), text);
    fs.writeFileSync(path.join(folder, "tsconfig.json"), /^```json\n([^]*?)^```/m.exec(page)[1]);
    fs.writeFileSync(path.join(folder, "misspelt.ts"), "// @ts-expect-error\ngetps(152, { plnm: 1 });");
    expect(run(folder, "node_modules/.bin/tsc")).toBe("");
  });

  test("what it bundles comes with its notices", () => {
    const notices = fs.readFileSync(path.join(folder, "node_modules/gbt/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
    for (const name of ["astronomia", "commander", "dejavu-fonts-ttf", "uplot"]) {
      const licence = fs.readFileSync(path.join(ROOT, "node_modules", name, "LICENSE"), "utf8");
      expect(notices).toContain(licence.trim());
    }
  });
});
