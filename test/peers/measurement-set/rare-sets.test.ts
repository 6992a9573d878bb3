import path from "node:path";
import { CASA_PYTHON } from "../../../scripts/peer-python.cjs";
import { SILENT } from "../../../src/quicklook/data-sets";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { grid } from "../../imaging/maps";
import { isFlagged, sample, trackDeg, weight } from "../../measurement-set/layouts";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { runPython } from "../../support/processes";

describe("simulated sets that CASA has written", () => {
  let folder;
  beforeAll(() => {
    folder = scratchFolder();
    runPython(path.join(__dirname, "rare_sets.py"), { folder }, CASA_PYTHON);
  }, 120_000);

  function positionDeg(name, row) {
    const { longitude_axis, latitude_axis } = openRecords(path.join(folder, name), { reporter: SILENT }).header(
      2 * row,
    );
    return [longitude_axis, latitude_axis];
  }

  test.each(["usual-codes.ms", "listed-codes.ms"])("%s, with a frame for each pointing, is all in J2000", (name) => {
    // CASA's Galactic rotation is up to 0.6″ from the standard one.
    for (const row of [0, 1, 2, 3]) assertClose(positionDeg(name, row), trackDeg(row + 0.05, 0), 0.6 / 3600);
  });

  test("with no pointings, the spectra lie at their field", () => {
    assertClose(positionDeg("unpointed.ms", 3), [83.8, -5.4], 1e-9);
    expect(grid(path.join(folder, "unpointed.ms"), { spw: "0" }).warnings[0]).toMatch(/POINTING table is empty/);
  });

  test("a window of one channel is gridded", () => {
    const { data } = grid(path.join(folder, "plain.ms"), { spw: "1", stokes: "XX", imsize: 1, cell: "5arcmin" });
    const rows = [...Array(10).keys()].map((i) => 10 + i).filter((row) => !isFlagged(row, 0, 0));
    const paired = (row) => 1 / (1 / weight(row, 0) + 1 / weight(row, 1));
    const sumOf = (term) => rows.reduce((sum, row) => sum + term(row), 0);
    assertClose(data, [sumOf((row) => paired(row) * sample(row, 0, 0)) / sumOf(paired)], 1e-4);
  });

  test("a field that follows an ephemeris is named, and cannot be the centre", () => {
    const comet = path.join(folder, "comet.ms");
    expect(grid(comet, { spw: "0" }).warnings[0]).toMatch(/field 0 follows an ephemeris table/);
    assertUserError(() => grid(comet, { spw: "0", phasecenter: 0 }), /follows an ephemeris table/);
  });
});
