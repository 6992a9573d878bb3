import { writeFileAtomically } from "../support/disk/atomic-file";
import { explainingFileErrors } from "../support/file-errors";
import { fileStart } from "../support/disk/file-start";
import { UserError } from "../support/user-error";

/** Every figure of ours names its maker near its start. */
export const CREATOR = "gbt plotter";

const PROBE_BYTES = 1024;

/** Scripts write the same file run after run, so an earlier table or figure, ours or GBTIDL's, is replaced. */
export function writePlotFile(file: string, content: string | Uint8Array, overwrite: boolean): void {
  if (!overwrite && !explainingFileErrors("write", file, () => isReplaceable(file))) {
    throw new UserError(`${file} exists, and the plotter did not write it.`, "Choose another name, or add /overwrite.");
  }
  writeFileAtomically(file, content);
}

function isReplaceable(file: string): boolean {
  const start = fileStart(file, PROBE_BYTES);
  return start === "" || start.includes(CREATOR) || /^Scan: +-?\d|^%!PS[^]*\n%%Creator: IDL/.test(start);
}
