import { LIGHT_SPEED_MPS } from "../../../sky/doppler";
import { RADIANS_PER_DEGREE } from "../../../sky/vectors";
import { constant, numberColumn, textColumn, type VirtualColumns } from "../virtual-columns";
import { assumeUnits, supplyConstants, type Dialect } from "./dialect";

const FLOAT32_ROUNDING = 3e-7;
const LARGEST_DOPPLER_SHIFT = 0.1;

/** CLASS counts frequency from RESTFREQ in the source's frame. This moves the axis to the frame of its velocity. */
function translateFrequencyOffsets(columns: VirtualColumns, frame = ""): void {
  if (!columns.firstText("CTYPE1").startsWith("FREQ")) return;
  const unit = columns.firstText("CUNIT1") || (columns.find("CRVAL1")?.unit ?? "");
  assumeUnits(columns, { CRVAL1: unit, CDELT1: unit });
  const stepHz = columns.quantity("frequency", "CDELT1");
  const offsetHz = columns.quantity("frequency", "CRVAL1") ?? constant(0);
  const restHz = columns.quantity("frequency", "RESTFREQ") ?? constant(0);
  if (!(Math.abs(offsetHz(0)) < restHz(0) / 2)) return;
  const velocityMps = columns.quantity("velocity", "VELOCITY") ?? constant(0);
  const frequencyHz = (row: number) => restHz(row) * (1 - velocityMps(row) / LIGHT_SPEED_MPS) + offsetHz(row);
  columns.define("CRVAL1", numberColumn(frequencyHz));
  // DELTAV allows for the Doppler factor of the observation, and CDELT1 does not.
  const stepMps = columns.quantity("velocity", "DELTAV") ?? constant(NaN);
  const truerStepHz = (row: number, storedHz: number) => {
    const fromVelocityHz = (-stepMps(row) * restHz(row)) / LIGHT_SPEED_MPS;
    const difference = Math.abs(fromVelocityHz / storedHz - 1);
    return difference > FLOAT32_ROUNDING && difference < LARGEST_DOPPLER_SHIFT ? fromVelocityHz : storedHz;
  };
  columns.define("CDELT1", stepHz && numberColumn((row) => truerStepHz(row, stepHz(row))));
  columns.define("CUNIT1", undefined);
  columns.define("CTYPE1", textColumn(constant(`FREQ${columns.firstText("VELDEF").slice(4) || frame}`)));
}

/** The table that GILDAS CLASS exports. */
export const classExport: Dialect = {
  recognizes: ({ data }) => data.name === "SPECTRUM",

  translate({ columns }) {
    const frame = ["LSR", "HEL", "OBS"].find((name) => columns.find(`VELO-${name}`));
    columns.supply("VELOCITY", columns.find(`VELO-${frame}`, "VLSR"));
    if (frame || columns.find("VLSR")) supplyConstants(columns, { VELDEF: `RADI-${frame ?? "LSR"}` });
    translateFrequencyOffsets(columns, frame && `-${frame}`);
    columns.supply("EXPOSURE", columns.find("OBSTIME"));
    columns.supply("TIME", columns.find("UT"));
    // CDELT2 is the spectrum's offset on the sky from the map's centre.
    const [offsetDeg, latitudeDeg, northDeg] = ["CDELT2", "CRVAL3", "CDELT3"].map(
      (name) => columns.quantity("angle", name) ?? constant(0),
    );
    const cosine = (row: number) => Math.cos((latitudeDeg(row) + northDeg(row)) * RADIANS_PER_DEGREE);
    columns.define(
      "CDELT2",
      numberColumn((row) => offsetDeg(row) / cosine(row)),
    );
  },
};
