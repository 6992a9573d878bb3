import { mapReader, numberColumn, textColumn } from "../virtual-columns";
import { supplyConstants, type Dialect, type DialectTable } from "./dialect";

/** The dish cannot look more than 20 degrees from the zenith, so a smaller angle than this is a zenith angle. */
const LOWEST_ELEVATION_DEG = 45;

/** The earlier form has no TDIM, and keeps its positions under other names. */
function translateBdfits({ columns, data, warn }: DialectTable): void {
  const lags = columns.numbers("LAGS_IN");
  columns.supply(`TDIM${data.number}`, lags && textColumn(mapReader(lags, (count) => `(${count})`)));
  const rightAscension = columns.find("CRVAL2A");
  if (rightAscension?.unit === "") warn("CRVAL2A names no unit, and is read as degrees, not hours");
  columns.define("CRVAL2", rightAscension ?? columns.find("CRVAL2"));
  columns.define("CRVAL3", columns.find("CRVAL3A", "CRVAL3"));
  const vertical = columns.quantity("angle", "CRVAL3B");
  const toElevation = (deg: number) => (deg < LOWEST_ELEVATION_DEG ? 90 - deg : deg);
  columns.supply("AZIMUTH", columns.find("CRVAL2B"));
  columns.supply("ELEVATIO", vertical && numberColumn(mapReader(vertical, toElevation)));
}

export const arecibo: Dialect = {
  recognizes: ({ columns }) => ["CIMAFITS", "BDFITS"].includes(columns.firstText("EXTNAME")),

  translate(table) {
    const { columns } = table;
    const isEarly = columns.firstText("EXTNAME") === "BDFITS";
    if (isEarly) translateBdfits(table);
    columns.define("SCAN", columns.find(isEarly ? "SCAN_NUMBER" : "SCAN_ID", "SCAN_ID", "SCAN"));
    columns.supply("INT", columns.find("RECNUM", "SUBSCAN", "PATTERN_NUMBER"));
    columns.supply("FEED", columns.find("INPUT_ID"));
    columns.supply("FDNUM", columns.find("INPUT_ID"));
    columns.supply("IFNUM", columns.find("IFN", "IFVAL"));
    supplyConstants(columns, { TSYS: 1, TELESCOP: "ARECIBO", CTYPE2: "RA", CTYPE3: "DEC" });
    supplyConstants(columns, { SITELONG: -66.7528, SITELAT: 18.3442, SITEELEV: 497 });
  },
};
