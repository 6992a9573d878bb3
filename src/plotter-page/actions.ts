// The page's menus and mouse, as the commands that a user could have typed.
import { MODE_COMMANDS, observingMode } from "../calibration/observing-mode";
import { BEAM_COLUMNS, type Action, type Beam, type ChosenScan, type Menu, type Switch } from "../plot/live/protocol";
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

/** The menus list what the whole data set has, so a scan may lack a choice. It then gives what it does have. */
function nearestRecords(source: RecordSource, records: Int32Array, wanted: Partial<Beam>): Int32Array {
  return BEAM_COLUMNS.reduce((left, column) => {
    const values = source.numbers(column);
    const has = left.some((record) => values[record] === wanted[column]);
    const chosen = has ? wanted[column] : left.reduce((lowest, record) => Math.min(lowest, values[record]), Infinity);
    return left.filter((record) => values[record] === chosen);
  }, records);
}

/** Ways to plot a scan, best first: calibrated as its mode suggests, or else as it stands. */
export function scanCalls(source: RecordSource, wanted: ChosenScan): CommandCall[] {
  const { scan, timestamp } = wanted;
  const occurrences = source.scans.filter((each) => each.scan === scan);
  const instance = occurrences.findIndex((each) => each.timestamp === timestamp);
  if (instance < 0) throw new UserError(`The open data have no scan ${scan}.`, "Choose one from the list.");
  const records = nearestRecords(source, occurrences[instance].records, wanted);
  const [ifnum, fdnum, plnum] = BEAM_COLUMNS.map((column) => source.numbers(column)[records[0]]);
  const beam = { ifnum, fdnum, plnum };
  const call = (name: string) => ({
    name,
    args: [scan],
    // A nod finds its own two feeds.
    options: {
      ...beam,
      ...((name === "getnod" || name === "getbs") && { fdnum: undefined }),
      instance: occurrences.length > 1 ? instance : undefined,
    },
  });
  if (wanted.waterfall) return [call("waterfall")];
  const mode = observingMode(source, records);
  const best = MODE_COMMANDS[mode];
  if (mode === "calibrated") return [call(best), { name: "getrec", args: [records[0]] }];
  return [...new Set([best, "gettp"])].map(call);
}
