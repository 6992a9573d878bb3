import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../support/assertions";
import { ROOT, scratchFolder } from "../support/files";
import { runGbt } from "../support/processes";

test("the map recipe runs without a warning, and returns the simulated flux within 1%", () => {
  const page = fs.readFileSync(path.join(ROOT, "docs/learn/map.md"), "utf8");
  const cwd = scratchFolder();
  const blocks = [...page.matchAll(/^```gbt\n([^]*?)^```/gm)].map(([, lines]) => lines);
  fs.writeFileSync(path.join(cwd, "recipe.gbt"), blocks.join(""));
  const { status, stdout, stderr } = runGbt(["recipe.gbt"], { cwd, env: { GBT_HOME: scratchFolder() } });
  expect([status, stderr]).toEqual([0, ""]);
  // The area of the line, 106.45 K km/s, times 1 + (0.2° / 0.14512°)² for the size of the cloud in beams.
  assertClose(Number(/Flux: (\S+) K km\/s/.exec(stdout)[1]), 308.6, 3);
  expect(page).toContain(/^Wrote cube.fits.*/m.exec(stdout)[0]);
});
