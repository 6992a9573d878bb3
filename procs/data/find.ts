import { defineCommand, selectionOptions, text, texts, toggle, UserError, type Workspace } from "../../src/index";
import { keepOption } from "../parts/records";
import { stackMatches } from "./stack";

const column = text({ help: "An index column, or a prefix that only one has.", optional: true });

/** GUIDE's 7.4 arrives as a float32, with digits that were never typed. */
function asTyped(value: string): string {
  const number = Number(value);
  if (Number.isInteger(number) || Math.fround(number) !== number || String(number) !== value) return value;
  const digits = [1, 2, 3, 4, 5, 6, 7, 8].find((count) => Math.fround(Number(number.toPrecision(count))) === number);
  return String(Number(number.toPrecision(digits ?? 9)));
}

function criteriaOf({ g }: Workspace): Record<string, string> {
  return Object.fromEntries(Object.entries(g.find).filter(([name, value]) => name in selectionOptions && value !== ""));
}

export const setfind = defineCommand({
  name: "setfind",
  summary: "Remember a criterion for find.",
  args: {
    column,
    value: texts({ help: "A value, values, or text such as '3:9'. It is asked for if left out.", optional: true }),
    upto: text({ help: "The other end of a range of numbers.", optional: true }),
  },
  options: { append: toggle({ help: "Add to the column's criterion instead of replacing it." }) },
  examples: ["setfind, 'scan', 152, 154", "setfind, 'pol', 'XX'", "setfind, 'scan', 157, /append"],
  run({ g, input, console }, { column: typed, value, upto, append }) {
    const name = input.columnNamed(typed ?? console.ask("Column: "));
    const given = (value ?? [console.ask(`Value of ${name}: `).trim()]).map(asTyped).join(",");
    if (upto !== undefined && ![given, upto].every((end) => Number.isFinite(Number(end)))) {
      throw new UserError(
        `A range needs two numbers, not '${given}' and '${upto}'.`,
        "Give other values with /append.",
      );
    }
    const criterion = upto === undefined ? given : `${given}:${asTyped(upto)}`;
    input.columnNamed(name, criterion);
    g.find[name] = append && g.find[name] ? `${g.find[name]},${criterion}` : criterion;
  },
});

export const clearfind = defineCommand({
  name: "clearfind",
  summary: "Forget one of find's criteria, or all.",
  args: { column },
  examples: ["clearfind", "clearfind, 'scan'"],
  run({ g, input }, { column: typed }) {
    for (const name of typed === undefined ? Object.keys(g.find) : [input.columnNamed(typed)]) g.find[name] = "";
  },
});

export const listfind = defineCommand({
  name: "listfind",
  summary: "Print find's criteria.",
  args: { column },
  examples: ["listfind", "listfind, 'scan'"],
  run(workspace, { column: typed }) {
    const name = typed === undefined ? undefined : workspace.input.columnNamed(typed);
    const criteria = name === undefined ? criteriaOf(workspace) : { [name]: workspace.g.find[name] };
    const lines = Object.entries(criteria).map(([key, value]) => `${key.toUpperCase()} ${value || "(not set)"}`);
    workspace.console.print(lines.join("\n") || "No criteria are set.");
    return criteria;
  },
});

export const find = defineCommand({
  name: "find",
  summary: "Fill the stack with the records that meet the criteria of setfind.",
  options: { append: toggle({ help: "Keep what is on the stack." }), ...keepOption },
  examples: ["find", "find, /append"],
  run(workspace, { append, keep }) {
    if (!append) workspace.stack.clear();
    return stackMatches(workspace, criteriaOf(workspace), { keep });
  },
});
