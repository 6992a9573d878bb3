import {
  defineCommand,
  integer,
  integers,
  output,
  selectionOptions,
  selectRecords,
  toggle,
  UserError,
  type Selection,
  type Workspace,
} from "../../src/index";
import { listOptions, listRecords } from "./info";
import { keepOption, recordsOf } from "../parts/records";

const INT32 = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** Appends the matching records to the stack, and returns how many there were. */
export function stackMatches(workspace: Workspace, selection: Selection, { keep = false, quiet = false }): number {
  const { console } = workspace;
  const source = recordsOf(workspace, keep);
  const records = selectRecords(
    source,
    selection,
    quiet ? {} : { reporter: console, whenNone: (why) => console.note(why) },
  );
  workspace.stack.append(records);
  if (!quiet) console.print(`Indices added to stack : ${records.length}`);
  return records.length;
}

export const select = defineCommand({
  name: "select",
  summary: "Append the numbers of the matching records to the stack.",
  args: { count: output({ help: "How many were added.", type: "int32", fallback: 0 }) },
  options: { ...selectionOptions, ...keepOption, quiet: toggle({ help: "Print nothing." }) },
  examples: ["select, scan='152:153', pol='XX'", "select, n, source='NGC*', /quiet"],
  run(workspace, values, call) {
    call.outputs.count = stackMatches(workspace, values, values);
  },
});

export const deselect = defineCommand({
  name: "deselect",
  summary: "Remove the numbers of the matching records from the stack.",
  options: { ...selectionOptions, ...keepOption },
  examples: ["deselect, cal='T'"],
  run(workspace, values) {
    const removed = workspace.stack.remove(selectRecords(recordsOf(workspace, values.keep), values));
    workspace.console.print(`Indices removed from stack : ${removed}`);
    return removed;
  },
});

export const addstack = defineCommand({
  name: "addstack",
  summary: "Append a run of integers to the stack.",
  args: {
    first: integer({ ...INT32, help: "The first value." }),
    last: integer({ ...INT32, help: "The last value; the first if left out.", optional: true }),
    step: integer({
      ...INT32,
      help: "The step; 0 means 1. With a positive step, reversed ends are swapped.",
      default: 1,
    }),
  },
  examples: ["addstack, 25", "addstack, 10, 20, 2"],
  run(workspace, { first, last = first, step }) {
    if (step < 0 && last > first) {
      throw new UserError(`A step of ${step} does not lead from ${first} to ${last}.`, "Swap the ends, or the sign.");
    }
    const [start, stride] = [step < 0 ? first : Math.min(first, last), step || 1];
    const count = Math.floor(Math.abs((last - first) / stride)) + 1;
    workspace.stack.requireRoom(count);
    workspace.stack.append(new Int32Array(count).map((_, i) => start + i * stride));
  },
});

export const appendstack = defineCommand({
  name: "appendstack",
  summary: "Append values to the stack.",
  args: { values: integers({ ...INT32, help: "An integer or an array." }) },
  examples: ["appendstack, [3, 5, 8]"],
  run: (workspace, { values }) => workspace.stack.append(values),
});

export const deleteFromStack = defineCommand({
  name: "delete",
  summary: "Remove every stack entry that has one of some values.",
  details: "These are values, not positions. In TypeScript, where delete is reserved, write procs.delete(...).",
  args: { values: integers({ help: "An integer or an array." }) },
  examples: ["delete, 5", "delete, [3, 8]"],
  run(workspace, { values }) {
    workspace.stack.remove(values);
  },
});

export const emptystack = defineCommand({
  name: "emptystack",
  summary: "Empty the stack.",
  options: {
    reset: toggle({ help: "Accepted and not needed: the storage is always freed." }),
    shrink: toggle({ help: "Accepted and not needed: the storage is always freed." }),
  },
  examples: ["emptystack"],
  run: (workspace) => workspace.stack.clear(),
});

export const astack = defineCommand({
  name: "astack",
  kind: "function",
  summary: "Return one stack entry, or all; -1 if there is none.",
  args: { position: integer({ help: "The position, from 0.", optional: true }) },
  options: { count: output({ help: "How many values are returned.", type: "int32" }) },
  returns: "int32",
  examples: ["print, astack(0)", "entries = astack(count=n)"],
  run(workspace, { position }, call) {
    const { entries } = workspace.stack;
    const found =
      position === undefined ? entries.slice() : entries.subarray(position, position < 0 ? position : position + 1);
    call.outputs.count = found.length;
    return found.length === 0 ? -1 : position === undefined ? found : found[0];
  },
});

export const tellstack = defineCommand({
  name: "tellstack",
  summary: "Print the stack.",
  examples: ["tellstack"],
  run(workspace) {
    const { entries } = workspace.stack;
    workspace.console.print(entries.length > 0 ? `[${entries.join(", ")}]` : "The stack is empty.");
    return entries.slice();
  },
});

export const liststack = defineCommand({
  name: "liststack",
  summary: "List the records whose numbers are on the stack.",
  args: {
    start: integer({ min: 0, help: "The first position on the stack.", default: 0 }),
    finish: integer({ min: 0, help: "The last position on the stack.", optional: true }),
  },
  options: listOptions,
  examples: ["liststack", "liststack, 0, 9, columns='index,scan,tsys'"],
  run(workspace, { start, finish = Infinity, ...values }) {
    const { entries } = workspace.stack;
    const chosen = entries.slice(Math.min(start, finish), Math.max(start, finish) + 1);
    if (entries.length === 0) return void workspace.console.note("The stack is empty.");
    if (chosen.length === 0) {
      throw new UserError(`The stack has no position ${start}.`, `Its positions are 0 to ${entries.length - 1}.`);
    }
    const { recordCount } = recordsOf(workspace, values.keep);
    const among = chosen.filter((record) => record >= 0 && record < recordCount);
    if (among.length < chosen.length) {
      const absent = chosen.length - among.length;
      workspace.console.warn(`${absent} of the entries are left out: the records are 0 to ${recordCount - 1}.`);
    }
    return listRecords(workspace, among, values);
  },
});
