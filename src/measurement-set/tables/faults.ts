import { UserError } from "../../support/user-error";

/** `clause` says what is wrong, as in "it ends early". */
export function damaged(file: string, clause: string): UserError {
  return new UserError(
    `${file} is damaged: ${clause}.`,
    "Copy the whole MeasurementSet again, or have CASA write it anew.",
  );
}

/** `feature` is a noun phrase, as in "the storage manager DyscoStMan". */
export function unsupported(file: string, feature: string): UserError {
  return new UserError(
    `${file} uses ${feature}, which gbt cannot read.`,
    "Write a plain copy with CASA's split or mstransform, and open that.",
  );
}

/** A name from a file, made fit for a message. */
export function shown(name: string): string {
  return name.slice(0, 40).replace(/[^ -~]/g, "?");
}
