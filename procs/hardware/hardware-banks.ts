import { HardwareMap, UserError, defineCommand, filePath, integer, load_session, real, texts } from "../../src/index";
import type { Workspace } from "../../src/index";

export const simbanks = defineCommand({
  name: "simbanks",
  summary: "Start simulated spectrometer banks, and command them in place of any real ones.",
  details:
    "Each bank is a process of its own on a free loopback port, and ends with the prompt. All are made active. " +
    "While they run, online follows their scans.",
  args: { count: integer({ min: 1, max: 8, default: 1, help: "How many banks." }) },
  options: {
    speed: real({ min: 1, max: 1e6, default: 1, help: "How many times faster than real time a scan runs." }),
    data: filePath({ help: "The folder for the SDFITS files; a new one under $GBT_HOME/simulated if left out." }),
    seed: integer({ min: 0, max: 1e9, default: 1, help: "Seed of the noise." }),
  },
  examples: ["simbanks", "simbanks, 8, speed=10"],
  async run({ dealer, console }, { count, ...simulation }) {
    const folder = await dealer.simulate({ banks: count, ...simulation });
    console.print(`SIMULATED banks: ${dealer.list_active_players().join(" ")}. Their scans go to ${folder}`);
    if (console.interactive) console.note("Try:  set_mode, 'MODE10'   banks   usage, 'observe_onoff'");
  },
});

export const connect_banks = defineCommand({
  name: "connect_banks",
  summary: "Command the Players that a dibas.conf lists.",
  details: "Only BANKA begins active. Nothing is contacted until a command needs it.",
  args: { file: filePath({ help: "The dibas.conf." }) },
  examples: ["connect_banks, 'dibas.conf'"],
  run(workspace, { file }) {
    workspace.dealer.connect(file);
    return printPlayers(workspace);
  },
});

function printPlayers({ dealer, console }: Workspace): string[] {
  const active = dealer.list_active_players();
  console.print(`Active: ${active.join(" ") || "none"}. Available: ${dealer.list_available_players().join(" ")}.`);
  return active;
}

const bankNames = {
  args: { names: texts({ help: "One or more banks, such as 'BANKB'." }) },
  extra: "More banks.",
};

function allNames(names: readonly string[], { args, options }: { args: readonly unknown[]; options: object }) {
  const [keyword] = Object.keys(options);
  if (keyword) throw new UserError(`There is no keyword ${keyword}.`, "Give the banks' names in quotes.");
  return [...names, ...args.flat().map(String)];
}

export const add_active_player = defineCommand({
  name: "add_active_player",
  summary: "Let later hardware commands go to these banks too.",
  ...bankNames,
  examples: ["add_active_player, 'BANKB', 'BANKC'"],
  run(workspace, { names }, { extra }) {
    workspace.dealer.add_active_player(...allNames(names, extra));
    return printPlayers(workspace);
  },
});

export const remove_active_player = defineCommand({
  name: "remove_active_player",
  summary: "Leave these banks out of later hardware commands.",
  ...bankNames,
  examples: ["remove_active_player, 'BANKB'"],
  run(workspace, { names }, { extra }) {
    workspace.dealer.remove_active_player(...allNames(names, extra));
    return printPlayers(workspace);
  },
});

export const list_active_players = defineCommand({
  name: "list_active_players",
  summary: "List the banks that hardware commands go to, and those that are available.",
  examples: ["list_active_players"],
  run: printPlayers,
});

export const banks = defineCommand({
  name: "banks",
  summary: "Show the state of every bank in one table.",
  details: "In TypeScript, dealer.status() gives the same as data.",
  examples: ["banks"],
  async run({ dealer, console }) {
    console.print(await dealer.statusTable());
  },
});

export const list_hardware = defineCommand({
  name: "list_hardware",
  summary: "Check a YAML hardware map, and list what is in it.",
  details: "No board is contacted. In TypeScript, load_session gives the map itself.",
  args: { file: filePath({ help: "The map." }) },
  examples: ["list_hardware, 'hwm.yaml'"],
  run({ console }, { file }) {
    const session: object = load_session(file);
    const map = [session, ...Object.values(session)].find((value) => value instanceof HardwareMap);
    if (!map) throw new UserError(`${file} holds no hardware map.`, "Add hardware_map: !HardwareMap, with a list.");
    console.print(map.toString());
  },
});
