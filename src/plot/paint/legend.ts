import { printable, type LegendEntry, type LegendLayer } from "../figure";
import { outlineOf } from "../trace";
import type { Rectangle } from "../viewport";
import { paintSample } from "./curves";
import { backgroundOf, shadeOn, strokeOf, textWidth, type Easel } from "./surface";

/** In heights of the legend's letters. */
const SIZES = { row: 1.35, sample: 2.2, gap: 0.5, spacing: 1.2, padding: 0.45, inset: 0.45 };

function measures(easel: Easel, { entries, size: share = 1 }: LegendLayer) {
  const size = easel.fontSize * 0.9 * share;
  const indent = entries.some(({ sample }) => sample) ? (SIZES.sample + SIZES.gap) * size : 0;
  const widthOf = ({ label }: LegendEntry) => indent + textWidth(label, size);
  return { size, indent, widthOf, padding: SIZES.padding * size, spacing: SIZES.spacing * size };
}

export function legendArea(easel: Easel, panel: Rectangle, legend: LegendLayer): Rectangle {
  const { entries, at, horizontal } = legend;
  const { size, widthOf, padding, spacing } = measures(easel, legend);
  const textsWidth = horizontal
    ? entries.reduce((sum, entry) => sum + widthOf(entry) + spacing, -spacing)
    : Math.max(0, ...entries.map(widthOf));
  const width = textsWidth + 2 * padding;
  const height = (horizontal ? 1 : entries.length) * SIZES.row * size + padding;
  // A legend in a corner keeps clear of the ticks.
  const inset = legend.anchor ? 0 : SIZES.inset * easel.fontSize;
  const [across, up] = legend.anchor ?? at;
  const left = panel.left + inset + at[0] * (panel.width - 2 * inset) - across * width;
  const top = panel.top + inset + (1 - at[1]) * (panel.height - 2 * inset) - (1 - up) * height;
  return { left, top, width, height };
}

export function paintLegend(easel: Easel, panel: Rectangle, legend: LegendLayer): void {
  const { entries, horizontal } = legend;
  const { size, indent, widthOf, padding, spacing } = measures(easel, legend);
  const box = legendArea(easel, panel, legend);
  const { left, top } = box;
  if (legend.opaque) easel.surface.fill(box, backgroundOf(easel), 1);
  if (legend.boxed) easel.surface.stroke([outlineOf(box)], strokeOf(easel, { thickness: 0.8 }));
  let x = left + padding;
  let middle = top + (padding + SIZES.row * size) / 2;
  for (const entry of entries) {
    const sampleArea = { left: x, top: middle - size / 2, width: SIZES.sample * size, height: size };
    if (entry.sample) paintSample(easel, sampleArea, entry.sample);
    const lettering = { shade: shadeOn(easel, entry.colour), size };
    easel.surface.text(printable(entry.label), x + indent, middle + 0.36 * size, lettering);
    if (horizontal) x += widthOf(entry) + spacing;
    else middle += SIZES.row * size;
  }
}
