// dysh ignores the TUNIT7 column and takes a file's unit from BUNIT. So the primary header has a BUNIT card for as
// long as it is true of every row.
import { findCard, renewChecksums } from "../fits/checksum";
import { readHeaderBytes, writeAt } from "../fits/growing-table";
import { CARD_BYTES, formatCard, type Card } from "../fits/write-header";

/** A container's `units` as astropy spells them, if it has a name for them. */
export function physicalUnit(units: string): string | undefined {
  if (/^(K|T(a|a\*|a'|mb|r\*?))$/i.test(units)) return "K";
  if (/^(counts?|ct)$/i.test(units)) return "ct";
  return /^(mK|m?Jy(\/beam)?)$/.test(units) ? units : undefined;
}

export function unitCard(rowUnits: ReadonlySet<string>): Card {
  const [unit, ...others] = new Set([...rowUnits].map(physicalUnit));
  return ["BUNIT", others.length === 0 ? unit : undefined, "of every row; TUNIT7 gives the scale"];
}

/** Strikes out the file's BUNIT unless it also holds for rows in these units. The primary HDU has no data. */
export function withdrawUnit(descriptor: number, primaryBytes: number, rowUnits: ReadonlySet<string>): void {
  const place = { headerOffset: 0, dataOffset: primaryBytes, rowBytes: 0, rowCount: 0 };
  const header = readHeaderBytes(descriptor, place);
  const offset = findCard(header, "BUNIT");
  if (offset === undefined) return;
  if (header.toString("latin1", offset, offset + CARD_BYTES) === formatCard(unitCard(rowUnits))) return;
  writeAt(descriptor, Buffer.from(formatCard(["COMMENT", "TUNIT7 gives the unit of each row."])), offset);
  renewChecksums(descriptor, place);
}
