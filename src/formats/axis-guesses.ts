// What a table shows of its x column where no title, header or keyword says it. Each guess is announced.
import { VELOCITY_DEFINITIONS, frequencyHz, velocityMps, type VelocityDefinition } from "../sky/doppler";
import { findUnit, type Unit } from "../sky/quantity";
import { X_UNITS } from "../spectrum/axis";
import { UserError } from "../support/user-error";
import { LEAST_ROWS_OF_A_CURVE, TOLERANCE_CHANNELS, type XColumn } from "./column-axis";
import { namesOtherAxis, namesVelocity } from "./column-choice";
import { axisLabel, type AxisLabel } from "./column-labels";
import { CURVATURE_TOLERANCE_CHANNELS, fitSteps } from "./even-channels";
import type { Keywords } from "./fits-keywords";
import type { Column } from "./table";

/** An unlabelled x column that starts above this is taken as Hz, which is what astropy and dysh write. */
const LEAST_BARE_HZ = 1e7;

/** The columns that dysh writes, of which only ECSV and FITS have a header. */
const DYSH_TITLES = ["spectral_axis", "flux", "weight", "mask", "baseline"];

type Warn = (remark: string) => void;

interface Evidence {
  readonly columns: readonly Column[];
  readonly keywords?: Keywords;
  readonly restHz: number;
}

export function assumedUnit(column: string, title: string, label: AxisLabel, values: Float64Array, warn: Warn): Unit {
  const units = X_UNITS.join(", ");
  if (label.strangeUnit || namesOtherAxis(title)) {
    const unknown = `has the unit '${label.strangeUnit}', which gbt does not know`;
    throw new UserError(
      `${column} ${label.strangeUnit ? unknown : "is not a frequency, a velocity or a channel"}.`,
      `The x values must be in one of ${units}. Convert them, choose another xcolumn=, or give unit= if the label is wrong.`,
    );
  }
  const kmps = findUnit("km/s");
  if (kmps && namesVelocity(title) && definitionShownBy(values, kmps)) {
    warn("it gives no unit for its velocities, so they are taken as km/s, in which they fit even steps of frequency");
    return kmps;
  }
  const counts = values[0] <= 1 && values.every((value, i) => value === Math.abs(values[0]) + i);
  const isSpectral = /freq|vel/i.test(title);
  const unit = findUnit(
    counts && !isSpectral ? "channel" : values[0] > LEAST_BARE_HZ && !/vel/i.test(title) ? "Hz" : "",
  );
  if (!unit) throw new UserError(`${column} has no unit.`, `Give unit=, one of ${units}.`);
  if (unit.dimension === "frequency") warn("it gives no unit for its x values, so they are taken as Hz");
  return unit;
}

/** Adds what the rest of the table shows of an axis whose title and header leave its frame or definition open. */
export function completedLabel(
  label: AxisLabel,
  x: XColumn,
  { columns, keywords = {}, restHz }: Evidence,
  warn: Warn,
): AxisLabel {
  if (keywords.VELDEF !== undefined || x.unit.dimension === "channel") return label;
  if (x.unit.dimension === "velocity") {
    const shown = label.veldef ? undefined : definitionShownBy(x.values, x.unit);
    if (shown)
      warn(`it does not define its velocities; they are taken as ${shown}, which makes its channels even in frequency`);
    return { ...label, veldef: label.veldef ?? shown };
  }
  if (label.frame || keywords.SPECSYS !== undefined || keywords.CTYPE1 !== undefined) return label;
  if (DYSH_TITLES.every((title) => columns.some((column) => column.title === title))) {
    warn("it names no frame, so TOPO is assumed, which dysh writes unless set_frame was used; give frame= if it was");
    return { ...label, frame: "TOPO" };
  }
  const twin = matchingVelocities(x, columns, restHz);
  return { ...label, frame: twin?.frame, veldef: label.veldef ?? twin?.veldef };
}

/** Frequencies are in the frame of a column of velocities that they reproduce to a tenth of a channel. */
function matchingVelocities(x: XColumn, columns: readonly Column[], restHz: number): AxisLabel | undefined {
  for (const column of columns.filter(({ isNumeric }) => isNumeric && restHz > 0)) {
    const { unit, frame } = axisLabel(column);
    if (unit?.dimension !== "velocity" || !frame) continue;
    const storedMps = column.values().map((value) => value * unit.size);
    const toleranceMps = Math.abs(storedMps[1] - storedMps[0]) / 10;
    const veldef = VELOCITY_DEFINITIONS.find((each) =>
      storedMps.every(
        (mps, row) => Math.abs(velocityMps(x.values[row] * x.unit.size, restHz, each) - mps) < toleranceMps,
      ),
    );
    if (veldef) return { frame, veldef };
  }
  return undefined;
}

/** The definition under which velocities that are plainly uneven become even steps of frequency, if there is one. */
function definitionShownBy(values: Float64Array, unit: Unit): VelocityDefinition | undefined {
  const missAs = (veldef: VelocityDefinition) =>
    fitSteps(values.map((x) => frequencyHz(x * unit.size, 1, veldef))).worstMiss;
  const radioMiss = missAs("RADIO");
  if (values.length < LEAST_ROWS_OF_A_CURVE || !(radioMiss > CURVATURE_TOLERANCE_CHANNELS)) return undefined;
  return (["OPTICAL", "TRUE"] as const).find((veldef) => missAs(veldef) < Math.min(radioMiss / 4, TOLERANCE_CHANNELS));
}
