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

/** What gridding needs of some records. `imaged` holds the polarizations that go into the cube. */
export function mapRows(
  rows: SelectedRows,
  pointing: PointingColumn = "direction",
  imaged = new Set<string>(),
): MapRow[] {
  const set = rows.source.measurementSet;
  if (rows.records.length === 0) return [];
  return set ? setRows(set, rows, pointing, imaged) : sdfitsRows(rows, pointing);
}

/** Applies the selection and `stokes` to the inputs. */
export function chooseRows(
  inputs: readonly RecordSubset[],
  selection: RowSelection,
  pointing: PointingColumn,
  reporter: Reporter,
): ChosenRows {
  const selected = selectRows(inputs, selection, reporter);
  const present = new Set<string>();
  for (const { source, records } of selected) {
    const names = source.textField("polarization");
    for (const record of records) present.add(names[record]);
  }
  const polarizations = polarizationAxis(selection.stokes ?? "", present, reporter);
  const imaged = new Set([...present].filter((polarization) => polarizations.indexOf(polarization) >= 0));
  const rowsOfInputs = selected.map((rows) => {
    const names = rows.source.textField("polarization");
    return mapRows({ ...rows, records: rows.records.filter((record) => imaged.has(names[record])) }, pointing, imaged);
  });
  const distinct = distinctRows(rowsOfInputs, reporter);
  if (distinct.rows[0].offset) warnOfOffsetFrame(distinct.rows, pointing, reporter);
  return { ...distinct, polarizations };
}
