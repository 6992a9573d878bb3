// How the commands are arranged: a group is a file of procs/, and a heading is one of its folders.
import path from "node:path";
import type { Call, Command } from "../../commands/command";
import { groupsOf } from "../../support/groups";

export type Commands = Call["commands"];

/** The heading of each group in procs/. */
export type GroupHeadings = Readonly<Record<string, string>>;

export interface Group {
  readonly name: string;
  readonly commands: readonly Command[];
}

export interface Heading {
  readonly name: string;
  readonly about: string;
  readonly groups: readonly Group[];
}

/** The headings of the first screen, in the order of a reduction. A folder that is not named here comes after them. */
export const MAIN_HEADINGS = new Map([
  ["data", "open, select, flag"],
  ["calibrate", "calibrate, average"],
  ["analysis", "smooth, fit, measure"],
  ["plot", "axes and overlays"],
  ["imaging", "cubes and maps"],
  ["hardware", "run a spectrometer"],
  ["session", "results, undo, state"],
]);

/** The shell declares these groups itself, outside procs/. */
const SHELL_GROUPS: GroupHeadings = { shell: "session", expressions: "session" };
const OWN_HEADING = "yours";

const byName = (a: { name: string }, b: { name: string }) => (a.name < b.name ? -1 : 1);

/** Groups in alphabetical order, each with its commands in alphabetical order. */
export function commandGroups(commands: Commands): Group[] {
  return groupsOf(commands.all().sort(byName), (command) => commands.groupOf(command))
    .map((members) => ({ name: path.basename(commands.groupOf(members[0])), commands: members }))
    .sort(byName);
}

export function groupNamed(commands: Commands, word: string): Group | undefined {
  return commandGroups(commands).find(({ name }) => name.toLowerCase() === word.toLowerCase());
}

/** Every heading that holds a command. The user's own commands come last. */
export function commandHeadings(commands: Commands, groupHeadings: GroupHeadings): Heading[] {
  const headings = new Map(Object.entries({ ...groupHeadings, ...SHELL_GROUPS }));
  const headingOf = (group: Group) => headings.get(commands.groupOf(group.commands[0])) ?? OWN_HEADING;
  const groups = commandGroups(commands);
  return [...new Set([...MAIN_HEADINGS.keys(), ...headings.values(), OWN_HEADING])]
    .map((name) => ({
      name,
      about: MAIN_HEADINGS.get(name) ?? (name === OWN_HEADING ? "the commands that you have loaded" : ""),
      groups: groups.filter((group) => headingOf(group) === name),
    }))
    .filter((heading) => heading.groups.length > 0);
}
