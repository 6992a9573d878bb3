import { BACKGROUNDS, shadeOf } from "../colours";
import { imageOf, printable, type PanelAxis, type Panel } from "../figure";
import { fittingTicks, typeset, type Ticks } from "../ticks";
import { outlineOf, type Polyline } from "../trace";
import { viewportOf, type Rectangle, type Scale, type Viewport } from "../viewport";
import { textWidth, type Easel, type Lettering } from "./surface";

/** Sizes here are in heights of the font. */
const TICK_SIZE = 0.9;
const BAR = { gap: 0.8, width: 1.1, steps: 128 };

export const ROOM_BELOW = 3.3;

export function horizontalTicks(axis: PanelAxis, width: number, fontSize: number): Ticks {
  return fittingTicks(
    axis,
    width,
    (label) => textWidth(label, fontSize * TICK_SIZE) + Math.min(2.5 * fontSize, width / 20),
  );
}

export function verticalTicks(axis: PanelAxis, height: number, fontSize: number): Ticks {
  return fittingTicks(axis, height, () => 2.4 * fontSize, 6);
}

/** The width of a vertical axis's numbers and label. */
export function roomBeside(axis: PanelAxis, height: number, fontSize: number): number {
  const widths = verticalTicks(axis, height, fontSize).major.map(({ label }) =>
    textWidth(typeset(label), fontSize * TICK_SIZE),
  );
  return Math.max(0, ...widths) + fontSize * (axis.label ? 2.2 : 0.7);
}

export function roomForColourBar(scale: PanelAxis, height: number, fontSize: number): number {
  return (BAR.gap + BAR.width) * fontSize + roomBeside(scale, height, fontSize);
}

function lettering({ theme, fontSize }: Easel, align: Lettering["align"], size = 1): Lettering {
  return { shade: shadeOf("foreground", theme), size: fontSize * size, align };
}

/** The frame, with ticks on all four edges: inside, unless an image would hide them there. */
export function paintFrame(easel: Easel, view: Viewport, panel: Panel): void {
  const { left, top, width, height } = view;
  const size = easel.fontSize * (imageOf(panel) ? -0.28 : 0.5);
  const marks = (ticks: Ticks, scale: Scale): [place: number, length: number][] => [
    ...ticks.major.map(({ value }): [number, number] => [scale.place(value), size]),
    ...ticks.minor.map((value): [number, number] => [scale.place(value), size / 2]),
  ];
  const lines: Polyline[] = [outlineOf(view)];
  for (const [x, length] of marks(horizontalTicks(panel.x, width, easel.fontSize), view.x)) {
    lines.push([x, top, x, top + length], [x, top + height, x, top + height - length]);
  }
  for (const [y, length] of marks(verticalTicks(panel.y, height, easel.fontSize), view.y)) {
    lines.push([left, y, left + length, y], [left + width, y, left + width - length, y]);
  }
  easel.surface.stroke(lines, { shade: shadeOf("foreground", easel.theme), width: easel.lineWidth * 0.8 });
}

/** `within` keeps the numbers of neighbouring panels apart. */
export function paintXNumbers(easel: Easel, view: Viewport, axis: PanelAxis, within: boolean): void {
  const style = lettering(easel, "middle", TICK_SIZE);
  for (const { value, label } of horizontalTicks(axis, view.width, easel.fontSize).major) {
    const [x, half] = [view.x.place(value), textWidth(label, style.size) / 2];
    if (within && (x - half < view.left || x + half > view.left + view.width)) continue;
    easel.surface.text(typeset(label), x, view.top + view.height + easel.fontSize * 1.3, style);
  }
}

export function paintYNumbers(easel: Easel, view: Viewport, axis: PanelAxis, side: "left" | "right" = "left"): void {
  const x = side === "left" ? view.left - easel.fontSize * 0.45 : view.left + view.width + easel.fontSize * 0.45;
  const style = lettering(easel, side === "left" ? "end" : "start", TICK_SIZE);
  for (const { value, label } of verticalTicks(axis, view.height, easel.fontSize).major) {
    easel.surface.text(typeset(label), x, view.y.place(value) + style.size * 0.36, style);
  }
}

/** The share of its usual size at which a label stays near enough within its axis. */
export function labelShrinkage(label: string, length: number, fontSize: number): number {
  return Math.min(1, (length + fontSize) / textWidth(label, fontSize));
}

export function paintXLabel(easel: Easel, area: Rectangle, label: string): void {
  const y = area.top + area.height + easel.fontSize * 2.9;
  easel.surface.text(
    printable(label),
    area.left + area.width / 2,
    y,
    lettering(easel, "middle", labelShrinkage(label, area.width, easel.fontSize)),
  );
}

export function paintYLabel(easel: Easel, area: Rectangle, label: string, x: number): void {
  const style = lettering(easel, "middle", labelShrinkage(label, area.height, easel.fontSize));
  easel.surface.text(printable(label), x, area.top + area.height / 2, { ...style, upright: true });
}

/** To the right of an area. */
export function paintColourBar(easel: Easel, area: Rectangle, scale: PanelAxis): void {
  const { surface, fontSize } = easel;
  const right = area.left + area.width;
  const bar = viewportOf(
    { x: scale, y: scale },
    { ...area, left: right + BAR.gap * fontSize, width: BAR.width * fontSize },
  );
  const levels = new Float32Array(BAR.steps).map((_, i) => 1 - (i + 0.5) / BAR.steps);
  surface.raster({ ...bar, columns: 1, rows: BAR.steps, levels }, BACKGROUNDS[easel.theme]);
  const edge = bar.left + bar.width;
  const marks = verticalTicks(scale, bar.height, fontSize).major.map(({ value }) => bar.y.place(value));
  const lines = [outlineOf(bar), ...marks.map((y) => [edge, y, edge + fontSize * 0.25, y])];
  surface.stroke(lines, { shade: shadeOf("foreground", easel.theme), width: easel.lineWidth * 0.8 });
  paintYNumbers(easel, bar, scale, "right");
  paintYLabel(easel, area, scale.label, right + roomForColourBar(scale, area.height, fontSize) - fontSize * 0.4);
}
