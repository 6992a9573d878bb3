import { choice, defineCommand, filePath, integer, toggle } from "../../../src/index";
import { complete } from "../../../src/shell/prompt/completion";
import { Shell } from "../../../src/shell/shell";
import { Terminal } from "../../../src/shell/terminal";
import { SOURCE, simulatedFile } from "../../support/observations";
import { createSession } from "../../support/session";
import { folderWith } from "../support";

const zap = defineCommand({
  name: "zzap",
  summary: "",
  args: { file: filePath({ help: "" }), frame: choice(["LSR", "HEL"], { help: "" }) },
  options: { qplnum: integer({ help: "" }), qquiet: toggle({ help: "" }), qunits: choice(["Ta", "Jy"], { help: "" }) },
  run: () => undefined,
});
const folder = folderWith({ "data one.fits": "", "data/x": "", ".hidden": "", "zzmine.pro": "" });
const { workspace, commands, guide } = createSession({ modules: [{ zap }] });
const shell = new Shell({ workspace, commands }, guide, new Terminal(), {});
shell.guide.variables.set("zzvalue", { inner: { alpha: 1 } });
workspace.results.add("qkept", 1);
process.env.GBT_PATH = folder;

const cases = [
  { name: "procedures, .pro files and variables", line: "zz", expected: ["zzap", "zzmine", "zzvalue"] },
  { name: "upper case stays as typed", line: "ZZA", expected: ["ZZAp"] },
  { name: "keywords and switches", line: "zzap, 'a', ", expected: ["/qquiet", "qplnum=", "qunits="] },
  { name: "a keyword after an array", line: "zzap, qplnum=[1, 2], qp", expected: ["qplnum="] },
  { name: "a switch inside a loop", line: "for i=0,3 do zzap, /q", expected: ["/qquiet"] },
  { name: "a keyword after &", line: "print, 1 & zzap, qu", expected: ["qunits="] },
  { name: "TypeScript's keywords", line: "x = zzap('a', { qplnum: 1, qu", expected: ["qunits: "] },
  { name: "a variable as a value", line: "zzap, qplnum=zzv", expected: ["zzvalue"] },
  { name: "only variables for an empty value", line: "zzap, qplnum=", expected: ["qkept", "zzvalue"] },
  { name: "results", line: "showresult, '", expected: ["qkept"] },
  { name: "the choices of a keyword", line: "zzap, qun='J", expected: ["Jy"] },
  { name: "the choices of an argument", line: "zzap, 'a,b', /qquiet, '", expected: ["HEL", "LSR"] },
  { name: "files and folders", line: `zzap, '${folder}/`, expected: ["data one.fits", "data/", "zzmine.pro"] },
  { name: "a file name with a space", line: `zzap("${folder}/data o`, expected: ["data one.fits"] },
  { name: "a file to load", line: `.load ${folder}/z`, expected: ["zzmine.pro"] },
  { name: "a topic", line: "usage, 'zza", expected: ["zzap"] },
  { name: "a heading", line: "help, 'hardw", expected: ["hardware", "hardware-banks", "hardware-observe"] },
  { name: "no scans while no data are open", line: "getps, 1", expected: [] },
  { name: "dot commands", line: ".lo", expected: [".load"] },
  { name: "modes", line: ".mode g", expected: ["guide"] },
  { name: "fields of !g", line: "print, !g.s[0].tsysr", expected: ["tsysref"] },
  { name: "members of a variable", line: "zzvalue.inner.", expected: ["alpha"] },
  { name: "members of nothing", line: "zznone.a.", expected: [] },
];

for (const { name, line, expected } of cases) {
  test(`completion: ${name}`, async () => {
    const [candidates, typed] = await complete(shell, line);
    expect(candidates).toEqual(expected);
    expect(line.endsWith(typed) && candidates.every((candidate) => candidate.startsWith(typed))).toBe(true);
  });
}

describe("with data open", () => {
  const names = ["NGC2415", "NGC 891", "3C286", "Barnard's", "M31", "M31"];
  const session = createSession();
  session.procs.filein(simulatedFile(names.map((name) => ({ mode: "OnOff", source: { ...SOURCE, name } }))));
  const opened = new Shell(session, session.guide, new Terminal(), {});
  opened.guide.variables.set("mine", "M31");
  const FROM_ONE = ["1", "10", "11", "12"];

  test.each([
    ["getps, ", "", ["1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12"]],
    ["getps, 1", "1", FROM_ONE],
    ["getps(1", "1", FROM_ONE],
    ["getps, [3, 1", "1", FROM_ONE],
    ["getsigref, 3, 1", "1", FROM_ONE],
    ["for i=0,1 do getnod, 3, van=1", "1", FROM_ONE],
    ["getnod(3, { plnum: 0, vane: 1", "1", FROM_ONE],
    ["list, scan='3:1", "1", FROM_ONE],
    ["getps, 3, plnum=1", "1", []],
    ["getps, pln", "pln", ["plnum="]],
    ["getps({ pln", "pln", ["plnum: "]],
    ["getps, min", "min", expect.arrayContaining(["mine"])],
    ["kgetscan, 1", "1", []],
    ["list, source=", "", ["'3C286'", "'Barnard''s'", "'M31'", "'NGC 891'", "'NGC2415'"]],
    ["list, source=ngc2", "ngc2", ["'NGC2415'"]],
    ["list, sou='NGC ", "'NGC ", ["'NGC 891'"]],
    ["list, source=['M31', '3", "'3", ["'3C286'"]],
    ["list, source='Barnard''", "'Barnard''", ["'Barnard''s'"]],
    ['select({ source: "B', '"B', [`"Barnard's"`]],
    ["select({ source: 'B", "'B", ["'Barnard\\'s'"]],
    ["list, source='x", "'x", []],
    ["list, source=mine", "mine", ["mine"]],
  ])("completion of %s", async (line, typed, expected) => {
    expect(await complete(opened, line)).toEqual([expected, typed]);
  });
});
