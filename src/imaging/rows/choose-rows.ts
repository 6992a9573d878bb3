import type { Reporter } from "../../support/reporter";
import type { RecordSubset, RowSelection } from "../options";
import { mapRows, type MapRow, type PointingColumn } from "./map-rows";
import { distinctRows, type Part } from "./parts";
import { polarizationAxis, type PolarizationAxis } from "./polarization-axis";
import { selectRows } from "./select-rows";

export interface ChosenRows {
  readonly rows: readonly MapRow[];
  readonly parts: readonly Part[];
  readonly polarizations: PolarizationAxis;
}

/** Applies the selection and `stokes` to the inputs. */
export function chooseRows(
  inputs: readonly RecordSubset[],
  selection: RowSelection,
  pointing: PointingColumn,
  reporter: Reporter,
): ChosenRows {
  const selected = selectRows(inputs, selection, reporter).map((rows) => mapRows(rows, pointing));
  const present = new Set<string>();
  for (const rows of selected) for (const row of rows) present.add(row.polarization);
  const polarizations = polarizationAxis(selection.stokes ?? "", present, reporter);
  const wanted = new Set([...present].filter((polarization) => polarizations.indexOf(polarization) >= 0));
  const ofWanted = selected.map((rows) => rows.filter((row) => wanted.has(row.polarization)));
  return { ...distinctRows(ofWanted, reporter), polarizations };
}
