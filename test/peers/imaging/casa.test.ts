import fs from "node:fs";
import path from "node:path";
import { CASA_PYTHON } from "../../../scripts/peer-python.cjs";
import { SMALL_MAP, fileOf, grid, strewnRows } from "../../imaging/maps";
import { scratchFolder } from "../../support/files";
import { runPython } from "../../support/processes";

const ROUNDING = { valueError: 1e-6, weightError: 1e-5 };
// CASA tabulates a kernel in steps of 0.01 pixel and takes the entry below, which shifts a weight by up to 2%.
const CASA_KERNEL_TABLE = { valueError: 5e-3, weightError: 2e-2 };

const CASES = [
  [{ gridfunction: "BOX" }, ROUNDING],
  // CASA's weight image still counts the clipped samples.
  [{ gridfunction: "BOX", clipminmax: true }, { valueError: ROUNDING.valueError }],
  [{ gridfunction: "SF" }, CASA_KERNEL_TABLE],
  [{ gridfunction: "SF", convsupport: 5, projection: "TAN" }, CASA_KERNEL_TABLE],
  [{ gridfunction: "GAUSS" }, CASA_KERNEL_TABLE],
  [{ gridfunction: "GAUSS", gwidth: "90arcsec", truncate: "4pixel" }, CASA_KERNEL_TABLE],
  [{ gridfunction: "GJINC" }, CASA_KERNEL_TABLE],
];

const isInstalled = fs.existsSync(path.join(CASA_PYTHON, "../../installed-requirements.txt"));

(isInstalled ? describe : describe.skip)("CASA's sdimaging, on noise with unequal weights and blanks", () => {
  let results;
  beforeAll(() => {
    const rows = strewnRows(1500, 4);
    rows.forEach((row, i) => i % 5 === 0 && (row.data[i % 4] = NaN));
    const file = fileOf(rows);
    const cases = CASES.map(([kernel]) => ({ ...SMALL_MAP, imsize: [24, 22], ...kernel })).map((parameters) => [
      grid([file], parameters).outfile,
      parameters,
    ]);
    results = runPython(
      path.join(__dirname, "casa_sdimaging.py"),
      { folder: scratchFolder(), rows: file, cases },
      CASA_PYTHON,
    );
  });

  test.each(CASES.map((entry, index) => [...entry, index]))("%j", (_kernel, limits, index) => {
    expect(results[index].usedFraction).toBeGreaterThan(0.2);
    for (const [name, limit] of Object.entries(limits)) expect(results[index][name]).toBeLessThan(limit);
  });
});
