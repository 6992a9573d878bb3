import { J2000 } from "../../measurement-set/records/header-fields";
import type { MeasurementSet } from "../../measurement-set/records/measurement-set";
import type { RecordSource } from "../../sdfits/record-source";
import type { Pointing } from "../../sky/coordinates";
import { UserError } from "../../support/user-error";
import { recordLabels } from "./record-labels";

/** A field that no row observes may still mark a centre. */
function setFieldPointing(set: MeasurementSet, fieldId: number): Pointing {
  const field = set.fields[fieldId];
  const row = set.rows.find((each) => set.field(each) === field) ?? set.rows[0];
  const position = set.fieldPosition(field, row);
  if (!position)
    throw new UserError(
      `phasecenter: field ${fieldId} (${field.name}) ` +
        (field.followsEphemeris
          ? "follows an ephemeris table, which gbt cannot read."
          : "has no fixed, valid direction."),
      "Give a position, or leave phasecenter out.",
    );
  const { longitudeDeg: longitude_axis, latitudeDeg: latitude_axis } = position;
  return { ...J2000, longitude_axis, latitude_axis, mjd: set.startMjd(row), site_location: set.antenna(row).location };
}

/** Where a field lies. In SDFITS that is at its target if it has one, and otherwise where its first record points. */
export function fieldPointing(source: RecordSource, fieldId: number): Pointing {
  const names = recordLabels(source).fieldNames;
  if (fieldId >= names.length)
    throw new UserError(
      `phasecenter: there is no field ${fieldId}.`,
      `Choose from 0 to ${names.length - 1}, or give a position.`,
    );
  if (source.measurementSet) return setFieldPointing(source.measurementSet, fieldId);
  const header = source.header(source.texts("source").indexOf(names[fieldId]));
  const hasTarget = header.target_longitude !== 0 || header.target_latitude !== 0;
  return hasTarget
    ? { ...header, longitude_axis: header.target_longitude, latitude_axis: header.target_latitude }
    : header;
}
