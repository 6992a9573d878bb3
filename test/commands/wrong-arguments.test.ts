// Gives every parameter of every command wrong and awkward values, and runs each command where it has nothing to work on.
// A call may succeed. If it fails, that must be a UserError, with the workspace as it was.
import { inspect } from "node:util";
import { invoke } from "../../src/commands/invoke";
import { Accumulator } from "../../src/spectrum/averaging/accumulator";
import { Continuum } from "../../src/spectrum/continuum";
import { Spectrum } from "../../src/spectrum/spectrum";
import { groupsOf } from "../../src/support/groups";
import { samples, spectrumOf } from "../support/analysis";
import { scratchFolder } from "../support/files";
import { createGuideSession } from "../support/guide";
import { simulatedFile } from "../support/observations";

/** These reach outside the process, to instruments, a browser or a printer, and have their own tests against mocks. */
const isOutward = (group, name) => /^hardware|^plot-page/.test(group) || name === "print_ps";

const awkwardValues = () => [
  ...[0, -1, 0.5, 3, 1e9, -1e9, 1e300, NaN, Infinity, "", "nonsense", "-1 km/s", null, {}],
  ...[[], [1e9, -1e9], [NaN, NaN, NaN], ["a", 1]],
  ...[new Spectrum(), spectrumOf([NaN]), new Continuum(Float32Array.of(1, 2, 3))],
];

const SET_UPS = {
  "with wrong arguments": (file) =>
    `filein,'${file}' & getps,152 & copy,0,1 & accum & keep & nsave,1 & addstack,0,3 & bshape,nfit=1 & autogauss`,
  "with no file and empty buffers": () => "",
  "in continuum mode": () => "cont & set_data_container, data_new(sin(findgen(64)), /continuum)",
  "with a blank spectrum": (file) => `filein,'${file}' & getps,152 & replace,0,999,/blank`,
};

const inputsOf = (parameters = {}) => Object.entries(parameters).filter(([, { role }]) => role === "input");

/** For each argument that a command cannot do without, the first of some ordinary values that it accepts. */
function usualValues(command) {
  const ordinary = [2, [2, 30], spectrumOf(samples(64, (i) => i % 7)), "name", new Accumulator()];
  const needed = inputsOf(command.args).filter(([, { settings }]) => !settings.optional && !("default" in settings));
  return Object.fromEntries(
    needed.map(([name, { coerce, completes }]) => {
      const candidates = [
        ...(/scan/.test(name) ? [152] : []),
        ...(Array.isArray(completes) ? completes : []),
        ...ordinary,
      ];
      return [name, candidates.find((value) => coerce(value) !== undefined)];
    }),
  );
}

/** What commands could write into without replacing it, which a checkpoint would not notice. */
const contentsOf = ({ g }) =>
  JSON.stringify([g.s[0].data.join(), g.s[1].data.join(), g.c[0].data.join(), g.s[0].tsys, g.astack.value.join()]);

function* callsOf(command, sweep, swept) {
  const usual = usualValues(command);
  yield { values: usual };
  for (const [name, parameter] of sweep ? [...inputsOf(command.args), ...inputsOf(command.options)] : []) {
    // Dozens of commands share the keywords of selection and calibration.
    swept.set(parameter, (swept.get(parameter) ?? 0) + 1);
    if (swept.get(parameter) > 2 && !(name in (command.args ?? {}))) continue;
    const values = parameter.isToggle ? [1, "nonsense"] : awkwardValues();
    const isRefused = (value) => parameter.coerce(value) === undefined;
    for (const value of values.filter(isRefused).slice(0, 1))
      yield { values: { ...usual, [name]: value }, refused: [name, parameter] };
    for (const value of values.filter((each) => !isRefused(each))) yield { values: { ...usual, [name]: value } };
  }
}

function faultOf(session, command, { values, refused }) {
  const { workspace } = session;
  const names = Object.keys(command.args ?? {});
  const options = Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)));
  const [before, contents] = [workspace.checkpoint(), contentsOf(workspace)];
  try {
    invoke(
      session,
      command,
      names.map((name) => values[name]),
      options,
    );
    return refused ? "accepted" : undefined;
  } catch (error) {
    if (error.name !== "UserError") return error.stack.split("\n").slice(0, 2).join();
    const text = `${error.message} ${error.remedy}`;
    if (/(?<!is )undefined|\[object/.test(text) || !error.remedy) return text;
    if (refused && !(text.includes(refused[0]) && text.includes(refused[1].expects))) return text;
    return before.changes().length > 0 || contentsOf(workspace) !== contents ? "changed the workspace" : undefined;
  } finally {
    before.restore();
  }
}

const folder = process.cwd();
afterAll(() => process.chdir(folder));

/** With files of its own, because commands that succeed write flags and spectra. */
function sessionIn(situation) {
  process.chdir(scratchFolder());
  Object.assign(process.env, { GBT_HOME: scratchFolder(), SDFITS_DATA: scratchFolder() });
  const session = createGuideSession();
  const file = simulatedFile([{ mode: "OnOff", integrations: 2 }], { firstScan: 152, channelCount: 64, noise: true });
  session.run(SET_UPS[situation](file));
  return session;
}

test.each(Object.keys(SET_UPS))("no command fails badly %s", (situation) => {
  const { commands } = createGuideSession();
  const inward = commands.all().filter((command) => !isOutward(commands.groupOf(command), command.name));
  const swept = new Map();
  const faults = [];
  const sweeps = situation === "with wrong arguments";
  for (const group of sweeps ? groupsOf(inward, (command) => commands.groupOf(command)) : [inward]) {
    const session = sessionIn(situation);
    for (const command of group.map(({ name, kind }) => session.commands.find(name, kind))) {
      for (const call of callsOf(command, sweeps, swept)) {
        const fault = faultOf(session, command, call);
        if (fault) faults.push(`${command.name} ${inspect(call.values).replace(/\s+/g, " ").slice(0, 110)}: ${fault}`);
      }
    }
  }
  expect(faults).toEqual([]);
});
