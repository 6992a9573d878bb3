import { openRecords } from "../../src/sdfits/read/open-records";

/** The records of a file, and the warnings that it gives. */
export function openWithWarnings(file) {
  const warnings = [];
  const source = openRecords(file, { reporter: { warn: (text) => warnings.push(text), progress: () => undefined } });
  return { source, warnings };
}

export const samplesOf = (source, record, flags) => [...source.readSpectrum(record, flags).data];
export const columnOf = (source, name) => Array.from(source.column(name));
