import type { RecordSource } from "../../sdfits/record-source";
import type { Pointing } from "../../sky/coordinates";
import { UserError } from "../../support/user-error";
import { fieldNames } from "./select-rows";

/** Where a field lies: at its target if it has one, and otherwise where its first record points. */
export function fieldPointing(source: RecordSource, fieldId: number): Pointing {
  const names = fieldNames(source);
  if (fieldId >= names.length)
    throw new UserError(
      `phasecenter: there is no field ${fieldId}.`,
      `Choose from 0 to ${names.length - 1}, or give a position.`,
    );
  const header = source.header(source.texts("source").indexOf(names[fieldId]));
  const hasTarget = header.target_longitude !== 0 || header.target_latitude !== 0;
  return hasTarget
    ? { ...header, longitude_axis: header.target_longitude, latitude_axis: header.target_latitude }
    : header;
}
