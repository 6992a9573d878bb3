// What scripts read of the plotter's own state.
import { UNIT_SIZES, spectralAxis } from "../../spectrum/axis";
import { channelRange } from "../../spectrum/regions";
import { UserError } from "../../support/user-error";
import type { Workspace } from "../../workspace/workspace";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { commonBlock, liveVariable } from "../builtins/globals";
import { fromHost } from "../values/host";
import { structureOf } from "../values/structures";
import { DOUBLE, FLOAT } from "../values/types";
import { fromNumbers, long, longs, Reference, scalar, Structure, Variable, type Value } from "../values/values";
import { container, orNoted, workspaceOf } from "./arguments";
import { PLOTTER_WINDOW } from "../graphics/state/screen";

const MAIN_WIDGET = 1;
const BASE_UNITS = ["Channels", "Hz", "m/s"] as const;

/** The plot's own type of axis comes in the plot's unit, and any other in Hz or m/s. */
function plotX(call: Call): Value {
  const { plotter, g } = workspaceOf(call);
  const dc = container(call, 0);
  if (dc.nchan === 0) return long(-1);
  const type = call.integer("type", g.plotter_axis_type);
  if (!BASE_UNITS[type])
    throw call.error(`type cannot be ${type}.`, "Give 0 (channels), 1 (frequency) or 2 (velocity).");
  const isPlotted = type === g.plotter_axis_type || dc.isContinuum;
  const axis = isPlotted ? plotter.axis(dc) : spectralAxis(dc, { ...plotter.choices(dc), unit: BASE_UNITS[type] });
  plotter.warnOnce(axis.warning);
  return fromNumbers(DOUBLE, axis.values(dc.nchan));
}

/** The first and last channel of a range in the plot's unit, as `stats` takes it. */
function statisticsRange(call: Call): Value {
  const { plotter } = workspaceOf(call);
  const nchan = call.integer(1);
  const isGiven = call.has(2) && call.has(3);
  if (call.flag("full") || !(isGiven || (plotter.hasMouse && plotter.shown))) return longs([0, nchan - 1]);
  const [from, to] = [2, 3].map((position) => {
    if (!isGiven) return plotter.cursor({ prompt: `An end of the range for ${call.text(0)}` }).channel;
    return call.flag("chan") ? call.number(position) : plotter.axis().toChannel(call.number(position));
  });
  return orNoted<Value>(call, long(-1), () => longs(channelRange(from, to, nchan)));
}

const range = ({ plotter }: Workspace, axis: "x" | "y") =>
  fromNumbers(FLOAT, plotter.spectrumRanges()?.[axis] ?? [0, 0]);

const STATE_FIELDS: Record<string, (workspace: Workspace) => Value> = {
  main: () => long(MAIN_WIDGET),
  win_id: () => long(PLOTTER_WINDOW),
  line: ({ plotter, g }) => long(plotter.shown ? Number(!plotter.shown.isContinuum) : g.line),
  xrange: (workspace) => range(workspace, "x"),
  yrange: (workspace) => range(workspace, "y"),
  xtype: ({ g }) => long(g.plotter_axis_type),
  xunit: ({ plotter }) => plotter.unit,
  xscale: ({ plotter }) => scalar(DOUBLE, UNIT_SIZES[plotter.unit]),
  frame: ({ plotter }) => plotter.choices().frame,
  veldef: ({ plotter }) => plotter.choices().veldef,
  absrel: ({ plotter }) => (plotter.state.axis.relative ? "Rel" : "Abs"),
  xoffset: ({ plotter }) => scalar(DOUBLE, plotter.axis().offset),
  voffset: ({ plotter }) => scalar(DOUBLE, plotter.choices().voffsetMps),
  bdrop: ({ plotter }) => long(plotter.state.dropFirst),
  edrop: ({ plotter }) => long(plotter.state.dropLast),
  dc_ptr: ({ plotter }) => new Reference(new Variable("*dc_ptr", fromHost(plotter.shown?.with()))),
};

function refuseChange(name: string): never {
  throw new UserError(
    `${name} of gbtplot_common can be read, but not changed.`,
    "Change the plot with setxy, setxunit, setframe, bdrop and their kin.",
  );
}

/** `mystate`, whose fields are worked out when they are read. */
class PlotterStructure extends Structure {
  readonly name = "";
  readonly tags = Object.keys(STATE_FIELDS);

  constructor(private readonly workspace: Workspace) {
    super();
  }

  get(tag: string): Value | undefined {
    return this.tags.includes(tag) ? STATE_FIELDS[tag](this.workspace) : undefined;
  }

  set(tag: string): void {
    refuseChange(`mystate.${tag}`);
  }

  copy(): Structure {
    return structureOf(this.tags.map((tag) => [tag, STATE_FIELDS[tag](this.workspace)]));
  }
}

function plotterBlock(workspace: Workspace): Variable[] {
  const { plotter } = workspace;
  const state = new PlotterStructure(workspace);
  const xValues = () => plotter.shown && fromHost(plotter.drawnAxis()?.values(plotter.shown.nchan));
  return [
    liveVariable(
      "mystate",
      () => state,
      () => refuseChange("mystate"),
    ),
    liveVariable("xarray", xValues, () => refuseChange("xarray")),
  ];
}

/** Scripts raise the plotter's window or close it. There is no other widget. */
function controlWindow(call: Call): void {
  const { plotter } = workspaceOf(call);
  if (call.number(0) !== MAIN_WIDGET)
    throw call.error("widgets are not supported.", "Only mystate.main, with /show or /destroy, is accepted.");
  if (call.flag("destroy")) plotter.clear();
  else if (call.flag("show") || call.flag("map")) plotter.flush();
}

export const routines = (): Declaration[] => [
  func("makeplotx(dc, type=)", plotX),
  func("getstatsrange(name, nchan, [brange], [erange], /full, /chan)", statisticsRange),
  procedure("widget_control, widget, /show, /destroy, /map", controlWindow),
  commonBlock("gbtplot_common", ({ context }) => plotterBlock(context.workspace)),
];
