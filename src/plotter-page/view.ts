// What the page is told of the workspace.
import path from "node:path";
import { CURVE_STYLES } from "../plot/figure";
import type { DataSetListing, Listings, PlotView, SpectralScale } from "../plot/live/protocol";
import { drawableAxis, frontPicture } from "../plot/plot-state";
import type { RecordSource } from "../sdfits/record-source";
import { summaryRows } from "../sdfits/listings/summary";
import { VELOCITY_DEFINITIONS, convertVelocityMps } from "../sky/doppler";
import { FRAMES } from "../sky/frame-names";
import { X_UNITS, spectralAxis } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import type { Plotter } from "../workspace/plotter/plotter";
import type { Workspace } from "../workspace/workspace";
import { BASELINE_ID, LINE_SETS } from "./actions";

const COMPARED_FIELDS = ["reference_frequency", "reference_channel", "frequency_interval", "units"] as const;

const serialNumbers = new WeakMap<object, number>();
let serialCount = 0;

/** What is plotted. It is another object whenever something else is plotted. */
export function plotSubject(plotter: Plotter): object | undefined {
  const picture = frontPicture(plotter.state);
  return picture?.waterfall?.request ?? picture?.figure ?? plotter.shown;
}

export function plotIdOf(plotter: Plotter): string {
  const picture = frontPicture(plotter.state);
  const subject = plotSubject(plotter);
  if (!subject) return "";
  if (!serialNumbers.has(subject)) serialNumbers.set(subject, ++serialCount);
  const axis = picture ? undefined : plotter.drawnAxis();
  return [serialNumbers.get(subject), axis?.unit, axis?.toX(0), axis?.toX(1)].join();
}

/** Whether two spectra have the same samples on the same axis. */
function isSameSpectrum(a: Spectrum, b: Spectrum): boolean {
  const bytesOf = ({ data }: Spectrum) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return COMPARED_FIELDS.every((field) => Object.is(a[field], b[field])) && bytesOf(a).equals(bytesOf(b));
}

/** An offset outlasts the spectrum that it was set for, so it may be another source's velocity. */
function isAtRest(spectrum: Spectrum, voffsetMps: number): boolean {
  const { veldef } = spectralAxis(spectrum, { unit: "Channels" });
  return voffsetMps !== 0 && Math.abs(convertVelocityMps(spectrum.source_velocity, veldef, "TRUE") - voffsetMps) < 1;
}

export function plotView({ plotter, g, buffers }: Workspace): PlotView {
  const { state } = plotter;
  const picture = frontPicture(state);
  const { frame, veldef, voffsetMps } = { ...plotter.choices(), ...plotter.drawnAxis() };
  const has = (id: string) => state.overlays.some((overlay) => overlay.id === id);
  const limits = (picture ?? state).zooms.at(-1);
  const overlaidCount = state.overlaysVisible
    ? state.overlays.filter(({ layer }) => layer.kind === "spectrum" && !layer.panel).length
    : 0;
  const cells = picture?.waterfall?.cells;
  return {
    plotId: plotIdOf(plotter),
    figure: plotter.figure(),
    menus: {
      unit: { choices: X_UNITS, chosen: plotter.unit },
      // A spectrum may be in a frame that cannot be chosen, such as an unknown one.
      frame: { choices: [...new Set([...FRAMES, frame])], chosen: frame },
      veldef: { choices: VELOCITY_DEFINITIONS, chosen: veldef },
      style: { choices: CURVE_STYLES, chosen: state.style },
      lines: {
        choices: ["none", ...LINE_SETS.keys()],
        chosen: [...LINE_SETS].find(([, { id }]) => has(id))?.[0] ?? "none",
      },
    },
    switches: {
      atRest: state.shown !== undefined && isAtRest(state.shown, voffsetMps),
      regions: Boolean(g.regionboxes),
      model: has(BASELINE_ID),
      overlays: state.overlaysVisible,
      zeroLine: state.zeroLine,
      crosshair: state.crosshair,
    },
    isPicture: picture !== undefined,
    differsFromCurrent: !picture && state.shown !== undefined && !isSameSpectrum(state.shown, buffers[0]),
    fittedCurves: picture || limits?.y ? 0 : 1 + overlaidCount,
    spectral: picture ? undefined : spectralScale(plotter),
    waterfall: cells && { ...cells, firstChannel: cells.channels[0], lastChannel: cells.channels[1] },
  };
}

function spectralScale(plotter: Plotter): SpectralScale | undefined {
  const { shown, dropFirst } = plotter.state;
  const { kind, settings } = drawableAxis(plotter.kind === "channel" ? "frequency" : plotter.kind, plotter.state);
  if (!shown || kind === "channel") return undefined;
  const { toX, frame, veldef } = spectralAxis(shown, { ...settings, unit: "Hz", relative: false });
  const channelWidthHz = (toX(shown.nchan) - toX(0)) / shown.nchan;
  return {
    firstChannel: dropFirst,
    channelZeroHz: toX(0),
    channelWidthHz,
    restHz: shown.line_rest_frequency,
    frame,
    veldef,
    voffsetMps: settings.voffsetMps ?? 0,
  };
}

export function listings({ input, results }: Workspace): Listings {
  const entries = results.list().map(({ name, description, outline, kind }) => ({
    name,
    description: description || outline,
    isPlottable: kind === "spectrum",
  }));
  try {
    return { results: entries, dataSet: dataSetListing(input.source) };
  } catch (error) {
    // No data are open, or they have gone; the next command that needs them says so.
    if (error instanceof UserError) return { results: entries };
    throw error;
  }
}

const listedSources = new WeakMap<RecordSource, Uint8Array>();

function dataSetListing(source: RecordSource): Uint8Array {
  const known = listedSources.get(source);
  if (known) return known;
  const distinct = (column: "ifnum" | "plnum" | "fdnum") =>
    [...new Set(Array.from(source.numbers(column)))].sort((a, b) => a - b);
  const listing: DataSetListing = {
    name: path.basename(source.path),
    scans: summaryRows(source),
    beams: { ifnum: distinct("ifnum"), plnum: distinct("plnum"), fdnum: distinct("fdnum") },
  };
  const bytes = new TextEncoder().encode(JSON.stringify(listing));
  listedSources.set(source, bytes);
  return bytes;
}
