import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { folderWith } from "../../shell/support";
import { ROOT } from "../../support/files";
import { describeOnEachNode, testOnLinux } from "../../support/nodes";
import { GBT } from "../../support/processes";

const CLUSTER_LIMIT_KB = 8_000_000;

function runNode(node, args, { cwd = folderWith({}), limitKb = 0, env = {} } = {}) {
  const script = `${limitKb ? `ulimit -v ${limitKb};` : ""} exec "$@"`;
  const environment = { ...process.env, GBT_HOME: path.join(cwd, "home"), GBT_PATH: "", ...env };
  return spawnSync("sh", ["-c", script, "sh", node, ...args], { cwd, env: environment, encoding: "utf8", input: "" });
}

const MAP_SCRIPT = `import { writeSimulation } from "gbt";
const source = { name: "SIM", raDeg: 120, decDeg: 30, sizeDeg: 0.2, lines: [{ peakK: 5, fwhmKmps: 20 }] };
const map = { mode: "Map", source, rows: 12, integrations: 12, spacingDeg: 0.045 } as const;
writeSimulation("raw.fits", { channelCount: 64, procedures: [{ mode: "Track", source }, map] });
filein("raw.fits");
fileout("calibrated.fits");
getmap(get_scan_numbers({ procedure: "RALongMap", unique: true }), { refscan: 1, quiet: true });
for (const threads of [1, 32]) sdimaging("calibrated.fits", { outfile: \`cube\${threads}.fits\`, threads });`;

/** Two rows of this many channels outgrow the memory that a kernel first reserves under a limit. */
const LONG_SPECTRA = `const { writeSimulation, DataSet } = require(${JSON.stringify(path.join(ROOT, "dist/index.cjs"))});
const procedures = [{ mode: "OnOff", source: { name: "SIM", raDeg: 120, decDeg: 30 }, integrations: 1 }];
writeSimulation("long.fits", { channelCount: 2 ** 20, procedures }, { overwrite: true });
const { data } = new DataSet("long.fits").getps({ scan: 1 }).timeaverage();
console.log(data.reduce((sum, sample) => sum + (sample || 0), 0));`;

describeOnEachNode((node) => {
  test("a TypeScript script runs, with its imports and syntax that is more than types", () => {
    const cwd = folderWith({
      "helper.ts": "export enum Feed { Left = 3 }",
      "main.ts": `import { Feed } from "./helper";
        import { Spectrum } from "gbt";
        class Box { constructor(readonly size: number) {} }
        const size: number = await Promise.resolve(new Box(Feed.Left).size);
        console.log(new Spectrum(new Float32Array(size)).nchan, process.argv[2]);`,
    });
    expect(runNode(node, [GBT, "main.ts", "x"], { cwd })).toMatchObject({ status: 0, stdout: "3 x\n", stderr: "" });
  });

  testOnLinux("under ulimit -v a map is calibrated, and gridded on many threads as on one", () => {
    const cwd = folderWith({ "map.ts": MAP_SCRIPT });
    expect(runNode(node, [GBT, "map.ts"], { cwd, limitKb: CLUSTER_LIMIT_KB })).toMatchObject({ status: 0 });
    const [one, many] = [1, 32].map((threads) => fs.readFileSync(path.join(cwd, `cube${threads}.fits`)));
    expect(many.subarray(-8640).equals(one.subarray(-8640))).toBe(true);
  });

  testOnLinux("under ulimit -v the library works with the flag that its error names, and gives the same sum", () => {
    const unlimited = runNode(node, ["-e", LONG_SPECTRA]);
    expect(unlimited).toMatchObject({ status: 0, stdout: expect.stringMatching(/^-?\d/) });
    const plain = runNode(node, ["-e", LONG_SPECTRA], { limitKb: CLUSTER_LIMIT_KB });
    // Newer releases of Node notice the limit by themselves.
    const flag = /NODE_OPTIONS=(\S+)/.exec(plain.stderr)?.[1];
    const limited = flag
      ? runNode(node, ["-e", LONG_SPECTRA], { limitKb: CLUSTER_LIMIT_KB, env: { NODE_OPTIONS: flag } })
      : plain;
    expect(limited).toMatchObject({ status: 0, stdout: unlimited.stdout });
  });

  testOnLinux("a true lack of memory is reported as that", () => {
    const line = "Array.from({ length: 9 }, () => new Uint8Array(1e9)).length";
    expect(runNode(node, [GBT, "-e", line], { limitKb: CLUSTER_LIMIT_KB })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^-e:1: There is not enough memory within the 8\.2 GB of ulimit -v\. [^\n]*\n$/),
    });
  });
});
