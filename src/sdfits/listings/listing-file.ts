import { asToggle, checkedOptions } from "../../support/arguments";
import { writeFileAtomically } from "../../support/disk/atomic-file";
import { explainingFileErrors } from "../../support/file-errors";
import { fileStart, isFitsFile } from "../../support/disk/file-start";
import { UserError } from "../../support/user-error";
import { isFitsName } from "../file-names";
import { INDEX_COLUMNS } from "../read/index-columns";

const MAX_TITLE_BYTES = 4096;
const SUMMARY_START = /^ +Scan +Source +Vel +Proc .*\n-{79,}\n/;

/** The options of `saveListing`. */
export interface SaveListingOptions {
  /** Also replace a text file that is not a listing. A FITS file is never replaced. */
  readonly overwrite?: boolean;
}

/**
 * Writes a listing or summary to a text file. Scripts write the same listing run after run, so an earlier one, ours or
 * GBTIDL's, is replaced unasked.
 */
export function saveListing(file: string, text: string, options: SaveListingOptions = {}): void {
  const { overwrite = false } = checkedOptions("saveListing", options, { overwrite: asToggle });
  explainingFileErrors("write", file, () => {
    if (isFitsName(file) || isFitsFile(file)) {
      throw new UserError(
        `${file} names a FITS file, and this is where the listing would be written.`,
        "Name a text file; to look at other data, use filein first.",
      );
    }
    if (!overwrite && !isReplaceable(fileStart(file, MAX_TITLE_BYTES)))
      throw new UserError(`${file} exists, and is not a listing.`, "Choose another name, or add /overwrite.");
  });
  writeFileAtomically(file, text === "" ? "" : `${text}\n`);
}

/** A list's title line is names of columns, in capitals and cut to their widths. */
function isReplaceable(start: string): boolean {
  const isTitle = (word: string) =>
    /^#?[A-Z][A-Z2]{2,}$/.test(word) &&
    INDEX_COLUMNS.some((column) => column.startsWith(word.replace("#", "").toLowerCase()));
  return start === "" || SUMMARY_START.test(start) || start.split("\n")[0].trim().split(/ +/).every(isTitle);
}
