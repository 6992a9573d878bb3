import { constant, mapRepeating, textColumn, type Reader } from "../virtual-columns";
import { arecibo } from "./arecibo";
import { classExport } from "./class-export";
import type { DialectTable } from "./dialect";
import { fast } from "./fast";
import { supplySiteFromGeocentric } from "./geocentric-site";
import { parkes } from "./parkes";
import { twentyMetre } from "./twenty-metre";

/** GBTIDL's names for the units and scales of the convention and of dysh. */
const UNIT_NAMES = new Map([
  ["TA", "Ta"],
  ["TA*", "Ta*"],
  ["TMB", "Tmb"],
  ["JY", "Jy"],
  ["CT", "Counts"],
]);

/** Kelvins are named by their temperature scale, where the file gives one. */
function unitNames({ columns, data, table }: DialectTable): Reader<string> {
  // A TUNIT7 column stays behind when a program moves DATA to another place.
  const names = [`TUNIT${data.number}`, ...(table.column("TUNIT7") ? ["TUNIT7"] : []), "BUNIT"];
  const unitOf = columns.texts(...names) ?? constant("");
  const scaleOf = columns.texts("TSCALE", "TEMPSCAL") ?? constant("");
  const nameOf = (row: number) => {
    const unit = unitOf(row);
    return (unit === "K" || unit === "") && scaleOf(row).startsWith("T") ? scaleOf(row) : unit;
  };
  return mapRepeating(nameOf, (name) => UNIT_NAMES.get(name.toUpperCase()) ?? name);
}

/** Gives the table's columns the names and meanings of the convention, as the GBT writes it. */
export function translateDialect(table: DialectTable): void {
  const { columns } = table;
  columns.define("TUNIT7", textColumn(unitNames(table)));
  columns.supply("INT", columns.find("INTNUM")); // dysh's name
  const diode = columns.numbers("CALSTATE");
  if (diode)
    columns.define(
      "CAL",
      textColumn((row) => (diode(row) ? "T" : "F")),
    );
  supplySiteFromGeocentric(columns);
  [arecibo, fast, twentyMetre, classExport, parkes].find((dialect) => dialect.recognizes(table))?.translate(table);
}
