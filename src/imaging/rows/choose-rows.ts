import type { PointingColumn } from "../../measurement-set/records/pointing-columns";
import type { Reporter } from "../../support/reporter";
import type { RecordSubset, RowSelection } from "../options";
import { sdfitsRows, type MapRow } from "./map-rows";
import { distinctRows, type Part } from "./parts";
import { polarizationAxis, type PolarizationAxis } from "./polarization-axis";
import { selectRows, type SelectedRows } from "./select-rows";
import { setRows, warnOfOffsetFrame } from "./set-rows";

export interface ChosenRows {
  readonly rows: readonly MapRow[];
  readonly parts: readonly Part[];
  readonly polarizations: PolarizationAxis;
}

/** What gridding needs of some records. */
export function mapRows(rows: SelectedRows, pointing: PointingColumn = "direction"): MapRow[] {
  const set = rows.source.measurementSet;
  return set ? setRows(set, rows, pointing) : sdfitsRows(rows, pointing);
}

/** Applies the selection and `stokes` to the inputs. */
export function chooseRows(
  inputs: readonly RecordSubset[],
  selection: RowSelection,
  pointing: PointingColumn,
  reporter: Reporter,
): ChosenRows {
  const selected = selectRows(inputs, selection, reporter).map((rows) => mapRows(rows, pointing));
  warnOfOffsetFrame(selected[0], pointing, reporter);
  const present = new Set<string>();
  for (const rows of selected) for (const row of rows) present.add(row.polarization);
  const polarizations = polarizationAxis(selection.stokes ?? "", present, reporter);
  const wanted = new Set([...present].filter((polarization) => polarizations.indexOf(polarization) >= 0));
  const ofWanted = selected.map((rows) => rows.filter((row) => wanted.has(row.polarization)));
  return { ...distinctRows(ofWanted, reporter), polarizations };
}
