// Finds room for a legend and for notes inside a frame, where they hide nothing.
import { legendOf, notesOf, type Layer, type LegendEntry, type LegendLayer, type Panel } from "../figure";
import { clipLine, outlineOf, traceLine, type Polyline } from "../trace";
import { placeOf, type Rectangle, type Viewport } from "../viewport";
import { legendArea } from "./legend";
import { ALIGN_SHARES, textWidth, type Easel } from "./surface";

const CORNERS = {
  "top-right": [1, 1],
  "top-left": [0, 1],
  "bottom-right": [1, 0],
  "bottom-left": [0, 0],
} as const;

/** A note may be broken after a comma, and before the word "at". */
const BREAKS = /, | (?=at )/;
const NOTE_SIZE = 0.9;

/**
 * The panel with its legend and its notes as layers in corners that are free. What finds none is left to stand above
 * the frame, unless it `mustFit`: it then takes the corner where it hides least.
 */
export function withCaptionsInside(easel: Easel, view: Viewport, panel: Panel, { mustFit = false } = {}): Panel {
  const curves = legendOf(panel);
  const notes = notesOf(panel);
  const title = mustFit && panel.title ? [{ label: panel.title }] : [];
  if (curves.length + notes.length + title.length === 0) return panel;
  const obstacles = panel.layers.flatMap((layer) => outlinesOf(easel, view, layer));
  const added: LegendLayer[] = [];
  const place = (
    forms: readonly (readonly LegendEntry[])[],
    size: number,
    corners = Object.values(CORNERS),
    isForced = mustFit,
  ) => {
    const choices = forms.flatMap((entries) =>
      corners.map((at): LegendLayer => ({ kind: "legend", entries, at, size })),
    );
    const costs = choices.map((legend) => hiddenBy(legendArea(easel, view, legend), view, obstacles));
    const best = costs.indexOf(Math.min(...costs));
    if (forms[0].length === 0 || (costs[best] > 0 && !isForced)) return false;
    added.push(choices[best]);
    obstacles.push(...crossed(legendArea(easel, view, choices[best])));
    return true;
  };
  const { legend } = panel;
  const corner = legend && legend in CORNERS ? CORNERS[legend as keyof typeof CORNERS] : undefined;
  const entries = curves.map((curve) => ({ label: curve.label ?? "", sample: curve }));
  place([title], 1, [CORNERS["top-left"], CORNERS["top-right"]]);
  const hasLegend = corner
    ? place([entries], 1, [corner], true)
    : (mustFit || legend !== "above") && place([entries], 1);
  const whole = notes.flatMap(({ text, colour }) => text.split("\n").map((label) => ({ label, colour })));
  const broken = whole.flatMap(({ label, colour }) => label.split(BREAKS).map((part) => ({ label: part, colour })));
  const hasNotes = place([whole, broken], NOTE_SIZE);
  const layers = panel.layers.filter((layer) => !(hasNotes && layer.kind === "text" && layer.avoidsData));
  return { ...panel, legend: hasLegend ? "none" : legend, layers: [...layers, ...added] };
}

/** How many pieces of lines an area would cover. One that sticks out of the frame is worse than any other. */
function hiddenBy(area: Rectangle, view: Viewport, obstacles: readonly Polyline[]): number {
  const overrun = Math.max(0, area.width * 1.05 - view.width) + Math.max(0, area.height * 1.05 - view.height);
  const pieces = obstacles.flatMap((line) => clipLine(line, area));
  return overrun * 1e6 + pieces.reduce((sum, piece) => sum + piece.length, 0);
}

function crossed(area: Rectangle): Polyline[] {
  const { left, top, width, height } = area;
  return [outlineOf(area), [left, top, left + width, top + height], [left + width, top, left, top + height]];
}

function outlinesOf(easel: Easel, view: Viewport, layer: Layer): Polyline[] {
  const { left, top, width, height } = view;
  if (layer.kind === "curve") return traceLine(layer, view, 1);
  if (layer.kind === "image" || layer.kind === "pixels") return crossed(view);
  if (layer.kind === "legend") return crossed(legendArea(easel, view, layer));
  if (layer.kind === "rule") {
    const place = view[layer.axis].place(layer.at);
    if (layer.axis === "y") return [[left, place, left + width, place]];
    return crossed({ left: place, top, width: layer.label ? easel.fontSize : 0, height });
  }
  if (layer.kind !== "text" || layer.avoidsData) return [];
  const [x, y] = placeOf(view, layer);
  const size = easel.fontSize * (layer.size ?? 1);
  const lines = layer.text.split("\n");
  const length = Math.max(...lines.map((line) => textWidth(line, size)));
  return crossed({
    left: x - length * ALIGN_SHARES[layer.align ?? "start"],
    top: y - size,
    width: length,
    height: 1.3 * size * lines.length,
  });
}
