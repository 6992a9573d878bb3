import { constant, keywordColumn, mapReader, numberColumn, textColumn } from "../virtual-columns";
import { supplyConstants, type Dialect } from "./dialect";

/** The Green Bank 20 m telescope, as Skynet writes it. */
export const twentyMetre: Dialect = {
  recognizes: ({ columns }) => ["CALSTATE", "SWPVALID"].every((name) => columns.find(name)),

  translate({ columns, primary }) {
    for (const name of ["OBJECT", "OBSERVER"]) columns.define(name, keywordColumn(primary, name) ?? columns.find(name));
    // No field of a container is meant for these two, and they must stay open to selection.
    const isScience = columns.numbers("SWPVALID") ?? constant(1);
    columns.define("PROCTYPE", textColumn(mapReader(isScience, (valid) => (valid ? "SCIENCE" : "CALIBRATION"))));
    const mode = columns.texts("OBSMODE") ?? constant("");
    columns.supply("PROCSCAN", textColumn(mapReader(mode, (text) => text.split(":")[1]?.toUpperCase() ?? "Unknown")));
    const site = { SITELONG: -79.82552, SITELAT: 38.43685, SITEELEV: 835 };
    for (const [name, value] of Object.entries(site)) columns.define(name, numberColumn(constant(value)));
    supplyConstants(columns, { TELESCOP: "NRAO20" });
  },
};
