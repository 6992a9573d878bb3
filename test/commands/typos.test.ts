import * as gbt from "../../src/index";
import { listenToReports } from "../../src/support/reporter";
import { assertUserError } from "../support/assertions";
import { createSession } from "../support/session";

const { defineCommand, defineEdit, integer, output, parameter, toggle } = gbt;
const help = "The width.";
const sound = { name: "mine", summary: "Do it.", run: () => 7 };

function warningsOf(declare) {
  const warnings = [];
  const stop = listenToReports({ warn: (message) => warnings.push(message), progress() {} });
  try {
    declare();
  } finally {
    stop();
  }
  return warnings;
}

test.each(
  "anything bufferNumber bufferOrContainer colour container filePath integer integers real reals text texts workingSet".split(
    " ",
  ),
)("%s warns of a misspelt setting, and of no sound one", (maker) => {
  expect(warningsOf(() => gbt[maker]({ help, defualt: 1 }))).toEqual([
    expect.stringMatching(/'The width.' has a field defualt, which is ignored. Did you mean default\?/),
  ]);
  expect(warningsOf(() => gbt[maker]({ help, default: 1, optional: true }))).toEqual([]);
});

test.each([
  ["a choice's default", () => gbt.choice(["a"], { help, defualt: "a" }), /defualt.*mean default/],
  ["a limit on text", () => gbt.text({ help, max: 3 }), /field max/],
  ["a default for a toggle", () => toggle({ help, default: true }), /field default/],
  ["an output's value", () => output({ help, onSucess: 1 }), /mean onSuccess/],
  [
    "a setting of the user's own kind",
    () => parameter({ expects: "x", coerce: String }, { help, defualt: 1 }),
    /mean default/,
  ],
  [
    "a command's keywords",
    () => defineCommand({ ...sound, optoins: {} }),
    /command mine has a field optoins.*mean options/,
  ],
  [
    "an edit's keywords",
    () => defineEdit({ name: "mine", summary: "", twin: "dcmine", edit: (s) => s, optoins: {} }),
    /optoins/,
  ],
])("a mistake in %s is warned of", (_, declare, message) => {
  expect(warningsOf(declare)).toEqual([expect.stringMatching(message)]);
});

test("a kind of the user's own may have settings of its own", () => {
  expect(warningsOf(() => parameter({ expects: "x", coerce: String }, { help, unit: "K" }))).toEqual([]);
});

test("a declaration with a field of the user's own still runs", () => {
  let mine;
  warningsOf(() => (mine = defineCommand({ ...sound, author: "me", kind: "Function" })));
  const { commands, workspace } = createSession({ modules: [{ mine }] });
  expect(commands.find("mine", "function").run(workspace)).toBe(7);
});

test.each([
  [() => defineCommand({ ...sound, kind: "func" }), /kind of mine cannot be 'func'/],
  [() => defineCommand({ ...sound, returns: "float" }), /cannot be 'float'/],
  [() => defineCommand({ ...sound, args: { width: integer } }), /width in the args of mine cannot be/],
  [() => output({ help, type: "long" }), /cannot be 'long'/],
  [() => integer({ help, min: "one" }), /min cannot be 'one'/],
  [() => integer(help), /settings of a parameter cannot be 'The width.'/],
])("what could not work is refused: %#", (declare, message) => assertUserError(declare, message));

test("a handler may give all its values as the options of a library call", () => {
  const mine = defineCommand({
    ...sound,
    options: { style: gbt.text({ help }), other: toggle({ help }) },
    run: ({ plotter }, values) => plotter.setLook(values),
  });
  const { guide, workspace } = createSession({ modules: [{ mine }] });
  guide.runLine("mine, style='Points', /other").next();
  expect(workspace.plotter.state.style).toBe("points");
  expect(workspace.plotter.state).not.toHaveProperty("other");
});
