// What CASA's selection asks of a record. A MeasurementSet stores all of it; for SDFITS some must be worked out.
import { hasProcedure, isOffPosition, isSky, isVane } from "../../calibration/observing-mode";
import type { MeasurementSet } from "../../measurement-set/records/measurement-set";
import type { RecordSource } from "../../sdfits/record-source";
import { SECONDS_PER_DAY } from "../../sky/time";
import type { Integration } from "./time-ranges";

export const ON_SOURCE = "OBSERVE_TARGET#ON_SOURCE";

export interface RecordLabels {
  /** By field number. */
  readonly fieldNames: readonly string[];
  fieldId(record: number): number;
  antennaName(record: number): string;
  /** A list with commas. It is empty if a MeasurementSet does not say. */
  intent(record: number): string;
  integration(record: number): Integration;
}

/** SDFITS stores no intents, so they follow from the procedure. */
function intentOfRecord(source: RecordSource, record: number): string {
  if (isVane(source, record) || hasProcedure(source, record, ["CALSEQ"])) return "CALIBRATE_ATMOSPHERE#HOT";
  if (isSky(source, record)) return "CALIBRATE_ATMOSPHERE#OFF_SOURCE";
  return isOffPosition(source, record) ? "OBSERVE_TARGET#OFF_SOURCE" : ON_SOURCE;
}

/** Judging a record is slow, so one that is labelled like the last takes its intent. */
function intentReader(source: RecordSource): (record: number) => string {
  const labels = [source.texts("source"), source.texts("procedure"), source.texts("procscan"), source.texts("wcalpos")];
  labels.push(source.textField("switch_state"));
  let last = { record: -1, intent: "" };
  return (record) => {
    if (labels.some((column) => column[record] !== column[last.record]))
      last = { record, intent: intentOfRecord(source, record) };
    return last.intent;
  };
}

/** Sources are numbered from 0 in order of first appearance. */
function sdfitsLabels(source: RecordSource): RecordLabels {
  const names = source.texts("source");
  const fieldNames = [...new Set(names)];
  const ids = new Map(fieldNames.map((name, id) => [name, id]));
  return {
    fieldNames,
    fieldId: (record) => ids.get(names[record]) ?? -1,
    antennaName: (record) => source.value("telescope", record),
    intent: intentReader(source),
    integration(record) {
      const durationS = source.field("duration")[record] || 0;
      return { middleS: source.field("mjd")[record] * SECONDS_PER_DAY + durationS / 2, durationS };
    },
  };
}

function setLabels(set: MeasurementSet): RecordLabels {
  const { rows } = set;
  return {
    fieldNames: set.fields.map(({ name }) => name),
    fieldId: (record) => set.numbers("FIELD_ID")[rows[record]],
    antennaName: (record) => set.antenna(rows[record]).name,
    intent: (record) => set.intent(rows[record]),
    integration: (record) => ({
      middleS: set.numbers("TIME")[rows[record]],
      durationS: set.numbers("INTERVAL")[rows[record]],
    }),
  };
}

export function recordLabels(source: RecordSource): RecordLabels {
  return source.measurementSet ? setLabels(source.measurementSet) : sdfitsLabels(source);
}
