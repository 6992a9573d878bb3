import {
  chooseScan,
  defineCommand,
  flagOptions,
  integer,
  output,
  requireRecords,
  selectionOptions,
  selectRecords,
} from "../../src/index";
import { instanceOptions, keepOption, recordsOf } from "../parts/records";

export const get = defineCommand({
  name: "get",
  summary: "Read the first record that matches into buffer 0, uncalibrated.",
  options: { ...selectionOptions, ...flagOptions },
  examples: ["get, index=3", "get, scan=152, plnum=0, int=1, cal='F'"],
  run(workspace, values) {
    const source = workspace.input.records;
    const records = requireRecords(source, values, { reporter: workspace.console, groupByFile: true });
    workspace.replaceCurrent(workspace.input.fetch(source, records, values));
  },
});

export const getrec = defineCommand({
  name: "getrec",
  summary: "Read a record into buffer 0 by its number, uncalibrated.",
  args: { index: integer({ help: "The record number, from 0, as list shows it." }) },
  options: flagOptions,
  examples: ["getrec, 0", "getrec, 3, /skipflag"],
  run(workspace, { index, ...flags }) {
    workspace.replaceCurrent(workspace.input.fetch(workspace.input.records, [index], flags));
  },
});

export const getscan = defineCommand({
  name: "getscan",
  summary: "Read the first record of a scan into buffer 0, uncalibrated.",
  args: { scan: integer({ help: "The scan number." }) },
  options: { ...instanceOptions, ...flagOptions },
  examples: ["getscan, 152", "getscan, 152, instance=0"],
  run(workspace, values) {
    const source = workspace.input.records;
    const { records, occurrenceCount } = chooseScan(source, values);
    const spectrum = workspace.input.fetch(source, records, values);
    if (occurrenceCount > 1 && values.instance === undefined) {
      const taken = `the first, of ${spectrum.timestamp}, is taken`;
      workspace.console.warn(`Scan ${values.scan} occurs ${occurrenceCount} times; ${taken}. Choose with instance=.`);
    }
    workspace.replaceCurrent(spectrum);
  },
});

export const getchunk = defineCommand({
  name: "getchunk",
  kind: "function",
  summary: "Return every matching record as an array of containers, or -1. The buffers are untouched.",
  details: "A list gives its records in its own order: scan=[221, 220] puts scan 221 first. Files come in name order.",
  options: {
    ...selectionOptions,
    ...flagOptions,
    ...keepOption,
    count: output({ help: "How many records match.", type: "int32", fallback: 0 }),
    indicies: output({ help: "Their record numbers, or -1. GBTIDL spells it so.", type: "int32", fallback: -1 }),
  },
  returns: "int32",
  examples: ["rows = getchunk(scan=152, plnum=0, count=n)"],
  run(workspace, values, call) {
    const source = recordsOf(workspace, values.keep);
    const records = selectRecords(source, values, { reporter: workspace.console, groupByFile: true });
    call.outputs.count = records.length;
    call.outputs.indicies = records.length > 0 ? records : -1;
    return records.length > 0 ? workspace.input.fetchAll(source, records, values) : -1;
  },
});
