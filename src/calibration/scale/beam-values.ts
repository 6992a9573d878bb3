// Keywords that may have a value for each feed, or for each polarization of each feed.
import { isCrossPolarization } from "../../spectrum/averaging/polarizations";
import { UserError } from "../../support/user-error";
import { listOf, type OneOrMore } from "../options";
import { distinctValues, matchingRecords, type ScanRows } from "../scan-rows";

/** The feeds and polarizations of a call, in the order that such a list follows. */
export interface BeamOrder {
  readonly feeds?: OneOrMore;
  readonly plnum?: OneOrMore;
}

export function valueForBeam(name: string, values: readonly number[], rows: ScanRows, order: BeamOrder): number {
  const { source, scan, selection } = rows;
  const feeds = listOf(order.feeds ?? selection.fdnum);
  const feed = feeds.indexOf(selection.fdnum);
  if (values.length === feeds.length) return values[feed];
  const names = source.texts("polarization");
  const records = matchingRecords(source, scan, { ...selection, plnum: undefined });
  const stored = distinctValues(
    source.numbers("plnum"),
    records.filter((record) => !isCrossPolarization(names[record])),
  );
  const plnums = listOf(order.plnum ?? stored.sort((a, b) => a - b));
  if (values.length === feeds.length * plnums.length)
    return values[feed * plnums.length + plnums.indexOf(selection.plnum)];
  throw new UserError(
    `${name} has ${values.length} values, but there are ${feeds.length} feed(s) in ${plnums.length} polarization(s).`,
    "Give one for each feed of fdnum=, or one for each polarization of each feed.",
  );
}
