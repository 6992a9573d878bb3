import { velocityMps } from "../../sky/doppler";
import { projectionAbout, type ProjectionCode } from "../../sky/projection";
import {
  imageOf,
  type PanelAxis,
  type CurveLayer,
  type FigureFact,
  type ImageLayer,
  type Panel,
  type PanelSky,
} from "../figure";
import type { PlotView, SpectralScale } from "../live/protocol";
import { indicesWithin } from "../ranges";
import { plainText } from "../text/runs";
import { formatAngle } from "../ticks";
import { spanOf } from "../viewport";

/** What is under the mouse. */
export function readout(view: PlotView, panel: Panel, x: number, y: number): FigureFact[] {
  const image = imageOf(panel);
  const curve = panel.layers.find((layer) => layer.kind === "curve");
  const place: FigureFact[] = [
    ...(panel.sky ? skyFacts(panel, panel.sky, x, y) : []),
    axisFact(panel.x, x, "x"),
    axisFact(panel.y, y, "y"),
  ];
  if (image) return [...place, ...cellFacts(image, view.waterfall, x, y)];
  const facts = view.spectral && curve ? channelFacts(view.spectral, curve, x) : [];
  return facts.length > 0 ? [...facts, ["y", coordinate(panel.y, y)]] : place;
}

function skyFacts(panel: Panel, sky: PanelSky, east: number, north: number): FigureFact[] {
  const projection = projectionAbout(sky, sky.projection as ProjectionCode);
  const { longitudeDeg, latitudeDeg } = projection.fromPlaneDeg(east / sky.unitsPerDeg, north / sky.unitsPerDeg);
  if (!Number.isFinite(longitudeDeg + latitudeDeg)) return [];
  const stepDeg = spanOf(panel.y.range) / sky.unitsPerDeg / 1000;
  if (sky.system === "GALACTIC")
    return [
      ["l", `${toStep((longitudeDeg + 360) % 360, stepDeg)}°`],
      ["b", `${toStep(latitudeDeg, stepDeg)}°`],
    ];
  return [
    [`${sky.system} RA`, formatAngle(longitudeDeg, "hours", 2)],
    ["Dec", formatAngle(latitudeDeg, "degrees", 1)],
  ];
}

/** With enough decimals to tell apart two values a step apart. */
function toStep(value: number, step: number): string {
  return value.toFixed(Math.min(12, Math.max(0, Math.ceil(-Math.log10(Math.abs(step))) || 0)));
}

function coordinate({ format, range, log }: PanelAxis, value: number): string {
  if (format === "hours" || format === "degrees") return formatAngle(value, format, format === "hours" ? 2 : 1);
  return log || spanOf(range) < 1e-8 ? value.toPrecision(5) : toStep(value, spanOf(range) / 1000);
}

/** A label such as "RA offset (arcmin)" gives the name and the unit. */
function axisFact(axis: PanelAxis, value: number, otherwise: string): FigureFact {
  const [, name = otherwise, unit = ""] = /^(.{1,20}) \((.{1,10})\)$/.exec(plainText(axis.label)) ?? [];
  return [name, `${coordinate(axis, value)} ${unit}`.trim()];
}

const sampleText = (value: number) => (Number.isNaN(value) ? "blank" : value.toPrecision(5));

/** Of the nearest channel. */
function channelFacts(scale: SpectralScale, curve: CurveLayer, x: number): FigureFact[] {
  const [after] = indicesWithin(curve.x, [x, x]);
  const distance = (i: number) => (i in curve.x ? Math.abs(curve.x[i] - x) : Infinity);
  const nearest = distance(after - 1) < distance(after) ? after - 1 : after;
  if (!(distance(nearest) <= Math.abs(curve.x[nearest] - (curve.x[nearest + 1] ?? curve.x[nearest - 1])))) return [];
  const channel = scale.firstChannel + nearest;
  const hz = scale.channelZeroHz + channel * scale.channelWidthHz;
  const kmps = (frequencyHz: number) => velocityMps(frequencyHz, scale.restHz, scale.veldef) / 1e3;
  // With a velocity taken out, the frequencies are no longer those of the frame.
  const named = (name: string) => (scale.voffsetMps === 0 ? name : `${name}, offset`);
  const facts: FigureFact[] = [
    ["Channel", String(channel)],
    [named(scale.frame), `${toStep(hz / 1e6, scale.channelWidthHz / 1e7)} MHz`],
  ];
  const kmpsPerChannel = kmps(hz + scale.channelWidthHz) - kmps(hz);
  if (scale.restHz > 0) facts.push([named(scale.veldef), `${toStep(kmps(hz), kmpsPerChannel / 10)} km/s`]);
  return [...facts, ["Data", sampleText(curve.y[nearest])]];
}

function cellFacts(image: ImageLayer, waterfall: PlotView["waterfall"], x: number, y: number): FigureFact[] {
  const column = Math.floor(((x - image.x[0]) / (image.x[1] - image.x[0])) * image.columns);
  const row = Math.floor(((y - image.y[0]) / (image.y[1] - image.y[0])) * image.rows);
  if (!(column >= 0 && column < image.columns && row >= 0 && row < image.rows)) return [];
  // The colour bar says what the cells are: those of a waterfall are seldom the data themselves.
  const value: FigureFact = [image.scale.label || "Data", sampleText(image.values[row * image.columns + column])];
  if (!waterfall) return [value];
  const first = waterfall.firstChannel + column * waterfall.channelsPerColumn;
  const last = Math.min(first + waterfall.channelsPerColumn - 1, waterfall.lastChannel);
  const channels: FigureFact = last > first ? ["Highest of channels", `${first}:${last}`] : ["Channel", String(first)];
  return [channels, ["Integration", String(waterfall.firstIntegration + row)], value];
}
