// What `help` says of a Dealer. It needs no Player, so it works before any is set up.
import { didYouMean } from "../../support/names";
import { UserError } from "../../support/user-error";
import { DISCOVERY, listMethods, type Discovery } from "../remote";

const INTRODUCTION = `The Dealer commands spectrometer banks. A call goes to all active Players at once and gives { bank: reply }.
Keywords are a trailing object. dealer.players.BANKA is one Player, with its valon, roach and help().`;

const SIGNATURES: Readonly<Record<string, string>> = {
  "simulate({ banks, speed, data, seed })": "Start simulated banks in place of the present Players.",
  "connect(players)": "Take the Players of { BANKA: 'tcp://HOST:PORT' }, or of a dibas.conf.",
  "close()": "End the simulated banks.",
  "list_available_players()": "The names of all Players.",
  "list_active_players()": "The names of those that calls go to.",
  "add_active_player(...names)": "Let calls go to these too.",
  "remove_active_player(...names)": "Leave these out of calls.",
  "list_modes()": "The names of the modes.",
  "set_mode(mode, bandwidth, force)": "Load a mode. The bandwidth is the Valon frequency in MHz.",
  "get_mode()": "[true, mode] if all agree, else [false, { bank: mode }].",
  "set_param({ name: value })": "Set parameters of the mode. They take effect at prepare.",
  "get_param(param)": "A parameter's value, or all. Real Players fail at it.",
  "help_param(param)": "What a parameter means, or what all do.",
  "set_status({ KEY: value })": "Store keys in status.",
  "get_status(keys)": "One key's value, the keys in a list, or all of status.",
  "clear_switching_states()": "Remove all switching states.",
  "add_switching_state(duration, blank, cal, sig_ref_1)": "Append a switching state of so many seconds.",
  "set_gbt_ss(period, ss_list)": "Set the phases, each [start_fraction, sig_ref, cal, blanking_s].",
  "prepare()": "Put the parameters and switching states into effect.",
  "set_scan_number(num)": "Set the scan counter. The next scan is one higher.",
  "increment_scan_number()": "Add one to the scan counter.",
  "earliest_start()": "The first UTC time that suits all.",
  "start(starttime)": "Start a scan on all at one time; the earliest if left out.",
  "scan_status()": "Whether a scan is running, with NETSTAT and DISKSTAT.",
  "wait_for_scan({ verbose, any })": "Wait until all are idle, or any. It fails if one stays silent.",
  "monitor()": "Receive packets without recording them, until stop.",
  "stop()": "End the scan, or monitor mode.",
  "observeOnOff()": "Prepare the scan and run it twice, as an On and an Off.",
  "insist(method, ...args)": "Call any Bank method, and throw if a bank fails or refuses.",
  "status()": "The state of every available bank, as data.",
  "statusTable()": "The state of every available bank, as text.",
  "help(method)": "List the methods, or describe one.",
};

const DESCRIPTIONS = new Map(
  Object.entries(SIGNATURES).map(([signature, summary]) => [signature.split("(")[0], `${summary}\n\n${signature}`]),
);

export const DEALER_HELP: Discovery = {
  names: async () => [],
  async help(method) {
    const text = method === undefined ? `${INTRODUCTION}\n\n${listMethods(DESCRIPTIONS)}` : DESCRIPTIONS.get(method);
    if (text !== undefined) return text;
    const remedy = `${didYouMean(String(method), DESCRIPTIONS.keys())}dealer.help() lists them.`;
    throw new UserError(`The Dealer has no method ${method}.`, remedy);
  },
};

/** Lets `help dealer.start` find its text. */
export function describeMethodsOf(prototype: object): void {
  for (const name of DESCRIPTIONS.keys()) {
    const discovery: Discovery = { ...DEALER_HELP, help: () => DEALER_HELP.help(name) };
    Object.defineProperty(Reflect.get(prototype, name), DISCOVERY, { value: discovery });
  }
}
