import fs from "node:fs";
import path from "node:path";
import { CASA_PYTHON } from "../../../scripts/peer-python.cjs";
import { TO_J2000 } from "../../../src/measurement-set/records/casa-frames";
import { Table } from "../../../src/measurement-set/tables/table";
import { siteFromGeocentric } from "../../../src/sky/geodetic";
import { directionOf, separationDeg } from "../../../src/sky/vectors";
import { grid } from "../../imaging/maps";
import { differences } from "../../measurement-set/cubes";
import { scratchFolder } from "../../support/files";
import { runPython } from "../../support/processes";

const LAYOUTS = ["standard", "big-endian", "incremental", "tiled", "shared-tiles", "tiled-column", "edited"];
const SETS = [...LAYOUTS, "simulated", "split", "transformed"].map((name) => `${name}.ms`);
const SUBTABLES = ["POINTING", "SPECTRAL_WINDOW", "FIELD", "STATE", "ANTENNA", "SOURCE", "HISTORY"];
const TABLES = [...SETS, ...["standard.ms", "split.ms"].flatMap((set) => SUBTABLES.map((name) => `${set}/${name}`))];

const MAP = {
  imsize: [9, 9],
  cell: "9arcsec",
  phasecenter: "J2000 83.8deg -5.4deg",
  spw: "0",
  stokes: "I",
  outframe: "topo",
  interpolation: "nearest",
  minweight: 0,
};

/** Values relative to the peak, and weights each to itself. */
const ROUNDING = { value: 1e-6, weight: 1e-5 };
/** A row can fall on the next of CASA's steps of 0.01 pixel: at the kernel's edge, or after a change of frame. */
const KERNEL_STEP = { value: 5e-3, weight: 2e-2 };

/** The sets, and what differs from MAP. The samples jump from row to row, so one row in the wrong pixel shows. */
const CUBES = [
  ["standard.ms", {}],
  ["standard.ms", { stokes: "XXYY" }],
  ["standard.ms", { stokes: "YY", antenna: "PM02" }],
  ["standard.ms", { spw: "1", stokes: "XX" }],
  ["standard.ms", { field: "SK*", intent: "" }],
  ["standard.ms", { scan: "3~4", intent: "*OFF_SOURCE*" }],
  ["standard.ms", { intent: "CALIBRATE_WVR*", phasecenter: 1 }],
  ["standard.ms", { pointingcolumn: "target" }],
  ["standard.ms", { pointingcolumn: "encoder" }],
  ["standard.ms", { pointingcolumn: "pointing_offset" }],
  ["standard.ms", { pointingcolumn: "source_offset" }],
  ["standard.ms", { timerange: "2020/02/09/23:59:20~2020/02/10/00:01:00", stokes: "XXYY" }],
  ["standard.ms", { timerange: "23:59:10+0:0:30", stokes: "XX" }],
  ["big-endian.ms", {}],
  ["incremental.ms", {}],
  ["tiled.ms", { stokes: "XXYY" }],
  ["tiled.ms", { stokes: "XX" }],
  ["shared-tiles.ms", {}],
  ["edited.ms", {}],
  ["standard.ms", { gridfunction: "SF" }],
  ["big-endian.ms", { gridfunction: "GJINC" }],
  ["tiled.ms", { gridfunction: "GAUSS" }, KERNEL_STEP],
  ["tiled-column.ms", { gridfunction: "SF" }, KERNEL_STEP],
  // CASA's weights add up the channels that it averages, and still count the samples that it clips.
  ["tiled.ms", { width: "3", nchan: 4 }, { value: ROUNDING.value }],
  ["standard.ms", { clipminmax: true }, { value: ROUNDING.value }],
  ["standard.ms", { timerange: ">23:59:40", stokes: "XX" }],
  ["standard.ms", { spw: "0:2~4;8~9", start: "0", nchan: 12 }],
  ["split.ms", {}],
  ["transformed.ms", { outframe: "lsrk" }],
  ["standard.ms incremental.ms", { antenna: ["0", "1"] }],
];

const isInstalled = fs.existsSync(path.join(CASA_PYTHON, "../../installed-requirements.txt"));

(isInstalled ? describe : describe.skip)("sets that CASA has just written", () => {
  let folder;
  let casa;
  beforeAll(() => {
    folder = scratchFolder();
    const cubes = CUBES.map(([sets, changes]) => ({ infiles: sets.split(" "), ...MAP, ...changes }));
    runPython(path.join(__dirname, "variants.py"), { folder, tables: TABLES, cubes }, CASA_PYTHON);
    casa = JSON.parse(fs.readFileSync(path.join(folder, "listing.json"), "utf8"));
  }, 600_000);

  test.each(TABLES)("every cell of %s is as casatools reads it", (name) => {
    const table = new Table(path.join(folder, name));
    const cellsOf = (title) => {
      if (table.holdsText(title)) return table.texts(title);
      const column = table.column(title);
      return Array.from({ length: table.rowCount }, (_, row) => {
        const shape = column.cell(row)?.shape;
        if (!shape) return null;
        return shape.length === 0 ? column.number(row) : { shape, values: Array.from(column.array(row)) };
      });
    };
    const titles = Object.keys(casa.cells[name]);
    expect(titles.length).toBeGreaterThan(4);
    for (const title of titles) expect({ [title]: cellsOf(title) }).toEqual({ [title]: casa.cells[name][title] });
    table.files.close();
  });

  test.each([...TO_J2000.keys()])("directions in %s turn into CASA's J2000, from 2009 to 2025", (name) => {
    const directions = casa.directions.filter(({ frame }) => frame === name);
    expect(directions).toHaveLength(10);
    for (const { mjd, positionM, given, j2000 } of directions) {
      const site = {
        location: siteFromGeocentric(positionM),
        geocentricLatitudeDeg: directionOf(positionM).latitudeDeg,
      };
      // For these two we keep the standard rotations, which agree with astropy.
      const limitArcsec = ["B1950", "GALACTIC"].includes(name) ? 0.6 : 0.05;
      expect(3600 * separationDeg(TO_J2000.get(name)(given, mjd, site), j2000)).toBeLessThan(limitArcsec);
    }
  });

  test.each(CUBES.map(([sets, changes, limits = ROUNDING], index) => [sets, changes, limits, index]))(
    "sdimaging of %s with %j",
    (sets, changes, limits, index) => {
      const infiles = sets.split(" ").map((name) => path.join(folder, name));
      const found = differences(grid(infiles, { ...MAP, ...changes }), path.join(folder, `cube${index}.fits`));
      expect(found.compared).toBeGreaterThan(40);
      expect(found.unmatched).toBe(0);
      expect(found.value / found.peak).toBeLessThan(limits.value);
      if (limits.weight) expect(found.relativeWeight).toBeLessThan(limits.weight);
    },
  );
});
