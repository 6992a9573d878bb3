import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../../support/assertions";
import { ROOT, scratchFolder } from "../../support/files";
import { atEachStep } from "../../support/disk/interrupted-writes";
import { GBT } from "../../support/processes";
import { createSession } from "../../support/session";
import { ONE_PIXEL, fileOf, grid, mapRow, readImage } from "../maps";

const CHANNELS = 4000;
const flatRow = (value) => mapRow(10, 0, new Array(CHANNELS).fill(value));
// Too large for its memory budget, so that the scratch file is written too.
const OPTIONS = { ...ONE_PIXEL, imsize: 7, gridfunction: "PB", minweight: 0, overwrite: true, memorymb: 1 };

/** The one value that fills a cube, after checking that it and its weights are whole. */
function storedValue(outfile) {
  const [cube, weights] = [outfile, `${outfile}.weight`].map((file) => fs.readFileSync(file));
  const lastOffset = 2880 * Math.ceil(cube.indexOf("END     ") / 2880) + 4 * (49 * CHANNELS - 1);
  expect([cube.length % 2880, weights.length % 2880, weights.readFloatBE(lastOffset) > 0]).toEqual([0, 0, true]);
  return Math.round(cube.readFloatBE(lastOffset));
}

describe("replacing a cube", () => {
  let procs, outfile, infiles;
  beforeEach(() => {
    ({ procs, outfile } = grid([flatRow(1)], OPTIONS));
    infiles = fileOf([flatRow(2)]);
  });
  const replace = () => procs.sdimaging({ ...OPTIONS, infiles, outfile, nchan: CHANNELS });

  test("stopped at any step leaves the old cube or the new", () => {
    const seen = [];
    atEachStep(replace, (name) =>
      name !== "writeSync" || seen.length % 40 === 0 ? seen.push(storedValue(outfile)) : seen.push(seen.at(-1)),
    );
    expect([...new Set([...seen, storedValue(outfile)])]).toEqual([1, 2]);
  });

  test.each([0.01, 0.5, 0.995, 1])(
    "with the disk full %d of the way through says so, and leaves only the old files",
    (fraction) => {
      let writes = 0;
      atEachStep(
        () => grid([infiles], OPTIONS),
        (name) => name === "writeSync" && writes++,
      );
      let left = Math.round(fraction * writes);
      const fillDisk = (name) => {
        if (name === "writeSync" && --left === 0) throw Object.assign(new Error("full"), { code: "ENOSPC" });
      };
      expect(() => atEachStep(replace, fillDisk)).toThrow(/the disk is full/);
      expect([storedValue(outfile), fs.readdirSync(path.dirname(outfile))]).toEqual([
        1,
        ["cube.fits", "cube.fits.weight"],
      ]);
    },
  );

  test("killed in earnest leaves the old cube", () => {
    const line = `sdimaging, '${infiles}', outfile='${outfile}', /overwrite`;
    const env = { ...process.env, GBT_HOME: scratchFolder() };
    const { signal } = spawnSync(
      process.execPath,
      ["-r", path.join(ROOT, "test/support/disk/kill-at-write.cjs"), GBT, "-e", line],
      { env },
    );
    expect([signal, storedValue(outfile)]).toEqual(["SIGKILL", 1]);
  });
});

test("a cube of format 1 opens, with the value that minweight had blanked", () => {
  const [stored, outfile] = [path.join(ROOT, "test/formats/cube-1.fits"), path.join(scratchFolder(), "cube.fits")];
  const { procs } = createSession();
  assertClose(procs.channelmap(stored, 1).values, [NaN, 4, 6], 1e-6);
  procs.combinecubes([stored], { outfile, minweight: 0 });
  assertClose(readImage(outfile).data, [1, 3, 5, 2, 4, 6], 1e-6);
});
