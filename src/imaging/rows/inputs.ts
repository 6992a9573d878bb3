import { openRecords } from "../../sdfits/read/open-records";
import type { RecordSource } from "../../sdfits/record-source";
import { withCleanup } from "../../support/cleanup";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { ImagingInput, RecordSubset } from "../options";

export function allRecords(source: RecordSource): RecordSubset {
  return { source, records: Array.from({ length: source.recordCount }, (_, record) => record) };
}

/** Opens the named files for as long as `use` runs; working sets pass through. */
export function withInputs<T>(
  infiles: readonly ImagingInput[],
  reporter: Reporter,
  use: (inputs: RecordSubset[]) => T,
): T {
  if (infiles.length === 0)
    throw new UserError("infiles is empty.", "Name calibrated SDFITS files or MeasurementSets, or give a working set.");
  const opened: RecordSource[] = [];
  const open = (file: string) => {
    const source = openRecords(file, { reporter });
    opened.push(source);
    return allRecords(source);
  };
  return withCleanup(
    () => opened.forEach((source) => source.close()),
    () => use(infiles.map((input) => (typeof input === "string" ? open(input) : input))),
  );
}
