import { mapReader, numberColumn } from "../virtual-columns";
import { assumeUnits, type Dialect } from "./dialect";

/** Parkes, Mopra and the other telescopes whose files the ATNF's software writes. */
export const parkes: Dialect = {
  recognizes: ({ columns }) =>
    /^(ATPKS|ATMOPRA|PARKES|MOPRA)/i.test(columns.firstText("TELESCOP")) ||
    ["CYCLE", "BEAM", "IF"].every((name) => columns.find(name)),

  translate({ columns }) {
    for (const [name, stored] of Object.entries({ INT: "CYCLE", FDNUM: "BEAM", IFNUM: "IF" })) {
      const fromOne = columns.numbers(stored);
      columns.supply(name, fromOne && numberColumn(mapReader(fromOne, (number) => number - 1)));
    }
    assumeUnits(columns, { TAMBIENT: "C", PRESSURE: "Pa", HUMIDITY: "%" });
  },
};
