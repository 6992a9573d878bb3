import { servedObject, type ServedObject } from "../../python-signature";
import type { RemoteKeywords } from "../../remote";
import type { Bank } from "./bank";

/** The object `bank` of the protocol. */
export function bankMethods(bank: Bank): ServedObject {
  const switching = () => bank.requireBackend("set switching states");
  const nothingToSimulate = () => null;
  return servedObject({
    "list_modes()": ["The names of the modes.", () => bank.listModes()],
    "get_mode()": ["The name of the loaded mode.", () => bank.backend?.mode.name],
    "set_mode(mode, bandwidth=null, force=false)": [
      "Load a mode, resetting its parameters and switching states. bandwidth is the Valon frequency in MHz.",
      (mode, bandwidth, force) => bank.setMode(mode, bandwidth, force),
    ],
    "set_param(**parameters)": [
      "Set parameters of the mode. They take effect at prepare.",
      (parameters) => bank.setParameters(parameters as RemoteKeywords),
    ],
    "get_param(name=null)": ["The value of a parameter, or of all.", (name) => bank.getParameter(name)],
    "help_param(name=null)": [
      "What a parameter means, or what all do.",
      (name) => bank.requireBackend("describe parameters").helpParameter(name),
    ],
    "prepare()": [
      "Work out the set-up from the parameters and switching states, and show it in status.",
      () => bank.requireBackend("prepare").prepare(),
    ],
    "clear_switching_states()": ["Remove all switching states.", () => switching().clearStates()],
    "add_switching_state(duration, blank=false, cal=false, sig_ref_1=false)": [
      "Append a switching state of so many seconds. sig_ref_1 is true for the reference.",
      (duration, blank, cal, reference) => switching().addState(duration, blank, cal, reference),
    ],
    "set_gbt_ss(period, ss_list)": [
      "Replace the switching states by phases, each [start_fraction, sig_ref, cal, blanking_s].",
      (period, list) => switching().setGbtSignal(period, list),
    ],
    "get_status(keys=null)": ["All of status, the keys in a list, or one key's value.", (keys) => bank.getStatus(keys)],
    "set_status(**values)": [
      "Store keys in status.",
      (values) => bank.backend && bank.status.store(values as RemoteKeywords),
    ],
    "set_scan_number(num)": ["Set the scan counter. The next scan is one higher.", (num) => bank.setScanNumber(num)],
    "increment_scan_number()": ["Add one to the scan counter.", () => bank.setScanNumber()],
    "earliest_start()": ["The first UTC time that leaves a Dealer time to call start.", () => bank.earliestStart()],
    "start(starttime=null)": [
      "Start a scan at [year, month, day, hour, minute, second, microsecond] UTC, or as soon as possible.",
      (starttime) => bank.start(starttime),
    ],
    "scan_status()": ["Whether a scan is running, with NETSTAT and DISKSTAT.", () => bank.scanStatus()],
    "monitor()": ["Receive packets without recording them, until stop.", () => bank.monitor()],
    "stop()": ["End the scan, or monitor mode.", () => bank.stop()],
    "read_config_file(filename)": [
      "Take the modes from a file in the configuration folder.",
      (filename) => bank.readConfigFile(filename),
    ],
    "get_bank_name(config=null)": ["The name of this bank.", () => bank.settings.name],
    "clear_shared_memory()": ["Empty the status.", () => bank.status.clear()],
    "check_shared_memory()": ["Make sure that status memory exists. Here it always does.", nothingToSimulate],
    "reformat_data_buffers(mode)": ["Lay out the data buffers for a mode. Here there are none.", nothingToSimulate],
    "arm_roach()": ["Arm the ROACH. Here start does all that is needed.", nothingToSimulate],
    "disarm_roach()": ["Disarm the ROACH. Here stop does all that is needed.", nothingToSimulate],
    "reset_roach()": ["Reset the ROACH. Here it needs no reset.", nothingToSimulate],
  });
}
