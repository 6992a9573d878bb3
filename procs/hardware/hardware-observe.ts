// The Dealer's common calls. Each goes to all active banks at once, and fails if any of them fails or refuses.
import { UserError, anything, defineCommand, integer, real, reals, text, texts, toggle } from "../../src/index";
import type { Call, Replies, Workspace } from "../../src/index";

/** GUIDE's 0.1 is a 32-bit float. The hardware should get the number that was typed. */
function asTyped(value: unknown): unknown {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], asTyped);
  if (typeof value !== "number" || Number.isInteger(value) || Math.fround(value) !== value) return value;
  const roundings = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return roundings.find((rounded) => Math.fround(rounded) === value) ?? value;
}

function keywordsOf(command: string, { args, options }: Call["extra"], spell: (name: string) => string) {
  const entries = Object.entries(options).map(([name, value]) => [spell(name), asTyped(value)]);
  if (args.length === 0 && entries.length > 0) return Object.fromEntries(entries);
  throw new UserError(`${command} takes keywords and nothing else.`, `Use: ${command}, name=value`);
}

/** Prints each different `[ok, message]` once, with the banks that gave it. */
function printMessages({ console }: Workspace, replies: Replies): Replies {
  const messageOf = (bank: string) => String((replies[bank] as unknown[] | null)?.[1]);
  const banks = Object.keys(replies);
  for (const message of new Set(banks.map(messageOf))) {
    console.print(`${banks.filter((bank) => messageOf(bank) === message).join(", ")}: ${message}`);
  }
  return replies;
}

/** Fails if any bank gave no reply of its own. */
function requireAnswers(replies: Replies): Replies {
  const lost = Object.keys(replies).filter((bank) => "error" in Object(replies[bank]));
  if (lost.length > 0) throw new UserError(`${lost.join(", ")} may still be scanning.`, "Check with banks.");
  return replies;
}

export const list_modes = defineCommand({
  name: "list_modes",
  summary: "List the spectrometer's modes.",
  examples: ["list_modes"],
  async run({ dealer, console }) {
    const modes = (await dealer.list_modes()).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    console.print(modes.join(" ").replace(/(.{60,}?) /g, "$1\n"));
    return modes;
  },
});

export const set_mode = defineCommand({
  name: "set_mode",
  summary: "Load a spectrometer mode, which resets its parameters and switching states.",
  args: { mode: text({ help: "Its name, as list_modes spells it." }) },
  options: {
    bandwidth: real({ min: 0, help: "The Valon frequency in MHz; the last one used for this mode if left out." }),
    force: toggle({ help: "Load the mode even if it is already set at that bandwidth." }),
  },
  examples: ["set_mode, 'MODE10'"],
  async run(workspace, { mode, bandwidth, force }) {
    return printMessages(workspace, await workspace.dealer.insist("set_mode", mode, asTyped(bandwidth), force));
  },
});

export const get_mode = defineCommand({
  name: "get_mode",
  kind: "function",
  summary: "The mode that all active banks are in; empty if they have none.",
  examples: ["mode = get_mode()"],
  async run({ dealer }) {
    const modes = await dealer.insist("get_mode");
    if (new Set(Object.values(modes)).size === 1) return String(Object.values(modes)[0] ?? "");
    const each = Object.entries(modes).map(([bank, mode]) => `${bank} ${String(mode ?? "none")}`);
    throw new UserError(`The banks are in different modes: ${each.join(", ")}.`, "Use set_mode.");
  },
});

export const set_param = defineCommand({
  name: "set_param",
  summary: "Set parameters of the spectrometer's mode. They take effect at prepare.",
  extra: "The parameters as keywords, unabbreviated; help_param lists them.",
  examples: ["set_param, exposure=1.0, scan_length=30, source='NGC2415', project_id='DEMO'"],
  async run({ dealer }, _, { extra }) {
    await dealer.insist(
      "set_param",
      keywordsOf("set_param", extra, (name) => name.toLowerCase()),
    );
  },
});

export const get_param = defineCommand({
  name: "get_param",
  kind: "function",
  summary: "A parameter of each active bank, as a structure with a field for each.",
  details: "Real Players fail at this; there, use prepare and get_status.",
  args: { name: text({ help: "The parameter; help_param lists them." }) },
  examples: ["p = get_param('exposure') & print, p.banka"],
  run: ({ dealer }, { name }) => dealer.insist("get_param", name.toLowerCase()),
});

export const help_param = defineCommand({
  name: "help_param",
  summary: "Describe the parameters of the spectrometer's mode.",
  args: { name: text({ optional: true, help: "One parameter; all if left out." }) },
  options: { param: text({ help: "The parameter as a keyword, as the original Dealer takes it." }) },
  examples: ["help_param", "help_param, 'exposure'"],
  async run({ dealer, console }, { param, name = param }) {
    const help = await dealer.help_param(name);
    const entries = Object.entries(name === undefined ? (help as object) : { [name]: help });
    for (const [key, meaning] of entries) console.print(`${key.padEnd(16)} ${String(meaning).trim()}`);
  },
});

export const set_status = defineCommand({
  name: "set_status",
  summary: "Store keys in the banks' status.",
  extra: "The keys as keywords. They are sent in capitals.",
  examples: ["set_status, restfreq=1665.402, linepeak=0.5"],
  async run({ dealer }, _, { extra }) {
    const values = keywordsOf("set_status", extra, (name) => name.toUpperCase());
    await dealer.insist("set_status", values);
    // A Player with no mode ignores the call, and gives the same reply as one that obeyed.
    const modes = await dealer.insist("get_mode");
    const unset = Object.keys(modes).filter((bank) => modes[bank] === null);
    if (unset.length > 0)
      throw new UserError(`${unset.join(", ")}: nothing is stored without a mode.`, "Use set_mode first.");
  },
});

export const get_status = defineCommand({
  name: "get_status",
  kind: "function",
  summary: "The status of each active bank, as a structure with a field for each.",
  args: { keys: texts({ optional: true, help: "One key gives its value, several a structure; all if left out." }) },
  examples: ["s = get_status('EXPOSURE') & print, s.banka"],
  run: ({ dealer }, { keys }) => dealer.insist("get_status", keys?.length === 1 ? keys[0] : keys),
});

export const clear_switching_states = defineCommand({
  name: "clear_switching_states",
  summary: "Remove all switching states, including the one that a fresh mode has.",
  examples: ["clear_switching_states"],
  async run({ dealer }) {
    await dealer.insist("clear_switching_states");
  },
});

export const add_switching_state = defineCommand({
  name: "add_switching_state",
  summary: "Append a state to the switching signal.",
  args: { duration: real({ min: 0, help: "In seconds." }) },
  options: {
    blank: toggle({ help: "Take no data during it." }),
    cal: toggle({ help: "The noise diode is on." }),
    sig_ref_1: toggle({ help: "It is the reference, not the signal." }),
  },
  examples: ["add_switching_state, 0.002, /blank, /cal", "add_switching_state, 0.498, /cal"],
  async run({ dealer }, { duration, ...levels }) {
    await dealer.insist("add_switching_state", asTyped(duration), levels);
  },
});

export const set_gbt_ss = defineCommand({
  name: "set_gbt_ss",
  summary: "Replace the switching signal by phases in the GBT's style.",
  args: {
    period: real({ min: 0, help: "In seconds." }),
    phases: reals({ help: "For each phase [start as a fraction, 1 if reference, 1 if cal is on, blanking in s]." }),
  },
  examples: ["set_gbt_ss, 1.0, [[0, 0, 1, 0.002], [0.5, 0, 0, 0.002]]"],
  async run({ dealer }, { period, phases }) {
    if (phases.length === 0 || phases.length % 4 !== 0) {
      throw new UserError("set_gbt_ss needs four numbers for each phase.", "Give [start, sig_ref, cal, blanking].");
    }
    const list = Array.from({ length: phases.length / 4 }, (_, phase) => phases.subarray(4 * phase, 4 * phase + 4));
    await dealer.insist("set_gbt_ss", asTyped(period), asTyped(list));
  },
});

export const prepare = defineCommand({
  name: "prepare",
  summary: "Put the parameters and switching states into effect.",
  examples: ["prepare"],
  async run({ dealer }) {
    await dealer.insist("prepare");
  },
});

export const set_scan_number = defineCommand({
  name: "set_scan_number",
  summary: "Set the banks' scan counter. The next scan is one higher.",
  args: { number: integer({ min: 0, help: "The number of the last scan." }) },
  examples: ["set_scan_number, 100"],
  async run({ dealer }, { number }) {
    await dealer.insist("set_scan_number", number);
  },
});

export const start = defineCommand({
  name: "start",
  summary: "Start a scan on all active banks at one time.",
  details: "It returns just before the scan begins, so the scan can be reduced with online while it runs.",
  args: {
    time: anything({ optional: true, help: "UTC, as '2026-01-02T03:04:05'; the earliest possible if left out." }),
  },
  examples: ["start"],
  run: async (workspace, { time }) => printMessages(workspace, await workspace.dealer.insist("start", time)),
});

export const scan_status = defineCommand({
  name: "scan_status",
  summary: "Say whether each active bank is scanning.",
  examples: ["scan_status"],
  async run({ dealer, console }) {
    const replies = await dealer.scan_status();
    for (const [bank, reply] of Object.entries(replies)) {
      const [running, ...details] = [reply].flat();
      const state = details.length < 2 ? [] : [running ? "scanning" : "idle"];
      console.print(`${bank}: ${[...state, ...details].join("  ")}`);
    }
    return requireAnswers(replies);
  },
});

export const stop_scan = defineCommand({
  name: "stop_scan",
  summary: "End the running scan now. It is the Dealer's stop, a name that IDL keeps for itself.",
  examples: ["stop_scan"],
  run: async (workspace) => requireAnswers(printMessages(workspace, await workspace.dealer.stop())),
});

export const wait_for_scan = defineCommand({
  name: "wait_for_scan",
  summary: "Wait until the scan has ended on every active bank.",
  details:
    "It fails if a bank stays silent for dealer.timeouts.patience, 180 s. Ctrl-C ends the waiting, not the scan.",
  examples: ["wait_for_scan"],
  run: ({ dealer }) => dealer.wait_for_scan({ verbose: true }),
});

export const observe_onoff = defineCommand({
  name: "observe_onoff",
  summary: "Prepare the scan and run it twice, as an On and an Off.",
  details:
    "The pair is marked by the status keys PROCNAME and PROCSEQN, which simulated banks point by. It does not move a " +
    "real telescope. Set a mode and a switching signal with cal on and off first, and reduce with online and getps.",
  examples: ["set_mode, 'MODE10'", "set_gbt_ss, 1.0, [[0, 0, 1, 0.002], [0.5, 0, 0, 0.002]]", "observe_onoff"],
  async run({ dealer, console }) {
    const scans = await dealer.observeOnOff();
    console.print(`On is scan ${scans.on}, Off is scan ${scans.off}.`);
    return scans;
  },
});
