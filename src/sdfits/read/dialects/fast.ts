import { SECONDS_PER_DAY, formatDateTime } from "../../../sky/time";
import { constant, mapReader, numberColumn, textColumn } from "../virtual-columns";
import { assumeUnits, supplyConstants, type Dialect } from "./dialect";

/** FAST's files describe no axes. Polarization varies fastest, and FREQ is the frequency of channel 0. */
export const fast: Dialect = {
  recognizes: ({ columns }) => ["FREQ", "CHAN_BW", "UTOBS"].every((name) => columns.find(name)),

  translate({ columns, table, data, warn }) {
    assumeUnits(columns, { FREQ: "MHz", CHAN_BW: "MHz" });
    const inHz = (name: string) => columns.quantity("frequency", name) ?? constant(0);
    const [firstHz, stepHz] = [inHz("FREQ"), inHz("CHAN_BW")];
    const arrayOf = table.arrays(data);
    const channelCount = columns.numbers("NCHAN") ?? ((row: number) => arrayOf(row).count / 4);
    const shape = (row: number) => `(${arrayOf(row).count / channelCount(row)},${channelCount(row)})`;
    columns.supply(`TDIM${data.number}`, textColumn(shape));

    const axes = { CTYPE1: "STOKES", CTYPE2: "FREQ-OBS", CTYPE3: "RA", CTYPE4: "DEC" };
    for (const [name, type] of Object.entries(axes)) columns.define(name, textColumn(constant(type)));
    const values = { CRVAL1: constant(-5), CDELT1: constant(-1), CRPIX1: constant(1), CRPIX2: constant(1) };
    for (const [name, reader] of Object.entries({ ...values, CRVAL2: firstHz, CDELT2: stepHz })) {
      columns.define(name, numberColumn(reader));
    }
    for (const name of ["CRVAL3", "CRVAL4"]) columns.define(name, numberColumn(constant(NaN)));
    warn("FAST keeps its pointing and diode state outside the file, so the frame can only be TOPO");

    const mjd = columns.numbers("UTOBS") ?? constant(0);
    columns.define("DATE-OBS", textColumn(mapReader(mjd, (days) => formatDateTime(Math.floor(days)).slice(0, 10))));
    columns.define("TIME", numberColumn(mapReader(mjd, (days) => (days % 1) * SECONDS_PER_DAY)));
    columns.define(
      "BANDWID",
      numberColumn((row) => Math.abs(stepHz(row)) * channelCount(row)),
    );
    columns.supply(
      "OBSFREQ",
      numberColumn((row) => firstHz(row) + (stepHz(row) * (channelCount(row) - 1)) / 2),
    );
    // As in raw GBT data, a Tsys of 1 stands in until calibration, so that records can be averaged.
    supplyConstants(columns, { TSYS: 1, TELESCOP: "FAST", SITELONG: 106.85667, SITELAT: 25.65294, SITEELEV: 1110 });
  },
};
