import { findScan } from "../../calibration/scan-search";
import type { PlotRange } from "../../plot/figure";
import { imageOf } from "../../plot/figure";
import { axisOf, frontPicture, type WaterfallRequest } from "../../plot/plot-state";
import { cellsInBox, waterfallOf } from "../../plot/waterfall";
import type { RecordSource, ScanInstance } from "../../sdfits/record-source";
import { requireRecords, type Selection } from "../../sdfits/select/selection";
import type { SpectrumHeader } from "../../spectrum/header";
import { asGiven, asList, asNumber, asToggle, checkedOptions, requireNumber } from "../../support/arguments";
import type { Checks } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../console";
import type { Plotter } from "./plotter";

/** What a waterfall needs of the workspace. */
export interface WaterfallHost {
  /** The plotter that draws the waterfall. */
  readonly plotter: Plotter;
  /** The attached data, from which the scan is read. */
  readonly input: { readonly source: RecordSource };
  /** Takes the warnings and the progress. */
  readonly console: WorkspaceConsole;
  /** Refuses to go on in continuum mode. */
  requireLineMode(command: string): void;
}

const asIndex = asNumber({ min: 0, whole: true });

/** The search for the scan and the reading of its records check those that depend on the data. */
const REQUEST_CHECKS: Checks<WaterfallRequest> = {
  scan: asNumber({ whole: true }),
  instance: asIndex,
  file: asGiven,
  timestamp: asGiven,
  ifnum: asIndex,
  plnum: asIndex,
  fdnum: asIndex,
  sig_state: asNumber({ min: 0, max: 1, whole: true }),
  bchan: asIndex,
  echan: asIndex,
  raw: asToggle,
  zrange: asList(requireNumber),
  useflag: asGiven,
  skipflag: asGiven,
};

/** Plots a scan as time against frequency, or against channel if the plotter shows channels. */
export function showWaterfall(workspace: WaterfallHost, given: WaterfallRequest): void {
  const request = checkedOptions("showWaterfall", given, REQUEST_CHECKS);
  workspace.requireLineMode("waterfall");
  workspace.plotter.update({
    picture: { ...waterfallPicture(workspace, request), zooms: [], overlays: [] },
    front: "picture",
  });
  workspace.plotter.draw();
}

/** Reads the waterfall again, as after a change of flags, keeping its zoom. */
export function refreshWaterfall(workspace: WaterfallHost): void {
  const { picture, request } = shownWaterfall(workspace);
  workspace.plotter.update({
    picture: { ...picture, ...waterfallPicture(workspace, request, picture.waterfall?.kind) },
  });
}

/** The call of `flag` that blanks a box of the waterfall, or of `flagrec` where other scans share its number. */
export function flagCallFor(workspace: WaterfallHost, box: { x: PlotRange; y: PlotRange }, idstring: string) {
  const { picture, request, cells } = shownWaterfall(workspace);
  const image = imageOf(picture.figure.panels[0]);
  const touched = image && cellsInBox(image, cells, box);
  if (!touched) throw new UserError("The box is outside the data.", "Drag it over the waterfall.");
  const { channels, integrations } = touched;
  const intnum = Array.from({ length: integrations[1] - integrations[0] + 1 }, (_, i) => integrations[0] + i);
  const { source } = workspace.input;
  const { scan, ifnum, plnum, fdnum } = request;
  const blanked = { bchan: channels[0], echan: channels[1], idstring };
  if (source.scans.filter((each) => each.scan === scan).length === 1) {
    return { name: "flag", args: [scan], options: { intnum, ifnum, plnum, fdnum, ...blanked } };
  }
  const among = findScan({ source, reporter: workspace.console }, scan, request).records;
  return {
    name: "flagrec",
    args: [[...requireRecords(source, { int: intnum, ifnum, plnum, fdnum }, { among })]],
    options: blanked,
  };
}

function shownWaterfall({ plotter, input }: WaterfallHost) {
  const picture = frontPicture(plotter.state);
  if (picture?.waterfall?.path === input.source.path) return { picture, ...picture.waterfall };
  throw new UserError("No waterfall of the open data is showing.", "Draw one with waterfall.");
}

function waterfallPicture(
  { plotter, input, console }: WaterfallHost,
  asked: WaterfallRequest,
  earlierKind?: "channel" | "frequency",
) {
  const { source } = input;
  const scan = findScan({ source, reporter: console }, asked.scan, asked);
  const { records, beam } = chooseRecords(source, scan, asked);
  const kind = earlierKind ?? (plotter.kind === "channel" ? "channel" : "frequency");
  const axisFor = (header: SpectrumHeader) => {
    const axis = axisOf(kind, plotter.state.axis, header);
    plotter.warnOnce(axis.warning);
    return { axis, voffsetMps: plotter.choices(header).voffsetMps };
  };
  const { figure, cells } = waterfallOf(source, records, axisFor, asked, console);
  const request = { ...asked, ...beam, scan: scan.scan, timestamp: scan.timestamp };
  return { figure, waterfall: { path: source.path, request, cells, kind } };
}

/** An IF, feed, polarization or signal state that is not given is the scan's first. */
function chooseRecords(source: RecordSource, scan: ScanInstance, request: WaterfallRequest) {
  const select = (selection: Selection, among: Int32Array) => requireRecords(source, selection, { among });
  let { records } = scan;
  const beam = { ifnum: 0, fdnum: 0, plnum: 0 };
  records = select({ ifnum: request.ifnum, fdnum: request.fdnum, plnum: request.plnum }, records);
  for (const name of ["ifnum", "fdnum", "plnum"] as const) {
    beam[name] = records.reduce((lowest, record) => Math.min(lowest, source.numbers(name)[record]), Infinity);
    records = select({ [name]: beam[name] }, records);
  }
  const hasSignal = records.some((record) => source.texts("sig")[record] === "T");
  const sig = (request.sig_state ?? hasSignal) ? "T" : "F";
  return { records: [...select({ sig }, records)], beam };
}
