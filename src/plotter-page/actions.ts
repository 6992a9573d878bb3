// The page's menus and mouse, as the commands that a user could have typed.
import type { Action, Menu, Switch } from "../plot/live/protocol";
import type { RecordSource } from "../sdfits/record-source";
import { UserError } from "../support/user-error";

export interface CommandCall {
  readonly name: string;
  readonly args?: readonly unknown[];
  readonly options?: Readonly<Record<string, unknown>>;
}

/** For the journal. In TypeScript, because GUIDE would read the numbers back in single precision. */
export function replayText({ name, args = [], options }: CommandCall): string {
  return `${name}(${JSON.stringify(options ? [...args, options] : args).slice(1, -1)})`;
}

/** The ids under which bshow and the line commands keep what they draw. */
export const BASELINE_ID = "baseline";
export const LINE_SETS = new Map([
  ["molecules", { command: "molecule", id: "__molecule" }],
  ["recombination", { command: "recomball", id: "__recomball" }],
]);

const onOrOff = (name: string) => (on: boolean) => ({ name, options: on ? { on } : { off: true } });

const SWITCH_CALLS = new Map<Switch, (on: boolean) => CommandCall>([
  ["atRest", (on) => ({ name: "setvoffset", args: on ? [] : [0] })],
  ["regions", (on) => ({ name: "showregion", options: on ? {} : { off: true } })],
  ["model", (on) => (on ? { name: "bshow" } : { name: "clearoplots", options: { idstring: BASELINE_ID } })],
  ["overlays", onOrOff("toggleovers")],
  ["zeroLine", onOrOff("zline")],
  ["crosshair", onOrOff("crosshair")],
]);

const MENU_COMMANDS = new Map<Menu, string>([
  ["unit", "setxunit"],
  ["frame", "setframe"],
  ["veldef", "setveldef"],
  ["style", "plotstyle"],
]);

export function callsFor(action: Action): CommandCall[] {
  if (action.type === "unzoom") return [{ name: "unzoom" }];
  if (action.type === "result") return [{ name: "showresult", args: [action.name] }];
  if (action.type === "mark") return [{ name: "setmarker", args: [action.x, action.y] }];
  if (action.type === "zoom" && (action.x?.length === 2 || action.y?.length === 2)) {
    return [{ name: `set${action.x ? "x" : ""}${action.y ? "y" : ""}`, args: [action.x ?? [], action.y ?? []].flat() }];
  }
  const switchCall = action.type === "switch" && SWITCH_CALLS.get(action.name)?.(action.on === true);
  if (switchCall) return [switchCall];
  if (action.type === "choose" && action.menu === "lines") return lineCalls(action.value);
  const name = action.type === "choose" && MENU_COMMANDS.get(action.menu);
  if (name) return [{ name, args: [action.value] }];
  throw new UserError("The page asked for something unknown.", "Reload it.");
}

function lineCalls(chosen: string): CommandCall[] {
  const clearing = [...LINE_SETS.values()].map(({ id }) => ({ name: "clearvlines", options: { idstring: id } }));
  const name = LINE_SETS.get(chosen)?.command;
  return name ? [...clearing, { name }] : clearing;
}

const BEAM_COLUMNS = ["ifnum", "fdnum", "plnum"] as const;

/** The menus list what the whole data set has, so a scan may lack a choice. It then gives what it does have. */
function nearestRecord(source: RecordSource, records: Int32Array, wanted: Action & { type: "scan" }): number {
  return BEAM_COLUMNS.reduce((left, column) => {
    const values = source.numbers(column);
    const matching = left.filter((record) => values[record] === (wanted[column] ?? 0));
    return matching.length > 0 ? matching : left;
  }, records)[0];
}

/** Ways to plot a scan, best first: calibrated as its procedure suggests, or else as total power. */
export function scanCalls(source: RecordSource, action: Action & { type: "scan" }): CommandCall[] {
  const { scan, timestamp } = action;
  const occurrences = source.scans.filter((each) => each.scan === scan);
  const instance = occurrences.findIndex((each) => each.timestamp === timestamp);
  if (instance < 0) throw new UserError(`The open data have no scan ${scan}.`, "Choose one from the list.");
  const record = nearestRecord(source, occurrences[instance].records, action);
  const [ifnum, fdnum, plnum] = BEAM_COLUMNS.map((column) => source.numbers(column)[record]);
  const options = { ifnum, plnum, instance: occurrences.length > 1 ? instance : undefined };
  const call = (name: string) => ({ name, args: [scan], options: name === "getnod" ? options : { ...options, fdnum } });
  if (action.waterfall) return [call("waterfall")];
  const { procedure, switch_state, units } = source.header(record);
  const isCalibrated = !/^(counts)?$/i.test(units);
  if (isCalibrated) return [call("gettp"), { name: "getrec", args: [record] }];
  if (switch_state === "FSWITCH") return [call("getfs"), call("gettp")];
  if (/^(onoff|offon)$/i.test(procedure)) return [call("getps"), call("gettp")];
  return /^nod$/i.test(procedure) ? [call("getnod"), call("gettp")] : [call("gettp")];
}
