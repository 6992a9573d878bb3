import {
  bufferOrContainer,
  defineCommand,
  filePath,
  formatHeader,
  formatListing,
  formatSummary,
  integer,
  requireRecords,
  saveListing,
  selectionOptions,
  selectRecords,
  summaryRows,
  text,
  texts,
  toggle,
  UserError,
  type OptionValues,
  type Workspace,
} from "../../src/index";
import { keepOption, recordsOf } from "../parts/records";

const overwriteOption = { overwrite: toggle({ help: "Replace a file that is not an earlier listing." }) };

/** Scripts name the terminal as a file. */
function deliver(workspace: Workspace, listing: string, file: string | undefined, overwrite?: boolean): void {
  if (file !== undefined && file !== "/dev/tty") saveListing(file, listing, { overwrite });
  else if (listing !== "") workspace.console.print(listing);
}

export const summary = defineCommand({
  name: "summary",
  summary: "Print a line for each scan of the input.",
  details:
    "Source, velocity (km/s), rest frequency (GHz) and pointing are those of the scan's first record. A scan " +
    "number that was used twice has two lines. The banks of one scan share a line.",
  args: { file: filePath({ help: "Write the text to this file instead.", optional: true }) },
  options: {
    bscan: integer({ help: "The lowest scan to show." }),
    escan: integer({ help: "The highest scan to show." }),
    ...overwriteOption,
  },
  examples: ["summary", "summary, bscan=152, escan=155", "summary, 'scans.txt'"],
  run(workspace, { file, bscan, escan, overwrite }) {
    const { source } = workspace.input;
    const scans = source.scans.filter(({ scan }) => scan >= (bscan ?? -Infinity) && scan <= (escan ?? Infinity));
    if (bscan !== undefined && escan !== undefined && bscan > escan) {
      throw new UserError(`bscan (${bscan}) is above escan (${escan}).`, "Swap them.");
    }
    if (scans.length === 0 && source.recordCount > 0) requireRecords(source, { scan: `${bscan ?? ""}:${escan ?? ""}` });
    const rows = summaryRows(source, scans);
    deliver(workspace, formatSummary(rows), file, overwrite);
    return rows;
  },
});

export const listOptions = {
  ...selectionOptions,
  ...keepOption,
  columns: texts({ help: "The columns to show: an array, or a list with commas. listcols names them." }),
  sortcol: text({ help: "Sort by this column." }),
  verbose: toggle({ help: "Show every column." }),
  user: toggle({ help: "Show the columns named in !g.user_list_cols." }),
  file: filePath({ help: "Write the text to this file instead." }),
  ...overwriteOption,
};

/** Lists those of some records that match, and returns their numbers. */
export function listRecords(workspace: Workspace, among: Int32Array, values: OptionValues<typeof listOptions>) {
  const { file, overwrite, user, keep, columns, ...selection } = values;
  if (user && !columns && workspace.g.user_list_cols.trim() === "") {
    throw new UserError("!g.user_list_cols is empty.", "Set it first, as in !g.user_list_cols = 'scan,source'.");
  }
  const source = recordsOf(workspace, keep);
  const records = selectRecords(source, selection, {
    among,
    reporter: workspace.console,
    whenNone: (why) => workspace.console.note(why),
  });
  const style = { ...values, columns: columns ?? (user ? [workspace.g.user_list_cols] : undefined) };
  deliver(workspace, formatListing(source, records, style), file, overwrite);
  return records;
}

export const list = defineCommand({
  name: "list",
  summary: "Print a line for each matching record.",
  args: {
    start: integer({ min: 0, help: "The first record number.", default: 0 }),
    finish: integer({ min: 0, help: "The last record number.", optional: true }),
  },
  options: listOptions,
  examples: ["list", "list, 0, 9", "list, scan='152:153', pol='XX', columns='index,scan,int,tsys', sortcol='tsys'"],
  run(workspace, { start, finish, ...values }) {
    const source = recordsOf(workspace, values.keep);
    const isLimited = start > 0 || finish !== undefined;
    const among = isLimited ? requireRecords(source, { index: `${start}:${finish ?? ""}` }) : selectRecords(source, {});
    return listRecords(workspace, among, values);
  },
});

export const listcols = defineCommand({
  name: "listcols",
  summary: "Print the names of the columns that can be listed and selected by.",
  examples: ["listcols"],
  run(workspace) {
    const names = workspace.input.columns.map((name) => name.toUpperCase());
    workspace.console.print(names.join("\n"));
    return names;
  },
});

export const header = defineCommand({
  name: "header",
  summary: "Print the header of a spectrum.",
  details: "A position that is not stored as right ascension and declination is shown converted to J2000.",
  args: { buffer: bufferOrContainer({ help: "The buffer or container.", default: 0 }) },
  examples: ["header", "header, 1"],
  run(workspace, { buffer }) {
    workspace.requireLineMode("header");
    const block = formatHeader(workspace.buffer(buffer));
    workspace.console.print(block);
    return block;
  },
});
